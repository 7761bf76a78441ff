//! Exact plane geometry on a grid of 10⁻⁶ units. It knows nothing of text, names or tables.

pub mod checks;
mod hilbert;
mod job;
mod point;
mod scene;

pub use job::{Job, Stop};
pub use point::{COORDINATE_LIMIT, Point, STEPS_PER_UNIT, Turn, cross, turn};
pub use scene::{NodeId, Scene};
