//! What the stages know of a text: geometry, params and names, but no spans and no order.

use std::sync::Arc;

use domc_geometry::{NodeId, Point, Scene};
use domc_tables::{Radio, Scheme, Shape, ShapeRole};
use salsa::Setter;

use super::answers::Ends;
use super::{Control, SceneDatabase};
use crate::{Node, OnLevel, Role};

/// salsa tracks each field on its own, so a stage runs again only for one that it has read.
#[salsa::input]
pub(crate) struct Plan {
    pub(crate) scene: Arc<Scene>,
    /// The devices of a radio network, and their range.
    #[default]
    pub(super) radios: (Vec<NodeId>, Option<i64>),
    #[default]
    pub(super) radio: Option<Radio>,
    #[default]
    pub(super) scheme: Scheme,
    #[default]
    pub(super) epsilon: f64,
    #[default]
    pub(super) max_stretch: Option<f64>,
    #[default]
    pub(super) spare: f64,
    #[default]
    pub(super) table_size: crate::Tables,
    #[default]
    pub(crate) memory_budget: usize,
    #[default]
    pub(super) keeps_trees: bool,
    /// Only the bundle's writer reads this.
    #[default]
    pub(super) is_free_standing: bool,
    /// The vertices of the obstacles as they were declared, in order and each once.
    #[default]
    pub(super) vertices: Vec<Point>,
    /// The nodes of each point, shape and other corner, in the order of their names.
    #[default]
    pub(super) names: Vec<Shape>,
    /// The shapes as they were declared, in the bytes of a bundle.
    #[default]
    pub(super) outlines: Vec<u8>,
    /// The nodes at which links stop, in order.
    #[default]
    pub(super) stops: Vec<NodeId>,
    /// The ends of each query, unless the site has levels or links.
    #[default]
    pub(crate) pairs: Vec<Ends>,
}

impl Plan {
    /// Sets the fields that differ in a model of the same scene. That waits for other readers,
    /// which by then have been cancelled.
    pub(super) fn update(self, db: &mut SceneDatabase, level: OnLevel, control: &Control) {
        let (model, params) = (level.model, level.model.params);
        let queries = if model.has_levels_or_links() { &[] } else { &model.queries[..] };
        let pairs = queries.iter().filter_map(|query| {
            let [from, to] =
                query.ends.map(|end| model.end(end.node?)?.try_map(|it| model.node_id(it)));
            Some([from?, to?])
        });

        macro_rules! update {
            ($get:ident, $set:ident, $value:expr) => {
                let value = $value;
                if *self.$get(db) != value {
                    self.$set(db).to(value);
                }
            };
        }
        let devices = params.radio().map(|_| level.device_nodes().collect());
        update!(radios, set_radios, (devices.unwrap_or_default(), params.range));
        update!(radio, set_radio, params.radio());
        update!(scheme, set_scheme, params.scheme);
        update!(epsilon, set_epsilon, params.epsilon);
        update!(max_stretch, set_max_stretch, params.max_stretch);
        update!(
            spare,
            set_spare,
            if params.scheme == Scheme::Recursive { 0.0 } else { params.spare }
        );
        update!(table_size, set_table_size, params.tables);
        update!(memory_budget, set_memory_budget, control.memory_budget);
        update!(keeps_trees, set_keeps_trees, control.keeps_trees);
        update!(is_free_standing, set_is_free_standing, model.is_free_standing());
        update!(vertices, set_vertices, vertices(level));
        update!(names, set_names, names(level));
        update!(outlines, set_outlines, outlines(level));
        update!(stops, set_stops, stops(level));
        update!(pairs, set_pairs, pairs.collect::<Vec<_>>());
    }
}

/// Only the check of general position reads them.
fn vertices(level: OnLevel) -> Vec<Point> {
    let is_checked = level.model.params.general_position != crate::GeneralPosition::Allow;
    let obstacles = level.shapes().map(|it| it.1).filter(|it| is_checked && it.is_typed_obstacle());
    let mut vertices: Vec<Point> = obstacles.flat_map(|it| &it.vertices).copied().collect();
    vertices.sort_unstable();
    vertices.dedup();
    vertices
}

fn stops(level @ OnLevel { model, .. }: OnLevel) -> Vec<NodeId> {
    let stops = level.points().filter(|it| it.1.is_stop);
    let mut nodes = Vec::from_iter(stops.filter_map(|it| model.node_id(Node::Point(it.0))));
    nodes.sort_unstable();
    nodes.dedup();
    nodes
}

fn outlines(level @ OnLevel { model, .. }: OnLevel) -> Vec<u8> {
    let table = level.table().expect("a valid text has a ground");
    let mut shapes = Vec::from_iter(table.obstacles.iter().enumerate());
    shapes.sort_unstable_by_key(|&(_, &shape)| &model.obstacles[shape].declaration.name);
    let declared = |(shape, &obstacle): (usize, &usize)| domc_navigate::Declared {
        rings: table.ground.rings_of(shape),
        is_circle: model.obstacles[obstacle].kind == crate::ShapeKind::Circle,
        has_node: model.vertices_of(obstacle).map(|it| model.node_id(it).is_some()).collect(),
    };
    domc_navigate::write_outlines(model.params.clearance, shapes.into_iter().map(declared))
}

fn names(level @ OnLevel { model, .. }: OnLevel) -> Vec<Shape> {
    let id = |node: Node| model.node_id(node).map(|id| domc_tables::NodeId(id.0));
    let single = |role, node: Node| Shape::new(model.node_name(node), role, vec![id(node)]);
    let shapes = level.shapes().map(|(index, shape)| {
        let role = match shape.role {
            Role::Obstacle => ShapeRole::Obstacle,
            Role::Floor => ShapeRole::Floor,
            Role::Wall => ShapeRole::Wall,
            Role::Opening => ShapeRole::Opening,
        };
        Shape::new(shape.declaration.name.clone(), role, model.vertices_of(index).map(id).collect())
    });
    let points = level.points().map(|(point, _)| Node::Point(point)).map(|point| {
        // A stop that shares its node is only one more name for that.
        single(
            if model.shown(point) == Some(point) { ShapeRole::Point } else { ShapeRole::Corner },
            point,
        )
    });
    let corners = level.other_corners().map(|corner| single(ShapeRole::Corner, corner));
    let mut names: Vec<Shape> = shapes.chain(points).chain(corners).collect();
    names.sort_unstable();
    names
}
