//! The last edges by which a shortest path can reach a splitter.
//!
//! The nearest point of a splitter is one of its ends, or is met at a right angle. So the last edge
//! starts at the foot itself, at a node level with a free part of the splitter, or at a node that
//! looks back at the far end from beyond it.

use super::{Chain, Direction, End, Heading, Splitter, SplitterId, Subdivision};
use crate::mesh::{Cone, FRAME, SideId, Viewer};
use crate::{Mesh, NodeId, Point, STEPS_PER_UNIT, Scene, Turn, cross};

const STEP: f64 = 1.0 / STEPS_PER_UNIT as f64;

/// A free segment from a node to a splitter.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Approach {
    /// Where it starts.
    pub node: NodeId,
    /// Its length, in the user's units.
    pub length: f64,
    /// How far above the splitter's foot it ends; negative if below.
    pub height: f64,
}

impl Subdivision {
    /// Segments to a splitter, among which is the last edge of the shortest way there from any node.
    pub fn approaches(&self, scene: &Scene, mesh: &Mesh, id: SplitterId) -> Vec<Approach> {
        let splitter = &self.splitters[id.index()];
        let foot = scene.position(splitter.foot);
        let far_end =
            splitter.stop.map(|edge| FarEnd::on(edge.map(|end| scene.position(end)), foot.x));
        let heights = match splitter.direction {
            Direction::Up => (foot.y, far_end.map_or(i64::MAX, |end| end.below.y)),
            Direction::Down => (far_end.map_or(i64::MIN, FarEnd::y_above), foot.y),
        };

        let mut level = vec![splitter.foot];
        for heading in [Heading::West, Heading::East] {
            self.look_level(scene, id, heading, heights, &mut level);
        }
        let approach = |node: NodeId| {
            let at = scene.position(node);
            Approach {
                node,
                length: (at.x - foot.x).abs() as f64 * STEP,
                height: (at.y - foot.y) as f64 * STEP,
            }
        };
        let mut approaches: Vec<Approach> = level.into_iter().map(approach).collect();
        if let Some((end, edge)) = far_end.zip(splitter.stop) {
            let height = -end.offset_to(foot)[1];
            approaches.extend(end.seen_from_beyond(scene, mesh, splitter, edge).into_iter().map(
                |node| {
                    let [dx, dy] = end.offset_to(scene.position(node));
                    Approach { node, length: (dx * dx + dy * dy).sqrt(), height }
                },
            ));
        }
        approaches
    }

    /// Follows a horizontal beam from a splitter through the faces, and lists the nodes in it.
    fn look_level(
        &self,
        scene: &Scene,
        start: SplitterId,
        heading: Heading,
        heights: (i64, i64),
        seen: &mut Vec<NodeId>,
    ) {
        let mut beams = vec![(start, heights)];
        while let Some((splitter, (mut low, mut high))) = beams.pop() {
            let face = &self.faces[self.face_behind(splitter.towards(heading)).index()];
            let mut nodes = face.nodes.iter();
            while let Some(&(node, place)) =
                if heading == Heading::East { nodes.next() } else { nodes.next_back() }
            {
                let y = scene.position(node).y;
                seen.extend((low..=high).contains(&y).then_some(node));
                match place {
                    Chain::Floor => low = low.max(y),
                    Chain::Ceiling => high = high.min(y),
                    Chain::Neither => {}
                }
            }
            let end = face.ends[heading as usize];
            let (End::Fork { vertex, up: first, .. } | End::Join { vertex, splitter: first }) = end
            else {
                continue;
            };
            seen.extend(
                (low..=high).contains(&vertex.y).then_some(self.splitters[first.index()].foot),
            );
            for next in end.splitters_upward() {
                let (low, high) = match self.splitters[next.index()].direction {
                    Direction::Up => (low.max(vertex.y), high),
                    Direction::Down => (low, high.min(vertex.y)),
                };
                beams.extend((low <= high).then_some((next, (low, high))));
            }
        }
    }
}

/// Where a splitter hits an edge, exactly: `rise / run` of a step above a grid point.
#[derive(Clone, Copy)]
struct FarEnd {
    below: Point,
    rise: i128,
    run: i128,
}

impl FarEnd {
    /// The edge is never vertical, or the splitter's foot would lie on it.
    fn on([west, east]: [Point; 2], x: i64) -> Self {
        let (climb, run) =
            (i128::from(east.y - west.y) * i128::from(x - west.x), i128::from(east.x - west.x));
        Self {
            below: Point::new(x, west.y + climb.div_euclid(run) as i64),
            rise: climb.rem_euclid(run),
            run,
        }
    }

    fn y_above(self) -> i64 {
        self.below.y + i64::from(self.rise > 0)
    }

    fn offset_to(self, point: Point) -> [f64; 2] {
        let dy = (point.y - self.below.y) as f64 - self.rise as f64 / self.run as f64;
        [(point.x - self.below.x) as f64 * STEP, dy * STEP]
    }

    /// The side of the ray through `ray` on which `point` lies. Where the product saturates, it
    /// outweighs the other term anyway.
    fn side(self, ray: Point, point: Point) -> Turn {
        let whole = cross(self.below, ray, point).saturating_mul(self.run);
        Turn::from_sign(whole.saturating_add(self.rise * i128::from(point.x - ray.x)))
    }

    /// The nodes that see this point from between the edge and the horizontal.
    fn seen_from_beyond(
        self,
        scene: &Scene,
        mesh: &Mesh,
        splitter: &Splitter,
        [west, east]: [NodeId; 2],
    ) -> Vec<NodeId> {
        let up = splitter.direction == Direction::Up;
        // With free space on its left, a ceiling runs west and a floor east.
        let (side, ends) =
            piece_of_wall(scene, mesh, if up { [east, west] } else { [west, east] }, self.below.x);
        let [left, right] = ends.map(|end| scene.position(end));
        let mut seen = ends.to_vec();
        if left.y != right.y && left.x != self.below.x && right.x != self.below.x {
            let level = if up { self.below.y } else { self.y_above() };
            let cone = if (right.y > left.y) == up {
                Cone { side, right, left: Point::new(right.x, level) }
            } else {
                Cone { side, right: Point::new(left.x, level), left }
            };
            let visit = |node| seen.extend((node != FRAME).then_some(node));
            Viewer::default().expand(mesh, |ray, at| self.side(ray, at), |_, _| true, cone, visit);
        }
        seen
    }
}

/// Points on an obstacle's edge cut it into several edges of the mesh. Finds the one over `x`.
fn piece_of_wall(
    scene: &Scene,
    mesh: &Mesh,
    [mut from, end]: [NodeId; 2],
    x: i64,
) -> (SideId, [NodeId; 2]) {
    loop {
        let start = scene.position(from);
        let mut spokes = mesh.spokes(from).map(|spoke| (spoke, mesh.ends(spoke)[1]));
        let (spoke, next) = spokes
            .find(|(_, next)| next.apex_at.is_on_segment(start, scene.position(end)))
            .expect("every wall is in the mesh");
        if (start.x.min(next.apex_at.x)..=start.x.max(next.apex_at.x)).contains(&x) {
            return (spoke, [from, next.apex]);
        }
        from = next.apex;
    }
}
