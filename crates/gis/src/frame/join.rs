//! Bringing further files into the coordinates of the first.

use super::choose::{Sample, declared, refuse_grads};
use super::datum::Datum;
use super::projection::Conversion;
use super::{Frame, is_on_earth};
use crate::crs::Measure;
use crate::map::{Format, Map};
use crate::message::excerpt;
use crate::{Clip, Crs, Error, ErrorKind};

impl Frame {
    /// Converts the map's positions, if it is in another system than this.
    pub(crate) fn join(&self, map: &mut Map) -> Result<(), Error> {
        let is_in_degrees = self.centre().is_some();
        if map.format.is_plan() && is_in_degrees {
            let message = "this plan is in lengths of its own, and another file is in degrees";
            let error = Error::new(ErrorKind::Coordinates, message);
            return Err(error.help("convert that file to the plan's coordinates"));
        }
        self.rescale(map);
        let Some(crs) = self.other_system(map)? else { return Ok(()) };
        self.convert(crs, map)
    }

    /// Takes a map that names no system to be in this one, as [`Self::join`] does. GeoJSON alone has a
    /// system unless it says otherwise.
    pub(crate) fn assume_for(&self, map: &mut Map) {
        let is_open = map.systems.is_empty() && !map.format.is_plan() && map.options.unit.is_none();
        if is_open && map.format != Format::GeoJson {
            map.declare_crs(self.crs.clone(), None);
        }
    }

    /// Brings maps from their `own` frame into this one, which a site's `crs` statement fixes, and gives the
    /// frame that they are in then. Maps on a plain plane stay where they are.
    pub(crate) fn adopt(
        &self,
        own: Self,
        maps: &mut [Map],
        clip: &mut Option<Clip>,
    ) -> Result<Self, Error> {
        let is_in_degrees = own.centre().is_some();
        if own.crs == Crs::LOCAL || self.crs == Crs::LOCAL && !is_in_degrees {
            return Ok(own);
        } else if own.crs == self.crs {
            return Ok(Self { origin: self.origin.or(own.origin), ..own });
        } else if self.crs == Crs::LOCAL
            || self.measure == Measure::Degrees && self.origin.is_none()
        {
            let message = format!(
                "the map is in {}, and the site's `crs` has no place on the earth",
                excerpt(&own.crs.to_string())
            );
            let help = "give the `crs` statement a system and an `origin`, or remove it";
            return Err(Error::new(ErrorKind::Coordinates, message).help(help));
        }
        // In another system the box is a box no more, so it goes on as the edge of a map.
        if let Some((clip, first)) = clip.take().zip(maps.first_mut()) {
            first.edge = Some(vec![clip.ring()]);
        }
        maps.iter_mut().try_for_each(|map| self.convert(own.crs.clone(), map))?;
        Ok(self.clone())
    }

    /// Converts the positions of a map in `crs`.
    fn convert(&self, crs: Crs, map: &mut Map) -> Result<(), Error> {
        let is_in_degrees = self.centre().is_some();
        refuse_grads(Some(&crs), map.measure)?;
        let [datum, own] = [&crs, &self.crs].map(Datum::of);
        let both_in_degrees =
            is_in_degrees && crs.measure().or(map.measure) == Some(Measure::Degrees);
        if crs == self.crs || both_in_degrees && datum == Datum::Global && own == Datum::Global {
            return Ok(());
        }
        let [from, to] = [&crs, &self.crs].map(|crs| excerpt(&crs.to_string()));
        let refusal = |why: &str| {
            let message =
                format!("this file is in {from}, and cannot be converted to the other's {to}{why}");
            Error::new(ErrorKind::Coordinates, message).help(
                "convert the files to one system, as with ogr2ogr -t_srs; if only the labels differ, \
                 name the system with --crs",
            )
        };
        // By way of WGS 84, since a direct conversion to Web Mercator would leave out a datum's shift.
        let known = |crs: &Crs| if crs.is_defined_as_lonlat() { Crs::LONLAT } else { crs.clone() };
        let steps = [(known(&crs), Crs::LONLAT), (Crs::LONLAT, known(&self.crs))];
        let [Some(first), Some(second)] = steps.map(|(from, to)| Conversion::new(&from, &to))
        else {
            return Err(refusal(if from == to { ", which is defined otherwise" } else { "" }));
        };
        if !datum.converts_to(&own) {
            return Err(refusal(" to within 10 m"));
        }
        let positions = map.features.iter_mut().flat_map(|it| it.geometry.positions_mut());
        for position in positions.chain(map.edge.iter_mut().flatten().flatten()) {
            let converted = first.apply(*position).and_then(|it| second.apply(it));
            *position = converted.ok_or_else(|| refusal(""))?;
        }
        map.note(format!("converted it from {from} to {to}, which may be off by a few metres"));
        Ok(())
    }

    /// A drawing and a robot's map come in metres, which another file's system may not be in.
    fn rescale(&self, map: &mut Map) {
        let is_in_metres = matches!(map.format, Format::Dxf | Format::Ros) && map.metre == 1.0;
        let unit = self.crs.unit_length().or((self.measure == Measure::Feet).then_some(0.3048));
        let Some(unit) = unit.filter(|&unit| is_in_metres && unit != 1.0) else { return };
        for feature in &mut map.features {
            feature.geometry.positions_mut().flatten().for_each(|value| *value /= unit);
            feature.source.width /= unit;
        }
        map.metre = 1.0 / unit;
        map.note(format!("converted its metres to the unit of {}", excerpt(&self.crs.to_string())));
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
        let is_in_degrees =
            map.format == Format::GeoJson && self.crs != Crs::LOCAL && is_on_earth(sample.middle);
        Ok(declared(map, &sample)?.or(is_in_degrees.then_some(Crs::LONLAT)))
    }
}
