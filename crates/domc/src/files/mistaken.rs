//! Tells a map that is given as a domain, whose syntax errors would help no one, and a map or a
//! picture that an output would destroy.

use std::path::{MAIN_SEPARATOR, Path};

use domc_gis::Input;
use domc_syntax::Keyword;
use domc_syntax::encoding::recognise;

use super::bundle::is_compiled;
use super::{PICTURE_ENDINGS, is_stream, start_of};

/// The endings of the text files that `domc import` reads.
const MAP_ENDINGS: [&str; 13] = [
    "csv", "dxf", "geojson", "geojsonl", "geojsons", "json", "map", "tmj", "tmx", "tsv", "wkt",
    "yaml", "yml",
];
/// A longer text is judged by its lines alone, without being parsed.
const LONGEST_PARSED: usize = 1 << 20;

/// A refusal, if a file that is too large for a domain is named as a map.
pub(super) fn large_map(path: &Path) -> Option<String> {
    is_map_by_name(path).then(|| refusal(path, true))
}

/// A refusal, if a new domain would be written over a map or a picture.
pub(super) fn not_a_domain(path: &Path) -> Option<String> {
    text_map(path, &String::from_utf8_lossy(&start_of_map_or_picture(path)?))?;
    Some(if is_map_by_name(path) { refusal(path, true) } else { overwriting(path, "domain") })
}

/// The same for a bundle.
pub(crate) fn not_a_bundle(path: &Path) -> Option<String> {
    (!is_compiled(&start_of_map_or_picture(path)?)).then(|| overwriting(path, "routes"))
}

fn overwriting(path: &Path, ending: &str) -> String {
    let kind = if is_map_by_name(path) { "map" } else { "picture" };
    format!("writing to {} would overwrite a {kind}\nend the name with .{ending}", path.display())
}

/// A hint, if an output that is no picture is named as one.
pub(crate) fn not_a_picture(path: &Path, what: &str) -> Option<String> {
    is_picture_by_name(path)
        .then(|| format!("{} will hold {what}; `domc render` makes a picture", path.display()))
}

/// The first bytes of a file that is named as a map or a picture, and is not empty.
fn start_of_map_or_picture(path: &Path) -> Option<Vec<u8>> {
    if is_stream(path) || !is_map_by_name(path) && !is_picture_by_name(path) {
        return None;
    }
    Some(start_of(path)).filter(|start| !start.is_empty())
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

fn is_map_by_name(path: &Path) -> bool {
    MAP_ENDINGS.iter().chain(&["gpkg", "shp", "zip"]).any(|ending| has_ending(path, ending))
}

fn is_picture_by_name(path: &Path) -> bool {
    PICTURE_ENDINGS.iter().chain(&["pgm", "svg"]).any(|ending| has_ending(path, ending))
}

fn has_ending(path: &Path, ending: &str) -> bool {
    path.extension().is_some_and(|it| it.eq_ignore_ascii_case(ending))
}

fn refusal(path: &Path, is_sure: bool) -> String {
    let is_plain = |c: char| c.is_alphanumeric() || "._-/:".contains(c) || c == MAIN_SEPARATOR;
    let word = |path: &Path| match path.display().to_string() {
        name if name.chars().all(is_plain) => name,
        name if cfg!(windows) => format!("\"{name}\""),
        name => format!("'{}'", name.replace('\'', r"'\''")),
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
