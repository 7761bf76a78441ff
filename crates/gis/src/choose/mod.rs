//! From the maps as they were read to the features that are wanted, all in one frame.

mod check;
mod clip;
mod lines;

pub use self::clip::Clip;
use crate::crs::Measure;
use crate::frame::Frame;
use crate::limits::Limit;
use crate::map::{Feature, Format, Geometry, Map};
use crate::{Axes, Error, ErrorKind, Options, Summary, Unit};

/// Gives the frame, and the number of the map that it is from.
pub(crate) fn choose(
    maps: &mut [Map],
    options: &Options,
    summary: &mut Summary,
) -> Result<(Frame, usize), Error> {
    check::layers(maps, options)?;
    check::keys(maps, options)?;
    let (has_drawing, is_alone) =
        (maps.iter().any(|map| map.format == Format::Dxf), maps.len() == 1);
    for map in &mut *maps {
        count(map, summary);
        // Beside another map, a table's headings say which column is which.
        if options.axes == Axes::NorthFirst && (is_alone || map.format != Format::Points) {
            map.features.iter_mut().for_each(|feature| feature.geometry.swap_axes());
            map.edge.iter_mut().flatten().flatten().for_each(|corner| corner.swap(0, 1));
        }
        let scaled = if has_drawing { Ok(()) } else { scale(map) };
        scaled
            .and_then(|()| lines::resolve(map, summary))
            .map_err(|error| error.in_input(map.input))?;
    }
    let has_areas = |map: &Map| map.features.iter().any(|feature| feature.geometry.is_area());
    let rank = |map: &Map| {
        let is_bare = map.features.is_empty() && map.edge.is_none();
        (is_bare, !has_areas(map) || map.systems.is_empty(), !map.format.is_plan(), !has_areas(map))
    };
    let first = (0..maps.len())
        .min_by_key(|&map| rank(&maps[map]))
        .ok_or_else(|| nothing_to_import(summary))?;
    let frame =
        frame_of(&mut maps[first], summary).map_err(|error| error.in_input(maps[first].input))?;
    for (_, map) in maps.iter_mut().enumerate().filter(|&(map, _)| map != first) {
        frame.join(map).map_err(|error| error.in_input(map.input))?;
        let outside = set_aside(map);
        clip(map, outside, &frame, summary);
    }
    let positions =
        maps.iter().flat_map(|map| &map.features).flat_map(|it| it.geometry.positions());
    Limit::Vertices.check(positions.count())?;
    Ok((frame, first))
}

pub(crate) fn nothing_to_import(summary: &Summary) -> Error {
    let mut causes = vec!["there is no polygon or point to import".into()];
    causes.extend(summary.changes());
    let error = Error::new(ErrorKind::Empty, causes.join("; "));
    if summary.skipped_lines > 0 {
        error.help("--wall-width W makes walls of lines")
    } else {
        error
    }
}

fn count(map: &mut Map, summary: &mut Summary) {
    for feature in &map.features {
        *match feature.geometry {
            Geometry::Point(_) => &mut summary.points_read,
            Geometry::Line(_) => &mut summary.lines_read,
            _ => &mut summary.polygons_read,
        } += 1;
    }
    summary.skipped_empty += map.empties;
    summary.skipped_unwanted += map.unwanted;
    summary.islands_dropped += map.islands_dropped;
    summary.skipped_layers.append(&mut map.skipped_layers);
    summary.skipped_columns.append(&mut map.other_columns);
    summary.column = summary.column.take().or(map.column.take());
}

/// With `--unit` and no drawing, any map that names no system is a drawing.
fn scale(map: &mut Map) -> Result<(), Error> {
    let Some((metres, unit)) = map.options.unit.map(Unit::scale) else { return Ok(()) };
    let crs = map.options.crs.as_ref().or(map.systems.first().map(|(crs, _)| crs));
    if map.format.is_plan() || crs.is_some_and(|crs| crs.measure() != Some(Measure::Units)) {
        let error = Error::new(
            ErrorKind::Coordinates,
            "--unit is for drawings, and this map has a unit of its own",
        );
        return Err(error.help("leave --unit out; --crs local overrules a map's system"));
    }
    for feature in &mut map.features {
        feature.geometry.positions_mut().flatten().for_each(|value| *value *= metres);
        if let Geometry::Circle(_, radius) = &mut feature.geometry {
            *radius *= metres;
        }
    }
    map.coordinates = Some(format!("metres, from a plan in {unit}"));
    Ok(())
}

/// The frame is chosen for what is inside the box alone, since all of a map may be too large for one.
fn frame_of(map: &mut Map, summary: &mut Summary) -> Result<Frame, Error> {
    let example = map.features.first().and_then(|feature| feature.geometry.positions().next());
    let outside = set_aside(map);
    if map.features.is_empty() && map.edge.is_none() {
        summary.skipped_outside += outside.len();
        let error = nothing_to_import(summary);
        return Err(match example {
            Some([x, y]) => error.help(format!(
                "give --clip in the map's own coordinates, east first, such as ({x:?}, {y:?})"
            )),
            None => error,
        });
    }
    let frame = Frame::choose(map)?;
    clip(map, outside, &frame, summary);
    Ok(frame)
}

fn meets(clip: Clip, feature: &Feature) -> bool {
    feature.geometry.rings().any(|ring| clip.meets(ring))
}

/// Takes out the features whose positions do not meet the box.
fn set_aside(map: &mut Map) -> Vec<Feature> {
    let clip = map.options.clip;
    map.features.extract_if(.., |feature| clip.is_some_and(|clip| !meets(clip, feature))).collect()
}

/// Puts back the circles and walls that may reach into the box, and counts the rest.
fn clip(map: &mut Map, outside: Vec<Feature>, frame: &Frame, summary: &mut Summary) {
    let Some(clip) = map.options.clip else { return };
    for feature in outside {
        let reach = match feature.geometry {
            Geometry::Circle(_, radius) => 1.01 * radius,
            // A mitre is at most twice the width long.
            _ => 2.0 * feature.source.width,
        };
        if reach > 0.0 && meets(clip.grown(frame.in_map_units(reach)), &feature) {
            map.features.push(feature);
        } else {
            summary.skipped_outside += 1;
        }
    }
}
