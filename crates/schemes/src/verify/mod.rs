//! Replaying a bundle's routes against its own geometry.

mod report;
mod walls;

use domc_geometry::lanes::{LANES, Lengths};
use domc_geometry::{Job, Mesh, NodeId, Point, Scene, Stop, Trees, Visibility, checks};
use domc_tables::{Bundle, Site};
use oorandom::Rand64;
use rayon::prelude::*;

use report::Tally;
pub use report::{Failure, Fault, Report, VerifyError};
use walls::Walls;

/// Lengths are sums of rounded square roots, so a stretch may exceed its bound by this share.
const ROUNDING: f64 = 1e-10;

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
/// the bundle's stretch bound.
pub fn verify(bundle: &Bundle, pairs: Pairs, job: &Job) -> Result<Report, VerifyError> {
    let scene = scene_of(bundle.site()).ok_or(VerifyError::InvalidGeometry)?;
    let visibility = Visibility::new(&scene, &Mesh::new(&scene), job)?;
    let trees = Trees::on_demand(&visibility);
    let replay = Replay::new(bundle, &scene).ok_or(VerifyError::InvalidGeometry)?;
    let nodes = scene.node_count();

    let tasks = tasks(nodes, pairs);
    let tick = job.pass(tasks.len());
    let run = |distances: &mut Vec<Lengths>, &(index, pairs): &(usize, Pairs)| {
        let block = trees.block(&visibility, index);
        block.distances(&visibility, distances);
        let mut tally = Tally::default();
        let mut send = |from: NodeId, lane: usize| {
            replay.send(from, block.root(lane), distances[from.index()].0[lane], &mut tally)
        };
        match pairs {
            Pairs::All => {
                for from in scene.nodes() {
                    (block.lanes() & !block.lane_of(from)).iter().for_each(|lane| send(from, lane));
                }
            }
            Pairs::Sample { count, seed } => {
                let mut random = Rand64::new(seed.into());
                for _ in 0..count {
                    let lane = random.rand_range(0..block.lanes().iter().count() as u64) as usize;
                    let from = (u64::from(block.root(lane).0) + random.rand_range(1..nodes as u64))
                        % nodes as u64;
                    send(NodeId(from as u32), lane);
                }
            }
        }
        tick().map(|()| tally)
    };
    let tallies: Vec<Tally> =
        tasks.par_iter().map_init(Vec::new, run).collect::<Result<_, Stop>>()?;
    Ok(Tally::report(&tallies))
}

/// The blocks of destinations to visit, and the pairs for each. A sample shares its pairs out over a
/// few hundred random blocks, since each costs sixteen shortest-path trees.
fn tasks(nodes: usize, pairs: Pairs) -> Vec<(usize, Pairs)> {
    let all = nodes as u64 * nodes.saturating_sub(1) as u64;
    match pairs {
        Pairs::Sample { count, seed } if count < all => {
            let (mut random, tasks) =
                (Rand64::new(seed.into()), count.min(512 + count / nodes as u64));
            let task = |task: u64| {
                let share = count / tasks + u64::from(task < count % tasks);
                (
                    random.rand_range(0..nodes as u64) as usize / LANES,
                    Pairs::Sample { count: share, seed: random.rand_u64() },
                )
            };
            (0..tasks).map(task).collect()
        }
        _ => (0..nodes.div_ceil(LANES)).map(|index| (index, Pairs::All)).collect(),
    }
}

fn position(site: &Site, node: domc_tables::NodeId) -> Point {
    let [x, y] = site.grid_position(node);
    Point::new(x, y)
}

/// A bundle comes from outside, so its geometry is checked like a user's.
fn scene_of(site: &Site) -> Option<Scene> {
    let rings: Vec<Vec<Point>> = site
        .obstacles()
        .map(|(_, ring)| ring.iter().map(|&node| position(site, node)).collect())
        .collect();
    let rings: Vec<&[Point]> = rings.iter().map(Vec::as_slice).collect();
    let points: Vec<Point> = site.points().map(|(_, node)| position(site, node)).collect();
    let valid = rings.iter().all(|ring| checks::ring_fault(ring).is_none())
        && checks::conflicts(&rings, &points, 1).is_empty();
    valid.then(|| Scene::new(&rings, &points))
}

/// Sends packets. The bundle's numbers are matched with the scene's by position, so a bundle stays
/// verifiable whichever release numbered it.
struct Replay<'a> {
    bundle: &'a Bundle,
    scene: &'a Scene,
    walls: Walls<'a>,
    in_scene: Vec<NodeId>,
    in_bundle: Vec<domc_tables::NodeId>,
}

impl<'a> Replay<'a> {
    fn new(bundle: &'a Bundle, scene: &'a Scene) -> Option<Self> {
        let mut in_bundle: Vec<_> = scene.nodes().map(|node| domc_tables::NodeId(node.0)).collect();
        let in_scene: Vec<NodeId> = in_bundle
            .iter()
            .map(|&node| scene.node_at(position(bundle.site(), node)))
            .collect::<Option<_>>()?;
        in_bundle.sort_unstable_by_key(|node| in_scene[node.index()]);
        Some(Self { bundle, scene, walls: Walls::new(scene), in_scene, in_bundle })
    }

    fn send(&self, from: NodeId, to: NodeId, shortest: f64, tally: &mut Tally) {
        let (from, to) = (self.in_bundle[from.index()], self.in_bundle[to.index()]);
        tally.sent();
        let outcome = self.walk(from, to).and_then(|(length, hops)| {
            let stretch = length / shortest;
            tally.arrived(stretch, hops);
            if stretch > self.bundle.stretch_bound() * (1.0 + ROUNDING) {
                Err(Fault::TooLong(stretch))
            } else {
                Ok(())
            }
        });
        if let Err(fault) = outcome {
            tally.fail(Failure { from, to, fault });
        }
    }

    /// The length and hops of a route.
    fn walk(
        &self,
        from: domc_tables::NodeId,
        to: domc_tables::NodeId,
    ) -> Result<(f64, u64), Fault> {
        self.bundle.network().route(from, to).try_fold((0.0, 0), |(length, hops), hop| {
            let hop = hop.map_err(Fault::Undelivered)?;
            let (here, next) = (self.in_scene[hop.from.index()], self.in_scene[hop.to.index()]);
            if !self.walls.is_free(here, next) {
                return Err(Fault::Blocked(hop.from, hop.to));
            }
            Ok((length + self.scene.position(here).distance(self.scene.position(next)), hops + 1))
        })
    }
}
