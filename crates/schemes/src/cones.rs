//! The `cones` scheme, after Banyassady et al.: send a packet to the nearest node in the cone that
//! holds the first edge of its shortest path.

use domc_geometry::lanes::{Lengths, U32Lanes};
use domc_geometry::{Block, Job, NodeId, Step, Stop, cross};
use domc_tables::Network;
use fearless_simd::{Level, Simd, dispatch};
use rayon::prelude::*;

use crate::ranges::{self, Changes};
use crate::{Terrain, network};

/// Makes tables whose routes are at most `bound` times as long as the shortest.
pub fn tables(terrain: Terrain, bound: f64, job: &Job) -> Result<Network, Stop> {
    let nodes = terrain.scene.node_count();
    let leaders: &Vec<Leaders> = &(0..nodes as u32)
        .into_par_iter()
        .map(|node| leaders(terrain, NodeId(node), slope(bound)))
        .collect();
    let [ranges] = ranges::collect(terrain, job, || {
        let latest = terrain.scene.nodes().map(|node| (node, node)).collect();
        let mut chooser = Chooser {
            terrain,
            leaders,
            latest,
            distances: Vec::new(),
            hops: vec![U32Lanes::default(); nodes],
        };
        move |block: &Block, [changes]: &mut [Changes; 1]| {
            block.distances(terrain.visibility, &mut chooser.distances);
            dispatch!(Level::new(), simd => chooser.record(simd, block, changes));
        }
    })?;
    Ok(network::with_single_parts(terrain.scene, &ranges))
}

/// The tangent of the widest angle θ with cos θ − sin θ ≥ 1 / bound.
///
/// Let s be nearest to v in a cone that holds the true next hop r. Whatever stands between s and r
/// is farther from v than s, so d(s, r) ≤ |vs| sin θ + |vr| − |vs| cos θ ≤ |vr| − |vs| / bound.
fn slope(bound: f64) -> f64 {
    let gain = 1.0 / bound;
    let root = (2.0 - gain * gain).sqrt();
    (root - gain) / (root + gain)
}

/// Each neighbour of a node, by number, with the nearest node in its cone.
type Leaders = Vec<(NodeId, NodeId)>;

/// Cones are opened where they are needed, counterclockwise, and none spans the node's own obstacle.
fn leaders(Terrain { scene, visibility, .. }: Terrain, node: NodeId, slope: f64) -> Leaders {
    let (apex, mut neighbours) = (scene.position(node), visibility.neighbours(node));
    let mut leaders = Vec::with_capacity(neighbours.len());
    while let Some(first) = neighbours.first() {
        let side = scene.position(*first);
        let is_inside = |&&neighbour: &&NodeId| {
            let end = scene.position(neighbour);
            let along = i128::from(side.x - apex.x) * i128::from(end.x - apex.x)
                + i128::from(side.y - apex.y) * i128::from(end.y - apex.y);
            along > 0 && (0.0..=slope * along as f64).contains(&(cross(apex, side, end) as f64))
        };
        let (cone, rest) = neighbours.split_at(neighbours.iter().take_while(is_inside).count());
        let nearest = cone
            .iter()
            .min_by_key(|&&neighbour| visibility.length(node, neighbour).to_bits())
            .unwrap_or(first);
        leaders.extend(cone.iter().map(|&neighbour| (neighbour, *nearest)));
        neighbours = rest;
    }
    leaders.sort_unstable();
    leaders
}

/// The working memory of one thread.
struct Chooser<'a> {
    terrain: Terrain<'a>,
    leaders: &'a [Leaders],
    /// The entry of each node's leaders that was needed last, and will mostly be needed next.
    latest: Leaders,
    distances: Vec<Lengths>,
    hops: Vec<U32Lanes>,
}

impl Chooser<'_> {
    #[inline(always)]
    fn record<S: Simd>(&mut self, simd: S, block: &Block, changes: &mut Changes) {
        for Step { node, parent, lanes } in block.steps() {
            let (latest, leaders) = (&mut self.latest[node.index()], &self.leaders[node.index()]);
            if latest.0 != parent {
                *latest = leaders[leaders.partition_point(|&(neighbour, _)| neighbour < parent)];
            }
            // The leader is nearer to the destination, unless rounding hides that and so could loop.
            let nearer = self.distances[latest.1.index()]
                .load(simd)
                .below(self.distances[node.index()].load(simd));
            let mut hop = U32Lanes::all(parent.0);
            hop.set(simd, nearer, U32Lanes::all(latest.1.0));
            self.hops[node.index()].set(simd, lanes, hop);
        }
        for node in self.terrain.scene.nodes() {
            let lanes = block.lanes_reaching(self.terrain.scene, node);
            changes.record(simd, block, node, &self.hops[node.index()], lanes);
        }
    }
}
