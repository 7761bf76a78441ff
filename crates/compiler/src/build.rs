//! A whole build, and what comes of it.

use std::sync::Arc;

use domc_geometry::NodeId;
use domc_tables::{Bundle, Hop};

use crate::code::Concern;
use crate::pipeline::stages::{self, Failure, get};
use crate::pipeline::{Plan, SceneDatabase, answers};
use crate::{
    Analysis, Cancelled, Code, Diagnostic, GeneralPosition, Node, Snapshot, StageReport, expect,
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
}

/// A way through free space.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Path {
    /// Its nodes, both ends included, if it [exists](Self::exists).
    pub nodes: Vec<Node>,
    /// Its length, in the user's units.
    pub length: f64,
}

impl Path {
    /// Between islands there is no way. Such a path has no nodes, and an infinite length.
    pub fn exists(&self) -> bool {
        !self.nodes.is_empty()
    }
}

/// Where the tables send a packet.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct QueryRoute {
    /// Its hops, each with the table entry that chose it.
    pub hops: Vec<Hop>,
    /// The way that those take.
    pub path: Path,
    /// The shortest way between the same ends.
    pub shortest: Path,
}

impl QueryRoute {
    /// Its length over that of the shortest path; 1 from a node to itself, or where there is no way.
    pub fn stretch(&self) -> f64 {
        if self.hops.is_empty() { 1.0 } else { (self.path.length / self.shortest.length).max(1.0) }
    }
}

impl Snapshot {
    /// Runs every check, makes the tables, and answers the queries.
    pub fn build(&self) -> Result<Build, Cancelled> {
        let model = &self.analysis.model;
        // Unless general position can stop the build it comes last, so that a refusal is not late.
        let is_denied = model.params.general_position == GeneralPosition::Deny
            && self.check()?.iter().any(|it| it.is_error() && it.code.concern() != Concern::Result);
        let made = if is_denied { None } else { self.ask(|db, plan| self.output(db, plan))? };
        let (mut diagnostics, output) = match made.transpose() {
            Ok(output) => (self.check()?, output),
            Err(failure) => ([&self.analysis.diagnostics[..], &[refusal(failure)]].concat(), None),
        };
        diagnostics
            .extend(output.iter().flat_map(|output| expect::failures(model, &output.routes)));
        diagnostics.sort_by_key(|diagnostic| diagnostic.span.start);
        let (analysis, stages) = (Arc::clone(&self.analysis), self.control.log.take());
        Ok(Build { analysis, diagnostics, output, stages })
    }

    fn output(&self, db: &SceneDatabase, plan: Plan) -> Result<Output, Failure> {
        let ((bundle, bytes), scene) = (get(stages::bundle(db, plan))?.clone(), plan.scene(db));
        let route = |(hops, shortest): (&Vec<Hop>, &domc_geometry::Path)| {
            let later = hops.iter().map(|hop| NodeId(hop.to.0));
            let nodes = self.nodes(scene, shortest.nodes.iter().copied().take(1).chain(later));
            let length = if nodes.is_empty() { f64::INFINITY } else { bundle.site().length(hops) };
            let path = Path { nodes, length };
            QueryRoute { hops: hops.clone(), path, shortest: self.path(scene, shortest) }
        };
        let hops = get(answers::table_routes(db, plan))?;
        let routes = hops.iter().zip(answers::shortest_paths(db, plan)).map(route).collect();
        Ok(Output { bundle, bytes, routes })
    }
}

fn refusal(failure: Failure) -> Diagnostic {
    match failure {
        Failure::OverBudget(stop) => Diagnostic::error(Code::MemoryBudget, stop.to_string())
            .help("try `param scheme = runs`, use fewer nodes, or raise the budget"),
        Failure::Internal(cause) => {
            Diagnostic::error(Code::Internal, format!("the tables came out wrong: {cause}"))
                .help("this is a bug in domc: please report it, with this file")
        }
    }
}
