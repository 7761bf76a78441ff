//! The part of a radio network's analysis that has to wait for its links.

use std::sync::Arc;

use domc_geometry::{Job, Links, Stop};

use crate::analysis::islands::check_islands;
use crate::diagnostic::Report;
use crate::fix::Fixer;
use crate::pipeline::control::run_job;
use crate::pipeline::{Scenes, graph};
use crate::{Analysis, Code, Diagnostic, Model, Stage, State};

/// For larger networks the warning comes without that fix, and `domc network` finds the relays.
const MOST_NODES_FOR_RELAYS: usize = 5_000;
const MOST_ISLANDS_FOR_RELAYS: usize = 100;

/// The quick analysis of a valid text, with the links and all that follows from them.
pub(crate) fn with_links(scenes: &Scenes, quick: &Analysis) -> Analysis {
    let (db, plan) = &scenes.levels[0];
    let (text, memory_budget) = (Arc::clone(&quick.text), *plan.memory_budget(db));
    let (mut model, mut report) = (quick.model.clone(), Report::default());
    match scenes.levels.iter().map(|(db, plan)| graph::links(db, *plan).clone()).collect() {
        Ok(links) => {
            model.radio_links = links;
            let is_small = model.node_count() <= MOST_NODES_FOR_RELAYS
                && model.island_count().is_some_and(|count| count <= MOST_ISLANDS_FOR_RELAYS);
            let find = |job: &Job| Fixer::new(&text, &model).relays(job);
            let relays = || run_job(db, Stage::Validate, memory_budget, find).ok()?;
            check_islands(&text, &model, &mut report, || Some(is_small.then(relays)??.fix));
        }
        Err(stop) => report.add(refusal(&model, stop, memory_budget)),
    }
    let state = if model.links().is_some() { report.state() } else { State::Invalid };
    let mut diagnostics = [quick.diagnostics.clone(), report.finish()].concat();
    diagnostics.sort_by_key(|diagnostic| diagnostic.span.start);
    Analysis { text, model, diagnostics, state, memory_budget, overrides: quick.overrides }
}

fn refusal(model: &Model, stop: Stop, memory_budget: usize) -> Diagnostic {
    let error = match stop {
        Stop::OverBudget { budget, .. } if budget < memory_budget => {
            let millions = Links::LIMIT / 1_000_000;
            let message = format!("the network has more than {millions} million links");
            Diagnostic::error(Code::LimitExceeded, message).help("set a lower `param range`")
        }
        _ => Diagnostic::error(Code::MemoryBudget, stop.to_string())
            .help("set a lower `param range`, or raise the budget"),
    };
    error.labels(model.radio_span.map(|span| (span, "so many devices hear each other".into())))
}
