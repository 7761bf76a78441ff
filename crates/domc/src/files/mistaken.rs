//! Tells a map that is given as a domain, whose syntax errors would help no one.

use std::path::Path;

use domc_gis::Input;
use domc_syntax::Keyword;
use domc_syntax::encoding::recognise;

use super::is_stream;

/// The endings of the text files that `domc import` reads.
const MAP_ENDINGS: [&str; 13] = [
    "csv", "dxf", "geojson", "geojsonl", "geojsons", "json", "map", "tmj", "tmx", "tsv", "wkt",
    "yaml", "yml",
];
/// A longer text is judged by its lines alone, without being parsed.
const LONGEST_PARSED: usize = 1 << 20;

/// A refusal, if a file that is too large for a domain is named as a map.
pub(super) fn large_map(path: &Path) -> Option<String> {
    let mut endings = MAP_ENDINGS.iter().chain(&["gpkg", "shp", "zip"]);
    endings.any(|ending| has_ending(path, ending)).then(|| refusal(path, true))
}

/// A refusal, if these are the bytes of a map that is not text.
pub(super) fn binary_map(path: &Path, bytes: &[u8]) -> Option<String> {
    // Any other archive may be a spreadsheet, for which there is better advice.
    let has_own_advice = recognise(bytes).is_some() && !has_ending(path, "zip");
    let is_map =
        !is_domain_by_name(path) && !has_own_advice && Input::binary(path, bytes).is_some();
    is_map.then(|| refusal(path, true))
}

/// A refusal, if the file is not named as a domain and does not read as one.
pub(super) fn text_map(path: &Path, text: &str) -> Option<String> {
    if is_domain_by_name(path) {
        return None;
    }
    let is_map = MAP_ENDINGS.iter().any(|ending| has_ending(path, ending));
    let lines = text.split(['\n', '\r']).map(str::trim);
    let lines = lines.filter(|line| !line.is_empty() && !line.starts_with('#'));
    // Further down, a drawing's captions may read as statements.
    let is_domain = lines.take(if is_map { 1 } else { usize::MAX }).any(opens_statement)
        || text.len() <= LONGEST_PARSED && domc_syntax::format(text).is_ok();
    (!is_domain).then(|| refusal(path, is_map))
}

fn opens_statement(line: &str) -> bool {
    let Some((word, rest)) = line.split_once([' ', '\t']) else { return false };
    Keyword::STATEMENTS.iter().any(|&keyword| {
        keyword.as_str().eq_ignore_ascii_case(word)
            && (matches!(keyword, Keyword::Bounds | Keyword::Level) || rest.contains(['=', '"']))
    })
}

/// A stream has no name to go by.
fn is_domain_by_name(path: &Path) -> bool {
    is_stream(path) || has_ending(path, "domain")
}

fn has_ending(path: &Path, ending: &str) -> bool {
    path.extension().is_some_and(|it| it.eq_ignore_ascii_case(ending))
}

fn refusal(path: &Path, is_sure: bool) -> String {
    let word = |path: &Path| match path.display().to_string() {
        name if name.chars().all(|c| c.is_alphanumeric() || r"._-/\:".contains(c)) => name,
        name => format!("\"{name}\""),
    };
    let site = path.with_extension("domain");
    let command = format!("`domc new --map {} {}`", word(path), word(&site));
    match (path.display(), is_sure) {
        (name, true) => format!("{name} is a map, not a domain\nmake a domain of it: {command}"),
        (name, false) => {
            format!("{name} is not a domain\nif it is a map, make a domain of it: {command}")
        }
    }
}
