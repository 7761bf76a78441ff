//! What keeps a position off the ground.

use domc_geometry::checks::{Location, double_signed_area, edges, locate};
use domc_geometry::{Point, STEPS_PER_UNIT};

use crate::corners::vertex_id;
use crate::figure::Edge;
use crate::{Ground, Role, Shape};

/// Why a position is not on the ground. Each names a shape by its place in the layout.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Obstruction {
    /// This solid covers it.
    Covered(usize),
    /// It is on no floor, and this is the nearest.
    OffFloor(usize),
    /// It is within the clearance of this shape's edge, at this distance in the user's units.
    TooClose(usize, f64),
}

impl Ground {
    /// Why `at` is not on the ground, if it is not. The shape `except` is blamed only if no other
    /// solid or floor can be. This looks at every shape, so it is meant for messages.
    pub fn obstruction(&self, at: Point, except: Option<usize>) -> Option<Obstruction> {
        if self.boundary().holds(at) {
            return None;
        }
        let edge = self.unshrunk.nearest_edge(at, f64::INFINITY)?;
        let nearest = vertex_id(&self.layout.vertices(), edge.label.as_outgoing).shape;
        if self.unshrunk.holds(at) {
            return Some(Obstruction::TooClose(nearest, edge.distance(at) / STEPS_PER_UNIT as f64));
        }
        let with = |role| self.layout.shapes.iter().enumerate().filter(move |it| it.1.role == role);
        let covering = with(Role::Solid).filter(|it| Some(it.0) != except && it.1.holds(at));
        let covering = covering.min_by_key(|(_, shape)| shape.distance(at) == 0.0);
        let floor = with(Role::Floor)
            .filter(|_| !with(Role::Floor).any(|(_, floor)| floor.holds(at)))
            .min_by_key(|(_, floor)| floor.distance(at).to_bits());
        Some(match (covering, floor) {
            (Some((solid, _)), _) => Obstruction::Covered(solid),
            (None, Some((floor, _))) => Obstruction::OffFloor(floor),
            (None, None) => Obstruction::Covered(nearest),
        })
    }
}

impl Shape {
    /// Its edges are part of it.
    fn holds(&self, at: Point) -> bool {
        let inside = self.rings.iter().filter(|ring| locate(ring, at) == Location::Inside);
        self.distance(at) == 0.0
            || inside.map(|it| double_signed_area(it).signum()).sum::<i128>() != 0
    }

    /// To its nearest edge.
    fn distance(&self, at: Point) -> f64 {
        let edges = self.rings.iter().flat_map(|ring| edges(ring));
        edges.map(|(&from, &to)| Edge::loose(from, to).distance(at)).fold(f64::INFINITY, f64::min)
    }
}
