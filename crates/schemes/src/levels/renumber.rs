//! A level's tables of any scheme, in the numbers of the whole site. Other levels cannot be reached.

use domc_geometry::NodeId;
use domc_tables::{self as tables, Action, Part, Scheme, Table};
use rayon::prelude::*;

use super::Level;

type Entries = Vec<(tables::NodeId, Action)>;

pub(super) fn tables(level: &Level, nodes: &[NodeId], count: usize) -> Vec<Table> {
    let runs = Vec::from_iter(level.numbers.chunk_by(|a, b| a.0 + 1 == b.0));
    let table = |&node: &NodeId| {
        let own = &level.network.tables()[level.numbering.number(node).index()];
        let label = own.label().iter().map(|centre| level.numbers[centre.index()]).collect();
        let parts = own.parts().iter().map(|&part| entries(own, part, level.numbers, &runs, count));
        assemble(level.number(node), count, label, parts.collect())
    };
    nodes.par_iter().map(table).collect()
}

/// The table of a number that no node has.
pub(super) fn unused(scheme: Scheme, number: tables::NodeId, count: usize) -> Table {
    let parts = if scheme == Scheme::Recursive { 3 } else { 1 };
    assemble(number, count, Box::default(), vec![Vec::new(); parts])
}

fn assemble(
    number: tables::NodeId,
    count: usize,
    label: Box<tables::Label>,
    parts: Vec<Entries>,
) -> Table {
    match <[Entries; 3]>::try_from(parts) {
        Ok([rho1, rho2, rho3]) => Table::recursive(number, count as u32, label, rho1, rho2, rho3),
        Err(single) => Table::single(number, count as u32, single.concat()),
    }
    .expect("ranges ascend from 0 and name nodes of the site")
}

/// `runs` are the stretches of `numbers` that are consecutive.
fn entries(
    own: &Table,
    part: Part,
    numbers: &[tables::NodeId],
    runs: &[&[tables::NodeId]],
    count: usize,
) -> Entries {
    // ρ¹ cannot refuse a packet, so it leaves that to ρ².
    let elsewhere = if part == Part::Rho1 { Action::Direct } else { Action::Unreachable };
    let (mut all, mut start) = (vec![(tables::NodeId(0), elsewhere)], 0);
    let mut push = |first: tables::NodeId, action| {
        all.pop_if(|last| last.0 == first);
        all.extend(all.last().is_none_or(|last| last.1 != action).then_some((first, action)));
    };
    for run in runs {
        let end = start + run.len();
        for entry in
            own.entries(part).filter(|it| it.first.index() < end && it.last.index() >= start)
        {
            let action = match entry.action {
                Action::Via(next) => Action::Via(numbers[next.index()]),
                other => other,
            };
            push(numbers[entry.first.index().max(start)], action);
        }
        if numbers[end - 1].index() + 1 < count {
            push(tables::NodeId(numbers[end - 1].0 + 1), elsewhere);
        }
        start = end;
    }
    all
}
