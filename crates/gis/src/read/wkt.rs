//! Well-known text, one geometry after another, with or without PostGIS's `SRID=…;` or the address
//! by which GeoSPARQL names a system.
//!
//! The `wkt` crate wants dimensions declared and does not say where an error is. So a scan first
//! finds each geometry, places what faults it can, and copies it with x and y alone.

use wkt::Wkt;
use wkt::types::{Coord, LineString, Polygon};

use super::{Map, Source, is_blank};
use crate::crs::Measure;
use crate::limits::Limit;
use crate::message::excerpt;
use crate::{Crs, Error, Position};

const TYPES: [&str; 8] = [
    "POINT",
    "LINESTRING",
    "LINEARRING",
    "POLYGON",
    "MULTIPOINT",
    "MULTILINESTRING",
    "MULTIPOLYGON",
    "GEOMETRYCOLLECTION",
];

/// Types that are WKT, but have arcs or are surfaces in space.
const UNREAD_TYPES: [&str; 8] = [
    "CIRCULARSTRING",
    "COMPOUNDCURVE",
    "CURVEPOLYGON",
    "MULTICURVE",
    "MULTISURFACE",
    "POLYHEDRALSURFACE",
    "TIN",
    "TRIANGLE",
];

/// Whether the text starts as a geometry does, and not as `Polygon (WKT)` or `Tin (rusty)`.
pub(super) fn begins(text: &str) -> bool {
    let mut scanner = Scanner { text, at: 0, base: 0 };
    let Some((_, first)) = scanner.token() else { return false };
    let is_type = |word: &str| find(&TYPES, word).or(find(&UNREAD_TYPES, word)).is_some();
    let is_empty = |word: &str| word.eq_ignore_ascii_case("EMPTY");
    let fits_inside =
        |word: &str| !word.starts_with(char::is_alphabetic) || is_type(word) || is_empty(word);
    let mut rest =
        std::iter::from_fn(|| Some(scanner.token()?.1)).skip_while(|word| is_dimension(word));
    srid(first).is_some()
        || is_type(first)
            && rest.next().is_some_and(|next| {
                is_empty(next) || next == "(" && rest.next().is_none_or(fits_inside)
            })
}

/// Whether the text is one geometry and no more, going by its brackets.
pub(super) fn is_whole(text: &str) -> bool {
    let mut scanner = Scanner { text, at: 0, base: 0 };
    begins(text) && scanner.skip_geometry() && scanner.token().is_none()
}

/// Whether the text is geometries alone, and not a table that has one in its first cell.
pub(super) fn is_list(text: &str) -> bool {
    let mut scanner = Scanner { text, at: 0, base: 0 };
    begins(text) && {
        scanner.skip_geometry();
        let rest = text[scanner.at..].lines().next().unwrap_or_default();
        let cells = rest.trim_start_matches(' ').strip_prefix([',', ';', '\t', '|']);
        cells.is_none_or(|cells| cells.trim().is_empty() || begins(cells))
    }
}

/// Reads `text`, which starts at `source` in the file.
pub(super) fn read(text: &str, source: &Source, map: &mut Map) -> Result<(), Error> {
    let mut scanner = Scanner { text, at: 0, base: source.offset.unwrap_or(0) };
    let (mut bare_srid, mut is_north_first) = (None, false);
    while let Some((offset, token)) = scanner.token() {
        if token != ";" {
            bare_srid = srid(token).map(|_| offset);
        }
        match srid(token) {
            Some("0" | "-1") => {}
            Some(code) => {
                // GeoSPARQL keeps the order of the registry, in which latitude comes first.
                is_north_first = token.starts_with('<')
                    && code.contains("EPSG")
                    && Crs::named(code).measure() == Some(Measure::Degrees);
                map.declare(code, Some(offset));
            }
            None if matches!(token, "," | ";") => {}
            None => {
                let geometry =
                    scanner.geometry(offset, token)?.parse().map_err(|cause: &str| {
                        let message = format!(
                            "this {} is malformed: {}",
                            excerpt(token),
                            cause.to_lowercase()
                        );
                        Error::syntax(offset, message).help("check its brackets and commas")
                    })?;
                let first = map.features.len();
                add(geometry, &source.clone().at(offset), map)?;
                if std::mem::take(&mut is_north_first) {
                    map.features[first..].iter_mut().for_each(|it| it.geometry.swap_axes());
                    map.note(
                        "read latitude first, as GeoSPARQL prescribes; --swap-axes undoes that",
                    );
                }
            }
        }
    }
    let message = "no geometry follows this SRID: the text seems to be cut off";
    bare_srid.map_or(Ok(()), |offset| Err(Error::syntax(offset, message)))
}

fn add(geometry: Wkt<f64>, source: &Source, map: &mut Map) -> Result<(), Error> {
    let position = |coord: &Coord<f64>| -> Position { [coord.x, coord.y] };
    let line = |line: &LineString<f64>| line.coords().iter().map(position).collect();
    let rings = |polygon: &Polygon<f64>| polygon.rings().iter().map(line).collect();
    match geometry {
        Wkt::Point(point) => map.add_point(source, point.coord().map(position)),
        Wkt::Polygon(polygon) => map.add_polygon(source, rings(&polygon)),
        Wkt::MultiPoint(all) if !all.points().is_empty() => all
            .points()
            .iter()
            .try_for_each(|point| map.add_point(source, point.coord().map(position))),
        Wkt::MultiPolygon(all) if !all.polygons().is_empty() => {
            all.polygons().iter().try_for_each(|polygon| map.add_polygon(source, rings(polygon)))
        }
        Wkt::GeometryCollection(all) if !all.geometries().is_empty() => {
            all.into_inner().0.into_iter().try_for_each(|member| add(member, source, map))
        }
        Wkt::LineString(single) => map.add_line(source, line(&single)),
        Wkt::MultiLineString(all) if !all.line_strings().is_empty() => {
            all.line_strings().iter().try_for_each(|part| map.add_line(source, line(part)))
        }
        _ => map.add(source, None),
    }
}

pub(super) fn unread_type(name: &str) -> Error {
    Error::broken(format!("a {name} cannot be read"))
        .help("convert it to plain polygons: ogr2ogr -nlt CONVERT_TO_LINEAR")
}

/// The type that a word names, with or without `Z`, `M` or `ZM` joined to it.
fn find(types: &[&'static str], word: &str) -> Option<&'static str> {
    types.iter().copied().find(|name| {
        word.split_at_checked(name.len()).is_some_and(|(head, tail)| {
            head.eq_ignore_ascii_case(name) && (tail.is_empty() || is_dimension(tail))
        })
    })
}

fn is_dimension(word: &str) -> bool {
    ["Z", "M", "ZM"].iter().any(|dimension| word.eq_ignore_ascii_case(dimension))
}

fn srid(word: &str) -> Option<&str> {
    let address = || word.strip_prefix('<')?.strip_suffix('>').filter(|it| it.contains("/crs/"));
    let setting = word.split_once('=').filter(|(key, _)| key.eq_ignore_ascii_case("SRID"));
    setting.map(|(_, code)| code).or_else(address)
}

struct Scanner<'a> {
    text: &'a str,
    at: usize,
    /// Where `text` starts in the file.
    base: usize,
}

impl<'a> Scanner<'a> {
    /// The next mark, word or number, and its place in the file. `#` starts a comment.
    fn token(&mut self) -> Option<(usize, &'a str)> {
        const MARKS: [char; 4] = ['(', ')', ',', ';'];
        let mut rest = self.text[self.at..].trim_start_matches(is_blank);
        while rest.starts_with('#') {
            rest = rest.trim_start_matches(|c| c != '\n' && c != '\r').trim_start_matches(is_blank);
        }
        let length = rest.find(|c| is_blank(c) || MARKS.contains(&c)).unwrap_or(rest.len());
        let token = rest.get(..length.max(1))?;
        let start = self.text.len() - rest.len();
        self.at = start + token.len();
        Some((self.base + start, token))
    }

    /// Says whether the geometry came to an end.
    fn skip_geometry(&mut self) -> bool {
        let mut depth = 0_isize;
        while let Some((_, token)) = self.token() {
            depth += isize::from(token == "(") - isize::from(token == ")");
            if depth <= 0 && (token == ")" || token.eq_ignore_ascii_case("EMPTY")) {
                return true;
            }
        }
        false
    }

    /// A flat copy of the geometry whose first token has just been read.
    fn geometry(&mut self, start: usize, first: &str) -> Result<String, Error> {
        let mut flat = Flat::default();
        flat.word(start, first)?;
        while let Some((offset, token)) = self.token() {
            flat.push(offset, token)?;
            if flat.depth == 0 && (token == ")" || token.eq_ignore_ascii_case("EMPTY")) {
                return Ok(flat.text);
            }
        }
        let message = format!("this {} is cut off: its brackets never close", excerpt(first));
        Err(Error::syntax(start, message).help("export it again; in a CSV, it must be in quotes"))
    }
}

/// A geometry as it is being copied.
#[derive(Default)]
struct Flat {
    text: String,
    depth: usize,
    positions: usize,
    /// The place of the position being read, and its numbers so far.
    position: Option<(usize, usize)>,
    /// How many numbers the ring's previous position had.
    dimensions: Option<usize>,
    /// Whether the last token was a list's member `EMPTY`.
    follows_empty: bool,
}

impl Flat {
    fn push(&mut self, offset: usize, token: &str) -> Result<(), Error> {
        match token {
            "(" => self.depth += 1,
            ")" if self.depth > 0 => self.depth -= 1,
            "," if self.depth > 0 => {}
            _ if is_dimension(token) => return Ok(()),
            _ if self.depth == 0
                || (self.position.is_none() && token.starts_with(char::is_alphabetic)) =>
            {
                return self.word(offset, token);
            }
            _ => return self.number(offset, token),
        }
        Limit::Nesting.check(self.depth).map_err(|error| error.at(offset))?;
        self.end_position()?;
        self.dimensions = self.dimensions.filter(|_| token == ",");
        // The `wkt` crate takes no `EMPTY` in a list of points or polygons, so those are left out.
        match (token, std::mem::take(&mut self.follows_empty), self.text.pop()) {
            (",", true, last) => self.text.extend(last),
            (")", true, Some(',')) => self.text.push(')'),
            (")", true, _) => self.text.push_str(" EMPTY"),
            (.., last) => self.text.extend(last.into_iter().chain(token.chars())),
        }
        Ok(())
    }

    fn word(&mut self, offset: usize, word: &str) -> Result<(), Error> {
        if let Some(name) = find(&UNREAD_TYPES, word) {
            return Err(unread_type(name).at(offset));
        }
        let known = find(&TYPES, word).or(find(&["EMPTY"], word)).ok_or_else(|| {
            let expected =
                if self.depth == 0 { "a geometry such as POLYGON ((…))" } else { "a number" };
            Error::syntax(offset, format!("expected {expected}, found {}", excerpt(word)))
        })?;
        self.positions += 1;
        self.follows_empty = known == "EMPTY" && self.text.ends_with(['(', ',']);
        if !self.follows_empty {
            self.text.extend([" ", known]);
        }
        Limit::Positions.check(self.positions)
    }

    fn number(&mut self, offset: usize, token: &str) -> Result<(), Error> {
        let (_, count) = self.position.get_or_insert((offset, 0));
        *count += 1;
        let plain = token.replace('−', "-");
        match plain.parse::<f64>() {
            Ok(_) if *count > 2 => {}
            Ok(value) if value.is_finite() => self.text.extend([" ", &plain]),
            _ => {
                return Err(Error::syntax(
                    offset,
                    format!("{} is not a coordinate", excerpt(token)),
                ));
            }
        }
        Ok(())
    }

    fn end_position(&mut self) -> Result<(), Error> {
        let Some((offset, count)) = self.position.take() else { return Ok(()) };
        let previous = self.dimensions.replace(count).unwrap_or(count);
        if count == 1 {
            let error = Error::syntax(offset, "a position needs two numbers, and this has one");
            return Err(
                error.help("write `1.5 2.5`: a space between x and y, and no decimal comma")
            );
        }
        if count > 4 || count.abs_diff(previous) > 1 {
            let message = format!("a comma is missing near this position of {count} numbers");
            return Err(Error::syntax(offset, message));
        }
        self.positions += 1;
        Limit::Positions.check(self.positions)
    }
}
