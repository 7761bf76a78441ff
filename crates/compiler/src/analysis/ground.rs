//! The stage `ground`: from the model's shapes to the scene that all later stages read.

use std::sync::Arc;

use domc_geometry::{Links, NodeId, Point, Scene, in_units};
use domc_ground::{Ground, GroundError, Layout, Shape};
use domc_syntax::ast::TransformKind;
use domc_tables::{NODE_LIMIT, Radio};

use super::Analyser;
use super::database::{self, Db};
use crate::evaluate::{off_the_grid, too_many_nodes};
use crate::model::nodes::GroundNodes;
use crate::{Code, Diagnostic, Model, Param, Place, Role, ShapeKind, State};

/// The most bytes that the names of all corners, or of all copies of one shape, may take.
pub(super) const MOST_NAME_BYTES: usize = 64 << 20;

/// All that the ground depends on. It has no names, and its order is that of the geometry.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Geometry {
    /// Each with its rings, and whether they are rounded.
    shapes: Vec<(domc_ground::Role, Vec<Vec<Point>>, bool)>,
    points: Vec<Point>,
    clearance: i64,
    is_free_standing: bool,
    radio: Option<Radio>,
}

#[derive(Clone)]
pub(super) enum Laid {
    /// The obstacles are the boundary as they are.
    FreeStanding(Arc<Scene>),
    /// With the links, if it is a radio network and they are not too many.
    Ground(Result<(Arc<Ground>, Option<Arc<Links>>), GroundError>),
}

impl Geometry {
    pub(super) fn lay(&self) -> Laid {
        if self.is_free_standing {
            let rings: Vec<&[Point]> = self.shapes.iter().map(|(_, rings, _)| &*rings[0]).collect();
            return Laid::FreeStanding(Arc::new(Scene::new(&rings, &self.points)));
        }
        let shapes = self
            .shapes
            .iter()
            .map(|(role, rings, it)| Shape::new(*role, rings.clone()).rounded(*it));
        let layout = Layout::new(shapes.collect(), self.points.clone(), self.clearance);
        Laid::Ground(Ground::new(layout).map(|ground| {
            let links = self.radio.and_then(|radio| self.links(&ground, radio));
            (Arc::new(ground), links.map(Arc::new))
        }))
    }

    fn links(&self, ground: &Ground, radio: Radio) -> Option<Links> {
        let scene = Some(ground.scene()).filter(|scene| scene.node_count() <= NODE_LIMIT)?;
        let devices: Vec<NodeId> = match radio.only_points {
            true => (0..self.points.len()).filter_map(|point| ground.point_node(point)).collect(),
            false => scene.nodes().collect(),
        };
        Links::new(scene, &Vec::from_iter(devices.iter().map(|&it| scene.position(it))), radio.range)
    }
}

impl Analyser<'_> {
    /// An error that is already known does not wait for the ground.
    pub(super) fn lay_ground(&mut self, db: &dyn Db) {
        if self.report.state() != State::Valid {
            return database::keep_ground(db);
        }
        let model = &self.model;
        let role = |obstacle: usize| match model.obstacles[obstacle].role {
            Role::Obstacle | Role::Wall => domc_ground::Role::Solid,
            Role::Floor => domc_ground::Role::Floor,
            Role::Opening => domc_ground::Role::Opening,
        };
        let mut obstacles: Vec<usize> = (0..model.obstacles.len()).collect();
        obstacles.sort_unstable_by_key(|&k| {
            (role(k), &model.obstacles[k].vertices, &model.obstacles[k].declaration.name)
        });
        let mut points: Vec<usize> = (0..model.points.len()).collect();
        points.sort_unstable_by_key(|&k| model.points[k].at);
        let is_free_standing = model.is_free_standing();
        let shape = |&k: &usize| {
            let shape = &model.obstacles[k];
            let is_rounded = !is_free_standing && is_rounded(model, shape);
            (role(k), shape.rings().map(Vec::from).collect(), is_rounded)
        };
        let geometry = Geometry {
            shapes: obstacles.iter().map(shape).collect(),
            points: points.iter().map(|&k| model.points[k].at).collect(),
            clearance: model.params.clearance,
            is_free_standing,
            radio: model.params.radio(),
        };
        match database::lay_ground(db, geometry) {
            Laid::FreeStanding(scene) => self.model.scene = Some(scene),
            Laid::Ground(Err(error)) => self.report.add(self.without_ground(error)),
            Laid::Ground(Ok((ground, links))) => match self.over_limit(&ground) {
                Some(error) => self.report.add(error),
                None if links.is_none() && model.params.radio().is_some() => {
                    self.report.add(self.too_many_links());
                }
                None => {
                    self.model.links = links;
                    self.model.scene = Some(Arc::clone(ground.scene()));
                    self.model.ground = Some(GroundNodes::new(ground, obstacles, &points));
                    self.check_margin_in_bounds();
                }
            },
        }
    }

    fn over_limit(&self, ground: &Ground) -> Option<Diagnostic> {
        let nodes = ground.scene().node_count();
        if nodes > NODE_LIMIT {
            let help = format!(
                "the ground has {nodes} nodes, since crossings make corners and clearance doubles \
                 them: simplify the outlines, or divide the site"
            );
            let label =
                self.param_spans.get(&Param::Clearance).map(|&it| (it, "this adds corners".into()));
            return Some(too_many_nodes().labels(label).help(help));
        }
        let declarations = self.model.obstacles.iter().map(|shape| &shape.declaration);
        let longest = declarations.max_by_key(|declaration| declaration.name.len())?;
        (longest.name.len() * ground.corners().len() > MOST_NAME_BYTES)
            .then(|| super::limits::name_too_long(longest.name_span))
    }

    fn without_ground(&self, error: GroundError) -> Diagnostic {
        let model = &self.model;
        let clearance = self.param_spans.get(&Param::Clearance).copied().unwrap_or_default();
        let floors =
            || (0..model.obstacles.len()).filter(|&k| model.obstacles[k].role == Role::Floor);
        match error {
            GroundError::AllTooClose => {
                let message =
                    format!("a clearance of {} leaves no ground", in_units(model.params.clearance));
                Diagnostic::error(Code::NoGround, message)
                    .label(clearance, "no part of the floor is wider than twice this")
                    .help("give the robot's radius, in the unit of the coordinates")
                    .places(floors().take(1).map(Place::Obstacle))
            }
            GroundError::TooManyCrossings { near } => {
                let nearest = nearest_shape(model, near);
                let message =
                    format!("edges cross or crowd each other millions of times, as near {near}");
                let margin =
                    (model.params.clearance > 0).then(|| (clearance, "margins count too".into()));
                Diagnostic::error(Code::LimitExceeded, message)
                    .labels(nearest.map(|it| (it.declaration.name_span, "one of the shapes there".into())))
                    .labels(margin)
                    .help("look for copies that lie on top of each other, or replace the heap by its outline")
                    .places([Place::Point(near)])
            }
            GroundError::OutOfRange { at } => {
                off_the_grid(clearance, format!("this takes a corner to {at}"))
            }
            error => {
                let covered = |k: usize| {
                    (model.obstacles[k].declaration.name_span, "nothing is left of this".into())
                };
                Diagnostic::error(Code::NoGround, error.to_string())
                    .labels(floors().take(1).map(covered))
                    .help("a `floor` is walkable and an `obstacle` is not: check which is which")
                    .places(floors().take(1).map(Place::Obstacle))
            }
        }
    }
}

/// Whether it has a slanted edge whose ends were not typed.
fn is_rounded(model: &Model, shape: &crate::Obstacle) -> bool {
    let transforms = model.statements[shape.declaration.statement].syntax().shape().map(|it| it.1);
    let is_turned =
        transforms.into_iter().flatten().any(|it| matches!(it.kind, TransformKind::Rotate(_)));
    (is_turned || !matches!(shape.kind, ShapeKind::Polygon | ShapeKind::Hull))
        && shape.rings().any(domc_ground::is_slanted)
}

fn nearest_shape(model: &Model, at: Point) -> Option<&crate::Obstacle> {
    let distance =
        |shape: &&crate::Obstacle| shape.vertices.iter().map(|it| it.distance(at).to_bits()).min();
    model.obstacles.iter().min_by_key(distance)
}
