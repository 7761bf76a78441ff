//! Replaying a bundle's routes against its own geometry.

mod dijkstra;
mod replay;
mod report;
mod walls;

use domc_geometry::{Job, Mesh, NodeId, Stop, Visibility};
use domc_tables::Bundle;
use oorandom::Rand64;
use rayon::prelude::*;

use dijkstra::Graph;
use replay::{Replay, scene_of};
use report::Tally;
pub use report::{Failure, Fault, Report, VerifyError};

/// Which ordered pairs of distinct nodes to replay.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pairs {
    /// Every one.
    All,
    /// Random ones, or all if there are no more than `count`.
    Sample {
        /// How many.
        count: u64,
        /// The seed that picks them.
        seed: u64,
    },
}

/// Forwards a packet for each pair by the tables alone. It must arrive, enter no obstacle and keep
/// the bundle's stretch bound. Where there is no path, the sender's table must say so.
pub fn verify(bundle: &Bundle, pairs: Pairs, job: &Job) -> Result<Report, VerifyError> {
    let scene = scene_of(bundle.site()).ok_or(VerifyError::InvalidGeometry)?;
    let visibility = Visibility::new(&scene, &Mesh::new(&scene), job)?;
    let graph = Graph::new(&scene, &visibility);
    let replay = Replay::new(bundle, &scene).ok_or(VerifyError::InvalidGeometry)?;
    let nodes = scene.node_count();

    let tasks = tasks(nodes, pairs);
    let tick = job.pass(tasks.len());
    let run = |&(to, pairs): &(NodeId, Pairs)| {
        let (distances, mut tally) = (graph.distances(to), Tally::default());
        let send = |from: NodeId| replay.send(from, to, distances[from.index()], &mut tally);
        match pairs {
            Pairs::All => scene.nodes().filter(|&from| from != to).for_each(send),
            Pairs::Sample { count, seed } => {
                let mut random = Rand64::new(seed.into());
                let other =
                    |_| (u64::from(to.0) + random.rand_range(1..nodes as u64)) % nodes as u64;
                (0..count).map(other).map(|from| NodeId(from as u32)).for_each(send);
            }
        }
        tick().map(|()| tally)
    };
    let tallies: Vec<Tally> = tasks.par_iter().map(run).collect::<Result<_, Stop>>()?;
    Ok(Tally::report(&tallies))
}

/// The destinations to visit, and the pairs for each. A sample shares its pairs out over a few hundred
/// random destinations, since each costs a search.
fn tasks(nodes: usize, pairs: Pairs) -> Vec<(NodeId, Pairs)> {
    let all = nodes as u64 * nodes.saturating_sub(1) as u64;
    match pairs {
        Pairs::Sample { count, seed } if count < all => {
            let (mut random, tasks) =
                (Rand64::new(seed.into()), count.min(512 + count / nodes as u64));
            let task = |task: u64| {
                let share = count / tasks + u64::from(task < count % tasks);
                (
                    NodeId(random.rand_range(0..nodes as u64) as u32),
                    Pairs::Sample { count: share, seed: random.rand_u64() },
                )
            };
            (0..tasks).map(task).collect()
        }
        _ => (0..nodes as u32).map(|node| (NodeId(node), Pairs::All)).collect(),
    }
}
