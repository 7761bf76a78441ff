//! The visibility graph.

use crate::edge_lengths::EdgeLengths;
use crate::fans::Fans;
use crate::lines_of_sight::{BYTES_PER_EDGE, lines_of_sight};
use crate::trees::Sieve;
use crate::{Job, Links, Mesh, NodeId, Rows, STEPS_PER_UNIT, Scene, Stop};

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
        let job = &job.at_most(Fans::MOST_LINKS.saturating_mul(BYTES_PER_EDGE));
        let what = "the pairs of nodes that see each other";
        let neighbours = Rows::concat(&lines_of_sight((scene, mesh), |_| true, None, what, job)?);
        let lengths = EdgeLengths::new(scene, |node| mesh.neighbours(node), false);
        let fans = Fans::new(scene, &neighbours, &lengths);
        let sieve = Sieve::new(scene, &fans);
        Ok(Self { neighbours, scene: scene.clone(), lengths, fans, sieve, least_cost_a_unit: 1.0 })
    }

    /// The graph of a radio network, whose nodes are its devices. A path may bend at any of them. With
    /// `counts_hops`, each link has the length 1.
    pub fn of_links(links: &Links, counts_hops: bool, job: &Job) -> Result<Self, Stop> {
        let (scene, neighbours) = (links.devices(), &links.neighbours);
        job.check_budget("the links", neighbours.items().len() * BYTES_PER_EDGE)?;
        let lengths =
            EdgeLengths::new(scene, |it| links.neighbours(it).iter().copied(), counts_hops);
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
