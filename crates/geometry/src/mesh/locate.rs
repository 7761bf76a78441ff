//! Point location: which triangles hold a position.

use super::{Mesh, sides_of};
use crate::{NodeId, Point, Turn};

impl Mesh {
    /// A triangle that holds `at`, and whether it does so strictly inside.
    ///
    /// From `triangle`, it crosses any side that has `at` beyond it. Trying the sides in a changing order
    /// keeps it from circling (Devillers, Pion and Teillaud, *Walking in a Triangulation*, 2002).
    #[doc(hidden)]
    #[inline]
    pub fn walk_to(&self, mut triangle: u32, at: Point) -> (u32, bool) {
        let mut random = 1_u32;
        loop {
            let sides = sides_of(triangle);
            let turns = sides.map(|side| self.turn_to(side, at));
            random = random.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            let order = if random >> 31 == 0 { [0, 1, 2] } else { [2, 1, 0] };
            match order.into_iter().find(|&k| turns[k] == Turn::Right) {
                Some(k) => triangle = self.side(sides[k]).twin / 3,
                None => return (triangle, turns == [Turn::Left; 3]),
            }
        }
    }
}

/// A position, with every triangle of the ground that holds it: one if it is inside, up to two on an
/// edge, a fan at a corner, and none if it is blocked.
#[derive(Clone, Debug, Default)]
pub struct Location {
    pub at: Point,
    pub triangles: Vec<u32>,
    /// The corner that it is on.
    pub corner: Option<NodeId>,
}

impl Location {
    /// Takes one triangle that holds `at`, blocked or not.
    #[inline]
    pub fn set(&mut self, mesh: &Mesh, at: Point, (triangle, is_inside): (u32, bool)) {
        (self.at, self.corner) = (at, None);
        self.triangles.clear();
        self.triangles.push(triangle);
        if !is_inside {
            self.add_neighbours(mesh, triangle);
        }
        self.triangles.retain(|&triangle| mesh.is_ground(triangle));
    }

    fn add_neighbours(&mut self, mesh: &Mesh, first: u32) {
        let apexes = sides_of(first).map(|side| mesh.side(side));
        self.corner = apexes.iter().find(|side| side.apex_at == self.at).map(|side| side.apex);
        // Each triangle is left by the side through the position by which it was not entered.
        let (mut triangle, mut entrance) = (first, None);
        loop {
            let is_exit = |&side: &u32| {
                Some(side) != entrance && mesh.turn_to(side, self.at) == Turn::Straight
            };
            let Some(exit) = sides_of(triangle).into_iter().find(is_exit) else { return };
            let twin = mesh.side(exit).twin;
            if twin / 3 == first {
                return;
            }
            (triangle, entrance) = (twin / 3, Some(twin));
            self.triangles.push(triangle);
        }
    }
}
