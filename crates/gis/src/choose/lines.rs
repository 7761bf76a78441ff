//! What becomes of a map's lines: walls, polygons, or nothing.

use std::collections::{HashMap, HashSet};

use crate::map::{Feature, Format, Geometry, Map, Source, is_closed};
use crate::message::counted;
use crate::plane::in_steps;
use crate::plane::nesting::{RingFinder, is_flat, shells};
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
        lines = joined(lines, map.format.is_plan());
    }
    let enclosing = if width.is_some() && has_no_polygons {
        enclosing(&lines, &map.features)?
    } else {
        HashSet::new()
    };

    let (mut floors, mut walls, mut rooms) = (Vec::new(), 0, 0);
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
                summary.skipped_lines += 1;
                summary.skipped_closed_lines += usize::from(is_ring);
            }
        }
    }
    summary.lines_filled += floors.len();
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

/// Blocks on a floor's layer, such as drains, are no part of its outline if it has another.
fn drop_symbols_on_floor(lines: &mut Vec<Line>, map: &mut Map) {
    let is_floor = |line: &Line| line.source.role == Role::Floor;
    if lines.iter().any(|it| is_floor(it) && !it.source.is_in_block && is_closed(&it.path)) {
        let symbols = lines.extract_if(.., |it| is_floor(it) && it.source.is_in_block).count();
        if symbols > 0 {
            let symbols = counted(symbols, "line");
            map.note(format!("skipped {symbols} of blocks on the floor's layer; on another layer they would block"));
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

/// The numbers of the closed lines that have another line or feature inside them.
fn enclosing(lines: &[Line], others: &[Feature]) -> Result<HashSet<usize>, Error> {
    let paths = || lines.iter().map(|line| &line.path[..]);
    let mut finder =
        RingFinder::new(paths().map(|path| if is_closed(path) { path } else { &[] }).collect());
    let mut found = HashSet::new();
    for shape in paths().chain(others.iter().filter_map(|it| it.geometry.rings().next())) {
        found.extend(finder.innermost(shape)?);
    }
    Ok(found)
}

/// Joins open lines wherever just two of one kind end, and drops those that are drawn twice.
fn joined(mut lines: Vec<Line>, is_in_lengths: bool) -> Vec<Line> {
    // In a plan, ends are the same if they are the same on the domain's grid.
    let key =
        |at: &Position| at.map(|it| if is_in_lengths { in_steps(it) } else { it.to_bits() as i64 });
    let kind = |line: &Line| (line.source.role == Role::Floor, line.source.width.to_bits());
    let mut seen = HashSet::new();
    lines.retain(|line| {
        let forth: Vec<_> = line.path.iter().map(key).collect();
        let back = forth.iter().rev().copied().collect();
        seen.insert((kind(line), forth.min(back)))
    });
    let end = |line: &Line, at: Option<&Position>| (kind(line), at.map(key));
    let mut ends: HashMap<_, Vec<usize>> = HashMap::new();
    for (number, line) in lines.iter().enumerate() {
        let both = [line.path.first(), line.path.last()].map(|at| end(line, at));
        if both[0] != both[1] {
            both.into_iter().for_each(|end| ends.entry(end).or_default().push(number));
        }
    }
    let mut loose: Vec<_> = lines.into_iter().map(Some).collect();
    let mut chains = Vec::new();
    for first in 0..loose.len() {
        let Some(mut chain) = loose[first].take() else { continue };
        let is_open = |chain: &Line| chain.path.first().map(key) != chain.path.last().map(key);
        // Onward from each end in turn.
        for _ in 0..2 {
            while is_open(&chain)
                && let Some(&[a, b]) = ends.get(&end(&chain, chain.path.last())).map(Vec::as_slice)
                && let Some(mut next) = loose[a].take().or_else(|| loose[b].take())
            {
                if next.path.first().map(key) != chain.path.last().map(key) {
                    next.path.reverse();
                }
                chain.path.extend(&next.path[1..]);
                chain.is_joined = true;
                // The least id does not depend on the order of the lines in the file.
                chain.source.id = chain.source.id.take().into_iter().chain(next.source.id).min();
            }
            chain.path.reverse();
        }
        if !is_open(&chain) {
            let last = chain.path.len() - 1;
            chain.path[last] = chain.path[0];
        }
        chains.push(chain);
    }
    chains
}
