//! Places where a relay may be of use. They are found in floating point, and tested exactly later.

use super::Links;
use crate::floats::wedge;
use crate::mesh::{FRAME, sides_of};
use crate::{COORDINATE_LIMIT, Mesh, NodeId, Point, Scene};

impl Links {
    /// Adds places along a way that passes each corner at `offset` grid steps, evenly within range.
    pub(super) fn place_along(
        &self,
        ground: &Scene,
        way: &[NodeId],
        offset: f64,
        places: &mut Vec<Point>,
    ) {
        // Places have as few decimals as the offset allows.
        let offset = offset.max(8.0);
        let step = 10_f64.powi((offset / 4.0).log10() as i32);
        let place = |at: [f64; 2]| {
            let [x, y] = at.map(|it| ((it / step).round() * step) as i64);
            Point::new(x, y)
        };
        let bend = |(k, &node): (usize, &NodeId)| {
            let at = ground.position(node);
            let Some(sides) = ground.adjacent(node).filter(|_| k > 0 && k + 1 < way.len()) else {
                return at;
            };
            let [a, b] = sides.map(|side| direction(ground.position(side), at));
            let outward = [a[0] + b[0], a[1] + b[1]];
            let scale = offset / outward[0].hypot(outward[1]).max(1e-9);
            place([at.x as f64 + outward[0] * scale, at.y as f64 + outward[1] * scale])
        };
        let bends: Vec<Point> = way.iter().enumerate().map(bend).collect();
        places.extend(&bends);
        // Where the legs before and after two bends meet, one relay may serve for both.
        for four in bends.windows(4) {
            let [first, last] = [direction(four[0], four[1]), direction(four[3], four[2])];
            let across = [four[2].x - four[1].x, four[2].y - four[1].y].map(|it| it as f64);
            let ahead = wedge(across, last) / wedge(first, last) + offset;
            if (offset..self.range.unwrap_or(COORDINATE_LIMIT) as f64).contains(&ahead) {
                let aside = [0, 1].map(|axis| first[axis] * ahead + last[axis] * offset);
                places.push(place([four[1].x as f64 + aside[0], four[1].y as f64 + aside[1]]));
            }
        }
        let Some(range) = self.range else { return };
        let (reach, mut ahead) = ((range as f64 - 2.0 * step).max(1.0), 0.0);
        for leg in bends.windows(2) {
            let [dx, dy] = [leg[1].x - leg[0].x, leg[1].y - leg[0].y].map(|it| it as f64);
            let length = dx.hypot(dy);
            let at =
                |share: f64| place([leg[0].x as f64 + dx * share, leg[0].y as f64 + dy * share]);
            // The fewest hops along this leg, which rounding may spoil, and a number that it cannot.
            for hops in [range as f64, reach].map(|reach| (length / reach).ceil()) {
                places.extend((1..hops as usize).map(|hop| at(hop as f64 / hops)));
            }
            // And steps along the whole way, for hops that cut its bends.
            while ahead < length {
                places.push(at(ahead / length));
                ahead += reach / 3.0;
            }
            ahead -= length;
        }
    }

    /// The centres of the mesh's triangles whose corners are on three islands, where one relay may do
    /// the work of two.
    pub(super) fn between_three(&self, ground: &Scene, mesh: &Mesh) -> Vec<Point> {
        let step = self.range.map_or(1, |range| 10_i64.pow((range / 100).max(1).ilog10()));
        let mut centres = Vec::new();
        for triangle in (0..mesh.regions().len() as u32).filter(|&it| mesh.is_ground(it)) {
            let corners = sides_of(triangle).map(|side| mesh.side(side).apex);
            if !corners.contains(&FRAME)
                && let [Some(i), Some(j), Some(k)] = corners.map(|node| self.island_at(node))
                && i != j
                && j != k
                && k != i
            {
                let [a, b, c] = corners.map(|node| ground.position(node));
                let [bx, by, cx, cy] =
                    [b.x - a.x, b.y - a.y, c.x - a.x, c.y - a.y].map(|it| it as f64);
                let (b2, c2, twice) =
                    (bx * bx + by * by, cx * cx + cy * cy, 2.0 * (bx * cy - by * cx));
                let offset = [(cy * b2 - by * c2) / twice, (bx * c2 - cx * b2) / twice];
                let rounded =
                    |at: i64, by: f64| ((at as f64 + by) / step as f64).round() as i64 * step;
                if offset[0].hypot(offset[1])
                    <= self.range.map_or(b2.max(c2).sqrt(), |it| it as f64)
                {
                    centres.push(Point::new(rounded(a.x, offset[0]), rounded(a.y, offset[1])));
                }
            }
        }
        centres
    }
}

/// The unit vector from one point to another.
fn direction(from: Point, to: Point) -> [f64; 2] {
    let [dx, dy] = [to.x - from.x, to.y - from.y].map(|it| it as f64);
    [dx, dy].map(|it| it / dx.hypot(dy))
}
