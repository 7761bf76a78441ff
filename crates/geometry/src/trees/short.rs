//! One shortest-path tree that stops short: its time follows the nodes that it reaches.
//!
//! This is `search` in a single lane, with a limit on each node's distance. A path that meets the limit
//! is dropped. So a node gets its true distance if some shortest path to it stays below the limits all the
//! way. Any other node gets the length of a real path, or is not reached.

use std::hint::select_unpredictable;
use std::ops::Range;

use prefetch_index::prefetch_index;

use super::queue::Queue;
use super::search::TIE;
use super::sieve::{MOST_NODES, Sieve};
use crate::fans::{Continuation, SIDES};
use crate::{NodeId, Visibility};

/// In place of an edge, for a fan on which no path goes on.
const CLOSED: u32 = u32::MAX;

/// How many fans ahead the edges of a sieve are fetched.
const AHEAD: usize = 3;

/// The distances from one root.
#[doc(hidden)]
#[derive(Default)]
pub struct ShortTree {
    distances: Vec<f64>,
    reached: Vec<NodeId>,
}

impl ShortTree {
    /// Each node's distance, or infinity. A node that is reached is strictly farther than its parent.
    #[inline]
    pub fn distances(&self) -> &[f64] {
        &self.distances
    }

    /// The nodes that have a distance, in order.
    #[inline]
    pub fn reached(&self) -> &[NodeId] {
        &self.reached
    }

    fn clear(&mut self, nodes: usize) {
        self.reached.drain(..).for_each(|node| self.distances[node.index()] = f64::INFINITY);
        self.distances.resize(nodes, f64::INFINITY);
    }
}

/// The working memory of one thread.
#[doc(hidden)]
pub struct ShortSearch<'a> {
    visibility: &'a Visibility,
    front: Front,
    queue: Queue<4>,
    /// What an offer to each node must not exceed, if the graph has a sieve. It is 0 between searches.
    quantized: Vec<u16>,
    /// What one round of the search passes from step to step.
    visited: Vec<NodeId>,
    fans: Vec<(NodeId, Range<u32>)>,
    offers: Vec<(NodeId, u32)>,
    passed: Vec<u32>,
}

/// The paths that have arrived.
struct Front {
    /// For each fan of a node that is reached, the first edge that one of its best arrivals can take.
    onward: Vec<[u32; SIDES.len()]>,
    /// A bit for each node that is reached.
    marks: Vec<u64>,
    /// The first `due` of these must be queued.
    changed: Vec<NodeId>,
    due: usize,
}

impl<'a> ShortSearch<'a> {
    pub fn new(visibility: &'a Visibility) -> Self {
        let nodes = visibility.node_count();
        let (onward, marks) = (vec![[CLOSED; 2]; nodes], vec![0; nodes.div_ceil(64)]);
        Self {
            visibility,
            front: Front { onward, marks, changed: Vec::new(), due: 0 },
            queue: Queue::new(nodes),
            quantized: vec![0; if visibility.sieve.is_some() { MOST_NODES } else { 0 }],
            visited: Vec::new(),
            fans: Vec::new(),
            offers: Vec::new(),
            passed: Vec::new(),
        }
    }

    /// Grows the tree of `root` in place of `tree`, along paths that reach each node below its `limit`.
    /// If it is known that only some nodes have a limit above 0, naming them as `region` saves time.
    #[inline]
    pub fn grow(
        &mut self,
        root: NodeId,
        limit: impl Fn(NodeId) -> f64,
        region: Option<&[NodeId]>,
        tree: &mut ShortTree,
    ) {
        let sieve = self.visibility.sieve.as_ref().zip(region);
        if let Some((sieve, region)) = sieve {
            region.iter().for_each(|&it| self.quantized[it.index()] = sieve.held_alone(limit(it)));
        }
        self.seed(root, &limit, tree);
        loop {
            for &node in &self.front.changed[..std::mem::take(&mut self.front.due)] {
                self.queue.offer(node, tree.distances[node.index()]);
            }
            if !self.queue.take_nearest(&mut self.visited) {
                break;
            }
            let count = self.gather();
            match sieve {
                Some((sieve, _)) => self.follow_sifted(sieve, count, &limit, tree),
                None => self.follow(count, &limit, tree),
            }
        }
        sieve.iter().flat_map(|it| it.1).for_each(|node| self.quantized[node.index()] = 0);
        self.front.take_marks(self.visibility.scene.reach(root), &mut tree.reached);
    }

    #[inline(never)]
    fn seed(&mut self, root: NodeId, limit: impl Fn(NodeId) -> f64, tree: &mut ShortTree) {
        let (Visibility { scene, fans, lengths, .. }, front) = (self.visibility, &mut self.front);
        let neighbours = self.visibility.neighbours(root);
        tree.clear(front.onward.len());
        front.make_room(1 + neighbours.len());
        front.arrive(tree, root, 0.0, Continuation::NOWHERE);
        for &node in neighbours {
            let length = lengths.between(root, node);
            if length < limit(node) {
                front.arrive(tree, node, length, fans.continuation(scene, [root, node], |_| None));
            }
        }
    }

    /// Lists the fans to follow from the visited nodes, and returns how many they are.
    #[inline(never)]
    fn gather(&mut self) -> usize {
        let (fans, mut count) = (&self.visibility.fans, 0);
        grow_to(&mut self.fans, SIDES.len() * self.visited.len());
        for &node in &self.visited {
            for (side, first) in self.front.onward[node.index()].into_iter().enumerate() {
                self.fans[count] = (node, first..fans.range(node, side).end as u32);
                count += usize::from(first != CLOSED);
            }
        }
        let total = self.fans[..count].iter().map(|fan| fan.1.len()).sum();
        grow_to(&mut self.offers, total + 4);
        self.front.make_room(total);
        count
    }

    #[inline(never)]
    fn follow(&mut self, count: usize, limit: impl Fn(NodeId) -> f64, tree: &mut ShortTree) {
        let (Visibility { fans, lengths, .. }, mut end) = (self.visibility, 0);
        // One flat list spares each short fan a loop whose end could not be foreseen.
        for (node, edges) in &self.fans[..count] {
            let (mut edge, mut at) = (edges.start, end);
            end += edges.len();
            while at < end {
                prefetch_index(fans.links(), edge as usize);
                for (offer, edge) in self.offers[at..at + 4].iter_mut().zip(edge..) {
                    *offer = (*node, edge);
                }
                (edge, at) = (edge + 4, at + 4);
            }
        }
        let (offers, mut passed, links) = (&mut self.offers[..end], 0, fans.links());
        for index in 0..offers.len() {
            let (from, edge) = offers[index];
            let link = &links[edge as usize];
            let length = tree.distances[from.index()] * lengths.growth + link.length;
            offers[passed] = (from, edge);
            passed += usize::from(
                (length < tree.distances[link.to.index()] * TIE) & (length < limit(link.to)),
            );
        }
        for &(from, edge) in &offers[..passed] {
            let link = &links[edge as usize];
            let length = tree.distances[from.index()] * lengths.growth + link.length;
            self.front.arrive(tree, link.to, length, link.continuation);
        }
    }

    /// Does just what [`Self::follow`] does, but leaves out offers that would lose.
    #[inline(never)]
    fn follow_sifted(
        &mut self,
        sieve: &Sieve,
        count: usize,
        limit: impl Fn(NodeId) -> f64,
        tree: &mut ShortTree,
    ) {
        let (Visibility { fans, lengths, .. }, mut end) = (self.visibility, 0);
        let (due, held) =
            (&self.fans[..count], self.quantized.as_array().expect("there is a sieve"));
        due.iter().take(AHEAD).for_each(|(_, edges)| sieve.prefetch_all(edges));
        for (index, (node, edges)) in due.iter().enumerate() {
            if let Some((_, later)) = due.get(index + AHEAD) {
                sieve.prefetch_all(later);
            }
            grow_to(&mut self.passed, edges.len());
            let passed = sieve.sift_alone(
                tree.distances[node.index()],
                edges.clone(),
                held,
                &mut self.passed,
            );
            for &edge in &self.passed[..passed] {
                prefetch_index(fans.links(), edge as usize);
                self.offers[end] = (*node, edge);
                end += 1;
            }
        }
        for &(from, edge) in &self.offers[..end] {
            let link = &fans.links()[edge as usize];
            let length = tree.distances[from.index()] * lengths.growth + link.length;
            if length < limit(link.to) {
                self.front.arrive(tree, link.to, length, link.continuation);
                self.quantized[link.to.index()] = sieve.held_alone(tree.distances[link.to.index()]);
            }
        }
    }
}

impl Front {
    /// Lists the nodes of an island that are marked, and unmarks them.
    fn take_marks(&mut self, island: Range<u32>, nodes: &mut Vec<NodeId>) {
        let words = &mut self.marks[island.start as usize / 64..island.end.div_ceil(64) as usize];
        for (words, first) in words.chunks_mut(32).zip((island.start & !63..).step_by(32 * 64)) {
            if words.iter().fold(0, |any, word| any | word) == 0 {
                continue;
            }
            for (word, first) in words.iter_mut().zip((first..).step_by(64)) {
                let mut bits = std::mem::take(word);
                while bits != 0 {
                    nodes.push(NodeId(first + bits.trailing_zeros()));
                    bits &= bits - 1;
                }
            }
        }
    }

    fn make_room(&mut self, arrivals: usize) {
        grow_to(&mut self.changed, arrivals);
    }

    /// Takes a path if it is shorter than those before it, or tied with them. It has no branch, since
    /// none could be foreseen.
    #[inline(always)]
    fn arrive(&mut self, tree: &mut ShortTree, node: NodeId, length: f64, next: Continuation) {
        let (held, onward) = (&mut tree.distances[node.index()], &mut self.onward[node.index()]);
        let (old, before) = (*held, *onward);
        let kept = select_unpredictable(length * TIE < old, [CLOSED; 2], before);
        let added = select_unpredictable(length < old * TIE, next, Continuation::NOWHERE).firsts();
        let after = [kept[0].min(added[0]), kept[1].min(added[1])];
        (*held, *onward) = (if length < old { length } else { old }, after);
        self.marks[node.index() / 64] |= 1 << (node.0 % 64);
        self.changed[self.due] = node;
        self.due += usize::from(((length < old) | (after != before)) & (after != [CLOSED; 2]));
    }
}

fn grow_to<T: Clone + Default>(buffer: &mut Vec<T>, len: usize) {
    if buffer.len() < len {
        buffer.resize(len, T::default());
    }
}
