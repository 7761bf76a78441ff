//! The salsa database of the last valid scene.
//!
//! Only valid texts reach it, and no spans do. Everything in it depends on the scene, so a new
//! scene gets a new database, and the old one is freed when its last reader stops.

pub(crate) mod answers;
pub(crate) mod bundle;
pub(crate) mod control;
pub(crate) mod graph;
pub(crate) mod mending;
mod plan;
pub(crate) mod stages;

use std::panic::AssertUnwindSafe;
use std::sync::{Arc, Mutex, PoisonError};

pub(crate) use self::control::Control;
pub(crate) use self::plan::Plan;
use crate::{Analysis, Cancelled};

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

/// The database, and the text that it was last brought into line with.
#[derive(Default)]
pub(crate) struct Pipeline(Mutex<Option<Loaded>>);

struct Loaded {
    db: SceneDatabase,
    plan: Plan,
    analysis: Arc<Analysis>,
}

impl Pipeline {
    /// Runs `question` on a valid text. Other threads may ask at the same time.
    pub(crate) fn ask<T>(
        &self,
        analysis: &Arc<Analysis>,
        control: &Control,
        question: impl FnOnce(&SceneDatabase, Plan) -> T,
    ) -> Result<T, Cancelled> {
        let (db, plan) = self.load(analysis, control)?;
        let answer = salsa::Cancelled::catch(AssertUnwindSafe(|| question(&db, plan)));
        control.check()?;
        answer.map_err(|_| Cancelled)
    }

    fn load(
        &self,
        analysis: &Arc<Analysis>,
        control: &Control,
    ) -> Result<(SceneDatabase, Plan), Cancelled> {
        let mut slot = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        // An old snapshot must not put its text back.
        control.check()?;
        let loaded = match slot.take() {
            Some(loaded) if loaded.is_for(analysis, control) => loaded,
            old => Loaded::new(old, analysis, control),
        };
        let Loaded { db, plan, .. } = slot.insert(loaded);
        Ok((SceneDatabase { control: control.clone(), ..db.clone() }, *plan))
    }
}

impl Loaded {
    fn new(old: Option<Self>, analysis: &Arc<Analysis>, control: &Control) -> Self {
        let scene = analysis.model.ground().expect("a valid text has a ground").scene();
        let (mut db, plan) = match old.filter(|old| old.plan.scene(&old.db) == scene) {
            Some(Self { db, plan, .. }) => (db, plan),
            None => {
                let db = SceneDatabase { storage: control.log.storage(), control: control.clone() };
                let plan = Plan::new(&db, Arc::clone(scene));
                (db, plan)
            }
        };
        plan.update(&mut db, &analysis.model, control);
        Self { db, plan, analysis: Arc::clone(analysis) }
    }

    fn is_for(&self, analysis: &Arc<Analysis>, control: &Control) -> bool {
        Arc::ptr_eq(&self.analysis, analysis)
            && *self.plan.memory_budget(&self.db) == control.memory_budget
            && *self.plan.keeps_trees(&self.db) == control.keeps_trees
    }
}
