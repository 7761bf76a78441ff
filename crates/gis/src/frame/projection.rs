//! From one coordinate system of the registry to another.

use geographiclib_rs::InverseGeodesic;
use proj4rs::Proj;
use proj4rs::adaptors::transform_xy;

use super::{EARTH, is_on_earth};
use crate::{Crs, Position};

pub(super) struct Conversion {
    from: Proj,
    to: Proj,
}

impl Conversion {
    /// `None` if either system is unknown, or needs a grid of corrections.
    pub(super) fn new(from: &Crs, to: &Crs) -> Option<Self> {
        let parsed = |crs: &Crs| Proj::from_proj_string(crs.definition()?).ok();
        Some(Self { from: parsed(from)?, to: parsed(to)? })
    }

    pub(super) fn apply(&self, position: Position) -> Option<Position> {
        let [x, y] = if self.from.is_latlong() { position.map(f64::to_radians) } else { position };
        let converted: Position = transform_xy(&self.from, &self.to, x, y).ok()?.into();
        let converted =
            if self.to.is_latlong() { converted.map(f64::to_degrees) } else { converted };
        Some(converted).filter(|it| it.iter().all(|value| value.is_finite()))
    }

    /// For a conversion to degrees: how many times the true ones the lengths along x and y are here.
    pub(super) fn scales(&self, [x, y]: Position) -> Option<[f64; 2]> {
        const STEP: f64 = 10.0;
        let on_earth = |position| self.apply(position).filter(|&it| is_on_earth(it));
        let here = on_earth([x, y])?;
        let scale = |there: Position| {
            let metres: f64 = EARTH.inverse(here[1], here[0], there[1], there[0]);
            STEP * self.from.to_meter() / metres
        };
        Some([scale(on_earth([x + STEP, y])?), scale(on_earth([x, y + STEP])?)])
    }
}
