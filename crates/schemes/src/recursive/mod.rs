//! Gaur and Inkulu's recursive scheme, repaired. `docs/algorithm.md` lists the departures.
//!
//! The stages, a file each:
//!
//! 1. `separators`: the faces are split recursively, by `cuts` or else `lipton_tarjan`.
//! 2. `gates`: the splitters by which a path can enter each component.
//! 3. `projections`: the nearest point of each gate to each node of its component.
//! 4. `intervals`: for each source, the ranges of destinations behind the same first gate, and ρ³.
//! 5. `centres`: projections are clustered, and a node's centres make its label.
//! 6. `remainders` and `enforce`: pairs that would exceed the bound go direct, which completes ρ¹.
//! 7. `legs`: ρ², along the paths to the centres that are chosen.
//!
//! A node has three tables. For a destination in another face, ρ¹ names a gate, and the destination's
//! label names a centre for that gate. ρ² leads there by a shortest path, which is one *leg*. In the
//! destination's own face, ρ³ takes over. The invariant is that **each leg ends in a smaller component
//! round the destination than it began in**, so a packet arrives after at most one leg a level.
//!
//! ```
//! use domc_geometry::{Job, Mesh, Point, Scene, Subdivision, Trees, Visibility};
//! use domc_schemes::recursive::{Centres, Projections, SeparatorTree, tables};
//! use domc_schemes::{Terrain, generate};
//!
//! # let octagons = generate(400, 1);
//! # let rings: Vec<&[Point]> = octagons.iter().map(Vec::as_slice).collect();
//! # let (scene, job) = (&Scene::new(&rings, &[]), &Job::default());
//! # let mesh = &Mesh::new(scene);
//! # let visibility = &Visibility::new(scene, mesh, job)?;
//! # let terrain = Terrain { scene, mesh, visibility, trees: &Trees::new(visibility, job)? };
//! let faces = Subdivision::new(terrain.scene);
//! let projections = Projections::new(terrain, &faces, &SeparatorTree::new(&faces), job)?;
//! let centres = Centres::new(&projections, 0.5);
//!
//! // A tighter bound sends more pairs direct, which takes more entries.
//! let entries = |bound| tables(terrain, &projections, &centres, bound, job).map(|it| it.sizes());
//! assert!(entries(1.05)?.entries_mean > entries(3.0)?.entries_mean);
//! # Ok::<(), domc_geometry::Stop>(())
//! ```

mod centres;
mod cuts;
mod enforce;
mod gates;
mod intervals;
mod legs;
mod lipton_tarjan;
mod projections;
mod remainders;
mod separators;

use domc_geometry::{Job, Stop};
use domc_tables::{Action, Network, Table};

pub use centres::Centres;
pub use projections::{Projection, Projections};
pub use separators::{Component, ComponentId, Role, SeparatorTree};

use crate::Terrain;
use crate::network::{self, stored};

// While ρ¹ is made, a value is one of these or a position in the destination's label. A packed
// table has codes of its own for them.
const DIRECT: u32 = u32::MAX - 1;
const FACE: u32 = u32::MAX - 2;

/// Makes tables whose routes are at most `bound` times as long as the shortest.
pub fn tables(
    terrain: Terrain,
    projections: &Projections,
    centres: &Centres,
    bound: f64,
    job: &Job,
) -> Result<Network, Stop> {
    let intervals = &projections.intervals;
    let remainders = remainders::measure(terrain, &intervals.rho1, centres, bound, job)?;
    let (rho1, choices) = enforce::enforce(terrain, &intervals.rho1, &remainders, bound, job)?;
    drop(remainders);
    let rho2 = legs::rho2(terrain, &choices, job)?;

    let scene = terrain.scene;
    Ok(network::assemble(scene, |node| {
        let label = centres.labels[node.index()].iter().copied().map(stored).collect();
        let entries = |lists: &[Vec<_>], action: fn(u32) -> Action, beyond| {
            network::entries(scene, node, &lists[node.index()], action, beyond)
        };
        // ρ¹ leaves other islands to ρ³, which says that there is no way.
        Table::recursive(
            stored(node),
            scene.node_count() as u32,
            label,
            entries(&rho1, rho1_action, Some(Action::Face)),
            entries(&rho2, network::via, None),
            entries(&intervals.rho3, network::via, Some(Action::Unreachable)),
        )
    }))
}

fn rho1_action(value: u32) -> Action {
    match value {
        DIRECT => Action::Direct,
        FACE => Action::Face,
        position => Action::Gate(position),
    }
}
