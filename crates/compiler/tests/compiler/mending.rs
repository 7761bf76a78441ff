//! Chains of random edits, each built from the bundle before it and held against the oracle.

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use domc_compiler::{Anew, Build, Compiler, Output, Overrides, Stage};
use domc_geometry::{Job, Point};
use domc_oracle::{Position, Site, gap, seeds};
use domc_schemes::{Pairs, generate, verify};
use domc_tables::{Bundle, Decision, ForwardError, Header, Scheme, Table, forward};
use fastrand::Rng;

use crate::build;
use crate::grounds::{beside_nodes, hops};
use crate::numbers::numbers;

const SIZE: i64 = 24;

fn rectangle([x, y]: Position, [width, height]: Position) -> Vec<Position> {
    vec![[x, y], [x + width, y], [x + width, y + height], [x, y + height]]
}

/// A hall with a wall across it, two doors in that, and furniture that may touch or overlap anything.
struct Hall {
    has_floor: bool,
    doors: [bool; 2],
    /// Each with the number in its name.
    solids: Vec<(u32, Vec<Position>)>,
    points: Vec<(u32, Position)>,
}

impl Hall {
    fn new(rng: &mut Rng) -> Self {
        let mut hall = Self {
            has_floor: rng.u8(..4) > 0,
            doors: [true, rng.bool()],
            solids: vec![],
            points: vec![],
        };
        (0..12).for_each(|_| hall.add_solid(rng));
        (0..6).for_each(|_| hall.points.push((rng.u32(..), place(rng))));
        hall
    }

    fn add_solid(&mut self, rng: &mut Rng) {
        let mut ring = rectangle(
            [0; 2].map(|_| rng.i64(0..SIZE) as f64),
            [0; 2].map(|_| rng.i64(1..4) as f64),
        );
        ring.truncate(rng.usize(3..5));
        self.solids.push((rng.u32(..), ring));
    }

    fn edit(&mut self, rng: &mut Rng) {
        let (solid, point) = (rng.usize(..self.solids.len()), rng.usize(..self.points.len()));
        let by = [0; 2].map(|_| rng.i64(-4..5) as f64 / 4.0);
        match rng.u8(..11) {
            0..3 => {
                self.solids[solid].1.iter_mut().for_each(|at| *at = [at[0] + by[0], at[1] + by[1]])
            }
            3 => self.solids[solid].1[1][0] += 0.5,
            4 => self.add_solid(rng),
            5 if solid > 0 => drop(self.solids.remove(solid)),
            6 => self.points[point].1 = place(rng),
            7 if point > 0 => drop(self.points.remove(point)),
            7 => self.points.push((rng.u32(..), place(rng))),
            8 => self.solids[solid].0 += 1,
            _ => self.doors[solid % 2] ^= true,
        }
    }

    fn site(&self) -> Site {
        let doors = self.doors.iter().zip([3.0, 17.0]).filter(|door| *door.0);
        let solids = self.solids.iter().map(|solid| solid.1.clone());
        Site {
            floors: Vec::from_iter(self.has_floor.then(|| rectangle([0.0; 2], [SIZE as f64; 2]))),
            solids: [rectangle([11.5, 0.0], [1.0, SIZE as f64])]
                .into_iter()
                .chain(solids)
                .collect(),
            openings: doors.map(|(_, y)| rectangle([11.0, y], [2.0, 2.0])).collect(),
        }
    }

    fn text(&self) -> String {
        self.text_keeping(0.0)
    }

    fn text_keeping(&self, clearance: f64) -> String {
        let site = self.site();
        let mut text = site.to_domain(clearance, &[]);
        for (k, (name, _)) in self.solids.iter().enumerate() {
            text = text.replace(&format!(" obstacle{} ", k + 1), &format!(" solid{name} "));
        }
        let margin = 1e-3 + 1.11 * clearance;
        let is_free = |at| site.is_ground(at) && gap(&site.boundary(), [at, at]) > margin;
        let points = self.points.iter().filter(|point| is_free(point.1));
        text + &String::from_iter(
            points.map(|(name, [x, y])| format!("point p{name} = ({x}, {y})\n")),
        )
    }
}

fn place(rng: &mut Rng) -> Position {
    [0; 2].map(|_| rng.i64(0..SIZE * 1000) as f64 / 1e3 + 1e-4)
}

/// The table file that each device holds, by its number.
struct Field(HashMap<u32, Vec<u8>>);

impl Field {
    fn flash(&mut self, bundle: &Bundle, nodes: impl IntoIterator<Item = domc_tables::NodeId>) {
        self.0.extend(
            nodes.into_iter().map(|it| (it.0, bundle.network().tables()[it.index()].to_bytes())),
        );
    }

    /// Forwards between all pairs by the devices' own files. Returns how many have no route.
    fn assert_delivers(&self, bundle: &Bundle, compiler: &Compiler, site: &Site) -> usize {
        let (text, scene) =
            (&compiler.analysis().text, compiler.snapshot().scene().unwrap().unwrap());
        let (shortest, nodes) =
            (site.distances(&beside_nodes(&scene)), Vec::from_iter(bundle.site().nodes()));
        assert_eq!(nodes.len(), scene.node_count());
        let read =
            |&node: &domc_tables::NodeId| (node, Table::from_bytes(&self.0[&node.0]).unwrap());
        let tables: HashMap<_, _> = nodes.iter().map(read).collect();
        assert_eq!(BTreeSet::from_iter(tables.values().map(Table::mark)).len(), 1, "{text}");
        let index = |node| {
            let [x, y] = bundle.site().grid_position(node);
            scene.node_at(Point::new(x, y)).unwrap().index()
        };
        let (mut edges, mut unreachable) = (BTreeSet::new(), 0);
        for (&from, &to) in nodes.iter().flat_map(|from| nodes.iter().map(move |to| (from, to))) {
            let (shortest, mut at, mut length) = (shortest[index(from)][index(to)], from, 0.0);
            if shortest.is_infinite() {
                let refusal = forward(&tables[&from], &mut Header::new(to, &[]));
                assert_eq!(refusal, Err(ForwardError::Unreachable(to)), "{text}");
                unreachable += 1;
                continue;
            }
            while let Decision::Send(hop) =
                forward(&tables[&at], &mut Header::new(to, &[])).unwrap()
            {
                (at, length) = (hop.to, length + bundle.site().length(&[hop]));
                edges.insert([hop.from, hop.to]);
                assert!(
                    length <= (shortest + 1e-3) * bundle.stretch_bound(),
                    "{from} to {to} in\n{text}"
                );
            }
        }
        for edge in edges.into_iter().map(|edge| edge.map(|node| bundle.site().position(node))) {
            assert!(site.is_walkable(edge), "{edge:?} in\n{text}");
        }
        unreachable
    }
}

fn build_from(compiler: &Compiler, old: &Bundle) -> Build {
    compiler.snapshot().build_from(old).unwrap()
}

#[test]
fn devices_that_get_only_the_changed_tables_deliver_within_the_bound() {
    let (mut mended, mut kept, mut doors) = (0, 0, 0);
    for seed in seeds(2) {
        let rng = &mut Rng::with_seed(seed);
        let mut hall = Hall::new(rng);
        let mut compiler = Compiler::new(&hall.text());
        let settings =
            [(Scheme::Runs, 0.2), (Scheme::Runs, 0.0), (Scheme::Cones, 0.3), (Scheme::Runs, 1.0)];
        let (scheme, epsilon) = settings[seed as usize % 4];
        let mut overrides = Overrides::new(Some(scheme), Some(epsilon), None);
        overrides.set("spare", ["0", "0.25", "0.05"][seed as usize % 3]).unwrap();
        compiler.set_overrides(overrides);
        let (mut old, mut field) = (build(&compiler).output.unwrap().bundle, Field(HashMap::new()));
        field.flash(&old, old.site().nodes());
        for _ in 0..12 {
            let doors_before = hall.doors;
            (0..rng.usize(1..3)).for_each(|_| hall.edit(rng));
            compiler.set_text(&hall.text());
            let built = build_from(&compiler, &old);
            assert_eq!(built.diagnostics, [], "{}", hall.text());
            let Output { bytes, anew, bundle, .. } = built.output.unwrap();
            assert_eq!(Bundle::from_bytes(&bytes).as_ref(), Ok(&*bundle));
            let changed = bundle.changed_since(&old);
            kept += bundle.site().nodes().count() - changed.len();
            field.flash(&bundle, changed);
            field.assert_delivers(&bundle, &compiler, &hall.site());
            assert_eq!(
                verify(&bundle, Pairs::All, &Job::default()).unwrap().failures,
                [],
                "{}",
                hall.text()
            );
            mended += usize::from(anew.is_none());
            doors += usize::from(anew.is_none() && hall.doors != doors_before);
            old = bundle;
        }
    }
    assert!(mended > 100 && doors > 5 && kept > 3000, "{mended}, {doors} and {kept}");
}

#[test]
fn mended_routes_keep_their_clearance_and_their_bound() {
    let (mut mended, mut routes) = (0, 0);
    for seed in seeds(1) {
        let (rng, clearance) = (&mut Rng::with_seed(seed), [0.1, 0.3][seed as usize % 2]);
        let mut hall = Hall::new(rng);
        let mut compiler = Compiler::new(&hall.text_keeping(clearance));
        compiler.set_overrides(Overrides::new(Some(Scheme::Runs), Some(0.2), None));
        let mut old = build(&compiler).output.unwrap().bundle;
        for _ in 0..4 {
            hall.edit(rng);
            let (text, site) = (hall.text_keeping(clearance), hall.site());
            compiler.set_text(&text);
            let Output { anew, bundle, .. } = build_from(&compiler, &old).output.unwrap();
            let report = verify(&bundle, Pairs::All, &Job::default()).unwrap();
            assert_eq!(report.failures, [], "{text}");

            // The oracle's paths keep more than the clearance, so they are no shorter than the best.
            let points = Vec::from_iter(bundle.site().points().map(|(_, node)| node));
            let places = Vec::from_iter(points.iter().map(|&it| bundle.site().position(it)));
            let (walls, most) = (site.boundary(), site.distances_keeping(1.1 * clearance, &places));
            for (a, b) in (0..points.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
                let Some(hops) = hops(&bundle, points[a], points[b]) else {
                    assert_eq!(most[a][b], f64::INFINITY, "{text}");
                    continue;
                };
                assert!(bundle.site().length(&hops) <= 1.2 * most[a][b] + 1e-3, "{text}");
                for hop in hops {
                    let step = [hop.from, hop.to].map(|node| bundle.site().position(node));
                    assert!(gap(&walls, step) >= clearance - 1e-5, "{step:?} in\n{text}");
                }
                routes += 1;
            }
            mended += usize::from(anew.is_none());
            old = bundle;
        }
    }
    assert!(mended > 15 && routes > 100, "{mended} and {routes}");
}

/// Octagons, of which the k-th is moved by `moves[k]`.
pub(crate) fn octagons(nodes: usize, moves: &HashMap<usize, [i64; 2]>) -> String {
    let statement = |(k, ring): (usize, Vec<Point>)| {
        let [dx, dy] = moves.get(&k).copied().unwrap_or_default();
        let ring =
            Vec::from_iter(ring.iter().map(|at| Point::new(at.x + dx, at.y + dy).to_string()));
        format!("obstacle o{k} = polygon [{}]\n", ring.join(", "))
    };
    let obstacles = String::from_iter(generate(nodes, 1).into_iter().enumerate().map(statement));
    format!("param scheme = runs\nparam epsilon = 0.2\nparam general_position = allow\n{obstacles}")
}

/// Large enough that lower bounds prove most routes, which on a small site they seldom have to.
#[test]
fn small_moves_on_a_larger_site_change_few_tables_on_any_number_of_threads() {
    let (rng, mut moves) = (&mut Rng::with_seed(1), HashMap::new());
    let mut compiler = Compiler::new(&octagons(1200, &moves));
    let (mut old, mut changed) = (build(&compiler).output.unwrap().bundle, 0);
    let one_thread = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    for _ in seeds(1) {
        moves.insert(rng.usize(..150), [0; 2].map(|_| rng.i64(-4_000_000..4_000_000)));
        compiler.set_text(&octagons(1200, &moves));
        let snapshot = compiler.snapshot();
        let Some(output) = snapshot.build_from(&old).unwrap().output else { continue };
        assert_eq!(
            one_thread.install(|| snapshot.build_from(&old)).unwrap().output.unwrap().bytes,
            output.bytes
        );
        assert_eq!(output.anew, None);
        assert_eq!(verify(&output.bundle, Pairs::All, &Job::default()).unwrap().failures, []);
        assert_eq!(output.bundle.mark(), old.mark());
        changed += output.bundle.changed_since(&old).len();
        old = output.bundle;
    }
    assert!((1..12 * seeds(1).count()).contains(&changed), "{changed}");
    // What came before leaves no trace in a plain build.
    let fresh = build(&Compiler::new(&octagons(1200, &moves)));
    assert_eq!(build(&compiler).output.unwrap().bytes, fresh.output.unwrap().bytes);
}

#[test]
fn an_unchanged_scene_runs_no_heavy_stage_with_any_scheme() {
    for &scheme in Scheme::ALL {
        let text = octagons(80, &HashMap::new()).replace("= runs", &format!("= {scheme}"));
        let old = build(&Compiler::new(&text)).output.unwrap();
        let same = build_from(&Compiler::new(&format!("{text}# A note.")), &old.bundle);
        assert_eq!(same.output.unwrap().bytes, old.bytes);

        let renamed = text.replace(" o3 ", " shed ") + "query q = route shed[0] -> o7[1]";
        let built = build_from(&Compiler::new(&renamed), &old.bundle);
        let heavy = &built.stages[Stage::Trees as usize..=Stage::Tables as usize];
        assert!(heavy.iter().all(|stage| !stage.ran), "{heavy:?}");
        let (output, plain) =
            (built.output.unwrap(), build(&Compiler::new(&renamed)).output.unwrap());
        assert_eq!((output.anew, output.bundle.changed_since(&old.bundle)), (None, vec![]));
        assert_eq!((output.bytes, output.routes), (plain.bytes, plain.routes));
    }
}

#[test]
fn tables_made_anew_keep_the_numbers_wherever_those_can_be_kept() {
    let text = octagons(80, &HashMap::new());
    let moved = |count| octagons(80, &HashMap::from_iter((0..count).map(|k| (k, [1000, 0]))));
    let recursive = |text: &str| text.replace("= runs", "= recursive");
    for (before, after, reason) in [
        (text.clone(), text.replace("= runs", "= cones"), Anew::OtherScheme),
        (text.clone(), text.replace("= 0.2", "= 2"), Anew::OtherBound),
        (text.clone(), format!("{text}param range = 900"), Anew::OtherRadio),
        (text.clone(), moved(9), Anew::LargeEdit),
        (text.clone(), moved(10).replace("obstacle o", "obstacle b"), Anew::OtherSite),
        (recursive(&text), recursive(&moved(1)), Anew::Recursive),
    ] {
        let old: Arc<Bundle> = build(&Compiler::new(&before)).output.unwrap().bundle;
        let output = build_from(&Compiler::new(&after), &old).output.unwrap();
        assert_eq!(output.anew, Some(reason));
        if matches!(reason, Anew::OtherSite | Anew::Recursive) {
            assert_eq!(output.update, None);
            assert_eq!(output.bytes, build(&Compiler::new(&after)).output.unwrap().bytes);
        } else {
            assert_eq!(
                (numbers(&output.bundle), output.bundle.mark()),
                (numbers(&old), old.mark())
            );
            assert_eq!(verify(&output.bundle, Pairs::All, &Job::default()).unwrap().failures, []);
        }
    }
}

#[test]
fn tables_that_have_grown_by_a_tenth_are_made_anew() {
    let text = octagons(80, &HashMap::new());
    let old = build(&Compiler::new(&text)).output.unwrap().bundle;
    // Exact tables that claim the size and the bound of loose ones stand for those that many edits have worn.
    let exact = build(&Compiler::new(&text.replace("= 0.2", "= 0"))).output.unwrap().bundle;
    let worn = Bundle::new(Scheme::Runs, 0.2, 1.2, old.site().clone(), exact.network().clone());
    let worn = worn.unwrap().mended_from(&old, old.sizes().entries_mean);
    let moved = octagons(80, &HashMap::from([(0, [1000, 0])]));
    let output = build_from(&Compiler::new(&moved), &worn).output.unwrap();
    assert_eq!((output.anew, numbers(&output.bundle)), (Some(Anew::Grown), numbers(&old)));
    assert!(output.bundle.sizes().entries_mean < 1.1 * old.sizes().entries_mean);
}

#[test]
fn another_bound_is_mended_like_any_edit() {
    let text = octagons(400, &HashMap::new());
    let old = build(&Compiler::new(&text)).output.unwrap().bundle;
    for (epsilon, changed) in
        [("0.21", 0..1), ("0.15", 1..100), ("0.02", 300..401), ("0", 400..401)]
    {
        let text = text.replace("= 0.2", &format!("= {epsilon}"));
        let new = build_from(&Compiler::new(&text), &old).output.unwrap().bundle;
        assert_eq!(new.stretch_bound(), 1.0 + epsilon.parse::<f64>().unwrap());
        assert_eq!(verify(&new, Pairs::All, &Job::default()).unwrap().failures, []);
        assert!(changed.contains(&new.changed_since(&old).len()), "{epsilon}");
    }
}

#[test]
fn a_removed_node_leaves_its_number_to_the_next_that_is_added() {
    let text = octagons(400, &HashMap::new());
    let step = |old: &Bundle, more: &str| {
        build_from(&Compiler::new(&format!("{text}{more}")), old).output.unwrap()
    };
    let first = build(&Compiler::new(&format!("{text}point a = (-900, 0)"))).output.unwrap().bundle;
    let (number, without) = (first.site().node("a").unwrap(), step(&first, "").bundle);
    assert!(!without.site().has(number) && without.site().node("a").is_err());
    assert_eq!((without.site().nodes().count(), without.site().node_count()), (400, 401));
    assert!(
        without
            .network()
            .route(number, without.site().node("o7[0]").unwrap())
            .next()
            .unwrap()
            .is_err()
    );

    let again = step(&without, "point b = (-901, 1)\nquery q = route b -> (900, 300)");
    assert_eq!(again.bundle.site().node("b"), Ok(number));
    assert!(
        again.bundle.changed_since(&without).contains(&number) && again.routes[0].stretch() <= 1.2
    );
}

#[test]
fn tables_that_a_clean_build_would_make_as_large_are_still_mended() {
    let text = octagons(80, &HashMap::new());
    let old = build(&Compiler::new(&text)).output.unwrap().bundle;
    let point = |k: i64| format!("point p{k} = ({}, {})\n", k % 2 * 1800 - 900, k * 90 - 400);
    let output = build_from(&Compiler::new(&(text + &String::from_iter((0..9).map(point)))), &old)
        .output
        .unwrap();
    assert!(
        output.anew.is_none()
            && output.bundle.sizes().entries_mean > 1.1 * old.sizes().entries_mean
    );
}
