//! Choosing one hop.

use crate::PacketError::{self, Expired, Malformed, OtherBuild, Unreachable};
use crate::Table;
use crate::header::{self, Header};
use crate::ranges::Ranges;

/// The aim of a packet that is on no leg, and the value of ρ¹ that says to ask ρ³.
const FACE: u32 = 0;

/// What a node does with a packet.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Decision {
    /// The packet has arrived.
    Deliver,
    /// Send it, as it now stands, to the node with this number.
    Send(u32),
}

impl Table<'_> {
    /// Decides what this node does with a packet, in at most two binary searches. It changes the
    /// packet's header only if the answer is [`Decision::Send`].
    pub fn forward(&self, packet: &mut [u8]) -> Result<Decision, PacketError> {
        let header = Header::read(packet).ok_or(Malformed)?;
        let marks_differ = header.mark != self.mark && header.mark != 0 && self.mark != 0;
        if marks_differ || header.aim.is_some() != self.recursive.is_some() {
            return Err(OtherBuild);
        }
        if header.destination == self.node {
            return Ok(Decision::Deliver);
        }
        let hops_left = header.hops_left.checked_sub(1).ok_or(Expired)?;
        let (aim, target, part) = self.choose_leg(&header).ok_or(OtherBuild)?;
        let next = match self.look_up(part, target).ok_or(OtherBuild)? {
            none if none == self.node_count => return Err(Unreachable),
            own if own == self.node => target,
            other => other,
        };
        header::update(packet, hops_left, aim);
        Ok(Decision::Send(next))
    }

    /// The aim with which a packet leaves, the node to look up, and the part to look it up in.
    fn choose_leg(&self, header: &Header) -> Option<(Option<u32>, u32, &Ranges<'_>)> {
        let (Some(recursive), Some(mut aim)) = (&self.recursive, header.aim) else {
            return Some((None, header.destination, &self.hops));
        };
        let mut target = header.aimed_at(aim)?;
        if aim == FACE || target == self.node {
            aim = self.look_up(&recursive.rho1, header.destination)?;
            target = header.aimed_at(aim).filter(|&target| target != self.node)?;
        }
        Some((Some(aim), target, if aim == FACE { &recursive.rho3 } else { &self.hops }))
    }

    fn look_up(&self, part: &Ranges, node: u32) -> Option<u32> {
        if node < self.node_count { part.look_up(node) } else { None }
    }
}
