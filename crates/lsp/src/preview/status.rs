//! `domc/status`

use domc_compiler::Role;

use super::messages::Status;
use crate::view::View;

pub(crate) fn status(view: &View) -> Status {
    let model = view.model();
    let entries_mean = view.output().map(|output| output.bundle.sizes().entries_mean);
    Status {
        uri: view.uri.clone(),
        version: view.version,
        state: view.findings.phase,
        nodes: model.ground().map_or_else(
            || model.node_count(),
            |_| model.each_level().flat_map(|it| it.device_nodes()).count(),
        ),
        obstacles: model.shapes(Role::Obstacle).count(),
        scheme: model.params.scheme.name().to_owned(),
        entries_mean,
    }
}
