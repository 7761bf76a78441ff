//! What stands above the levels: the graph of the links' stops, the tables that cross them, and shortest ways.
//!
//! It reads several databases, so salsa cannot keep it. The last tables and the last bundle are remembered here.

mod joined;
mod memo;
mod numbers;
mod shortest;

use std::sync::Arc;

use domc_geometry::NodeId;
use domc_schemes::levels::StopTrees;
use domc_tables::{self as tables, LinkId, LinkStep, StopGraph};

pub(crate) use self::joined::{Joined, Memos};
pub(crate) use self::shortest::ShortestWays;
use super::graph::{Devices, visibility};
use super::stages::{Failure, Product, get, within_budget};
use super::{Db, Plan, Scenes};
use crate::{Model, Node, Stage};

#[salsa::tracked(no_eq)]
fn stop_trees(db: &dyn Db, plan: Plan) -> Product<Arc<StopTrees>> {
    let devices = Devices::of(db, plan);
    let mut stops = Vec::from_iter(plan.stops(db).iter().filter_map(|&stop| devices.at(stop)));
    if stops.is_empty() {
        return Ok(Arc::default());
    }
    stops.sort_unstable();
    let graph = get(visibility(db, plan))?;
    within_budget(db, plan, Stage::Trees, |job| StopTrees::new(graph, &stops, job)).map(Arc::new)
}

impl Scenes {
    fn devices(&self, level: usize) -> Devices<'_> {
        let (db, plan) = &self.levels[level];
        Devices::of(db, *plan)
    }

    /// A node's level, and its number among the devices there.
    fn device(&self, model: &Model, node: Node) -> Option<(usize, NodeId)> {
        let level = model.level_of(node);
        Some((level, self.devices(level).at(model.node_id(node)?)?))
    }

    /// The reverse of that.
    fn node(&self, model: &Model, (level, device): (usize, NodeId)) -> Node {
        model.on(level).node(self.devices(level).ground_node(device))
    }

    fn stop_trees(&self) -> Product<Vec<&Arc<StopTrees>>> {
        self.levels.iter().map(|(db, plan)| get(stop_trees(db, *plan))).collect()
    }

    /// `number` is told a level and a device there. A link's number is its index in the model.
    fn stop_graph(
        &self,
        model: &Model,
        number: impl Fn(usize, NodeId) -> tables::NodeId,
    ) -> Product<StopGraph> {
        let (number, mut steps) = (&number, Vec::new());
        let trees = self.stop_trees()?.into_iter().enumerate();
        let islands =
            trees.flat_map(|(level, trees)| trees.island_stops(move |it| number(level, it)));
        for (id, link) in (0..).map(LinkId).zip(&model.declared_links) {
            for (ends, cost) in link.steps() {
                let ends = ends.map(|end| self.device(model, end).expect("every stop is a device"));
                steps.push(LinkStep::new(id, ends.map(|(level, it)| number(level, it)), cost));
            }
        }
        StopGraph::new(islands.collect(), steps, model.counts_hops()).map_err(Failure::internal)
    }
}

impl Model {
    fn counts_hops(&self) -> bool {
        self.params.radio().is_some_and(|radio| radio.counts_hops)
    }
}
