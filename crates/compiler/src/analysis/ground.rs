//! The stage `ground`: from each level's shapes to the scene that all later stages read.

use std::sync::Arc;

use domc_geometry::{Point, in_units};
use domc_ground::{Ground, GroundError, Layout, Shape};
use domc_syntax::ast::TransformKind;
use domc_tables::NODE_LIMIT;

use super::Analyser;
use super::database::{self, Db};
use crate::evaluate::{off_the_grid, too_many_nodes};
use crate::model::table::NodeTable;
use crate::{Code, Diagnostic, Model, OnLevel, Param, Place, Role, ShapeKind, State};

/// The most bytes that the names of all corners, or of all copies of one shape, may take.
pub(super) const MOST_NAME_BYTES: usize = 64 << 20;

pub(super) type GroundResult = Result<Arc<Ground>, GroundError>;

impl Analyser<'_> {
    /// An error that is already known does not wait for the ground.
    pub(super) fn make_ground(&mut self, db: &dyn Db) {
        if self.report.state() != State::Valid {
            return database::keep_grounds(db);
        }
        database::forget_grounds(db);
        self.lay_out(db);
        // The clearance keeps out of the way of points, so the ground is final only once all are on it.
        while self.leave_out_stray_points() {
            self.lay_out(db);
        }
        self.report_stray_points();
        if self.model.has_ground() {
            self.check_margin_in_bounds();
        }
    }

    fn lay_out(&mut self, db: &dyn Db) {
        let model = &self.model;
        let mut contents = vec![(Vec::new(), Vec::new()); model.levels.len()];
        model.obstacles.iter().zip(0..).for_each(|(shape, k)| contents[shape.level].0.push(k));
        model.points.iter().zip(0..).for_each(|(point, k)| contents[point.level].1.push(k));
        let (mut tables, mut nodes) = (Vec::new(), 0);
        for (level, (obstacles, points)) in contents.into_iter().enumerate() {
            let table = self.lay_out_level(db, level, obstacles, points);
            nodes += table.as_ref().map_or(0, |table| table.ground.scene().node_count());
            match table {
                Err(error) => self.report.add(self.without_ground(level, error)),
                Ok(table) if let Some(error) = self.over_limit(nodes, &table.ground) => {
                    self.report.add(error);
                    break;
                }
                Ok(table) => tables.push(table),
            }
        }
        let is_whole = tables.len() == self.model.levels.len();
        self.model.set_tables(if is_whole { tables } else { Vec::new() });
    }

    fn lay_out_level(
        &self,
        db: &dyn Db,
        level: usize,
        mut obstacles: Vec<usize>,
        mut points: Vec<usize>,
    ) -> Result<NodeTable, GroundError> {
        let model = &self.model;
        let role = |obstacle: usize| match model.obstacles[obstacle].role {
            Role::Obstacle | Role::Wall => domc_ground::Role::Solid,
            Role::Floor => domc_ground::Role::Floor,
            Role::Opening => domc_ground::Role::Opening,
        };
        obstacles.sort_unstable_by_key(|&k| {
            (role(k), &model.obstacles[k].vertices, &model.obstacles[k].declaration.name)
        });
        points.sort_unstable_by_key(|&k| model.points[k].at);
        let shape = |&k: &usize| {
            let shape = &model.obstacles[k];
            Shape::new(role(k), shape.rings().map(Vec::from))
                .rounded(is_rounded(model, shape))
                .circle(shape.kind == crate::ShapeKind::Circle)
        };
        let layout = Layout::new(
            obstacles.iter().map(shape).collect(),
            points.iter().map(|&k| model.points[k].at).collect(),
            model.params.clearance,
        );
        Ok(NodeTable::new(
            database::ground_of(db, &model.levels[level].name, layout)?,
            obstacles,
            points,
        ))
    }

    /// `nodes` counts the levels so far.
    fn over_limit(&self, nodes: usize, ground: &Ground) -> Option<Diagnostic> {
        if ground.corners().is_empty() && nodes <= NODE_LIMIT {
            return None;
        }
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

    fn without_ground(&self, level: usize, error: GroundError) -> Diagnostic {
        let model = &self.model;
        let clearance = self.param_spans.get(&Param::Clearance).copied().unwrap_or_default();
        let floors =
            || model.on(level).shapes().filter(|it| it.1.role == Role::Floor).map(|it| it.0);
        match error {
            GroundError::AllTooClose => {
                let message =
                    format!("a clearance of {} leaves no ground", in_units(model.params.clearance));
                let is_typed = self.overrides.other(Param::Clearance).is_none();
                let (span, remark) = match floors().next().filter(|_| !is_typed) {
                    Some(floor) => (
                        model.obstacles[floor].declaration.name_span,
                        "no part of this is wider than twice that",
                    ),
                    None => (clearance, "no part of the floor is wider than twice this"),
                };
                Diagnostic::error(Code::NoGround, message)
                    .label(span, remark)
                    .help("give the robot's radius, in the unit of the coordinates")
                    .places(floors().take(1).map(Place::Obstacle))
            }
            GroundError::TooManyCrossings { near } => {
                let nearest = nearest_shape(model.on(level), near);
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

fn nearest_shape(level: OnLevel<'_>, at: Point) -> Option<&crate::Obstacle> {
    let distance =
        |shape: &&crate::Obstacle| shape.vertices.iter().map(|it| it.distance(at).to_bits()).min();
    level.shapes().map(|it| it.1).min_by_key(distance)
}
