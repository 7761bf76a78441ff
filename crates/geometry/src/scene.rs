//! The boundary of free space and the points in it, numbered by their geometry alone.

use std::ops::Range;

use crate::checks::islands;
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
/// Free space is bounded by *rings*, each with blocked space on its left: an obstacle runs
/// counterclockwise, and the outline of a floor clockwise. It may fall into *islands*, between which
/// there is no path.
///
/// Nodes are numbered island by island. Within one, shapes are numbered along a Hilbert curve, and a
/// ring's vertices in order from its least one. Nodes with close numbers therefore tend to be reached
/// in the same way, which is what lets one table entry stand for a range of them.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Scene {
    positions: Vec<Point>,
    obstacles: Vec<Range<u32>>,
    /// The vertices before and after each node on its ring; a point has itself twice.
    adjacent: Vec<[NodeId; 2]>,
    /// All nodes, in the order of their positions.
    sorted: Vec<NodeId>,
    /// The first node of each island but the first.
    island_starts: Vec<u32>,
    is_bounded: bool,
}

impl Scene {
    /// Numbers shapes that have passed the checks: simple rings that do not meet, and points on no
    /// other node and inside no obstacle. Order, winding and first vertex make no difference.
    pub fn new(obstacles: &[&[Point]], points: &[Point]) -> Self {
        Self::numbered(obstacles, points, |_| 0, |turn_at_least| turn_at_least == Turn::Right)
    }

    /// Numbers rings that may nest, each with blocked space on its left, and points in free space.
    /// `None` if they are not that: if rings meet, say, or a point is blocked or on another node.
    ///
    /// ```
    /// use domc_geometry::{Point, Scene};
    ///
    /// let clockwise = |x| [(x, 0), (x, 4), (x + 4, 0)].map(|(x, y)| Point::new(x, y));
    /// let rooms = Scene::from_rings(&[&clockwise(0), &clockwise(10)], &[Point::new(1, 1)]);
    /// assert_eq!(rooms.map(|scene| scene.island_count()), Some(2));
    /// ```
    pub fn from_rings(rings: &[&[Point]], points: &[Point]) -> Option<Self> {
        let found = islands(rings, points)?;
        let scene = Self::numbered(rings, points, |shape| found.of_shapes[shape], |_| false);
        Some(Self { is_bounded: found.is_bounded, ..scene })
    }

    /// Points alone. Islands are numbered from 0, and none is empty.
    pub(crate) fn of_points(points: &[Point], island_of: impl Fn(usize) -> u32) -> Self {
        Self::numbered(&[], points, island_of, |_| false)
    }

    /// `is_reversed` is told how a ring turns at its least vertex.
    fn numbered(
        rings: &[&[Point]],
        points: &[Point],
        island_of: impl Fn(usize) -> u32,
        is_reversed: impl Fn(Turn) -> bool,
    ) -> Self {
        let shapes: Vec<&[Point]> = rings.iter().copied().chain(points.chunks(1)).collect();
        let middles: Vec<Point> =
            shapes.iter().map(|shape| middle(shape.iter().copied())).collect();
        let keyed = hilbert_keys(&middles).into_iter().zip(shapes).enumerate();
        let mut order: Vec<(u32, u64, Point, usize, &[Point])> = keyed
            .filter_map(|(index, (key, shape))| {
                let least = (0..shape.len()).min_by_key(|&k| shape[k])?;
                Some((island_of(index), key, shape[least], least, shape))
            })
            .collect();
        order.sort_unstable();

        let mut scene = Self::default();
        for (island, _, _, least, shape) in order {
            if island as usize > scene.island_starts.len() {
                scene.island_starts.push(scene.positions.len() as u32);
            }
            let len = shape.len();
            let ahead = |steps: usize| shape[(least + steps) % len];
            let reversed = is_reversed(turn(ahead(len - 1), ahead(0), ahead(1)));
            scene.push((0..len).map(|k| ahead(if reversed { len - k } else { k })));
        }
        let mut sorted: Vec<(Point, NodeId)> =
            scene.positions.iter().copied().zip(scene.nodes()).collect();
        sorted.sort_unstable();
        scene.sorted = sorted.into_iter().map(|(_, node)| node).collect();
        scene
    }

    fn push(&mut self, shape: impl ExactSizeIterator<Item = Point>) {
        let (first, len) = (self.positions.len() as u32, shape.len());
        self.positions.extend(shape);
        let node = |k: usize| NodeId(first + (k % len) as u32);
        self.adjacent.extend((0..len).map(|k| [node(k + len - 1), node(k + 1)]));
        if len > 1 {
            self.obstacles.push(first..first + len as u32);
        }
    }

    /// Whether all that lies outside the outermost rings is blocked.
    pub fn is_bounded(&self) -> bool {
        self.is_bounded
    }

    /// How many islands there are. The bare plane is one.
    pub fn island_count(&self) -> usize {
        self.island_starts.len() + 1
    }

    /// The number of the island that a node is on.
    #[inline]
    pub fn island(&self, node: NodeId) -> usize {
        self.island_starts.partition_point(|&start| start <= node.0)
    }

    /// The numbers of the nodes that can be reached from `node`, its own among them.
    #[inline]
    pub fn reach(&self, node: NodeId) -> Range<u32> {
        let island = self.island(node);
        let start = island.checked_sub(1).map_or(0, |before| self.island_starts[before]);
        start..self.island_starts.get(island).copied().unwrap_or(self.positions.len() as u32)
    }

    /// How many nodes there are.
    pub fn node_count(&self) -> usize {
        self.positions.len()
    }

    /// How many rings there are.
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

    /// The vertices before and after a ring's vertex. `None` for a point.
    #[inline]
    pub(crate) fn adjacent(&self, node: NodeId) -> Option<[NodeId; 2]> {
        Some(self.adjacent[node.index()]).filter(|[before, _]| *before != node)
    }

    /// All nodes, in the order of their positions.
    pub(crate) fn sweep_order(&self) -> &[NodeId] {
        &self.sorted
    }

    /// The vertices of each ring: counterclockwise round an obstacle, clockwise round an island.
    pub fn obstacles(&self) -> impl Iterator<Item = &[Point]> {
        self.rings().map(|ring| &self.positions[ring])
    }

    /// The numbers of their nodes.
    pub fn rings(&self) -> impl Iterator<Item = Range<usize>> {
        self.obstacles.iter().map(|ring| ring.start as usize..ring.end as usize)
    }
}
