//! What becomes of a finished build: its messages, its file and its summary.

use std::sync::Arc;

use domc_compiler::{Build, Cancelled, Model, Query, QueryRoute, Snapshot, Stage};
use domc_tables::Bundle;
use serde::Serialize;

use super::Args;
use super::changed::Folder;
use super::mending::{Mending, renumbering_cause};
use crate::failure::{Failure, Outcome};
use crate::files::{self, Destination};
use crate::layout::{columns, count, rounded};
use crate::session::Session;
use crate::summary::Summary;
use crate::{report, terminal};

pub(super) struct Publisher<'a> {
    args: &'a Args,
    source_name: String,
    destination: Destination,
    /// With `--from`, the bundle that the next build starts from.
    old: Option<Arc<Bundle>>,
    /// With `--renumber`, until one build is written.
    renumbers: bool,
    folder: Option<Folder>,
}

/// The field names here and below are JSON keys that scripts rely on.
#[derive(Serialize)]
struct Results {
    #[serde(flatten)]
    summary: Summary,
    output: String,
    short_trees: bool,
    #[serde(flatten)]
    mending: Option<Mending>,
    queries: Vec<Answer>,
    stages: Vec<StageResult>,
}

#[derive(Serialize)]
struct Answer {
    name: String,
    from: String,
    to: String,
    reachable: bool,
    length: Option<f64>,
    shortest: Option<f64>,
    stretch: Option<f64>,
    path: Vec<String>,
    /// The links that it takes, in order.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    links: Vec<String>,
}

#[derive(Serialize)]
struct StageResult {
    name: &'static str,
    ran: bool,
    ms: f64,
    #[serde(skip)]
    is_needed: bool,
}

impl<'a> Publisher<'a> {
    /// Fails, before any work is done, if the bundle could not be written.
    pub(super) fn new(args: &'a Args, session: &Session) -> Outcome<Self> {
        let destination = args.destination()?;
        session.protect_maps(&destination)?;
        if let Some(why) = files::not_a_bundle(destination.path()) {
            return Err(Failure::Call(why));
        }
        files::not_a_picture(destination.path(), "a bundle").inspect(|hint| terminal::note(hint));
        if args.json {
            destination.refuse_to_share_with_json("the bundle")?;
        }
        let folder = args.changed.as_deref().map(Folder::new).transpose()?;
        let old = args.from.as_deref().map(files::read_bundle).transpose()?.map(Arc::new);
        let renumbers = args.renumber;
        Ok(Self { args, source_name: session.name.clone(), destination, old, renumbers, folder })
    }

    pub(super) fn build(&self, snapshot: &Snapshot) -> Result<Build, Cancelled> {
        let old = self.old.as_ref().filter(|_| !self.renumbers);
        if let Some(warning) = snapshot.quick_analysis().long_build().filter(|_| old.is_none()) {
            terminal::note(format_args!("warning: {warning}"));
        }
        old.map_or_else(|| snapshot.build(), |old| snapshot.build_from(old))
    }

    /// Writes the bundle, unless the build has an error of any kind. Changed tables come first: once the
    /// old bundle is replaced, nothing could tell which they are.
    pub(super) fn publish(&mut self, build: &Build) -> Outcome {
        report::show(&self.source_name, &build.analysis.text, &build.diagnostics)?;
        let output = build.output.as_ref().ok_or(Failure::Reported)?;
        let has_lost_numbers = output.update.is_none() && output.anew.is_some();
        let lost_numbers = has_lost_numbers.then(|| renumbering_cause(output));
        if let Some(cause) = lost_numbers.filter(|_| self.args.keep_numbers) {
            return Err(Failure::Input(format!(
                "the nodes cannot keep their numbers: {cause}\nnothing was written; without `--keep-numbers`, every address changes"
            )));
        }
        let changed = self.old.as_ref().map(|old| output.bundle.changed_since(old));
        let is_compatible = self.old.as_ref().is_none_or(|old| old.mark() == output.bundle.mark());
        let write = || self.destination.write(&output.bytes);
        match self.folder.as_mut().zip(changed.as_ref()) {
            Some((folder, changed)) => folder.write(&output.bundle, changed, write)?,
            None => write()?,
        }
        let mending =
            self.old.as_ref().zip(changed).map(|(old, it)| Mending::new(output, old, &it));
        self.old.iter_mut().for_each(|old| *old = Arc::clone(&output.bundle));
        self.renumbers = false;
        if let Some(reason) = output.anew {
            terminal::note(format_args!("built anew: {reason}"));
        }
        if let Some(cause) = lost_numbers.filter(|_| !is_compatible) {
            terminal::note(format_args!(
                "warning: the nodes have new numbers and the mark has changed, so every table and address \
                 in the field is out of date\n  {cause}; `--keep-numbers` makes this an error"
            ));
        }

        let model = &build.analysis.model;
        let answers = model.queries.iter().zip(&output.routes);
        let mut reports = build.stages.clone();
        reports.retain(|report| report.stage != Stage::Maps || !model.maps.is_empty());
        reports.retain(|report| {
            report.stage != Stage::Links || output.bundle.site().has_levels_or_links()
        });
        reports.sort_by_key(|report| report.stage.rank());
        let stages = reports.iter().map(|report| StageResult {
            name: report.stage.name(),
            ran: report.ran,
            ms: (report.ms * 1e3).round() / 1e3,
            is_needed: report.stage.is_part_of(model.params.scheme),
        });
        let results = Results {
            summary: Summary::new(&output.bundle, output.bytes.len()),
            output: self.destination.path().display().to_string(),
            short_trees: output.short_trees,
            mending,
            queries: answers.map(|(query, route)| Answer::new(model, query, route)).collect(),
            stages: stages.collect(),
        };
        self.print(&results, &output.bundle)
    }

    fn print(&self, results: &Results, bundle: &Bundle) -> Outcome {
        if self.args.json {
            return terminal::json(results);
        }
        let mut text = results.describe(bundle);
        if self.args.watch {
            text += &format!("\n\n{}\n", results.describe_stages());
        }
        self.destination.print_beside(text)
    }
}

impl Results {
    fn describe(&self, bundle: &Bundle) -> String {
        let ms: f64 = self.stages.iter().map(|stage| stage.ms).sum();
        let verb =
            if self.mending.as_ref().is_some_and(|it| it.mended) { "mended" } else { "built" };
        let mut summary =
            format!("{verb} {} in {ms:.0} ms: {}", self.output, self.summary.in_brief());
        if self.short_trees {
            summary += "\n  short trees saved time; `param tables = smallest` gives smaller tables";
        }
        summary.extend(self.mending.iter().map(|mending| mending.describe(bundle)));
        let answers = self.queries.iter().map(|answer| format!("\n\n{}", answer.describe()));
        summary + &answers.collect::<String>()
    }

    fn describe_stages(&self) -> String {
        let needed = self.stages.iter().filter(|stage| stage.is_needed);
        let (ran, reused): (Vec<_>, Vec<_>) = needed.partition(|stage| stage.ran);
        let ran = ran.iter().map(|stage| format!("{} ({:.1} ms)", stage.name, stage.ms));
        let reused = reused.iter().map(|stage| stage.name.to_owned());
        let row = |title: &str, names: Vec<String>| {
            [
                title.to_owned(),
                if names.is_empty() { "nothing".to_owned() } else { names.join(", ") },
            ]
        };
        columns(b"<<", &[row("ran", ran.collect()), row("reused", reused.collect())])
    }
}

impl Answer {
    fn new(model: &Model, query: &Query, route: &QueryRoute) -> Self {
        let path: Vec<_> = route.path.nodes.iter().map(|&node| model.node_name(node)).collect();
        let [from, to] =
            query.ends.map(|end| end.node.map(|node| model.node_name(node)).unwrap_or_default());
        let reachable = route.path.exists();
        let mut links =
            Vec::from_iter((0..path.len()).filter_map(|step| route.path.link_from(step)));
        links.dedup();
        Self {
            name: query.declaration.name.clone(),
            from,
            to,
            reachable,
            length: reachable.then_some(route.path.length),
            shortest: reachable.then_some(route.shortest.length),
            stretch: reachable.then(|| route.stretch()),
            path,
            links: links
                .iter()
                .map(|&it| model.declared_links[it].declaration.name.clone())
                .collect(),
        }
    }

    fn describe(&self) -> String {
        let Self { name, from, to, .. } = self;
        let Some((length, stretch)) = self.length.zip(self.stretch) else {
            return format!("{name}: no route from {from} to {to}, as expected");
        };
        let (length, hops) = (rounded(length, 6), count(self.path.len() - 1, "hop"));
        let by = if self.links.is_empty() {
            String::new()
        } else {
            format!(", by {}", self.links.join(", "))
        };
        format!(
            "{name}: length {length}, stretch {stretch:.3}, {hops}{by}\n  {}",
            self.path.join(" -> ")
        )
    }
}
