//! Faces and splitters as drawable shapes, in the user's units.

use super::{Direction, End, FaceId, Splitter, Subdivision};
use crate::extent::{extent, middle};
use crate::{NodeId, Point, STEPS_PER_UNIT, Scene};

impl Splitter {
    /// Its foot and its far end. One that hits nothing ends at the box from `frame[0]` to `frame[1]`.
    pub fn segment(&self, scene: &Scene, frame: [Point; 2]) -> [[f64; 2]; 2] {
        let foot = scene.position(self.foot).to_units();
        let end = match (self.stop, self.direction) {
            (Some(edge), _) => at_x(edge.map(|end| scene.position(end).to_units()), foot[0]),
            (None, Direction::Up) => [foot[0], frame[1].to_units()[1]],
            (None, Direction::Down) => [foot[0], frame[0].to_units()[1]],
        };
        [foot, end]
    }
}

impl Subdivision {
    /// The corners of a face, counterclockwise, within the box from `frame[0]` to `frame[1]`.
    pub fn outline(&self, scene: &Scene, face: FaceId, frame: [Point; 2]) -> Vec<[f64; 2]> {
        let face = &self.faces[face.index()];
        let [west, east] = [0, 1].map(|side| match face.ends[side] {
            End::Fork { vertex, .. } | End::Join { vertex, .. } => vertex.to_units()[0],
            End::Closed => frame[side].to_units()[0],
        });
        let clipped = |chain: &[NodeId], limit: Point| {
            let mut corners: Vec<[f64; 2]> =
                chain.iter().map(|&node| scene.position(node).to_units()).collect();
            let Some(last) = corners.len().checked_sub(1) else {
                return vec![[west, limit.to_units()[1]], [east, limit.to_units()[1]]];
            };
            let (first_edge, last_edge) =
                ([corners[0], corners[1]], [corners[last - 1], corners[last]]);
            if corners[0][0] < west {
                corners[0] = at_x(first_edge, west);
            }
            if corners[last][0] > east {
                corners[last] = at_x(last_edge, east);
            }
            corners
        };
        let mut corners = clipped(&face.floor, frame[0]);
        corners.extend(clipped(&face.ceiling, frame[1]).into_iter().rev());
        corners
    }

    /// A point near the middle of each face, by which faces can be sorted.
    pub(super) fn find_middles(&self, scene: &Scene) -> Vec<Point> {
        let frame = extent(scene.nodes().map(|node| scene.position(node)));
        let to_grid = |[x, y]: [f64; 2]| {
            Point::new((x * STEPS_PER_UNIT as f64) as i64, (y * STEPS_PER_UNIT as f64) as i64)
        };
        self.faces()
            .map(|face| middle(self.outline(scene, face, frame).into_iter().map(to_grid)))
            .collect()
    }
}

/// The point of an edge at this x.
fn at_x([a, b]: [[f64; 2]; 2], x: f64) -> [f64; 2] {
    let along = if b[0] > a[0] { (x - a[0]) / (b[0] - a[0]) } else { 0.0 };
    [x, a[1] + (b[1] - a[1]) * along]
}
