//! The names of layers and blocks, which older drawings write in a code page and with escapes.

use encoding_rs::{BIG5, EUC_KR, Encoding, GBK, SHIFT_JIS};

use crate::read::codepage;

#[derive(Default)]
pub(super) struct Decoder {
    asked: Option<&'static Encoding>,
    stated: Option<&'static Encoding>,
}

impl Decoder {
    pub(super) fn new(asked: Option<&'static Encoding>) -> Self {
        Self { asked, stated: None }
    }

    /// Takes the header's `$DWGCODEPAGE`.
    pub(super) fn state(&mut self, label: &[u8]) {
        self.stated = codepage::named(&String::from_utf8_lossy(label));
    }

    /// Drawings since 2007 are in UTF-8 whatever code page they state, and so are many older ones.
    pub(super) fn name(&self, bytes: &[u8]) -> String {
        let stated = self.stated.filter(|_| str::from_utf8(bytes).is_err());
        let name = codepage::decoded(bytes, self.asked.or(stated));
        // Some converters encode UTF-8 twice, so that each of its bytes has become a letter.
        let bytes: Option<Vec<u8>> = name.chars().map(|letter| letter.try_into().ok()).collect();
        unescaped(bytes.as_deref().and_then(|bytes| str::from_utf8(bytes).ok()).unwrap_or(&name))
    }
}

fn unescaped(name: &str) -> String {
    let mut parts = name.split('\\');
    let mut plain = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        match escaped_letter(part) {
            Some((letter, rest)) => plain.extend([letter].into_iter().chain(rest.chars())),
            None => plain.extend(["\\", part]),
        }
    }
    plain
}

/// `U+00E9` is a letter of Unicode, and `M+195C7` one of the Asian code page numbered 1.
fn escaped_letter(text: &str) -> Option<(char, &str)> {
    let number = |digits: &str| u16::from_str_radix(digits, 16).ok();
    if let Some(text) = text.strip_prefix("U+") {
        let (digits, rest) = text.split_at_checked(4)?;
        return Some((char::from_u32(number(digits)?.into())?, rest));
    }
    let (page, text) = text.strip_prefix("M+")?.split_at_checked(1)?;
    let (digits, rest) = text.split_at_checked(4)?;
    let pages = [("1", SHIFT_JIS), ("2", BIG5), ("3", EUC_KR), ("5", GBK)];
    let encoding = pages.into_iter().find(|it| it.0 == page)?.1;
    let bytes = number(digits)?.to_be_bytes();
    Some((encoding.decode_without_bom_handling(&bytes).0.chars().next()?, rest))
}
