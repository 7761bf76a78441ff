//! A bundle made from an earlier one. It depends on that and not only on the plan, so salsa keeps none
//! of it, and the stages of a plain build stay what they are.

use std::sync::Arc;

use domc_geometry::{Job, NodeId};
use domc_schemes::mend::{Change, RebuildReason, mend};
use domc_schemes::{Numbering, Update};
use domc_tables::{self as tables, Bundle, Network, Scheme, Site, Table};

use super::bundle::{Packed, pack};
use super::control::run;
use super::graph::{Devices, visibility};
use super::stages::{Product, get, single_parts, stretch_bound, within_budget};
use super::{Db, Plan};
use crate::Stage;

/// Mended tables may hold this times the entries of new ones.
const MOST_GROWTH: f64 = 1.1;

/// A bundle with the numbers of the old one.
pub(crate) struct Updated {
    pub(crate) packed: Packed,
    pub(crate) update: Update,
    /// Why its tables are new, if they are not mended.
    pub(crate) anew: Option<RebuildReason>,
}

/// Fails with a reason if the numbers cannot be kept.
pub(crate) fn updated(
    db: &dyn Db,
    plan: Plan,
    old: &Bundle,
) -> Product<Result<Updated, RebuildReason>> {
    let (site, devices) = (old.site(), Devices::of(db, plan).scene);
    let mismatch = mismatch(db, plan, old);
    let is_recursive = *plan.scheme(db) == Scheme::Recursive;
    let Some((mut numbering, mut update)) = run(db, Stage::Bundle, || inherit(db, plan, site))
    else {
        return Ok(Err(RebuildReason::OtherSite));
    };
    if update.added > 0 {
        if is_recursive {
            return Ok(Err(mismatch.unwrap_or(RebuildReason::Recursive)));
        }
        let graph = get(visibility(db, plan))?;
        let complete =
            |job: &Job| numbering.complete((graph, site), *plan.spare(db), &mut update, job);
        within_budget(db, plan, Stage::Tables, complete)?;
    }
    let change = run(db, Stage::Bundle, || Change::new(site, plan.scene(db), devices, &numbering));
    update.has_new_walls = change.has_new_walls();

    let (is_same_site, has_bound) =
        (update == Update::default(), old.stretch_bound() == stretch_bound(db, plan));
    let (network, clean_entries, anew) = if is_same_site && has_bound && mismatch.is_none() {
        (old.shared_network(), old.is_mended().then(|| old.clean_entries()), None)
    } else if is_recursive {
        // Its bound may differ only because the site does.
        let reason =
            if is_same_site { RebuildReason::OtherBound } else { RebuildReason::Recursive };
        return Ok(Err(mismatch.unwrap_or(reason)));
    } else {
        let (network, entries, anew) =
            new_tables(db, plan, old, (&numbering, &update, &change), mismatch)?;
        (Arc::new(network), Some(entries), anew)
    };
    db.control().log.ran(Stage::Bundle);
    let packed = pack(db, plan, network, Arc::new(numbering), Some(old), clean_entries)?;
    Ok(Ok(Updated { packed, update, anew }))
}

/// The setting that makes the old tables useless, if one does.
fn mismatch(db: &dyn Db, plan: Plan, old: &Bundle) -> Option<RebuildReason> {
    if old.scheme() != *plan.scheme(db) {
        Some(RebuildReason::OtherScheme)
    } else if old.site().radio() != *plan.radio(db) {
        Some(RebuildReason::OtherRadio)
    } else {
        let matters = old.scheme() == Scheme::Recursive;
        (matters && old.epsilon() != *plan.epsilon(db)).then_some(RebuildReason::OtherBound)
    }
}

fn inherit(db: &dyn Db, plan: Plan, old: &Site) -> Option<(Numbering, Update)> {
    let devices = Devices::of(db, plan);
    let of_device = |[new, old]: [tables::NodeId; 2]| Some((devices.at(NodeId(new.0))?, old));
    let [typed, in_maps] = [false, true].map(|is_in_map| {
        let shapes = plan.names(db).iter().filter(|it| it.is_outline_in_map() == is_in_map);
        Vec::from_iter(old.match_by_name(shapes).filter_map(of_device))
    });
    Numbering::inherit(devices.scene, old, [&typed, &in_maps])
}

/// The old tables mended if that will do, and else new ones with the reason. Between them stand the entries
/// a node that later mends are held to.
fn new_tables(
    db: &dyn Db,
    plan: Plan,
    old: &Bundle,
    edit @ (numbering, update, _): (&Numbering, &Update, &Change),
    mismatch: Option<RebuildReason>,
) -> Product<(Network, f64, Option<RebuildReason>)> {
    let (graph, bound) = (get(visibility(db, plan))?, stretch_bound(db, plan));
    let has_bound = old.stretch_bound() == bound;
    let mean = |network: &Network| {
        let entries: usize = network.tables().iter().map(Table::entry_count).sum();
        entries as f64 / graph.node_count().max(1) as f64
    };
    db.control().log.ran(Stage::Tables);
    let mended = match mismatch {
        Some(reason) => Err(reason),
        None => {
            within_budget(db, plan, Stage::Tables, |job: &Job| mend(old, graph, edit, bound, job))?
        }
    };
    let mended = match mended {
        // A new stock of numbers takes entries of its own, in new tables too.
        Ok(mended) if has_bound && update.new_numbers > 0 => {
            let worn = old.sizes().entries_mean / old.clean_entries();
            let entries = mean(&mended) / worn.max(1.0);
            return Ok((mended, entries, None));
        }
        Ok(mended) if has_bound && mean(&mended) <= old.clean_entries() * MOST_GROWTH => {
            return Ok((mended, old.clean_entries(), None));
        }
        mended => mended,
    };
    // Only new tables can tell what size the edit or another bound calls for.
    let new = single_parts(db, plan, numbering)?;
    let entries = mean(&new);
    Ok(match mended {
        Ok(mended) if mean(&mended) <= entries * MOST_GROWTH => (mended, entries, None),
        _ if !has_bound && mismatch.is_none() => (new, entries, Some(RebuildReason::OtherBound)),
        mended => (new, entries, Some(mended.err().unwrap_or(RebuildReason::Grown))),
    })
}
