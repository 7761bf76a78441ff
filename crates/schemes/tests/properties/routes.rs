use std::collections::HashSet;

use domc_geometry::{Job, NodeId, Trees};
use domc_schemes::stretch_bound;
use domc_tables::{Network, Scheme};

use crate::fixture::{Fixture, for_many_plans, octagons, route};

/// Replays all pairs: delivered, through no obstacle, and within the bound.
pub(crate) fn check(f: &Fixture, pairs: &[(NodeId, NodeId, f64)], network: &Network, bound: f64) {
    let mut used = HashSet::new();
    for &(from, to, shortest) in pairs {
        let hops = route(network, from, to);
        assert_eq!(hops.last().map_or(from.0, |hop| hop.to.0), to.0);
        let length = f.length(&hops);
        assert!(
            length <= shortest * bound * (1.0 + 1e-11),
            "{from:?} to {to:?}: {length} for {shortest}, bound {bound}"
        );
        used.extend(hops.iter().map(|hop| (NodeId(hop.from.0), NodeId(hop.to.0))));
    }
    for (from, to) in used {
        assert!(f.plan.is_free(f.at(from), f.at(to)), "the hop from {from:?} to {to:?} is blocked");
    }
}

fn check_scheme(f: &Fixture, scheme: Scheme, settings: &[(f64, Option<f64>)]) {
    let pairs = f.pairs();
    for &(epsilon, max_stretch) in settings {
        let bound = stretch_bound(scheme, epsilon, max_stretch, f.scene.obstacle_count());
        check(f, &pairs, &f.network(scheme, epsilon, bound), bound);
    }
}

pub(crate) fn check_every_scheme(f: &Fixture) {
    for &scheme in Scheme::ALL {
        check_scheme(f, scheme, &[(0.5, None), (0.5, Some(1.0)), (1e300, None)]);
    }
}

#[test]
fn recursive_delivers_within_its_bound() {
    for_many_plans(|f| {
        check_scheme(
            f,
            Scheme::Recursive,
            &[(0.5, None), (1.0, Some(1.2)), (20.0, Some(2.0)), (0.1, Some(1.0))],
        )
    });
}

#[test]
fn runs_delivers_within_one_plus_epsilon_and_is_exact_at_zero() {
    for_many_plans(|f| check_scheme(f, Scheme::Runs, &[(0.0, None), (0.2, None), (1e300, None)]));
}

#[test]
fn cones_delivers_within_one_plus_epsilon() {
    for_many_plans(|f| {
        check_scheme(f, Scheme::Cones, &[(0.05, None), (0.5, None), (9.0, None), (0.5, Some(1.0))])
    });
}

#[test]
fn bounds_follow_the_settings() {
    assert_eq!(stretch_bound(Scheme::Recursive, 1.0, None, 8), 24.0);
    assert_eq!(stretch_bound(Scheme::Recursive, 0.5, None, 0), 7.5);
    assert_eq!(stretch_bound(Scheme::Recursive, 0.5, Some(99.0), 1), 99.0);
    assert_eq!(stretch_bound(Scheme::Runs, 0.5, Some(2.0), 8), 1.5);
    assert_eq!(stretch_bound(Scheme::Cones, 0.5, Some(1.25), 8), 1.25);
}

#[test]
fn tables_do_not_depend_on_threads_or_on_which_trees_are_kept() {
    let build = |threads: usize, memory_budget: usize| {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
            let mut f = Fixture::new(octagons(700));
            f.trees = Trees::new(&f.visibility, &Job { memory_budget, ..Job::default() }).unwrap();
            Scheme::ALL.iter().map(|&scheme| f.network(scheme, 0.5, 1.3)).collect::<Vec<_>>()
        })
    };
    let expected = build(1, usize::MAX);
    assert!(build(5, usize::MAX) == expected);
    assert!(build(2, 100_000) == expected);
}

#[test]
fn tables_are_far_smaller_than_a_full_one() {
    let f = Fixture::new(octagons(1000));
    let entries = |scheme, epsilon, bound| f.network(scheme, epsilon, bound).sizes().entries_mean;
    assert!(entries(Scheme::Recursive, 1.0, 56.0) < 200.0);
    assert!(entries(Scheme::Cones, 0.2, 1.2) < 120.0);
    assert!(entries(Scheme::Runs, 0.2, 1.2) < 27.0);
}
