//! The stage `bundle`: tables, names and geometry put together. Nothing else knows of format versions.

use std::sync::Arc;

use domc_geometry::{NodeId, Point};
use domc_navigate::Router;
use domc_schemes::mend::Numbering;
use domc_tables::{self as tables, Boundary, Bundle, Invalid, Network, Site};

use super::control::run;
use super::graph::Devices;
use super::stages::{self, Failure, Product, get, stretch_bound};
use super::{Db, Plan};
use crate::Stage;

/// A bundle, and its file.
#[derive(Clone)]
pub(crate) struct Packed {
    pub(crate) router: Arc<Router>,
    pub(crate) bytes: Arc<Vec<u8>>,
    pub(crate) numbering: Arc<Numbering>,
}

#[salsa::tracked(no_eq)]
pub(crate) fn bundle(db: &dyn Db, plan: Plan) -> Product<Packed> {
    let network = Arc::clone(get(stages::tables(db, plan))?);
    pack(db, plan, network, Numbering::plain(Devices::of(db, plan).scene), None, None)
}

/// `old` is the bundle that the tables come from. `clean_entries` is the size of the last clean build,
/// if they were mended since.
pub(super) fn pack(
    db: &dyn Db,
    plan: Plan,
    network: Arc<Network>,
    numbering: Numbering,
    old: Option<&Bundle>,
    clean_entries: Option<f64>,
) -> Product<Packed> {
    let (scheme, epsilon, bound) = (*plan.scheme(db), *plan.epsilon(db), stretch_bound(db, plan));
    run(db, Stage::Bundle, || {
        let network = marked(db, plan, network, old);
        let is_version_1 =
            *plan.is_free_standing(db) && !has_mark(&network) && clean_entries.is_none();
        let mut bundle = site(db, plan, &numbering, old.map(Bundle::site), is_version_1)
            .and_then(|site| Bundle::new(scheme, epsilon, bound, site, network))
            .map_err(Failure::internal)?;
        if let Some((old, entries)) = old.zip(clean_entries) {
            bundle = bundle.mended_from(old, entries);
        }
        let bytes = Arc::new(bundle.to_bytes());
        Ok(Packed { router: Arc::new(Router::new(bundle)), bytes, numbering: Arc::new(numbering) })
    })
}

/// The tables with a mark, unless they can stay in version 1, which has none. That copies shared tables,
/// so the stage that makes them calls this at once.
pub(super) fn marked(
    db: &dyn Db,
    plan: Plan,
    network: Arc<Network>,
    old: Option<&Bundle>,
) -> Arc<Network> {
    let needs_mark = !plan.is_free_standing(db) || old.is_some_and(|old| has_mark(old.network()));
    match needs_mark && !has_mark(&network) {
        true => Arc::new(Arc::unwrap_or_clone(network).marked()),
        false => network,
    }
}

fn has_mark(network: &Network) -> bool {
    network.tables().iter().any(|table| table.mark().is_some())
}

/// An unused number stays where it is in `old`.
fn site(
    db: &dyn Db,
    plan: Plan,
    numbering: &Numbering,
    old: Option<&Site>,
    is_version_1: bool,
) -> Result<Site, Invalid> {
    let (scene, devices) = (plan.scene(db), Devices::of(db, plan));
    let pair = |at: Point| [at.x, at.y];
    let nodes = || (0..numbering.count() as u32).map(|number| (number, numbering.node(number)));
    let position = |(number, node): (u32, Option<NodeId>)| match node {
        Some(node) => pair(devices.scene.position(node)),
        None => old.map_or([0; 2], |old| old.grid_position(tables::NodeId(number))),
    };
    let mut positions: Vec<[i64; 2]> = nodes().map(position).collect();
    let number = |node: NodeId| match devices.at(node) {
        Some(device) => numbering.number(device),
        None => {
            positions.push(pair(scene.position(node)));
            tables::NodeId(positions.len() as u32 - 1)
        }
    };
    let numbers: Vec<tables::NodeId> = scene.nodes().map(number).collect();
    let names =
        plan.names(db).iter().map(|it| it.renumbered(|node| numbers[node.index()])).collect();
    if is_version_1 {
        return Site::free_standing(positions, names);
    }
    let boundary = Boundary {
        rings: scene.rings().map(|ring| numbers[ring].to_vec()).collect(),
        islands: nodes()
            .map(|(_, node)| node.map_or(0, |it| devices.scene.island(it) as u32))
            .collect(),
        unused: numbering.unused().collect(),
        radio: *plan.radio(db),
    };
    Site::on_ground(positions, names, boundary)
}
