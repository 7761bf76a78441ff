//! The grids of the Moving AI benchmarks: a header, and then a line of characters for each row.

use super::{Map, Source, filled_lines};
use crate::map::Geometry;
use crate::message::excerpt;
use crate::plane::Ring;
use crate::read::cells::Cells;
use crate::{Error, ErrorKind, Position, Role};

const FREE: &str = ".GS";
const BLOCKED: &str = "@OTW";

/// A header's line as its key and value.
fn setting(line: &str) -> (String, &str) {
    let (key, value) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
    (key.to_ascii_lowercase(), value.trim())
}

pub(super) fn begins(text: &str) -> bool {
    let mut header = filled_lines(text).take(4).map(|(_, line)| setting(line));
    header.any(|(key, value)| match &*key {
        "type" => value.eq_ignore_ascii_case("octile"),
        "height" => value.parse::<u64>().is_ok(),
        _ => false,
    })
}

pub(super) fn read(text: &str, map: &mut Map) -> Result<(), Error> {
    let cut_off = || Error::cut_off("the grid").at(text.trim_end().len());
    let (mut lines, mut size) = (filled_lines(text), [None; 2]);
    let [width, height]: [usize; 2] = loop {
        let (offset, line) = lines.next().ok_or_else(cut_off)?;
        let (key, value) = setting(line);
        match (&*key, value.parse().ok(), size) {
            ("type", ..) => {}
            ("width", Some(width), _) => size[0] = Some(width),
            ("height", Some(height), _) => size[1] = Some(height),
            ("map", _, [Some(width), Some(height)]) => break [width, height],
            _ => {
                let found = excerpt(line);
                let message = format!("expected `height N`, `width N` and `map`, found {found}");
                return Err(Error::syntax(offset, message));
            }
        }
    };
    let mut free = Cells::new(width, height)?;
    let mut has_unknown_cells = false;
    for y in 0..height {
        let (offset, row) = lines.next().ok_or_else(cut_off)?;
        let length = row.chars().count();
        if length < width && lines.next().is_none() {
            return Err(cut_off());
        } else if length != width {
            let message = format!("this row has {length} cells, where the header says {width}");
            return Err(Error::syntax(offset, message));
        }
        for (x, cell) in row.chars().enumerate() {
            if FREE.contains(cell) {
                free.insert(x, y);
            } else {
                has_unknown_cells |= !BLOCKED.contains(cell);
            }
        }
    }
    if let Some((offset, _)) = lines.next() {
        return Err(Error::syntax(
            offset,
            format!("the header says {height} rows, but more follow"),
        ));
    }
    if has_unknown_cells {
        map.warn(format!(
            "it has characters other than `{FREE}{BLOCKED}`, which were taken as blocked"
        ));
    }
    map.coordinates = Some(format!("a grid of {width} by {height} cells, with y down"));
    let corners = |outline: &Ring| outline.iter().map(|at| [at.x as f64, at.y as f64]).collect();
    add_floor(free.outlines()?.iter().map(corners).collect(), map)
}

/// Adds the outlines of the free cells.
pub(super) fn add_floor(outlines: Vec<Vec<Position>>, map: &mut Map) -> Result<(), Error> {
    if outlines.is_empty() {
        return Err(Error::new(ErrorKind::Empty, "the map has no free cell"));
    }
    map.add(&Source { role: Role::Floor, ..Source::default() }, Some(Geometry::Region(outlines)))
}
