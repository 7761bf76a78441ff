//! The stage that answers the file's queries. Each pair of nodes is remembered on its own, and
//! salsa reuses the slots of pairs that are no longer asked for.

use domc_geometry::{NodeId, Path};
use domc_tables::{ForwardError, Hop};

use super::control::run;
use super::stages::{Failure, get, mesh, tables};
use super::{Db, Plan};
use crate::Stage;

#[salsa::tracked]
pub(crate) fn shortest_paths(db: &dyn Db, plan: Plan) -> Vec<Path> {
    plan.pairs(db).iter().map(|&ends| shortest_path(db, plan, ends)).collect()
}

#[salsa::tracked(returns(clone))]
fn shortest_path(db: &dyn Db, plan: Plan, ends: [NodeId; 2]) -> Path {
    let mesh = mesh(db, plan);
    run(db, Stage::Queries, || mesh.shortest_path(plan.scene(db), ends[0], ends[1]))
}

#[salsa::tracked]
pub(crate) fn table_routes(db: &dyn Db, plan: Plan) -> Result<Vec<Vec<Hop>>, Failure> {
    plan.pairs(db).iter().map(|&ends| table_route(db, plan, ends)).collect()
}

#[salsa::tracked(returns(clone))]
fn table_route(db: &dyn Db, plan: Plan, ends: [NodeId; 2]) -> Result<Vec<Hop>, Failure> {
    let (network, [from, to]) =
        (get(tables(db, plan))?, ends.map(|end| domc_tables::NodeId(end.0)));
    match run(db, Stage::Queries, || network.route(from, to).collect()) {
        Err(ForwardError::Unreachable(_)) => Ok(Vec::new()),
        hops => hops.map_err(Failure::internal),
    }
}
