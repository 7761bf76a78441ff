//! Replaying a bundle's routes against its own geometry.
//!
//! It shares with the builder only the visibility graph. Distances come from a plain Dijkstra over all
//! of that graph (`dijkstra`), and each hop is tested against the edges themselves (`walls`). An edge
//! that the graph lacks would make routes too long unnoticed; tests hold the graph to brute force.

mod dijkstra;
mod pairs;
mod replay;
mod report;
mod walls;

use domc_geometry::{Job, Mesh, Stop, Visibility};
use domc_tables::Bundle;
use rayon::prelude::*;

use dijkstra::Graph;
pub use pairs::Pairs;
use pairs::{Destination, by_destination};
use replay::{Replay, scene_of};
use report::Tally;
pub use report::{Failure, Fault, Report, VerifyError};

/// Forwards a packet for each pair by the tables alone. It must arrive, enter no obstacle and keep
/// the bundle's stretch bound. Where there is no path, the sender's table must say so.
pub fn verify(bundle: &Bundle, pairs: Pairs, job: &Job) -> Result<Report, VerifyError> {
    let scene = scene_of(bundle.site()).ok_or(VerifyError::InvalidGeometry)?;
    let visibility = Visibility::new(&scene, &Mesh::new(&scene), job)?;
    let graph = Graph::new(&scene, &visibility);
    let replay = Replay::new(bundle, &scene).ok_or(VerifyError::InvalidGeometry)?;

    let destinations = by_destination(scene.node_count(), pairs);
    let tick = job.pass(destinations.len());
    let run = |destination: &Destination| {
        let (distances, mut tally) = (graph.distances(destination.to), Tally::default());
        for from in destination.senders() {
            replay.send(from, destination.to, distances[from.index()], &mut tally);
        }
        tick().map(|()| tally)
    };
    let tallies: Vec<Tally> = destinations.par_iter().map(run).collect::<Result<_, Stop>>()?;
    Ok(Tally::report(&tallies))
}
