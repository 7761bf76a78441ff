//! Where the paper does not work as printed, and what is built instead.

use std::collections::HashSet;

use domc_geometry::{Crossing, NodeId, Point};
use domc_oracle::{Kind, LIMIT, Plan, generate};
use domc_schemes::recursive::{Centres, ComponentId, Role};
use domc_tables::{Action, Part, Scheme};

use crate::fixture::{Fixture, assert_close, for_many_plans, grid, octagons, route};

/// The largest component that holds `to` but not `from`.
fn target(f: &Fixture, from: NodeId, to: NodeId) -> Option<ComponentId> {
    let homes = f.subdivision.homes();
    f.tree
        .holding(homes[to.index()])
        .take_while(|&id| !f.tree.faces(id).contains(&homes[from.index()]))
        .last()
}

/// The splitters crossed by the shortest path, in order, found in plain floating point: good enough
/// for random octagons. Each node is nudged away from its obstacle, into its home face.
fn crossings(f: &Fixture, from: NodeId, to: NodeId) -> Vec<Crossing> {
    let frame = [Point::new(-LIMIT, -LIMIT), Point::new(LIMIT, LIMIT)];
    let outside = |&node: &NodeId| {
        let ring = f.scene.obstacles().find(|ring| ring.contains(&f.scene.position(node))).unwrap();
        let (at, middle_x) = (
            f.scene.position(node).to_units(),
            ring.iter().map(|p| p.to_units()[0]).sum::<f64>() / 8.0,
        );
        let middle_y = ring.iter().map(|p| p.to_units()[1]).sum::<f64>() / 8.0;
        [at[0] + (at[0] - middle_x) * 1e-9, at[1] + (at[1] - middle_y) * 1e-9]
    };
    let corners: Vec<_> =
        f.mesh.shortest_path(&f.scene, from, to).nodes.iter().map(outside).collect();
    let (mut face, mut crossed) = (f.subdivision.homes()[from.index()], Vec::<Crossing>::new());
    for hop in corners.windows(2) {
        let (mut last, [a, b]) = (0.0, [hop[0], hop[1]]);
        let reach = |exit: Crossing| {
            let [foot, end] =
                f.subdivision.splitters()[exit.splitter().index()].segment(&f.scene, frame);
            let along = (foot[0] - a[0]) / (b[0] - a[0]);
            let y = a[1] + along * (b[1] - a[1]);
            (along < 1.0 && (y - foot[1]) * (y - end[1]) < 0.0).then_some((exit, along))
        };
        while let Some((exit, along)) =
            f.subdivision.exits(face).filter_map(reach).find(|&(_, along)| along > last)
        {
            (face, last) = (f.subdivision.face_behind(exit), along);
            crossed.push(exit);
        }
    }
    assert_eq!(face, f.subdivision.homes()[to.index()]);
    crossed
}

fn some_pairs(f: &Fixture, stride: usize) -> impl Iterator<Item = (NodeId, NodeId)> {
    f.scene.nodes().flat_map(|from| f.scene.nodes().map(move |to| (from, to))).step_by(stride)
}

#[test]
fn some_paths_between_two_sides_miss_their_separator() {
    let f = Fixture::new(octagons(400));
    let misses = |&(from, to): &(NodeId, NodeId)| {
        let Some((a, b)) = target(&f, to, from).zip(target(&f, from, to)) else { return false };
        let is_separator = |(_, c): &(ComponentId, &domc_schemes::recursive::Component)| {
            c.role == Role::Separator && c.parent == f.tree.component(a).parent
        };
        let separator = f
            .tree
            .components()
            .find(is_separator)
            .map(|(id, _)| id)
            .filter(|id| ![a, b].contains(id));
        separator.is_some_and(|id| {
            crossings(&f, from, to)
                .iter()
                .all(|&c| !f.tree.faces(id).contains(&f.subdivision.face_behind(c)))
        })
    };
    assert!(some_pairs(&f, 17).any(|pair| misses(&pair)));
}

/// Random octagons have no ties, so the path that A* finds is the one in the trees.
#[test]
fn a_packet_sets_out_for_the_centre_of_the_first_gate_on_its_shortest_path() {
    let f = Fixture::new(octagons(400));
    let (projections, network) = (f.projections(), f.network(Scheme::Recursive, 1.0, 1e9));
    let centres = Centres::new(&projections, 1.0);
    for (from, to) in some_pairs(&f, 17) {
        let Some(component) = target(&f, from, to) else { continue };
        let enters = |crossing: &Crossing| {
            f.tree.faces(component).contains(&f.subdivision.face_behind(*crossing))
        };
        let gate = crossings(&f, from, to).into_iter().find(enters).unwrap().splitter();
        let holders: Vec<_> = f.tree.holding(f.subdivision.homes()[to.index()]).collect();
        let mut label = projections.gates().filter(|(held, ..)| holders.contains(held));
        let position =
            label.position(|(held, splitter, _)| (held, splitter) == (component, gate)).unwrap();
        let pseudo_destination = route(&network, from, to)[0].pseudo_destination;
        assert_eq!(
            pseudo_destination.map(|node| NodeId(node.0)),
            Some(centres.label(to)[position])
        );
    }
}

#[test]
fn every_leg_ends_deeper_in_the_tree() {
    for_many_plans(|f| {
        let network = f.network(Scheme::Recursive, 1.0, 1e9);
        for (from, to) in some_pairs(f, 3) {
            let starts =
                route(&network, from, to).into_iter().filter(|hop| hop.rho1_entry.is_some());
            let depths: Vec<_> = starts
                .filter_map(|hop| target(f, NodeId(hop.from.0), to))
                .map(|id| f.tree.component(id).depth)
                .collect();
            assert!(depths.is_sorted_by(|a, b| a < b));
        }
    });
}

#[test]
fn most_nodes_are_centres_yet_rho2_lists_few() {
    let f = Fixture::new(octagons(1000));
    let network = f.network(Scheme::Recursive, 1.0, 1e9);
    let centres: HashSet<_> = network.tables().iter().flat_map(|table| table.label()).collect();
    let listed: usize =
        network.tables().iter().map(|table| table.entries(Part::Rho2).count()).sum();
    assert!(centres.len() > 800, "{} centres", centres.len());
    assert!(listed / 1000 < centres.len() / 8, "{listed} entries");
}

#[test]
fn a_path_that_leaves_its_face_goes_direct_instead_of_along_the_chain() {
    let spike = [[0.0, 0.0], [2.0, 0.1], [1.999, 1.1], [1.0, 100.0], [0.001, 1.0]].map(grid);
    let other = [[10.0, 3.0], [12.0, 4.0], [11.0, 7.0]].map(grid);
    let f = Fixture::new(Plan { obstacles: vec![spike.into(), other.into()], points: Vec::new() });
    let (from, tip, to) = (f.node(spike[4]), f.node(spike[3]), f.node(spike[2]));
    let homes = f.subdivision.homes();
    assert!(homes[from.index()] == homes[to.index()] && homes[tip.index()] == homes[to.index()]);

    let network = f.network(Scheme::Recursive, 0.5, 1e9);
    let hops = route(&network, from, to);
    let along_chain =
        domc_oracle::length(spike[4], spike[3]) + domc_oracle::length(spike[3], spike[2]);
    assert!((f.length(&hops) - 4.002499).abs() < 1e-6 && along_chain > 49.0 * f.length(&hops));
    let entry =
        network.tables()[from.index()].entry(Part::Rho1, hops[0].rho1_entry.unwrap()).unwrap();
    assert_eq!(entry.action, Action::Direct);
    assert_eq!(route(&network, from, tip)[0].part, Part::Rho3);
}

/// Enforcement must not spend entries on pairs that keep the bound anyway.
#[test]
fn a_pair_goes_direct_only_if_its_route_by_the_centre_is_too_long() {
    let f = Fixture::new(generate(Kind::CONVEX[0], 150, 1));
    let (free, bounded) =
        (f.network(Scheme::Recursive, 1.0, 1e9), f.network(Scheme::Recursive, 1.0, 1.1));
    let mut redirected = 0;
    for (from, to, shortest) in f.pairs().into_iter().filter(|&(from, to, _)| from != to) {
        let (chosen, kept) =
            (route(&free, from, to)[0].pseudo_destination, route(&bounded, from, to));
        if let Some(centre) =
            chosen.filter(|_| kept[0].pseudo_destination != chosen).map(|node| NodeId(node.0))
        {
            let by_centre = f.mesh.shortest_path(&f.scene, from, centre).length
                + f.length(&route(&bounded, centre, to));
            // A packet that passes its destination on a later leg stops there, short of what was priced.
            let stops_early = route(&bounded, centre, to)
                .last()
                .is_some_and(|hop| hop.pseudo_destination.is_some_and(|end| end != hop.to));
            assert!(by_centre > 1.1 * shortest || stops_early);
            assert_close(f.length(&kept), shortest);
            redirected += 1;
        }
    }
    assert!(redirected > 100);
}

/// `examples/stretch_search.rs` found these triangles. They are in general position.
#[test]
fn unenforced_the_stretch_can_exceed_the_papers_bound() {
    let triangles = [
        [[342.60578, -379.520791], [354.241986, -366.536877], [366.021762, 517.681216]],
        [[-744.663775, 928.871609], [-730.375537, 914.616695], [-715.71173, 932.015548]],
        [[342.957986, 508.964537], [342.590219, 490.599551], [342.471601, 490.755222]],
        [[342.590663, -378.796143], [342.492983, 486.190971], [342.571104, 490.188658]],
        [[520.799032, 471.118933], [520.858346, 471.147729], [521.005265, 470.970212]],
        [[342.846077, 509.47349], [342.471405, 509.482692], [567.567376, 784.087511]],
    ];
    let obstacles = triangles.map(|triangle| triangle.map(grid).to_vec()).into();
    let f = Fixture::new(Plan { obstacles, points: Vec::new() });
    let worst = |bound| {
        let network = f.network(Scheme::Recursive, 100.0, bound);
        let pairs = f.pairs().into_iter();
        let stretches =
            pairs.map(|(from, to, shortest)| f.length(&route(&network, from, to)) / shortest);
        stretches.fold(1.0, f64::max)
    };
    let claimed = (7.0 + 100.0) * 6_f64.log2();
    assert!((worst(1e9) - 4837.205).abs() < 1e-3 && worst(1e9) > 17.0 * claimed);
    assert!(worst(claimed) <= claimed);
}
