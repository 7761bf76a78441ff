//! A coordinate system as a `.prj` file or a GeoPackage defines it, in well-known text.

use super::Map;
use crate::Crs;
use crate::crs::Measure;

/// How Esri's names of the zones of UTM begin, and the code of each datum's zone 0 in the north.
const UTM_ZONES: [(&str, u32); 3] =
    [("WGS_1984_UTM_ZONE_", 32600), ("ETRS_1989_UTM_ZONE_", 25800), ("NAD_1983_UTM_ZONE_", 26900)];

/// Esri's names for other common systems. Its `.prj` files give no code.
const NAMES: [(&str, u32); 9] = [
    ("GCS_WGS_1984", 4326),
    ("WGS 84", 4326),
    ("GCS_ETRS_1989", 4258),
    ("GCS_NORTH_AMERICAN_1983", 4269),
    ("WGS_1984_WEB_MERCATOR_AUXILIARY_SPHERE", 3857),
    ("WGS_84_PSEUDO_MERCATOR", 3857),
    ("BRITISH_NATIONAL_GRID", 27700),
    ("RD_NEW", 28992),
    ("RGF_1993_LAMBERT_93", 2154),
];

/// Declares the system by its code, or else by its name and what its unit measures.
pub(super) fn declare(definition: &str, map: &mut Map) {
    let (upper, name) =
        (definition.to_uppercase(), definition.split('"').nth(1).unwrap_or_default());
    let by_name = code_of(&name.to_uppercase()).map(|code| Crs::named(&code.to_string()));
    let by_code = Some(Crs::named(definition)).filter(|crs| crs.measure().is_some());
    // People change a system's unit or its meridian, and leave its name or its code.
    let has_unit = |crs: &Crs| match (measure(&upper), crs.measure()) {
        (Some(said @ (Measure::Metres | Measure::Feet)), Some(known)) => said == known,
        _ => true,
    };
    let by_name = by_name.filter(|crs| has_parameters(crs, &upper));
    if let Some(crs) = by_code.or(by_name).filter(has_unit) {
        map.declare_crs(crs, None);
    } else if let Some(measure) = measure(&upper) {
        map.declare_crs(Crs::defined(name, numbers(&upper)), None);
        map.measure = Some(measure);
        if upper.contains("PROJECTION[\"MERCATOR") {
            map.warn("the map is in Mercator's projection, so its lengths are likely distorted");
        }
    } else {
        map.warn(
            "its coordinate system cannot be read, so the numbers had to tell; --crs names it",
        );
    }
}

/// The numbers of a definition, less codes, areas of use and shifts, which only some writers give.
fn numbers(definition: &str) -> impl Iterator<Item = f64> {
    const OPTIONAL: [&str; 5] = ["AUTHORITY", "ID", "TOWGS84", "BBOX", "ORDER"];
    let parts = definition.split('[');
    let keywords = parts.clone().map(|part| part.rsplit(',').next().unwrap_or_default().trim());
    let nodes = keywords.zip(parts.skip(1)).filter(|(keyword, _)| !OPTIONAL.contains(keyword));
    nodes.flat_map(|(_, node)| node.split([',', ']'])).filter_map(|it| it.trim().parse().ok())
}

/// Whether the registry's system has each parameter of the definition.
fn has_parameters(crs: &Crs, definition: &str) -> bool {
    let mut known = vec![0.0];
    for setting in crs.definition().unwrap_or_default().split(' ') {
        match setting.split_once('=').map(|(key, value)| (key, value.parse::<f64>())) {
            Some(("+zone", Ok(zone))) => known.extend([6.0 * zone - 183.0, 0.9996, 5e5]),
            Some((_, Ok(value))) => known.push(value),
            None if setting == "+south" => known.push(1e7),
            _ => known.push(1.0),
        }
    }
    let value = |node: &str| node.split([',', ']']).nth(1)?.trim().parse::<f64>().ok();
    let mut values = definition.split("PARAMETER[").skip(1).filter_map(value);
    values.all(|value| known.iter().any(|known| (known - value).abs() < 1e-6))
}

fn code_of(name: &str) -> Option<u32> {
    let utm = UTM_ZONES.into_iter().find_map(|(start, base)| {
        let zone = name.strip_prefix(start)?;
        let south = zone.strip_suffix('S').filter(|_| base == 32600).map(|zone| (zone, base + 100));
        let (zone, base) = zone.strip_suffix('N').map(|zone| (zone, base)).or(south)?;
        let zones = match base {
            25800 => 28..=38,
            26900 => 1..=23,
            _ => 1..=60,
        };
        Some(base + zone.parse::<u32>().ok().filter(|zone| zones.contains(zone))?)
    });
    utm.or(NAMES.into_iter().find(|&(known, _)| known == name).map(|(_, code)| code))
}

/// The last unit is the system's own, once any vertical system is cut off.
fn measure(definition: &str) -> Option<Measure> {
    let definition = definition.split("VERT").next().unwrap_or_default();
    let size = |(_, unit): (&str, &str)| unit.split([',', ']']).nth(1)?.trim().parse::<f64>().ok();
    let size = definition.rsplit_once("UNIT[").and_then(size)?;
    let is_about = |known: f64| (size / known - 1.0).abs() < 1e-4;
    let is_planar =
        ["PROJCS", "PROJCRS", "LOCAL_CS", "ENGCRS"].iter().any(|it| definition.contains(it));
    match is_planar {
        true if is_about(1.0) => Some(Measure::Metres),
        true if is_about(0.3048) => Some(Measure::Feet),
        true => Some(Measure::Units),
        false if is_about(1_f64.to_radians()) => Some(Measure::Degrees),
        false if is_about(0.9_f64.to_radians()) => Some(Measure::Grads),
        false => None,
    }
}
