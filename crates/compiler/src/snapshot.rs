//! The slower questions about one version of a text.

use std::fmt;
use std::sync::{Arc, OnceLock};

use domc_geometry::{Point, Scene, Subdivision};
use domc_navigate::End;
use domc_schemes::recursive::SeparatorTree;

use crate::image::ImageCheck;
use crate::pipeline::levels::ShortestWays;
use crate::pipeline::{Control, Db, Pipeline, Plan, SceneDatabase, Scenes, answers, graph, stages};
use crate::{
    Analysis, Diagnostic, Files, GeneralPosition, Node, Path, Query, Stage, State, Way, network,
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
    /// The level whose scene it tells of.
    pub(crate) level: usize,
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
        let found =
            self.pipeline.ask(quick, &self.control, |scenes| network::with_links(scenes, quick))?;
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
            let found = self.ask_all(|scenes| {
                let each =
                    scenes.levels.iter().map(|(db, plan)| stages::general_position(db, *plan));
                Vec::from_iter(
                    each.enumerate().flat_map(|(level, it)| it.diagnostics(&self.quick, level)),
                )
            })?;
            diagnostics.extend(found.into_iter().flatten());
        }
        diagnostics.extend(self.image_warnings());
        diagnostics.sort_by_key(|diagnostic| diagnostic.span.start);
        self.control.check()?;
        Ok(diagnostics)
    }

    /// The shortest path of each query, in the order of [`Model::queries`](crate::Model). It needs
    /// no tables. Like the methods below, it gives `None` unless the text is [`State::Valid`].
    pub fn shortest_paths(&self) -> Result<Option<Vec<Path>>, Cancelled> {
        self.ask_all(|scenes| self.all_shortest(scenes))
    }

    pub(crate) fn all_shortest(&self, scenes: &Scenes) -> Vec<Path> {
        let (model, (db, plan)) = (&self.quick.model, &scenes.levels[0]);
        if !model.has_levels_or_links() {
            let legs = answers::shortest_paths(db, *plan).iter().flatten();
            let ways = legs.map(|leg| Way::of_leg(model.on(0), leg));
            return model
                .queries
                .iter()
                .zip(ways)
                .map(|(query, way)| way.to_path(Some(query)))
                .collect();
        }
        let ways = std::cell::LazyCell::new(|| ShortestWays::new(scenes, model));
        let path = |query: &Query| {
            db.control().log.ran(Stage::Queries);
            let way = model.ends_of(query).and_then(|ends| ways.between(ends, &query.without));
            way.unwrap_or_default().to_path(Some(query))
        };
        db.control().log.time(Stage::Queries, || model.queries.iter().map(path).collect())
    }

    /// The shortest path between any two nodes of the model. Like [`Self::seen_from`], it also gives
    /// `None` for a vertex that is not [on the ground](crate::Model::is_on_ground).
    pub fn shortest_path(&self, from: Node, to: Node) -> Result<Option<Path>, Cancelled> {
        Ok(self.shortest_way([from, to].map(End::Node), &[])?.map(|way| way.to_path(None)))
    }

    /// The shortest path between any two positions on `main`: both ends and the corners between them, or nothing
    /// between islands. It needs no tables, and is `None` if an end is blocked or the text has errors.
    pub fn shortest_between(
        &self,
        from: Point,
        to: Point,
    ) -> Result<Option<Vec<Point>>, Cancelled> {
        match [from, to].map(|at| at.try_into().map(End::Position)) {
            [Ok(from), Ok(to)] => {
                let position = |stop: &(End<Node>, _)| self.quick.model.end_position(stop.0).into();
                Ok(self
                    .shortest_way([from, to], &[])?
                    .map(|way| way.stops.iter().map(position).collect()))
            }
            _ => self.control.check().map(|()| None),
        }
    }

    /// The same between nodes and positions on any levels, by the links whose indices are not in `closed`.
    #[doc(hidden)]
    pub fn shortest_way(
        &self,
        ends: [End<Node>; 2],
        closed: &[usize],
    ) -> Result<Option<Way>, Cancelled> {
        let find =
            |scenes: &Scenes| ShortestWays::new(scenes, &self.quick.model).between(ends, closed);
        self.ask_all(find).map(Option::flatten)
    }

    /// The nodes that `node` sees, counterclockwise.
    pub fn seen_from(&self, node: Node) -> Result<Option<Vec<Node>>, Cancelled> {
        let (model, level) = (&self.quick.model, self.quick.model.level_of(node));
        let seen = self.on(level).ask(|db, plan| {
            let seen = graph::mesh(db, plan).seen_from(plan.scene(db), model.node_id(node)?);
            Some(seen.into_iter().map(|id| model.on(level).node(id)).collect())
        });
        seen.map(Option::flatten)
    }

    /// The same snapshot, whose [scene](Self::scene) and the products below are those of one of
    /// [`Model::levels`](crate::Model). Until then they are those of `main`.
    #[must_use]
    pub fn on(&self, level: usize) -> Self {
        Self { level, ..self.clone() }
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
        let ask =
            |scenes: &Scenes| scenes.levels.get(self.level).map(|(db, plan)| question(db, *plan));
        self.ask_all(ask).map(Option::flatten)
    }

    /// The same for a question about all levels.
    pub(crate) fn ask_all<T>(
        &self,
        question: impl FnOnce(&Scenes) -> T,
    ) -> Result<Option<T>, Cancelled> {
        if self.try_analysis()?.state != State::Valid {
            return self.control.check().map(|()| None);
        }
        self.pipeline.ask(&self.quick, &self.control, question).map(Some)
    }
}
