//! How numbers are written.

use domc_compiler::{Crs, Model, Number};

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

/// The symbol of the domain's unit, if its maps agree on one, or it lies in metres round a longitude and latitude.
pub(crate) fn unit(model: &Model) -> Option<&'static str> {
    let mut units = model.maps.iter().filter_map(|map| map.site()?.summary.unit.as_deref());
    let is_lonlat = |crs: &Crs| crs.origin.is_some() && crs.text.eq_ignore_ascii_case("EPSG:4326");
    let first =
        units.next().or(model.crs.as_ref().filter(|crs| is_lonlat(crs)).map(|_| "metre"))?;
    let symbol = match first {
        "metre" => "m",
        "foot" => "ft",
        _ => return None,
    };
    units.all(|other| other == first).then_some(symbol)
}

/// A length, with its unit if that is known.
pub(super) fn length(model: &Model, length: f64) -> String {
    unit(model).map_or_else(|| measure(length), |unit| format!("{} {unit}", measure(length)))
}
