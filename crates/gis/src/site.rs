//! What an import ends in: named floors, obstacles, walls and points on the domain's grid.

use std::collections::BTreeSet;
use std::rc::Rc;

use domc_geometry::Point;

use crate::frame::Frame;
use crate::plane::{Ring, start_at_least};
use crate::{Shapes, Summary};

/// What a map calls a feature.
pub(crate) type Label = Option<Rc<str>>;

/// A floor or an obstacle.
pub(crate) struct Area {
    pub(crate) name: String,
    /// Simple and counterclockwise.
    pub(crate) ring: Ring,
    /// What the map calls the polygons in it. It is named after the first, or else after its `kind`.
    pub(crate) labels: Vec<Rc<str>>,
    /// The ids that the map gives the polygons in it, sorted and with `+` between them.
    pub(crate) id: Label,
    pub(crate) kind: &'static str,
}

pub(crate) struct Wall {
    pub(crate) name: String,
    pub(crate) line: Vec<Point>,
    /// In grid steps.
    pub(crate) width: i64,
    pub(crate) label: Label,
    /// The id that the map gives it.
    pub(crate) id: Label,
}

/// A point feature.
pub(crate) struct Place {
    pub(crate) name: String,
    pub(crate) at: Point,
    pub(crate) status: Status,
    pub(crate) label: Label,
    /// The id that the map gives it.
    pub(crate) id: Label,
}

/// What became of a point feature.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Status {
    Kept,
    /// It was on a vertex or a hair inside a wall, as doors are, and now stands just outside.
    Nudged,
    /// It lies in this obstacle.
    Inside(usize),
    /// It lies in a wall, or off the floor.
    OffGround,
    /// It lies within the clearance.
    TooClose,
    /// An earlier point has its place.
    Repeated,
}

impl Status {
    pub(crate) fn is_kept(self) -> bool {
        matches!(self, Self::Kept | Self::Nudged)
    }
}

/// What the domain's params say.
pub(crate) struct Settings {
    pub(crate) shapes: Shapes,
    /// Whether shapes stay as they are drawn, for the compiler to unite. If not, obstacles are apart.
    pub(crate) may_touch: bool,
    pub(crate) uses_runs: bool,
    /// In grid steps.
    pub(crate) clearance: i64,
    pub(crate) range: Option<i64>,
    pub(crate) is_y_down: bool,
}

/// Its shapes have their names once [`crate::names::assign`] has run.
pub(crate) struct Site {
    pub(crate) frame: Frame,
    pub(crate) settings: Settings,
    pub(crate) floors: Vec<Area>,
    pub(crate) obstacles: Vec<Area>,
    pub(crate) walls: Vec<Wall>,
    pub(crate) points: Vec<Place>,
}

impl Area {
    pub(crate) fn new(kind: &'static str, label: &Label, mut ring: Ring) -> Self {
        start_at_least(&mut ring);
        Self { name: String::new(), ring, labels: label.iter().cloned().collect(), id: None, kind }
    }

    /// Gives it the id of an area that is made of parts with these ids.
    pub(crate) fn identify(&mut self, parts: impl IntoIterator<Item = Label>) {
        let ids = BTreeSet::from_iter(parts.into_iter().flatten());
        self.id = (!ids.is_empty()).then(|| Vec::from_iter(ids).join("+").into());
    }
}

impl Site {
    /// The places of the points that are kept.
    pub(crate) fn kept_points(&self) -> impl Iterator<Item = Point> {
        self.points.iter().filter(|place| place.status.is_kept()).map(|place| place.at)
    }

    pub(crate) fn obstacle_rings(&self) -> Vec<Ring> {
        self.obstacles.iter().map(|obstacle| obstacle.ring.clone()).collect()
    }

    /// Puts in the summary what the domain has, and the box round its floors, or else round all of it.
    pub(crate) fn count(&self, summary: &mut Summary) {
        (summary.floors, summary.walls) = (self.floors.len(), self.walls.len());
        summary.obstacles = self.obstacles.len();
        summary.vertices = self.obstacles.iter().map(|obstacle| obstacle.ring.len()).sum();
        summary.points = self.kept_points().count();
        for place in &self.points {
            *match place.status {
                Status::Kept => continue,
                Status::Nudged => &mut summary.points_nudged,
                Status::Inside(_) => &mut summary.skipped_points_inside,
                Status::OffGround => &mut summary.skipped_points_off_ground,
                Status::TooClose => &mut summary.skipped_points_too_close,
                Status::Repeated => &mut summary.skipped_points_repeated,
            } += 1;
        }
        let mut all: Vec<Point> = self.floors.iter().flat_map(|floor| floor.ring.clone()).collect();
        if all.is_empty() {
            all.extend(self.obstacles.iter().flat_map(|obstacle| &obstacle.ring));
            all.extend(self.walls.iter().flat_map(|wall| &wall.line));
            all.extend(self.points.iter().map(|place| place.at));
        }
        let corner = |pick: fn(i64, i64) -> i64| {
            let corner =
                all.iter().copied().reduce(|a, b| Point::new(pick(a.x, b.x), pick(a.y, b.y)));
            corner.map_or([0.0; 2], Point::to_units)
        };
        let ([west, south], [east, north]) = (corner(i64::min), corner(i64::max));
        summary.extent = [west, south, east, north];
    }
}
