//! Shamos and Hoey's sweep, which finds where rings cross, touch or nest.
//!
//! Unless two edges cross, they can only meet at a vertex. So each vertex is looked up among the
//! edges under the sweep line, and edges that become neighbours are tested for a proper crossing.

use super::polygon::double_signed_area;
use super::status::{Cursor, Status};
use crate::{Point, Turn, cross, turn};

/// A ring's vertex, or the edge that starts there.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Part {
    pub(super) ring: usize,
    pub(super) index: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Vertex {
    pub(super) at: Point,
    pub(super) part: Part,
}

/// Two edges with a common point, or an edge and a vertex inside that edge's ring.
#[derive(Clone, Copy)]
pub(super) struct Contact {
    pub(super) between: [Part; 2],
    pub(super) at: Point,
}

#[derive(Clone, Copy)]
struct Edge {
    left: Point,
    right: Point,
    part: Part,
}

impl Edge {
    fn side(&self, point: Point) -> Turn {
        turn(self.left, self.right, point)
    }

    fn separates_ends_of(&self, other: &Self) -> bool {
        let sides = (self.side(other.left), self.side(other.right));
        matches!(sides, (Turn::Left, Turn::Right) | (Turn::Right, Turn::Left))
    }

    fn crossing(&self, other: &Self) -> Option<Contact> {
        (self.separates_ends_of(other) && other.separates_ends_of(self)).then(|| {
            let [from, to] = [self.left, self.right].map(|end| cross(other.left, other.right, end));
            let share = from as f64 / (from - to) as f64;
            let along = |a: i64, b: i64| a + ((b - a) as f64 * share).round() as i64;
            let at = Point::new(along(self.left.x, self.right.x), along(self.left.y, self.right.y));
            Contact { between: [self.part, other.part], at }
        })
    }
}

/// The vertices of all rings, in the order of the sweep.
pub(super) fn sorted_vertices(rings: &[&[Point]]) -> Vec<Vertex> {
    let mut vertices = Vec::with_capacity(rings.iter().map(|ring| ring.len()).sum());
    for (ring, points) in rings.iter().enumerate() {
        let vertex = |(index, &at)| Vertex { at, part: Part { ring, index } };
        vertices.extend(points.iter().enumerate().map(vertex));
    }
    vertices.sort_unstable_by_key(|vertex| (vertex.at, vertex.part.ring));
    vertices
}

pub(super) struct Sweep<'a> {
    rings: &'a [&'a [Point]],
    counterclockwise: Vec<bool>,
    /// The edges under the sweep line, from the bottom up.
    edges: Status<Edge>,
    last: Option<Vertex>,
}

impl<'a> Sweep<'a> {
    pub(super) fn new(rings: &'a [&'a [Point]]) -> Self {
        let counterclockwise = rings.iter().map(|ring| double_signed_area(ring) > 0).collect();
        Self { rings, counterclockwise, edges: Status::new(), last: None }
    }

    /// The vertex just passed, if it is at `point`.
    pub(super) fn vertex_at(&self, point: Point) -> Option<Part> {
        self.last.filter(|last| last.at == point).map(|last| last.part)
    }

    /// The ring whose interior holds `point`, which lies on the sweep line.
    pub(super) fn ring_around(&self, point: Point) -> Option<usize> {
        let cursor = self.seek(point);
        if self.edges_through(point, cursor).next().is_some() {
            return None;
        }
        self.floor(cursor).map(|edge| edge.ring)
    }

    /// The ring of the highest edge that does not pass above `point`, and whether the point lies
    /// strictly on that edge's left.
    pub(super) fn edge_under(&self, point: Point) -> Option<(usize, bool)> {
        let cursor = self.seek(point);
        if let Some(edge) = self.edges_through(point, cursor).next() {
            return Some((edge.part.ring, false));
        }
        let &Edge { left, part, .. } = self.edges.before(cursor)?;
        Some((part.ring, self.rings[part.ring][part.index] == left))
    }

    /// Finds the place of the next vertex, unless it touches something or lies in another ring.
    pub(super) fn approach(&self, vertex: Vertex) -> Result<Cursor, Contact> {
        let (Vertex { at, part }, cursor) = (vertex, self.place(vertex)?);
        let around = self.floor(cursor).filter(|edge| edge.ring != part.ring);
        around.map_or(Ok(cursor), |other| Err(Contact { between: [other, part], at }))
    }

    /// Finds the place of the next vertex, unless it touches something.
    pub(super) fn place(&self, Vertex { at, part }: Vertex) -> Result<Cursor, Contact> {
        let cursor = self.seek(at);
        let is_own = |edge: &Edge| edge.part.ring == part.ring && edge.right == at;
        let touched = self
            .vertex_at(at)
            .or_else(|| self.edges_through(at, cursor).find(|e| !is_own(e)).map(|e| e.part));
        touched.map_or(Ok(cursor), |other| Err(Contact { between: [other, part], at }))
    }

    /// Moves the sweep line past a vertex. Reports a crossing between new neighbours.
    pub(super) fn pass(&mut self, vertex: Vertex, cursor: Cursor) -> Option<Contact> {
        let (edges, starting) = self.edges_from(vertex);
        let (new, ending) = (&edges[..starting], 2 - starting);
        let below = self.edges.before(cursor);
        let above = self.edges.after(cursor).nth(ending);
        let crossing = |a: Option<&Edge>, b: Option<&Edge>| a?.crossing(b?);
        let contact =
            crossing(below, new.first().or(above)).or_else(|| crossing(new.last(), above));
        self.edges.replace(cursor, ending, new);
        self.last = Some(vertex);
        contact
    }

    /// Goes on as if `ring` were not there. Reports a crossing between the edges that remain.
    pub(super) fn forget(&mut self, ring: usize) -> Option<Contact> {
        self.edges.retain(|edge| edge.part.ring != ring);
        self.last = self.last.filter(|last| last.part.ring != ring);
        self.edges.iter().zip(self.edges.iter().skip(1)).find_map(|(a, b)| a.crossing(b))
    }

    fn seek(&self, point: Point) -> Cursor {
        self.edges.seek(|edge| edge.side(point) == Turn::Left)
    }

    fn edges_through(&self, point: Point, cursor: Cursor) -> impl Iterator<Item = &Edge> {
        self.edges.after(cursor).take_while(move |edge| edge.side(point) == Turn::Straight)
    }

    /// The edge below the cursor, if its ring's interior lies above it.
    fn floor(&self, cursor: Cursor) -> Option<Part> {
        let &Edge { left, part, .. } = self.edges.before(cursor)?;
        let runs_right = self.rings[part.ring][part.index] == left;
        (runs_right == self.counterclockwise[part.ring]).then_some(part)
    }

    /// A vertex's two edges, and how many of them start there. Those come first, from the bottom up.
    fn edges_from(&self, Vertex { at, part }: Vertex) -> ([Edge; 2], usize) {
        let ring = self.rings[part.ring];
        let previous = part.index.checked_sub(1).unwrap_or(ring.len() - 1);
        let next = ring.get(part.index + 1).unwrap_or(&ring[0]);
        let a = Edge { left: at, right: ring[previous], part: Part { index: previous, ..part } };
        let b = Edge { left: at, right: *next, part };
        match (a.right > at, b.right > at) {
            (true, true) if a.side(b.right) == Turn::Left => ([a, b], 2),
            (true, true) => ([b, a], 2),
            (true, false) => ([a, b], 1),
            (false, true) => ([b, a], 1),
            (false, false) => ([a, b], 0),
        }
    }
}
