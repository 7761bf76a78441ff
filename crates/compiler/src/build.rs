//! A whole build, and what comes of it.

use std::sync::Arc;

use domc_navigate::{Navigator, Router};
use domc_schemes::Update;
use domc_schemes::mend::RebuildReason;
use domc_tables::{Bundle, Hop};

use crate::code::Concern;
use crate::pipeline::answers::{self, Leg};
use crate::pipeline::bundle::bundle;
use crate::pipeline::graph::Devices;
use crate::pipeline::levels::Joined;
use crate::pipeline::stages::{Failure, get, has_short_trees};
use crate::pipeline::{Db, Scenes, mending};
use crate::{
    Analysis, Cancelled, Code, Cost, Diagnostic, GeneralPosition, Model, Node, Query, Snapshot,
    Stage, StageReport, Way, expect,
};

/// The outcome of a build. It holds on to none of the compiler's stages, so it is cheap to keep.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Build {
    /// The text that was built, and its model.
    pub analysis: Arc<Analysis>,
    /// All diagnostics, in the order of the text.
    pub diagnostics: Vec<Diagnostic>,
    /// The tables and routes, unless there is an error other than a failed `expect` or a query
    /// without a route.
    pub output: Option<Output>,
    /// Every stage, with what it has done since the previous build that was not cancelled.
    /// `stage as usize` is its index, and [`Stage::rank`](crate::Stage::rank) its turn.
    pub stages: Vec<StageReport>,
}

impl Build {
    /// Whether any diagnostic is an error. A failed `expect` is one.
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }
}

/// What a build makes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Output {
    /// The tables, names and geometry.
    pub bundle: Arc<Bundle>,
    /// The bundle as a `.routes` file.
    pub bytes: Arc<Vec<u8>>,
    /// The route of each query, in the order of [`Model::queries`](crate::Model).
    pub routes: Vec<QueryRoute>,
    /// Why [`Snapshot::build_from`] did not start from the old tables, if it did not.
    pub anew: Option<RebuildReason>,
    /// What became of the nodes, if [`Snapshot::build_from`] has kept their numbers. It cannot for `recursive`
    /// or from another site's bundle, and the bundle is then that of a plain build.
    pub update: Option<Update>,
    /// Whether this build made its tables from short trees, which is faster and makes them larger.
    pub short_trees: bool,
    router: Arc<Router>,
}

impl Output {
    /// Routes between nodes and positions alike.
    pub fn router(&self) -> &Arc<Router> {
        &self.router
    }

    /// Routes between any two positions. It is made on first use.
    pub fn navigator(&self) -> &Navigator {
        self.router.navigator().expect("its rings are a scene's")
    }
}

/// A way through free space.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Path {
    /// Its nodes, both ends included, if it [exists](Self::exists).
    pub nodes: Vec<Node>,
    /// Its length with the costs of its links, in the user's units.
    pub length: f64,
    /// The index of each node that a link leaves, and that of the link.
    pub(crate) links: Vec<(usize, usize)>,
}

impl Path {
    /// Between islands there is no way. Such a path has no nodes, and an infinite length.
    pub fn exists(&self) -> bool {
        !self.nodes.is_empty()
    }

    /// The link that it takes from the node with this index to the next, as an index into
    /// [`Model::declared_links`](crate::Model).
    pub fn link_from(&self, step: usize) -> Option<usize> {
        self.links.binary_search_by_key(&step, |link| link.0).ok().map(|found| self.links[found].1)
    }
}

/// Where the tables send a packet.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct QueryRoute {
    /// Its hops, each with the table entry that chose it. A step to or from a position is not among them. In a
    /// site with levels or links, only the route of a packet has any: one between nodes, with all links open.
    pub hops: Vec<Hop>,
    /// The way that those take.
    pub path: Path,
    /// The shortest way between the same ends. In a radio network it is the best over the links.
    pub shortest: Path,
    pub(crate) counts_hops: bool,
}

impl QueryRoute {
    fn new(model: &Model, query: &Query, way: &Way, hops: Vec<Hop>, shortest: Path) -> Self {
        let are_nodes =
            query.ends.iter().all(|end| end.node.is_some_and(|it| !model.is_position(it)));
        let counts_hops = model.params.cost == Cost::Hops && are_nodes;
        Self { hops, path: way.to_path(Some(query)), shortest, counts_hops }
    }

    /// Its length over that of the shortest path, or its hops over the fewest with `cost = hops`. It is
    /// 1 from a node to itself, or where there is no way.
    pub fn stretch(&self) -> f64 {
        match (self.hop_count(), self.counts_hops) {
            (0, _) => 1.0,
            (hops, true) => hops as f64 / (self.shortest.nodes.len() - 1) as f64,
            (_, false) => (self.path.length / self.shortest.length).max(1.0),
        }
    }

    /// The number of its straight steps.
    pub fn hop_count(&self) -> usize {
        self.path.nodes.len().saturating_sub(1)
    }
}

impl Snapshot {
    /// Runs every check, makes the tables, and answers the queries.
    pub fn build(&self) -> Result<Build, Cancelled> {
        self.build_with(None)
    }

    /// The same, but it starts from the numbers and tables of `old` and changes few of them. They keep
    /// the same bound for all pairs. Where they cannot be mended, [`Output::anew`] says why, and new ones
    /// are made for the same numbers.
    pub fn build_from(&self, old: &Bundle) -> Result<Build, Cancelled> {
        self.build_with(Some(old))
    }

    fn build_with(&self, old: Option<&Bundle>) -> Result<Build, Cancelled> {
        let analysis = Arc::clone(self.try_analysis()?);
        let model = &analysis.model;
        // Unless general position can stop the build it comes last, so that a refusal is not late.
        let is_denied = model.params.general_position == GeneralPosition::Deny
            && self.check()?.iter().any(|it| it.is_error() && it.code.concern() != Concern::Result);
        let made = if is_denied { None } else { self.ask_all(|scenes| self.output(scenes, old))? };
        let (mut diagnostics, output) = match made.transpose() {
            Ok(output) => (self.check()?, output),
            Err(failure) => ([&analysis.diagnostics[..], &[refusal(failure)]].concat(), None),
        };
        diagnostics
            .extend(output.iter().flat_map(|output| expect::failures(model, &output.routes)));
        diagnostics.sort_by_key(|diagnostic| diagnostic.span.start);
        Ok(Build { analysis, diagnostics, output, stages: self.control.log.take() })
    }

    /// A site that had levels stays in their format, which has a place for the numbers of those that are gone.
    fn output(&self, scenes: &Scenes, old: Option<&Bundle>) -> Result<Output, Failure> {
        let model = &self.quick.model;
        if !model.has_levels_or_links() && old.is_none_or(|old| old.levels().is_none()) {
            return self.output_of_one_level(scenes, old);
        }
        let (joined, mut routes) = (Joined::new(scenes, model, old)?, Vec::new());
        for (query, shortest) in model.queries.iter().zip(self.all_shortest(scenes)) {
            let ends = model.ends_of(query).expect("a valid text's queries are on the ground");
            let (way, hops) = joined.route(ends, &query.without)?;
            routes.push(QueryRoute::new(model, query, &way, hops, shortest));
        }
        let (router, bytes) = (Arc::clone(&joined.router), Arc::clone(&joined.bytes));
        let (update, anew) = joined.mending();
        let short_trees = (update.is_none() || anew.is_some())
            && scenes.levels.iter().any(|(db, plan)| has_short_trees(db, *plan));
        let bundle = Arc::clone(router.bundle());
        Ok(Output { bundle, bytes, routes, anew, update, short_trees, router })
    }

    fn output_of_one_level(
        &self,
        scenes: &Scenes,
        old: Option<&Bundle>,
    ) -> Result<Output, Failure> {
        let (db, plan) = (&scenes.levels[0].0, scenes.levels[0].1);
        let mended = old.map(|old| mending::updated(db, plan, old)).transpose()?.transpose();
        let (packed, found) = match &mended {
            Ok(Some(mending::Updated { packed, .. })) => {
                let route = |&ends| {
                    db.control().log.ran(Stage::Queries);
                    answers::route(db, plan, packed, ends)
                };
                (packed, plan.pairs(db).iter().map(route).collect::<Result<_, _>>()?)
            }
            _ => (get(bundle(db, plan))?, answers::table_routes(db, plan).clone()?),
        };
        let (model, devices) = (&self.quick.model, Devices::of(db, plan));
        let (router, bytes) = (Arc::clone(&packed.router), Arc::clone(&packed.bytes));
        let mut routes = Vec::new();
        for (k, (found, shortest)) in found.iter().zip(self.all_shortest(scenes)).enumerate() {
            let (query, ends) = (&model.queries[k], plan.pairs(db)[k]);
            let between =
                found.iter().flat_map(|it| it.waypoints().split_last()?.1.get(1..)).flatten();
            let between = between.filter_map(|it| packed.numbering.node(it.node?.0));
            let length = found.as_ref().map_or(f64::INFINITY, |it| it.length());
            let leg = Leg::new(ends, between.map(|device| devices.ground_node(device)), length);
            let hops = found.iter().flat_map(|it| it.hops(router.bundle())).collect();
            routes.push(QueryRoute::new(
                model,
                query,
                &Way::of_leg(model.on(0), &leg),
                hops,
                shortest,
            ));
        }
        let (update, anew) = match mended {
            Ok(Some(mending::Updated { update, anew, .. })) => (Some(update), anew),
            other => (None, other.err()),
        };
        let short_trees = (update.is_none() || anew.is_some()) && has_short_trees(db, plan);
        let bundle = Arc::clone(router.bundle());
        Ok(Output { bundle, bytes, routes, anew, update, short_trees, router })
    }
}

fn refusal(failure: Failure) -> Diagnostic {
    match failure {
        Failure::OverBudget(stop) => Diagnostic::error(Code::MemoryBudget, stop.to_string())
            .help("try `param scheme = runs`, use fewer nodes, or raise the budget"),
        Failure::TooManyNumbers(count) => crate::evaluate::too_many_nodes().help(format!(
            "with the unused ones, the levels need {count} numbers: lower `param spare`, or build with `--renumber`"
        )),
        Failure::Internal(cause) => {
            Diagnostic::error(Code::Internal, format!("the tables came out wrong: {cause}"))
                .help("this is a bug in domc: please report it, with this file")
        }
    }
}
