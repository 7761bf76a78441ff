//! An imported domain, and its text.

use std::collections::BTreeSet;
use std::rc::Rc;

use domc_geometry::{Point, in_units};
use domc_syntax::quote;

use crate::error::excerpt;
use crate::frame::Frame;
use crate::names::Names;
use crate::points::Fate;
use crate::shape::{Ring, start_at_least, to_grid};
use crate::{Error, ErrorKind, Shapes, Summary};

/// What a map calls a feature.
pub(crate) type Label = Option<Rc<str>>;

/// A floor or an obstacle.
pub(crate) struct Area {
    /// Simple and counterclockwise.
    pub(crate) ring: Ring,
    /// What the map calls the polygons in it. It is named after the first, or else after its `kind`.
    pub(crate) labels: Vec<Rc<str>>,
    pub(crate) kind: &'static str,
}

pub(crate) struct Wall {
    pub(crate) line: Vec<Point>,
    /// In grid steps.
    pub(crate) width: i64,
    pub(crate) label: Label,
}

/// A point feature.
pub(crate) struct Marker {
    pub(crate) at: Point,
    pub(crate) fate: Fate,
    pub(crate) label: Label,
}

/// What the domain's params say.
pub(crate) struct Settings {
    pub(crate) shapes: Shapes,
    pub(crate) may_touch: bool,
    pub(crate) uses_runs: bool,
    /// In grid steps.
    pub(crate) clearance: i64,
    pub(crate) range: Option<i64>,
    pub(crate) is_y_down: bool,
}

pub(crate) struct Domain {
    pub(crate) frame: Frame,
    pub(crate) settings: Settings,
    pub(crate) floors: Vec<Area>,
    pub(crate) obstacles: Vec<Area>,
    pub(crate) walls: Vec<Wall>,
    pub(crate) markers: Vec<Marker>,
}

impl Area {
    pub(crate) fn new(kind: &'static str, label: &Label, mut ring: Ring) -> Self {
        start_at_least(&mut ring);
        Self { ring, labels: label.iter().cloned().collect(), kind }
    }
}

impl Domain {
    /// The places of the markers that are kept.
    pub(crate) fn points(&self) -> impl Iterator<Item = Point> {
        self.markers.iter().filter(|marker| marker.fate.is_kept()).map(|marker| marker.at)
    }

    /// Puts in the summary what the domain has, and the box round its floors, or else round all of it.
    pub(crate) fn count(&self, summary: &mut Summary) {
        (summary.floors, summary.walls) = (self.floors.len(), self.walls.len());
        summary.obstacles = self.obstacles.len();
        summary.vertices = self.obstacles.iter().map(|obstacle| obstacle.ring.len()).sum();
        summary.points = self.points().count();
        for marker in &self.markers {
            *match marker.fate {
                Fate::Kept => continue,
                Fate::Nudged => &mut summary.points_nudged,
                Fate::Inside(_) => &mut summary.skipped_points_inside,
                Fate::OffGround => &mut summary.skipped_points_off_ground,
                Fate::TooClose => &mut summary.skipped_points_too_close,
                Fate::Repeated => &mut summary.skipped_points_repeated,
            } += 1;
        }
        let mut all: Vec<Point> = self.floors.iter().flat_map(|floor| floor.ring.clone()).collect();
        if all.is_empty() {
            all.extend(self.obstacles.iter().flat_map(|obstacle| &obstacle.ring));
            all.extend(self.walls.iter().flat_map(|wall| &wall.line));
            all.extend(self.markers.iter().map(|marker| marker.at));
        }
        let corner = |pick: fn(i64, i64) -> i64| {
            let corner =
                all.iter().copied().reduce(|a, b| Point::new(pick(a.x, b.x), pick(a.y, b.y)));
            corner.map_or([0.0; 2], Point::to_units)
        };
        let ([west, south], [east, north]) = (corner(i64::min), corner(i64::max));
        summary.extent = [west, south, east, north];
    }

    pub(crate) fn to_text(&self, summary: &Summary) -> Result<String, Error> {
        let mut lines = self.preamble(summary);
        let mut names = Names::default();
        let mut declare = |keyword: &str, areas: &[Area]| {
            let mut given = Vec::new();
            for Area { ring, labels, kind } in areas {
                let name = names.give(labels.first().map(|label| &**label), kind);
                let others: BTreeSet<_> = labels.iter().filter(|&it| *it != labels[0]).collect();
                lines.extend(others.into_iter().map(|label| format!("# with {}", excerpt(label))));
                lines.push(format!("{keyword} {name} = polygon {}", list(ring)));
                given.push(name);
            }
            lines.push(String::new());
            given
        };
        declare("floor", &self.floors);
        let obstacle_names = declare("obstacle", &self.obstacles);
        for Wall { line, width, label } in &self.walls {
            let name = names.give(label.as_deref(), "wall");
            lines.push(format!("wall {name} = line {} width {}", list(line), in_units(*width)));
        }
        lines.push(String::new());
        for Marker { at, fate, label } in &self.markers {
            let statement = format!("point {} = {at}", names.give(label.as_deref(), "point"));
            lines.push(match *fate {
                Fate::Kept | Fate::Nudged => statement,
                Fate::Inside(holder) => format!("# inside {}: {statement}", obstacle_names[holder]),
                Fate::OffGround => format!("# in a wall or off the floor: {statement}"),
                Fate::TooClose => format!("# within the clearance: {statement}"),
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
