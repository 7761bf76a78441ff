//! The lines that a label had better not cover.

use std::cell::OnceCell;

use kurbo::{Line, Point, Rect};
use rstar::primitives::{self, GeomWithData};
use rstar::{AABB, RTree};

use crate::drawing::Drawing;
use crate::figures::{corners, edges};
use crate::frame::Frame;
use crate::marks::{PANE_ZOOM, Spot};

/// How bad it is to cover a route, to cover an obstacle's edge, and to leave the plan.
const ROUTE: u32 = 3;
const EDGE: u32 = 1;
const OUTSIDE: u32 = 4;

/// How far a label may reach beyond the plan for free, in pixels.
const MARGIN: f64 = 6.0;

type Lines = RTree<GeomWithData<primitives::Line<[f64; 2]>, u32>>;

pub(super) struct Clutter<'a> {
    drawing: &'a Drawing,
    frame: Frame,
    /// Indexed only if some label asks.
    lines: OnceCell<Lines>,
}

impl<'a> Clutter<'a> {
    pub(super) fn new(drawing: &'a Drawing, frame: Frame) -> Self {
        Clutter { drawing, frame, lines: OnceCell::new() }
    }

    /// `spots` with the clearest first, as seen in a file and in an editor's pane.
    pub(super) fn rank(&self, mut spots: Vec<Spot>) -> Vec<Spot> {
        spots.sort_by_cached_key(|spot| {
            2 * self.cost(spot.cover(1.0)) + self.cost(spot.cover(PANE_ZOOM))
        });
        spots
    }

    fn cost(&self, room: Rect) -> u32 {
        let lines = self.lines.get_or_init(|| self.index());
        let near = lines.locate_in_envelope_intersecting(AABB::from_corners(
            [room.x0, room.y0],
            [room.x1, room.y1],
        ));
        let point = |[x, y]: [f64; 2]| Point::new(x, y);
        let covered = near
            .filter(|line| splits(Line::new(point(line.geom().from), point(line.geom().to)), room));
        // Past a handful, one crowded spot is as bad as another.
        covered.take(8).map(|line| line.data).sum::<u32>()
            + if self.frame.area().inflate(MARGIN, MARGIN).contains_rect(room) {
                0
            } else {
                OUTSIDE
            }
    }

    fn index(&self) -> Lines {
        let rings = self.drawing.shapes.iter().flat_map(|shape| &shape.rings);
        let mut lines: Vec<_> =
            rings.flat_map(|ring| edges(ring)).map(|edge| (edge, EDGE)).collect();
        for route in self.drawing.routes() {
            lines.extend(route.hops(self.drawing.levels.own).map(|hop| (hop, ROUTE)));
            lines.extend(route.shortest.hops(self.drawing.levels.own).map(|hop| (hop, EDGE)));
        }
        let end = |point| <(f64, f64)>::from(self.frame.at(point)).into();
        let indexed = |(line, cost): (Line, u32)| {
            GeomWithData::new(primitives::Line::new(end(line.p0), end(line.p1)), cost)
        };
        RTree::bulk_load(lines.into_iter().map(indexed).collect())
    }
}

/// Whether `room` has corners on both sides of `line`.
fn splits(line: Line, room: Rect) -> bool {
    let on_left = corners(room)
        .into_iter()
        .filter(|&corner| (line.p1 - line.p0).cross(corner - line.p0) > 0.0);
    (1..4).contains(&on_left.count())
}
