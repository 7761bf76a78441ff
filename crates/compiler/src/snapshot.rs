//! The slower questions about one version of a text.

use std::cell::LazyCell;
use std::fmt;
use std::sync::Arc;

use domc_geometry::{NodeId, Scene, Subdivision};
use domc_schemes::recursive::SeparatorTree;

use crate::image::ImageCheck;
use crate::pipeline::{Control, Pipeline, Plan, SceneDatabase, answers, stages};
use crate::positions::WithPositions;
use crate::{Analysis, Diagnostic, GeneralPosition, Node, Path, Query, State};

/// One version of a text. It can be cloned, kept, and used on several threads at once.
///
/// Its methods spread their work over rayon's current pool. They must not themselves run as two
/// jobs of one pool.
#[derive(Clone)]
pub struct Snapshot {
    pub(crate) analysis: Arc<Analysis>,
    pub(crate) pipeline: Arc<Pipeline>,
    pub(crate) control: Control,
    pub(crate) image_check: Option<ImageCheck>,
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
    /// The model and the quick diagnostics.
    pub fn analysis(&self) -> &Arc<Analysis> {
        &self.analysis
    }

    /// All diagnostics that need no tables: the quick ones, one on the image's file and, if there is no
    /// error, the ones on general position.
    pub fn check(&self) -> Result<Vec<Diagnostic>, Cancelled> {
        let mut diagnostics = self.analysis.diagnostics.clone();
        if self.analysis.model.params.general_position != GeneralPosition::Allow {
            let found = self
                .ask(|db, plan| stages::general_position(db, plan).diagnostics(&self.analysis))?;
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

    /// The stages remember the paths between nodes. Those with a position are found anew.
    pub(crate) fn all_shortest(&self, db: &SceneDatabase, plan: Plan) -> Vec<Path> {
        let (model, scene) = (&self.analysis.model, plan.scene(db));
        let ends = model.queries.iter().filter_map(|query| query.with_position(model)).flatten();
        let larger = LazyCell::new(|| {
            let positions = ends.map(|end| model.position(end));
            WithPositions::new(scene, positions).expect("the analysis has found them on the ground")
        });
        let mut between_nodes = answers::shortest_paths(db, plan).iter();
        let shortest = |query: &Query| match query.with_position(model) {
            Some(ends) => Some(larger.shortest_path(model, ends)),
            None => between_nodes.next().map(|path| self.path(scene, path)),
        };
        model.queries.iter().filter_map(shortest).collect()
    }

    /// The shortest path between any two nodes of the model. Like the next method, it also gives
    /// `None` for a vertex that is not [on the ground](crate::Model::is_on_ground).
    pub fn shortest_path(&self, from: Node, to: Node) -> Result<Option<Path>, Cancelled> {
        let [from, to] = [from, to].map(|node| self.analysis.model.node_id(node));
        let path = self.ask(|db, plan| {
            let scene = plan.scene(db);
            Some(self.path(scene, &answers::find_shortest(db, plan, [from?, to?])))
        });
        path.map(Option::flatten)
    }

    /// The nodes that `node` sees, counterclockwise.
    pub fn seen_from(&self, node: Node) -> Result<Option<Vec<Node>>, Cancelled> {
        let seen = self.ask(|db, plan| {
            let (scene, node) = (plan.scene(db), self.analysis.model.node_id(node)?);
            Some(self.nodes(scene, stages::mesh(db, plan).seen_from(scene, node)))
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

    pub(crate) fn path(&self, scene: &Scene, path: &domc_geometry::Path) -> Path {
        Path { nodes: self.nodes(scene, path.nodes.iter().copied()), length: path.length }
    }

    pub(crate) fn nodes(&self, scene: &Scene, ids: impl IntoIterator<Item = NodeId>) -> Vec<Node> {
        ids.into_iter().filter_map(|id| self.analysis.model.node_at(scene.position(id))).collect()
    }

    /// Asks the database of the scene, if the text is valid.
    pub(crate) fn ask<T>(
        &self,
        question: impl FnOnce(&SceneDatabase, Plan) -> T,
    ) -> Result<Option<T>, Cancelled> {
        if self.analysis.state != State::Valid {
            return self.control.check().map(|()| None);
        }
        self.pipeline.ask(&self.analysis, &self.control, question).map(Some)
    }
}
