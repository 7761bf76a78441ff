//! What the stages know of a text: geometry, params and names, but no spans and no order.

use std::sync::Arc;

use domc_geometry::{NodeId, Point, Scene};
use domc_tables::Scheme;
use salsa::Setter;

use super::SceneDatabase;
use crate::{Model, Node};

/// salsa tracks each field on its own, so a stage runs again only for one that it has read.
#[salsa::input]
pub(crate) struct Plan {
    pub(crate) scene: Arc<Scene>,
    #[default]
    pub(super) scheme: Scheme,
    #[default]
    pub(super) epsilon: f64,
    #[default]
    pub(super) max_stretch: Option<f64>,
    #[default]
    pub(super) memory_budget: usize,
    /// Each point's node and each obstacle's vertices, in the order of their names.
    #[default]
    pub(super) names: Vec<(String, Vec<domc_tables::NodeId>)>,
    /// The ends of each query.
    #[default]
    pub(super) pairs: Vec<[NodeId; 2]>,
}

impl Plan {
    /// Sets the fields that differ in a model of the same scene. That waits for other readers,
    /// which by then have been cancelled.
    pub(super) fn update(self, db: &mut SceneDatabase, model: &Model, memory_budget: usize) {
        let (scene, params) = (Arc::clone(self.scene(db)), model.params);
        let id = |node| node_id(&scene, model, node);
        let pairs = model.queries.iter().filter_map(|query| {
            let [from, to] = query.ends.map(|end| end.node);
            Some([from?, to?].map(id))
        });

        macro_rules! update {
            ($get:ident, $set:ident, $value:expr) => {
                let value = $value;
                if *self.$get(db) != value {
                    self.$set(db).to(value);
                }
            };
        }
        update!(scheme, set_scheme, params.scheme);
        update!(epsilon, set_epsilon, params.epsilon);
        update!(max_stretch, set_max_stretch, params.max_stretch);
        update!(memory_budget, set_memory_budget, memory_budget);
        update!(names, set_names, names(&scene, model));
        update!(pairs, set_pairs, pairs.collect::<Vec<_>>());
    }
}

pub(super) fn scene_of(model: &Model) -> Scene {
    let rings: Vec<&[Point]> = model.obstacles.iter().map(|shape| &*shape.vertices).collect();
    let points: Vec<Point> = model.points.iter().map(|point| point.at).collect();
    Scene::new(&rings, &points)
}

/// The number that the scene of `model` gives to one of its nodes.
pub(crate) fn node_id(scene: &Scene, model: &Model, node: Node) -> NodeId {
    id_at(scene, model.position(node))
}

fn id_at(scene: &Scene, position: Point) -> NodeId {
    scene.node_at(position).expect("a scene has every node of its model")
}

fn names(scene: &Scene, model: &Model) -> Vec<(String, Vec<domc_tables::NodeId>)> {
    let obstacles = model.obstacles.iter().map(|it| (&it.declaration, &it.vertices[..]));
    let points = model.points.iter().map(|it| (&it.declaration, std::slice::from_ref(&it.at)));
    let id = |&at: &Point| domc_tables::NodeId(id_at(scene, at).0);
    let mut names: Vec<_> = (obstacles.chain(points))
        .map(|(declaration, nodes)| (declaration.name.clone(), nodes.iter().map(id).collect()))
        .collect();
    names.sort_unstable();
    names
}
