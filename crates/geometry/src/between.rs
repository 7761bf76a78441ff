//! One shortest path between two positions that need not be nodes, on the mesh as it is.

use crate::mesh::WALL;
use crate::sight::{Cone, Viewer};
use crate::{Mesh, NodeId, Point, Scene, Turn, turn};

/// The side of a triangle that holds a position, as a way out of it. `cone.right` is the node's place.
struct Exit {
    node: NodeId,
    cone: Cone,
    /// The triangle's third corner.
    behind: Point,
}

impl Mesh {
    /// Both ends of a shortest path and the corners between them, or nothing between islands. `None`
    /// if an end is blocked, or lies outside the convex hull of the nodes.
    #[doc(hidden)]
    pub fn shortest_between(&self, scene: &Scene, from: Point, to: Point) -> Option<Vec<Point>> {
        let (near, far) = (self.exits(scene, from), self.exits(scene, to));
        if scene.island(near.first()?.node) != scene.island(far.first()?.node) {
            return Some(Vec::new());
        }
        let mut corners = Vec::new();
        if !near.iter().any(|exit| self.leads_straight(exit, from, to)) {
            let (first, last) = (self.seen(scene, from, &near), self.seen(scene, to, &far));
            let path = self.search(scene, [from, to], &first, |it| last.binary_search(&it).is_ok());
            corners.extend(path.nodes.iter().map(|&node| scene.position(node)));
        }
        let mut way = vec![from];
        for next in corners.into_iter().chain([to]) {
            if matches!(way[..], [.., before, last] if last.is_on_segment(before, next)) {
                way.pop();
            }
            way.push(next);
        }
        way.dedup();
        Some(way)
    }

    /// All three sides of each free triangle that holds `at`, its edges included.
    fn exits(&self, scene: &Scene, at: Point) -> Vec<Exit> {
        let spokes = scene.nodes().flat_map(|node| {
            self.spokes.range(node.index()).map(move |spoke| (scene.position(node), spoke))
        });
        let exits = spokes.filter_map(|(behind, spoke)| {
            let (triangle, node) = (self.triangles[spoke]?, self.spokes.items()[spoke]);
            let cone = Cone {
                portal: triangle.right,
                right: scene.position(node),
                left: triangle.apex_at,
            };
            holds([behind, cone.right, cone.left], at).then_some(Exit { node, cone, behind })
        });
        exits.collect()
    }

    /// Whether `to` is in the exit's triangle, or else straight through it with no wall or node between.
    fn leads_straight(&self, exit: &Exit, from: Point, to: Point) -> bool {
        let Cone { mut portal, mut right, mut left } = exit.cone;
        if holds([exit.behind, right, left], to) {
            return true;
        }
        if [turn(from, right, to), turn(from, to, left), turn(from, right, left)] != [Turn::Left; 3]
        {
            return false;
        }
        while portal != WALL {
            let Some(triangle) = self.triangles[portal as usize] else { break };
            match turn(from, to, triangle.apex_at) {
                _ if holds([left, right, triangle.apex_at], to) => return true,
                Turn::Left => (portal, left) = (triangle.right, triangle.apex_at),
                Turn::Right => (portal, right) = (triangle.left, triangle.apex_at),
                Turn::Straight => break,
            }
        }
        false
    }

    /// The nearest node in each free direction from `eye`, in the order of their numbers.
    fn seen(&self, scene: &Scene, eye: Point, exits: &[Exit]) -> Vec<NodeId> {
        let (mut viewer, mut seen) = (Viewer::new(scene, self), Vec::new());
        for &Exit { node, cone, .. } in exits {
            seen.push(node);
            if turn(cone.right, cone.left, eye) == Turn::Left {
                viewer.expand(|ray, point| turn(eye, ray, point), |_| true, cone, &mut seen);
            }
        }
        seen.sort_unstable();
        seen.dedup();
        seen
    }
}

/// Whether a counterclockwise triangle holds `at`, its edges included.
fn holds([a, b, c]: [Point; 3], at: Point) -> bool {
    [(a, b), (b, c), (c, a)].into_iter().all(|(from, to)| turn(from, to, at) != Turn::Right)
}
