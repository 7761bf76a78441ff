//! Edge lengths for the trees, with the two precautions that floating point needs.

use crate::extent::extent;
use crate::{NodeId, STEPS_PER_UNIT, Scene};

/// The low bits of a length that are rounded away.
const DROPPED: u64 = (1 << 9) - 1;

/// Measuring an edge again is faster than fetching its length from a large table.
#[derive(Debug, PartialEq)]
pub(crate) struct EdgeLengths {
    /// In grid steps, which are exact.
    positions: Vec<[f64; 2]>,
    /// The factor by which a distance grows along an edge, before the edge's length is added. It is
    /// 1, unless some edge is so short that adding it to a long path could change nothing, which
    /// would let two nodes be each other's parent.
    pub(crate) growth: f64,
    /// Whether every edge counts as 1.
    counts_hops: bool,
}

// Nothing here is NaN.
impl Eq for EdgeLengths {}

impl EdgeLengths {
    /// `near` gives some neighbours of a node, among which is its nearest.
    pub(crate) fn new<Near: Iterator<Item = NodeId>>(
        scene: &Scene,
        near: impl Fn(NodeId) -> Near,
        counts_hops: bool,
    ) -> Self {
        let points = || scene.nodes().map(|node| scene.position(node));
        let edges = scene.nodes().flat_map(|from| near(from).map(move |to| (from, to)));
        let shortest_edge = edges
            .map(|(from, to)| scene.position(from).distance(scene.position(to)))
            .fold(f64::INFINITY, f64::min);
        let [low, high] = extent(points());
        let longest_path = scene.node_count() as f64 * low.distance(high);
        Self {
            positions: points().map(|point| [point.x as f64, point.y as f64]).collect(),
            counts_hops,
            growth: if counts_hops || shortest_edge > longest_path * f64::EPSILON {
                1.0
            } else {
                1.0 + f64::EPSILON
            },
        }
    }

    /// The length is rounded to 44 bits. Sums of such lengths are mostly exact, so paths made of the
    /// same pieces in another order, as between aligned racks, tie exactly and not by chance.
    #[inline(always)]
    pub(crate) fn between(&self, a: NodeId, b: NodeId) -> f64 {
        if self.counts_hops {
            return 1.0;
        }
        let ([ax, ay], [bx, by]) = (self.positions[a.index()], self.positions[b.index()]);
        let length =
            ((bx - ax) * (bx - ax) + (by - ay) * (by - ay)).sqrt() * (1.0 / STEPS_PER_UNIT as f64);
        f64::from_bits((length.to_bits() + DROPPED / 2) & !DROPPED)
    }
}
