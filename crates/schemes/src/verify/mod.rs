//! Replaying a bundle's routes against its own geometry.
//!
//! It shares with the builder only the visibility graph. Distances come from a plain Dijkstra over all
//! of that graph (`dijkstra`), and each hop is tested against the edges themselves (`walls`). An edge
//! that the graph lacks would make routes too long unnoticed; tests hold the graph to brute force. For a
//! radio network it shares nothing: the links too come from `walls`.

mod dijkstra;
mod greedy;
mod levels;
mod pairs;
mod replay;
mod report;
mod walls;

use std::sync::OnceLock;

use domc_geometry::{Job, Mesh, NodeId, Scene, Stop, Visibility};
use domc_tables::Bundle;
use rayon::prelude::*;

use dijkstra::Graph;
pub use pairs::Pairs;
use pairs::{Destination, by_destination};
use replay::Replay;
use report::Tally;
pub use report::{Failure, Fault, Report, VerifyError};

use crate::stored_site;

/// Forwards a packet for each pair by the tables alone. It must arrive, enter no obstacle and keep
/// the bundle's stretch bound. Where there is no path, the sender's table must say so.
pub fn verify(bundle: &Bundle, pairs: Pairs, job: &Job) -> Result<Report, VerifyError> {
    if let Some(levels) = bundle.levels() {
        return levels::verify(bundle, levels, pairs, job);
    }
    send_all(bundle, pairs, job, |replay, _, [from, to], shortest, tally| {
        replay.send(from, to, shortest, tally);
    })
}

/// What becomes of the same packets in a radio network that has no tables: each device sends to the
/// neighbour nearest to the destination. Those that get stuck count as failed. `None` for other sites,
/// and for those with levels or links.
pub fn greedy_forwarding(
    bundle: &Bundle,
    pairs: Pairs,
    job: &Job,
) -> Result<Option<Report>, VerifyError> {
    let send = |replay: &Replay,
                graph: &Graph,
                [from, to]: [NodeId; 2],
                shortest: f64,
                tally: &mut Tally| {
        tally.sent();
        match shortest.is_finite().then(|| greedy::route(replay.scene, graph, from, to)) {
            Some(Some((cost, hops))) => tally.arrived((cost / shortest).max(1.0), hops),
            Some(None) => tally.dropped(),
            None => tally.unreachable(),
        }
    };
    let radio = bundle.site().radio().filter(|_| bundle.levels().is_none());
    radio.map(|_| send_all(bundle, pairs, job, send)).transpose()
}

/// Calls `send` for each pair, with the length of its shortest path.
fn send_all(
    bundle: &Bundle,
    pairs: Pairs,
    job: &Job,
    send: impl Fn(&Replay, &Graph, [NodeId; 2], f64, &mut Tally) + Sync,
) -> Result<Report, VerifyError> {
    let scene = stored_site::scene(bundle.site()).ok_or(VerifyError::InvalidGeometry)?;
    let visibility = OnceLock::new();
    let (replay, graph) = prepare(bundle, &scene, &visibility, job)?;
    replay_level(&replay, &graph, pairs, job, send)
}

/// What it takes to replay one level. The graph borrows the lines of sight from `visibility`.
fn prepare<'a>(
    bundle: &'a Bundle,
    scene: &'a Scene,
    visibility: &'a OnceLock<Visibility>,
    job: &Job,
) -> Result<(Replay<'a>, Graph<'a>), VerifyError> {
    let replay = Replay::new(bundle, scene);
    let graph = match bundle.site().radio() {
        Some(radio) => Graph::of_radio(scene, &replay.nodes, &replay.walls, radio, job)?,
        None => {
            let found = Visibility::new(scene, &Mesh::new(scene), job)?;
            Graph::new(scene, visibility.get_or_init(|| found))
        }
    };
    replay.has_islands_of(&graph).then_some((replay, graph)).ok_or(VerifyError::InvalidGeometry)
}

fn replay_level(
    replay: &Replay,
    graph: &Graph,
    pairs: Pairs,
    job: &Job,
    send: impl Fn(&Replay, &Graph, [NodeId; 2], f64, &mut Tally) + Sync,
) -> Result<Report, VerifyError> {
    let destinations = by_destination(replay.nodes.len(), pairs);
    let tick = job.pass(destinations.len());
    let run = |destination: &Destination| {
        let to = replay.nodes[destination.to.index()];
        let (distances, mut tally) = (graph.distances(to), Tally::default());
        for from in destination.senders().map(|sender| replay.nodes[sender.index()]) {
            send(replay, graph, [from, to], distances[from.index()], &mut tally);
        }
        tick().map(|()| tally)
    };
    let tallies: Vec<Tally> = destinations.par_iter().map(run).collect::<Result<_, Stop>>()?;
    Ok(Tally::report(&tallies))
}
