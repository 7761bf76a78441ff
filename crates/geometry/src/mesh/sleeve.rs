//! The triangles that a path passes, less any that it enters only to go back. All paths that pass each
//! obstacle on the same side have the same sleeve.

use super::{Mesh, SideId, WALL, next, sides_of};
use crate::{Point, Turn, turn};

/// A path's sleeve so far, and where the path has got to.
#[derive(Clone, Debug, Default)]
pub struct Sleeve {
    /// The sides by which it enters each triangle after the first.
    pub entered: Vec<SideId>,
    triangle: u32,
    at: Point,
}

impl Sleeve {
    /// Starts at a position in a triangle of the ground.
    pub fn start(&mut self, at: Point, triangle: u32) {
        self.entered.clear();
        (self.at, self.triangle) = (at, triangle);
    }

    /// Goes straight to a corner, or to a position that lies in these `triangles`. `None` if a wall is in the way.
    #[inline]
    pub fn extend(&mut self, mesh: &Mesh, to: Point, triangles: &[u32]) -> Option<()> {
        while self.at != to && !triangles.contains(&self.triangle) {
            let spoke =
                sides_of(self.triangle).into_iter().find(|&it| mesh.ends(it)[0].apex_at == self.at);
            let exit = match spoke {
                Some(spoke) => next(self.turn_towards(mesh, spoke, to)?),
                None => self.exit_towards(mesh, to)?,
            };
            if triangles.contains(&self.triangle) {
                break;
            }
            let ends = mesh.ends(exit).map(|end| end.apex_at);
            match ends.into_iter().find(|&end| turn(self.at, to, end) == Turn::Straight) {
                Some(corner) => self.at = corner,
                None => self.walk(mesh, mesh.exit(exit), to, triangles)?,
            }
        }
        self.at = to;
        Some(())
    }

    /// Turns round the corner that it is on, and returns the spoke whose triangle opens towards `to`.
    #[inline]
    fn turn_towards(&mut self, mesh: &Mesh, mut spoke: SideId, to: Point) -> Option<SideId> {
        let (mut is_leftward, mut has_met_wall) = (None, false);
        loop {
            let side = mesh.side(spoke);
            let is_right = turn(self.at, mesh.ends(spoke)[1].apex_at, to) == Turn::Right;
            if !is_right && turn(self.at, side.apex_at, to) != Turn::Left {
                return Some(spoke);
            }
            // The ground may reach more than half way round, so the nearer way can be the wrong one.
            let leftward = is_leftward.get_or_insert(!is_right);
            match if *leftward { side.left } else { mesh.exit(spoke) } {
                WALL if std::mem::replace(&mut has_met_wall, true) => return None,
                WALL => *leftward = !*leftward,
                entered => {
                    self.enter(mesh, entered);
                    spoke = if *leftward { entered } else { next(entered) };
                }
            }
        }
    }

    /// The side by which the way to `to` leaves the triangle, from a position that is none of its corners.
    fn exit_towards(&self, mesh: &Mesh, to: Point) -> Option<SideId> {
        sides_of(self.triangle).into_iter().find(|&side| {
            let [start, end] = mesh.ends(side).map(|end| end.apex_at);
            [start, end].contains(&to)
                || turn(start, end, to) == Turn::Right
                    && turn(self.at, to, start) != Turn::Left
                    && turn(self.at, to, end) != Turn::Right
        })
    }

    /// Crosses triangles until it arrives or meets a corner.
    #[inline]
    fn walk(
        &mut self,
        mesh: &Mesh,
        mut entered: SideId,
        to: Point,
        triangles: &[u32],
    ) -> Option<()> {
        while entered != WALL {
            self.enter(mesh, entered);
            let side = mesh.side(entered);
            if triangles.contains(&self.triangle) {
                return Some(());
            }
            entered = match turn(self.at, to, side.apex_at) {
                Turn::Left => side.right,
                Turn::Right => side.left,
                Turn::Straight => {
                    self.at = side.apex_at;
                    return Some(());
                }
            };
        }
        None
    }

    #[inline]
    fn enter(&mut self, mesh: &Mesh, side: SideId) {
        self.triangle = side / 3;
        if self.entered.pop_if(|last| *last == mesh.side(side).twin).is_none() {
            self.entered.push(side);
        }
    }
}
