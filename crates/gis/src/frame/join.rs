//! Bringing further files into the coordinates of the first.

use super::choose::{Sample, declared, refuse_grads};
use super::projection::Conversion;
use super::{Frame, is_on_earth};
use crate::crs::Measure;
use crate::map::{Format, Map};
use crate::message::excerpt;
use crate::{Crs, Error, ErrorKind};

impl Frame {
    /// Converts the map's positions, if it is in another system than this.
    pub(crate) fn join(&self, map: &mut Map) -> Result<(), Error> {
        let is_in_degrees = self.centre().is_some();
        if map.format.is_plan() && is_in_degrees {
            let message = "this plan is in lengths of its own, and another file is in degrees";
            let error = Error::new(ErrorKind::Coordinates, message);
            return Err(error.help("convert that file to the plan's coordinates"));
        }
        let Some(crs) = self.other_system(map)? else { return Ok(()) };
        refuse_grads(Some(&crs), map.measure)?;
        if crs == self.crs
            || is_in_degrees && crs.measure().or(map.measure) == Some(Measure::Degrees)
        {
            return Ok(());
        }
        let [from, to] = [&crs, &self.crs].map(|crs| excerpt(&crs.to_string()));
        let refusal = || {
            let message =
                format!("this file is in {from}, and cannot be converted to the other's {to}");
            Error::new(ErrorKind::Coordinates, message)
                .help("name the site's system with --crs, or convert the files to one")
        };
        let conversion = Conversion::new(&crs, &self.crs).ok_or_else(refusal)?;
        for position in map.features.iter_mut().flat_map(|it| it.geometry.positions_mut()) {
            *position = conversion.apply(*position).ok_or_else(refusal)?;
        }
        map.note(format!("converted it from {from} to {to}, which may be off by a few metres"));
        Ok(())
    }

    /// `None` if nothing says that the map is not in this frame's system.
    fn other_system(&self, map: &Map) -> Result<Option<Crs>, Error> {
        let sample = Sample::of(map);
        // `--crs` overrules what a file says, but a column of latitudes is no label.
        if map
            .options
            .crs
            .as_ref()
            .is_some_and(|it| *it == Crs::LOCAL || map.format != Format::Points)
        {
            return Ok(None);
        }
        let is_projected = self.centre().is_none() && self.crs != Crs::LOCAL;
        let is_in_degrees =
            map.format == Format::GeoJson && is_projected && is_on_earth(sample.middle);
        Ok(declared(map, &sample)?.or(is_in_degrees.then_some(Crs::LONLAT)))
    }
}
