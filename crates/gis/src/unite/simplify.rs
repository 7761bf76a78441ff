//! Dropping vertices from an outline by adding thin triangles to it, never by cutting any off.

use domc_geometry::checks::{Conflict, conflicts, hull_ring, ring_fault};
use domc_geometry::{Point, STEPS_PER_UNIT, cross};

use crate::Shapes;
use crate::plane::{Ring, Segment, drop_repeats};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Moves {
    /// Drop reflex vertices. All that remain are the outline's own.
    FillDents,
    /// Also drop an edge between convex vertices, by extending its neighbours until they meet.
    AlsoExtendEdges,
}

/// A vertex, and how far the edge that ends at it may be from the original outline.
#[derive(Clone, Copy)]
struct Vertex {
    at: Point,
    error: f64,
}

/// The shares of the tolerance that a ring tries in turn, before it is left as it is.
const SHARES: [f64; 3] = [1.0, 0.5, 0.15];

/// Moves rings outward by at most `distance`, in units. One that would meet itself, another or one
/// of the `points` is simplified less: to unite rings instead would fill pockets and merge hulls,
/// and add far more than that.
pub(super) fn without_conflicts(
    rings: &[Ring],
    points: &[Point],
    distance: f64,
    shapes: Shapes,
) -> Vec<Ring> {
    let tolerance = distance.min(1e6) * STEPS_PER_UNIT as f64;
    let versions = |ring: &Ring| -> Vec<Ring> {
        let simpler = SHARES
            .iter()
            .rev()
            .map(|share| simplified(ring, tolerance * share, Moves::AlsoExtendEdges));
        let simpler =
            simpler.map(|ring| if shapes == Shapes::Convex { hull_ring(&ring) } else { ring });
        let sound = simpler.filter(|ring| ring.len() >= 3 && ring_fault(ring).is_none());
        [ring.clone()].into_iter().chain(sound).collect()
    };
    // The last version of each ring is the one in use.
    let mut stacks: Vec<Vec<Ring>> = rings.iter().map(versions).collect();
    loop {
        let in_use: Vec<&[Point]> =
            stacks.iter().flat_map(|stack| stack.last()).map(Vec::as_slice).collect();
        let mut must_yield = vec![false; stacks.len()];
        let mut blame = |ring: usize| must_yield[ring] = stacks[ring].len() > 1;
        for conflict in conflicts(&in_use, points, usize::MAX) {
            match conflict {
                Conflict::ObstaclesMeet { obstacles, .. } => {
                    obstacles.into_iter().for_each(&mut blame)
                }
                Conflict::PointInside { obstacle, .. }
                | Conflict::PointOnVertex { obstacle, .. } => blame(obstacle),
                Conflict::PointsCoincide(_) => (),
            }
        }
        if !must_yield.contains(&true) {
            return stacks.iter_mut().filter_map(Vec::pop).collect();
        }
        for (stack, _) in stacks.iter_mut().zip(must_yield).filter(|&(_, must)| must) {
            stack.pop();
        }
    }
}

/// Simplifies a counterclockwise ring. It may come to meet itself.
pub(super) fn simplified(ring: &[Point], tolerance: f64, moves: Moves) -> Ring {
    let mut vertices: Vec<_> = ring.iter().map(|&at| Vertex { at, error: 0.0 }).collect();
    // The least visible moves go first, and dents before edges, which makes the tolerance go further.
    for share in [0.1, 0.3, 0.6, 1.0] {
        for moves in [Moves::FillDents, Moves::FillDents, moves, moves] {
            vertices = pass(&vertices, tolerance * share, moves);
        }
    }
    let mut ring = vertices.iter().map(|vertex| vertex.at).collect();
    drop_repeats(&mut ring);
    ring
}

/// Goes round once. It cannot work across its own ends, so it leaves the next to start elsewhere.
fn pass(vertices: &[Vertex], tolerance: f64, moves: Moves) -> Vec<Vertex> {
    let mut kept = Vec::with_capacity(vertices.len());
    for (place, &vertex) in vertices.iter().enumerate() {
        kept.push(vertex);
        let to_come = vertices.len() - 1 - place;
        while kept.len() + to_come > 3 && shorten(&mut kept, tolerance, moves).is_some() {}
    }
    let turn = kept.len() / 3;
    kept.rotate_left(turn);
    kept
}

/// Drops one vertex near the end of the chain, if a move within the tolerance does that.
fn shorten(chain: &mut Vec<Vertex>, tolerance: f64, moves: Moves) -> Option<()> {
    let length = chain.len();
    if let Some(last) = fill_dent(*chain.last_chunk()?).filter(|last| last.error <= tolerance) {
        chain.splice(length - 2.., [last]);
        return Some(());
    }
    let last = extend_edges(*chain.last_chunk().filter(|_| moves == Moves::AlsoExtendEdges)?)?;
    last.iter().all(|vertex| vertex.error <= tolerance).then(|| {
        chain.splice(length - 3.., last);
    })
}

/// What replaces `b` and `c`.
fn fill_dent([a, b, c]: [Vertex; 3]) -> Option<Vertex> {
    let sides = [(a, b), (b, c), (c, a)].map(|(from, to)| Segment::new(from.at, to.at).length());
    let thickness = -cross(a.at, b.at, c.at) as f64 / sides.into_iter().fold(1.0, f64::max);
    (thickness >= 0.0).then(|| Vertex { at: c.at, error: b.error.max(c.error) + thickness })
}

/// What replaces `b`, `c` and `d`.
fn extend_edges([a, b, c, d]: [Vertex; 4]) -> Option<[Vertex; 2]> {
    let (before, dropped, after) =
        (Segment::new(a.at, b.at), Segment::new(b.at, c.at), Segment::new(c.at, d.at));
    let ([ux, uy], [vx, vy]) = (before.vector(), after.vector());
    let opening = ux * vy - uy * vx;
    let reach = cross(b.at, c.at, d.at) as f64 / opening;
    if before.side(c.at) <= 0 || opening <= 0.0 || !(0.0..1e14).contains(&(reach * before.length()))
    {
        return None;
    }
    let (x, y) = (b.at.x + (ux * reach).round() as i64, b.at.y + (uy * reach).round() as i64);
    let is_outward = |&at: &Point| before.side(at) <= 0 && after.side(at) <= 0;
    let mut around =
        [0, 1, -1].into_iter().flat_map(|dx| [0, 1, -1].map(|dy| Point::new(x + dx, y + dy)));
    let at = around.find(is_outward)?;
    let error = c.error + dropped.distance_to(at);
    Some([Vertex { at, error: error.max(b.error) }, Vertex { at: d.at, error: error.max(d.error) }])
}
