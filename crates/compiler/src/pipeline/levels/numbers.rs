//! Each level's own bundle, and where its numbers lie among those of the whole site.
//!
//! A plain build puts the levels one after another. With an earlier bundle, each level is mended from its own, keeps
//! its numbers, and takes any more from the end.

use domc_schemes::Update;
use domc_schemes::mend::RebuildReason;
use domc_tables::{Bundle, LevelId, NodeId, Scheme};

use crate::Model;
use crate::pipeline::Scenes;
use crate::pipeline::bundle::{Packed, bundle};
use crate::pipeline::mending::{Updated, updated};
use crate::pipeline::stages::{Product, get};

#[derive(Default)]
pub(super) struct Numbered {
    pub(super) levels: Vec<(Packed, Vec<NodeId>)>,
    /// How many numbers there are, used or not.
    pub(super) count: usize,
    pub(super) update: Option<Update>,
    pub(super) anew: Option<RebuildReason>,
}

/// A level of the earlier bundle.
struct Old<'a> {
    name: &'a str,
    bundle: &'a Bundle,
    numbers: Vec<NodeId>,
}

impl Numbered {
    pub(super) fn new(scenes: &Scenes, model: &Model, old: Option<&Bundle>) -> Product<Self> {
        let Some(old) = old else { return Self::plain(scenes, None) };
        let mut olds = levels_of(old);
        let mut mended = Vec::from_iter(scenes.levels.iter().map(|_| None));
        let mut reason = RebuildReason::OtherSite;
        // A level may have been renamed, so one that is left over tries the old ones that are.
        for is_by_name in [true, false] {
            for (level, (db, plan)) in model.each_level().zip(&scenes.levels) {
                let mut index = 0;
                while index < olds.len()
                    && mended[level.index].is_none()
                    && plan.scene(db).node_count() > 0
                {
                    if (olds[index].name == level.name()) == is_by_name {
                        match updated(db, *plan, olds[index].bundle)? {
                            Ok(found) => mended[level.index] = Some((found, olds.remove(index))),
                            Err(RebuildReason::OtherSite) => {}
                            Err(other) => reason = other,
                        }
                    }
                    index += 1;
                }
            }
        }
        let is_new = |(found, (db, plan)): (&Option<_>, &(_, crate::pipeline::Plan))| {
            found.is_none() && plan.scene(db).node_count() > 0
        };
        let has_changed = !olds.is_empty() || mended.iter().zip(&scenes.levels).any(is_new);
        if mended.iter().all(Option::is_none) {
            return Self::plain(scenes, Some(reason));
        } else if has_changed && model.params.scheme == Scheme::Recursive {
            return Self::plain(scenes, Some(RebuildReason::Recursive));
        }

        let (mut all, mut whole) =
            (Self { count: old.site().node_count(), ..Self::default() }, Update::default());
        whole.removed = olds.iter().map(|old| old.bundle.site().nodes().count()).sum();
        for (found, (db, plan)) in mended.into_iter().zip(&scenes.levels) {
            let Some((Updated { packed, update, anew }, Old { numbers, .. })) = found else {
                let packed = get(bundle(db, *plan))?;
                whole.added += packed.router.bundle().site().nodes().count();
                all.push(packed.clone(), Vec::new());
                continue;
            };
            whole.reused.extend(update.reused.iter().map(|own| numbers[own.index()]));
            (whole.added, whole.moved) = (whole.added + update.added, whole.moved + update.moved);
            whole.removed += update.removed;
            whole.has_new_walls |= update.has_new_walls;
            all.anew = all.anew.or(anew);
            all.push(packed, numbers);
        }
        whole.new_numbers = all.count - old.site().node_count();
        Ok(Self { update: Some(whole), ..all })
    }

    fn plain(scenes: &Scenes, anew: Option<RebuildReason>) -> Product<Self> {
        let mut all = Self { anew, ..Self::default() };
        for (db, plan) in &scenes.levels {
            all.push(get(bundle(db, *plan))?.clone(), Vec::new());
        }
        Ok(all)
    }

    /// Adds a level that has some `numbers` already.
    fn push(&mut self, packed: Packed, mut numbers: Vec<NodeId>) {
        let more = packed.numbering.count() - numbers.len();
        numbers.extend((self.count as u32..).take(more).map(NodeId));
        self.count += more;
        self.levels.push((packed, numbers));
    }

    /// The number of a level's device.
    pub(super) fn number(&self, level: usize, device: domc_geometry::NodeId) -> NodeId {
        let (packed, numbers) = &self.levels[level];
        numbers[packed.numbering.number(device).index()]
    }
}

/// Those that have nodes. A bundle without levels is one.
fn levels_of(old: &Bundle) -> Vec<Old<'_>> {
    let Some(all) = old.levels() else {
        let numbers = (0..old.site().node_count() as u32).map(NodeId).collect();
        return vec![Old { name: LevelId::MAIN_NAME, bundle: old, numbers }];
    };
    let levels = all.levels.iter().filter(|level| level.bundle.site().nodes().next().is_some());
    let levels = levels.map(|level| Old {
        name: &level.name,
        bundle: &level.bundle,
        numbers: level.numbers[..level.bundle.site().node_count()].to_vec(),
    });
    levels.collect()
}
