//! The slower questions about one version of a text.

use std::fmt;
use std::sync::{Arc, OnceLock};

use domc_geometry::{Point, Scene, Subdivision};
use domc_navigate::End;
use domc_schemes::recursive::SeparatorTree;

use crate::image::ImageCheck;
use crate::pipeline::answers::{self, Way};
use crate::pipeline::{Control, Pipeline, Plan, SceneDatabase, graph, stages};
use crate::{
    Analysis, Diagnostic, Files, GeneralPosition, Model, Node, Path, Query, State, network,
};

/// One version of a text. It can be cloned, kept, and used on several threads at once.
///
/// Its methods spread their work over rayon's current pool. They must not themselves run as two
/// jobs of one pool.
#[derive(Clone)]
pub struct Snapshot {
    pub(crate) quick: Arc<Analysis>,
    /// The analysis of a radio network, once its links are found.
    pub(crate) with_links: Arc<OnceLock<Arc<Analysis>>>,
    pub(crate) pipeline: Arc<Pipeline>,
    pub(crate) control: Control,
    pub(crate) image_check: Option<ImageCheck>,
    pub(crate) files: Option<Arc<dyn Files>>,
}

/// The text or a setting changed before the answer was ready. Finished stages are kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cancelled;

impl fmt::Display for Cancelled {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("cancelled by a newer edit")
    }
}

impl std::error::Error for Cancelled {}

impl Snapshot {
    /// The model, and the diagnostics that need no tables or general position. For a radio network this
    /// waits for the links, and does without them if it is cancelled.
    pub fn analysis(&self) -> &Arc<Analysis> {
        self.try_analysis().unwrap_or(&self.quick)
    }

    /// The same, unless it is cancelled while it looks for links.
    pub fn try_analysis(&self) -> Result<&Arc<Analysis>, Cancelled> {
        let quick = &self.quick;
        if quick.state != State::Valid || quick.model.params.radio().is_none() {
            return Ok(quick);
        } else if let Some(analysis) = self.with_links.get() {
            return Ok(analysis);
        }
        let found = self
            .pipeline
            .ask(quick, &self.control, |db, plan| network::with_links(db, plan, quick))?;
        Ok(self.with_links.get_or_init(|| Arc::new(found)))
    }

    /// The analysis that is ready at once. That of a radio network has no links, and so no islands.
    pub fn quick_analysis(&self) -> &Arc<Analysis> {
        &self.quick
    }

    /// All diagnostics that need no tables: the quick ones, one on the image's file and, if there is no
    /// error, the ones on general position.
    pub fn check(&self) -> Result<Vec<Diagnostic>, Cancelled> {
        let mut diagnostics = self.try_analysis()?.diagnostics.clone();
        if self.quick.model.params.general_position != GeneralPosition::Allow {
            let found =
                self.ask(|db, plan| stages::general_position(db, plan).diagnostics(&self.quick))?;
            diagnostics.extend(found.into_iter().flatten());
        }
        diagnostics.extend(self.image_warning());
        diagnostics.sort_by_key(|diagnostic| diagnostic.span.start);
        self.control.check()?;
        Ok(diagnostics)
    }

    /// The shortest path of each query, in the order of [`Model::queries`](crate::Model). It needs
    /// no tables. Like the methods below, it gives `None` unless the text is [`State::Valid`].
    pub fn shortest_paths(&self) -> Result<Option<Vec<Path>>, Cancelled> {
        self.ask(|db, plan| self.all_shortest(db, plan))
    }

    pub(crate) fn all_shortest(&self, db: &SceneDatabase, plan: Plan) -> Vec<Path> {
        let (model, ways) = (&self.quick.model, answers::shortest_paths(db, plan).iter().flatten());
        model.queries.iter().zip(ways).map(|(query, way)| path(model, Some(query), way)).collect()
    }

    /// The shortest path between any two nodes of the model. Like [`Self::seen_from`], it also gives
    /// `None` for a vertex that is not [on the ground](crate::Model::is_on_ground).
    pub fn shortest_path(&self, from: Node, to: Node) -> Result<Option<Path>, Cancelled> {
        let way = self.way([from, to].map(End::Node))?;
        Ok(way.map(|way| path(&self.quick.model, None, &way)))
    }

    /// The shortest path between any two positions: both ends and the corners between them, or nothing
    /// between islands. It needs no tables, and is `None` if an end is blocked or the text has errors.
    pub fn shortest_between(
        &self,
        from: Point,
        to: Point,
    ) -> Result<Option<Vec<Point>>, Cancelled> {
        match [from, to].map(|at| at.try_into().map(End::Position)) {
            [Ok(from), Ok(to)] => self.shortest_way([from, to]),
            _ => self.control.check().map(|()| None),
        }
    }

    /// The same between nodes and positions alike.
    pub fn shortest_way(&self, ends: [End<Node>; 2]) -> Result<Option<Vec<Point>>, Cancelled> {
        let model = &self.quick.model;
        let position = |stop: End<_>| stop.position(|id| model.position(model.node(id)));
        Ok(self.way(ends)?.map(|way| way.stops.into_iter().map(position).collect()))
    }

    fn way(&self, ends: [End<Node>; 2]) -> Result<Option<Way>, Cancelled> {
        let [from, to] = ends.map(|end| end.try_map(|node| self.quick.model.node_id(node)));
        self.ask(|db, plan| answers::find_shortest(db, plan, [from?, to?])).map(Option::flatten)
    }

    /// The nodes that `node` sees, counterclockwise.
    pub fn seen_from(&self, node: Node) -> Result<Option<Vec<Node>>, Cancelled> {
        let model = &self.quick.model;
        let seen = self.ask(|db, plan| {
            let seen = graph::mesh(db, plan).seen_from(plan.scene(db), model.node_id(node)?);
            Some(seen.into_iter().map(|id| model.node(id)).collect())
        });
        seen.map(Option::flatten)
    }

    /// The scene, whose node numbers the tables and the products below use.
    pub fn scene(&self) -> Result<Option<Arc<Scene>>, Cancelled> {
        self.ask(|db, plan| Arc::clone(plan.scene(db)))
    }

    /// The splitters and faces, whatever the scheme.
    pub fn subdivision(&self) -> Result<Option<Arc<Subdivision>>, Cancelled> {
        self.ask(|db, plan| Arc::clone(stages::subdivision(db, plan)))
    }

    /// The separator tree, whatever the scheme.
    pub fn separators(&self) -> Result<Option<Arc<SeparatorTree>>, Cancelled> {
        self.ask(|db, plan| Arc::clone(stages::separators(db, plan)))
    }

    /// Asks the database of the scene, if the text is valid.
    pub(crate) fn ask<T>(
        &self,
        question: impl FnOnce(&SceneDatabase, Plan) -> T,
    ) -> Result<Option<T>, Cancelled> {
        if self.try_analysis()?.state != State::Valid {
            return self.control.check().map(|()| None);
        }
        self.pipeline.ask(&self.quick, &self.control, question).map(Some)
    }
}

/// A way in the model's nodes. An end that is a position is that of `query`.
pub(crate) fn path(model: &Model, query: Option<&Query>, way: &Way) -> Path {
    let node = |(k, stop): (usize, &End<_>)| match *stop {
        End::Node(id) => Some(model.node(id)),
        End::Position(_) => query?.ends[k.min(1)].node,
    };
    Path { nodes: way.stops.iter().enumerate().filter_map(node).collect(), length: way.length }
}
