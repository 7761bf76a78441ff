//! Exact plane geometry on a grid of 10⁻⁶ units. It knows nothing of text, names or tables.
//!
//! Each of the main types is made from those before it:
//!
//! | Type | What it is | Start with |
//! |---|---|---|
//! | [`Scene`] | The rings that bound free space, and points in it. Each vertex or point is a *node* | `scene.rs` |
//! | [`Mesh`] | Their triangulation. It is enough for one shortest path | `mesh/mod.rs` |
//! | [`Visibility`] | Which nodes see each other, and on which edges a shortest path can go on | `lines_of_sight.rs`, `fans.rs` |
//! | [`Links`] | Which devices of a radio network can talk to each other. They give a [`Visibility`] too | `links/mod.rs` |
//! | [`Trees`] | Shortest paths between all nodes, as [`Block`]s of sixteen trees | `trees/mod.rs` |
//! | [`Subdivision`] | Free space cut into faces, which the recursive scheme splits | `subdivision/mod.rs` |
//!
//! ```
//! use domc_geometry::{Job, Mesh, Point, STEPS_PER_UNIT, Scene, Trees, Visibility, lanes::LANES};
//!
//! let at = |x: i64, y: i64| Point::new(x * STEPS_PER_UNIT, y * STEPS_PER_UNIT);
//! let shed = [at(0, 0), at(4, 0), at(4, 9), at(0, 9)];
//! let scene = Scene::new(&[&shed], &[at(-3, 4), at(7, 4)]);
//! let [west, east] = [at(-3, 4), at(7, 4)].map(|point| scene.node_at(point).unwrap());
//!
//! // One path needs only the mesh. It goes round the south side: 5 + 4 + 5.
//! let mesh = Mesh::new(&scene);
//! assert_eq!(mesh.shortest_path(&scene, west, east).length, 14.0);
//!
//! // For all paths, grow the trees. Each root has one lane of one block.
//! let visibility = Visibility::new(&scene, &mesh, &Job::default())?;
//! let trees = Trees::new(&visibility, &Job::default())?;
//! let mut distances = Vec::new();
//! trees.block(&visibility, west.index() / LANES).distances(&visibility, &mut distances);
//! assert_eq!(distances[east.index()].0[west.index() % LANES], 14.0);
//! # Ok::<(), domc_geometry::Stop>(())
//! ```
//!
//! Three things hold throughout:
//!
//! - **Decisions are exact.** Coordinates are integers, and which side of a line a point is on comes
//!   from [`cross`], in 128 bits. Only lengths are floating point.
//! - **Numbers follow from positions.** Rings are numbered island by island along a Hilbert curve, so
//!   the order of the input changes nothing, and near numbers mean near places.
//! - **Input is trusted.** [`checks`] finds rings that cross or touch; the rest assumes there are none.
//!
//! Long work takes a [`Job`], through which it reports progress, is cancelled and keeps to a budget.
//!
//! The default feature `graphs` holds all that needs threads: [`Visibility`], [`Links`], [`Trees`] and
//! the check of general position. `domc-navigate` does without it.

#![cfg_attr(not(feature = "graphs"), allow(dead_code, unused_imports))]

pub mod checks;
#[cfg(feature = "graphs")]
mod edge_lengths;
mod extent;
#[cfg(feature = "graphs")]
mod fans;
#[doc(hidden)]
pub mod floats;
mod hilbert;
mod job;
#[doc(hidden)]
pub mod landmark;
#[cfg(feature = "graphs")]
pub mod lanes;
#[cfg(feature = "graphs")]
mod lines_of_sight;
#[cfg(feature = "graphs")]
mod links;
#[doc(hidden)]
pub mod mesh;
mod point;
mod rows;
mod scene;
mod subdivision;
#[cfg(feature = "graphs")]
mod trees;
#[cfg(feature = "graphs")]
mod visibility;

pub use job::{Job, Stop};
#[doc(inline)]
pub use mesh::{Mesh, Path};
pub use point::{
    COORDINATE_LIMIT, Point, STEPS_PER_UNIT, Turn, common_side, cross, in_units, turn,
};
pub use rows::Rows;
pub use scene::{NodeId, Scene};
/// Another name for [`CrossingIndex`].
pub use subdivision::CrossingIndex as Fence;
pub use subdivision::{
    Approach, Crossing, CrossingIndex, Direction, FaceId, Splitter, SplitterId, Subdivision,
};
#[cfg(feature = "graphs")]
pub use {
    links::{Links, cut_nodes},
    trees::{Block, BlockReader, Search, ShortSearch, ShortTree, Source, Step, Trees},
    visibility::Visibility,
};
