//! Numbers as people like to read them.

/// The least of 1, 2 and 5 times a power of ten that is at least `length`.
pub(crate) fn round_step(length: f64) -> f64 {
    let power = 10f64.powf(length.log10().floor());
    [1.0, 2.0, 5.0]
        .into_iter()
        .map(|k| k * power)
        .find(|&step| step >= length)
        .unwrap_or(10.0 * power)
}

/// The multiples of `step` from `low` to `high`.
pub(crate) fn multiples(step: f64, low: f64, high: f64) -> impl Iterator<Item = f64> {
    ((low / step).ceil() as i64..=(high / step).floor() as i64).map(move |k| k as f64 * step)
}

/// A number to the six decimals of the coordinate grid, without trailing zeros.
pub(crate) fn exact(number: f64) -> String {
    format!("{number:.6}").trim_end_matches('0').trim_end_matches('.').to_owned()
}

/// A length to four digits or so.
pub(crate) fn rounded(length: f64) -> String {
    let decimals = if length > 0.0 { (3.0 - length.log10().floor()).clamp(0.0, 6.0) } else { 0.0 };
    format!("{length:.*}", decimals as usize)
}

/// A length as it is written, with the symbol of its unit if that is known.
pub(crate) fn with_unit(length: String, unit: Option<&str>) -> String {
    match unit {
        Some(unit) => format!("{length} {unit}"),
        None => length,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn steps_are_round() {
        assert_eq!(
            [0.03, 1.0, 1.1, 7.0, 420.0].map(|n| exact(round_step(n))),
            ["0.05", "1", "2", "10", "500"]
        );
    }

    #[test]
    fn ticks_show_no_float_noise() {
        let ticks: Vec<_> = multiples(0.1, -0.15, 0.35).map(exact).collect();
        assert_eq!(ticks, ["-0.1", "0", "0.1", "0.2", "0.3"]);
    }
}
