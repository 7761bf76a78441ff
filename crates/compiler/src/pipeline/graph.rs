//! The stage `visibility`: which nodes have tables, and the edges between them, by sight or by radio.

use std::sync::Arc;

use domc_geometry::{Job, Links, Mesh, NodeId, Scene, Stop, Visibility};

use super::control::{run, run_job};
use super::stages::{Product, within_budget};
use super::{Db, Plan};
use crate::Stage;

#[salsa::tracked(no_eq)]
pub(crate) fn mesh(db: &dyn Db, plan: Plan) -> Mesh {
    run(db, Stage::Visibility, || Mesh::new(plan.scene(db)))
}

#[salsa::tracked(no_eq)]
pub(crate) fn links(db: &dyn Db, plan: Plan) -> Result<Arc<Links>, Stop> {
    let ((devices, range), mesh) = (plan.radios(db), mesh(db, plan));
    let find = |job: &Job| Links::find(plan.scene(db), mesh, devices, *range, job);
    run_job(db, Stage::Visibility, *plan.memory_budget(db), find).map(Arc::new)
}

#[salsa::tracked(no_eq)]
pub(super) fn visibility(db: &dyn Db, plan: Plan) -> Product<Visibility> {
    let (Devices { scene, links }, mesh) = (Devices::of(db, plan), mesh(db, plan));
    within_budget(db, plan, Stage::Visibility, |job| match links {
        Some((links, counts_hops)) => Visibility::of_links(links, counts_hops, job),
        None => Visibility::new(scene, mesh, job),
    })
}

/// The nodes that have tables: all of the ground's, or those of a radio network.
#[derive(Clone, Copy)]
pub(crate) struct Devices<'db> {
    /// Their own numbers, positions and islands.
    pub(crate) scene: &'db Scene,
    /// With whether routes count hops.
    pub(super) links: Option<(&'db Links, bool)>,
}

impl<'db> Devices<'db> {
    pub(crate) fn of(db: &'db dyn Db, plan: Plan) -> Self {
        let links = plan.radio(db).map(|radio| {
            let links = links(db, plan).as_deref().expect("a network without links is not valid");
            (links, radio.counts_hops)
        });
        Self { scene: links.map_or(plan.scene(db), |it| it.0.devices()), links }
    }

    /// The device at a node of the ground.
    pub(crate) fn at(self, node: NodeId) -> Option<NodeId> {
        self.links.map_or(Some(node), |it| it.0.device_at(node))
    }

    pub(crate) fn ground_node(self, device: NodeId) -> NodeId {
        self.links.map_or(device, |it| it.0.ground_node(device))
    }
}
