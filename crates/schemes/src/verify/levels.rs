//! Replaying a bundle with levels or links.
//!
//! Devices forward by the tables of the whole site, so those are judged by one search over all levels, which
//! follows links backward from the destination. Programs route by each level's own tables and the distances
//! between stops, so those are checked too.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::OnceLock;

use domc_geometry::{Job, NodeId, Rows, Scene, Stop};
use domc_tables::{self as tables, Bundle, ForwardError, Hop, Level, Levels, LinkStep};
use rayon::prelude::*;

use super::dijkstra::Graph;
use super::pairs::{Destination, by_destination};
use super::replay::{ROUNDING, Replay, send};
use super::report::{Failure, Fault, Report, Tally, VerifyError};
use super::{Pairs, prepare, replay_level};
use crate::stored_site;

/// A level, and a node of its scene.
type Place = (usize, NodeId);

struct Building<'a> {
    bundle: &'a Bundle,
    whole: &'a Levels,
    levels: Vec<(Replay<'a>, Graph<'a>)>,
    /// By node, the steps of links that end there.
    arrivals: Rows<usize>,
    is_stop: Vec<bool>,
}

pub(super) fn verify(
    bundle: &Bundle,
    whole: &Levels,
    pairs: Pairs,
    job: &Job,
) -> Result<Report, VerifyError> {
    let scene = |level: &Level| stored_site::scene(level.bundle.site());
    let scenes: Option<Vec<Scene>> = whole.levels.iter().map(scene).collect();
    let scenes = scenes.ok_or(VerifyError::InvalidGeometry)?;
    let sights = Vec::from_iter(scenes.iter().map(|_| OnceLock::new()));
    let levels = whole.levels.iter().zip(&scenes).zip(&sights);
    let levels = levels.map(|((level, scene), sight)| prepare(&level.bundle, scene, sight, job));
    let (site, steps) = (bundle.site(), bundle.site().link_steps());
    let mut building = Building {
        bundle,
        whole,
        levels: levels.collect::<Result<_, _>>()?,
        arrivals: Rows::group(site.node_count(), steps.iter().map(|it| it.to.index()).zip(0..)),
        is_stop: vec![false; site.node_count()],
    };
    steps.iter().for_each(|step| building.is_stop[step.from.index()] = true);
    if !building.has_true_distances() {
        return Err(VerifyError::InvalidGeometry);
    }

    let nodes = Vec::from_iter(site.nodes());
    let destinations = by_destination(nodes.len(), pairs);
    let tick = job.pass(destinations.len());
    let run = |destination: &Destination| {
        let (to, mut tally) = (nodes[destination.to.index()], Tally::default());
        let distances = building.distances_to(to);
        for from in destination.senders().map(|sender| nodes[sender.index()]) {
            let (level, node) = building.place(from);
            let shortest = distances[level][node.index()];
            send(bundle, [from, to], shortest, |hop| building.cost(hop), &mut tally);
        }
        tick().map(|()| tally)
    };
    let tallies: Vec<Tally> = destinations.par_iter().map(run).collect::<Result<_, Stop>>()?;
    let mut report = Tally::report(&tallies);

    for (level, (replay, graph)) in whole.levels.iter().zip(&building.levels) {
        let share = match pairs {
            Pairs::Sample { count, seed } => {
                Pairs::Sample { count: count.div_ceil(whole.levels.len() as u64), seed }
            }
            all => all,
        };
        let alone =
            replay_level(replay, graph, share, job, |replay, _, [from, to], shortest, tally| {
                replay.send(from, to, shortest, tally);
            })?;
        report.add_failures(alone.failed, alone.failures.iter().map(|it| renumbered(it, level)));
    }
    Ok(report)
}

impl Building<'_> {
    fn place(&self, node: tables::NodeId) -> Place {
        let level = self.bundle.site().level(node).index();
        let own = self.levels[level].0.in_scene(self.whole.own_number(node));
        (level, own.expect("every node is in its level's scene"))
    }

    fn number(&self, (level, node): Place) -> Option<tables::NodeId> {
        Some(self.whole.levels[level].numbers[self.levels[level].0.in_bundle(node)?.index()])
    }

    fn weight(&self, step: &LinkStep) -> f64 {
        if self.bundle.site().radio().is_some_and(|it| it.counts_hops) { 1.0 } else { step.cost() }
    }

    /// Each node's distance to `root`, level by level.
    fn distances_to(&self, root: tables::NodeId) -> Vec<Vec<f64>> {
        let far = |level: &(Replay, Graph)| vec![f64::INFINITY; level.0.scene.node_count()];
        let (mut distances, start) =
            (Vec::from_iter(self.levels.iter().map(far)), self.place(root));
        distances[start.0][start.1.index()] = 0.0;
        // Non-negative floats order as their bits do.
        let mut queue = BinaryHeap::from([Reverse((0, start))]);
        while let Some(Reverse((bits, place @ (level, node)))) = queue.pop() {
            let so_far = f64::from_bits(bits);
            if so_far > distances[level][node.index()] {
                continue;
            }
            let mut offer = |place: Place, length: f64| {
                let held = &mut distances[place.0][place.1.index()];
                if so_far + length < *held {
                    *held = so_far + length;
                    queue.push(Reverse((held.to_bits(), place)));
                }
            };
            let number = self.number(place);
            let is_end = number.is_some_and(|it| it == root || self.is_stop[it.index()]);
            self.levels[level]
                .1
                .for_each_edge(node, is_end, |to, length| offer((level, to), length));
            for &step in number.iter().flat_map(|it| &self.arrivals[it.index()]) {
                let step = &self.bundle.site().link_steps()[step];
                offer(self.place(step.from), self.weight(step));
            }
        }
        distances
    }

    /// That of the cheaper of a link and a straight step.
    fn cost(&self, Hop { from, to, .. }: Hop) -> Result<f64, Fault> {
        let site = self.bundle.site();
        if !site.has(to) {
            return Err(Fault::Undelivered(ForwardError::UnknownNode(to)));
        }
        let steps = self.arrivals[to.index()].iter().map(|&step| &site.link_steps()[step]);
        let by_link = steps.filter(|it| it.from == from).map(|it| self.weight(it)).reduce(f64::min);
        let (here, next) = (self.place(from), self.place(to));
        let straight = match here.0 == next.0 {
            true => self.levels[here.0].0.cost([here.1, next.1], [from, to]),
            false => Err(Fault::NoLink(from, to)),
        };
        by_link.map_or(straight, |link| Ok(straight.map_or(link, |it| it.min(link))))
    }

    /// Whether the bundle is right about the distances between stops.
    fn has_true_distances(&self) -> bool {
        let graph = &self.whole.graph;
        (0..graph.stop_count()).into_par_iter().all(|stop| {
            let (level, node) = self.place(graph.node(stop));
            let found = self.levels[level].1.distances(node);
            graph.stops_of(graph.island(stop)).zip(graph.distances(stop)).all(|(other, stated)| {
                let found = found[self.place(graph.node(other)).1.index()];
                (found - stated).abs() <= ROUNDING * stated
            })
        })
    }
}

/// A failure on one level, in the numbers of the whole site.
fn renumbered(&Failure { from, to, fault }: &Failure, level: &Level) -> Failure {
    let number = |node: tables::NodeId| level.numbers[node.index()];
    let fault = match fault {
        Fault::Blocked(a, b) => Fault::Blocked(number(a), number(b)),
        Fault::OutOfRange(a, b) => Fault::OutOfRange(number(a), number(b)),
        other => other,
    };
    Failure { from: number(from), to: number(to), fault }
}
