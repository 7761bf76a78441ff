//! `domc/picture`

use domc_compiler::Cancelled;
use domc_render::{Drawing, Options, preview};
use tower_lsp::lsp_types::Position;

use super::messages::{BuiltTables, Picture, Tables};
use crate::findings::Phase;
use crate::view::View;

/// Draws what is known now, and never waits for tables.
pub(crate) fn picture(
    view: &View,
    mut options: Options,
    cursor: Option<Position>,
) -> Result<Picture, Cancelled> {
    let (findings, cursor) = (&view.findings, cursor.map(|at| view.offset(at)));
    let is_at_cursor =
        |&index: &usize| cursor.is_some_and(|at| findings.diagnostics[index].span.touches(at));
    options.witnesses.extend((0..findings.diagnostics.len()).filter(is_at_cursor));
    // Without a level, the renderer would survey them all.
    let model = view.model();
    if options.on.as_ref().is_none_or(|name| model.level_named(name).is_none()) {
        options.on = model.shown_levels().first().map(|&level| model.levels[level].name.clone());
    }
    let drawing = Drawing::new(&view.snapshot, findings.build.as_deref(), &options)?;
    let first_error = findings.diagnostics.iter().find(|found| found.is_error());
    let obstruction = first_error.filter(|_| findings.phase != Phase::Ready);
    Ok(Picture {
        version: view.version,
        state: findings.phase,
        message: obstruction.map(|error| error.message.clone()),
        range: obstruction.filter(|error| error.span.end > 0).map(|error| view.range(error.span)),
        // Only the analysis's own fixes are an action.
        fixes: (obstruction.filter(|_| findings.build.is_none()).iter())
            .flat_map(|error| error.fixes.iter().map(|fix| fix.title.clone()))
            .collect(),
        tables: tables(view),
        unit: view.model().unit(),
        picture: preview(&drawing, options.theme),
    })
}

fn tables(view: &View) -> Tables {
    let params = &view.model().params;
    let built = view.output().map(|output| {
        let sizes = output.bundle.sizes();
        BuiltTables {
            stretch_bound: output.bundle.stretch_bound(),
            entries_mean: sizes.entries_mean,
            bytes_max: sizes.bits_max.div_ceil(8),
        }
    });
    Tables { scheme: params.scheme.name(), max_stretch: params.max_stretch, built }
}
