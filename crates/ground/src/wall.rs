//! From a wall's centre line to its outline.

use domc_geometry::Point;

use crate::vector::{Vector, between, dot, left_of, mitre, norm, shifted, unit, wedge};

/// A mitre longer than this many half widths is cut short. That is SVG's limit, a bend of about 151°.
const MITRE_LIMIT: f64 = 4.0;

/// A vertex of a wall's outline.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct WallCorner {
    /// Where it is.
    pub at: Point,
    /// The point of the centre line that it lies beside.
    pub beside: usize,
}

/// The outline of a line that is `width` grid steps wide, with flat ends and mitred bends: along its
/// right side, and back along its left. A line that returns to its start gives those as two rings.
/// There is no ring unless the line has two distinct points.
///
/// ```
/// use domc_geometry::Point;
///
/// let rings = domc_ground::thicken(&[Point::new(0, 0), Point::new(9, 0)], 2.0);
/// let corners: Vec<_> = rings[0].iter().map(|corner| (corner.at.x, corner.at.y)).collect();
/// assert_eq!(corners, [(0, -1), (9, -1), (9, 1), (0, 1)]);
/// ```
pub fn thicken(line: &[Point], width: f64) -> Vec<Vec<WallCorner>> {
    let mut line: Vec<(Point, usize)> = line.iter().copied().zip(0..).collect();
    line.dedup_by_key(|&mut (at, _)| at);
    let returns = matches!(line[..], [first, .., last] if first.0 == last.0);
    line.truncate(line.len() - usize::from(returns));
    if line.len() < 2 {
        return Vec::new();
    }
    let is_ring = returns && line.len() > 2;
    let right = right_side(&line, is_ring, width / 2.0);
    line.reverse();
    let left = right_side(&line, is_ring, width / 2.0);
    if is_ring { vec![right, left] } else { vec![[right, left].concat()] }
}

fn right_side(line: &[(Point, usize)], is_ring: bool, half: f64) -> Vec<WallCorner> {
    let len = line.len();
    let segment = |k: usize| between(line[k % len].0, line[(k + 1) % len].0);
    let corners = line.iter().enumerate().flat_map(|(k, &(at, beside))| {
        let before = if k == 0 && !is_ring { segment(0) } else { segment(k + len - 1) };
        let after = if k + 1 == len && !is_ring { before } else { segment(k) };
        bend(before, after, half)
            .into_iter()
            .map(move |it| WallCorner { at: shifted(at, it), beside })
    });
    corners.collect()
}

/// From a point of the line to the vertices on its right.
fn bend(before: Vector, after: Vector, half: f64) -> Vec<Vector> {
    let [ahead, onward] = [before, after].map(unit);
    let [first, second] = [ahead, onward].map(|way| left_of(way).map(|part| -part));
    let (turn, openness) = (wedge(ahead, onward), 1.0 + dot(ahead, onward));
    if turn < 0.0 && 2.0 * half * -turn > openness * norm(before).min(norm(after)) {
        // Inside a bend whose mitre would outrun a segment, the outline goes by the line's own point.
        vec![first.map(|part| part * half), [0.0; 2], second.map(|part| part * half)]
    } else if turn >= 0.0 && openness < 2.0 / (MITRE_LIMIT * MITRE_LIMIT) {
        let tip = unit([ahead[0] - onward[0], ahead[1] - onward[1]]);
        vec![mitre(first, tip, half), mitre(tip, second, half)]
    } else {
        vec![mitre(first, second, half)]
    }
}
