//! From a site's own system to longitude and latitude on WGS 84.

use super::choose::refuse_grads;
use super::datum::Datum;
use super::projection::Conversion;
use super::{Frame, is_on_earth};
use crate::message::excerpt;
use crate::{Crs, Error, ErrorKind, Position};

/// A position that comes back further off than this many metres is outside its projection's area.
const ROUND_TRIP: f64 = 1.0;

pub(crate) struct ToLonLat {
    /// There and back. There is none if the frame is in longitude and latitude already.
    conversions: Option<Box<[Conversion; 2]>>,
    /// [`ROUND_TRIP`] in the system's unit.
    tolerance: f64,
    /// Whether the system is on an older datum, so that the result may be some metres off.
    pub(crate) shifts_datum: bool,
}

impl ToLonLat {
    pub(crate) fn new(frame: &Frame) -> Result<Self, Error> {
        let refuse = |message: String, help| Error::new(ErrorKind::Coordinates, message).help(help);
        if frame.crs == Crs::LOCAL {
            return Err(refuse(
                "the site has no place on the earth, so it has no longitude and latitude".into(),
                "name its system, as in `crs \"EPSG:28992\"`; or, if it is in metres with y to the \
                 north, say where (0, 0) is: `crs \"EPSG:4326\" origin (LONGITUDE, LATITUDE)`",
            ));
        }
        refuse_grads(Some(&frame.crs), None)?;
        let (datum, name) = (Datum::of(&frame.crs), excerpt(&frame.crs.to_string()));
        let help = "export it in its own system, and convert that with ogr2ogr -t_srs EPSG:4326";
        if frame.crs.definition().is_none() {
            let message = format!("{name} is no system that domc knows, so it cannot be converted");
            return Err(refuse(message, "give `crs` the system's EPSG code"));
        }
        let inexact =
            || refuse(format!("{name} cannot be converted to WGS 84 to within 10 m"), help);
        if !datum.converts_to(&Datum::Global) {
            return Err(inexact());
        }
        let conversions = match frame.centre() {
            Some(_) if datum == Datum::Global => None,
            _ => {
                let there = Conversion::new(&frame.crs, &Crs::LONLAT).ok_or_else(inexact)?;
                let back = Conversion::new(&Crs::LONLAT, &frame.crs).ok_or_else(inexact)?;
                Some(Box::new([there, back]))
            }
        };
        let tolerance = frame.in_map_units(ROUND_TRIP) / frame.crs.unit_length().unwrap_or(1.0);
        Ok(Self { conversions, tolerance, shifts_datum: datum != Datum::Global })
    }

    /// `None` for a position that is nowhere on the earth.
    pub(crate) fn apply(&self, position: Position) -> Option<Position> {
        let converted = match self.conversions.as_deref() {
            None => position,
            Some([there, back]) => {
                let converted = there.apply(position).filter(|&it| is_on_earth(it))?;
                let [x, y] = back.apply(converted)?;
                ((x - position[0]).hypot(y - position[1]) <= self.tolerance).then_some(converted)?
            }
        };
        // Nine decimals of a degree are a tenth of a millimetre.
        Some(converted.map(|degrees| (degrees * 1e9).round() / 1e9))
    }
}

impl std::fmt::Debug for ToLonLat {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_struct("ToLonLat").finish_non_exhaustive()
    }
}
