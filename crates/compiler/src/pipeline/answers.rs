//! The stage that answers the file's queries. Each pair of ends is remembered on its own, and
//! salsa reuses the slots of pairs that are no longer asked for.

use domc_geometry::{NodeId, Path, Point};
use domc_navigate::{self as navigate, End};
use domc_tables as tables;

use super::bundle::{Packed, bundle};
use super::control::run;
use super::graph::{Devices, mesh};
use super::stages::{self, Failure, Product, get};
use super::{Db, Plan};
use crate::Stage;

/// Nodes go by their numbers in the ground's scene.
pub(crate) type Ends = [End<NodeId>; 2];

/// A way between two ends on one level, if there is one.
#[derive(Clone, PartialEq)]
pub(crate) struct Leg {
    /// Both ends and the nodes between them, or just one end if the way has no length.
    pub(crate) stops: Vec<End<NodeId>>,
    pub(crate) length: f64,
}

impl Leg {
    pub(crate) fn new(
        [from, to]: Ends,
        between: impl IntoIterator<Item = NodeId>,
        length: f64,
    ) -> Self {
        let rest = between.into_iter().map(End::Node).chain([to]).filter(|_| length > 0.0);
        let stops = [from].into_iter().chain(rest).filter(|_| length.is_finite());
        Self { stops: stops.collect(), length }
    }
}

#[salsa::tracked]
pub(crate) fn shortest_paths(db: &dyn Db, plan: Plan) -> Vec<Option<Leg>> {
    plan.pairs(db).iter().map(|&ends| shortest_path(db, plan, ends)).collect()
}

#[salsa::tracked(returns(clone))]
fn shortest_path(db: &dyn Db, plan: Plan, ends: Ends) -> Option<Leg> {
    run(db, Stage::Queries, || find_shortest(db, plan, ends))
}

/// `None` if an end is blocked. Between two nodes of a radio network, the way is over its links.
pub(crate) fn find_shortest(db: &dyn Db, plan: Plan, ends: Ends) -> Option<Leg> {
    let (scene, devices) = (plan.scene(db), Devices::of(db, plan));
    let (Some((links, counts_hops)), [End::Node(from), End::Node(to)]) = (devices.links, ends)
    else {
        let positions: [Point; 2] = ends.map(|end| end.position(|node| scene.position(node)));
        let Path { nodes, length } = mesh(db, plan).shortest_between(scene, positions)?;
        return Some(Leg::new(ends, nodes, length));
    };
    let Some((from, to)) = devices.at(from).zip(devices.at(to)) else {
        return Some(Leg::new(ends, [], f64::INFINITY));
    };
    let Path { nodes, length } = links.shortest_path(from, to, counts_hops);
    let stops = nodes.into_iter().map(|device| End::Node(devices.ground_node(device)));
    Some(Leg { stops: stops.collect(), length })
}

/// The tables' route for each query, or `None` between islands.
#[salsa::tracked]
pub(crate) fn table_routes(db: &dyn Db, plan: Plan) -> Product<Vec<Option<navigate::Path>>> {
    plan.pairs(db).iter().map(|&ends| table_route(db, plan, ends)).collect()
}

/// A route between nodes is taken from the tables and not the bundle, so that it survives a new name.
#[salsa::tracked(returns(clone))]
fn table_route(db: &dyn Db, plan: Plan, ends: Ends) -> Product<Option<navigate::Path>> {
    let devices = Devices::of(db, plan);
    let [Some(End::Node(from)), Some(End::Node(to))] =
        ends.map(|end| end.try_map(|it| devices.at(it)))
    else {
        return route(db, plan, get(bundle(db, plan))?, ends);
    };
    let (network, numbering) = (get(stages::tables(db, plan))?, stages::numbering(db, plan));
    let ends = [from, to].map(|node| numbering.number(node));
    let position = |number: tables::NodeId| {
        devices.scene.position(numbering.node(number.0).expect("a route passes only nodes"))
    };
    run(db, Stage::Queries, || navigate::Path::between_nodes(network, ends, position))
        .map_err(Failure::internal)
}

/// The route by any bundle of the plan's scene.
pub(crate) fn route(
    db: &dyn Db,
    plan: Plan,
    packed: &Packed,
    ends: Ends,
) -> Product<Option<navigate::Path>> {
    let number = |node| Some(packed.numbering.number(Devices::of(db, plan).at(node)?));
    let [Some(from), Some(to)] = ends.map(|end| end.try_map(number)) else { return Ok(None) };
    run(db, Stage::Queries, || packed.router.route([from, to], false)).map_err(Failure::internal)
}
