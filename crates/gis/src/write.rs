//! A site as `.domain` text.

use std::collections::BTreeSet;

use domc_geometry::{Point, in_units};
use domc_syntax::quote;

use crate::message::excerpt;
use crate::plane::to_grid;
use crate::site::{Area, Place, Settings, Site, Status, Wall};
use crate::{Error, ErrorKind, Shapes, Summary};

impl Site {
    pub(crate) fn to_text(&self, summary: &Summary) -> Result<String, Error> {
        let mut lines = self.preamble(summary);
        for (keyword, areas) in [("floor", &self.floors), ("obstacle", &self.obstacles)] {
            for Area { name, ring, labels, .. } in areas {
                let others: BTreeSet<_> = labels.iter().filter(|&it| *it != labels[0]).collect();
                lines.extend(others.into_iter().map(|label| format!("# with {}", excerpt(label))));
                lines.push(format!("{keyword} {name} = polygon {}", list(ring)));
            }
            lines.push(String::new());
        }
        for Wall { name, line, width, .. } in &self.walls {
            lines.push(format!("wall {name} = line {} width {}", list(line), in_units(*width)));
        }
        lines.push(String::new());
        for Place { name, at, status, .. } in &self.points {
            let statement = format!("point {name} = {at}");
            lines.push(match *status {
                Status::Kept | Status::Nudged => statement,
                Status::Inside(holder) => {
                    format!("# inside {}: {statement}", self.obstacles[holder].name)
                }
                Status::OffGround => format!("# in a wall or off the floor: {statement}"),
                Status::TooClose => format!("# within the clearance: {statement}"),
                Status::Repeated => format!("# in the place of another: {statement}"),
            });
        }
        domc_syntax::format(&lines.join("\n")).map_err(|errors| {
            let cause = errors.first().map(|error| error.message.as_str()).unwrap_or_default();
            Error::new(ErrorKind::Limit, format!("the domain cannot be written: {cause}"))
        })
    }

    fn preamble(&self, summary: &Summary) -> Vec<String> {
        let origin = self.frame.origin.map(|origin| format!(" origin {}", to_grid(origin)));
        let Settings { shapes, may_touch, uses_runs, clearance, range, is_y_down } = self.settings;
        let params = [
            (true, "general_position = allow".into()),
            (shapes == Shapes::Simple, "shapes = simple".into()),
            (may_touch, "touching = merge".into()),
            (uses_runs, "scheme = runs".into()),
            (clearance > 0, format!("clearance = {}", in_units(clearance))),
            (range.is_some(), format!("range = {}", in_units(range.unwrap_or(0)))),
            (range.is_some(), "nodes = points".into()),
            (is_y_down, "y_axis = down".into()),
        ];
        let mut lines = vec![
            format!("# Imported from a map. Coordinates: {}.", summary.coordinates),
            format!("crs {}{}", quote(&summary.crs), origin.unwrap_or_default()),
            String::new(),
        ];
        lines.extend(
            params.iter().filter(|(is_set, _)| *is_set).map(|(_, it)| format!("param {it}")),
        );
        lines.push(String::new());
        lines
    }
}

fn list(points: &[Point]) -> String {
    format!("[{}]", Vec::from_iter(points.iter().map(Point::to_string)).join(", "))
}
