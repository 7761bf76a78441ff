//! The text of an imported domain.

use std::collections::BTreeSet;
use std::rc::Rc;

use domc_geometry::Point;
use domc_syntax::quote;

use crate::error::excerpt;
use crate::frame::Frame;
use crate::names::Names;
use crate::points::Fate;
use crate::shape::{Ring, to_grid};
use crate::{Error, ErrorKind, Shapes, Summary};

pub(crate) struct Obstacle {
    pub(crate) ring: Ring,
    /// What the map calls the polygons in it. It is named after the first.
    pub(crate) labels: Vec<Rc<str>>,
}

/// A point feature.
pub(crate) struct Marker {
    pub(crate) at: Point,
    pub(crate) fate: Fate,
    pub(crate) label: Option<Rc<str>>,
}

pub(crate) struct Domain {
    pub(crate) frame: Frame,
    pub(crate) shapes: Shapes,
    pub(crate) obstacles: Vec<Obstacle>,
    pub(crate) markers: Vec<Marker>,
}

impl Domain {
    pub(crate) fn to_text(&self, summary: &Summary) -> Result<String, Error> {
        let mut lines = self.preamble(summary);
        let mut names = Names::default();
        let mut obstacle_names = Vec::new();
        for Obstacle { ring, labels } in &self.obstacles {
            let name = names.give(labels.first().map(|label| &**label), "block");
            let others: BTreeSet<_> = labels.iter().filter(|&label| *label != labels[0]).collect();
            lines.extend(others.into_iter().map(|label| format!("# with {}", excerpt(label))));
            let vertices: Vec<_> = ring.iter().map(Point::to_string).collect();
            lines.push(format!("obstacle {name} = polygon [{}]", vertices.join(", ")));
            obstacle_names.push(name);
        }
        lines.push(String::new());
        for Marker { at, fate, label } in &self.markers {
            let statement = format!("point {} = {at}", names.give(label.as_deref(), "point"));
            lines.push(match *fate {
                Fate::Kept | Fate::Nudged => statement,
                Fate::Inside(holder) => format!("# inside {}: {statement}", obstacle_names[holder]),
                Fate::Repeated => format!("# in the place of another: {statement}"),
            });
        }
        domc_syntax::format(&lines.join("\n")).map_err(|errors| {
            let cause = errors.first().map(|error| error.message.as_str()).unwrap_or_default();
            Error::new(ErrorKind::Limit, format!("the domain cannot be written: {cause}"))
        })
    }

    fn preamble(&self, summary: &Summary) -> Vec<String> {
        let origin = self.frame.origin.map(|origin| format!(" origin {}", to_grid(origin)));
        let mut lines = vec![
            format!("# Imported from a map. Coordinates: {}.", summary.coordinates),
            format!("crs {}{}", quote(&summary.crs), origin.unwrap_or_default()),
            String::new(),
            "param general_position = allow".into(),
        ];
        lines.extend((self.shapes == Shapes::Simple).then(|| "param shapes = simple".into()));
        lines.push(String::new());
        lines
    }
}
