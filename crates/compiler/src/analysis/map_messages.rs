//! Messages on `map` statements: their options, their files, and what the reader says of those.

use std::io;

use domc_gis::ErrorKind;
use domc_gis::link::{Link, SiteFrame, in_statement_words};
use domc_syntax::ast::{MapClause, MapValue};
use domc_syntax::{MapOption, OptionValue, Span, closest, quote};

use crate::fix::{Fixer, rename};
use crate::{Code, Diagnostic, Map, NamedPoint, Place};

const MOST_LAYERS_OFFERED: usize = 20;
const MOST_POINTS_SHOWN: usize = 10;

pub(super) fn given_twice(option: MapOption, [first, again]: [Span; 2]) -> Diagnostic {
    Diagnostic::error(Code::InvalidOption, format!("`{}` is given twice", option.name()))
        .label(again, "given again here")
        .label(first, "first given here")
        .help("remove one of them: only `layer`, `floor` and `where` repeat")
}

/// The clause's spans count from `start`.
pub(super) fn wrong_value(clause: &MapClause, start: u32, rule: &str) -> Diagnostic {
    let fix = match (&clause.value, clause.option.value()) {
        (MapValue::Text(word, span), OptionValue::OneOf(words)) => {
            closest(word, words.iter().copied()).map(|it| rename(span.shifted(start), it.into()))
        }
        _ => None,
    };
    let message = format!("`{}` does not take this value", clause.option.name());
    Diagnostic::error(Code::InvalidOption, message)
        .label(clause.span.shifted(start), "here")
        .help(rule)
        .fixes(fix)
}

/// Why a map gave no shapes, or else the reader's warnings.
pub(super) fn of_reading(map: &Map, fixer: Fixer) -> Vec<Diagnostic> {
    let (file, span) = (quote(&map.path), map.path_span);
    let link = match &map.reading.link {
        Ok(link) => link,
        Err((kind, cause)) => {
            return vec![unreadable(&file, *kind, cause).label(span, "this file")];
        }
    };
    match &link.site {
        Ok(site) => {
            let warning = |text: &String| {
                let text = in_statement_words(text);
                let is_meant = |(option, _): &&(MapOption, String)| {
                    text.contains(&format!("`{}", option.name()))
                };
                let fixes = link.likely_options.iter().filter(is_meant);
                let fixes = Vec::from_iter(
                    fixes.map(|it| fixer.add_options(map, std::slice::from_ref(it))),
                );
                let (cause, help) = text.rsplit_once("; ").unwrap_or((&text, ""));
                Diagnostic::warning(Code::DoubtfulMap, format!("in {file}, {cause}"))
                    .label(span, "this map")
                    .help(help)
                    .fixes(fixes)
            };
            site.summary.warnings.iter().map(warning).collect()
        }
        Err(error) => {
            let code =
                if error.kind == ErrorKind::Limit { Code::LimitExceeded } else { Code::InvalidMap };
            let place =
                link.error_place.map(|(line, column)| format!(", line {line}, column {column}"));
            // A table of layers would not fit in one line. The fixes offer them.
            let first_line = |text: &str| {
                in_statement_words(text.lines().next().unwrap_or_default().trim_end_matches(':'))
            };
            let message =
                format!("{file}{}: {}", place.unwrap_or_default(), first_line(&error.message));
            let help = match (&error.help, error.kind) {
                (Some(help), _) if !help.contains('\n') => first_line(help),
                (Some(_), _) => "`domc import` lists the layers, and so does the preview".into(),
                (None, ErrorKind::Syntax | ErrorKind::Empty) => {
                    "if the map is still being written, wait; if not, save it again".into()
                }
                (None, _) => "mend the map, or the options that it is read with".into(),
            };
            let fixes = if error.kind == ErrorKind::Property {
                layer_fixes(map, link, fixer)
            } else {
                vec![]
            };
            vec![Diagnostic::error(code, message).label(span, "this map").help(help).fixes(fixes)]
        }
    }
}

fn unreadable(file: &str, kind: io::ErrorKind, cause: &str) -> Diagnostic {
    // The system's words end with its number for the error.
    let cause = cause.split(" (os error").next().unwrap_or_default();
    match kind {
        io::ErrorKind::NotFound => {
            Diagnostic::error(Code::MissingMap, format!("there is no file {file}"))
                .help("a map's path starts from the domain's folder")
        }
        io::ErrorKind::FileTooLarge => {
            Diagnostic::error(Code::LimitExceeded, format!("{file} cannot be read: {cause}"))
                .help("export a smaller area")
        }
        _ => Diagnostic::error(Code::MissingMap, format!("{file} cannot be read: {cause}"))
            .help("name a file that can be read, by its path from the domain's folder"),
    }
}

/// For a layer that the map does not have, those that it has, the nearest in spelling first. Where no
/// layer is chosen, the likely ones together and then each alone.
fn layer_fixes(map: &Map, link: &Link, fixer: Fixer) -> Vec<crate::Fix> {
    let layers = link.layers.iter().filter(|layer| layer.count > 0);
    let mut names = Vec::from_iter(layers.map(|layer| layer.name.as_str()));
    let unknown = link.unknown_layer.as_deref();
    let nearest = unknown.and_then(|unknown| closest(unknown, names.iter().copied()));
    names.sort_by_key(|&name| Some(name) != nearest);
    names.truncate(MOST_LAYERS_OFFERED);
    let has_layer = map.reading.request.options.iter().any(|it| it.0 == MapOption::Layer);
    match unknown.and_then(|unknown| fixer.value_span(map, unknown)) {
        Some(span) => names.into_iter().map(|name| rename(span, quote(name))).collect(),
        None if has_layer => Vec::new(),
        None => {
            let likely = (!link.likely_options.is_empty()).then(|| link.likely_options.clone());
            let each = names.into_iter().map(|name| vec![(MapOption::Layer, name.to_owned())]);
            let each = each.filter(|options| *options != link.likely_options);
            likely.into_iter().chain(each).map(|options| fixer.add_options(map, &options)).collect()
        }
    }
}

/// A map in degrees is projected about its own middle, unless the text fixes an origin.
pub(super) fn unfixed_origin(map: &Map, own: &SiteFrame, fixer: Fixer) -> Option<Diagnostic> {
    own.origin()?;
    let message =
        format!("`{}` is in degrees, and the site has no fixed origin", map.declaration.name);
    let warning = Diagnostic::warning(Code::DoubtfulMap, message)
        .label(map.path_span, "if this map grows, every coordinate moves")
        .help(format!("write `{own}`"));
    Some(warning.fixes([fixer.set_crs(map, own.to_string())]))
}

pub(super) fn stray_points(map: &Map, points: &[&NamedPoint]) -> Option<Diagnostic> {
    let name = &points.first()?.declaration.name;
    let message = match points.len() {
        1 => format!("`{name}` is left out: it is off the ground, or on another node"),
        count => format!(
            "{count} points, such as `{name}`, are left out: they are off the ground, or on other nodes"
        ),
    };
    let warning = Diagnostic::warning(Code::DoubtfulMap, message)
        .label(map.path_span, "this map")
        .help("move such a point in the map, lower the clearance, or free it with an `opening`");
    Some(warning.places(points.iter().take(MOST_POINTS_SHOWN).map(|point| Place::Point(point.at))))
}
