//! Mending the tables of an earlier build after an edit, so that few of them change.
//!
//! The old tables keep the bound on the old ground, and nothing else is assumed of them. So this
//! works for `runs` and `cones` alike, and on its own results again and again. Routes are judged by
//! their true length, and one that the edit has made worse is left alone while it keeps the bound.
//!
//! | Step | What it does |
//! |---|---|
//! | `change` | Finds what moved, and a lower bound on every path that the edit has opened |
//! | `draft` | Opens the tables, and marks the entries whose hop is now blocked |
//! | `detours` | Gives those a new hop |
//! | `window` | Reads all tables side by side, for a span of destinations at a time |
//! | `prefilter` | Clears the nodes whose routes have nothing to do with the edit |
//! | `lengths` | Measures the others' routes, for sixteen destinations at a time |
//! | `proof` | Shows for nearly all that they keep the bound, without a search |
//! | `repair` | Grows the trees of the other destinations, and shortens what is too long |
//!
//! Only `detours` and `repair` change tables, and neither looks at the lower bounds. So the result does
//! not depend on which thread found which of them.

mod change;
mod detours;
mod draft;
mod lengths;
mod prefilter;
mod proof;
mod repair;
mod window;

use std::fmt;
use std::sync::atomic::{AtomicUsize, Ordering};

use domc_geometry::{Job, Point, Stop, Visibility};
use domc_tables::{Bundle, Network};
use fearless_simd::{Level, dispatch};
use rayon::prelude::*;

pub use self::change::Change;
use self::draft::Draft;
use self::lengths::RouteLengths;
use self::prefilter::Prefilter;
use self::proof::{Bounds, Proof};
use self::repair::{Patch, Repair};
use self::window::{SPAN, Starts, Window};
use crate::{Numbering, Update};

/// The working memory of one thread.
const BYTES_PER_NODE: usize = 1024;

/// An edit may always move, add or remove this many nodes, or a fifth of them if that is more.
const SMALL_EDIT: usize = 256;

/// Why tables were built anew instead.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum RebuildReason {
    /// The old bundle has another scheme.
    OtherScheme,
    /// It has another ε or stretch bound.
    OtherBound,
    /// It has another `range`, `nodes` or `cost`.
    OtherRadio,
    /// It shares few nodes with this site.
    OtherSite,
    /// The scheme is `recursive`, whose labels depend on the whole site.
    Recursive,
    /// The edit changes too much.
    LargeEdit,
    /// The tables would be a tenth larger than those of a clean build.
    Grown,
}

impl fmt::Display for RebuildReason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::OtherScheme => "the old bundle has another scheme",
            Self::OtherBound => "the old bundle has another ε or stretch bound",
            Self::OtherRadio => "the old bundle has another `range`, `nodes` or `cost`",
            Self::OtherSite => "the old bundle is of another site",
            Self::Recursive => "`recursive` tables cannot be mended, but `runs` and `cones` can",
            Self::LargeEdit => "the edit is too large to be worth mending",
            Self::Grown => "mended tables would be a tenth larger than new ones",
        })
    }
}

/// Makes the tables of `old` keep `bound` on `graph`, which differs from its site by `change`.
pub fn mend(
    old: &Bundle,
    graph: &Visibility,
    (numbering, update, change): (&Numbering, &Update, &Change),
    bound: f64,
    job: &Job,
) -> Result<Result<Network, RebuildReason>, Stop> {
    let unmoved = graph.node_count() - change.count();
    let larger = graph.node_count() + update.removed.saturating_sub(update.added);
    if 4 * unmoved < larger || larger - unmoved > SMALL_EDIT.max(larger / 5) {
        return Ok(Err(RebuildReason::LargeEdit));
    }
    let is_stricter = bound < old.stretch_bound();
    let (draft, bounds) = rayon::join(
        || {
            let mut draft = Draft::new(old.network(), graph, numbering, change, is_stricter);
            detours::fill(&mut draft, bound, job).map(|()| (Starts::new(&draft), draft))
        },
        || Bounds::new(graph, change),
    );
    let (starts, mut draft) = draft?;
    let entries = old.clean_entries() * graph.node_count() as f64;
    // Each node may have to learn each new one.
    let most_patches = 2 * entries as usize + graph.node_count() * change.count();
    let Some(patches) = patches((&draft, &starts), &bounds, bound, most_patches, job)? else {
        return Ok(Err(RebuildReason::LargeEdit));
    };
    for Patch { node, destination, hop } in patches {
        draft.set(node, destination..destination + 1, hop);
    }
    Ok(Ok(draft.pack(old.network())))
}

/// What it takes for every route to keep the bound, unless that is more
/// than `most` patches.
fn patches(
    (draft, starts): (&Draft, &Starts),
    bounds: &Bounds,
    bound: f64,
    most: usize,
    job: &Job,
) -> Result<Option<Vec<Patch>>, Stop> {
    let (spans, nodes) = (starts.span_count(), draft.graph.node_count());
    let (tick, next, total) = (job.pass(spans), AtomicUsize::new(0), AtomicUsize::new(0));
    // Each thread takes the next span that is left, so it meets them in ascending order.
    let work = |_| {
        let mut lengths: [_; SPAN] = std::array::from_fn(|_| RouteLengths::new(nodes));
        let mut window = Window::new(starts, nodes);
        let (mut prefilter, mut proof) =
            (Prefilter::new(draft, bounds, bound), Proof::new(bounds, bound));
        let (mut repair, mut patches) = (None, Vec::new());
        while let span = next.fetch_add(1, Ordering::Relaxed)
            && span < spans
            && total.load(Ordering::Relaxed) <= most
        {
            let blocks = span * SPAN..(span + 1) * SPAN;
            lengths.iter_mut().zip(blocks.clone()).for_each(|(it, block)| it.start(draft, block));
            window.move_to(span);
            let candidates =
                dispatch!(Level::new(), simd => prefilter.candidates(simd, &window, &mut lengths));
            for (lengths, block) in lengths.iter_mut().zip(blocks) {
                let unproven = dispatch!(Level::new(), simd => proof.unproven(simd, (draft, &window), lengths, &candidates));
                if !unproven.is_empty() {
                    let before = patches.len();
                    let repair = repair.get_or_insert_with(|| Repair::new(draft, bound));
                    bounds.add_landmark(repair.run(block, unproven, &mut patches));
                    total.fetch_add(patches.len() - before, Ordering::Relaxed);
                }
            }
            tick()?;
        }
        Ok(patches)
    };
    let room = job.memory_budget / 2 / (nodes.max(1) * BYTES_PER_NODE);
    let threads = rayon::current_num_threads().min(spans).min(room).max(1);
    let found: Vec<Vec<Patch>> =
        (0..threads).into_par_iter().map(work).collect::<Result<_, Stop>>()?;
    let mut patches = found.concat();
    patches.sort_unstable_by_key(|patch| (patch.node, patch.destination));
    Ok((total.into_inner() <= most).then_some(patches))
}

/// Orders as the distance does.
fn distance_key(a: Point, b: Point) -> u64 {
    a.distance(b).to_bits()
}
