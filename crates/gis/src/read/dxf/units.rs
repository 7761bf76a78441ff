//! A drawing's unit: the one that it states, and the one that its size and its doors suggest.

use std::ops::RangeInclusive;

use super::Drawn;
use crate::Unit;
use crate::crs::{Measure, US_FOOT};
use crate::map::Map;

/// How far across a drawing may be without a warning, in metres.
const CREDIBLE: RangeInclusive<f64> = 1.0..=500.0;

/// How far across most plans are, and how wide most doors, in metres.
const USUAL_PLAN: RangeInclusive<f64> = 4.0..=300.0;
const USUAL_DOOR: RangeInclusive<f64> = 0.6..=1.25;

/// A drawing that says metres is believed up to this size, unless its doors say otherwise.
const LARGEST_SITE: f64 = 2500.0;

/// The likelier first.
const UNITS: [Unit; 5] = [Unit::Metre, Unit::Millimetre, Unit::Centimetre, Unit::Inch, Unit::Foot];

/// The length in metres and the name of the unit that has this number in `$INSUNITS`.
pub(super) fn stated(number: i32) -> Option<(f64, &'static str)> {
    Some(match number {
        1 => Unit::Inch.scale(),
        2 => Unit::Foot.scale(),
        3 => (1609.344, "miles"),
        4 => Unit::Millimetre.scale(),
        5 => Unit::Centimetre.scale(),
        6 => Unit::Metre.scale(),
        7 => (1000.0, "kilometres"),
        10 => (0.9144, "yards"),
        13 => (1e-6, "micrometres"),
        14 => (0.1, "decimetres"),
        15 => (10.0, "decametres"),
        16 => (100.0, "hectometres"),
        21 => (US_FOOT, "US survey feet"),
        22 => (US_FOOT / 12.0, "US survey inches"),
        23 => (US_FOOT * 3.0, "US survey yards"),
        _ => return None,
    })
}

/// The length of the drawing's unit in the domain, which is in metres unless `--crs` has another unit.
pub(super) fn scale(stated: Option<(f64, &str)>, map: &mut Map) -> f64 {
    let options = map.options;
    let domain = options.crs.as_ref().and_then(|crs| crs.unit_length()).unwrap_or(1.0);
    let own = match options.crs.as_ref().and_then(|crs| crs.measure()) {
        Some(Measure::Feet) => "feet",
        _ if domain == 1.0 => "metres",
        _ => "units of the system",
    };
    let (metres, unit) = options.unit.map(Unit::scale).or(stated).unwrap_or((domain, own));
    map.metre = 1.0 / domain;
    map.coordinates = Some(format!("{own}, from a drawing in {unit}"));
    match (options.unit, stated) {
        (Some(_), _) => {}
        (None, Some(_)) => {
            map.note(format!("the drawing says {unit}; if the size is wrong, pass --unit"))
        }
        (None, None) => {
            map.warn(format!(
                "the drawing names no known unit, so {own} were taken; --unit names another"
            ));
        }
    }
    // A drawing on a grid in US survey feet says "feet" as often as not.
    if (metres / domain - 1.0).abs() < 1e-5 { 1.0 } else { metres / domain }
}

/// The longer side of the box round the shapes.
pub(super) fn span(shapes: &[Drawn]) -> f64 {
    let along = |axis: usize| {
        let values = || shapes.iter().flat_map(|it| it.geometry.positions()).map(|at| at[axis]);
        values().fold(f64::MIN, f64::max) - values().fold(f64::MAX, f64::min)
    };
    along(0).max(along(1)).max(0.0)
}

/// The likely unit, if that is not the one of `stated` metres. `span` and the radii of the door
/// swings are in the drawing's own numbers.
pub(super) fn likely(stated: Option<f64>, span: f64, radii: &[f64]) -> Option<Unit> {
    let doors =
        |metres: f64| radii.iter().filter(|&it| USUAL_DOOR.contains(&(it * metres))).count();
    let by_doors =
        UNITS.into_iter().rev().max_by_key(|unit| doors(unit.scale().0)).filter(|unit| {
            let count = doors(unit.scale().0);
            count >= 2 && 2 * count >= radii.len() && count > 2 * stated.map_or(0, doors)
        });
    if by_doors.is_some()
        || stated.is_some_and(|it| CREDIBLE.contains(&(span * it)) || doors(it) >= 2)
    {
        return by_doors;
    }
    // A campus is as likely as a plan in centimetres that says metres.
    if stated == Some(1.0) && (1.0..LARGEST_SITE).contains(&span) {
        return None;
    }
    let fitting = |range: RangeInclusive<f64>| {
        UNITS.into_iter().find(|it| range.contains(&(span * it.scale().0)))
    };
    fitting(USUAL_PLAN).or_else(|| fitting(CREDIBLE))
}

/// Warns if the drawing is likely in another unit than it was taken in. `span` is in the domain.
pub(super) fn doubt(span: f64, scale: f64, map: &mut Map) {
    let (metres, options) = (span / map.metre, map.options);
    let is_on_a_grid = options.crs.as_ref().is_some_and(|crs| crs.unit_length().is_some());
    let other = map.suggestion.unit.filter(|unit| unit.scale().0 != scale / map.metre);
    let is_odd = !CREDIBLE.contains(&metres) || other.is_some();
    if options.unit.is_some() || span == 0.0 || is_on_a_grid || !is_odd {
        return;
    }
    let shown = |metres: f64| match metres {
        ..1.0 => format!("{:.0} mm", metres * 1e3),
        _ => format!("{metres:.0} m"),
    };
    let way_out = match other {
        Some(unit) => {
            format!("--unit {} makes it {}", unit.symbol(), shown(span / scale * unit.scale().0))
        }
        None => "--unit names another".into(),
    };
    map.warn(format!(
        "the drawing is {} across, so its unit may be wrong; {way_out}",
        shown(metres)
    ));
}
