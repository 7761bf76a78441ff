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
//! That is the work of `level`. Where a site has links, `links` chooses the ones to take, and a route is such a
//! leg on each island that it crosses. Each leg keeps the bound, so the whole does.
//!
//! Positions are rounded to the bundle's grid of 10⁻⁶, and every decision after that is exact.

mod error;
mod level;
mod links;
mod navigator;
mod path;
mod router;
mod search;

pub use error::Error;
pub use level::ray::Hit;
pub use navigator::Navigator;
pub use path::{Path, Position, Waypoint};
pub use router::{End, Router};
pub use search::Search;
#[doc(hidden)]
pub use {
    level::outlines::Declared,
    level::outlines::write_outlines,
    level::prepared::prepare,
    links::choice::{LinkChoice, Trial},
};
