//! `verify` must pass good bundles and catch each kind of bad one.

use domc_geometry::Job;
use domc_oracle::{Plan, UNIT};
use domc_schemes::{Fault, Pairs, Report, VerifyError, verify};
use domc_tables::{Action, Bundle, ForwardError, Network, NodeId, Scheme, Site, Table};

use crate::fixture::{Fixture, assert_close, for_many_plans, octagons, route};

fn bundle(f: &Fixture, scheme: Scheme, bound: f64, network: Network) -> Bundle {
    let shapes =
        f.plan.obstacles.iter().map(Vec::as_slice).chain(f.plan.points.chunks(1)).enumerate();
    let shapes = shapes.map(|(index, shape)| {
        (format!("s{index}"), shape.iter().map(|&at| NodeId(f.node(at).0)).collect())
    });
    let site =
        Site::new(f.scene.nodes().map(|node| f.at(node)).collect(), shapes.collect()).unwrap();
    Bundle::new(scheme, 0.5, bound, site, network).unwrap()
}

fn verify_all(bundle: &Bundle) -> Report {
    verify(bundle, Pairs::All, &Job::default()).unwrap()
}

/// A square whose corners forward as told.
fn square(bound: f64, action: impl Fn(u32) -> Action) -> Bundle {
    let f = Fixture::new(Plan {
        obstacles: vec![vec![[0, 0], [UNIT, 0], [UNIT, UNIT], [0, UNIT]]],
        points: Vec::new(),
    });
    let tables =
        (0..4).map(|node| Table::single(NodeId(node), 4, [(NodeId(0), action(node))]).unwrap());
    bundle(&f, Scheme::Runs, bound, Network::new(tables.collect()).unwrap())
}

#[test]
fn good_bundles_pass_with_the_stretch_that_the_oracle_finds() {
    for_many_plans(|f| {
        let bundle = bundle(f, Scheme::Recursive, 3.0, f.network(Scheme::Recursive, 0.5, 3.0));
        assert_eq!(Bundle::from_bytes(&bundle.to_bytes()).as_ref(), Ok(&bundle));
        let pairs = f.pairs().into_iter().filter(|&(from, to, _)| from != to);
        let stretches: Vec<f64> = pairs
            .map(|(from, to, shortest)| f.length(&route(bundle.network(), from, to)) / shortest)
            .collect();
        let report = verify_all(&bundle);
        assert_eq!((report.pairs, report.failed), (stretches.len() as u64, 0));
        assert_close(report.stretch_max, stretches.iter().copied().fold(1.0, f64::max));
        assert_close(report.stretch_mean * stretches.len() as f64, stretches.iter().sum());
    });
}

#[test]
fn hops_through_an_obstacle_fail() {
    let report = verify_all(&square(9.0, |_| Action::Straight));
    assert_eq!((report.pairs, report.failed), (12, 4));
    assert_eq!(report.failures[0].fault, Fault::Blocked(NodeId(0), NodeId(2)));
}

#[test]
fn routes_past_the_bound_fail() {
    let onward = |node| Action::Via(NodeId((node + 1) % 4));
    assert_eq!(verify_all(&square(3.0, onward)).failed, 0);
    let report = verify_all(&square(2.9, onward));
    assert_eq!((report.failed, report.failures[0].fault), (4, Fault::TooLong(3.0)));
}

#[test]
fn loops_fail() {
    let report = verify_all(&square(9.0, |node| Action::Via(NodeId(node ^ 1))));
    assert_eq!(report.failed, 8);
    assert!(matches!(report.failures[0].fault, Fault::Undelivered(ForwardError::Loop(_))));
}

#[test]
fn a_bundle_whose_obstacle_crosses_itself_is_refused() {
    let good = square(9.0, |_| Action::Straight);
    let site = Site::new(
        vec![[0, 0], [9, 9], [9, 0], [0, 9]],
        vec![("bow".into(), (0..4).map(NodeId).collect())],
    )
    .unwrap();
    let bad = Bundle::new(Scheme::Runs, 0.5, 9.0, site, good.network().clone()).unwrap();
    assert_eq!(verify(&bad, Pairs::All, &Job::default()), Err(VerifyError::InvalidGeometry));
}

#[test]
fn a_sample_has_the_size_asked_and_estimates_the_whole() {
    let f = Fixture::new(octagons(200));
    let bundle = bundle(&f, Scheme::Runs, 1.5, f.network(Scheme::Runs, 0.5, 1.5));
    let sample =
        |count| verify(&bundle, Pairs::Sample { count, seed: 7 }, &Job::default()).unwrap();
    assert_eq!([0, 1, 5_000, u64::MAX].map(|count| sample(count).pairs), [0, 1, 5_000, 200 * 199]);
    assert_eq!(sample(5_000), sample(5_000));
    assert!((sample(5_000).stretch_mean - verify_all(&bundle).stretch_mean).abs() < 0.01);
}
