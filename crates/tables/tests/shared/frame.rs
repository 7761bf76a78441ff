//! The frame that every file has.

pub(crate) const FRAME: usize = 24;

/// The file with a frame that fits its payload again.
pub(crate) fn resealed(mut file: Vec<u8>) -> Vec<u8> {
    let (length, checksum) = ((file.len() - FRAME) as u64, crc32fast::hash(&file[FRAME..]));
    file[12..20].copy_from_slice(&length.to_le_bytes());
    file[20..FRAME].copy_from_slice(&checksum.to_le_bytes());
    file
}
