//! Choosing one hop from one table and one header.

use crate::range_map::RangeMap;
use crate::table::{DIRECT, FACE, FIRST_GATE, Recursive};
use crate::{ForwardError, Label, NodeId, Part, Table};

/// The routing state that a packet carries. `domc-forward` has a form for it on the wire.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Header<'a> {
    /// Where the packet is going.
    pub destination: NodeId,
    /// The destination's label.
    pub label: &'a Label,
    /// The node at which the current leg ends. [`forward`] sets it; only `recursive` uses it.
    pub pseudo_destination: Option<NodeId>,
}

impl<'a> Header<'a> {
    /// The header of a new packet. `label` is the [`Table::label`] of `destination`.
    pub fn new(destination: NodeId, label: &'a Label) -> Self {
        Self { destination, label, pseudo_destination: None }
    }
}

/// What a node does with a packet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Decision {
    /// The packet has arrived.
    Deliver,
    /// Pass it on, with the header as it now stands.
    Send(Hop),
}

/// One straight step of a packet, and the entries that chose it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Hop {
    /// The node whose table was read.
    pub from: NodeId,
    /// The next node.
    pub to: NodeId,
    /// The part of the table that named the next node.
    pub part: Part,
    /// The index of that entry, for [`Table::entry`].
    pub entry: usize,
    /// The index of the entry of ρ¹ that was read first, where a leg begins.
    pub rho1_entry: Option<usize>,
    /// The pseudo-destination with which the packet leaves.
    pub pseudo_destination: Option<NodeId>,
}

/// Decides what the node that holds `table` does with a packet, and updates its header.
///
/// It takes at most two binary searches, allocates nothing and never panics. One node cannot see
/// that tables from different builds form a loop, so if yours can be mixed, have packets carry
/// [`Table::mark`] or a hop limit. For a destination on another island, the sender's own table
/// answers [`ForwardError::Unreachable`].
///
/// ```
/// use domc_tables::{Action, Decision, Header, NodeId, Table, forward};
///
/// // Node 0 sees node 1, and reaches nodes 2 and 3 through it.
/// let ranges = [(NodeId(0), Action::Straight), (NodeId(2), Action::Via(NodeId(1)))];
/// let table = Table::single(NodeId(0), 4, ranges)?;
///
/// let decision = forward(&table, &mut Header::new(NodeId(3), &[]))?;
/// assert!(matches!(decision, Decision::Send(hop) if hop.to == NodeId(1)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[inline]
pub fn forward(table: &Table, header: &mut Header<'_>) -> Result<Decision, ForwardError> {
    if header.destination == table.node {
        return Ok(Decision::Deliver);
    }
    match &table.recursive {
        None => next_hop(table, Part::Hops, &table.hops, header.destination),
        Some(recursive) => next_recursive_hop(table, recursive, header),
    }
    .map(Decision::Send)
}

#[inline]
fn next_recursive_hop(
    table: &Table,
    Recursive { rho1, rho3, .. }: &Recursive,
    header: &mut Header<'_>,
) -> Result<Hop, ForwardError> {
    let mut rho1_entry = None;
    if header.pseudo_destination.is_none_or(|end| end == table.node) {
        let entry = look_up(table, rho1, header.destination)?;
        rho1_entry = Some(entry);
        header.pseudo_destination = match rho1.value(entry) {
            FACE => None,
            DIRECT => Some(header.destination),
            gate => match header.label.get((gate - FIRST_GATE) as usize) {
                Some(&centre) if centre != table.node => Some(centre),
                _ => return Err(ForwardError::WrongLabel(table.node)),
            },
        };
    }
    let hop = match header.pseudo_destination {
        Some(end) => next_hop(table, Part::Rho2, &table.hops, end)?,
        None => next_hop(table, Part::Rho3, rho3, header.destination)?,
    };
    Ok(Hop { rho1_entry, pseudo_destination: header.pseudo_destination, ..hop })
}

#[inline]
fn next_hop(
    table: &Table,
    part: Part,
    map: &RangeMap,
    target: NodeId,
) -> Result<Hop, ForwardError> {
    let entry = look_up(table, map, target)?;
    let named = NodeId(map.value(entry));
    if named.0 == table.node_count {
        return Err(ForwardError::Unreachable(target));
    }
    let to = if named == table.node { target } else { named };
    Ok(Hop { from: table.node, to, part, entry, rho1_entry: None, pseudo_destination: None })
}

#[inline]
fn look_up(table: &Table, map: &RangeMap, target: NodeId) -> Result<usize, ForwardError> {
    if target.0 >= table.node_count {
        return Err(ForwardError::UnknownNode(target));
    }
    map.find(target.0).ok_or(ForwardError::NoEntry(table.node))
}
