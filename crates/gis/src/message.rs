//! Pieces of messages: counts, lists, and a map's own text made safe to show.

use std::fmt;

/// So many keys, values or layers are listed in a message.
pub(crate) const MOST_LISTED: usize = 30;

/// The start of a map's own text, fit to stand in a message.
pub(crate) fn excerpt(text: &str) -> String {
    shortened(text, 40)
}

/// Like [`excerpt`], but long enough for a name that the user may have to type.
pub(crate) fn quoted(name: &str) -> String {
    shortened(name, 200)
}

fn shortened(text: &str, bytes: usize) -> String {
    let shown = &text[..text.floor_char_boundary(bytes)];
    let more = if shown.len() < text.len() { "…" } else { "" };
    format!("`{}{more}`", shown.escape_debug().to_string().replace("\\\"", "\""))
}

/// What a library says of a fault. It may quote the file.
pub(crate) fn cause(error: impl fmt::Display) -> String {
    error.to_string().chars().map(|c| if c.is_control() { ' ' } else { c }).take(200).collect()
}

/// The first items, and how many more there are.
pub(crate) fn listed(items: impl IntoIterator<Item = String>, most: usize) -> String {
    let mut items = items.into_iter();
    let first = Vec::from_iter(items.by_ref().take(most)).join(", ");
    match items.count() {
        0 => first,
        more => format!("{first} and {more} more"),
    }
}

/// Such as "1 hole" or "2 holes".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
