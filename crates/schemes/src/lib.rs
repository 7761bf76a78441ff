//! From geometry to routing tables, and back again to verify them. Nothing here knows of text,
//! names or salsa.

pub mod cones;
mod generate;
mod network;
mod ranges;
pub mod recursive;
pub mod runs;
mod verify;

use domc_geometry::{Mesh, Scene, Trees, Visibility};
use domc_tables::{ClosedScheme, Scheme};

pub use generate::generate;
pub use verify::{Failure, Fault, Pairs, Report, VerifyError, verify};

/// The geometry that every scheme starts from.
#[derive(Clone, Copy)]
pub struct Terrain<'a> {
    /// The obstacles and points.
    pub scene: &'a Scene,
    /// Their triangulation.
    pub mesh: &'a Mesh,
    /// Their visibility graph.
    pub visibility: &'a Visibility,
    /// Its shortest-path trees.
    pub trees: &'a Trees,
}

/// The stretch that a scheme's tables are made to keep.
///
/// For `recursive` it is `max_stretch`, or else the paper's (7 + ε) lg h. For the others it is
/// 1 + ε, which `max_stretch` can only lower.
pub fn stretch_bound(
    scheme: Scheme,
    epsilon: f64,
    max_stretch: Option<f64>,
    obstacles: usize,
) -> f64 {
    let bound = match scheme.closed() {
        ClosedScheme::Recursive => {
            max_stretch.unwrap_or_else(|| (7.0 + epsilon) * libm::log2(obstacles.max(2) as f64))
        }
        ClosedScheme::Runs | ClosedScheme::Cones => {
            (1.0 + epsilon).min(max_stretch.unwrap_or(f64::INFINITY))
        }
    };
    bound.min(f64::MAX)
}
