//! Winding numbers beside an edge, by counting the edges that pass below.

use domc_geometry::Point;

use crate::boxes::Boxes;
use crate::figure::{Edge, Winding};

/// The winding just left and just right of the way that leaves `at` in `direction`.
///
/// The two places are `at`, plus an infinitesimal step in that direction, plus a far smaller one to
/// either side. They lie on no edge and level with no vertex, so there are no special cases
/// (Edelsbrunner and Mücke's simulation of simplicity).
pub(crate) fn winding_near(boxes: &Boxes, at: Point, [x, y]: [i64; 2]) -> [Winding; 2] {
    let mut windings = [Winding::default(); 2];
    boxes.under(at, |edge| {
        if edge.from.x.min(edge.to.x) <= at.x && at.x <= edge.from.x.max(edge.to.x) {
            for (winding, aside) in windings.iter_mut().zip([[-y, x], [y, -x]]) {
                winding.add(edge.role, turns(edge, at, [[x, y], aside]));
            }
        }
    });
    windings
}

/// 1 if the edge passes eastward below the place, −1 if westward, and else 0.
fn turns(edge: &Edge, at: Point, nudges: [[i64; 2]; 2]) -> i32 {
    let is_west = |end: Point| (end.x, 0, 0) < (at.x, nudges[0][0], nudges[1][0]);
    let eastward = i32::from(is_west(edge.from)) - i32::from(is_west(edge.to));
    let [dx, dy] = edge.direction().map(i128::from);
    let leftward = |[x, y]: [i64; 2]| dx * i128::from(y) - dy * i128::from(x);
    let is_left = || match edge.side(at) {
        0 => nudges.map(leftward) > [0, 0],
        side => side > 0,
    };
    if eastward != 0 && is_left() == (eastward > 0) { eastward } else { 0 }
}
