//! Short trees, forced on sites that are too small to gain by them.

use domc_geometry::{Job, Links, Point, ShortSearch, ShortTree, Stop, Trees, Visibility};
use domc_oracle::{Distances, Plan, Radio, UNIT, length};
use domc_schemes::runs::{self, ShortTrees};
use domc_schemes::{Numbering, Terrain};
use domc_tables::{self as tables, Network, Site};
use fastrand::Rng;

use crate::fixture::{Fixture, assert_close, for_many_plans, octagons};
use crate::routes::check;

/// Bounds, each with a size of shares.
const SETTINGS: [(f64, usize); 7] =
    [(1.001, 9), (1.2, 1), (1.2, 1000), (2.0, 7), (4.0, 1000), (9.0, 30), (1e300, 1000)];

fn short(terrain: Terrain, numbering: &Numbering, (bound, size): (f64, usize)) -> Network {
    let job = &Job::default();
    let plan = ShortTrees::with_shares_of(size, terrain.visibility, bound, job).unwrap().unwrap();
    plan.tables(numbering, terrain, job).unwrap()
}

fn plain(f: &Fixture, setting: (f64, usize)) -> Network {
    short(f.terrain(), &Numbering::plain(&f.scene, 0.0), setting)
}

/// Small triangles far apart, which see so much that the graph has a sieve. In rows, paths tie.
fn open_ground(jitter: i64) -> Fixture {
    let rng = &mut Rng::with_seed(1);
    let triangle = |k: i64| {
        let [x, y] = [k % 11, k / 11].map(|it| it * UNIT + rng.i64(0..jitter));
        vec![[x, y], [x + 90_000, y], [x, y + 70_000]]
    };
    Fixture::new(Plan { obstacles: (0..121).map(triangle).collect(), points: Vec::new() })
}

#[test]
fn a_tree_has_the_true_distances_within_its_radius_and_no_others() {
    let check = |f: &Fixture| {
        let (nodes, all) = (f.oracle_order(), Vec::from_iter(f.scene.nodes()));
        let (mut search, mut tree) = (ShortSearch::new(&f.visibility), ShortTree::default());
        for (k, row) in f.plan.distances().iter().enumerate() {
            let radius = [row[row.len() / 2] * 1.0123 + 1e-7, f64::INFINITY][k / 2 % 2];
            search.grow(nodes[k], |_| radius, (k % 2 == 0).then_some(&all[..]), &mut tree);
            for (node, &distance) in nodes.iter().zip(row) {
                assert_eq!(tree.reached().binary_search(node).is_ok(), distance < radius);
                match distance < radius {
                    true => assert_close(tree.distances()[node.index()], distance),
                    false => assert_eq!(tree.distances()[node.index()], f64::INFINITY),
                }
            }
        }
    };
    for_many_plans(check);
    [1, UNIT / 2].map(open_ground).iter().for_each(check);
}

#[test]
fn all_pairs_keep_the_bound() {
    let check_all = |f: &Fixture| {
        let pairs = f.pairs();
        SETTINGS.into_iter().for_each(|setting| check(f, &pairs, &plain(f, setting), setting.0));
    };
    for_many_plans(check_all);
    [open_ground(1), open_ground(UNIT / 2), Fixture::new(octagons(400))].iter().for_each(check_all);
}

/// The devices in a random order, as after many edits.
fn shuffled(graph: &Visibility, rng: &mut Rng) -> Numbering {
    let scene = graph.scene();
    let mut places = Vec::from_iter(scene.nodes().map(|it| scene.position(it)).map(|p| [p.x, p.y]));
    rng.shuffle(&mut places);
    let names = (0..places.len() as u32).map(|k| (format!("p{k}"), vec![tables::NodeId(k)]));
    Numbering::inherit(scene, &Site::new(places, names.collect()).unwrap(), [&[], &[]]).unwrap().0
}

fn check_radio(
    (radio, distances): (&Radio, &Distances),
    numbers: &[tables::NodeId],
    network: &Network,
    (bound, counts_hops): (f64, bool),
) {
    let mut devices = vec![0; network.tables().len()];
    numbers.iter().enumerate().for_each(|(device, number)| devices[number.index()] = device);
    let cost = |hop: &tables::Hop| {
        let [a, b] = [hop.from, hop.to].map(|number| devices[number.index()]);
        assert!(radio.links[a][b]);
        if counts_hops { 1.0 } else { length(radio.devices[a], radio.devices[b]) }
    };
    for (&from, row) in numbers.iter().zip(distances) {
        for (&to, &shortest) in numbers.iter().zip(row) {
            let hops = network.route(from, to).collect::<Result<Vec<_>, _>>();
            assert_eq!(hops.is_ok(), shortest.is_finite());
            let Ok(hops) = hops else { continue };
            assert_eq!(hops.last().map_or(from, |hop| hop.to), to);
            assert!(hops.iter().map(cost).sum::<f64>() <= shortest * bound * (1.0 + 1e-11));
        }
    }
}

#[test]
fn radio_networks_keep_the_bound_with_islands_and_under_any_numbering() {
    for_many_plans(|f| {
        let (devices, job) = (f.plan.nodes(), &Job::default());
        let points = Vec::from_iter(devices.iter().map(|&[x, y]| Point::new(x, y)));
        let rng = &mut Rng::with_seed(devices.len() as u64);
        let mut gaps = Vec::from_iter(points.windows(2).map(|it| it[0].distance(it[1])));
        gaps.sort_by(f64::total_cmp);
        let Some(gap) = gaps.get(gaps.len() * 3 / 4) else { return };
        let range = Some((gap * (0.5 + 1.5 * rng.f64()) * UNIT as f64) as i64 + 1);
        let radio = Radio::new(&f.plan, devices, range);
        let links = Links::new(&f.scene, &points, range).unwrap();
        for counts_hops in [false, true] {
            let visibility = &Visibility::of_links(&links, counts_hops, job).unwrap();
            let (scene, trees) = (visibility.scene(), &Trees::on_demand(visibility));
            let terrain = Terrain { scene, mesh: &f.mesh, visibility, trees };
            let distances = radio.distances(counts_hops);
            for numbering in [Numbering::plain(scene, 0.25), shuffled(visibility, rng)] {
                let number = |&at: &Point| numbering.number(scene.node_at(at).unwrap());
                let numbers = Vec::from_iter(points.iter().map(number));
                for setting in [(1.2, 1000), (2.0, 7), (9.0, 30)] {
                    let network = short(terrain, &numbering, setting);
                    check_radio((&radio, &distances), &numbers, &network, (setting.0, counts_hops));
                }
            }
        }
    });
}

#[test]
fn tables_do_not_depend_on_threads() {
    let f = Fixture::new(octagons(900));
    let build = |threads: usize| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| plain(&f, (1.5, 50)))
    };
    assert!(build(1) == build(5));
}

#[test]
fn seams_between_shares_add_few_entries() {
    let f = Fixture::new(octagons(1000));
    let [one, ten] = [1000, 100].map(|size| plain(&f, (1.2, size)).sizes().entries_mean);
    let whole = runs::tables(f.terrain(), 1.2, &Job::default()).unwrap().sizes().entries_mean;
    assert!(ten < one + 2.0 && one < 1.6 * whole, "{whole}, {one} and {ten}");
}

#[test]
fn they_are_chosen_only_where_they_save_time() {
    let f = Fixture::new(octagons(6000));
    let pays = |bound| ShortTrees::if_faster(&f.visibility, bound, &Job::default()).unwrap();
    assert_eq!([1.0, 1.2, 4.0].map(|bound| pays(bound).is_some()), [false, false, true]);
}

#[test]
fn they_stop_when_cancelled_or_over_the_budget() {
    let f = Fixture::new(octagons(400));
    let plan = ShortTrees::with_shares_of(50, &f.visibility, 1.2, &Job::default());
    let (plan, numbering) = (plan.unwrap().unwrap(), Numbering::plain(&f.scene, 0.0));
    let stop = |job: Job| plan.tables(&numbering, f.terrain(), &job).err();
    assert_eq!(stop(Job { cancelled: &|| true, ..Job::default() }), Some(Stop::Cancelled));
    let refusal = stop(Job { memory_budget: 1000, ..Job::default() });
    assert!(matches!(refusal, Some(Stop::OverBudget { what: "the tables", .. })));
}
