//! JSON as tools write it, and looking into values that are still raw text.

use std::borrow::Cow;
use std::collections::BTreeMap;

use serde_json::value::RawValue;

/// What Python and JavaScript write for the numbers that JSON lacks.
const NON_NUMBERS: [&str; 3] = ["NaN", "Infinity", "-Infinity"];

/// Puts an empty array of the same length in the place of each of the [`NON_NUMBERS`].
pub(super) fn sanitized(text: &str) -> Cow<'_, str> {
    if !NON_NUMBERS.iter().any(|word| text.contains(word)) {
        return text.into();
    }
    let mut sanitized = text.to_owned();
    let (mut is_quoted, mut is_escaped) = (false, false);
    for (offset, byte) in text.bytes().enumerate() {
        let stands_here = |word: &&str| sanitized.as_bytes()[offset..].starts_with(word.as_bytes());
        if !is_quoted && let Some(word) = NON_NUMBERS.into_iter().find(stands_here) {
            sanitized.replace_range(offset..offset + word.len(), &stand_in(word));
        }
        is_quoted ^= byte == b'"' && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
    }
    sanitized.into()
}

/// A value of the [`sanitized`] text as the file has it.
pub(super) fn as_written(value: &str) -> &str {
    NON_NUMBERS.into_iter().find(|word| stand_in(word) == value).unwrap_or(value)
}

fn stand_in(word: &str) -> String {
    format!("[{}]", " ".repeat(word.len() - 2))
}

pub(super) fn members(object: &RawValue) -> BTreeMap<String, &RawValue> {
    serde_json::from_str(object.get()).unwrap_or_default()
}

pub(super) fn member<'a>(object: &'a RawValue, key: &str) -> Option<&'a RawValue> {
    let members = members(object);
    let loosely = || members.iter().find(|(name, _)| name.eq_ignore_ascii_case(key));
    members.get_key_value(key).or_else(loosely).map(|(_, &value)| value)
}

/// The member of an object with this key, or the item of an array with this number.
pub(super) fn part<'a>(value: &'a RawValue, key: &str) -> Option<&'a RawValue> {
    member(value, key).or_else(|| items(value).get(key.parse::<usize>().ok()?).copied())
}

/// The steps, each after a dot, to some text at most `depth` levels inside `value`.
pub(super) fn path_to_text(value: &RawValue, depth: usize) -> Option<String> {
    if value.get().starts_with('"') {
        return Some(String::new());
    }
    let depth = depth.checked_sub(1)?;
    let mut parts: Vec<_> = members(value).into_iter().collect();
    parts.extend(items(value).first().map(|&first| ("0".to_owned(), first)));
    parts.sort_by_key(|(key, _)| !["primary", "name", "value"].contains(&key.as_str()));
    parts.into_iter().find_map(|(key, part)| Some(format!(".{key}{}", path_to_text(part, depth)?)))
}

fn items(array: &RawValue) -> Vec<&RawValue> {
    serde_json::from_str(array.get()).unwrap_or_default()
}

/// A string's text, or a number as it is written.
pub(super) fn scalar(raw: &RawValue) -> Option<String> {
    let is_number = raw.get().starts_with(|c: char| c == '-' || c.is_ascii_digit());
    if is_number { Some(raw.get().into()) } else { serde_json::from_str(raw.get()).ok() }
}

/// A [`scalar`], `true` or `false`. Any other value has no text.
pub(super) fn text(raw: &RawValue) -> String {
    if matches!(raw.get(), "true" | "false") {
        raw.get().into()
    } else {
        scalar(raw).unwrap_or_default()
    }
}

/// What is wrong, without the line and the column.
pub(super) fn cause(error: &serde_json::Error) -> String {
    let text = error.to_string();
    crate::message::cause(text.rsplit_once(" at line ").map_or(&*text, |(cause, _)| cause))
}
