//! Slow, plain answers to check the product against, and seeded plans to ask about.
//!
//! Nothing here shares code or an algorithm with the product: sight is tested against every edge,
//! and distances come from Floyd–Warshall. Positions are grid steps; distances are in units.

mod building;
mod distances;
mod exact;
mod generate;
mod plan;
mod radio;
mod site;
mod splitter;

pub use building::{Building, Link};
pub use distances::{Distances, length};
pub use generate::{Kind, generate, tiny_plans};
pub use plan::Plan;
pub use radio::Radio;
pub use site::{Position, Site, gap};
pub use splitter::Direction;

/// The seeds for a property test: `each` times 8, or times `DOMC_SEEDS` for a longer soak.
pub fn seeds(each: u64) -> std::ops::Range<u64> {
    0..each * std::env::var("DOMC_SEEDS").map_or(8, |seeds| seeds.parse().expect("a number"))
}

/// A position in grid steps of 10⁻⁶, within ±4·10¹⁵.
pub type Point = [i64; 2];

/// Grid steps in a unit.
pub const UNIT: i64 = 1_000_000;

/// The largest magnitude of a coordinate, in grid steps.
pub const LIMIT: i64 = 4_000_000_000 * UNIT;
