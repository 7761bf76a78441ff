//! What `--from` reports: which tables changed, why, and what became of the numbers.

use domc_compiler::{Output, RebuildReason, Update};
use domc_tables::{Bundle, NodeId, Scheme};
use serde::Serialize;

use crate::layout::count;

/// The field names are JSON keys that scripts rely on.
#[derive(Serialize)]
pub(super) struct Mending {
    pub(super) mended: bool,
    tables_changed: usize,
    changed: Vec<String>,
    cause: String,
    numbers_kept: bool,
    numbers_added: usize,
    /// The names of the nodes that have taken a freed number.
    numbers_reused: Vec<String>,
}

impl Mending {
    pub(super) fn new(output: &Output, old: &Bundle, changed: &[NodeId]) -> Self {
        let (site, update) = (output.bundle.site(), output.update.as_ref());
        let names = |nodes: &[NodeId]| nodes.iter().map(|&it| site.name(it).to_string()).collect();
        Self {
            mended: update.is_some() && output.anew.is_none(),
            tables_changed: changed.len(),
            changed: names(changed),
            cause: cause(output, old),
            numbers_kept: update.is_some(),
            numbers_added: update.map_or(0, |update| update.new_numbers),
            numbers_reused: names(update.map_or(&[], |update| &update.reused)),
        }
    }

    /// Lines for the summary, each after a line end.
    pub(super) fn describe(&self, bundle: &Bundle) -> String {
        let (site, Self { tables_changed, cause, .. }) = (bundle.site(), self);
        let (nodes, spare) = (site.nodes().count(), site.spare_numbers().len());
        let cause = if *tables_changed == 0 && !self.numbers_kept {
            "the new numbers are the old ones"
        } else {
            cause
        };
        let mut lines =
            vec![format!("{tables_changed} of {} changed: {cause}", count(nodes, "table"))];
        if self.numbers_kept && bundle.scheme() != Scheme::Recursive {
            let freed = site.node_count() - nodes - spare;
            let freed = (freed > 0).then(|| format!(", and {freed} freed"));
            lines.push(format!(
                "every node that stays keeps its address; {} left{}",
                count(spare, "spare number"),
                freed.unwrap_or_default()
            ));
        }
        if let [first, rest @ ..] = &self.numbers_reused[..] {
            let who = match rest.len() {
                0 => format!("{first} has a freed number"),
                more => format!("{first} and {more} more have freed numbers"),
            };
            lines.push(format!("{who}: a packet for the node that had one reaches its new owner"));
        }
        lines.iter().map(|line| format!("\n  {line}")).collect()
    }
}

/// Why the numbers of the old bundle were not kept.
pub(super) fn renumbering_cause(output: &Output) -> &'static str {
    match output.anew {
        None => "`--renumber` asks for new numbers",
        Some(RebuildReason::OtherSite) => "the old bundle is of another site",
        Some(_) => {
            "the addresses of `recursive` depend on the whole site, unlike those of `runs` and `cones`"
        }
    }
}

fn cause(output: &Output, old: &Bundle) -> String {
    let Some(Update { added, moved, removed, has_new_walls, new_numbers, .. }) = output.update
    else {
        return renumbering_cause(output).to_owned();
    };
    let nodes = [(added, "added"), (moved, "moved"), (removed, "removed")].into_iter();
    let nodes = nodes.filter(|it| it.0 > 0).map(|(n, verb)| format!("{} {verb}", count(n, "node")));
    let has_new_bound = old.stretch_bound() != output.bundle.stretch_bound();
    let steps = |bundle: &Bundle| {
        Vec::from_iter(bundle.site().link_steps().iter().map(|it| (it.from, it.to, it.cost())))
    };
    let others = [
        (has_new_walls, "the ground changed"),
        (steps(old) != steps(&output.bundle), "the links changed"),
        (has_new_bound, "the bound changed"),
    ];
    let others = others.into_iter().filter(|it| it.0).map(|it| it.1.to_owned());
    let edit = Vec::from_iter(nodes.chain(others));
    let ran_out = (new_numbers > 0).then(|| {
        let is_level_new = output.bundle.site().levels().len() > old.site().levels().len();
        let why = if is_level_new {
            "a level is new, so {} numbers"
        } else {
            "the spare numbers ran out, so {}"
        };
        why.replace("{}", &new_numbers.to_string()) + " were added, which every table must know"
    });
    let anew = output.anew.map(|reason| format!("tables were made anew, since {reason}"));
    let edit = Some(edit.join(", ")).filter(|it| !it.is_empty());
    let causes = Vec::from_iter([edit, ran_out, anew].into_iter().flatten());
    if causes.is_empty() { "no node or wall has changed".to_owned() } else { causes.join("; ") }
}
