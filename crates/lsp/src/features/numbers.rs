//! How numbers are written.

use domc_compiler::{Model, Number};

/// A length or an area, to three decimals, or to three digits if it is small.
pub(super) fn measure(value: f64) -> String {
    let decimals = if value > 0.0 { (2.0 - value.log10().floor()).max(3.0) } else { 3.0 };
    let text = format!("{value:.*}", decimals as usize);
    text.trim_end_matches('0').trim_end_matches('.').to_owned()
}

/// A number as it would be typed, shortened if it is off the grid.
pub(super) fn value_text(value: &Number) -> String {
    match value.to_steps().map(Number::from_steps) {
        Some(rounded) if rounded != *value && rounded != Number::from_steps(0) => {
            format!("{rounded}…")
        }
        _ => value.to_string(),
    }
}

pub(super) fn count(number: usize, one: &str, several: &str) -> String {
    format!("{number} {}", if number == 1 { one } else { several })
}

/// A length, with its unit if that is known.
pub(super) fn length(model: &Model, length: f64) -> String {
    model.unit().map_or_else(|| measure(length), |unit| format!("{} {unit}", measure(length)))
}
