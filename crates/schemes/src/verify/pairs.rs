//! Which pairs are replayed, arranged by destination, since each destination costs a search.

use std::collections::BTreeMap;
use std::ops::Range;

use domc_geometry::NodeId;
use oorandom::Rand64;

/// A sample is shared out over about this many draws.
const DRAWS: u64 = 512;
/// With at most this many nodes a search from each is cheap, so a draw spreads over `SPREAD`
/// destinations. With more, it has one.
const FEW_NODES: u64 = 4096;
const SPREAD: u64 = 16;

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

/// The pairs that end at one node.
pub(super) struct Destination {
    pub(super) to: NodeId,
    nodes: u64,
    /// Without any, every other node sends.
    draws: Vec<Draw>,
}

/// Random pairs whose destinations have neighbouring numbers.
#[derive(Clone)]
struct Draw {
    among: Range<u64>,
    count: u64,
    seed: u64,
}

pub(super) fn by_destination(nodes: usize, pairs: Pairs) -> Vec<Destination> {
    let nodes = nodes as u64;
    let destination = |(to, draws)| Destination { to: NodeId(to as u32), nodes, draws };
    match pairs {
        Pairs::Sample { count, seed } if count < nodes * nodes.saturating_sub(1) => {
            let mut all: BTreeMap<u64, Vec<Draw>> = BTreeMap::new();
            for draw in draws(nodes, count, seed) {
                draw.among.clone().for_each(|to| all.entry(to).or_default().push(draw.clone()));
            }
            all.into_iter().map(destination).collect()
        }
        _ => (0..nodes).map(|to| destination((to, Vec::new()))).collect(),
    }
}

fn draws(nodes: u64, count: u64, seed: u64) -> impl Iterator<Item = Draw> {
    let (mut random, draws) = (Rand64::new(seed.into()), count.min(DRAWS + count / nodes));
    let spread = if nodes <= FEW_NODES { SPREAD } else { 1 };
    (0..draws).map(move |draw| {
        let first = random.rand_range(0..nodes) / spread * spread;
        Draw {
            among: first..nodes.min(first + spread),
            count: count / draws + u64::from(draw < count % draws),
            seed: random.rand_u64(),
        }
    })
}

impl Destination {
    pub(super) fn senders(&self) -> impl Iterator<Item = NodeId> {
        let (to, nodes) = (u64::from(self.to.0), self.nodes);
        let everyone =
            (0..if self.draws.is_empty() { nodes } else { 0 }).filter(move |&it| it != to);
        let drawn = self.draws.iter().flat_map(move |Draw { among, count, seed }| {
            let mut random = Rand64::new((*seed).into());
            (0..*count).filter_map(move |_| {
                let drawn = among.start + random.rand_range(0..among.end - among.start);
                let from = (drawn + random.rand_range(1..nodes)) % nodes;
                (drawn == to).then_some(from)
            })
        });
        everyone.chain(drawn).map(|from| NodeId(from as u32))
    }
}
