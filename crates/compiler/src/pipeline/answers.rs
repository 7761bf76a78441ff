//! The stage that answers the file's queries. Each pair of nodes is remembered on its own, and
//! salsa reuses the slots of pairs that are no longer asked for.

use domc_geometry::{NodeId, Path};
use domc_schemes::mend::Numbering;
use domc_tables::{ForwardError, Hop, Network};

use super::control::run;
use super::site::device;
use super::stages::{Failure, counts_hops, get, mesh, tables};
use super::{Db, Plan};
use crate::Stage;

#[salsa::tracked]
pub(crate) fn shortest_paths(db: &dyn Db, plan: Plan) -> Vec<Path> {
    plan.pairs(db).iter().map(|&ends| shortest_path(db, plan, ends)).collect()
}

#[salsa::tracked(returns(clone))]
fn shortest_path(db: &dyn Db, plan: Plan, ends: [NodeId; 2]) -> Path {
    run(db, Stage::Queries, || find_shortest(db, plan, ends))
}

/// The shortest path between two nodes of the scene: over its links, in a radio network.
pub(crate) fn find_shortest(db: &dyn Db, plan: Plan, [from, to]: [NodeId; 2]) -> Path {
    let scene = plan.scene(db);
    let Some(links) = plan.links(db) else { return mesh(db, plan).shortest_path(scene, from, to) };
    let [Some(from), Some(to)] = [from, to].map(|end| device(db, plan, end)) else {
        return Path { nodes: Vec::new(), length: f64::INFINITY };
    };
    let Path { nodes, length } = links.shortest_path(from, to, counts_hops(db, plan));
    let nodes = nodes.into_iter().filter_map(|it| scene.node_at(links.devices().position(it)));
    Path { nodes: nodes.collect(), length }
}

#[salsa::tracked]
pub(crate) fn table_routes(db: &dyn Db, plan: Plan) -> Result<Vec<Vec<Hop>>, Failure> {
    plan.pairs(db).iter().map(|&ends| table_route(db, plan, ends)).collect()
}

#[salsa::tracked(returns(clone))]
fn table_route(db: &dyn Db, plan: Plan, ends: [NodeId; 2]) -> Result<Vec<Hop>, Failure> {
    route(db, plan, get(tables(db, plan))?, ends, |device| domc_tables::NodeId(device.0))
}

/// The same as [`table_routes`], by other tables than the plan's own.
pub(crate) fn mended_routes(
    db: &dyn Db,
    plan: Plan,
    network: &Network,
    numbering: &Numbering,
) -> Result<Vec<Vec<Hop>>, Failure> {
    let route = |&ends| {
        db.control().log.ran(Stage::Queries);
        route(db, plan, network, ends, |device| numbering.number(device))
    };
    plan.pairs(db).iter().map(route).collect()
}

fn route(
    db: &dyn Db,
    plan: Plan,
    network: &Network,
    ends: [NodeId; 2],
    number: impl Fn(NodeId) -> domc_tables::NodeId,
) -> Result<Vec<Hop>, Failure> {
    let [Some(from), Some(to)] = ends.map(|end| device(db, plan, end).map(&number)) else {
        return Ok(Vec::new());
    };
    match run(db, Stage::Queries, || network.route(from, to).collect()) {
        Err(ForwardError::Unreachable(_)) => Ok(Vec::new()),
        hops => hops.map_err(Failure::internal),
    }
}
