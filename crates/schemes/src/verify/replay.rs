//! Sends one packet by a bundle's tables, and judges its route.

use std::collections::BTreeSet;

use domc_geometry::{NodeId, Scene};
use domc_tables::{self as tables, Bundle, ForwardError, Hop};

use super::dijkstra::Graph;
use super::report::{Failure, Fault, Tally};
use super::walls::Walls;
use crate::stored_site::position;

/// Lengths are sums of rounded square roots, so a stretch may be off by this share.
pub(super) const ROUNDING: f64 = 1e-10;

/// The bundle's numbers are matched with the scene's by position, so a bundle stays verifiable
/// whichever release numbered it.
pub(super) struct Replay<'a> {
    bundle: &'a Bundle,
    pub(super) scene: &'a Scene,
    pub(super) walls: Walls<'a>,
    /// The nodes that have a table, in the scene's order.
    pub(super) nodes: Vec<NodeId>,
    in_scene: Vec<Option<NodeId>>,
    in_bundle: Vec<tables::NodeId>,
}

impl<'a> Replay<'a> {
    pub(super) fn new(bundle: &'a Bundle, scene: &'a Scene) -> Self {
        let site = bundle.site();
        let mut in_scene = vec![None; site.node_count()];
        let mut in_bundle = vec![tables::NodeId(0); scene.node_count()];
        for number in site.nodes() {
            in_scene[number.index()] = scene.node_at(position(site, number));
            in_scene[number.index()].inspect(|node| in_bundle[node.index()] = number);
        }
        let mut nodes: Vec<NodeId> = in_scene.iter().flatten().copied().collect();
        nodes.sort_unstable();
        Self { bundle, scene, walls: Walls::new(scene), nodes, in_scene, in_bundle }
    }

    /// Whether the bundle's islands are those of the graph.
    pub(super) fn has_islands_of(&self, graph: &Graph) -> bool {
        let (site, islands) = (self.bundle.site(), graph.islands(&self.nodes));
        let both =
            |node: &NodeId| (islands[node.index()], site.island(self.in_bundle[node.index()]));
        let pairs: BTreeSet<_> = self.nodes.iter().map(both).collect();
        let (found, stated): (BTreeSet<_>, BTreeSet<_>) = pairs.iter().copied().unzip();
        [found.len(), stated.len()] == [pairs.len(); 2] && pairs.len().max(1) == site.island_count()
    }

    pub(super) fn in_scene(&self, number: tables::NodeId) -> Option<NodeId> {
        self.in_scene[number.index()]
    }

    /// Nothing for a corner that has no table.
    pub(super) fn in_bundle(&self, node: NodeId) -> Option<tables::NodeId> {
        let number = self.in_bundle[node.index()];
        (self.in_scene.get(number.index()) == Some(&Some(node))).then_some(number)
    }

    pub(super) fn send(&self, from: NodeId, to: NodeId, shortest: f64, tally: &mut Tally) {
        let cost = |Hop { from, to, .. }| match [from, to].map(|it| self.in_scene(it)) {
            [Some(here), Some(next)] => self.cost([here, next], [from, to]),
            _ => Err(Fault::Undelivered(ForwardError::UnknownNode(to))),
        };
        send(self.bundle, [from, to].map(|it| self.in_bundle[it.index()]), shortest, cost, tally);
    }

    /// The length of a straight step, or 1 where hops are the cost. A fault calls its ends `from` and `to`.
    #[inline]
    pub(super) fn cost(
        &self,
        [here, next]: [NodeId; 2],
        [from, to]: [tables::NodeId; 2],
    ) -> Result<f64, Fault> {
        let (radio, [a, b]) =
            (self.bundle.site().radio(), [here, next].map(|it| self.scene.position(it)));
        if !self.walls.is_free(here, next) {
            return Err(Fault::Blocked(from, to));
        } else if radio.and_then(|it| it.range).is_some_and(|range| !a.is_within(range, b)) {
            return Err(Fault::OutOfRange(from, to));
        }
        Ok(if radio.is_some_and(|it| it.counts_hops) { 1.0 } else { a.distance(b) })
    }
}

/// `shortest` is infinite if there is no path. `cost` judges each hop.
pub(super) fn send(
    bundle: &Bundle,
    [from, to]: [tables::NodeId; 2],
    shortest: f64,
    cost: impl Fn(Hop) -> Result<f64, Fault>,
    tally: &mut Tally,
) {
    tally.sent();
    let mut route = bundle.network().route(from, to);
    let outcome = if shortest.is_finite() {
        let walked = route.try_fold((0.0, 0), |(length, hops), hop| {
            Ok((length + cost(hop.map_err(Fault::Undelivered)?)?, hops + 1))
        });
        walked.and_then(|(length, hops)| {
            judge(length / shortest, bundle.stretch_bound(), hops, tally)
        })
    } else {
        tally.unreachable();
        match route.next() {
            Some(Err(ForwardError::Unreachable(_))) => Ok(()),
            _ => Err(Fault::NotRefused),
        }
    };
    if let Err(fault) = outcome {
        tally.fail(Failure { from, to, fault });
    }
}

fn judge(stretch: f64, bound: f64, hops: u64, tally: &mut Tally) -> Result<(), Fault> {
    let is_too_short = stretch < 1.0 - ROUNDING;
    tally.arrived(if is_too_short { stretch } else { stretch.max(1.0) }, hops);
    if is_too_short {
        Err(Fault::TooShort(stretch))
    } else if stretch > bound * (1.0 + ROUNDING) {
        Err(Fault::TooLong(stretch))
    } else {
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use domc_tables::{Action, Network, Scheme, Site, Table};

    use super::*;

    #[test]
    fn a_route_shorter_than_the_shortest_path_fails() {
        let nodes = [0, 1].map(tables::NodeId);
        let names = vec![("a".to_owned(), vec![nodes[0]]), ("b".to_owned(), vec![nodes[1]])];
        let site = Site::new(vec![[0, 0], [3_000_000, 4_000_000]], names).unwrap();
        let tables =
            nodes.map(|node| Table::single(node, 2, [(nodes[0], Action::Straight)]).unwrap());
        let network = Network::new(tables.into()).unwrap();
        let bundle = Bundle::new(Scheme::Runs, 0.0, 1.0, site, network).unwrap();
        let scene = crate::stored_site::scene(bundle.site()).unwrap();
        let faults = |shortest: f64| {
            let mut tally = Tally::default();
            Replay::new(&bundle, &scene).send(NodeId(0), NodeId(1), shortest, &mut tally);
            Tally::report(&[tally]).failures.iter().map(|it| it.fault).collect::<Vec<_>>()
        };
        assert_eq!(faults(5.0), []);
        assert_eq!(faults(10.0), [Fault::TooShort(0.5)]);
        assert_eq!(faults(f64::INFINITY), [Fault::NotRefused]);
    }
}
