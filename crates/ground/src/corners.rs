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
    let search = |at: Point| boundary.nearest(at, DRIFT, |edge| norm(between(at, edge.from)));
    found.iter().zip(vertices).map(|(found, &at)| found.or_else(|| search(at))).collect()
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
    pub(crate) fn heir(&self, sides: [u32; 2], at: Point) -> Option<usize> {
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
    corners.sort_unstable();
    let alike = corners.chunk_by(|a, b| a.0 == b.0);
    let mut numbered: Vec<Corner> = alike
        .flat_map(|alike| {
            let numbers = usize::from(matches!(alike[0].0, Origin::Vertex(_)))..;
            alike.iter().zip(numbers).map(|(&(origin, _, node), number)| Corner {
                node,
                origin,
                number,
            })
        })
        .collect();
    numbered.sort_unstable_by_key(|corner| corner.node);
    numbered
}
