//! Every node's runs over one share of the destinations.
//!
//! A centre's tree is grown first, and then those of its followers, in order. A node takes its hop for a
//! destination from the last tree down that chain which reaches it. So each node still meets the destinations
//! in order, but the far ones a whole range at a time.

use domc_geometry::{NodeId, ShortSearch, ShortTree, Stop, Visibility};

use super::choices::Choices;
use super::hops::Hops;
use super::reach::Split;
use super::short::Share;

/// A node's open run. It fills one line of the cache.
#[derive(Clone, Default)]
#[repr(align(64))]
pub(super) struct Run {
    /// The place of its first destination in the share.
    pub(super) first: u32,
    pub(super) choices: Choices,
}

/// The runs over one share. A node's first and last keep their choices, since they may go on in the next share.
#[derive(Default)]
pub(super) struct Piece {
    /// The first run of each node that has several.
    pub(super) heads: Vec<(NodeId, Choices)>,
    /// The runs between, in order for each node: the node, the run's first place, and its hop.
    pub(super) middles: Vec<(NodeId, u32, NodeId)>,
    /// The last run of each node on the island.
    pub(super) tails: Vec<Run>,
}

/// The working memory of one thread.
pub(super) struct Walk<'a> {
    graph: &'a Visibility,
    hops: &'a Hops<'a>,
    split: Split,
    search: ShortSearch<'a>,
    /// Trees that are not in use.
    spare: Vec<ShortTree>,
    /// The first node of the share's island. The lists of nodes start with it.
    base: usize,
    /// For each node, the place of the first destination that it has no hop for yet.
    next: Vec<u32>,
    piece: Piece,
}

impl<'a> Walk<'a> {
    pub(super) fn new(graph: &'a Visibility, hops: &'a Hops, split: Split) -> Self {
        let (search, spare, next, piece) =
            (ShortSearch::new(graph), Vec::new(), Vec::new(), Piece::default());
        Self { graph, hops, split, search, spare, base: 0, next, piece }
    }

    /// Calls `tick` after each destination.
    pub(super) fn run(
        &mut self,
        share: &Share,
        tick: &impl Fn() -> Result<(), Stop>,
    ) -> Result<Piece, Stop> {
        self.base = share.island.start as usize;
        self.next = vec![0; share.island.len()];
        self.piece.tails = vec![Run::default(); share.island.len()];
        let (root, mut tree) = (share.centre(share.top).node, self.spare.pop().unwrap_or_default());
        self.search.grow(root, |_| f64::INFINITY, Some(&Vec::from_iter(share.nodes())), &mut tree);
        self.descend(share, share.top, &tree, tick)?;
        self.spare.push(tree);
        Ok(std::mem::take(&mut self.piece))
    }

    /// Takes the nodes in the `tree` of the centre at `place` through all of that centre's range.
    fn descend(
        &mut self,
        share: &Share,
        place: u32,
        tree: &ShortTree,
        tick: &impl Fn() -> Result<(), Stop>,
    ) -> Result<(), Stop> {
        let (centre, distances) = (share.centre(place), tree.distances());
        let mut inner = self.spare.pop().unwrap_or_default();
        for &next in &centre.followers {
            let follower = share.centre(next);
            let limit = self.split.limit(follower);
            let limit = |node: NodeId| limit(distances[node.index()]);
            self.search.grow(follower.node, limit, Some(tree.reached()), &mut inner);
            self.extend(inner.reached(), follower.range.start, (place, centre.node), distances);
            self.descend(share, next, &inner, tick)?;
        }
        self.spare.push(inner);
        self.extend(tree.reached(), centre.range.end, (place, centre.node), distances);
        tick()
    }

    /// Gives `nodes` hops for the destinations before `end` that have none yet, by the tree of `root`.
    fn extend(
        &mut self,
        nodes: &[NodeId],
        end: u32,
        (place, root): (u32, NodeId),
        distances: &[f64],
    ) {
        let Piece { heads, middles, tails } = &mut self.piece;
        for &node in nodes {
            let start = std::mem::replace(&mut self.next[node.index() - self.base], end);
            if start == end || node == root {
                continue;
            }
            // Only of the root itself does the tree tell whether it is in sight.
            let straight = (start, end) == (place, place + 1)
                && distances[node.index()] == self.graph.length(node, root)
                && self.graph.neighbours(root).contains(&node);
            let run = &mut tails[node.index() - self.base];
            if run.choices.narrow(node, distances, straight) {
                continue;
            }
            if !run.choices.is_empty() {
                match std::mem::replace(&mut run.first, start) {
                    0 => heads.push((node, run.choices)),
                    first => middles.push((node, first, run.choices.best(node))),
                }
            }
            run.choices = Choices::new(self.hops, node, distances, straight);
        }
    }
}
