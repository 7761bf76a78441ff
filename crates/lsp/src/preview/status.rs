//! `domc/status`

use domc_compiler::Role;

use super::messages::Status;
use crate::view::View;

pub(crate) fn status(view: &View) -> Status {
    let model = view.model();
    let entries_mean = view.output().map(|output| {
        let tables = output.bundle.network().tables();
        let entries: usize = tables.iter().map(|table| table.entry_count()).sum();
        entries as f64 / tables.len().max(1) as f64
    });
    Status {
        uri: view.uri.clone(),
        version: view.version,
        state: view.findings.phase,
        nodes: model.node_count(),
        obstacles: model.shapes(Role::Obstacle).count(),
        scheme: model.params.scheme.name().to_owned(),
        entries_mean,
    }
}
