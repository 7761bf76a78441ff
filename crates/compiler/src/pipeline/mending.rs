//! A bundle made from an earlier one. It depends on that and not only on the plan, so salsa keeps none
//! of it, and the stages of a plain build stay what they are.

use std::sync::Arc;

use domc_geometry::{Job, NodeId};
use domc_schemes::mend::{Anew, Change, Numbering, mend};
use domc_tables::{Bundle, Network, Scheme, Table};

use super::control::run;
use super::site::{device, devices, site};
use super::stages::{Failure, Packed, get, stretch_bound, tables, visibility, within_budget};
use super::{Db, Plan};
use crate::Stage;

/// Mended tables may hold this times the entries of a clean build.
const MOST_GROWTH: f64 = 1.1;

/// The bundle, and the numbers that it gives the devices.
pub(crate) fn mended(
    db: &dyn Db,
    plan: Plan,
    old: &Bundle,
) -> Result<Result<(Packed, Numbering), Anew>, Failure> {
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
        entries as f64 / devices(db, plan).node_count() as f64
    };
    let mut clean_entries = old.clean_entries();
    if change.is_some() && mean(&network) > clean_entries * MOST_GROWTH {
        clean_entries = mean(get(tables(db, plan))?);
        if mean(&network) > clean_entries * MOST_GROWTH {
            return Ok(Err(Anew::Grown));
        }
    }
    db.control().log.ran(Stage::Bundle);
    let is_mended = change.is_some() || old.is_mended();
    let packed = run(db, Stage::Bundle, || {
        let has_mark = |network: &Network| network.tables().iter().any(|it| it.mark().is_some());
        let needs_mark = !plan.is_free_standing(db) || has_mark(old.network());
        let network = match needs_mark && !has_mark(&network) {
            true => Arc::new(Arc::unwrap_or_clone(network).marked()),
            false => network,
        };
        let site = site(db, plan, (&numbering, Some(old.site())), !needs_mark && !is_mended)?;
        let bundle = Bundle::new(old.scheme(), old.epsilon(), old.stretch_bound(), site, network)?;
        Ok(Packed::new(if is_mended { bundle.mended_from(old, clean_entries) } else { bundle }))
    });
    packed.map(|packed| Ok((packed, numbering))).map_err(Failure::internal::<domc_tables::Invalid>)
}

/// The numbers that the nodes inherit, and what has changed if anything has.
fn compare(db: &dyn Db, plan: Plan, old: &Bundle) -> Result<(Numbering, Option<Change>), Anew> {
    let (scene, devices, site) = (plan.scene(db), devices(db, plan), old.site());
    if old.scheme() != *plan.scheme(db) {
        return Err(Anew::OtherScheme);
    } else if site.radio() != *plan.radio(db) {
        return Err(Anew::OtherRadio);
    }
    let is_recursive = old.scheme() == Scheme::Recursive;
    let has_bound = old.stretch_bound() == stretch_bound(db, plan);
    // The bound of `recursive` may differ only because the site does.
    if old.epsilon() != *plan.epsilon(db) || !has_bound && !is_recursive {
        return Err(Anew::OtherBound);
    } else if let Some(numbering) = Numbering::by_position(devices, site)
        && Change::new(site, scene, devices, &numbering).is_empty()
    {
        return if has_bound { Ok((numbering, None)) } else { Err(Anew::OtherBound) };
    } else if is_recursive {
        return Err(Anew::Recursive);
    }
    let namesakes = site.namesakes(plan.names(db));
    let of_device =
        |[new, old]: [domc_tables::NodeId; 2]| Some((device(db, plan, NodeId(new.0))?, old));
    let numbering =
        Numbering::inherit(devices, site, &Vec::from_iter(namesakes.filter_map(of_device)))?;
    let change = Change::new(site, scene, devices, &numbering);
    Ok((numbering, Some(change)))
}
