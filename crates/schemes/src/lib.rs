//! From geometry to routing tables, and back again to verify them. Nothing here knows of text,
//! names or salsa.
//!
//! A table tells one node where to send a packet, for *ranges* of destination numbers. A *scheme* is a
//! way to choose hops so that few ranges are needed, while no route exceeds a bound on its *stretch*:
//! its length over the shortest path's.
//!
//! | Module | Idea | Why the bound holds |
//! |---|---|---|
//! | [`runs`] | Keep one hop for as many destinations in a row as it serves | Each hop makes progress in proportion to its length |
//! | [`cones`] | Hop to the nearest node in the right direction | The same, by the cone's angle |
//! | [`recursive`] | Head for a centre near the destination's region, and again from there | Every route is priced, and those too long go direct |
//!
//! Read `runs/whole.rs` first: it is the shortest complete scheme. All three read the shortest-path trees of a
//! [`Terrain`] block by block. `ranges.rs` turns what a block says about sixteen destinations into each
//! node's ranges, and `network.rs` packs those. `numbering` keeps the numbers of an
//! earlier build, and `mend` changes its tables to suit an edit. `levels` joins the tables of several levels by their links.
//! [`verify`] trusts none of this, and has a search of its own.
//!
//! ```
//! use domc_geometry::{Job, Mesh, Point, Scene, Trees, Visibility};
//! use domc_schemes::{Terrain, generate, runs};
//! use domc_tables::NodeId;
//!
//! let octagons = generate(400, 1);
//! let rings: Vec<&[Point]> = octagons.iter().map(Vec::as_slice).collect();
//! let (scene, job) = (&Scene::new(&rings, &[]), &Job::default());
//! let mesh = &Mesh::new(scene);
//! let visibility = &Visibility::new(scene, mesh, job)?;
//! let terrain = Terrain { scene, mesh, visibility, trees: &Trees::new(visibility, job)? };
//!
//! // Allowing routes a fifth longer makes tables a tenth of a full one.
//! let network = runs::tables(terrain, 1.2, job)?;
//! assert!(network.sizes().entries_mean < 40.0);
//! let last_hop = network.route(NodeId(0), NodeId(399)).last();
//! assert_eq!(last_hop.unwrap()?.to, NodeId(399));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub mod cones;
mod generate;
#[doc(hidden)]
pub mod levels;
mod load;
#[doc(hidden)]
pub mod mend;
mod network;
mod numbering;
mod ranges;
pub mod recursive;
pub mod runs;
mod stored_site;
mod verify;

use domc_geometry::{Mesh, Scene, Trees, Visibility};
use domc_tables::{ClosedScheme, Scheme};

pub use generate::generate;
pub use load::load;
#[doc(hidden)]
pub use numbering::{Numbering, Update};
pub use verify::{Failure, Fault, Pairs, Report, VerifyError, greedy_forwarding, verify};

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
