//! How much of the traffic each node passes on.

use domc_tables::{Bundle, Decision, Header, NodeId, Scheme, forward};
use rayon::prelude::*;

/// In a larger network, this many destinations stand for all. They are spread evenly over its numbers.
const MOST_DESTINATIONS: usize = 2048;

/// With `recursive` the routes to one destination form no tree, so each is walked, and fewer are taken.
const MOST_WALKED: usize = 256;

/// For each node number, the share of all routes that pass through it on the way between two others.
pub fn load(bundle: &Bundle) -> Vec<f64> {
    let (nodes, count) = (Vec::from_iter(bundle.site().nodes()), bundle.site().node_count());
    let is_walked = bundle.scheme() == Scheme::Recursive;
    let add_routes = if is_walked { walk_routes } else { count_routes };
    let taken = nodes.len().min(if is_walked { MOST_WALKED } else { MOST_DESTINATIONS });
    let add = |(mut passed, mut routes): (Vec<u64>, u64), k: usize| {
        routes += add_routes(bundle, nodes[k * nodes.len() / taken], &mut passed);
        (passed, routes)
    };
    let merge = |(a, routes): (Vec<u64>, u64), (b, more): (Vec<u64>, u64)| {
        (a.iter().zip(b).map(|(a, b)| a + b).collect(), routes + more)
    };
    let empty = || (vec![0; count], 0);
    let (passed, routes) =
        (0..taken).into_par_iter().with_min_len(32).fold(empty, add).reduce(empty, merge);
    passed.into_iter().map(|passed| passed as f64 / routes.max(1) as f64).collect()
}

fn walk_routes(bundle: &Bundle, to: NodeId, passed: &mut [u64]) -> u64 {
    let walk = |from: NodeId| {
        let mut hops = bundle.network().route(from, to).flatten();
        let exists = hops.next().is_some();
        hops.for_each(|hop| passed[hop.from.index()] += 1);
        u64::from(exists)
    };
    bundle.site().nodes().map(walk).sum()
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counting_by_trees_agrees_with_walking() {
        let bundle =
            Bundle::from_bytes(include_bytes!("../../tables/tests/v1/runs.routes")).unwrap();
        for to in bundle.site().nodes() {
            let [mut counted, mut walked] = [(); 2].map(|()| vec![0; bundle.site().node_count()]);
            assert_eq!(
                count_routes(&bundle, to, &mut counted),
                walk_routes(&bundle, to, &mut walked)
            );
            assert_eq!(counted, walked);
        }
    }
}
