//! The stage `bundle`: tables, names and geometry put together. Nothing else knows of format versions.

use std::sync::Arc;

use domc_geometry::{NodeId, Point};
use domc_navigate::Router;
use domc_schemes::Numbering;
use domc_tables::{self as tables, Aids, Boundary, Bundle, Invalid, Network, Radio, Site};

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
    pack(db, plan, network, Arc::clone(stages::numbering(db, plan)), None, None)
}

/// `old` is the bundle that the numbers come from. `clean_entries` is the size of the tables when they were
/// last made anew, unless they are those of a plain build.
pub(super) fn pack(
    db: &dyn Db,
    plan: Plan,
    network: Arc<Network>,
    numbering: Arc<Numbering>,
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
        if !is_version_1 {
            // Preparing takes about as long as a mend.
            let prepared = if old.is_none() { prepared(db, plan).clone() } else { Vec::new() };
            let outlines = plan.outlines(db).clone();
            bundle = bundle.with_aids(Aids { outlines, prepared });
        }
        if let Some((old, entries)) = old.zip(clean_entries) {
            bundle = bundle.mended_from(old, entries);
        }
        let bytes = Arc::new(bundle.to_bytes());
        Ok(Packed { router: Arc::new(Router::new(bundle)), bytes, numbering })
    })
}

/// What a program would have to compute before its first route between positions, if it can have any.
#[salsa::tracked]
fn prepared(db: &dyn Db, plan: Plan) -> Vec<u8> {
    match plan.radio(db).is_some_and(Radio::needs_devices) {
        true => Vec::new(),
        false => domc_navigate::prepare(&Vec::from_iter(plan.scene(db).obstacles().map(Vec::from))),
    }
}

/// The tables with a mark, unless they can stay in version 1, which has none. That copies shared tables,
/// so the stage that makes them calls this at once.
pub(super) fn marked(
    db: &dyn Db,
    plan: Plan,
    network: Arc<Network>,
    old: Option<&Bundle>,
) -> Arc<Network> {
    let needs_mark = !plan.is_free_standing(db)
        || old.map_or_else(|| *plan.spare(db) > 0.0, |old| has_mark(old.network()));
    if !needs_mark || has_mark(&network) {
        return network;
    }
    // The mark is a part of every address, so it lasts as long as the numbers do.
    let network = Arc::unwrap_or_clone(network);
    Arc::new(match old {
        Some(old) => network.with_mark(old.mark()),
        None => network.marked(),
    })
}

fn has_mark(network: &Network) -> bool {
    network.tables().iter().any(|table| table.mark().is_some())
}

/// An unused number stays where it is in `old`. A new spare one is where its stand-in is.
fn site(
    db: &dyn Db,
    plan: Plan,
    numbering: &Numbering,
    old: Option<&Site>,
    is_version_1: bool,
) -> Result<Site, Invalid> {
    let (scene, devices) = (plan.scene(db), Devices::of(db, plan));
    let (pair, known) = (|at: Point| [at.x, at.y], old.map_or(0, Site::node_count));
    let nodes = || (0..numbering.count() as u32).map(|number| (number, numbering.node(number)));
    let position = |(number, node): (u32, Option<NodeId>)| match node {
        Some(node) => pair(devices.scene.position(node)),
        None if (number as usize) < known => {
            old.map_or([0; 2], |old| old.grid_position(tables::NodeId(number)))
        }
        None => [0; 2],
    };
    let mut positions: Vec<[i64; 2]> = nodes().map(position).collect();
    for (number, stand_in) in numbering.spares().filter(|spare| spare.0.index() >= known) {
        positions[number.index()] = pair(devices.scene.position(stand_in));
    }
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
        spare: numbering.spares().map(|spare| spare.0).collect(),
        radio: *plan.radio(db),
    };
    Site::on_ground(positions, names, boundary)
}
