//! What a position sees. Sight may graze a corner and run along a wall.

use domc_geometry::{Point, Turn, turn};
use domc_tables::NodeId;

use crate::ellipse::Ellipse;
use crate::locate::Location;
use crate::triangulation::{FRAME, Side, SideId, Triangulation, WALL, sides_of};

/// An open cone of sight that enters a triangle, between the rays through two points.
#[derive(Clone, Copy, Debug)]
struct Cone {
    side: SideId,
    right: Point,
    left: Point,
}

/// How a straight walk ends.
enum Walk {
    Arrived,
    Blocked,
    /// It meets the apex of this side exactly.
    AtCorner(SideId),
}

/// Looks through a triangulation, and keeps its buffers from one look to the next.
#[derive(Clone, Debug, Default)]
pub(crate) struct Viewer {
    pending: Vec<Cone>,
    passed: Location,
}

impl Viewer {
    /// Whether the segment between two positions on the ground stays on it. `pass` is told of each
    /// corner on the way that the segment runs through.
    #[inline]
    pub(crate) fn sees(
        &mut self,
        mesh: &Triangulation,
        [from, to]: [&Location; 2],
        mut pass: impl FnMut(&Side),
    ) -> bool {
        let mut outcome = walk(mesh, from, to);
        while let Walk::AtCorner(side) = outcome {
            pass(mesh.side(side));
            self.passed.set(mesh, mesh.side(side).apex_at, (side / 3, false));
            outcome = walk(mesh, &self.passed, to);
        }
        matches!(outcome, Walk::Arrived)
    }

    /// Visits the nearest corner in each direction, by triangular expansion. It may leave out those
    /// beyond `limit`, and may visit twice those of the triangles that hold the eye.
    #[inline]
    pub(crate) fn look_round(
        &mut self,
        mesh: &Triangulation,
        eye: &Location,
        limit: Option<&Ellipse>,
        mut visit: impl FnMut(NodeId),
    ) {
        let mut visit = |side: &Side| {
            if side.apex != FRAME && side.apex_at != eye.at {
                visit(side.apex)
            }
        };
        for side in eye.triangles.iter().flat_map(|&triangle| sides_of(triangle)) {
            visit(mesh.side(side));
            let [right, left] = mesh.ends(side).map(|end| end.apex_at);
            if turn(right, left, eye.at) == Turn::Left && mesh.exit(side) != WALL {
                self.pending.push(Cone { side: mesh.exit(side), right, left });
            }
        }
        while let Some(mut cone) = self.pending.pop() {
            let [left, right] = mesh.ends(cone.side).map(|end| end.apex_at);
            if limit.is_some_and(|limit| limit.excludes([cone.right, cone.left], [right, left])) {
                continue;
            }
            while cone.side != WALL {
                let side = mesh.side(cone.side);
                if turn(eye.at, cone.right, side.apex_at) != Turn::Left {
                    cone.side = side.left;
                } else if turn(eye.at, cone.left, side.apex_at) != Turn::Right {
                    cone.side = side.right;
                } else {
                    visit(side);
                    let right = Cone { side: side.right, left: side.apex_at, ..cone };
                    cone = Cone { side: side.left, right: side.apex_at, ..cone };
                    if cone.side == WALL || right.side == WALL {
                        cone = if cone.side == WALL { right } else { cone };
                    } else {
                        self.pending.extend([right, cone]);
                        break;
                    }
                }
            }
        }
    }
}

/// Whether the segment from a position to a corner meets nothing else on its way.
#[inline]
pub(crate) fn reaches_corner(mesh: &Triangulation, from: &Location, corner: Point) -> bool {
    let to = Location { at: corner, ..Location::default() };
    matches!(walk(mesh, from, &to), Walk::AtCorner(side) if mesh.side(side).apex_at == corner)
}

/// Follows the segment until it enters a triangle that holds its end, or meets a wall or a corner.
#[inline]
fn walk(mesh: &Triangulation, from: &Location, to: &Location) -> Walk {
    if from.triangles.iter().any(|triangle| to.triangles.contains(triangle)) {
        return Walk::Arrived;
    }
    let side_of = |side: &Side| turn(from.at, to.at, side.apex_at);
    let mut entered = WALL;
    for side in from.triangles.iter().flat_map(|&triangle| sides_of(triangle)) {
        let apex = mesh.side(side).apex_at;
        match mesh.ends(side).map(side_of) {
            [Turn::Right, Turn::Left] if mesh.turn_to(side, from.at) == Turn::Left => {
                entered = mesh.exit(side)
            }
            _ if apex != from.at && apex.is_on_segment(from.at, to.at) => {
                return Walk::AtCorner(side);
            }
            _ => {}
        }
    }
    while entered != WALL {
        if to.triangles.contains(&(entered / 3)) {
            return Walk::Arrived;
        }
        let side = mesh.side(entered);
        entered = match side_of(side) {
            Turn::Left => side.right,
            Turn::Right => side.left,
            Turn::Straight => return Walk::AtCorner(entered),
        };
    }
    Walk::Blocked
}
