//! X: the distance from each node of an island to sixteen destinations, by way of the best exit.
//!
//! Trying every exit for every node would take most of a build. So nodes go in *tiles* of sixteen neighbours. One
//! exit is best for the middle of a tile, and another is tried only if it beats that for some node and some destination.

use domc_geometry::Rows;
use domc_geometry::lanes::{LANES, Lengths};
use fearless_simd::Simd;

use super::exits::Exit;
use super::stop_trees::IslandTrees;

pub(super) struct ByExits {
    /// By node, from the island's first. The last tile is filled up.
    pub(super) distances: Vec<Lengths>,
    /// By tile, the indices of the exits that may be best there.
    pub(super) contenders: Rows<u32>,
    tiles: Vec<Tile>,
    /// For each exit, a row of how much less each other's onward distance can be. Empty until it is needed.
    gains: Vec<Vec<f64>>,
}

/// What is read of a tile for every block. It is far smaller than the tile's distances, which would not stay in a cache.
struct Tile {
    /// From its middle node to each stop.
    middle: Vec<f32>,
    /// For each stop, a row of how much farther at least each other stop is from the nodes. Empty until it is needed.
    leads: Vec<Box<[f32]>>,
}

impl ByExits {
    pub(super) fn new(trees: &IslandTrees) -> Self {
        let tile = |ways: &[Lengths]| Tile {
            middle: ways.iter().map(|way| way.0[LANES / 2] as f32).collect(),
            leads: vec![Box::default(); ways.len()],
        };
        Self {
            distances: vec![Lengths::default(); trees.nodes.len().next_multiple_of(LANES)],
            contenders: Rows::default(),
            tiles: trees.tiles().map(tile).collect(),
            gains: Vec::new(),
        }
    }

    #[inline(always)]
    pub(super) fn find<S: Simd>(&mut self, simd: S, trees: &IslandTrees, exits: &[Exit]) {
        let Self { distances, contenders, tiles, gains } = self;
        if exits.is_empty() {
            return distances.fill(Lengths::all(f64::INFINITY));
        }
        *contenders = Rows::default();
        gains.resize_with(gains.len().max(exits.len()), Vec::new);
        gains.iter_mut().for_each(Vec::clear);
        let middles =
            Vec::from_iter(exits.iter().map(|it| (it.stop, it.onward.0[LANES / 2] as f32)));
        let mut chosen = vec![0; exits.len() + 1];
        for ((distances, ways), tile) in
            distances.chunks_exact_mut(LANES).zip(trees.tiles()).zip(tiles)
        {
            // Non-negative floats order as their bits do.
            let by_each = middles.iter().zip(0..).map(|(&(stop, onward), index)| {
                u64::from((tile.middle[stop] + onward).to_bits()) << 32 | index
            });
            let first = by_each.min().unwrap_or(0) as u32 as usize;
            let (gains, leads) = (&mut gains[first], &mut tile.leads[exits[first].stop]);
            if gains.is_empty() {
                gains.extend(
                    exits.iter().map(|other| most_above(&exits[first].onward, &other.onward)),
                );
            }
            if leads.is_empty() {
                let lead =
                    |other| (-most_above(&ways[exits[first].stop], other) as f32).next_down();
                *leads = ways.iter().map(lead).collect();
            }
            let mut count = 1;
            chosen[0] = first as u32;
            for (index, (&(stop, _), &gain)) in middles.iter().zip(&*gains).enumerate() {
                chosen[count] = index as u32;
                count += usize::from((f64::from(leads[stop]) < gain) & (index != first));
            }

            // Half a tile fits the registers.
            for half in [0, LANES / 2] {
                let mut best = [Lengths::all(f64::INFINITY).load(simd); LANES / 2];
                for exit in chosen[..count].iter().map(|&index| &exits[index as usize]) {
                    let (onward, ways) =
                        (exit.onward.load(simd), &ways[exit.stop].0[half..][..LANES / 2]);
                    for node in 0..LANES / 2 {
                        best[node] = best[node].min(onward + ways[node]);
                    }
                }
                for node in 0..LANES / 2 {
                    distances[half + node] = best[node].store();
                }
            }
            contenders.push(chosen[..count].iter().copied());
        }
    }
}

/// The most by which `a` exceeds `b` in any lane. A lane in which both are infinite does not count.
#[inline(always)]
fn most_above(a: &Lengths, b: &Lengths) -> f64 {
    let mut most = [f64::NEG_INFINITY; 4];
    for (a, b) in a.0.as_chunks::<4>().0.iter().zip(b.0.as_chunks::<4>().0) {
        for k in 0..4 {
            most[k] = if a[k] - b[k] > most[k] { a[k] - b[k] } else { most[k] };
        }
    }
    most.into_iter().fold(f64::NEG_INFINITY, f64::max)
}
