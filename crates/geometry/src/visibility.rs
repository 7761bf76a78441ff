//! The visibility graph.

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use crate::edge_lengths::EdgeLengths;
use crate::fans::Fans;
use crate::sight::{Viewer, passages, with_hidden};
use crate::trees::Sieve;
use crate::{Job, Links, Mesh, NodeId, Rows, STEPS_PER_UNIT, Scene, Stop};

/// What a build holds for each ordered pair of nodes that see each other, here and in later stages.
const BYTES_PER_EDGE: usize = 32;

/// All pairs of nodes that see each other. Sight may graze obstacles and pass through points.
#[derive(Debug, PartialEq)]
pub struct Visibility {
    neighbours: Rows<NodeId>,
    pub(crate) scene: Scene,
    pub(crate) lengths: EdgeLengths,
    pub(crate) fans: Fans,
    pub(crate) sieve: Option<Sieve>,
    least_cost_a_unit: f64,
}

// The cost is never NaN.
impl Eq for Visibility {}

impl Visibility {
    /// Looks round from every node.
    pub fn new(scene: &Scene, mesh: &Mesh, job: &Job) -> Result<Self, Stop> {
        let neighbours = Rows::concat(&seen_from_all(scene, mesh, job)?);
        let lengths = EdgeLengths::new(scene, &mesh.spokes, false);
        let fans = Fans::new(scene, &neighbours, &lengths);
        let sieve = Sieve::new(scene, &fans);
        Ok(Self { neighbours, scene: scene.clone(), lengths, fans, sieve, least_cost_a_unit: 1.0 })
    }

    /// The graph of a radio network, whose nodes are its devices. A path may bend at any of them. With
    /// `counts_hops`, each link has the length 1.
    pub fn of_links(links: &Links, counts_hops: bool, job: &Job) -> Result<Self, Stop> {
        let (scene, neighbours) = (links.devices(), &links.neighbours);
        job.afford("the links", neighbours.items().len() * BYTES_PER_EDGE)?;
        let lengths = EdgeLengths::new(scene, neighbours, counts_hops);
        let fans = Fans::of_links(neighbours, &lengths);
        let hops_a_unit = links.range.map_or(0.0, |range| STEPS_PER_UNIT as f64 / range as f64);
        Ok(Self {
            neighbours: neighbours.clone(),
            scene: scene.clone(),
            sieve: Sieve::new(scene, &fans).filter(|_| !counts_hops),
            lengths,
            fans,
            least_cost_a_unit: if counts_hops { hops_a_unit } else { 1.0 },
        })
    }

    /// The scene whose nodes it has.
    pub fn scene(&self) -> &Scene {
        &self.scene
    }

    /// No path is shorter than this times the straight line between its ends.
    #[doc(hidden)]
    pub fn least_cost_a_unit(&self) -> f64 {
        self.least_cost_a_unit
    }

    /// How many nodes there are.
    pub fn node_count(&self) -> usize {
        self.neighbours.row_count()
    }

    /// Its share of the memory budget.
    pub(crate) fn bytes(&self) -> usize {
        self.neighbours.items().len() * BYTES_PER_EDGE
    }

    /// The nodes that `node` sees, counterclockwise and, in one direction, from near to far. At a
    /// wall they start after the obstacle's interior.
    #[inline]
    pub fn neighbours(&self, node: NodeId) -> &[NodeId] {
        &self.neighbours[node.index()]
    }

    /// The length of an edge as the trees count it: in the user's units, to 13 digits.
    #[inline]
    pub fn length(&self, a: NodeId, b: NodeId) -> f64 {
        self.lengths.between(a, b)
    }

    /// The nodes to which a shortest path can go on after it has bent at `node`.
    pub fn tangents(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        self.fans.both(node).map(|link| link.to)
    }
}

fn seen_from_all(scene: &Scene, mesh: &Mesh, job: &Job) -> Result<Vec<Vec<NodeId>>, Stop> {
    let nodes = scene.node_count();
    let memory_budget = job.memory_budget.min(Fans::MOST_LINKS.saturating_mul(BYTES_PER_EDGE));
    let job = &Job { memory_budget, ..*job };
    let afford = |edges: usize| {
        job.afford("the pairs of nodes that see each other", edges.saturating_mul(BYTES_PER_EDGE))
    };
    let tally =
        |total: &AtomicUsize, more: usize| afford(total.fetch_add(more, Ordering::Relaxed) + more);

    // A few looks show a hopeless case at once.
    let foresee = |count_seen: &mut dyn FnMut(NodeId) -> usize| {
        let (stride, mut seen) = (nodes / 32 + 1, 0);
        for (looks, node) in (1..).zip(scene.nodes().step_by(stride)) {
            seen += count_seen(node);
            if afford(seen * stride / 2).is_err() {
                afford((seen / looks).saturating_mul(nodes))?;
            }
        }
        Ok(())
    };
    let mut viewer = Viewer::new(scene, mesh);
    foresee(&mut |node| viewer.nearest_from(node).len())?;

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
    let see =
        |node: NodeId, nearest: &[NodeId]| with_hidden(node, nearest, |it| &passages[it.index()]);
    foresee(&mut |node| see(node, &nearest[node.index()]).len())?;
    let hides: Vec<bool> = passages.iter().map(|passages| !passages.is_empty()).collect();
    let counted = |(node, nearest): (NodeId, Vec<NodeId>)| {
        if !nearest.iter().any(|other| hides[other.index()]) {
            return Ok(nearest);
        }
        let seen = see(node, &nearest);
        tally(&total, seen.len() - nearest.len()).map(|()| seen)
    };
    all.zip(nearest).map(counted).collect()
}
