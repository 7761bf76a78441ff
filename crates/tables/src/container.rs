//! The frame round a payload: magic, format version, length and checksum.

use alloc::vec::Vec;

use crate::FormatError;

/// The newest format version. This release reads every version up to this one, and writes the oldest
/// that can hold a site: 1 for free-standing obstacles, and 3 only for a bundle with levels or links.
pub const FORMAT_VERSION: u32 = Version::Three as u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Version {
    One = 1,
    Two = 2,
    Three = 3,
}

const FRAME: usize = 24;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Bundle,
    Table,
}

impl Kind {
    /// The first byte is not text, and the line ending shows a copy in text mode.
    const fn magic(self) -> &'static [u8; 8] {
        match self {
            Self::Bundle => b"\x89DOMCB\r\n",
            Self::Table => b"\x89DOMCT\r\n",
        }
    }
}

/// Frames what `write` appends.
pub(crate) fn seal(kind: Kind, version: Version, write: impl FnOnce(&mut Vec<u8>)) -> Vec<u8> {
    let mut file = alloc::vec![0; FRAME];
    write(&mut file);
    let (frame, payload) = file.split_at_mut(FRAME);
    frame[..8].copy_from_slice(kind.magic());
    frame[8..12].copy_from_slice(&(version as u32).to_le_bytes());
    frame[12..20].copy_from_slice(&(payload.len() as u64).to_le_bytes());
    frame[20..].copy_from_slice(&crc32fast::hash(payload).to_le_bytes());
    file
}

/// The version and the payload of an intact file of this kind.
pub(crate) fn open(kind: Kind, file: &[u8]) -> Result<(Version, &[u8]), FormatError> {
    let mut rest = file.strip_prefix(kind.magic()).ok_or_else(|| identify(file))?;
    let version = match u32::from_le_bytes(take(&mut rest)?) {
        0 => return Err(FormatError::Damaged),
        1 => Version::One,
        2 => Version::Two,
        3 => Version::Three,
        newer => return Err(FormatError::Newer(newer)),
    };
    let length = u64::from_le_bytes(take(&mut rest)?);
    let checksum = u32::from_le_bytes(take(&mut rest)?);
    if (rest.len() as u64) < length {
        Err(FormatError::Truncated)
    } else if rest.len() as u64 > length || crc32fast::hash(rest) != checksum {
        Err(FormatError::Damaged)
    } else {
        Ok((version, rest))
    }
}

/// Says what a file is that lacks the magic we wanted.
fn identify(file: &[u8]) -> FormatError {
    let magic = Kind::Bundle.magic();
    if file.starts_with(magic) {
        FormatError::IsBundle
    } else if file.starts_with(Kind::Table.magic()) {
        FormatError::IsTable
    } else if !file.is_empty() && magic.starts_with(file) {
        FormatError::Truncated
    } else if file.starts_with(&magic[..5]) {
        FormatError::Damaged
    } else {
        FormatError::Foreign
    }
}

fn take<const N: usize>(bytes: &mut &[u8]) -> Result<[u8; N], FormatError> {
    let (field, rest) = bytes.split_first_chunk().ok_or(FormatError::Truncated)?;
    *bytes = rest;
    Ok(*field)
}
