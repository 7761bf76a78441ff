//! Saying what a domain's coordinates are, where its site lies and how large it is.

use super::projection::Conversion;
use super::{Frame, is_on_earth};
use crate::crs::Measure;
use crate::map::{Format, Map};
use crate::plane::to_grid;
use crate::{Crs, Position, Summary};

/// Projections of the whole earth, which are true to scale only along a parallel or two.
const CYLINDRICAL: [&str; 4] = ["+proj=merc ", "+proj=eqc ", "+proj=cea ", "+proj=mill "];

/// A projection that changes lengths by more than this is mentioned.
const DISTORTION: f64 = 0.01;

impl Frame {
    /// Fills in `crs`, `unit`, `coordinates` and `site`, for the summary's `extent`.
    pub(crate) fn describe(&self, map: &Map, summary: &mut Summary) {
        let [west, south, east, north] = summary.extent;
        let middle = [(west + east) / 2.0, (south + north) / 2.0];
        let on_map = self.to_map(to_grid(middle));
        let projection =
            Conversion::new(&self.crs, &Crs::LONLAT).filter(|_| self.centre().is_none());
        let scales = projection.as_ref().and_then(|projection| projection.scales(on_map));
        let is_true = scales.is_some_and(|all| all.iter().all(|it| (it - 1.0).abs() < DISTORTION));
        let is_cylindrical = self
            .crs
            .definition()
            .is_some_and(|it| CYLINDRICAL.iter().any(|name| it.contains(name)));

        let (unit, coordinates) = match (&map.coordinates, scales) {
            (Some(said), _) if map.metre != 1.0 => {
                ((self.measure == Measure::Feet).then_some("foot"), said.clone())
            }
            (Some(said), _) => ((!map.format.is_y_down()).then_some("metre"), said.clone()),
            (None, Some(scales)) if is_cylindrical && (!is_true || self.crs.is_mercator()) => {
                (None, distorted(scales))
            }
            _ => self.kept(),
        };
        if projection.is_some() && !is_true && !is_cylindrical {
            summary.warnings.push(format!(
                "the numbers lie far from where {} is true to scale, so it may be the wrong system; \
                 --crs names another",
                self.crs
            ));
        }
        let on_earth = match self.centre() {
            Some(_) => Some(on_map),
            None => projection.and_then(|it| it.apply(on_map)).filter(|&it| is_on_earth(it)),
        };
        let (width, height) = (east - west, north - south);
        let decimals = match width.max(height) {
            10.0.. => 0,
            0.1.. => 2,
            _ => 6,
        };
        let short = |value: f64| rounded(value, decimals);
        let place = on_earth.map_or_else(
            || {
                format!(
                    "from ({}, {}) to ({}, {})",
                    short(west),
                    short(south),
                    short(east),
                    short(north)
                )
            },
            in_degrees,
        );
        let symbol = match (unit, map.format) {
            (Some("metre"), _) => "m",
            (Some(_), _) => "ft",
            (None, Format::Tiled) => "pixels",
            (None, Format::Grid) => "cells",
            (None, _) => "units",
        };
        summary.site = format!("{place}; {} by {} {symbol}", short(width), short(height));
        summary.crs = self.crs.to_string();
        (summary.unit, summary.coordinates) = (unit.map(String::from), coordinates);
    }

    fn kept(&self) -> (Option<&'static str>, String) {
        let (unit, sentence) = match self.measure {
            Measure::Degrees => {
                (Some("metre"), "longitude and latitude became metres east and north of the origin")
            }
            Measure::Metres => (Some("metre"), "kept as they are, in metres"),
            Measure::Feet => (Some("foot"), "kept as they are, so lengths are in feet"),
            _ if self.crs.measure().is_none() => {
                (None, "kept as they are, in the map's own units: domc does not know its system")
            }
            _ => (None, "kept as they are, in the map's own units"),
        };
        (unit, sentence.into())
    }
}

fn distorted([x, y]: [f64; 2]) -> String {
    let start =
        "kept in a projection of the whole earth, whose lengths are distorted: here they are";
    if (x / y - 1.0).abs() < DISTORTION {
        format!("{start} {x:.2} times the true ones")
    } else {
        format!("{start} {x:.2} times the true ones along x, and {y:.2} times along y")
    }
}

fn in_degrees([longitude, latitude]: Position) -> String {
    let side = |value: f64, [low, high]: [char; 2]| {
        format!("{}° {}", rounded(value.abs(), 3), if value < 0.0 { low } else { high })
    };
    format!("{}, {}", side(latitude, ['S', 'N']), side(longitude, ['W', 'E']))
}

fn rounded(value: f64, decimals: i32) -> f64 {
    (value * 10_f64.powi(decimals)).round() / 10_f64.powi(decimals) + 0.0
}
