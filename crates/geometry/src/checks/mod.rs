//! Exact checks of what a user drew, before it becomes a scene.
//!
//! A *ring* is a polygon's vertices in either direction, without a repeat of the first. Its edge
//! `k` runs from vertex `k` to the next.

#[cfg(feature = "graphs")]
mod general_position;
mod islands;
mod layout;
mod polygon;
mod ring;
mod status;
mod sweep;
#[cfg(test)]
mod tests;

#[cfg(feature = "graphs")]
pub use general_position::{Coincidences, collinear_triples, is_general_among, shared_x};
pub(crate) use islands::islands;
pub use layout::{Conflict, conflicts};
pub use polygon::{
    Location, area, convex_hull, double_signed_area, edges, hull_ring, locate, perimeter,
};
pub use ring::{RingFault, is_convex, reflex_vertices, ring_fault};
