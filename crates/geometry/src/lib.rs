//! Exact plane geometry on a grid of 10⁻⁶ units. It knows nothing of text, names or tables.

pub mod checks;
mod extent;
mod fans;
mod hilbert;
mod job;
pub mod lanes;
mod mesh;
mod path;
mod point;
mod rows;
mod ruler;
mod scene;
mod sight;
mod subdivision;
mod trees;
mod visibility;

pub use job::{Job, Stop};
pub use mesh::Mesh;
pub use path::Path;
pub use point::{COORDINATE_LIMIT, Point, STEPS_PER_UNIT, Turn, cross, in_units, turn};
pub use rows::Rows;
pub use scene::{NodeId, Scene};
pub use subdivision::{
    Approach, Crossing, Direction, FaceId, Fence, Splitter, SplitterId, Subdivision,
};
pub use trees::{Block, Step, Trees};
pub use visibility::Visibility;
