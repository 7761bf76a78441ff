//! One plan, as the product and as the oracle see it.

use domc_geometry::{Job, Mesh, NodeId, Point, Scene, Subdivision, Trees, Visibility};
use domc_oracle::{Kind, Plan, UNIT, generate, tiny_plans};
use domc_schemes::recursive::{self, Centres, Projections, SeparatorTree};
use domc_schemes::{Terrain, cones, runs};
use domc_tables::{Hop, Network, Scheme};
use rayon::prelude::*;

pub(crate) struct Fixture {
    pub(crate) plan: Plan,
    pub(crate) scene: Scene,
    pub(crate) mesh: Mesh,
    pub(crate) visibility: Visibility,
    pub(crate) trees: Trees,
    pub(crate) subdivision: Subdivision,
    pub(crate) tree: SeparatorTree,
}

/// Checks the smallest plans and several of each kind. `DOMC_SEEDS=500` makes it a longer soak.
pub(crate) fn for_many_plans(check: impl Fn(&Fixture) + Sync) {
    let seeds = std::env::var("DOMC_SEEDS").map_or(8, |seeds| seeds.parse().unwrap());
    let seeded = Kind::all().flat_map(|kind| {
        (0..seeds).map(move |seed| generate(kind, 12 + seed as usize % 8 * 16, seed))
    });
    tiny_plans().into_iter().chain(seeded).collect::<Vec<_>>().into_par_iter().for_each(|plan| {
        let shown = format!("{plan:?}");
        let outcome =
            std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| check(&Fixture::new(plan))));
        assert!(outcome.is_ok(), "failed on {shown}");
    });
}

pub(crate) fn scene_of(plan: &Plan) -> Scene {
    let points =
        |ring: &[[i64; 2]]| ring.iter().map(|&[x, y]| Point::new(x, y)).collect::<Vec<_>>();
    let rings: Vec<_> = plan.obstacles.iter().map(|ring| points(ring)).collect();
    Scene::new(&rings.iter().map(Vec::as_slice).collect::<Vec<_>>(), &points(&plan.points))
}

pub(crate) fn octagons(nodes: usize) -> Plan {
    let obstacles = domc_schemes::generate(nodes, 1);
    Plan {
        obstacles: obstacles.iter().map(|ring| ring.iter().map(|p| [p.x, p.y]).collect()).collect(),
        points: Vec::new(),
    }
}

pub(crate) fn grid(point: [f64; 2]) -> [i64; 2] {
    point.map(|units| (units * UNIT as f64).round() as i64)
}

#[track_caller]
pub(crate) fn assert_close(found: f64, expected: f64) {
    assert!((found - expected).abs() <= 1e-11 * expected, "{found} is not {expected}");
}

impl Fixture {
    pub(crate) fn new(plan: Plan) -> Self {
        let scene = scene_of(&plan);
        let mesh = Mesh::new(&scene);
        let visibility = Visibility::new(&scene, &mesh, &Job::default()).unwrap();
        let trees = Trees::new(&visibility, &Job::default()).unwrap();
        let subdivision = Subdivision::new(&scene);
        let tree = SeparatorTree::new(&subdivision);
        Self { plan, scene, mesh, visibility, trees, subdivision, tree }
    }

    pub(crate) fn terrain(&self) -> Terrain<'_> {
        Terrain {
            scene: &self.scene,
            mesh: &self.mesh,
            visibility: &self.visibility,
            trees: &self.trees,
        }
    }

    pub(crate) fn projections(&self) -> Projections {
        Projections::new(self.terrain(), &self.subdivision, &self.tree, &Job::default()).unwrap()
    }

    pub(crate) fn network(&self, scheme: Scheme, epsilon: f64, bound: f64) -> Network {
        let job = Job::default();
        match scheme {
            Scheme::Runs => runs::tables(self.terrain(), bound, &job),
            Scheme::Cones => cones::tables(self.terrain(), bound, &job),
            _ => {
                let projections = self.projections();
                recursive::tables(
                    self.terrain(),
                    &projections,
                    &Centres::new(&projections, epsilon),
                    bound,
                    &job,
                )
            }
        }
        .unwrap()
    }

    pub(crate) fn at(&self, node: NodeId) -> [i64; 2] {
        let Point { x, y } = self.scene.position(node);
        [x, y]
    }

    pub(crate) fn node(&self, [x, y]: [i64; 2]) -> NodeId {
        self.scene.node_at(Point::new(x, y)).unwrap()
    }

    /// The nodes in the oracle's order.
    pub(crate) fn oracle_order(&self) -> Vec<NodeId> {
        self.plan.nodes().into_iter().map(|point| self.node(point)).collect()
    }

    /// Every ordered pair, with the oracle's distance.
    pub(crate) fn pairs(&self) -> Vec<(NodeId, NodeId, f64)> {
        let nodes = self.oracle_order();
        let rows = nodes.iter().zip(self.plan.distances());
        rows.flat_map(|(&from, row)| {
            nodes.iter().zip(row).map(move |(&to, distance)| (from, to, distance))
        })
        .collect()
    }

    pub(crate) fn length(&self, hops: &[Hop]) -> f64 {
        hops.iter()
            .map(|hop| domc_oracle::length(self.at(NodeId(hop.from.0)), self.at(NodeId(hop.to.0))))
            .sum()
    }
}

pub(crate) fn route(network: &Network, from: NodeId, to: NodeId) -> Vec<Hop> {
    network
        .route(domc_tables::NodeId(from.0), domc_tables::NodeId(to.0))
        .collect::<Result<_, _>>()
        .unwrap()
}
