//! Evening out the links of new relays. One at the very end of its range would not hold in the field.

use std::collections::HashSet;

use super::Links;
use crate::mesh::{Location, Viewer};
use crate::{Mesh, NodeId, Point};

/// A relay that moves keeps this share of the range from all that is blocked.
const MARGIN: f64 = 0.02;

impl Links {
    /// The same number of `relays`, which are among these devices, with shorter longest links. `mesh` is that
    /// of the ground.
    pub(super) fn spread(
        &self,
        mesh: &Mesh,
        mut relays: Vec<Point>,
        is_free: impl Fn(Point) -> bool,
    ) -> Vec<Point> {
        let Some(range) = self.range else { return relays };
        let mut spreader = Spreader {
            mesh,
            is_free,
            range,
            taken: self.devices.nodes().map(|node| self.devices.position(node)).collect(),
        };
        for chain in self.chains(&relays) {
            let old = Vec::from_iter(chain.iter().map(|&node| self.devices.position(node)));
            let mut new = old.clone();
            spreader.even_out(&mut new);
            for (old, new) in old.into_iter().zip(new).filter(|(old, new)| old != new) {
                relays.iter_mut().filter(|at| **at == old).take(1).for_each(|at| *at = new);
            }
        }
        relays
    }

    /// In a spanning forest of the shortest links, the paths whose inner nodes are relays with two links.
    fn chains(&self, relays: &[Point]) -> Vec<Vec<NodeId>> {
        let devices = &self.devices;
        let mut is_relay = vec![false; devices.node_count()];
        relays
            .iter()
            .filter_map(|&at| devices.node_at(at))
            .for_each(|it| is_relay[it.index()] = true);
        let link = |a: NodeId, b: NodeId| {
            let length = devices.position(a).distance(devices.position(b));
            (is_relay[a.index()] || is_relay[b.index()], length.to_bits(), [a, b])
        };
        let from = |a: NodeId| {
            self.neighbours(a).iter().filter(move |&&b| a < b).map(move |&b| link(a, b))
        };
        let mut links = Vec::from_iter(devices.nodes().flat_map(from));
        links.sort_unstable();
        let mut leaders = Vec::from_iter(0..devices.node_count());
        let mut partners = vec![Vec::new(); devices.node_count()];
        for (.., [a, b]) in links {
            if super::relays::unite(&mut leaders, [a.index(), b.index()]) {
                partners[a.index()].push(b);
                partners[b.index()].push(a);
            }
        }
        let is_inner = |node: NodeId| is_relay[node.index()] && partners[node.index()].len() == 2;
        let mut chains = Vec::new();
        for start in devices.nodes().filter(|&node| !is_inner(node)) {
            for &second in partners[start.index()].iter().filter(|&&node| is_inner(node)) {
                let mut chain = vec![start, second];
                while let [.., before, last] = chain[..]
                    && is_inner(last)
                {
                    chain.extend(partners[last.index()].iter().find(|&&next| next != before));
                }
                chains.extend((Some(&start) < chain.last()).then_some(chain));
            }
        }
        chains
    }
}

struct Spreader<'a, IsFree> {
    mesh: &'a Mesh,
    is_free: IsFree,
    range: i64,
    /// Wherever a device is or was.
    taken: HashSet<Point>,
}

impl<IsFree: Fn(Point) -> bool> Spreader<'_, IsFree> {
    /// Moves the inner places of a chain to even steps: in a straight line, or else along its bends. If
    /// neither will do, its sharpest bend stays, and each side is evened out by itself.
    fn even_out(&mut self, chain: &mut [Point]) {
        let [first, _, .., last] = *chain else { return };
        let longest = |chain: &[Point]| steps(chain).fold(0.0, f64::max);
        for way in [vec![first, last], chain.to_vec()] {
            let even = self.even_steps(&way, chain.len() - 1);
            if longest(&even) < longest(chain) && self.is_sound(chain, &even) {
                self.taken.extend(&even);
                return chain.copy_from_slice(&even);
            }
        }
        let detour = |&k: &usize| {
            let around = steps(&chain[k - 1..=k + 1]).sum::<f64>();
            (around - chain[k - 1].distance(chain[k + 1])).max(0.0).to_bits()
        };
        if let Some(bend) = (1..chain.len() - 1)
            .max_by_key(detour)
            .filter(|k| f64::from_bits(detour(k)) > self.grain())
        {
            self.even_out(&mut chain[..=bend]);
            self.even_out(&mut chain[bend..]);
        }
    }

    /// Places are multiples of this, so that they have few decimals.
    fn grain(&self) -> f64 {
        10_i64.pow((self.range / 1000).max(1).ilog10()) as f64
    }

    /// The ends of `way`, and between them the places that divide it into `count` equal parts.
    fn even_steps(&self, way: &[Point], count: usize) -> Vec<Point> {
        let (step, grain) = (steps(way).sum::<f64>() / count as f64, self.grain());
        let (mut places, mut behind) = (vec![way[0]], 0.0);
        for (leg, length) in way.windows(2).zip(steps(way)) {
            while places.len() < count && step * places.len() as f64 <= behind + length {
                let share = (step * places.len() as f64 - behind) / length;
                let along = |a: i64, b: i64| {
                    (((a as f64 + (b - a) as f64 * share) / grain).round() * grain) as i64
                };
                places.push(Point::new(along(leg[0].x, leg[1].x), along(leg[0].y, leg[1].y)));
            }
            behind += length;
        }
        places.extend(way.last());
        places
    }

    /// Whether the `new` places may stand for the `old`, and each sees the next.
    fn is_sound(&self, old: &[Point], new: &[Point]) -> bool {
        let locate = |at: Point| {
            let mut location = Location::default();
            location.set(self.mesh, at, self.mesh.walk_to(0, at));
            location
        };
        let margin = (self.range as f64 * MARGIN) as i64;
        let has_room = |at: Point| {
            let around = [(1, 1), (1, -1), (-1, 1), (-1, -1)];
            let mut around =
                around.iter().map(|(x, y)| Point::new(at.x + x * margin, at.y + y * margin));
            (self.is_free)(at) && around.all(&self.is_free)
        };
        let is_good = |(&old, &new): (&Point, &Point)| {
            old == new || !self.taken.contains(&new) && has_room(new)
        };
        let sees = |two: &[Point]| {
            two[0] != two[1]
                && Viewer::default().sees(self.mesh, [&locate(two[0]), &locate(two[1])], |_| ())
        };
        old.len() == new.len() && old.iter().zip(new).all(is_good) && new.windows(2).all(sees)
    }
}

fn steps(way: &[Point]) -> impl Iterator<Item = f64> {
    way.windows(2).map(|two| two[0].distance(two[1]))
}
