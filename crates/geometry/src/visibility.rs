//! The visibility graph, and the parts of it that shortest paths can use.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use crate::sight::{Viewer, passages, with_hidden};
use crate::{COORDINATE_LIMIT, Job, Mesh, NodeId, Rows, STEPS_PER_UNIT, Scene, Stop};

/// The number of a directed edge of the visibility graph.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct EdgeId(pub u32);

impl EdgeId {
    /// The number as an index.
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// A segment between two nodes that enters no obstacle.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Edge {
    /// Where it starts.
    pub from: NodeId,
    /// Where it ends.
    pub to: NodeId,
    /// Its length in the user's units, to 13 digits.
    pub length: f64,
}

/// An edge as one of its ends sees it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Link {
    pub(crate) other: NodeId,
    pub(crate) edge: EdgeId,
    pub(crate) length: f64,
}

/// All pairs of nodes that see each other. Sight may graze obstacles and pass through points.
#[derive(Debug, PartialEq)]
pub struct Visibility {
    edges: Rows<Edge>,
    /// For each edge, whether a shortest path can bend at its far end.
    pub(crate) bends: Vec<bool>,
    /// For each node, the edges on which a shortest path can leave after bending at the other end.
    pub(crate) tangents: Rows<Link>,
    /// For each node, those of them on which it can bend at this end too.
    pub(crate) bitangents: Rows<Link>,
    /// The factor by which a distance must grow along an edge. It is 1, unless an edge is so short
    /// that adding it to a long path could change nothing and let two nodes be each other's parent.
    pub(crate) growth: f64,
}

// A length is never NaN.
impl Eq for Visibility {}

/// What a build holds for each edge, here and in later stages.
const BYTES_PER_EDGE: usize = 64;

impl Visibility {
    /// Looks round from every node.
    pub fn new(scene: &Scene, mesh: &Mesh, job: &Job) -> Result<Self, Stop> {
        let seen = seen_from_all(scene, mesh, job)?;
        let lengths = || seen.iter().map(Vec::len);
        let mut edges = vec![Edge::default(); lengths().sum()];
        let mut bends = vec![false; edges.len()];
        let mut rows = Vec::with_capacity(seen.len());
        let mut rest = (&mut edges[..], &mut bends[..]);
        for length in lengths() {
            rows.extend(rest.0.split_off_mut(..length).zip(rest.1.split_off_mut(..length)));
        }
        let leaves: Vec<Vec<bool>> = (rows.into_par_iter().zip(&seen).enumerate())
            .map(|(from, ((edges, bends), seen))| {
                let from = NodeId(from as u32);
                for ((edge, bends), &to) in edges.iter_mut().zip(bends).zip(seen) {
                    let length = shortened(scene.position(from).distance(scene.position(to)));
                    (*edge, *bends) = (Edge { from, to, length }, scene.is_tangent(to, from));
                }
                seen.iter().map(|&to| scene.is_tangent(from, to)).collect()
            })
            .collect();

        let leaves = leaves.concat();
        let tangent_edges: Vec<u32> =
            (0..edges.len() as u32).filter(|&edge| leaves[edge as usize]).collect();
        let links = |wanted: &(dyn Fn(usize) -> bool + Sync)| {
            let link = |&edge: &u32| {
                let Edge { from, to, length } = edges[edge as usize];
                (to.index(), Link { other: from, edge: EdgeId(edge), length })
            };
            Rows::group(
                seen.len(),
                tangent_edges.iter().filter(|&&edge| wanted(edge as usize)).map(link),
            )
        };
        let (tangents, bitangents) =
            rayon::join(|| links(&|_| true), || links(&|edge| bends[edge]));
        let growth = growth(seen.len(), tangents.items());
        Ok(Self { edges: Rows::cut(edges, lengths()), bends, tangents, bitangents, growth })
    }

    /// How many nodes there are.
    pub fn node_count(&self) -> usize {
        self.edges.row_count()
    }

    /// All edges, by number. Each pair of nodes that see each other has one in each direction.
    #[inline]
    pub fn edges(&self) -> &[Edge] {
        self.edges.items()
    }

    /// The edges from a node, counterclockwise and, in one direction, from near to far. At a wall
    /// they start after the obstacle's interior.
    #[inline]
    pub fn edges_from(&self, node: NodeId) -> &[Edge] {
        &self.edges[node.index()]
    }

    /// The numbers of those edges.
    #[inline]
    pub fn edge_range(&self, node: NodeId) -> Range<usize> {
        self.edges.range(node.index())
    }

    /// The edges on which a shortest path can arrive at `node` after a bend.
    pub fn tangents_to(&self, node: NodeId) -> impl Iterator<Item = EdgeId> {
        self.tangents[node.index()].iter().map(|link| link.edge)
    }
}

fn seen_from_all(scene: &Scene, mesh: &Mesh, job: &Job) -> Result<Vec<Vec<NodeId>>, Stop> {
    let nodes = scene.node_count();
    // Edges are numbered in 32 bits, whatever the budget.
    let job = Job {
        memory_budget: job.memory_budget.min((u32::MAX as usize).saturating_mul(BYTES_PER_EDGE)),
        ..*job
    };
    let afford = |edges: usize| {
        job.afford("the pairs of nodes that see each other", edges.saturating_mul(BYTES_PER_EDGE))
    };
    let tally =
        |total: &AtomicUsize, more: usize| afford(total.fetch_add(more, Ordering::Relaxed) + more);

    // A few looks show a hopeless case at once.
    let (mut viewer, stride) = (Viewer::new(scene, mesh), nodes / 32 + 1);
    let estimate = stride
        * scene.nodes().step_by(stride).map(|node| viewer.nearest_from(node).len()).sum::<usize>();
    if afford(estimate / 2).is_err() {
        afford(estimate)?;
    }

    let (tick, total) = (job.pass(nodes), AtomicUsize::new(0));
    let look = |viewer: &mut Viewer, node: NodeId| {
        let nearest = viewer.nearest_from(node);
        tally(&total, nearest.len()).and_then(|()| tick())?;
        Ok((passages(scene, node, &nearest), nearest))
    };
    let all = (0..nodes as u32).into_par_iter().map(NodeId);
    let (passages, nearest): (Vec<_>, Vec<_>) =
        all.clone().map_init(|| Viewer::new(scene, mesh), look).collect::<Result<_, Stop>>()?;
    if passages.iter().all(Vec::is_empty) {
        return Ok(nearest);
    }
    (all.zip(nearest))
        .map(|(node, nearest)| {
            let seen = with_hidden(node, &nearest, |other| &passages[other.index()]);
            tally(&total, seen.len() - nearest.len()).map(|()| seen)
        })
        .collect()
}

/// Rounds a length to 44 bits. Sums of such lengths are mostly exact, so paths made of the same
/// pieces in another order, as between aligned racks, tie exactly and are broken the same way.
fn shortened(length: f64) -> f64 {
    const DROPPED: u64 = (1 << 9) - 1;
    f64::from_bits((length.to_bits() + DROPPED / 2) & !DROPPED)
}

fn growth(nodes: usize, links: &[Link]) -> f64 {
    let extremes =
        |(least, most): (f64, f64), link: &Link| (least.min(link.length), most.max(link.length));
    let (shortest, longest) = links.iter().fold((f64::INFINITY, 0.0), extremes);
    // The first edge of a path may be any edge, and no longer than the scene is wide.
    let longest_path = nodes as f64 * longest + 3.0 * (COORDINATE_LIMIT / STEPS_PER_UNIT) as f64;
    if shortest > longest_path * f64::EPSILON { 1.0 } else { 1.0 + f64::EPSILON }
}
