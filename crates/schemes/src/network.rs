//! From each node's ranges to its packed table.

use domc_geometry::{NodeId, Scene};
use domc_tables::{self as tables, Action, Invalid, Network, Table};
use rayon::prelude::*;

use crate::ranges::{Range, RangeLists};

/// A node's number in a table, which is its number in the scene. The two types differ because neither
/// crate may depend on the other, and this is the only place where one becomes the other.
pub(crate) fn stored(node: NodeId) -> tables::NodeId {
    tables::NodeId(node.0)
}

/// Makes every node's table, on all threads.
pub(crate) fn assemble(
    scene: &Scene,
    table: impl Fn(NodeId) -> Result<Table, Invalid> + Sync,
) -> Network {
    let nodes = (0..scene.node_count() as u32).into_par_iter();
    let tables: Result<_, _> = nodes.map(|node| table(NodeId(node))).collect();
    tables.and_then(Network::new).expect("ranges ascend from 0 and name nodes of the scene")
}

/// The network of a scheme that has one list of next hops a node.
pub(crate) fn with_single_parts(scene: &Scene, hops: &RangeLists) -> Network {
    assemble(scene, |node| {
        let entries = entries(scene, node, &hops[node.index()], via, Some(Action::Unreachable));
        Table::single(stored(node), hops.len() as u32, entries)
    })
}

/// The action for a value that is a next hop. A node's own number stands for "straight".
pub(crate) fn via(next: u32) -> Action {
    Action::Via(tables::NodeId(next))
}

/// A node's ranges as entries, with the action `beyond` for the destinations on other islands.
///
/// The ranges speak only of the node's own island, whose numbers are consecutive. So this adds at
/// most one entry before them and one after.
pub(crate) fn entries(
    scene: &Scene,
    node: NodeId,
    ranges: &[Range],
    action: impl Fn(u32) -> Action,
    beyond: Option<Action>,
) -> Vec<(tables::NodeId, Action)> {
    let mut entries: Vec<_> =
        ranges.iter().map(|it| (tables::NodeId(it.first), action(it.value))).collect();
    let Some(beyond) = beyond.filter(|_| scene.island_count() > 1) else { return entries };
    let reach = scene.reach(node);
    if reach.end < scene.node_count() as u32 && !entries.is_empty() {
        entries.push((tables::NodeId(reach.end), beyond));
    }
    if reach.start > 0 || entries.is_empty() {
        entries.first_mut().into_iter().for_each(|(first, _)| *first = tables::NodeId(reach.start));
        entries.insert(0, (tables::NodeId(0), beyond));
    }
    entries.dedup_by_key(|&mut (_, action)| action);
    entries
}
