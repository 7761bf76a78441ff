//! The *ground* is where routes may run: the floors, less the solids (obstacles and walls), plus the
//! openings, and all that less a margin of clearance. This crate computes it as a
//! [`Scene`](domc_geometry::Scene), so that no later stage knows of floors or walls. It knows nothing
//! of text, names or tables.
//!
//! ```
//! use domc_geometry::Point;
//! use domc_ground::{Ground, Layout, Role, Shape};
//!
//! let rect = |role, [x0, y0, x1, y1]: [i64; 4]| {
//!     let corners = [(x0, y0), (x1, y0), (x1, y1), (x0, y1)];
//!     Shape::new(role, [corners.map(|(x, y)| Point::new(x, y)).to_vec()])
//! };
//! let room = rect(Role::Floor, [0, 0, 2000, 1000]);
//! let wall = rect(Role::Solid, [990, 0, 1010, 1000]);
//! let door = rect(Role::Opening, [900, 400, 1100, 500]);
//! let islands = |clearance| {
//!     let layout = Layout::new(vec![room.clone(), wall.clone(), door.clone()], vec![], clearance);
//!     Ground::new(layout).map(|ground| ground.scene().island_count())
//! };
//! // The door is 100 wide.
//! assert_eq!((islands(40), islands(60)), (Ok(1), Ok(2)));
//! ```
//!
//! # How it works
//!
//! 1. `snap` makes turned shapes meet what they were meant to. Then `overlay` finds the pieces of edges that have ground on just one side, exactly. Their ends may
//!    lie between grid points.
//! 2. `rounding` moves those ends onto the grid, and `weld` closes gaps of about a grid step.
//! 3. `settle` repeats both until the rings are simple and apart.
//! 4. `offset` moves the boundary inward by the clearance, and the result is settled again.
//! 5. `corners` tells which declared vertex, or which two edges, each corner comes from.
//!
//! One invariant holds after the snap: **an edge has the ground on its left, and only ever moves to its
//! left**. So what was blocked stays blocked, however the rounding falls. Overlay libraries round to
//! the nearest grid point instead, which is why none is used here.

mod boxes;
mod circle;
mod corners;
mod figure;
mod ground;
mod layout;
mod obstruction;
mod offset;
mod overlay;
mod places;
mod rounding;
mod settle;
mod snap;
mod vector;
mod wall;
mod weld;

pub use corners::{Corner, Origin};
pub use ground::{Ground, GroundError};
pub use layout::{Layout, Role, Shape, VertexId, is_slanted};
pub use obstruction::Obstruction;
pub use wall::{WallCorner, thicken};
