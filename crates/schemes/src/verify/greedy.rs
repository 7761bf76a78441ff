//! Greedy geographic forwarding, the usual rule without tables, on the same links and pairs.

use domc_geometry::{NodeId, Scene};

use super::dijkstra::Graph;

/// The cost and hops of the route that always takes the link which ends nearest to the destination.
/// `None` if the packet gets to a device that has none nearer than itself.
pub(super) fn route(scene: &Scene, graph: &Graph, from: NodeId, to: NodeId) -> Option<(f64, u64)> {
    let target = scene.position(to);
    let left = |node: NodeId| {
        let at = scene.position(node);
        i128::from(at.x - target.x).pow(2) + i128::from(at.y - target.y).pow(2)
    };
    let (mut at, mut cost, mut hops) = (from, 0.0, 0);
    while at != to {
        let nearest = graph.links(at).iter().min_by_key(|link| (left(link.0), link.0));
        let &(next, length) = nearest.filter(|link| left(link.0) < left(at))?;
        (at, cost, hops) = (next, cost + length, hops + 1);
    }
    Some((cost, hops))
}
