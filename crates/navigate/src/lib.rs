//! Routes between any two positions, from a bundle. A game or a robot links this without the compiler.
//!
//! A [`Navigator`] is made once and shared between threads. Each thread asks through a [`Search`] of
//! its own, which allocates nothing once its buffers have grown. A [`Router`] is the simpler way for
//! a program whose ends may be nodes or positions.
//!
//! ```
//! use domc_navigate::{Navigator, Position};
//! use domc_tables::Bundle;
//!
//! # let text = "param max_stretch = 1\nobstacle shed = rect (0, 0) to (4, 9)";
//! # let bytes = domc_compiler::Compiler::new(text).snapshot().build()?.output.unwrap().bytes;
//! // The bundle has one shed, from (0, 0) to (4, 9).
//! let navigator = Navigator::new(Bundle::from_bytes(&bytes)?)?;
//! let mut search = navigator.search();
//!
//! let (west, east) = (Position::new(-3.0, 4.0)?, Position::new(7.0, 4.0)?);
//! let path = search.route(west, east)?.expect("they are on one island");
//! assert_eq!(path.length(), 14.0);
//! assert_eq!(path.waypoints()[1].position.to_units(), [0.0, 0.0]);
//!
//! assert!(!search.sees(west, east)?);
//! assert_eq!(search.nearest_ground(Position::new(1.0, 5.0)?).to_units(), [0.0, 5.0]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # How it works
//!
//! A route is a straight step to a corner, the tables' route to another, and a straight step to the
//! end. It keeps the bundle's bound on stretch, so it is a shortest path if that is 1.
//!
//! 1. `grid` helps to find the triangles of the mesh that hold each end.
//! 2. If the straight line between them is free, it is the route.
//! 3. `landmarks` gives lower bounds on distances, and `terminal` the corners that each end may take.
//!    `route` tries pairs of them until its best route is within the bundle's bound of all others.
//! 4. `taut` pulls a route tight, if asked to.
//!
//! `snap`, `goals`, `ray` and `random` each answer one more question. A bundle may carry two aids: the
//! declared shapes, which `outlines` reads, and the mesh and the landmarks, which `prepared` reads.
//!
//! Positions are rounded to the bundle's grid of 10⁻⁶, and every decision after that is exact.

mod corner;
mod ellipse;
mod error;
mod explain;
mod goals;
mod grid;
mod landmarks;
mod lengths;
mod navigator;
mod nearest;
mod outlines;
mod path;
mod prepared;
mod random;
mod ray;
mod route;
mod router;
mod search;
mod snap;
mod taut;
mod terminal;

pub use error::Error;
pub use navigator::Navigator;
pub use path::{Path, Position, Waypoint};
pub use ray::Hit;
pub use router::{End, Router};
pub use search::Search;
#[doc(hidden)]
pub use {outlines::Declared, outlines::write_outlines, prepared::prepare};
