//! An import from start to end, and the counting of what it does.

use domc_geometry::Point;
use domc_geometry::checks::area;

use crate::crs::Measure;
use crate::frame::Frame;
use crate::limits::Limit;
use crate::read::{Feature, Geometry, Map};
use crate::shape::{Index, Obstacles, thin};
use crate::site::Site;
use crate::write::Domain;
use crate::{Axes, Error, ErrorKind, Options, Summary};

/// A map as a domain.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Imported {
    /// Formatted `.domain` text that is valid and covers every polygon that was not skipped.
    pub text: String,
    /// All that was merged, filled, repaired or skipped.
    pub summary: Summary,
}

/// Reads GeoJSON, WKT or a CSV with a WKT column, whichever `text` is.
pub fn import(text: &str, options: &Options) -> Result<Imported, Error> {
    let mut map = Map::read(text, options)?;
    let mut summary = select(&mut map, options)?;
    let frame = Frame::choose(&map, options.crs.as_ref())?;
    summary.crs = frame.crs.to_string();
    summary.unit = frame.unit().map(String::from);
    summary.coordinates = describe(&frame, &map);

    let mut site = Site::default();
    for feature in map.features {
        site.add(&feature, &frame, &mut summary)
            .map_err(|error| error.at(feature.source.offset))?;
    }
    if site.is_empty() {
        return Err(nothing_to_import(&summary));
    }
    let Obstacles { rings, footprint_area, courtyards } =
        Obstacles::new(&site.footprints, options.shapes)?;
    let mut rings = site.in_order(rings);
    let index = Index::new(&rings);
    let markers = site.markers(&index, &mut summary);
    if options.simplify > 0.0 {
        let free = markers.iter().filter(|marker| marker.fate.is_kept());
        let free: Vec<Point> = free.map(|marker| marker.at).collect();
        rings = thin::apart(&rings, &free, options.simplify, options.shapes);
    }
    for ring in &mut rings {
        let least = (0..ring.len()).min_by_key(|&vertex| ring[vertex]);
        ring.rotate_left(least.unwrap_or(0));
    }
    let blocked_area: f64 = rings.iter().map(|ring| area(ring)).sum();
    summary.area_ratio = if footprint_area > 0.0 { blocked_area / footprint_area } else { 1.0 };
    summary.courtyards_filled = courtyards;
    summary.obstacles = rings.len();
    summary.vertices = rings.iter().map(Vec::len).sum();
    Limit::Nodes.check(summary.vertices + summary.points)?;

    let obstacles = site.obstacles(rings, &index, &mut summary);
    let domain = Domain { frame, shapes: options.shapes, obstacles, markers };
    Ok(Imported { text: domain.to_text(&summary)?, summary })
}

/// Counts the map's features, and keeps those that the options ask for.
fn select(map: &mut Map, options: &Options) -> Result<Summary, Error> {
    let read = map.features.len();
    let is_point = |feature: &&Feature| matches!(feature.geometry, Geometry::Point(_));
    let points_read = map.features.iter().filter(is_point).count();
    if options.axes == Axes::NorthFirst {
        map.features.iter_mut().for_each(|feature| feature.geometry.swap_axes());
    }
    let example = map.features.first().and_then(|feature| feature.geometry.positions().next());
    if let Some(clip) = options.clip {
        map.features.retain(|feature| feature.geometry.rings().any(|ring| clip.meets(ring)));
    }
    let summary = Summary {
        polygons_read: read - points_read,
        points_read,
        skipped_lines: map.lines,
        skipped_empty: map.empties,
        skipped_outside: read - map.features.len(),
        column: map.column.take(),
        skipped_columns: std::mem::take(&mut map.other_columns),
        ..Summary::default()
    };
    match example {
        None => Err(nothing_to_import(&summary)),
        Some([x, y]) if map.features.is_empty() => Err(nothing_to_import(&summary).help(format!(
            "give --clip in the map's own coordinates, east first, such as ({x:?}, {y:?})"
        ))),
        Some(_) => {
            let positions = map.features.iter().flat_map(|feature| feature.geometry.positions());
            Limit::Vertices.check(positions.count()).map(|()| summary)
        }
    }
}

fn nothing_to_import(summary: &Summary) -> Error {
    let mut causes = vec!["there is no polygon or point to import".into()];
    causes.extend(summary.changes());
    Error::new(ErrorKind::Empty, causes.join("; "))
}

fn describe(frame: &Frame, map: &Map) -> String {
    if let Some(factor) = frame.exaggeration(map) {
        return format!(
            "kept in Mercator's projection, whose lengths here are {factor:.2} times the true ones"
        );
    }
    match frame.measure {
        Measure::Degrees => "longitude and latitude became metres east and north of the origin",
        Measure::Metres => "kept as they are, in metres",
        Measure::Feet => "kept as they are, so lengths are in feet",
        Measure::Units if frame.crs.measure().is_none() => {
            "kept as they are, in the map's own units: domc does not know its system"
        }
        Measure::Units => "kept as they are, in the map's own units",
    }
    .into()
}
