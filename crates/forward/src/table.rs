//! Checking a table file, and finding its parts.

use crate::TableError;
use crate::ranges::Ranges;
use crate::reader::Reader;

const MAGIC: &[u8] = b"\x89DOMCT\r\n";
const NODE_LIMIT: u32 = 1_000_000;

/// One node's table, checked once and then read where it lies.
#[derive(Clone, Copy, Debug)]
pub struct Table<'a> {
    pub(crate) node: u32,
    pub(crate) node_count: u32,
    /// 0 if it has none.
    pub(crate) mark: u32,
    /// ρ², or the only part.
    pub(crate) hops: Ranges<'a>,
    pub(crate) recursive: Option<Recursive<'a>>,
}

/// What only the `recursive` scheme stores.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Recursive<'a> {
    pub(crate) rho1: Ranges<'a>,
    pub(crate) rho3: Ranges<'a>,
    /// Starts with the node's own label, as a count and that many centres.
    pub(crate) label: Reader<'a>,
}

impl<'a> Table<'a> {
    /// Checks a table file of any scheme and format version, in time proportional to its size. No
    /// bytes can make this, or forwarding by the result, panic.
    pub fn new(file: &'a [u8]) -> Result<Self, TableError> {
        let mut input = Reader(file.strip_prefix(MAGIC).ok_or(TableError::Foreign)?);
        let version = input.fixed(4).ok_or(TableError::Damaged)?;
        if version > 2 {
            return Err(TableError::Newer);
        }
        let frame = [(); 3].map(|()| input.fixed(4));
        let expected = [u32::try_from(input.0.len()).ok(), Some(0), Some(crc32(input.0))];
        match version {
            _ if frame != expected => None,
            1 => Self::read(input, false),
            2 => Self::read(table_section(input)?, true),
            _ => None,
        }
        .ok_or(TableError::Damaged)
    }

    fn read(mut input: Reader<'a>, is_version_2: bool) -> Option<Self> {
        let mark = if is_version_2 { input.fixed(4)? } else { 0 };
        let (node, node_count) = (input.uint()?, input.uint()?);
        let (label, centres) = (input, input.uint()?);
        if node >= node_count || node_count > NODE_LIMIT {
            return None;
        }
        for _ in 0..centres {
            input.uint().filter(|&centre| centre < node_count)?;
        }
        // Only version 2 has the value `node_count`, for "no route".
        let last_hop = if is_version_2 { node_count } else { node_count - 1 };
        let parts = input.fixed(1)?;
        let mut part = |largest| Ranges::read(&mut input, node_count, largest);
        let (hops, recursive) = match (parts, centres) {
            (1, 0) => (part(last_hop)?, None),
            (3, _) => {
                let (rho1, rho2, rho3) = (part(u32::MAX)?, part(last_hop)?, part(last_hop)?);
                (rho2, Some(Recursive { rho1, rho3, label }))
            }
            _ => return None,
        };
        input.0.is_empty().then_some(Self { node, node_count, mark, hops, recursive })
    }

    /// The number of the node that this table belongs to.
    pub fn node(&self) -> u32 {
        self.node
    }

    /// A number that tables share if they work together. Format version 1 has none.
    pub fn mark(&self) -> Option<u32> {
        Some(self.mark).filter(|&mark| mark != 0)
    }
}

/// The contents of `TABL`. Another section is skipped, unless its tag starts with a capital.
fn table_section(mut input: Reader<'_>) -> Result<Reader<'_>, TableError> {
    let mut found = None;
    while !input.0.is_empty() {
        let mut section = || Some((input.take(4)?, input.fixed(4).and_then(|it| input.take(it))?));
        match section().ok_or(TableError::Damaged)? {
            (b"TABL", _) if found.is_some() => return Err(TableError::Damaged),
            (b"TABL", contents) => found = Some(Reader(contents)),
            ([b'A'..=b'Z', ..], _) => return Err(TableError::Newer),
            _ => {}
        }
    }
    found.ok_or(TableError::Damaged)
}

/// zlib's CRC-32, a bit at a time: the usual look-up table would be larger than most routing tables.
fn crc32(bytes: &[u8]) -> u32 {
    let shift = |crc: u32, _| crc >> 1 ^ if crc & 1 == 0 { 0 } else { 0xedb8_8320 };
    !bytes.iter().fold(!0, |crc, &byte| (0..8_u8).fold(crc ^ u32::from(byte), shift))
}
