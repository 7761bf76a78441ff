//! A bundle made from an earlier one. It depends on that and not only on the plan, so salsa keeps none
//! of it, and the stages of a plain build stay what they are.

use std::sync::Arc;

use domc_geometry::{Job, NodeId};
use domc_schemes::mend::{Change, Numbering, RebuildReason, mend};
use domc_tables::{Bundle, Network, Scheme, Table};

use super::bundle::{Packed, pack};
use super::control::run;
use super::graph::{Devices, visibility};
use super::stages::{Product, get, stretch_bound, tables, within_budget};
use super::{Db, Plan};
use crate::Stage;

/// Mended tables may hold this times the entries of a clean build.
const MOST_GROWTH: f64 = 1.1;

pub(crate) fn mended(
    db: &dyn Db,
    plan: Plan,
    old: &Bundle,
) -> Product<Result<Packed, RebuildReason>> {
    let (numbering, change) = match run(db, Stage::Bundle, || compare(db, plan, old)) {
        Ok(found) => found,
        Err(reason) => return Ok(Err(reason)),
    };
    let network = match &change {
        None => old.shared_network(),
        Some(change) => {
            let graph = get(visibility(db, plan))?;
            db.control().log.ran(Stage::Tables);
            let work = |job: &Job| mend(old, graph, (&numbering, change), job);
            match within_budget(db, plan, Stage::Tables, work)? {
                Ok(network) => Arc::new(network),
                Err(reason) => return Ok(Err(reason)),
            }
        }
    };
    // The edit itself may have made tables larger, which only a clean build can tell.
    let mean = |network: &Network| {
        let entries: usize = network.tables().iter().map(Table::entry_count).sum();
        entries as f64 / Devices::of(db, plan).scene.node_count() as f64
    };
    let mut clean_entries = old.clean_entries();
    if change.is_some() && mean(&network) > clean_entries * MOST_GROWTH {
        clean_entries = mean(get(tables(db, plan))?);
        if mean(&network) > clean_entries * MOST_GROWTH {
            return Ok(Err(RebuildReason::Grown));
        }
    }
    db.control().log.ran(Stage::Bundle);
    let is_mended = change.is_some() || old.is_mended();
    pack(db, plan, network, numbering, Some(old), is_mended.then_some(clean_entries)).map(Ok)
}

/// The numbers that the nodes inherit, and what has changed if anything has.
fn compare(
    db: &dyn Db,
    plan: Plan,
    old: &Bundle,
) -> Result<(Numbering, Option<Change>), RebuildReason> {
    let (scene, devices, site) = (plan.scene(db), Devices::of(db, plan).scene, old.site());
    if old.scheme() != *plan.scheme(db) {
        return Err(RebuildReason::OtherScheme);
    } else if site.radio() != *plan.radio(db) {
        return Err(RebuildReason::OtherRadio);
    }
    let is_recursive = old.scheme() == Scheme::Recursive;
    let has_bound = old.stretch_bound() == stretch_bound(db, plan);
    // The bound of `recursive` may differ only because the site does.
    if old.epsilon() != *plan.epsilon(db) || !has_bound && !is_recursive {
        return Err(RebuildReason::OtherBound);
    } else if let Some(numbering) = Numbering::by_position(devices, site)
        && Change::new(site, scene, devices, &numbering).is_empty()
    {
        return if has_bound { Ok((numbering, None)) } else { Err(RebuildReason::OtherBound) };
    } else if is_recursive {
        return Err(RebuildReason::Recursive);
    }
    let same_name = site.match_by_name(plan.names(db));
    let of_device = |[new, old]: [domc_tables::NodeId; 2]| {
        Some((Devices::of(db, plan).at(NodeId(new.0))?, old))
    };
    let numbering =
        Numbering::inherit(devices, site, &Vec::from_iter(same_name.filter_map(of_device)))?;
    let change = Change::new(site, scene, devices, &numbering);
    Ok((numbering, Some(change)))
}
