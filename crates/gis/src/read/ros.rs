//! The occupancy maps of ROS: a YAML file that says where an image lies, and how to read its greys.

use std::collections::BTreeMap;
use std::io::Cursor;

use domc_geometry::STEPS_PER_UNIT;
use image::{DynamicImage, GenericImageView, ImageDecoder, ImageError, ImageReader, Rgba};
use kurbo::{Affine, Point, Vec2};
use yaml_rust2::parser::{Event, Parser};

use super::companion::{Folder, missing_file, referred, shown};
use super::guard::guarded;
use super::{LONGEST_SIDE, Map, filled_lines, grid, is_blank};
use crate::limits::Limit;
use crate::message::{cause, counted, excerpt};
use crate::read::cells::{Cells, straightened};
use crate::{Error, Position, Unknown};

/// The settings that are read.
const KEYS: [&str; 7] =
    ["image", "resolution", "origin", "negate", "free_thresh", "occupied_thresh", "mode"];

/// How far outlines may move into the free cells unless the user says, in cells.
const TOLERANCE: f64 = 1.5;

/// An island with less than this share of the largest one's cells is noise.
const LEAST_ISLAND: f64 = 0.01;

/// The grey that `map_saver` writes for unknown cells.
const UNKNOWN: Rgba<u8> = Rgba([205, 205, 205, 255]);

/// The `free_thresh` that just keeps that grey from being free.
const BELOW_UNKNOWN: f64 = 0.196;

pub(super) fn begins(text: &str) -> bool {
    // In YAML's flow style, a line holds several keys.
    let parts = filled_lines(text).take(100).flat_map(|(_, line)| line.split(['{', ',']));
    let keys = parts.filter_map(|part| part.split_once(':'));
    let keys = keys.map(|(key, _)| key.trim().trim_matches(['"', '\'']));
    keys.filter(|key| KEYS.contains(key)).count() >= 2
}

/// Whether it is a map in YAML's flow style or in JSON, which is short and names no `type`.
pub(super) fn is_in_braces(text: &str) -> bool {
    text.starts_with('{') && text.len() < 4096 && !text.contains("\"type\"") && begins(text)
}

/// Whether the text is an image in plain PGM.
pub(super) fn is_image(text: &str) -> bool {
    filled_lines(text).next().is_some_and(|(_, line)| line == "P2")
}

pub(super) fn lone_image() -> Error {
    Error::broken("this is an image, which has no scale").help("give the map's .yaml file")
}

pub(super) fn read(text: &str, folder: &Folder, map: &mut Map) -> Result<(), Error> {
    let settings = Settings::read(text)?;
    let (resolution, pose) = settings.pose(map)?;
    let mut shades = settings.shades()?;
    let image = image(settings.text("image")?, folder, map)?;

    let (width, height) = (image.width() as usize, image.height() as usize);
    shades.block_unknown(&image, map);
    let mut free = Cells::new(width, height)?;
    for (column, row, _) in image.pixels().filter(|&(.., pixel)| shades.is_free(pixel)) {
        free.insert(column as usize, height - 1 - row as usize);
    }
    drop(image);
    if !map.options.keep_islands {
        map.islands_dropped = free.drop_islands(LEAST_ISLAND);
    }
    let tolerance = map.options.simplify_cells.map_or(TOLERANCE, |length| length / resolution);
    if tolerance > 0.0 {
        let length = (tolerance * resolution * 1e6).round() / 1e6;
        map.note(format!(
            "straightened outlines, by up to {length} m into the free cells; --simplify 0 keeps every cell"
        ));
    }
    map.coordinates = Some(format!(
        "metres in the map frame, from {width} by {height} cells of {resolution} m; unknown cells block"
    ));
    let outlines = free.outlines()?;
    if map.options.clip.is_none() {
        // However straight it gets, each keeps three corners.
        Limit::Nodes.check(3 * outlines.len())?;
    }
    let outlines = straightened(outlines, &free, tolerance);
    grid::add_floor(outlines.iter().map(|outline| placed(outline, pose)).collect(), map)
}

/// The scan itself, as [`super::picture`] gives it.
pub(super) fn picture(
    text: &str,
    folder: &Folder,
    map: &mut Map,
) -> Result<(DynamicImage, [Position; 3]), Error> {
    let settings = Settings::read(text)?;
    let (_, pose) = settings.pose(map)?;
    let image = image(settings.text("image")?, folder, map)?;
    let [width, height] = [image.width(), image.height()].map(f64::from);
    let corners =
        [(0.0, height), (width, height), (0.0, 0.0)].map(|corner| pose * Point::from(corner));
    let side = image.width().max(image.height()).min(LONGEST_SIDE);
    Ok((image.thumbnail(side, side).into_luma8().into(), corners.map(|at| [at.x, at.y])))
}

/// An outline in the map frame. If rounding to the domain's grid could move it out of the free
/// cells, it is first moved two steps into them.
fn placed(outline: &[Position], pose: Affine) -> Vec<Position> {
    let corners: Vec<_> = outline.iter().map(|&[x, y]| pose * Point::new(x, y)).collect();
    let step = 1.0 / STEPS_PER_UNIT as f64;
    let is_on_grid = |value: f64| (value / step - (value / step).round()).abs() < 1e-4;
    let is_exact = corners.iter().all(|at| is_on_grid(at.x) && is_on_grid(at.y));
    let inward = |edge: usize| {
        let [from, to] = [edge, edge + 1].map(|corner| corners[corner % corners.len()]);
        (to - from).normalize().turn_90()
    };
    let moved = corners.iter().enumerate().map(|(corner, &at)| {
        let (before, after) = (inward(corner + corners.len() - 1), inward(corner));
        let mitre = (before + after) / (1.0 + before.dot(after)).max(1e-6);
        if is_exact { at } else { at + mitre * 2.0 * step }
    });
    moved.map(|at| [at.x, at.y]).collect()
}

/// The image's size is checked before it is decoded.
fn image(reference: &str, folder: &Folder, map: &mut Map) -> Result<DynamicImage, Error> {
    let path = referred(folder.path, reference);
    let bytes = match folder.optional(&path)? {
        Some(bytes) => bytes,
        None => {
            // `map_saver` may record a path on the robot.
            let name = path.file_name().unwrap_or_default();
            let beside = folder.path.with_file_name(name);
            let bytes = folder.optional(&beside)?.ok_or_else(|| missing_file("image", &path))?;
            map.note(format!(
                "took the image {}, since {} is missing",
                shown(&beside),
                shown(&path)
            ));
            bytes
        }
    };
    let unread = |error: ImageError| match error {
        ImageError::Unsupported(_) => {
            Error::broken(format!("its image {} is of a kind that is not read", shown(&path)))
                .help("save it as PGM, PNG or BMP")
        }
        _ => Error::broken(format!(
            "its image {} is cut off or damaged: {}",
            shown(&path),
            cause(error)
        )),
    };
    guarded("its image", || {
        let reader = ImageReader::new(Cursor::new(&bytes)).with_guessed_format();
        let decoder =
            reader.map_err(|error| unread(error.into()))?.into_decoder().map_err(unread)?;
        let (width, height) = decoder.dimensions();
        Limit::Cells.check((width as usize).saturating_mul(height as usize))?;
        DynamicImage::from_decoder(decoder).map_err(unread)
    })?
}

/// Each key of the YAML file, with its place and its values: one, or those of a list.
struct Settings(BTreeMap<String, (usize, Vec<String>)>);

impl Settings {
    /// Goes by the parser's events, so that no alias is ever expanded.
    fn read(text: &str) -> Result<Self, Error> {
        // Editors leave tabs, and OpenCV writes a directive, both of which YAML forbids.
        let plain = text.replace(|c| is_blank(c) && !matches!(c, '\n' | '\r'), " ");
        let plain = plain.replacen("%YAML:", "#YAML:", 1);
        let offset = |chars: usize| text.char_indices().nth(chars).map_or(text.len(), |it| it.0);
        let mut parser = Parser::new_from_str(plain.trim_start());
        let skipped = plain.chars().count() - plain.trim_start().chars().count();
        let (mut settings, mut depth) = (BTreeMap::new(), 0);
        let mut open: Option<(String, usize, Vec<String>)> = None;
        loop {
            let (event, marker) = parser.next_token().map_err(|error| {
                let at = offset(skipped + error.marker().index());
                Error::syntax(at, format!("broken YAML: {}", cause(error.info())))
            })?;
            match (event, &mut open) {
                (Event::StreamEnd, _) => return Ok(Self(settings)),
                (Event::MappingStart(..) | Event::SequenceStart(..), _) => depth += 1,
                (Event::MappingEnd | Event::SequenceEnd, _) => depth -= 1,
                (Event::Scalar(value, ..), Some((.., values))) => values.push(value),
                (Event::Scalar(key, ..), None) => {
                    open = Some((key, skipped + marker.index(), Vec::new()));
                    continue;
                }
                _ => {}
            }
            if let Some((key, place, values)) = open.take_if(|_| depth <= 1)
                && KEYS.contains(&&*key)
                && settings.insert(key.clone(), (offset(place), values)).is_some()
            {
                return Err(Error::syntax(offset(place), format!("`{key}` is given twice")));
            }
        }
    }

    fn values(&self, key: &str) -> Result<&[String], Error> {
        let lacking = || Error::broken(format!("a ROS map needs `{key}`, and this has none"));
        self.0.get(key).map(|(_, values)| &values[..]).ok_or_else(lacking)
    }

    fn wrong(&self, key: &str, expected: &str) -> Error {
        let (offset, values) = &self.0[key];
        let found = excerpt(&values.join(", "));
        Error::syntax(*offset, format!("`{key}` must be {expected}, not {found}"))
    }

    fn text(&self, key: &str) -> Result<&str, Error> {
        match self.values(key)? {
            [value] if !value.is_empty() => Ok(value),
            _ => Err(self.wrong(key, "one word or name")),
        }
    }

    fn numbers<const N: usize>(
        &self,
        key: &str,
        expected: &str,
        is_valid: fn(f64) -> bool,
    ) -> Result<[f64; N], Error> {
        let number =
            |text: &String| text.parse().ok().filter(|it: &f64| it.is_finite() && is_valid(*it));
        let numbers: Option<Vec<_>> = self.values(key)?.iter().map(number).collect();
        numbers.and_then(|all| all.try_into().ok()).ok_or_else(|| self.wrong(key, expected))
    }

    /// Which of some words a key has, if any. The first is the default.
    fn choice(&self, key: &str, words: &[&'static str]) -> Result<&'static str, Error> {
        let given = if self.0.contains_key(key) { self.text(key)? } else { words[0] };
        let word = words.iter().find(|word| word.eq_ignore_ascii_case(given));
        word.copied().ok_or_else(|| self.wrong(key, &format!("one of {}", words.join(", "))))
    }

    /// The side of a cell, and the way from cells to the map frame.
    fn pose(&self, map: &mut Map) -> Result<(f64, Affine), Error> {
        let [resolution] = self.numbers("resolution", "a length such as 0.05", |it| it >= 1e-4)?;
        let [x, y, yaw] = self.origin(map)?;
        Ok((resolution, Affine::scale(resolution).then_rotate(yaw).then_translate(Vec2::new(x, y))))
    }

    /// The place and the yaw of the image's lower left corner.
    fn origin(&self, map: &mut Map) -> Result<[f64; 3], Error> {
        let number = |text: &String| text.parse().ok().filter(|it: &f64| it.is_finite());
        let wrong = || self.wrong("origin", "[X, Y, YAW]");
        let [x, y, yaw] = self.values("origin")? else { return Err(wrong()) };
        // ROS's own saver writes `-nan` for a map whose orientation was never set.
        let yaw = if yaw.trim_start_matches(['-', '+', '.']).eq_ignore_ascii_case("nan") {
            map.warn("the origin's yaw is not a number, so 0 was taken");
            0.0
        } else {
            number(yaw).ok_or_else(wrong)?
        };
        if yaw != 0.0 {
            map.warn(format!(
                "turned the map by its yaw of {yaw}, but Nav2's costmap and AMCL leave it unturned; \
                 for those, set the yaw to 0"
            ));
        }
        Ok([number(x).ok_or_else(wrong)?, number(y).ok_or_else(wrong)?, yaw])
    }

    fn shades(&self) -> Result<Shades, Error> {
        const NEGATIONS: [&str; 8] = ["0", "false", "no", "off", "1", "true", "yes", "on"];
        let is_share = |share| (0.0..=1.0).contains(&share);
        let [free] = self.numbers("free_thresh", "a number from 0 to 1", is_share)?;
        // ROS tests for an occupied cell first.
        let [occupied] = match self.0.contains_key("occupied_thresh") {
            true => self.numbers("occupied_thresh", "a number", |_| true)?,
            false => [1.0],
        };
        Ok(Shades {
            most_free: free.min(occupied),
            mode: self.choice("mode", &["trinary", "scale", "raw"])?,
            is_negated: NEGATIONS[4..].contains(&self.choice("negate", &NEGATIONS)?),
        })
    }
}

/// How the colour of a pixel says whether its cell is free.
struct Shades {
    /// The greatest occupancy of a free cell.
    most_free: f64,
    mode: &'static str,
    is_negated: bool,
}

impl Shades {
    /// ROS 1 goes by the mean of a pixel's colours and Nav2 by its luma, so both must say free.
    fn is_free(&self, Rgba([red, green, blue, alpha]): Rgba<u8>) -> bool {
        let [red, green, blue] = [red, green, blue].map(f64::from);
        let luma = (299.0 * red + 587.0 * green + 114.0 * blue) / 1000.0;
        let occupancy = |grey: f64| match (self.mode, self.is_negated) {
            ("raw", _) => grey / 100.0,
            (_, true) => grey / 255.0,
            (_, false) => (255.0 - grey) / 255.0,
        };
        let greys = [(red + green + blue) / 3.0, luma];
        alpha == u8::MAX && greys.into_iter().all(|grey| occupancy(grey) <= self.most_free)
    }

    /// ROS 2's saver writes a `free_thresh` that calls its own grey for unknown cells free. That grey
    /// is unknown wherever there are lighter cells, but for the mode `scale`, where it is a shade.
    fn block_unknown(&mut self, image: &DynamicImage, map: &mut Map) {
        let stricter = Self { most_free: BELOW_UNKNOWN, ..*self };
        let asked = map.options.unknown;
        if asked == Some(Unknown::Free) || self.is_negated || !self.is_free(UNKNOWN) {
            return;
        }
        let unknown = image.pixels().filter(|&(.., pixel)| pixel == UNKNOWN).count();
        let has_white = || image.pixels().any(|(.., pixel)| stricter.is_free(pixel));
        let cells = counted(unknown, "cell");
        match asked {
            _ if unknown == 0 => {}
            Some(_) => *self = stricter,
            None if self.mode == "trinary" && has_white() => {
                *self = stricter;
                map.warn(format!(
                    "blocked {cells} of grey 205, which means unknown, though `free_thresh` calls \
                     it free; --unknown blocked confirms that, and --unknown free follows the YAML"
                ));
            }
            None => map.warn(format!(
                "left {cells} of grey 205 free, which often means unknown; --unknown blocked blocks it"
            )),
        }
    }
}
