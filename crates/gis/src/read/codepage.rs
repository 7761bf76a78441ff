//! Text in the code pages of older programs.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

use crate::Options;

/// A name such as `Shift_JIS`, or a number as in `1251`, `CP932`, `ANSI_1251` or `88592`.
pub(super) fn named(label: &str) -> Option<&'static Encoding> {
    let label = label.trim();
    let known = |label: &str| Encoding::for_label_no_replacement(label.as_bytes());
    known(label).or_else(|| match label.split_once("8859") {
        Some((_, part)) => known(&format!("iso-8859-{}", part.trim_start_matches(['-', '_', ' ']))),
        None => {
            let number = label.trim_start_matches(|c: char| !c.is_ascii_digit());
            codepage::to_encoding_no_replacement(number.parse().ok()?)
        }
    })
}

/// The one that the user names.
pub(super) fn asked(options: &Options) -> Option<&'static Encoding> {
    options.encoding.as_deref().and_then(named)
}

/// Text with a byte-order mark, or else in this encoding, or else in UTF-8, or else in Windows-1252.
pub(super) fn decoded<'a>(bytes: &'a [u8], encoding: Option<&'static Encoding>) -> Cow<'a, str> {
    let guessed = || if str::from_utf8(bytes).is_ok() { UTF_8 } else { WINDOWS_1252 };
    encoding.unwrap_or_else(guessed).decode(bytes).0
}
