//! `domc/picture`

use domc_compiler::Cancelled;
use domc_render::{Drawing, Options, preview};

use super::messages::Picture;
use crate::findings::Phase;
use crate::view::View;

/// Draws what is known now, and never waits for tables.
pub(crate) fn picture(view: &View, options: &Options) -> Result<Picture, Cancelled> {
    let findings = &view.findings;
    let drawing = Drawing::new(&view.snapshot, findings.build.as_deref(), options)?;
    let first_error = findings.diagnostics.iter().find(|found| found.is_error());
    let obstruction = first_error.filter(|_| findings.phase != Phase::Ready);
    Ok(Picture {
        version: view.version,
        state: findings.phase,
        message: obstruction.map(|error| error.message.clone()),
        range: obstruction.filter(|error| error.span.end > 0).map(|error| view.range(error.span)),
        picture: preview(&drawing, options.theme),
    })
}
