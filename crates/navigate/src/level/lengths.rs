//! The lengths of the tables' routes. Routes to one node soon join, so the rest of each is remembered.

use domc_tables::NodeId;

use crate::Error;
use crate::level::Level;

/// So many pairs are remembered, each in the one slot that its hash gives.
const SLOTS: usize = 512;

#[derive(Clone, Debug, Default)]
pub(crate) struct Lengths {
    known: Vec<([NodeId; 2], f64)>,
    /// The hops so far: the node that each leaves, if a packet starts afresh there, and its length.
    walked: Vec<(Option<NodeId>, f64)>,
}

impl Lengths {
    /// It adds from the far end, so the sum does not depend on what was remembered.
    #[inline]
    pub(crate) fn between(
        &mut self,
        level: &Level,
        [first, last]: [NodeId; 2],
    ) -> Result<f64, Error> {
        self.known.resize(SLOTS, ([NodeId(0); 2], 0.0));
        self.walked.clear();
        let slot = |node: NodeId| {
            ((node.0 ^ last.0.rotate_left(16)).wrapping_mul(0x9e37_79b9) >> (32 - SLOTS.ilog2()))
                as usize
        };
        let (mut hops, mut fresh) = (level.bundle.network().route(first, last), Some(first));
        let mut length = loop {
            if let Some(node) = fresh
                && self.known[slot(node)].0 == [node, last]
            {
                break self.known[slot(node)].1;
            }
            let Some(hop) = hops.next().transpose().map_err(Error::Tables)? else { break 0.0 };
            self.walked.push((fresh, level.at(hop.from).distance(level.at(hop.to))));
            fresh = hop.pseudo_destination.is_none_or(|end| end == hop.to).then_some(hop.to);
        };
        for &(fresh, step) in self.walked.iter().rev() {
            length += step;
            if let Some(node) = fresh {
                self.known[slot(node)] = ([node, last], length);
            }
        }
        Ok(length)
    }
}
