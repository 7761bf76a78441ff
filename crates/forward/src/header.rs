//! The header that a packet starts with.

use crate::reader::{Reader, little_endian};
use crate::{PacketError, Table};

/// The first byte is this, plus the bytes of a node number, plus `LABELLED` if a label follows.
const FORM: u8 = 0xd0;
const LABELLED: u8 = 4;

const HOPS_AT: usize = 5;
const DESTINATION_AT: usize = 7;

/// An aim is a value of ρ¹. Below this it is no position in the label.
const FIRST_CENTRE: u32 = 2;
/// With more, an aim would not fit its two bytes.
const MOST_CENTRES: u32 = 0xffff - FIRST_CENTRE;

#[derive(Clone, Copy)]
pub(crate) struct Header<'a> {
    width: u8,
    pub(crate) mark: u32,
    pub(crate) hops_left: u32,
    pub(crate) destination: u32,
    /// Where the current leg ends, if the header has a label.
    pub(crate) aim: Option<u32>,
    centres: &'a [u8],
    size: usize,
}

/// The size of the header that `packet` starts with. What the packet carries comes after it.
pub fn header_size(packet: &[u8]) -> Result<usize, PacketError> {
    Header::read(packet).map(|header| header.size).ok_or(PacketError::Malformed)
}

impl<'a> Header<'a> {
    pub(crate) fn read(packet: &'a [u8]) -> Option<Self> {
        let mut input = Reader(packet);
        let form = input.fixed(1)? as u8;
        let width = Some(form & !LABELLED ^ FORM).filter(|width| (1..=3).contains(width))?;
        let (mark, hops_left, destination) =
            (input.fixed(4)?, input.fixed(2)?, input.fixed(width)?);
        let (mut aim, mut centres) = (None, &[][..]);
        if form & LABELLED != 0 {
            aim = Some(input.fixed(2)?);
            let count = input.fixed(2).filter(|&count| count <= MOST_CENTRES)?;
            centres = input.take(count * u32::from(width))?;
        }
        let size = packet.len() - input.0.len();
        Some(Self { width, mark, hops_left, destination, aim, centres, size })
    }

    /// The node that an aim stands for, if the label is long enough.
    pub(crate) fn aimed_at(&self, aim: u32) -> Option<u32> {
        let Some(position) = aim.checked_sub(FIRST_CENTRE) else { return Some(self.destination) };
        let mut centres = Reader(self.centres);
        centres.take(position * u32::from(self.width))?;
        centres.take(self.width.into()).map(little_endian)
    }
}

/// Writes the two fields that a hop changes, into a packet whose header has been read.
pub(crate) fn update(packet: &mut [u8], hops_left: u32, aim: Option<u32>) {
    let aim_at = DESTINATION_AT + packet.first().map_or(0, |form| usize::from(form & 3));
    for (at, value) in [(HOPS_AT, Some(hops_left)), (aim_at, aim)] {
        if let (Some(field), Some(value)) = (packet.get_mut(at..at + 2), value) {
            field.copy_from_slice(&(value as u16).to_le_bytes());
        }
    }
}

impl Table<'_> {
    /// Writes this node's address, which is the header of a new packet for it, to the start of
    /// `buffer`. Returns that part of the buffer, or `None` if the address does not fit.
    pub fn write_address<'b>(&self, buffer: &'b mut [u8]) -> Option<&'b [u8]> {
        let width = 1 + u8::from(self.node_count > 1 << 8) + u8::from(self.node_count > 1 << 16);
        let mut size = 0;
        let mut put = |value: u32, width: u8| {
            for byte in value.to_le_bytes().into_iter().take(width.into()) {
                *buffer.get_mut(size)? = byte;
                size += 1;
            }
            Some(())
        };
        put((FORM + width + if self.recursive.is_some() { LABELLED } else { 0 }).into(), 1)?;
        put(self.mark, 4)?;
        put((4 * self.node_count).min(0xffff), 2)?;
        put(self.node, width)?;
        if let Some(mut label) = self.recursive.map(|recursive| recursive.label) {
            let count = label.uint().filter(|&count| count <= MOST_CENTRES)?;
            put(0, 2)?;
            put(count, 2)?;
            (0..count).try_for_each(|_| put(label.uint()?, width))?;
        }
        buffer.get(..size)
    }
}
