//! Why a question has no answer.

use std::fmt;

use domc_tables::{ForwardError, LevelId};

use crate::Position;

/// Why a question has no answer. Two positions on different islands are no error.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// The text is no position.
    Malformed,
    /// A coordinate is NaN.
    NotANumber,
    /// This coordinate is beyond ±4·10⁹.
    OutOfRange(f64),
    /// The position is inside an obstacle or a wall, or within the clearance of one.
    Blocked(Position),
    /// The position is outside the outer edge of the ground.
    OffFloor(Position),
    /// The bundle's rings cross, or do not fit its tables. domc builds no such bundle.
    InvalidGeometry,
    /// The bundle's tables do not deliver. domc builds no such bundle.
    Tables(ForwardError),
    /// The bundle is of a radio network with `range` or `nodes = points`, where routes join only devices.
    NoDevice(Position),
    /// A route in such a network keeps to its links, and cannot be pulled tight.
    OnLinks,
    /// The site has no level with this number.
    UnknownLevel(LevelId),
    /// The site has several levels, and there is nothing on that of the position.
    EmptyLevel(Position),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Malformed => f.write_str("a position is two numbers, as in `(1.5, -2)`"),
            Self::NotANumber => f.write_str("a coordinate is not a number"),
            Self::OutOfRange(value) => write!(f, "the coordinate {value:e} is beyond ±4e9"),
            Self::Blocked(at) => write!(f, "{at} is blocked"),
            Self::OffFloor(at) => write!(f, "{at} is off the floor"),
            Self::UnknownLevel(level) => write!(f, "there is no level {}", level.0),
            Self::EmptyLevel(at) => write!(f, "{at} is on a level that has no ground"),
            Self::NoDevice(at) => {
                write!(
                    f,
                    "the position {at} is no device, and a radio network routes only between those"
                )
            }
            Self::OnLinks => {
                f.write_str("a radio network's routes keep to its links, and cannot be taut")
            }
            Self::InvalidGeometry => {
                f.write_str("the bundle's outlines cross, or do not fit its tables")
            }
            Self::Tables(error) => write!(f, "the bundle's tables are faulty: {error}"),
        }
    }
}

impl std::error::Error for Error {}
