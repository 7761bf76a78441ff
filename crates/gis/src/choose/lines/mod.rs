//! What becomes of a map's lines: walls, polygons, or nothing.

mod join;
mod rooms;

use std::collections::{HashMap, HashSet};

use crate::map::{Feature, Format, Geometry, Map, Source, is_closed};
use crate::message::counted;
use crate::plane::nesting::{is_flat, shells};
use crate::{Error, Position, Role, Summary};

struct Line {
    source: Source,
    path: Vec<Position>,
    /// Whether it was joined from several, so that it was not drawn as one outline.
    is_joined: bool,
}

/// Leaves no line in the map but walls, each with its width.
pub(crate) fn resolve(map: &mut Map, summary: &mut Summary) -> Result<(), Error> {
    let (options, mut lines) = (map.options, Vec::new());
    for feature in map.features.extract_if(.., |it| matches!(it.geometry, Geometry::Line(_))) {
        let Feature { source, geometry: Geometry::Line(path) } = feature else { continue };
        lines.push(Line { source, path, is_joined: false });
    }
    let width = options.wall_width.or(map.default_wall_width());
    // A drawing has no polygons but closed lines, and nor has a file in which there are none.
    let has_no_polygons = map.format == Format::Dxf
        || !map.features.iter().any(|it| it.geometry.is_area()) && map.format != Format::Tiled;
    drop_symbols_on_floor(&mut lines, map);
    if width.is_some() || options.fill_lines {
        lines = join::joined(lines, map.format.is_plan());
    }
    let enclosing =
        if width.is_some() && has_no_polygons { rooms::find(&lines, map)? } else { HashSet::new() };

    let (mut floors, mut walls, mut rooms) = (Vec::new(), 0, 0);
    let (mut strays, skipped_before) = (0, summary.skipped_lines);
    for (number, Line { source, path, is_joined }) in lines.into_iter().enumerate() {
        let (is_floor, is_ring) = (source.role == Role::Floor, is_closed(&path) && !is_flat(&path));
        let may_fill = is_ring && (options.fill_lines || has_no_polygons);
        let is_room = !options.fill_lines && enclosing.contains(&number);
        let is_solid = options.fill_lines || !is_joined && !is_room && source.width == 0.0;
        // An open line on a layer that is named as the floor is a stray.
        let is_stray = is_floor && options.role != Role::Floor;
        match width.filter(|_| !is_stray).map(|width| width.max(source.width)) {
            _ if may_fill && is_floor => floors.push((source, path)),
            _ if may_fill && is_solid => {
                summary.lines_filled += 1;
                map.features.push(Feature { source, geometry: Geometry::Polygon(vec![path]) });
            }
            Some(width) if width > 0.0 && path.iter().any(|at| *at != path[0]) => {
                (walls, rooms) = (walls + 1, rooms + usize::from(may_fill && is_room));
                let source = Source { width, role: Role::Obstacle, ..source };
                map.features.push(Feature { source, geometry: Geometry::Line(path) });
            }
            _ => {
                strays += usize::from(is_stray);
                summary.skipped_lines += 1;
                summary.skipped_closed_lines += usize::from(is_ring);
            }
        }
    }
    summary.lines_filled += floors.len();
    if !map.suggestion.layers.is_empty() {
        warn_of_skipped(
            strays,
            summary.skipped_lines - skipped_before - strays,
            width.is_some(),
            map,
        );
    }
    if let Some(width) = width.filter(|_| walls > 0 && options.wall_width.is_none()) {
        map.note(format!("made lines into walls {width} wide; --wall-width changes that"));
    }
    if rooms > 0 {
        map.note(format!(
            "made walls of {} round other shapes; --fill-lines fills them, and --floor or --as floor \
             makes floors of them",
            counted(rooms, "closed line")
        ));
    }
    add_floors(floors, map)
}

/// All that stands on a chosen layer is placed, or else named in a warning.
fn warn_of_skipped(strays: usize, others: usize, has_width: bool, map: &mut Map) {
    if strays > 0 {
        let lines = counted(strays, "line");
        map.warn(format!("skipped {lines} on the floor's layer; only a closed outline is a floor"));
    }
    if others > 0 {
        let why = if has_width {
            " without length or width"
        } else {
            "; --wall-width W makes walls of lines"
        };
        map.warn(format!("skipped {} on the chosen layers{why}", counted(others, "line")));
    }
}

/// Blocks on a floor's layer, such as drains, are no part of its outline if it has another.
fn drop_symbols_on_floor(lines: &mut Vec<Line>, map: &mut Map) {
    let is_floor = |line: &Line| line.source.role == Role::Floor;
    if lines.iter().any(|it| is_floor(it) && !it.source.is_in_block && is_closed(&it.path)) {
        let symbols = lines.extract_if(.., |it| is_floor(it) && it.source.is_in_block).count();
        if symbols > 0 {
            let symbols = counted(symbols, "line");
            map.warn(format!("skipped {symbols} of blocks on the floor's layer; on another layer they would block"));
        }
    }
}

/// One closed line inside another is a hole in it.
fn add_floors(floors: Vec<(Source, Vec<Position>)>, map: &mut Map) -> Result<(), Error> {
    let shells = shells(&Vec::from_iter(floors.iter().map(|(_, ring)| ring)))?;
    let mut holes: HashMap<usize, Vec<_>> = HashMap::new();
    for (number, (_, ring)) in floors.iter().enumerate().filter(|it| shells[it.0] != it.0) {
        holes.entry(shells[number]).or_default().push(ring.clone());
        map.note("took closed lines inside a floor's outline as holes in it");
    }
    for (number, (source, shell)) in
        floors.into_iter().enumerate().filter(|it| shells[it.0] == it.0)
    {
        let rings = [shell].into_iter().chain(holes.remove(&number).unwrap_or_default());
        map.features.push(Feature { source, geometry: Geometry::Polygon(rings.collect()) });
    }
    Ok(())
}
