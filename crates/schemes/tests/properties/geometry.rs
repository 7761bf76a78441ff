use domc_geometry::lanes::LANES;
use domc_geometry::{CrossingIndex, Direction, Job, Mesh, NodeId, Point, Stop, Visibility, checks};
use domc_oracle::Plan;

use crate::fixture::{Fixture, assert_close, for_many_plans, octagons, scene_of};

#[test]
fn visibility_is_the_oracles() {
    for_many_plans(|f| {
        for from in f.scene.nodes() {
            let expected: Vec<_> = f
                .scene
                .nodes()
                .filter(|&to| to != from && f.plan.is_free(f.at(from), f.at(to)))
                .collect();
            let mut found = f.visibility.neighbours(from).to_vec();
            assert_eq!(found, f.mesh.seen_from(&f.scene, from));
            found.sort();
            assert_eq!(found, expected, "from {:?}", f.at(from));
        }
    });
}

#[test]
fn distances_are_the_oracles() {
    for_many_plans(|f| {
        let mut blocks = vec![Vec::new(); f.trees.block_count()];
        for (index, distances) in blocks.iter_mut().enumerate() {
            f.trees.block(&f.visibility, index).distances(&f.visibility, distances);
        }
        for (from, to, expected) in f.pairs() {
            assert_close(blocks[to.index() / LANES][from.index()].0[to.index() % LANES], expected);
        }
    });
}

#[test]
fn single_paths_are_free_and_shortest() {
    for_many_plans(|f| {
        for (from, to, expected) in f.pairs().into_iter().step_by(23) {
            let path = f.mesh.shortest_path(&f.scene, from, to);
            assert_eq!((path.nodes[0], path.nodes[path.nodes.len() - 1]), (from, to));
            let hops = || path.nodes.windows(2).map(|hop| (f.at(hop[0]), f.at(hop[1])));
            assert!(hops().all(|(a, b)| f.plan.is_free(a, b)));
            assert_close(hops().map(|(a, b)| domc_oracle::length(a, b)).sum(), expected);
            assert_close(path.length, expected);
        }
    });
}

#[test]
fn splitters_and_projections_are_the_oracles() {
    for_many_plans(|f| {
        let (distances, order) = (f.plan.distances(), f.oracle_order());
        let to_splitter = |splitter: &domc_geometry::Splitter| {
            let direction = match splitter.direction {
                Direction::Up => domc_oracle::Direction::Up,
                Direction::Down => domc_oracle::Direction::Down,
            };
            let hit = f.plan.edge_hit(f.at(splitter.foot), direction);
            assert_eq!(splitter.stop.map(|edge| edge.map(|end| f.at(end))), hit);
            f.plan.distances_to_splitter(&distances, f.at(splitter.foot), direction, hit)
        };
        let expected: Vec<_> = f.subdivision.splitters().iter().map(to_splitter).collect();
        for (component, splitter, projections) in f.projections().gates() {
            let members =
                f.subdivision.homes().iter().filter(|home| f.tree.faces(component).contains(home));
            assert_eq!(projections.len(), members.count());
            for projection in projections {
                let index = order.iter().position(|&node| node == projection.node).unwrap();
                assert_close(projection.weight, expected[splitter.index()][index]);
            }
        }
    });
}

#[test]
fn faces_fill_the_free_space() {
    for_many_plans(|f| {
        let reach =
            f.plan.nodes().as_flattened().iter().map(|steps| steps.abs() + 1).max().unwrap_or(1);
        let frame = [Point::new(-reach, -reach), Point::new(reach, reach)];
        let area = |ring: Vec<[f64; 2]>| {
            (0..ring.len())
                .map(|k| (ring[k], ring[(k + 1) % ring.len()]))
                .map(|(a, b)| a[0] * b[1] - a[1] * b[0])
                .sum::<f64>()
                / 2.0
        };
        let faces: f64 = f
            .subdivision
            .faces()
            .map(|face| area(f.subdivision.outline(&f.scene, face, frame)))
            .sum();
        let obstacles: f64 = f.scene.obstacles().map(checks::area).sum();
        assert_close(faces + obstacles, (2.0 * frame[1].to_units()[0]).powi(2));
    });
}

/// Whichever face a segment has reached, it crosses exactly one way out of it, until it is home.
#[test]
fn a_segment_leads_from_home_to_home_through_neighbouring_faces() {
    for_many_plans(|f| {
        let exits = |face| {
            f.subdivision.exits(face).map(move |exit| {
                (face, exit, CrossingIndex::new(&f.scene, &f.subdivision, &[exit]))
            })
        };
        let all: Vec<_> = f.subdivision.faces().flat_map(exits).collect();
        for (from, &to) in f
            .scene
            .nodes()
            .flat_map(|from| f.visibility.neighbours(from).iter().map(move |to| (from, to)))
        {
            let is_crossed = |fence: &CrossingIndex| {
                fence.first_crossed(f.scene.position(from), f.scene.position(to)).is_some()
            };
            let mut crossed: Vec<_> = all.iter().filter(|(.., fence)| is_crossed(fence)).collect();
            let mut face = f.subdivision.homes()[from.index()];
            while let Some(next) = crossed.iter().position(|(before, ..)| *before == face) {
                face = f.subdivision.face_behind(crossed.swap_remove(next).1);
            }
            assert_eq!((face, crossed.len()), (f.subdivision.homes()[to.index()], 0));
        }
    });
}

#[test]
fn numbers_ignore_order_winding_and_first_vertex() {
    for_many_plans(|f| {
        let mut shuffled = f.plan.clone();
        shuffled.obstacles.reverse();
        shuffled.points.reverse();
        for ring in &mut shuffled.obstacles {
            ring.reverse();
            ring.rotate_left(2);
        }
        assert_eq!(scene_of(&shuffled), f.scene);
    });
}

#[test]
fn a_step_too_short_to_count_in_a_long_path_still_makes_progress() {
    let far = domc_oracle::LIMIT - 9;
    let speck = |x: i64, y: i64| vec![[x, y], [x + 1, y], [x + 1, y + 1], [x, y + 1]];
    let specks = [
        (-far, -far),
        (-far + 2, -far + 3),
        (far, far),
        (far + 3, far + 2),
        (far + 2, far + 5),
        (far, -far),
    ];
    let f = Fixture::new(Plan {
        obstacles: specks.map(|(x, y)| speck(x, y)).into(),
        points: Vec::new(),
    });
    crate::routes::check_every_scheme(&f);
}

#[test]
fn too_many_lines_of_sight_are_refused_and_work_can_be_cancelled() {
    let scene = scene_of(&octagons(400));
    let mesh = Mesh::new(&scene);
    let small = Job { memory_budget: 10_000, ..Job::default() };
    assert!(matches!(
        Visibility::new(&scene, &mesh, &small),
        Err(Stop::OverBudget { budget: 10_000, .. })
    ));
    let cancelled = Job { cancelled: &|| true, ..Job::default() };
    assert_eq!(Visibility::new(&scene, &mesh, &cancelled).err(), Some(Stop::Cancelled));
    assert!(!mesh.seen_from(&scene, NodeId(0)).is_empty());
}

#[test]
fn generated_scenes_are_valid_and_of_the_size_asked() {
    for nodes in (3..40).chain([500]) {
        let plan = octagons(nodes);
        assert_eq!(plan.nodes().len(), nodes);
        assert!(plan.is_valid() && plan.is_convex());
    }
    assert_ne!(domc_schemes::generate(16, 1), domc_schemes::generate(16, 2));
}

/// Far-off points get consecutive numbers but look at the site from different sides, so no one order
/// suits the lanes of their block.
#[test]
fn distances_are_right_when_the_roots_of_a_block_lie_far_apart() {
    let mut plan = octagons(1600);
    let far = |k: i32| [f64::from(k).cos(), f64::from(k).sin()].map(|along| along * 1e5);
    plan.points = (0..24).map(far).map(crate::fixture::grid).collect();
    let (f, mut distances) = (Fixture::new(plan), Vec::new());
    for &point in &f.plan.points {
        let root = f.node(point);
        f.trees.block(&f.visibility, root.index() / LANES).distances(&f.visibility, &mut distances);
        for node in f.scene.nodes().step_by(97) {
            assert_close(
                distances[node.index()].0[root.index() % LANES],
                f.mesh.shortest_path(&f.scene, root, node).length,
            );
        }
    }
}
