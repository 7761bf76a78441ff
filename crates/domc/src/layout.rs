//! Numbers and columns for people to read.

use unicode_width::UnicodeWidthStr;

/// Lines up `rows`. `alignment` has a `<` or a `>` for each column.
pub(crate) fn columns<const N: usize>(alignment: &[u8; N], rows: &[[String; N]]) -> String {
    let widths: [usize; N] =
        std::array::from_fn(|column| rows.iter().map(|row| row[column].width()).max().unwrap_or(0));
    let line = |row: &[String; N]| {
        let mut line = String::new();
        for ((cell, width), side) in row.iter().zip(widths).zip(alignment) {
            let padding = " ".repeat(width - cell.width());
            line.extend(if *side == b'<' {
                ["  ", cell, &padding]
            } else {
                ["  ", &padding, cell]
            });
        }
        line.trim_end().to_owned()
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}

/// "1 node" or "5,417 nodes".
pub(crate) fn count(number: impl TryInto<u64>, noun: &str) -> String {
    match (
        number.try_into().unwrap_or(u64::MAX),
        noun.strip_suffix('y').filter(|stem| !stem.ends_with('a')),
    ) {
        (1, _) => format!("1 {noun}"),
        (number, Some(stem)) => format!("{} {stem}ies", grouped(number)),
        (number, None) => format!("{} {noun}s", grouped(number)),
    }
}

fn grouped(number: u64) -> String {
    match number / 1000 {
        0 => number.to_string(),
        thousands => format!("{},{:03}", grouped(thousands), number % 1000),
    }
}

/// A file's size.
pub(crate) fn bytes(size: usize) -> String {
    match size {
        0..1024 => count(size, "byte"),
        1024..0x10_0000 => format!("{:.1} KiB", size as f64 / 1024.0),
        _ => format!("{:.1} MiB", size as f64 / f64::from(0x10_0000)),
    }
}

/// A bound on stretch, with three digits of what lies above 1. It is rounded up, and so still holds.
pub(crate) fn bound(stretch: f64) -> String {
    let places =
        if stretch > 1.0 { (2.0 - (stretch - 1.0).log10().floor()).clamp(0.0, 12.0) } else { 0.0 };
    let unit = 10_f64.powf(places);
    // In floating point 1 + 0.1 is a hair over 1.1.
    let above = (stretch * unit * (1.0 - 4.0 * f64::EPSILON)).ceil() / unit;
    rounded(above, (places as usize).max(1))
}

/// `value` to at most `places` decimals, without trailing zeros. Only 0 comes out as 0.
pub(crate) fn rounded(value: f64, places: usize) -> String {
    if value.abs() >= 1e15 || value != 0.0 && value.abs() < 0.1_f64.powi(places as i32) / 2.0 {
        return format!("{value:e}");
    }
    format!("{value:.places$}").trim_end_matches('0').trim_end_matches('.').to_owned()
}
