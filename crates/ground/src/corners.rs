//! Which declared vertex, or which two edges, each corner of the ground comes from.

use domc_geometry::{NodeId, Point, Rows};

use crate::VertexId;
use crate::boxes::Boxes;
use crate::figure::{Edge, Figure};
use crate::vector::{between, norm};

/// Rounding may move a declared vertex by up to this many steps, and it keeps its name.
const DRIFT: f64 = 8.0;

/// A corner of the ground that is no declared vertex.
///
/// Its origin and number tell it from all others. They depend only on the shapes that make it, so
/// they survive edits elsewhere.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Corner {
    /// Its node.
    pub node: NodeId,
    /// What makes it.
    pub origin: Origin,
    /// How many corners with that origin come before it. A vertex's own node is the first of its own.
    pub number: usize,
}

/// What makes a corner.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Origin {
    /// Clearance goes round this vertex in several corners.
    Vertex(VertexId),
    /// These two edges, or their margins, meet there.
    Edges([VertexId; 2]),
}

/// The vertex with this place among those of all shapes.
pub(crate) fn vertex_id(vertices: &Rows<Point>, side: u32) -> VertexId {
    let shape = vertices.row_of(side as usize);
    VertexId { shape, vertex: side as usize - vertices.range(shape).start }
}

/// For each declared vertex, the edge of `boundary` that starts at it or within [`DRIFT`].
pub(crate) fn match_vertices(boundary: &Boxes, vertices: &[Point]) -> Vec<Option<usize>> {
    let mut found = vec![None; vertices.len()];
    // Most corners are an end of one of their own two sides, and need no search.
    for (number, edge) in boundary.figure.edges.iter().enumerate() {
        for side in boundary.figure.sides_at(edge) {
            for vertex in [side as usize, side as usize + 1] {
                if vertices.get(vertex) == Some(&edge.from) {
                    found[vertex] = Some(number);
                }
            }
        }
    }
    let cells = Cells::near_corners(&boundary.figure);
    for (found, &at) in found.iter_mut().zip(vertices) {
        if found.is_none() && cells.may_hold(at) {
            *found = boundary.nearest(at, DRIFT, |edge| norm(between(at, edge.from)));
        }
    }
    found
}

/// A Bloom filter of the cells of a coarse grid that lie within [`DRIFT`] of a corner. It spares
/// nearly every covered vertex a search.
struct Cells(Vec<bool>);

impl Cells {
    fn near_corners(figure: &Figure) -> Self {
        let mut cells = Self(vec![false; (16 * figure.edges.len()).next_power_of_two()]);
        let drift = DRIFT as i64;
        for &Edge { from, .. } in &figure.edges {
            for (x, y) in [(-drift, -drift), (-drift, drift), (drift, -drift), (drift, drift)] {
                let slot = cells.slot(Point::new(from.x + x, from.y + y));
                cells.0[slot] = true;
            }
        }
        cells
    }

    fn may_hold(&self, at: Point) -> bool {
        self.0[self.slot(at)]
    }

    fn slot(&self, at: Point) -> usize {
        let mixed = |hash: u64, steps: i64| {
            (hash ^ (steps >> 8) as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15)
        };
        (mixed(mixed(0, at.x), at.y) >> 32) as usize & (self.0.len() - 1)
    }
}

/// The corners of a figure, in the order of the sides that meet there.
pub(crate) struct BySides<'a> {
    figure: &'a Figure,
    sorted: Vec<([u32; 2], usize)>,
}

impl<'a> BySides<'a> {
    pub(crate) fn new(figure: &'a Figure) -> Self {
        let sides = figure.edges.iter().map(|edge| figure.sides_at(edge));
        let mut sorted: Vec<_> = sides.zip(0..).collect();
        sorted.sort_unstable();
        Self { figure, sorted }
    }

    /// The edges that start where these sides meet.
    pub(crate) fn all(&self, sides: [u32; 2]) -> impl Iterator<Item = usize> {
        let first = self.sorted.partition_point(|corner| corner.0 < sides);
        self.sorted[first..].iter().take_while(move |it| it.0 == sides).map(|it| it.1)
    }

    /// The one that stands for a corner at `at`. Of several that go round it, that is the first along
    /// the ring, which does not depend on how they were rounded.
    pub(crate) fn representative(&self, sides: [u32; 2], at: Point) -> Option<usize> {
        let rank = |edge: &Edge| {
            let follows =
                sides[0] != sides[1] && self.figure.sides_at(self.figure.previous(edge)) == sides;
            (follows, norm(between(at, edge.from)).to_bits(), edge.from)
        };
        self.all(sides).min_by_key(|&edge| rank(&self.figure.edges[edge]))
    }
}

/// Numbers the corners that have the same origin, in the order of their positions.
pub(crate) fn numbered(mut corners: Vec<(Origin, Point, NodeId)>) -> Vec<Corner> {
    let key = |origin: Origin| {
        let packed = |id: VertexId| (id.shape as u128) << 32 | id.vertex as u128;
        match origin {
            Origin::Vertex(id) => packed(id) << 64 | u128::from(u64::MAX),
            Origin::Edges([first, second]) => packed(first) << 64 | packed(second),
        }
    };
    corners.sort_unstable_by_key(|&(.., node)| node);
    let mut order: Vec<(u128, usize)> = corners.iter().map(|it| key(it.0)).zip(0..).collect();
    order.sort_unstable_by_key(|&(key, _)| key);
    let mut numbered: Vec<Corner> =
        corners.iter().map(|&(origin, _, node)| Corner { node, origin, number: 0 }).collect();
    for alike in order.chunk_by_mut(|a, b| a.0 == b.0) {
        alike.sort_unstable_by_key(|&(_, corner)| corners[corner].1);
        for (rank, &(_, corner)) in alike.iter().enumerate() {
            numbered[corner].number =
                rank + usize::from(matches!(corners[corner].0, Origin::Vertex(_)));
        }
    }
    numbered
}
