//! What a misspelt word was meant to be.

use crate::Keyword;

/// Longer names get no suggestion, since comparing two takes quadratic time.
const LONGEST_COMPARED: usize = 64;

/// The first of the candidates that `word` is most likely a slip for, if any is close. That may be
/// `school.Gate` for `Gate`, since the name of a map is easily left out.
pub fn closest<'a>(word: &str, candidates: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let (lower, length) = (word.to_lowercase(), word.chars().count());
    let tolerance = (length / 3).max(1);
    let spellings = |name: &'a str| {
        let member = name.split_once('.').map(|(_, member)| member);
        [name].into_iter().chain(member).map(move |typed| (typed, name))
    };
    candidates
        .flat_map(spellings)
        .filter(|(typed, _)| typed.len() <= LONGEST_COMPARED)
        .filter(|(typed, _)| typed.chars().count().abs_diff(length) <= tolerance)
        .map(|(typed, name)| (strsim::osa_distance(&lower, &typed.to_lowercase()), name))
        .min_by_key(|&(distance, _)| distance)
        .filter(|&(distance, _)| distance <= tolerance && distance < length)
        .map(|(_, name)| name)
}

/// The message for a name that is none of a site's `known` things of a kind, with a line of help.
#[doc(hidden)]
pub fn unknown_name<'a>(
    kind: &str,
    name: &str,
    known: impl IntoIterator<Item = &'a str>,
) -> String {
    const MOST_LISTED: usize = 8;
    let known = Vec::from_iter(known);
    let help = match (closest(name, known.iter().copied()), known.len()) {
        (Some(meant), _) => format!("did you mean `{meant}`?"),
        (None, 0) => format!("the site has no {kind}s"),
        (None, ..=MOST_LISTED) => format!("the site has `{}`", known.join("`, `")),
        (None, count) => {
            format!("the site has {count}, such as `{}`", known[..MOST_LISTED].join("`, `"))
        }
    };
    format!("no {kind} is named `{:.80}`\n{help}", name.escape_debug().to_string())
}

/// The candidate that `word` spells, begins or narrowly misses.
pub(crate) fn closest_keyword(
    word: &str,
    candidates: impl Iterator<Item = Keyword>,
) -> Option<Keyword> {
    let word = Some(word).filter(|word| word.len() <= 16)?.to_lowercase();
    let scored = candidates.filter_map(|keyword| {
        let spelling = keyword.as_str();
        let distance = strsim::osa_distance(&word, spelling);
        let shares_start = word.len().min(spelling.len()) >= 4
            && (word.starts_with(spelling) || spelling.starts_with(&word));
        (distance <= spelling.len().div_ceil(5) || shares_start).then_some((distance, keyword))
    });
    scored.min_by_key(|&(distance, _)| distance).map(|(_, keyword)| keyword)
}
