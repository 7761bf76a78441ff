//! Telling degrees from projected coordinates, or saying why that cannot be done.

use super::{Frame, METRES_PER_DEGREE, is_on_earth};
use crate::crs::Measure;
use crate::map::{Format, Geometry, Map};
use crate::message::excerpt;
use crate::{Crs, Error, ErrorKind, Position};

/// Polygons narrower than this make sense only in degrees: 2 km there, but 2 cm on a plane.
const NARROW: f64 = 0.02;

/// Polygons wider than this make no sense in degrees, even in GeoJSON, which prescribes them.
const WIDE: f64 = 0.5;

/// Polygons wider than this in degrees, over 5 km, are seldom buildings.
const SUSPECT: f64 = 0.05;

/// Points that are spread wider than this in degrees are too far apart to be one site.
const FAR_APART: f64 = 5.0;

/// What is typical of a map. Medians let a stray feature be blamed, and not the rest.
pub(super) struct Sample {
    pub(super) middle: Position,
    /// The longer side of the box round the features' first positions.
    spread: f64,
    /// `None` without polygons.
    polygon_width: Option<f64>,
}

impl Frame {
    /// The frame that the user asks for, or the file declares, or its numbers leave no doubt of.
    pub(crate) fn choose(map: &mut Map) -> Result<Self, Error> {
        let asked = map.options.crs.as_ref();
        if map.coordinates.is_some() {
            return Self::of_plan(asked.cloned().unwrap_or(Crs::LOCAL));
        }
        unwind_longitudes(map);
        let sample = Sample::of(map);
        let crs = match asked {
            Some(crs) if *crs != Crs::LOCAL && sample.contradicts(crs) => {
                let message =
                    format!("{crs} is a projected system, but the map's numbers look like degrees");
                let help = "--crs says what the map is in: pass --crs lonlat, or --crs local to keep the numbers";
                return Err(Error::new(ErrorKind::Coordinates, message).help(help));
            }
            Some(crs) => Some(crs.clone()),
            None => declared(map, &sample)?,
        };
        let measure =
            crs.as_ref().and_then(Crs::measure).or(map.measure.filter(|_| asked.is_none()));
        refuse_grads(crs.as_ref(), measure)?;
        let is_in_degrees = match measure {
            Some(measure) => measure == Measure::Degrees,
            None => sample.is_in_degrees(map.format)?,
        };
        if !is_in_degrees {
            if crs.is_none() && is_on_earth(sample.middle) {
                map.note(
                    "took the numbers as a plain plane, since as degrees they are no one site",
                );
            }
            let frame = Self::new(crs.unwrap_or(Crs::LOCAL), None);
            return Ok(Self { measure: measure.unwrap_or(frame.measure), ..frame });
        }
        if let Some(width) = sample.polygon_width.filter(|&width| width > SUSPECT && crs.is_none())
        {
            map.warn(format!(
                "read as degrees, its shapes are typically {:.0} km wide; if the numbers are lengths, \
                 pass --crs local",
                width * METRES_PER_DEGREE / 1e3
            ));
        }
        let origin = sample.middle.map(|degrees| (degrees * 1e3).round() / 1e3);
        let origin = if is_on_earth(origin) { origin } else { [0.0; 2] };
        Ok(Self::new(crs.unwrap_or(Crs::LONLAT), Some(origin)))
    }

    fn of_plan(crs: Crs) -> Result<Self, Error> {
        if crs.measure() == Some(Measure::Degrees) {
            let error = Error::new(ErrorKind::Coordinates, "a plan is in lengths, not in degrees");
            return Err(error.help("leave --crs out, and give the domain's `crs` an `origin`"));
        }
        Ok(Self::new(crs, None))
    }
}

pub(super) fn refuse_grads(crs: Option<&Crs>, measure: Option<Measure>) -> Result<(), Error> {
    if measure == Some(Measure::Grads) || crs.is_some_and(Crs::is_in_grads) {
        let error =
            Error::new(ErrorKind::Coordinates, "the map's angles are in grads, not in degrees");
        return Err(error.help("convert it, as with ogr2ogr -t_srs EPSG:4326"));
    }
    Ok(())
}

/// A web map that was panned round the world saves longitudes such as −431.
fn unwind_longitudes(map: &mut Map) {
    let sample = Sample::of(map);
    let [x, y] = sample.middle;
    let crs = map.options.crs.as_ref().or(map.systems.first().map(|(crs, _)| crs));
    let may_be_degrees =
        crs.map_or(sample.is_narrow(), |it| it.measure() == Some(Measure::Degrees));
    if may_be_degrees
        && (360.0..3600.0).contains(&x.abs())
        && y.abs() <= 90.0
        && sample.spread < FAR_APART
    {
        let turns = 360.0 * (x / 360.0).round();
        let positions = map.features.iter_mut().flat_map(|it| it.geometry.positions_mut());
        positions.for_each(|[longitude, _]| *longitude -= turns);
        map.note(format!(
            "took longitude {x:.1} as {:.1}; --crs local keeps the numbers",
            x - turns
        ));
    }
}

pub(super) fn declared(map: &Map, sample: &Sample) -> Result<Option<Crs>, Error> {
    let shown = |crs: &Crs| excerpt(&crs.to_string());
    match &map.systems[..] {
        [] => Ok(None),
        [(crs, offset)] => {
            if sample.contradicts(crs) {
                let message =
                    format!("the map says {}, but its numbers look like degrees", shown(crs));
                return Err(unclear(message).at(*offset));
            }
            Ok(Some(crs.clone()))
        }
        [(first, _), (second, offset), ..] => {
            let message = format!("the map mixes {} and {}", shown(first), shown(second));
            let error = Error::new(ErrorKind::Coordinates, message).at(*offset);
            Err(error
                .help("convert it to one system; if only the labels differ, name it with --crs"))
        }
    }
}

fn unclear(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Coordinates, message).help(
        "pass --crs lonlat for longitude and latitude, or --crs local (or an EPSG code) to keep \
         the numbers as they are",
    )
}

impl Sample {
    pub(super) fn of(map: &Map) -> Self {
        let firsts =
            || map.features.iter().filter_map(|feature| feature.geometry.positions().next());
        let has_areas = map.features.iter().any(|feature| feature.geometry.is_area());
        let widths = map.features.iter().filter_map(|feature| match &feature.geometry {
            Geometry::Polygon(rings) => rings.first().map(|ring| width(ring)),
            Geometry::Line(line) => Some(width(line)).filter(|_| !has_areas),
            _ => None,
        });
        let span = |axis: usize| {
            let values = || firsts().map(|first| first[axis]);
            values().fold(f64::MIN, f64::max) - values().fold(f64::MAX, f64::min)
        };
        Self {
            spread: span(0).max(span(1)),
            middle: [0, 1].map(|axis| median(firsts().map(|first| first[axis])).unwrap_or(0.0)),
            polygon_width: median(widths.filter(|&width| width > 0.0)),
        }
    }

    fn is_narrow(&self) -> bool {
        self.polygon_width.is_some_and(|width| width < NARROW)
    }

    /// Whether the numbers can only be degrees, and `crs` says that they are not.
    fn contradicts(&self, crs: &Crs) -> bool {
        let is_projected = crs.measure().is_some_and(|measure| measure != Measure::Degrees);
        is_projected && self.is_narrow() && is_on_earth(self.middle)
    }

    fn is_in_degrees(&self, format: Format) -> Result<bool, Error> {
        let [x, y] = self.middle;
        if !is_on_earth([x, y]) {
            if self.is_narrow() && is_on_earth([y, x]) {
                let message = format!("({x}, {y}) looks like a latitude and then a longitude");
                let error = Error::new(ErrorKind::Coordinates, message);
                return Err(error.help(
                    "pass --swap-axes, or leave it out if you did; --crs local keeps the numbers",
                ));
            }
            return Ok(false);
        }
        let why = match (format, self.polygon_width) {
            _ if self.is_narrow() => return Ok(true),
            (Format::Points, _) if self.spread > FAR_APART => return Ok(false),
            (Format::Points, _) if self.spread > 0.0 && self.spread < SUSPECT => return Ok(true),
            (Format::GeoJson, width) if width.is_none_or(|width| width < WIDE) => return Ok(true),
            (_, Some(width)) => format!("a typical polygon would be {:.0} km wide", width * 111.0),
            (_, None) => "it has no polygon whose size would tell".into(),
        };
        Err(unclear(format!(
            "cannot tell whether the coordinates are degrees: the map names no known coordinate \
             system, and its numbers fit longitude and latitude, but {why}"
        )))
    }
}

/// The greatest step along an axis from the first position, the short way round the earth.
fn width(ring: &[Position]) -> f64 {
    let steps = ring.iter().flat_map(|position| [0, 1].map(|k| (position[k] - ring[0][k]).abs()));
    steps.map(|step| step.min((step - 360.0).abs())).fold(0.0, f64::max)
}

fn median(values: impl Iterator<Item = f64>) -> Option<f64> {
    let mut values: Vec<f64> = values.collect();
    let middle = values.len().checked_sub(1)? / 2;
    Some(*values.select_nth_unstable_by(middle, f64::total_cmp).1)
}
