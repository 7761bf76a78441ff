//! A site and its routes as GeoJSON, in the coordinates of the map that it came from, or in longitude
//! and latitude.

use domc_geometry::Point;
use domc_geometry::checks::double_signed_area;
use geojson::{Feature, Geometry};
use serde_json::{Value, json};

use crate::crs::Measure;
use crate::frame::{Frame, ToLonLat, is_on_earth};
use crate::{Crs, Error, ErrorKind, Position};

/// How the text of every export starts.
const SIGNATURE: &str = r#"{"type":"FeatureCollection","generator":"domc","#;

/// A GeoJSON feature collection in the making. Each feature has a `kind` and a `name`.
#[derive(Debug)]
pub struct Export {
    frame: Frame,
    features: Vec<String>,
    level: Option<String>,
    to_lonlat: Option<ToLonLat>,
    /// The first position that had no longitude and latitude.
    outlier: Option<Position>,
}

impl Export {
    /// Whether a file that starts with these bytes is an export. The first kilobyte is enough.
    pub fn wrote(start: &[u8]) -> bool {
        start.starts_with(SIGNATURE.as_bytes())
    }

    /// Takes the two parts of the domain's `crs` statement. Without one, coordinates are kept.
    pub fn new(crs: Option<&str>, origin: Option<[f64; 2]>) -> Result<Self, Error> {
        let frame = Frame::new(crs.map_or(Crs::LOCAL, Crs::named), origin);
        if let Some([x, y]) = frame.centre().filter(|&centre| !is_on_earth(centre)) {
            let message = format!("the origin ({x}, {y}) is not a longitude and then a latitude");
            return Err(Error::new(ErrorKind::Coordinates, message));
        }
        if frame.measure == Measure::Degrees && origin.is_none() {
            let message = format!(
                "{} is in degrees, so `crs` needs `origin (LONGITUDE, LATITUDE)`: the place of (0, 0)",
                frame.crs
            );
            return Err(Error::new(ErrorKind::Coordinates, message));
        }
        Ok(Self { frame, features: Vec::new(), level: None, to_lonlat: None, outlier: None })
    }

    /// Like [`Self::new`], but in longitude and latitude on WGS 84, as web maps want. It fails if the site
    /// has no place on the earth, or its datum cannot be converted to within 10 m. Call
    /// [`Self::check`] once all features are added.
    pub fn in_lonlat(crs: Option<&str>, origin: Option<[f64; 2]>) -> Result<Self, Error> {
        let export = Self::new(crs, origin)?;
        Ok(Self { to_lonlat: Some(ToLonLat::new(&export.frame)?), ..export })
    }

    /// Whether positions are moved from an older datum to WGS 84, and so may be some metres off.
    #[doc(hidden)]
    pub fn shifts_datum(&self) -> bool {
        self.to_lonlat.as_ref().is_some_and(|it| it.shifts_datum)
    }

    /// Fails if a position that was added has no longitude and latitude. The text is then of no use.
    pub fn check(&self) -> Result<(), Error> {
        let Some([x, y]) = self.outlier else { return Ok(()) };
        let message = format!("({x}, {y}) is nowhere on the earth in {}", self.frame.crs);
        let help = "check the system and the origin in the `crs` statement";
        Err(Error::new(ErrorKind::Coordinates, message).help(help))
    }

    /// Whether the origin is taken as longitude and latitude only because the system is unknown.
    pub fn guesses_degrees(&self) -> bool {
        self.frame.origin.is_some() && self.frame.crs.measure().is_none()
    }

    /// Gives the features that are added from now on this `level`, or none.
    #[doc(hidden)]
    pub fn set_level(&mut self, level: Option<&str>) {
        self.level = level.map(str::to_owned);
    }

    /// Adds one step of a link as a line, with the level that it leads to, its cost and whether it is one-way.
    #[doc(hidden)]
    pub fn link(
        &mut self,
        name: &str,
        ends: [Point; 2],
        to_level: &str,
        cost: f64,
        is_one_way: bool,
    ) {
        let properties = json!({ "kind": "link", "name": name, "to_level": to_level, "cost": cost, "one_way": is_one_way });
        self.add_line(&ends, properties);
    }

    /// Adds the part of a route that is between two links, or between a link and an end.
    #[doc(hidden)]
    pub fn leg(&mut self, route: &str, path: &[Point]) {
        self.add_line(path, json!({ "kind": "leg", "name": route }));
    }

    /// Adds a polygon, closed and counterclockwise as GeoJSON wants it.
    pub fn obstacle(&mut self, name: &str, ring: &[Point]) {
        self.area("obstacle", name, [ring]);
    }

    /// Adds a polygon of any `kind`. The largest ring is its outline, and the others are holes.
    pub fn area<'a>(
        &mut self,
        kind: &str,
        name: &str,
        rings: impl IntoIterator<Item = &'a [Point]>,
    ) {
        let mut rings: Vec<&[Point]> = rings.into_iter().collect();
        rings.sort_by_key(|ring| -double_signed_area(ring).abs());
        let rings = rings.iter().enumerate().map(|(index, ring)| {
            let mut line = self.line(&closed(ring));
            // Some systems are mirror images of the earth.
            let is_clockwise = match self.to_lonlat {
                Some(_) => is_clockwise(&line),
                None => double_signed_area(ring) < 0,
            };
            if is_clockwise == (index == 0) {
                line.reverse();
            }
            line
        });
        let geometry = Geometry::new_polygon(rings.collect::<Vec<_>>());
        self.add(geometry, json!({ "kind": kind, "name": name }));
    }

    /// Adds one ring of the ground's boundary as a line, with the number of the island that it borders.
    pub fn boundary(&mut self, ring: &[Point], island: usize) {
        let properties =
            json!({ "kind": "boundary", "name": format!("island {island}"), "island": island });
        self.add_line(&closed(ring), properties);
    }

    /// Adds a point.
    pub fn point(&mut self, name: &str, at: Point) {
        let geometry = Geometry::new_point(self.position(at));
        self.add(geometry, json!({ "kind": "point", "name": name }));
    }

    /// Adds a line, with the names of the route's ends and its length, stretch and hops as properties.
    pub fn route(
        &mut self,
        name: &str,
        [from, to]: [&str; 2],
        path: &[Point],
        length: f64,
        stretch: f64,
    ) {
        // A line needs two positions, even that from a node to itself.
        let drawn: Vec<Point> = path.iter().cycle().take(path.len().max(2)).copied().collect();
        let properties = json!({
            "kind": "route", "name": name, "from": from, "to": to,
            "length": length, "stretch": stretch, "hops": path.len().saturating_sub(1),
        });
        self.add_line(&drawn, properties);
    }

    /// The text, with a line for each feature.
    pub fn to_text(&self) -> String {
        let crs = self.frame.crs.geojson_name().filter(|_| self.to_lonlat.is_none()).map(|name| {
            format!("\"crs\":{},", json!({ "type": "name", "properties": { "name": name } }))
        });
        let (crs, features) = (crs.unwrap_or_default(), self.features.join(",\n"));
        format!("{SIGNATURE}{crs}\"features\":[\n{features}\n]}}\n")
    }

    fn add(&mut self, geometry: Geometry, mut properties: Value) {
        if let Some(level) = &self.level {
            properties["level"] = level.as_str().into();
        }
        let feature = Feature { properties: properties.as_object().cloned(), ..geometry.into() };
        self.features.push(feature.to_string());
    }

    fn add_line(&mut self, points: &[Point], properties: Value) {
        let geometry = Geometry::new_line_string(self.line(points));
        self.add(geometry, properties);
    }

    fn position(&mut self, point: Point) -> Position {
        let on_map = self.frame.to_map(point);
        let Some(to_lonlat) = &self.to_lonlat else { return on_map };
        if self.frame.wraps(point) {
            return *self.outlier.get_or_insert(point.to_units());
        }
        to_lonlat.apply(on_map).unwrap_or_else(|| *self.outlier.get_or_insert(on_map))
    }

    /// Across the antimeridian, longitudes run on past 180, or a GIS would draw round the world.
    fn line(&mut self, points: &[Point]) -> Vec<Position> {
        let mut line: Vec<_> = points.iter().map(|&point| self.position(point)).collect();
        let is_in_degrees = self.frame.centre().is_some() || self.to_lonlat.is_some();
        if let (true, Some(&[first, _])) = (is_in_degrees, line.first()) {
            for [longitude, _] in &mut line {
                *longitude += 360.0 * ((first - *longitude) / 360.0).round();
            }
        }
        line
    }
}

fn is_clockwise(closed: &[Position]) -> bool {
    let [x, y] = closed.first().copied().unwrap_or_default();
    let turn =
        |two: &[Position]| (two[0][0] - x) * (two[1][1] - y) - (two[1][0] - x) * (two[0][1] - y);
    closed.windows(2).map(turn).sum::<f64>() < 0.0
}

fn closed(ring: &[Point]) -> Vec<Point> {
    ring.iter().chain(ring.first()).copied().collect()
}
