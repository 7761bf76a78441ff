//! How a map's coordinates and a domain's correspond.
//!
//! Projected coordinates are kept. Longitude and latitude go through the azimuthal equidistant
//! projection about an origin on the site, which holds at the poles and across the antimeridian.

mod choose;
mod datum;
mod describe;
mod join;
mod lonlat;
mod projection;

use std::sync::LazyLock;

use domc_geometry::Point;
use geographiclib_rs::{DirectGeodesic, Geodesic, InverseGeodesic};

pub(crate) use self::lonlat::ToLonLat;
use crate::crs::Measure;
use crate::{Crs, Error, ErrorKind, Position};

/// Within this many metres of the origin, the projection changes no length by 0.1%.
const REACH: f64 = 450_000.0;

/// Along the equator.
const METRES_PER_DEGREE: f64 = 111_320.0;

/// The largest projected coordinate. It leaves outlines room to grow within the grid.
const RANGE: f64 = 3e9;

static EARTH: LazyLock<Geodesic> = LazyLock::new(Geodesic::wgs84);

/// What a domain's `crs` statement records.
#[derive(Clone, Debug)]
pub(crate) struct Frame {
    pub(crate) crs: Crs,
    /// Where the domain's (0, 0) is on the map.
    pub(crate) origin: Option<Position>,
    pub(crate) measure: Measure,
}

impl Frame {
    pub(crate) fn new(crs: Crs, origin: Option<Position>) -> Self {
        let implied = if origin.is_some() { Measure::Degrees } else { Measure::Units };
        Self { measure: crs.measure().unwrap_or(implied), crs, origin }
    }

    /// The longitude and latitude of the projection's centre, if there is a projection.
    pub(crate) fn centre(&self) -> Option<Position> {
        self.origin.filter(|_| self.measure == Measure::Degrees)
    }

    /// The lowest and the highest corner of a box in the map's coordinates that is all within reach.
    pub(crate) fn reach(&self) -> [Position; 2] {
        let Some([longitude, latitude]) = self.centre() else { return [[-RANGE; 2], [RANGE; 2]] };
        let half = self.in_map_units(REACH / 1.5);
        let north = REACH / 1.5 / METRES_PER_DEGREE;
        [-1.0, 1.0].map(|way: f64| {
            [
                (longitude + way * half).clamp(-360.0, 360.0),
                (latitude + way * north).clamp(-90.0, 90.0),
            ]
        })
    }

    /// About the most that a length in the domain spans of a coordinate of the map.
    pub(crate) fn in_map_units(&self, length: f64) -> f64 {
        let degree = |[_, latitude]: Position| METRES_PER_DEGREE * latitude.to_radians().cos();
        length / self.centre().map_or(1.0, degree)
    }

    pub(crate) fn to_domain(&self, [x, y]: Position) -> Result<Position, Error> {
        let refuse = |message, help| Err(Error::new(ErrorKind::Coordinates, message).help(help));
        let Some([longitude, latitude]) = self.centre() else {
            if x.abs().max(y.abs()) > RANGE {
                let message = format!("the position ({x:e}, {y:e}) is beyond ±{RANGE:e}");
                return refuse(message, "mend it, or leave it out with --clip");
            }
            let [east, north] = self.origin.unwrap_or_default();
            return Ok([x - east, y - north]);
        };
        if !is_on_earth([x, y]) {
            return refuse(
                format!("({x:?}, {y:?}) cannot be a longitude and a latitude"),
                "name the map's real system with --crs; if latitude comes first, add --swap-axes",
            );
        }
        let (distance, azimuth, _, _): (f64, f64, f64, f64) =
            EARTH.inverse(latitude, longitude, y, x);
        if distance > REACH {
            let message = format!(
                "({x}, {y}) is {:.0} km from the middle of the map, and the limit is {} km",
                distance / 1e3,
                REACH / 1e3
            );
            return refuse(message, "choose a site with --clip; for a plain plane, --crs local");
        }
        let (east, north) = azimuth.to_radians().sin_cos();
        Ok([distance * east, distance * north])
    }

    pub(crate) fn all_to_domain(&self, positions: &[Position]) -> Result<Vec<Position>, Error> {
        positions.iter().map(|&position| self.to_domain(position)).collect()
    }

    /// Whether `point` is so far from an origin in degrees that it would lie beyond the other side of the earth.
    pub(crate) fn wraps(&self, point: Point) -> bool {
        let [east, north] = point.to_units();
        self.centre().is_some() && east.hypot(north) > 180.0 * METRES_PER_DEGREE
    }

    pub(crate) fn to_map(&self, point: Point) -> Position {
        let Some([longitude, latitude]) = self.centre() else {
            let origin = self.origin.unwrap_or_default();
            return [0, 1].map(|axis| point.to_units()[axis] + origin[axis]);
        };
        let [east, north] = point.to_units();
        let (y, x): (f64, f64) =
            EARTH.direct(latitude, longitude, east.atan2(north).to_degrees(), east.hypot(north));
        // Twelve decimals of a degree are a tenth of a grid step.
        [x, y].map(|degrees| (degrees * 1e12).round() / 1e12)
    }
}

/// Longitudes may run from 0 to 360 as well as from −180 to 180.
pub(crate) fn is_on_earth([longitude, latitude]: Position) -> bool {
    longitude.abs() <= 360.0 && latitude.abs() <= 90.0
}
