//! The tagged sections that format versions 2 and 3 are made of.
//!
//! As in PNG, a tag that starts with a capital marks a section that a reader must understand, and any
//! other section may be skipped. So a format can grow without a new version.

use super::records::{Input, Output};
use crate::Invalid;

pub(super) type Tag = [u8; 4];

/// Writes a tag, the length of what `write` appends, and that.
pub(super) fn section(out: &mut Output, tag: Tag, write: impl FnOnce(&mut Output)) {
    out.record((tag, [0_u8; 4]));
    let start = out.0.len();
    write(out);
    let length = (out.0.len() - start) as u32;
    out.0[start - 4..start].copy_from_slice(&length.to_le_bytes());
}

/// The contents of the sections with these tags, which may come in any order.
pub(super) fn sections<const N: usize, const M: usize>(
    mut input: Input,
    tags: [Tag; N],
    optional: [Tag; M],
) -> Result<([Input; N], [Option<Input>; M]), Invalid> {
    let (mut found, mut extra) = ([None; N], [None; M]);
    while !input.0.is_empty() {
        let (tag, length): (Tag, [u8; 4]) = input.record()?;
        let length = usize::try_from(u32::from_le_bytes(length)).unwrap_or(usize::MAX);
        let contents =
            input.0.split_off(..length).ok_or(Invalid::new("a section is longer than the file"))?;
        let mut slots = tags.iter().zip(&mut found).chain(optional.iter().zip(&mut extra));
        match slots.find(|slot| *slot.0 == tag) {
            Some((_, slot)) => {
                Invalid::unless(slot.replace(contents).is_none(), "a section is repeated")?
            }
            None => Invalid::unless(!tag[0].is_ascii_uppercase(), "a section needs a newer domc")?,
        }
    }
    Invalid::unless(found.iter().all(Option::is_some), "a section is missing")?;
    Ok((found.map(|it| Input(it.unwrap_or_default())), extra.map(|it| it.map(Input))))
}

/// Reads a section to its end.
pub(super) fn whole<'a, T>(
    mut input: Input<'a>,
    read: impl FnOnce(&mut Input<'a>) -> Result<T, Invalid>,
) -> Result<T, Invalid> {
    let contents = read(&mut input)?;
    input.end().map(|()| contents)
}
