//! Places for relays that join the islands of a radio network.
//!
//! The fewest is NP-hard to find, even on open ground (Lin and Xue, 1999). This takes four steps:
//!
//! 1. Find a spanning tree of short ways between islands, round the obstacles.
//! 2. Place *candidates* along those ways, and between any three islands that are near each other.
//! 3. Grow one island through the candidates, each time to the island that takes the fewest. Then drop
//!    any that the network does not need.
//! 4. Spread them evenly along their gaps, so that no link is longer than it has to be.
//!
//! Candidates are joined by the same exact test as devices, so the result is right however rough they are.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet, VecDeque};

use super::Links;
use crate::{Job, Mesh, NodeId, Path, Point, Scene, Stop};

/// How far from a corner a way passes, as shares of the range. From farther out a relay sees farther
/// round the corner, but only the nearest is sure to be free.
const CORNER_OFFSETS: [f64; 5] = [0.25, 0.1, 0.02, 0.002, 0.0];

/// The nearer ones are tried only if these leave islands apart.
const WIDE_OFFSETS: usize = 3;

/// Beyond this many, the range is far too short for the site.
const MOST_CANDIDATES: usize = 1_000_000;

impl Links {
    /// Few places for new devices that join the islands, as far as the `ground` of these links allows.
    /// Each `is_free`, and is no node yet.
    pub fn relays(&self, ground: &Scene, is_free: impl Fn(Point) -> bool) -> Vec<Point> {
        self.find_relays(ground, is_free, &Job::default()).unwrap_or_default()
    }

    /// The same, as a job.
    #[doc(hidden)]
    pub fn find_relays(
        &self,
        ground: &Scene,
        is_free: impl Fn(Point) -> bool,
        job: &Job,
    ) -> Result<Vec<Point>, Stop> {
        let mesh = Mesh::new(ground);
        let pairs = self.spanning_tree(ground, &mesh);
        let tick = job.pass(pairs.len());
        let ways = pairs.into_iter().map(|ends| tick().map(|()| way(ground, &mesh, ends)));
        let ways: Vec<Path> = ways.collect::<Result<_, _>>()?;
        let is_joined = |links: &Self| {
            let island = |node| {
                links
                    .devices
                    .node_at(self.devices.position(node))
                    .map(|it| links.devices.island(it))
            };
            let islands: HashSet<_> = self.devices.nodes().map(island).collect();
            islands.len() + ways.len() <= self.devices.island_count()
        };
        let with_candidates = |offsets: usize| {
            let mut candidates = self.between_three(ground, &mesh);
            for way in &ways {
                let scale = self.range.map_or(way.length * 1e5, |range| range as f64);
                let more = way.length * 1e6 / scale * (5 * CORNER_OFFSETS.len()) as f64;
                if more + candidates.len() as f64 > MOST_CANDIDATES as f64 {
                    return Ok(None);
                }
                // On a straight way, a nearer offset only gives places more decimals.
                for offset in &CORNER_OFFSETS
                    [..if way.nodes.len() == 2 { CORNER_OFFSETS.len() } else { offsets }]
                {
                    self.place_along(ground, &way.nodes, offset * scale, &mut candidates);
                }
            }
            candidates.sort_unstable();
            candidates.dedup();
            candidates.retain(|&at| ground.node_at(at).is_none() && is_free(at));
            self.with(ground, &candidates, job)
        };
        let all = match with_candidates(WIDE_OFFSETS)?.filter(is_joined) {
            None => with_candidates(CORNER_OFFSETS.len())?,
            all => all,
        };
        let Some(all) = all else { return Ok(Vec::new()) };
        let is_candidate =
            |node: NodeId| self.devices.node_at(all.devices.position(node)).is_none();
        let is_candidate: Vec<bool> = all.devices.nodes().map(is_candidate).collect();
        let position = |node: NodeId| all.devices.position(node);
        let mut relays: Vec<Point> = all.join(&is_candidate).into_iter().map(position).collect();
        while let Some(links) = self.with(ground, &relays, job)?
            && let Some(needless) = links.needless(&relays)
        {
            relays.remove(needless);
        }
        Ok(match self.with(ground, &relays, job)? {
            Some(links) => {
                links.spread(&mesh, relays, |at| ground.node_at(at).is_none() && is_free(at))
            }
            None => relays,
        })
    }

    /// The links if there were devices at these places too.
    fn with(&self, ground: &Scene, more: &[Point], job: &Job) -> Result<Option<Self>, Stop> {
        let rings: Vec<&[Point]> = ground.obstacles().collect();
        let points = ground.nodes().filter(|&node| ground.adjacent(node).is_none());
        let points = points.map(|node| ground.position(node)).chain(more.iter().copied());
        let Some(ground) = Scene::from_rings(&rings, &Vec::from_iter(points)) else {
            return Ok(None);
        };
        let places = self.devices.nodes().map(|node| self.devices.position(node));
        let devices = places.chain(more.iter().copied()).filter_map(|at| ground.node_at(at));
        Self::find(&ground, &Mesh::new(&ground), &Vec::from_iter(devices), self.range, job)
            .map(Some)
    }

    /// The index of one of `relays` that is no cut node.
    fn needless(&self, relays: &[Point]) -> Option<usize> {
        let needed: HashSet<Point> =
            self.cut_nodes().iter().map(|it| self.devices.position(it.0)).collect();
        relays.iter().rposition(|at| !needed.contains(at))
    }

    /// The island of the device at a node of the ground.
    pub(super) fn island_at(&self, node: NodeId) -> Option<usize> {
        Some(self.devices.island(self.device_at(node)?))
    }

    /// Pairs of devices, as nodes of the ground. Each node of the mesh goes with its nearest device, and
    /// Kruskal's algorithm takes the edges between nodes that go with different islands.
    fn spanning_tree(&self, ground: &Scene, mesh: &Mesh) -> Vec<[NodeId; 2]> {
        let distance = |a: NodeId, b: NodeId| ground.position(a).distance(ground.position(b));
        let mut nearest: Vec<Option<(f64, NodeId)>> = vec![None; ground.node_count()];
        let devices = ground.nodes().filter(|&node| self.island_at(node).is_some());
        // Non-negative floats order as their bits do.
        let mut queue: BinaryHeap<_> = devices.map(|node| Reverse((0, node, node))).collect();
        let mut edges = Vec::new();
        while let Some(Reverse((bits, node, device))) = queue.pop() {
            if nearest[node.index()].is_some() {
                continue;
            }
            nearest[node.index()] = Some((f64::from_bits(bits), device));
            for next in mesh.neighbours(node) {
                let length = f64::from_bits(bits) + distance(node, next);
                match nearest[next.index()] {
                    Some((rest, other)) => edges.push(((length + rest).to_bits(), [device, other])),
                    None => queue.push(Reverse((length.to_bits(), next, device))),
                }
            }
        }
        edges.sort_unstable();
        let mut leaders: Vec<usize> = (0..self.devices.island_count()).collect();
        let joins = |ends: &[NodeId; 2]| {
            unite(&mut leaders, ends.map(|end| self.island_at(end).unwrap_or_default()))
        };
        edges.into_iter().map(|edge| edge.1).filter(joins).collect()
    }

    /// Candidates that join all other devices of each island. This is Takahashi and Matsuyama's
    /// heuristic for Steiner trees, where a candidate costs 1 and a device nothing.
    fn join(&self, is_candidate: &[bool]) -> Vec<NodeId> {
        let count = self.devices.node_count();
        // The fewest candidates from the tree to each node, its own included, and the node before it.
        let mut best = vec![(usize::MAX, NodeId(0)); count];
        let (mut chosen, mut queue, mut waiting) = (Vec::new(), VecDeque::new(), BinaryHeap::new());
        for root in self.devices.nodes().filter(|node| !is_candidate[node.index()]) {
            waiting.push(Reverse((0, root)));
            while let Some(Reverse((_, mut node))) = waiting.pop() {
                while best[node.index()].0 > 0 {
                    let (cost, before) = std::mem::replace(&mut best[node.index()], (0, node));
                    chosen.extend(is_candidate[node.index()].then_some(node));
                    queue.push_back(node);
                    node = if cost == usize::MAX { node } else { before };
                }
                while let Some(node) = queue.pop_front() {
                    for &next in self.neighbours(node) {
                        let cost = best[node.index()].0 + usize::from(is_candidate[next.index()]);
                        if cost < best[next.index()].0 {
                            best[next.index()] = (cost, node);
                            if is_candidate[next.index()] {
                                queue.push_back(next);
                            } else {
                                queue.push_front(next);
                                waiting.push(Reverse((cost, next)));
                            }
                        }
                    }
                }
            }
        }
        chosen
    }
}

/// Joins the sets of two members in a union-find forest. Returns whether they were apart.
pub(super) fn unite(leaders: &mut [usize], members: [usize; 2]) -> bool {
    let [a, b] = members.map(|mut member| {
        while leaders[member] != member {
            (leaders[member], member) = (leaders[leaders[member]], leaders[member]);
        }
        member
    });
    leaders[a] = b;
    a != b
}

/// The shortest path, with the corners that it only grazes. A way beside it must keep clear of those too.
fn way(ground: &Scene, mesh: &Mesh, [from, to]: [NodeId; 2]) -> Path {
    let Path { nodes: bends, length } = mesh.shortest_path(ground, from, to);
    let mut nodes = vec![from];
    for leg in bends.windows(2) {
        let [start, end] = [leg[0], leg[1]].map(|node| ground.position(node));
        let is_grazed = |&node: &NodeId| {
            node != leg[1]
                && ground.adjacent(node).is_some()
                && ground.position(node).is_on_segment(start, end)
        };
        nodes.extend(mesh.seen_from(ground, leg[0]).into_iter().filter(is_grazed).chain([leg[1]]));
    }
    Path { nodes, length }
}
