//! Searches for triangles on which `recursive`, with its bound not enforced, has the greatest stretch.
//!
//! `cargo run --release --example stretch_search -- OBSTACLES EPSILON STEPS SEED`
//!
//! It anneals: a random change is kept if the worst stretch does not fall by much. The best scene is
//! printed as a `.domain` file, so that `domc build` and `domc verify` can confirm the figure.

use std::error::Error;

use domc_geometry::{Job, Mesh, Point, Scene, Subdivision, Trees, Visibility, checks};
use domc_schemes::recursive::{self, Centres, Projections, SeparatorTree};
use domc_schemes::{Terrain, stretch_bound};
use domc_tables::{NodeId, Scheme};
use fastrand::Rng;

type Triangle = [Point; 3];

/// No route is this much too long, so no pair is sent direct for the bound's sake.
const UNBOUNDED: f64 = 1e9;
/// In grid steps.
const REACH: i64 = 1_000_000_000;

/// `None` unless the triangles are proper and apart.
fn worst_stretch(triangles: &[Triangle], epsilon: f64) -> Option<f64> {
    let rings: Vec<&[Point]> = triangles.iter().map(|it| &it[..]).collect();
    let is_valid = rings.iter().all(|ring| checks::ring_fault(ring).is_none())
        && triangles.as_flattened().iter().all(|at| at.x.abs().max(at.y.abs()) <= REACH)
        && checks::conflicts(&rings, &[], 1).is_empty();
    let (scene, job) = (&is_valid.then(|| Scene::new(&rings, &[]))?, &Job::default());
    let mesh = &Mesh::new(scene);
    let visibility = &Visibility::new(scene, mesh, job).ok()?;
    let terrain = Terrain { scene, mesh, visibility, trees: &Trees::new(visibility, job).ok()? };
    let faces = Subdivision::new(scene);
    let projections = Projections::new(terrain, &faces, &SeparatorTree::new(&faces), job).ok()?;
    let centres = Centres::new(&projections, epsilon);
    let network = recursive::tables(terrain, &projections, &centres, UNBOUNDED, job).ok()?;

    let (mut worst, mut distances) = (1.0_f64, Vec::new());
    for index in 0..terrain.trees.block_count() {
        let block = terrain.trees.block(visibility, index);
        block.distances(visibility, &mut distances);
        for (from, lane) in scene.nodes().flat_map(|it| block.lanes().iter().map(move |k| (it, k)))
        {
            let hops = network.route(NodeId(from.0), NodeId(block.root(lane).0)).flatten();
            let ends = hops.map(|hop| [hop.from.0, hop.to.0].map(domc_geometry::NodeId));
            let length: f64 = ends.map(|[a, b]| visibility.length(a, b)).sum();
            worst = worst.max(length / distances[from.index()].0[lane]);
        }
    }
    Some(worst)
}

/// A step of any order of magnitude, since bad cases mix near and far.
fn near(at: Point, rng: &mut Rng) -> Point {
    let reach = 10_f64.powf(3.0 + 6.0 * rng.f64()) as i64;
    Point::new(at.x + rng.i64(-reach..=reach), at.y + rng.i64(-reach..=reach))
}

/// Moves a vertex, or a whole triangle, from where it is or from some other vertex.
fn change(triangles: &mut [Triangle], rng: &mut Rng) {
    let [(moved, vertex), (other, anchor)] =
        [0; 2].map(|_| (rng.usize(..triangles.len()), rng.usize(..3)));
    let old = triangles[moved][vertex];
    let new = near(if rng.u8(..4) == 0 { triangles[other][anchor] } else { old }, rng);
    let shifted = |at: Point| Point::new(at.x + new.x - old.x, at.y + new.y - old.y);
    match rng.u8(..8) {
        0 => triangles[moved] = [new, near(new, rng), near(new, rng)],
        1..4 => triangles[moved] = triangles[moved].map(shifted),
        _ => triangles[moved][vertex] = new,
    }
}

fn search(count: usize, epsilon: f64, steps: u32, rng: &mut Rng) -> (f64, Vec<Triangle>) {
    let triangle = |k: i64| [(0, 0), (700, 100), (300, 600)].map(|(x, y)| (x + 997 * k, y + k * k));
    let start = (0..count as i64).map(|k| triangle(k).map(|(x, y)| Point::new(x << 10, y << 10)));
    let mut current = (1.0, start.collect::<Vec<_>>());
    let mut best = current.clone();
    for step in 0..steps {
        let mut triangles = current.1.clone();
        change(&mut triangles, rng);
        let Some(stretch) = worst_stretch(&triangles, epsilon) else { continue };
        let temperature = 0.02 * (1.0 - f64::from(step) / f64::from(steps));
        if stretch >= current.0 * rng.f64().powf(temperature) {
            current = (stretch, triangles);
        }
        if current.0 > best.0 {
            best = current.clone();
        }
    }
    best
}

fn main() -> Result<(), Box<dyn Error + Send + Sync>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [count, epsilon, steps, seed] = &arguments[..] else {
        return Err("give the number of obstacles, epsilon, the number of steps and a seed".into());
    };
    let (count, epsilon, steps) =
        (count.parse::<usize>()?.max(1), epsilon.parse()?, steps.parse()?);
    let rng = &mut Rng::with_seed(seed.parse()?);
    // The scenes are too small to share out.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build()?;
    let (stretch, triangles) = pool.install(|| search(count, epsilon, steps, rng));

    let bound = stretch_bound(Scheme::Recursive, epsilon, None, count);
    println!("# The worst stretch is {stretch:.3}, and (7 + ε) lg h is {bound:.3}.");
    println!("param epsilon = {epsilon}\nparam max_stretch = {UNBOUNDED}");
    for (k, [a, b, c]) in triangles.iter().enumerate() {
        println!("obstacle t{k} = polygon [{a}, {b}, {c}]");
    }
    Ok(())
}
