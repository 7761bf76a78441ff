//! The stages from a graph to its tables, as salsa queries.
//!
//! Their results are too large to be worth comparing, so each counts as changed when it has run.

use std::sync::Arc;

use domc_geometry::checks::{collinear_triples, shared_x};
use domc_geometry::{Job, Stop, Subdivision, Trees};
use domc_schemes::recursive::{self, Centres, Projections, SeparatorTree};
use domc_schemes::runs::ShortTrees;
use domc_schemes::{Numbering, Terrain, cones, runs};
use domc_tables::{ClosedScheme, Network, Scheme};

use super::control::{run, run_job, unwind};
use super::graph::{Devices, mesh, visibility};
use super::{Db, Plan, bundle};
use crate::general_position::Findings;
use crate::{Stage, Tables};

/// Why a valid text has no bundle.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Failure {
    OverBudget(Stop),
    Internal(String),
    /// The levels and their spare numbers together need so many.
    TooManyNumbers(usize),
}

impl Failure {
    pub(crate) fn internal<E: ToString>(error: E) -> Self {
        Self::Internal(error.to_string())
    }
}

pub(crate) type Product<T> = Result<T, Failure>;

/// A stage's product, or a failure to pass on.
pub(crate) fn get<T>(product: &Product<T>) -> Product<&T> {
    product.as_ref().map_err(Failure::clone)
}

pub(super) fn within_budget<T>(
    db: &dyn Db,
    plan: Plan,
    stage: Stage,
    work: impl FnOnce(&Job) -> Result<T, Stop>,
) -> Product<T> {
    run_job(db, stage, *plan.memory_budget(db), work).map_err(Failure::OverBudget)
}

#[salsa::tracked(no_eq)]
pub(crate) fn general_position(db: &dyn Db, plan: Plan) -> Findings {
    let vertices = plan.vertices(db);
    let find = |job: &Job| {
        Ok(Findings { shared_x: shared_x(vertices), collinear: collinear_triples(vertices, job)? })
    };
    run_job(db, Stage::Validate, usize::MAX, find).unwrap_or_else(|_| unwind(db))
}

/// Growing trees and reading them by turns is a tenth slower than growing them first, since each evicts the
/// other's data from the caches. So they are stored while that takes no more of the memory budget
/// than one part in so many.
const PARTS_FOR_TREES_READ_ONCE: usize = 8;

#[salsa::tracked(no_eq)]
fn trees(db: &dyn Db, plan: Plan) -> Product<Trees> {
    let visibility = get(visibility(db, plan))?;
    // Only `recursive` reads a tree twice.
    let are_reused = *plan.keeps_trees(db) || *plan.scheme(db) == Scheme::Recursive;
    let most =
        if are_reused { usize::MAX } else { *plan.memory_budget(db) / PARTS_FOR_TREES_READ_ONCE };
    within_budget(db, plan, Stage::Trees, |job| Trees::within(most, visibility, job))
}

fn terrain(db: &dyn Db, plan: Plan) -> Product<Terrain<'_>> {
    let (visibility, trees) = (get(visibility(db, plan))?, get(trees(db, plan))?);
    Ok(Terrain { scene: visibility.scene(), mesh: mesh(db, plan), visibility, trees })
}

#[salsa::tracked(no_eq)]
pub(crate) fn subdivision(db: &dyn Db, plan: Plan) -> Arc<Subdivision> {
    run(db, Stage::Subdivision, || Arc::new(Subdivision::new(plan.scene(db))))
}

#[salsa::tracked(no_eq)]
pub(crate) fn separators(db: &dyn Db, plan: Plan) -> Arc<SeparatorTree> {
    let subdivision = subdivision(db, plan);
    run(db, Stage::Separators, || Arc::new(SeparatorTree::new(subdivision)))
}

#[salsa::tracked(no_eq)]
fn projections(db: &dyn Db, plan: Plan) -> Product<Projections> {
    let (subdivision, tree) = (subdivision(db, plan), separators(db, plan));
    // A refusal should come before the trees, which take long.
    within_budget(db, plan, Stage::Projections, |job| Projections::afford(subdivision, tree, job))?;
    let terrain = terrain(db, plan)?;
    within_budget(db, plan, Stage::Projections, |job| {
        Projections::new(terrain, subdivision, tree, job)
    })
}

#[salsa::tracked(no_eq)]
fn centres(db: &dyn Db, plan: Plan) -> Product<Centres> {
    let projections = get(projections(db, plan))?;
    Ok(run(db, Stage::Centres, || Centres::new(projections, *plan.epsilon(db))))
}

/// A query of its own, so that params which leave the bound as it is do not make new tables.
#[salsa::tracked(returns(copy))]
pub(super) fn stretch_bound(db: &dyn Db, plan: Plan) -> f64 {
    let obstacles = plan.scene(db).obstacle_count();
    domc_schemes::stretch_bound(
        *plan.scheme(db),
        *plan.epsilon(db),
        *plan.max_stretch(db),
        obstacles,
    )
}

/// The numbers of a plain build.
#[salsa::tracked]
pub(super) fn numbering(db: &dyn Db, plan: Plan) -> Arc<Numbering> {
    Arc::new(Numbering::plain(Devices::of(db, plan).scene, *plan.spare(db)))
}

#[salsa::tracked(no_eq)]
pub(super) fn tables(db: &dyn Db, plan: Plan) -> Product<Arc<Network>> {
    let (scheme, bound) = (*plan.scheme(db), stretch_bound(db, plan));
    let network = match scheme.closed() {
        ClosedScheme::Recursive => {
            let (projections, centres) = (get(projections(db, plan))?, get(centres(db, plan))?);
            let terrain = terrain(db, plan)?;
            let make = |job: &Job| recursive::tables(terrain, projections, centres, bound, job);
            within_budget(db, plan, Stage::Tables, make)
        }
        ClosedScheme::Runs | ClosedScheme::Cones => single_parts(db, plan, numbering(db, plan)),
    }?;
    Ok(run(db, Stage::Tables, || bundle::marked(db, plan, Arc::new(network), None)))
}

/// With fewer nodes, a build takes under a second.
const FEWEST_NODES_FOR_SHORT_TREES: usize = 10_000;

/// From so many nodes on, `runs` stores no trees, since they would take most of its memory.
const FEWEST_NODES_FOR_UNSTORED_TREES: usize = 20_000;

fn node_count(db: &dyn Db, plan: Plan) -> usize {
    Devices::of(db, plan).scene.node_count()
}

/// The plan for short trees, if new tables are made from those.
#[salsa::tracked(no_eq)]
fn short_trees(db: &dyn Db, plan: Plan) -> Product<Option<ShortTrees>> {
    let may_be_short = *plan.scheme(db) == Scheme::Runs
        && node_count(db, plan) >= FEWEST_NODES_FOR_SHORT_TREES
        && *plan.table_size(db) == Tables::Auto;
    if !may_be_short {
        return Ok(None);
    }
    let (graph, bound) = (get(visibility(db, plan))?, stretch_bound(db, plan));
    within_budget(db, plan, Stage::Tables, |job| ShortTrees::if_faster(graph, bound, job))
}

/// Whether new tables are made from short trees.
pub(crate) fn has_short_trees(db: &dyn Db, plan: Plan) -> bool {
    matches!(short_trees(db, plan), Ok(Some(_)))
}

/// New tables of `runs` or `cones`, under any numbering.
pub(super) fn single_parts(db: &dyn Db, plan: Plan, numbering: &Numbering) -> Product<Network> {
    let (is_runs, bound) = (*plan.scheme(db) == Scheme::Runs, stretch_bound(db, plan));
    let short = get(short_trees(db, plan))?;
    let is_large = short.is_some() || node_count(db, plan) >= FEWEST_NODES_FOR_UNSTORED_TREES;
    // The hops of `runs` depend on the order of the numbers, and stored trees are in that of the scene.
    if is_runs && (is_large || !numbering.is_in_order()) {
        let visibility = get(visibility(db, plan))?;
        let (scene, trees) = (visibility.scene(), &Trees::on_demand(visibility));
        let terrain = Terrain { scene, mesh: mesh(db, plan), visibility, trees };
        let make = |job: &Job| match short {
            Some(short) => short.tables(numbering, terrain, job),
            None => runs::tables_for(numbering, terrain, bound, job),
        };
        return within_budget(db, plan, Stage::Tables, make);
    }
    let (terrain, make) = (terrain(db, plan)?, if is_runs { runs::tables } else { cones::tables });
    let make = |job: &Job| Ok(numbering.apply(terrain.scene, make(terrain, bound, job)?));
    within_budget(db, plan, Stage::Tables, make)
}
