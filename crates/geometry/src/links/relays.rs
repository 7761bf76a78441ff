//! Places for relays that join the islands of a radio network.
//!
//! The fewest is NP-hard to find, even on open ground (Lin and Xue, 1999). This takes three steps:
//!
//! 1. Find a spanning tree of short ways between islands, round the obstacles.
//! 2. Strew *candidates* along those ways, and between any three islands that are near each other.
//! 3. Grow one island through the candidates, each time to the island that takes the fewest. Then drop
//!    any that turn out to be spare.
//!
//! Candidates are joined by the same exact test as devices, so the result is right however rough they are.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet, VecDeque};

use super::Links;
use crate::floats::wedge;
use crate::{COORDINATE_LIMIT, Mesh, NodeId, Point, Scene};

/// How far from a corner a way passes, as shares of the range. From farther out a relay sees farther
/// round the corner, but only the nearest is sure to be free.
const BERTHS: [f64; 5] = [0.25, 0.1, 0.02, 0.002, 0.0];

/// Beyond this many, the range is far too short for the site.
const MOST_CANDIDATES: usize = 1_000_000;

impl Links {
    /// Few places for new devices that join the islands, as far as the `ground` of these links allows.
    /// Each `is_free`, and is no node yet.
    pub fn relays(&self, ground: &Scene, is_free: impl Fn(Point) -> bool) -> Vec<Point> {
        let mesh = Mesh::new(ground);
        let mut candidates = self.between_three(ground, &mesh);
        for [from, to] in self.spanning_tree(ground, &mesh) {
            let way = mesh.shortest_path(ground, from, to);
            let scale = self.range.map_or(way.length * 1e5, |range| range as f64);
            let more = way.length * 1e6 / scale * (5 * BERTHS.len()) as f64;
            if more + candidates.len() as f64 > MOST_CANDIDATES as f64 {
                return Vec::new();
            }
            for berth in BERTHS {
                self.strew(ground, &way.nodes, berth * scale, &mut candidates);
            }
        }
        candidates.sort_unstable();
        candidates.dedup();
        candidates.retain(|&at| ground.node_at(at).is_none() && is_free(at));
        let Some(all) = self.with(ground, &candidates) else { return Vec::new() };
        let is_candidate =
            |node: NodeId| self.devices.node_at(all.devices.position(node)).is_none();
        let is_candidate: Vec<bool> = all.devices.nodes().map(is_candidate).collect();
        let position = |node: NodeId| all.devices.position(node);
        let mut relays: Vec<Point> = all.join(&is_candidate).into_iter().map(position).collect();
        while let Some(spare) = self.with(ground, &relays).and_then(|links| links.spare(&relays)) {
            relays.remove(spare);
        }
        relays
    }

    /// The links if there were devices at these places too.
    fn with(&self, ground: &Scene, more: &[Point]) -> Option<Self> {
        let rings: Vec<&[Point]> = ground.obstacles().collect();
        let points = ground.nodes().filter(|&node| ground.adjacent(node).is_none());
        let points = points.map(|node| ground.position(node)).chain(more.iter().copied());
        let devices = self.devices.nodes().map(|node| self.devices.position(node));
        let devices: Vec<Point> = devices.chain(more.iter().copied()).collect();
        Self::new(&Scene::from_rings(&rings, &points.collect::<Vec<_>>())?, &devices, self.range)
    }

    /// The index of one of `relays` that is no cut node.
    fn spare(&self, relays: &[Point]) -> Option<usize> {
        let needed: HashSet<Point> =
            self.cut_nodes().iter().map(|it| self.devices.position(it.0)).collect();
        relays.iter().rposition(|at| !needed.contains(at))
    }

    /// The island of the device at a node of the ground.
    fn island_at(&self, ground: &Scene, node: NodeId) -> Option<usize> {
        Some(self.devices.island(self.devices.node_at(ground.position(node))?))
    }

    /// Pairs of devices, as nodes of the ground. Each node of the mesh goes with its nearest device, and
    /// Kruskal's algorithm takes the edges between nodes that go with different islands.
    fn spanning_tree(&self, ground: &Scene, mesh: &Mesh) -> Vec<[NodeId; 2]> {
        let distance = |a: NodeId, b: NodeId| ground.position(a).distance(ground.position(b));
        let mut nearest: Vec<Option<(f64, NodeId)>> = vec![None; ground.node_count()];
        let devices = ground.nodes().filter(|&node| self.island_at(ground, node).is_some());
        // Non-negative floats order as their bits do.
        let mut queue: BinaryHeap<_> = devices.map(|node| Reverse((0, node, node))).collect();
        let mut edges = Vec::new();
        while let Some(Reverse((bits, node, device))) = queue.pop() {
            if nearest[node.index()].is_some() {
                continue;
            }
            nearest[node.index()] = Some((f64::from_bits(bits), device));
            for &next in &mesh.spokes[node.index()] {
                let length = f64::from_bits(bits) + distance(node, next);
                match nearest[next.index()] {
                    Some((rest, other)) => edges.push(((length + rest).to_bits(), [device, other])),
                    None => queue.push(Reverse((length.to_bits(), next, device))),
                }
            }
        }
        edges.sort_unstable();
        let mut leaders: Vec<usize> = (0..self.devices.island_count()).collect();
        let joins = |&ends: &[NodeId; 2]| {
            let [a, b] = ends.map(|end| {
                let mut island = self.island_at(ground, end).unwrap_or_default();
                while leaders[island] != island {
                    (leaders[island], island) = (leaders[leaders[island]], leaders[island]);
                }
                island
            });
            leaders[a] = b;
            a != b
        };
        edges.into_iter().map(|edge| edge.1).filter(joins).collect()
    }

    /// Adds places along a way that passes each corner at `berth` grid steps, evenly within range.
    fn strew(&self, ground: &Scene, way: &[NodeId], berth: f64, places: &mut Vec<Point>) {
        // Places have as few decimals as the berth allows.
        let berth = berth.max(8.0);
        let step = 10_f64.powi((berth / 4.0).log10() as i32);
        let place = |at: [f64; 2]| {
            let [x, y] = at.map(|it| ((it / step).round() * step) as i64);
            Point::new(x, y)
        };
        let bend = |(k, &node): (usize, &NodeId)| {
            let at = ground.position(node);
            let Some(sides) = ground.adjacent(node).filter(|_| k > 0 && k + 1 < way.len()) else {
                return at;
            };
            let [a, b] = sides.map(|side| direction(ground.position(side), at));
            let outward = [a[0] + b[0], a[1] + b[1]];
            let scale = berth / outward[0].hypot(outward[1]).max(1e-9);
            place([at.x as f64 + outward[0] * scale, at.y as f64 + outward[1] * scale])
        };
        let bends: Vec<Point> = way.iter().enumerate().map(bend).collect();
        places.extend(&bends);
        // Where the legs before and after two bends meet, one relay may serve for both.
        for four in bends.windows(4) {
            let [first, last] = [direction(four[0], four[1]), direction(four[3], four[2])];
            let across = [four[2].x - four[1].x, four[2].y - four[1].y].map(|it| it as f64);
            let ahead = wedge(across, last) / wedge(first, last) + berth;
            if (berth..self.range.unwrap_or(COORDINATE_LIMIT) as f64).contains(&ahead) {
                let aside = [0, 1].map(|axis| first[axis] * ahead + last[axis] * berth);
                places.push(place([four[1].x as f64 + aside[0], four[1].y as f64 + aside[1]]));
            }
        }
        let Some(range) = self.range else { return };
        let (reach, mut ahead) = ((range as f64 - 2.0 * step).max(1.0), 0.0);
        for leg in bends.windows(2) {
            let [dx, dy] = [leg[1].x - leg[0].x, leg[1].y - leg[0].y].map(|it| it as f64);
            let length = dx.hypot(dy);
            let at =
                |share: f64| place([leg[0].x as f64 + dx * share, leg[0].y as f64 + dy * share]);
            // The fewest hops along this leg, which rounding may spoil, and a number that it cannot.
            for hops in [range as f64, reach].map(|reach| (length / reach).ceil()) {
                places.extend((1..hops as usize).map(|hop| at(hop as f64 / hops)));
            }
            // And steps along the whole way, for hops that cut its bends.
            while ahead < length {
                places.push(at(ahead / length));
                ahead += reach / 3.0;
            }
            ahead -= length;
        }
    }

    /// The centres of the mesh's triangles whose corners are on three islands, where one relay may do
    /// the work of two.
    fn between_three(&self, ground: &Scene, mesh: &Mesh) -> Vec<Point> {
        let step = self.range.map_or(1, |range| 10_i64.pow((range / 100).max(1).ilog10()));
        let mut centres = Vec::new();
        for (a, spoke) in
            ground.nodes().flat_map(|a| mesh.spokes.range(a.index()).map(move |it| (a, it)))
        {
            let (b, Some(triangle)) = (mesh.spokes.items()[spoke], mesh.triangles[spoke]) else {
                continue;
            };
            let corners = [a, b, triangle.apex];
            if let [Some(i), Some(j), Some(k)] = corners.map(|node| self.island_at(ground, node))
                && i != j
                && j != k
                && k != i
                && a < b.min(triangle.apex)
            {
                let [a, b, c] = corners.map(|node| ground.position(node));
                let [bx, by, cx, cy] =
                    [b.x - a.x, b.y - a.y, c.x - a.x, c.y - a.y].map(|it| it as f64);
                let (b2, c2, twice) =
                    (bx * bx + by * by, cx * cx + cy * cy, 2.0 * (bx * cy - by * cx));
                let offset = [(cy * b2 - by * c2) / twice, (bx * c2 - cx * b2) / twice];
                let rounded =
                    |at: i64, by: f64| ((at as f64 + by) / step as f64).round() as i64 * step;
                if offset[0].hypot(offset[1])
                    <= self.range.map_or(b2.max(c2).sqrt(), |it| it as f64)
                {
                    centres.push(Point::new(rounded(a.x, offset[0]), rounded(a.y, offset[1])));
                }
            }
        }
        centres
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

/// The unit vector from one point to another.
fn direction(from: Point, to: Point) -> [f64; 2] {
    let [dx, dy] = [to.x - from.x, to.y - from.y].map(|it| it as f64);
    [dx, dy].map(|it| it / dx.hypot(dy))
}
