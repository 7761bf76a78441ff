//! A bounding-box hierarchy over a figure's edges.
//!
//! Each ring is one subtree, halved along the ring, so only whole rings need sorting. It also lets a
//! search for a winding number skip every ring whose box does not hold the place.

use std::ops::{ControlFlow, Range};

use domc_geometry::Point;

use crate::figure::{Edge, Figure};
use crate::vector::norm;

const EDGES_PER_LEAF: u32 = 8;

#[derive(Clone, Copy, Debug)]
struct Bounds {
    low: Point,
    high: Point,
}

impl Bounds {
    #[inline]
    fn of(&Edge { from, to, .. }: &Edge) -> Self {
        Self { low: from, high: from }.with(Self { low: to, high: to })
    }

    #[inline]
    fn with(self, other: Self) -> Self {
        Self {
            low: Point::new(self.low.x.min(other.low.x), self.low.y.min(other.low.y)),
            high: Point::new(self.high.x.max(other.high.x), self.high.y.max(other.high.y)),
        }
    }

    #[inline]
    fn is_within(&self, margin: i64, other: &Self) -> bool {
        (self.low.x <= other.high.x + margin)
            & (other.low.x <= self.high.x + margin)
            & (self.low.y <= other.high.y + margin)
            & (other.low.y <= self.high.y + margin)
    }

    fn size(&self) -> i64 {
        self.high.x - self.low.x + self.high.y - self.low.y
    }

    fn distance(&self, at: Point) -> f64 {
        let gap = |low: i64, at: i64, high: i64| (low - at).max(at - high).max(0) as f64;
        norm([gap(self.low.x, at.x, self.high.x), gap(self.low.y, at.y, self.high.y)])
    }
}

#[derive(Clone, Debug)]
struct Node {
    bounds: Bounds,
    contents: Contents,
    /// Whether it holds whole rings, and not a part of one.
    is_closed: bool,
}

#[derive(Clone, Debug)]
enum Contents {
    Edges(Range<u32>),
    Halves([u32; 2]),
}

/// A figure, with a hierarchy whose last node is its root.
#[derive(Clone, Debug)]
pub(crate) struct Boxes {
    pub(crate) figure: Figure,
    nodes: Vec<Node>,
}

impl Boxes {
    pub(crate) fn new(figure: Figure) -> Self {
        let mut boxes = Self { nodes: Vec::with_capacity(figure.edges.len() / 2), figure };
        let mut rings = Vec::with_capacity(boxes.figure.rings.len());
        for ring in 0..boxes.figure.rings.len() {
            let root = boxes.add_edges(boxes.figure.rings[ring].clone());
            let Node { bounds: Bounds { low, high }, is_closed, .. } =
                &mut boxes.nodes[root as usize];
            *is_closed = true;
            rings.push(([low.x + high.x, low.y + high.y], root));
        }
        if !rings.is_empty() {
            boxes.add_rings(&mut rings);
        }
        boxes
    }

    fn add_edges(&mut self, edges: Range<u32>) -> u32 {
        if edges.end - edges.start > EDGES_PER_LEAF {
            let middle = edges.start.midpoint(edges.end);
            let halves = [self.add_edges(edges.start..middle), self.add_edges(middle..edges.end)];
            return self.join(halves);
        }
        let bounds = self.figure.ring(&edges).iter().map(Bounds::of).reduce(Bounds::with);
        let bounds = bounds.expect("a ring has edges");
        self.nodes.push(Node { bounds, contents: Contents::Edges(edges), is_closed: false });
        self.nodes.len() as u32 - 1
    }

    /// Splits the rings at the median of their doubled centres, across the wider axis.
    fn add_rings(&mut self, rings: &mut [([i64; 2], u32)]) -> u32 {
        if let [(_, only)] = rings {
            return *only;
        }
        let spread = |axis: usize| {
            let values = rings.iter().map(|(centre, _)| centre[axis]);
            values.clone().fold(i64::MIN, i64::max) - values.fold(i64::MAX, i64::min)
        };
        let (axis, middle) = (usize::from(spread(1) > spread(0)), rings.len() / 2);
        rings.select_nth_unstable_by_key(middle, |(centre, _)| centre[axis]);
        let (first, second) = rings.split_at_mut(middle);
        let halves = [self.add_rings(first), self.add_rings(second)];
        self.join(halves)
    }

    fn join(&mut self, halves: [u32; 2]) -> u32 {
        let [first, second] = halves.map(|half| &self.nodes[half as usize]);
        let (bounds, is_closed) = (first.bounds.with(second.bounds), first.is_closed);
        self.nodes.push(Node { bounds, contents: Contents::Halves(halves), is_closed });
        self.nodes.len() as u32 - 1
    }

    fn halves(&self, halves: &[u32; 2]) -> [&Node; 2] {
        halves.map(|half| &self.nodes[half as usize])
    }

    /// Visits each pair of edges whose boxes lie within `margin` of each other, once.
    pub(crate) fn pairs<Stop>(
        &self,
        margin: i64,
        mut visit: impl FnMut(u32, u32) -> ControlFlow<Stop>,
    ) -> ControlFlow<Stop> {
        for node in &self.nodes {
            match &node.contents {
                Contents::Edges(edges) => self.pairs_of_leaves(margin, edges, node, &mut visit)?,
                Contents::Halves(halves) => {
                    self.pairs_of(margin, self.halves(halves), &mut visit)?
                }
            }
        }
        ControlFlow::Continue(())
    }

    fn pairs_of<Stop>(
        &self,
        margin: i64,
        [a, b]: [&Node; 2],
        visit: &mut impl FnMut(u32, u32) -> ControlFlow<Stop>,
    ) -> ControlFlow<Stop> {
        if !a.bounds.is_within(margin, &b.bounds) {
            return ControlFlow::Continue(());
        }
        let (halves, other) = match (&a.contents, &b.contents) {
            (Contents::Edges(edges), Contents::Edges(_)) => {
                return self.pairs_of_leaves(margin, edges, b, visit);
            }
            (Contents::Halves(_), Contents::Halves(halves))
                if b.bounds.size() > a.bounds.size() =>
            {
                (halves, a)
            }
            (Contents::Halves(halves), _) => (halves, b),
            (_, Contents::Halves(halves)) => (halves, a),
        };
        self.halves(halves).into_iter().try_for_each(|it| self.pairs_of(margin, [it, other], visit))
    }

    /// `leaf` may be the one that holds `edges`.
    fn pairs_of_leaves<Stop>(
        &self,
        margin: i64,
        edges: &Range<u32>,
        leaf: &Node,
        visit: &mut impl FnMut(u32, u32) -> ControlFlow<Stop>,
    ) -> ControlFlow<Stop> {
        let Contents::Edges(others) = &leaf.contents else { return ControlFlow::Continue(()) };
        let bounds_of = |edge: u32| Bounds::of(&self.figure.edges[edge as usize]);
        for edge in edges.clone() {
            let bounds = bounds_of(edge);
            if bounds.is_within(margin, &leaf.bounds) {
                for other in if edges == others { edge + 1 } else { others.start }..others.end {
                    if bounds.is_within(margin, &bounds_of(other)) {
                        visit(edge, other)?;
                    }
                }
            }
        }
        ControlFlow::Continue(())
    }

    /// Visits the edges that may pass straight under `at`, of the rings that may wind round it.
    pub(crate) fn under(&self, at: Point, mut visit: impl FnMut(&Edge)) {
        let is_wanted = |&Node { bounds: Bounds { low, high }, is_closed, .. }: &Node| {
            (low.x <= at.x) & (at.x <= high.x) & (low.y <= at.y) & (!is_closed | (at.y <= high.y))
        };
        if let Some(root) = self.nodes.last() {
            self.walk(root, &is_wanted, &mut visit);
        }
    }

    fn walk(&self, node: &Node, is_wanted: &impl Fn(&Node) -> bool, visit: &mut impl FnMut(&Edge)) {
        match &node.contents {
            _ if !is_wanted(node) => {}
            Contents::Edges(edges) => self.figure.ring(edges).iter().for_each(visit),
            Contents::Halves(halves) => {
                self.halves(halves).into_iter().for_each(|half| self.walk(half, is_wanted, visit));
            }
        }
    }

    /// The number of the edge with the least `distance` from `at`, if that is under `limit`. No edge
    /// may be given a distance less than that of its box.
    pub(crate) fn nearest(
        &self,
        at: Point,
        limit: f64,
        distance: impl Fn(&Edge) -> f64,
    ) -> Option<usize> {
        let mut best = (limit, None);
        self.approach(self.nodes.last()?, at, &distance, &mut best);
        best.1
    }

    fn approach(
        &self,
        node: &Node,
        at: Point,
        distance: &impl Fn(&Edge) -> f64,
        best: &mut (f64, Option<usize>),
    ) {
        match &node.contents {
            Contents::Edges(edges) => {
                for edge in edges.start as usize..edges.end as usize {
                    let found = distance(&self.figure.edges[edge]);
                    *best = if found < best.0 { (found, Some(edge)) } else { *best };
                }
            }
            Contents::Halves(halves) => {
                let [a, b] = self.halves(halves).map(|half| (half.bounds.distance(at), half));
                for (gap, half) in if b.0 < a.0 { [b, a] } else { [a, b] } {
                    if gap < best.0 {
                        self.approach(half, at, distance, best);
                    }
                }
            }
        }
    }
}
