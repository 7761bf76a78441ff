//! Choosing the part of a map that meets a box.

use std::str::FromStr;

use domc_geometry::checks::edges;

use crate::frame::Frame;
use crate::{Error, ErrorKind, Position};

/// A box in the map's own coordinates, written `WEST,SOUTH,EAST,NORTH`.
///
/// It becomes the floor, since nothing is known of what lies outside. A polygon that meets it is kept
/// whole.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Clip {
    low: Position,
    high: Position,
}

impl FromStr for Clip {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let number = |part: &str| part.trim().parse().ok().filter(|value: &f64| value.is_finite());
        let refuse = |message: &str| Err(Error::new(ErrorKind::Coordinates, message));
        match text.split(',').map(number).collect::<Option<Vec<_>>>().as_deref() {
            Some(&[west, south, east, north]) if west < east && south < north => {
                Ok(Self { low: [west, south], high: [east, north] })
            }
            Some([_, _, _, _]) => refuse("WEST must be less than EAST, and SOUTH less than NORTH"),
            _ => refuse("expected four numbers: WEST,SOUTH,EAST,NORTH"),
        }
    }
}

impl Clip {
    /// The box with a margin round it.
    pub(crate) fn grown(self, margin: f64) -> Self {
        Self { low: self.low.map(|it| it - margin), high: self.high.map(|it| it + margin) }
    }

    /// Its corners, counterclockwise.
    pub(crate) fn ring(self) -> Vec<Position> {
        vec![self.low, [self.high[0], self.low[1]], self.high, [self.low[0], self.high[1]]]
    }

    /// The corners of the box in the domain, counterclockwise, as far as the frame reaches.
    pub(crate) fn corners(self, frame: &Frame) -> Result<Vec<Position>, Error> {
        let [least, most] = frame.reach();
        let [west, mut south] = [0, 1].map(|k| self.low[k].clamp(least[k], most[k]));
        let [east, mut north] = [0, 1].map(|k| self.high[k].clamp(least[k], most[k]));
        if frame.centre().is_some() {
            // The straight line between two corners bulges toward the pole, out of the box.
            let span = (east - west).to_radians();
            let bulge = |latitude: f64| {
                (span * span * (2.0 * latitude).to_radians().sin() / 15.0).to_degrees()
            };
            (south, north) = (south - bulge(south).min(0.0), north - bulge(north).max(0.0));
        }
        let corners = [[west, south], [east, south], [east, north], [west, north]];
        corners.into_iter().map(|corner| frame.to_domain(corner)).collect()
    }

    /// Whether the box has a point in common with a filled ring, or with a lone position.
    pub(crate) fn meets(&self, ring: &[Position]) -> bool {
        let passes_over_corner = |(a, b): &(&Position, &Position)| {
            let [x, y] = self.low;
            (a[0] <= x) != (b[0] <= x) && a[1] + (x - a[0]) / (b[0] - a[0]) * (b[1] - a[1]) > y
        };
        edges(ring).any(|(&a, &b)| self.meets_segment(a, b))
            || edges(ring).filter(passes_over_corner).count() % 2 == 1
    }

    fn meets_segment(&self, a: Position, b: Position) -> bool {
        let Self { low, high } = *self;
        let overlaps = |k: usize| a[k].min(b[k]) <= high[k] && low[k] <= a[k].max(b[k]);
        let side = |[x, y]: Position| (b[0] - a[0]) * (y - a[1]) - (b[1] - a[1]) * (x - a[0]);
        let sides = [low, high, [low[0], high[1]], [high[0], low[1]]].map(side);
        overlaps(0)
            && overlaps(1)
            && sides.iter().any(|&side| side >= 0.0)
            && sides.iter().any(|&side| side <= 0.0)
    }
}
