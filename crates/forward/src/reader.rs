//! The numbers that tables and headers are made of.

/// The bytes that are still to be read. Each method gives `None` if they end too soon.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reader<'a>(pub(crate) &'a [u8]);

impl<'a> Reader<'a> {
    pub(crate) fn take(&mut self, count: u32) -> Option<&'a [u8]> {
        self.0.split_off(..usize::try_from(count).ok()?)
    }

    /// A number of up to four bytes.
    pub(crate) fn fixed(&mut self, width: u8) -> Option<u32> {
        self.take(width.into()).map(little_endian)
    }

    /// The format's `uint`. No table has one of over 32 bits.
    pub(crate) fn uint(&mut self) -> Option<u32> {
        match self.fixed(1)? {
            small @ ..251 => Some(small),
            251 => self.fixed(2),
            252 => self.fixed(4),
            _ => None,
        }
    }
}

pub(crate) fn little_endian(bytes: &[u8]) -> u32 {
    bytes.iter().rfold(0, |high, &byte| high << 8 | u32::from(byte))
}
