//! Routes on random grounds, against an oracle that knows only the shapes as they were declared.

use domc_compiler::{Code, Compiler, Overrides};
use domc_geometry::{Job, Scene};
use domc_oracle::{Position, Site, gap, seeds};
use domc_schemes::{Pairs, verify};
use domc_tables::{Bundle, ForwardError, Hop, NodeId, Scheme};
use fastrand::Rng;

use crate::build;

/// The hops of a route, or `None` if its sender knows at once that there is none.
pub(crate) fn hops(bundle: &Bundle, from: NodeId, to: NodeId) -> Option<Vec<Hop>> {
    let mut route = bundle.network().route(from, to).peekable();
    let is_refused = matches!(route.peek(), Some(Err(ForwardError::Unreachable { .. })));
    (!is_refused).then(|| route.collect::<Result<_, _>>().unwrap())
}

/// Each scheme's bundle with exact routes, and with its own bound. None if no ground is left.
fn bundles(text: &str) -> Vec<Bundle> {
    let mut compiler = Compiler::new(text);
    if compiler.analysis().diagnostics.iter().any(|it| it.code == Code::NoGround) {
        return Vec::new();
    }
    let settings = Scheme::ALL.iter().flat_map(|&scheme| [(scheme, Some(1.0)), (scheme, None)]);
    let bundle = |(scheme, max_stretch)| {
        compiler.set_overrides(Overrides::new(Some(scheme), None, max_stretch));
        let built = build(&compiler);
        assert_eq!(built.diagnostics, [], "{text}");
        let bundle = Bundle::from_bytes(&built.output.unwrap().bytes).unwrap();
        assert_eq!(verify(&bundle, Pairs::All, &Job::default()).unwrap().failures, [], "{text}");
        bundle
    };
    settings.map(bundle).collect()
}

/// A place on the ground next to each node: the oracle cannot start on a boundary.
pub(crate) fn beside_nodes(scene: &Scene) -> Vec<Position> {
    let mut places: Vec<Position> = scene.nodes().map(|it| scene.position(it).to_units()).collect();
    for ring in scene.obstacles() {
        for (k, &corner) in ring.iter().enumerate() {
            let [x, y] = corner.to_units();
            let [back, onward] = [ring.len() - 1, 1].map(|step| {
                let [to_x, to_y] = ring[(k + step) % ring.len()].to_units();
                (to_y - y).atan2(to_x - x)
            });
            // Off the middle, where a declared edge may lie.
            let middle = back + 0.47 * (onward - back).rem_euclid(std::f64::consts::TAU);
            places[scene.node_at(corner).unwrap().index()] =
                [x + 1e-5 * middle.cos(), y + 1e-5 * middle.sin()];
        }
    }
    places
}

#[test]
fn all_pairs_of_nodes_agree_with_the_oracle() {
    let (mut routes, mut unreachable) = (0, 0);
    for seed in seeds(15) {
        let size = [5, 8, 13][seed as usize % 3];
        let site = Site::generate(size, seed);
        let text = site.to_domain(0.0, &site.scatter(size, 1e-3, &mut Rng::with_seed(seed)));
        let Some(scene) = Compiler::new(&text).snapshot().scene().unwrap() else {
            assert!(bundles(&text).is_empty() && site.boundary().is_empty(), "{text}");
            continue;
        };
        let places = beside_nodes(&scene);
        assert!(places.iter().all(|&at| site.is_ground(at)), "{text}");
        let shortest = site.distances(&places);
        for bundle in bundles(&text) {
            let nodes = || (0..places.len() as u32).map(NodeId);
            let mut edges = std::collections::BTreeSet::new();
            for (from, to) in nodes().flat_map(|from| nodes().map(move |to| (from, to))) {
                let (hops, shortest) =
                    (hops(&bundle, from, to), shortest[from.index()][to.index()]);
                let Some(hops) = hops else {
                    assert_eq!(shortest, f64::INFINITY, "{from} to {to} in\n{text}");
                    unreachable += 1;
                    continue;
                };
                let allowed = shortest - 1e-3..(shortest + 1e-3) * bundle.stretch_bound();
                let length = bundle.site().length(&hops);
                let ends = [from, to].map(|node| places[node.index()]);
                assert!(allowed.contains(&length), "{ends:?}: {length}, {allowed:?}\n{text}");
                edges.extend(hops.iter().map(|hop| [hop.from, hop.to]));
                routes += 1;
            }
            for edge in edges {
                let edge = edge.map(|node| bundle.site().position(node));
                assert!(site.is_walkable(edge), "{edge:?} in\n{text}");
            }
        }
    }
    assert!(routes > 100_000 && unreachable > 10_000, "{routes} and {unreachable}");
}

#[test]
fn routes_keep_their_clearance_and_take_every_passage_that_is_wide_enough() {
    let (mut routes, mut unreachable) = (0, 0);
    for seed in seeds(6) {
        let (size, rng) = ([8, 13][seed as usize % 2], &mut Rng::with_seed(seed));
        let (site, clearance) = (Site::generate(size, seed), [0.1, 0.3, 0.45, 0.7][rng.usize(..4)]);
        let points = site.scatter(size, 1.11 * clearance, rng);
        let (walls, text) = (site.boundary(), site.to_domain(clearance, &points));
        let [least, most] = [0.98, 1.1].map(|it| site.distances_keeping(it * clearance, &points));
        let bundles = bundles(&text);
        assert!(points.is_empty() || !bundles.is_empty(), "{text}");
        for bundle in bundles {
            let (nodes, position) =
                (bundle.site().node_count() as u32, |it| bundle.site().position(it));
            let pairs = (0..nodes).flat_map(|from| (0..nodes).map(move |to| (from, to)));
            let first_hops = pairs.filter_map(|(from, to)| {
                bundle.network().route(NodeId(from), NodeId(to)).next()?.ok()
            });
            let edges: std::collections::BTreeSet<_> =
                first_hops.map(|it| [it.from, it.to]).collect();
            for edge in edges.into_iter().map(|edge| edge.map(position)) {
                assert!(site.is_walkable(edge), "{edge:?} in\n{text}");
                assert!(gap(&walls, edge) >= clearance - 1e-9, "{edge:?} in\n{text}");
            }
            for (a, b) in (0..points.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
                let [from, to] = [a, b].map(|k| bundle.site().node(&format!("p{k}")).unwrap());
                let hops = hops(&bundle, from, to);
                *(if hops.is_some() { &mut routes } else { &mut unreachable }) += 1;
                let length = hops.map_or(f64::INFINITY, |hops| bundle.site().length(&hops));
                let allowed = least[a][b] - 1e-6..=(most[a][b] + 1e-6) * bundle.stretch_bound();
                assert!(allowed.contains(&length), "p{a} to p{b}: {length}, {allowed:?}\n{text}");
            }
        }
    }
    assert!(routes > 1000 && unreachable > 50, "{routes} and {unreachable}");
}
