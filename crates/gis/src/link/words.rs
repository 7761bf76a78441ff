//! The importer's messages name flags. On a `map` statement they must name its options.

use domc_syntax::{MapOption, OptionValue};

/// Turns "pass --wall-width W" into "pass `wall_width W`".
pub fn in_statement_words(message: &str) -> String {
    let (mut text, mut rest) = (String::new(), message);
    while let Some((before, after)) = rest.split_once("--") {
        text += before;
        let (word, after) = after.split_at(
            after.find(|c: char| !c.is_ascii_lowercase() && c != '-').unwrap_or(after.len()),
        );
        rest = after;
        let Some(option) = MapOption::from_name(word) else {
            text.extend(["--", word]);
            continue;
        };
        let next = after
            .strip_prefix(' ')
            .and_then(|it| it.split([' ', ';', '`']).next())
            .unwrap_or_default();
        let value =
            Some(next.trim_end_matches([',', '.', ':'])).filter(|value| is_value(option, value));
        rest = &after[value.map_or(0, |value| value.len() + 1)..];
        let words = value.map_or(option.name().into(), |value| option.spell(value));
        let tick = if text.matches('`').count() % 2 == 0 { "`" } else { "" };
        text.extend([tick, &words, tick]);
    }
    text + rest
}

/// Whether the word after a flag is its value, or a placeholder for one, and not the sentence going on.
fn is_value(option: MapOption, word: &str) -> bool {
    match option.value() {
        OptionValue::Nothing => false,
        OptionValue::OneOf(words) => words.contains(&word),
        _ => matches!(word, "local" | "lonlat") || word.contains(|c: char| !c.is_lowercase()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn flags_become_options_with_their_values() {
        for (flags, options) in [
            ("--wall-width W makes walls", "`wall_width W` makes walls"),
            ("pass --crs lonlat, or --crs local", "pass `crs \"lonlat\"`, or `crs \"local\"`"),
            (
                "so `--shapes simple` may; --layer takes it",
                "so `shapes simple` may; `layer` takes it",
            ),
            ("as with --where level=0", "as with `where \"level=0\"`"),
            ("which --layer takes: `lava`", "which `layer` takes: `lava`"),
            ("a--b, --force and --", "a--b, --force and --"),
        ] {
            assert_eq!(in_statement_words(flags), options);
        }
    }
}
