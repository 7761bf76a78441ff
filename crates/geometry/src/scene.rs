//! Valid obstacles and points, numbered by their geometry alone.

use std::ops::Range;

use crate::extent::middle;
use crate::hilbert::hilbert_keys;
use crate::{Point, Turn, turn};

/// The number of a node: an obstacle's vertex, or a point.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(pub u32);

impl NodeId {
    /// The number as an index.
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// Obstacles and points without names.
///
/// Shapes are numbered along a Hilbert curve, and an obstacle's vertices counterclockwise from its
/// least one. Nodes with close numbers therefore tend to be reached in the same way, which is what
/// lets one table entry stand for a range of them.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Scene {
    positions: Vec<Point>,
    obstacles: Vec<Range<u32>>,
    /// The vertices before and after each node on its obstacle; a point has itself twice.
    adjacent: Vec<[NodeId; 2]>,
    /// All nodes, in the order of their positions.
    sorted: Vec<NodeId>,
}

impl Scene {
    /// Numbers shapes that have passed the checks: simple rings that do not meet, and points on no
    /// other node and inside no obstacle. Order, winding and first vertex make no difference.
    pub fn new(obstacles: &[&[Point]], points: &[Point]) -> Self {
        let shapes: Vec<&[Point]> = obstacles.iter().copied().chain(points.chunks(1)).collect();
        let middles: Vec<Point> =
            shapes.iter().map(|shape| middle(shape.iter().copied())).collect();
        let mut order: Vec<(u64, Point, usize, &[Point])> =
            (hilbert_keys(&middles).into_iter().zip(shapes))
                .filter_map(|(key, shape)| {
                    let least = (0..shape.len()).min_by_key(|&k| shape[k])?;
                    Some((key, shape[least], least, shape))
                })
                .collect();
        order.sort_unstable();

        let mut scene = Self::default();
        for (_, _, least, shape) in order {
            scene.push(shape, least);
        }
        scene.sorted = scene.nodes().collect();
        scene.sorted.sort_unstable_by_key(|node| scene.positions[node.index()]);
        scene
    }

    fn push(&mut self, shape: &[Point], least: usize) {
        let (first, len) = (self.positions.len() as u32, shape.len());
        let ahead = |steps: usize| shape[(least + steps) % len];
        let clockwise = turn(ahead(len - 1), ahead(0), ahead(1)) == Turn::Right;
        self.positions.extend((0..len).map(|k| ahead(if clockwise { len - k } else { k })));
        let node = |k: usize| NodeId(first + (k % len) as u32);
        self.adjacent.extend((0..len).map(|k| [node(k + len - 1), node(k + 1)]));
        if len > 1 {
            self.obstacles.push(first..first + len as u32);
        }
    }

    /// How many nodes there are.
    pub fn node_count(&self) -> usize {
        self.positions.len()
    }

    /// How many obstacles there are.
    pub fn obstacle_count(&self) -> usize {
        self.obstacles.len()
    }

    /// All nodes, by number.
    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = NodeId> + use<> {
        (0..self.positions.len() as u32).map(NodeId)
    }

    /// Where a node is.
    #[inline]
    pub fn position(&self, node: NodeId) -> Point {
        self.positions[node.index()]
    }

    /// The node at exactly this position.
    pub fn node_at(&self, position: Point) -> Option<NodeId> {
        let found = self.sorted.binary_search_by_key(&position, |&node| self.position(node));
        found.ok().map(|rank| self.sorted[rank])
    }

    /// The vertices before and after an obstacle's vertex, counterclockwise. `None` for a point.
    #[inline]
    pub(crate) fn adjacent(&self, node: NodeId) -> Option<[NodeId; 2]> {
        Some(self.adjacent[node.index()]).filter(|[before, _]| *before != node)
    }

    /// All nodes, in the order of their positions.
    pub(crate) fn sweep_order(&self) -> &[NodeId] {
        &self.sorted
    }

    /// The vertices of each obstacle, counterclockwise.
    pub fn obstacles(&self) -> impl Iterator<Item = &[Point]> {
        self.obstacles.iter().map(|ring| &self.positions[ring.start as usize..ring.end as usize])
    }
}
