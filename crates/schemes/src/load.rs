//! How much of the traffic each node passes on.

use domc_tables::{Bundle, Decision, Header, NodeId, Scheme, forward};
use rayon::prelude::*;

/// In a larger network, this many destinations stand for all. They are spread evenly over its numbers.
const MOST_DESTINATIONS: usize = 2048;

/// For each node number, the share of all routes that pass through it on the way between two others.
/// `None` for `recursive`, where the routes to one destination form no tree.
pub fn load(bundle: &Bundle) -> Option<Vec<f64>> {
    let nodes: Vec<NodeId> = bundle.site().nodes().collect();
    let count = Some(bundle.site().node_count()).filter(|_| bundle.scheme() != Scheme::Recursive)?;
    let taken = nodes.len().min(MOST_DESTINATIONS);
    let add = |(mut passed, mut routes): (Vec<u64>, u64), k: usize| {
        routes += count_routes(bundle, nodes[k * nodes.len() / taken], &mut passed);
        (passed, routes)
    };
    let merge = |(a, routes): (Vec<u64>, u64), (b, more): (Vec<u64>, u64)| {
        (a.iter().zip(b).map(|(a, b)| a + b).collect(), routes + more)
    };
    let empty = || (vec![0; count], 0);
    let (passed, routes) = (0..taken).into_par_iter().with_min_len(32).fold(empty, add).reduce(empty, merge);
    Some(passed.into_iter().map(|passed| passed as f64 / routes.max(1) as f64).collect())
}

/// Adds the routes to one destination, from the leaves of their tree inward. Returns how many there are.
fn count_routes(bundle: &Bundle, to: NodeId, passed: &mut [u64]) -> u64 {
    let hop = |table| match forward(table, &mut Header::new(to, &[])) {
        Ok(Decision::Send(hop)) => Some(hop.to.index()),
        _ => None,
    };
    let hops: Vec<Option<usize>> = bundle.network().tables().iter().map(hop).collect();
    let (mut children, mut behind) = (vec![0_u32; hops.len()], vec![0; hops.len()]);
    hops.iter().flatten().for_each(|&next| children[next] += 1);
    let mut ready: Vec<usize> = (0..hops.len()).filter(|&node| children[node] == 0).collect();
    while let Some(node) = ready.pop() {
        let Some(next) = hops[node] else { continue };
        passed[node] += behind[node];
        behind[next] += behind[node] + 1;
        children[next] -= 1;
        ready.extend((children[next] == 0).then_some(next));
    }
    behind[to.index()]
}
