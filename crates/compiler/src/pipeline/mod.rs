//! A salsa database for the last valid scene of each level.
//!
//! Only valid texts reach them, and no spans do. Everything in one depends on its scene, so a new
//! scene gets a new database, and the old one is freed when its last reader stops. `levels` joins their results.

pub(crate) mod answers;
pub(crate) mod bundle;
pub(crate) mod control;
pub(crate) mod graph;
pub(crate) mod levels;
pub(crate) mod mending;
mod plan;
pub(crate) mod stages;

use std::panic::AssertUnwindSafe;
use std::sync::{Arc, Mutex, PoisonError};

pub(crate) use self::control::Control;
use self::levels::Memos;
pub(crate) use self::plan::Plan;
use crate::{Analysis, Cancelled, OnLevel};

#[salsa::db]
pub(crate) trait Db: salsa::Database {
    fn control(&self) -> &Control;
}

#[salsa::db]
#[derive(Clone)]
pub(crate) struct SceneDatabase {
    storage: salsa::Storage<Self>,
    /// That of the snapshot which reads through this handle.
    control: Control,
}

#[salsa::db]
impl salsa::Database for SceneDatabase {}

#[salsa::db]
impl Db for SceneDatabase {
    fn control(&self) -> &Control {
        &self.control
    }
}

/// A database for each level, and what is remembered of the stages above them.
#[derive(Clone)]
pub(crate) struct Scenes {
    pub(crate) levels: Vec<(SceneDatabase, Plan)>,
    memos: Arc<Memos>,
}

/// The databases, and the text that they were last brought into line with.
#[derive(Default)]
pub(crate) struct Pipeline(Mutex<Option<Loaded>>);

struct Loaded {
    scenes: Scenes,
    analysis: Arc<Analysis>,
}

impl Pipeline {
    /// Runs `question` on a valid text. Other threads may ask at the same time.
    pub(crate) fn ask<T>(
        &self,
        analysis: &Arc<Analysis>,
        control: &Control,
        question: impl FnOnce(&Scenes) -> T,
    ) -> Result<T, Cancelled> {
        let scenes = self.load(analysis, control)?;
        let answer = salsa::Cancelled::catch(AssertUnwindSafe(|| question(&scenes)));
        control.check()?;
        answer.map_err(|_| Cancelled)
    }

    fn load(&self, analysis: &Arc<Analysis>, control: &Control) -> Result<Scenes, Cancelled> {
        let mut slot = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        // An old snapshot must not put its text back.
        control.check()?;
        let loaded = match slot.take() {
            Some(loaded) if loaded.is_for(analysis, control) => loaded,
            old => Loaded::new(old, analysis, control),
        };
        let mut scenes = slot.insert(loaded).scenes.clone();
        scenes.levels.iter_mut().for_each(|(db, _)| db.control = control.clone());
        Ok(scenes)
    }
}

impl Loaded {
    fn new(old: Option<Self>, analysis: &Arc<Analysis>, control: &Control) -> Self {
        let (mut olds, memos) = old.map_or_else(Default::default, |Self { scenes, analysis }| {
            let names = analysis.model.levels.iter().map(|level| level.name.clone());
            (Vec::from_iter(names.zip(scenes.levels)), scenes.memos)
        });
        let model = &analysis.model;
        let load = |level: OnLevel| {
            let scene = level.ground().expect("a valid text has a ground").scene();
            // A level that has been renamed keeps its stages too.
            let suits = |(name, (db, plan)): &(String, (SceneDatabase, Plan))| {
                (name == level.name() || model.level_named(name).is_none())
                    && plan.scene(db) == scene
            };
            let (mut db, plan) = match olds.iter().position(suits) {
                Some(index) => olds.swap_remove(index).1,
                None => {
                    let db =
                        SceneDatabase { storage: control.log.storage(), control: control.clone() };
                    let plan = Plan::new(&db, Arc::clone(scene));
                    (db, plan)
                }
            };
            plan.update(&mut db, level, control);
            (db, plan)
        };
        let scenes = Scenes { levels: model.each_level().map(load).collect(), memos };
        Self { scenes, analysis: Arc::clone(analysis) }
    }

    fn is_for(&self, analysis: &Arc<Analysis>, control: &Control) -> bool {
        let (db, plan) = &self.scenes.levels[0];
        Arc::ptr_eq(&self.analysis, analysis)
            && *plan.memory_budget(db) == control.memory_budget
            && *plan.keeps_trees(db) == control.keeps_trees
    }
}
