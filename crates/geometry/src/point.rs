//! Grid points and the one predicate that decides orientation.

use std::fmt;

/// Grid steps in one unit of the user's coordinates.
pub const STEPS_PER_UNIT: i64 = 1_000_000;

/// The largest magnitude of a coordinate, in grid steps. Within it, a difference of coordinates is
/// exact in an `f64` and a cross product fits an `i128`.
pub const COORDINATE_LIMIT: i64 = 4_000_000_000 * STEPS_PER_UNIT;

/// A position, in grid steps.
///
/// Points are ordered by x and then y. That is the order of x after an infinitesimal shear, so
/// sweeps that use it need no special case for equal x.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Point {
    /// Steps to the east.
    pub x: i64,
    /// Steps to the north.
    pub y: i64,
}

impl Point {
    /// The point at these counts of grid steps.
    pub const fn new(x: i64, y: i64) -> Self {
        Self { x, y }
    }

    /// The coordinates in the user's units.
    pub fn to_units(self) -> [f64; 2] {
        [self.x, self.y].map(|steps| steps as f64 / STEPS_PER_UNIT as f64)
    }

    /// The straight-line distance, in the user's units.
    #[inline]
    pub fn distance(self, other: Self) -> f64 {
        let (dx, dy) = ((other.x - self.x) as f64, (other.y - self.y) as f64);
        (dx * dx + dy * dy).sqrt() / STEPS_PER_UNIT as f64
    }

    /// Whether `other` is at most `steps` grid steps away. Exact.
    #[inline]
    pub fn is_within(self, steps: i64, other: Self) -> bool {
        let square = |steps: i64| i128::from(steps) * i128::from(steps);
        square(other.x - self.x) + square(other.y - self.y) <= square(steps)
    }

    /// Whether this point lies on the segment from `a` to `b`, ends included.
    pub fn is_on_segment(self, a: Self, b: Self) -> bool {
        a.min(b) <= self && self <= a.max(b) && turn(a, b, self) == Turn::Straight
    }
}

/// Exactly, in the user's units: `(1.5, -2)`.
impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({}, {})", in_units(self.x), in_units(self.y))
    }
}

/// A count of grid steps as an exact decimal in the user's units.
pub fn in_units(steps: i64) -> String {
    let sign = if steps < 0 { "-" } else { "" };
    let (whole, fraction) = ((steps / STEPS_PER_UNIT).abs(), (steps % STEPS_PER_UNIT).abs());
    let text =
        format!("{sign}{whole}.{fraction:0places$}", places = STEPS_PER_UNIT.ilog10() as usize);
    text.trim_end_matches('0').trim_end_matches('.').to_owned()
}

/// Which way a path bends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Turn {
    /// Counterclockwise.
    Left,
    /// The three points lie on a line.
    Straight,
    /// Clockwise.
    Right,
}

impl Turn {
    #[inline]
    pub(crate) fn mirrored(self) -> Self {
        match self {
            Self::Left => Self::Right,
            Self::Straight => Self::Straight,
            Self::Right => Self::Left,
        }
    }

    #[inline]
    pub(crate) fn from_sign(cross: i128) -> Self {
        match cross.signum() {
            1 => Self::Left,
            0 => Self::Straight,
            _ => Self::Right,
        }
    }
}

/// The side of the line from `a` to `b` on which both `ends` lie, one perhaps on the line. `Straight` if
/// both are on it, and `None` if it separates them. A path can graze a corner only along such a line.
#[doc(hidden)]
#[inline]
pub fn common_side(a: Point, b: Point, ends: [Point; 2]) -> Option<Turn> {
    match ends.map(|end| turn(a, b, end)) {
        [Turn::Straight, side] | [side, Turn::Straight] => Some(side),
        [first, second] => (first == second).then_some(first),
    }
}

/// Twice the signed area of the triangle `a`, `b`, `c`: positive when it is counterclockwise.
#[inline]
pub fn cross(a: Point, b: Point, c: Point) -> i128 {
    i128::from(b.x - a.x) * i128::from(c.y - a.y) - i128::from(b.y - a.y) * i128::from(c.x - a.x)
}

/// The side of the line from `a` to `b` on which `c` lies. Exact.
#[inline]
pub fn turn(a: Point, b: Point, c: Point) -> Turn {
    Turn::from_sign(cross(a, b, c))
}
