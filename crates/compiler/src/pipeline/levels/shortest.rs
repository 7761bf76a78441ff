//! The shortest way between any two ends, over the links that are open. It needs no tables.

use std::convert::Infallible;

use domc_geometry::NodeId;
use domc_navigate::{End, LinkChoice, Trial};
use domc_tables::{self as tables, Edge, StopGraph};

use crate::model::connections::Island;
use crate::pipeline::{Scenes, answers};
use crate::{Model, Node, Way};

pub(crate) struct ShortestWays<'a> {
    scenes: &'a Scenes,
    model: &'a Model,
    /// It is empty if the memory budget has no room for it, which a build reports.
    graph: StopGraph,
    /// The model's node for each of its stops.
    stops: Vec<Node>,
}

impl<'a> ShortestWays<'a> {
    pub(crate) fn new(scenes: &'a Scenes, model: &'a Model) -> Self {
        let mut firsts = vec![0];
        for level in 0..scenes.levels.len() {
            firsts.push(firsts[level] + scenes.devices(level).scene.node_count() as u32);
        }
        let number = |level: usize, device: NodeId| tables::NodeId(firsts[level] + device.0);
        let graph =
            (!model.declared_links.is_empty()).then(|| scenes.stop_graph(model, number).ok());
        let graph = graph.flatten().unwrap_or_default();
        let node = |stop: usize| {
            let level = firsts.partition_point(|&first| first <= graph.node(stop).0) - 1;
            scenes.node(model, (level, NodeId(graph.node(stop).0 - firsts[level])))
        };
        Self { stops: (0..graph.stop_count()).map(node).collect(), scenes, model, graph }
    }

    /// `None` if an end is not on the ground.
    pub(crate) fn between(&self, ends: [End<Node>; 2], closed: &[usize]) -> Option<Way> {
        let (Self { model, graph, .. }, mut best) = (self, self.leg(ends)?);
        let [Some(first), Some(last)] = ends.map(|end| self.island_in_graph(end)) else {
            return Some(best);
        };
        let (mut choice, mut is_closed) =
            (LinkChoice::default(), vec![false; model.declared_links.len()]);
        closed.iter().for_each(|&link| is_closed[link] = true);
        for (bounds, (end, island)) in
            choice.bounds.iter_mut().zip(ends.into_iter().zip([first, last]))
        {
            let at = model.end_position(end);
            let distance = |&stop: &Node| at.distance(model.end_position(End::Node(stop)));
            let least = |stop| if model.counts_hops() { 0.0 } else { distance(stop) };
            bounds.extend(self.stops[graph.stops_of(island)].iter().map(least));
        }
        let mut least = self.cost(&best);
        let Ok(()) = choice.shortest((graph, &is_closed), [first, last], least, |chain| {
            let (way, trial) = self.by(ends, chain);
            if trial.total < least {
                (best, least) = (way, trial.total);
            }
            Ok::<_, Infallible>(trial)
        });
        Some(best.between(ends))
    }

    fn by(&self, [mut from, to]: [End<Node>; 2], chain: &[Edge]) -> (Way, Trial) {
        let (mut way, mut costs) = (Way { stops: Vec::new(), length: 0.0 }, Vec::new());
        for edge in chain.iter().map(Some).chain([None]) {
            let end = edge.map_or(to, |edge| End::Node(self.stops[edge.from]));
            let mut leg = self.leg([from, end]).unwrap_or_default();
            costs.push(self.cost(&leg));
            if let Some((edge, last)) = edge.zip(leg.stops.last_mut()) {
                (last.1, from) = (Some(edge.step.link.index()), End::Node(self.stops[edge.to]));
                leg.length += edge.step.cost();
            }
            way.stops.append(&mut leg.stops);
            way.length += leg.length;
        }
        let total = costs.iter().copied().chain(chain.iter().map(|edge| edge.weight)).sum();
        (way, Trial { total, legs: [costs[0], costs[costs.len() - 1]] })
    }

    /// The way that takes no link.
    fn leg(&self, ends: [End<Node>; 2]) -> Option<Way> {
        let levels = ends.map(|end| self.model.end_position(end).level().index());
        let [from, to] = ends.map(|end| end.try_map(|node| self.model.node_id(node)));
        let ((db, plan), ids) = (self.scenes.levels.get(levels[0])?, [from?, to?]);
        if levels[0] != levels[1] {
            return ends.iter().all(|&end| self.island(end).is_some()).then(Way::default);
        }
        Some(Way::of_leg(self.model.on(levels[0]), &answers::find_shortest(db, *plan, ids)?))
    }

    fn cost(&self, way: &Way) -> f64 {
        match way.stops.len() {
            stops @ 1.. if self.model.counts_hops() => (stops - 1) as f64,
            _ => way.length,
        }
    }

    /// That of the ground, whatever the radio.
    fn island(&self, end: End<Node>) -> Option<Island> {
        let (model, at) = (self.model, self.model.end_position(end));
        let level = at.level().index();
        match end {
            End::Node(node) => Some((level, model.island(node)?)),
            End::Position(_) => Some((level, model.on(level).ground()?.place(at.into())?.1)),
        }
    }

    fn island_in_graph(&self, end: End<Node>) -> Option<usize> {
        let (model, graph) = (self.model, &self.graph);
        let island = match end {
            End::Node(node) => model.island_of_routes(node),
            End::Position(_) if model.params.radio().is_some_and(|it| it.needs_devices()) => None,
            End::Position(_) => self.island(end),
        }?;
        let first_stop = |index| self.stops[graph.stops_of(index).start];
        (0..graph.islands().len())
            .find(|&index| model.island_of_routes(first_stop(index)) == Some(island))
    }
}
