//! Messages on obstacles and points that are in each other's way.

use domc_geometry::checks::{Conflict, conflicts};
use domc_geometry::{Point, cross};
use domc_syntax::Span;

use super::Analyser;
use crate::diagnostic::MOST_PER_CODE;
use crate::fix::Fixer;
use crate::shape::Form;
use crate::{
    Code, Diagnostic, Model, NamedPoint, Node, Obstacle, Param, Place, Role, State, Touching,
};

impl Analyser<'_> {
    pub(super) fn check_layout(&mut self) {
        if self.model.params.touching != Touching::Merge
            && !self.doubtful_params.contains(&Param::Touching)
        {
            (0..self.model.levels.len()).for_each(|level| self.check_level(level));
        }
    }

    fn check_level(&mut self, level: usize) {
        let (model, report, level) = (&self.model, &mut self.report, self.model.on(level));
        let is_simple = |&k: &usize| {
            model.obstacles[k].role == Role::Obstacle
                && self.outlines[k].is_some_and(|it| !matches!(it.form, Form::Faulty(_)))
        };
        let simple: Vec<usize> = level.shapes().map(|it| it.0).filter(is_simple).collect();
        let rings: Vec<&[Point]> = simple.iter().map(|&k| &*model.obstacles[k].vertices).collect();
        if report.state() == State::Valid && conflicts(&rings, &[], 1).is_empty() {
            return;
        }
        // There will be no ground to tell where a point may be. Only an opening could free one here.
        let has_opening = level.shapes().any(|it| it.1.role == Role::Opening);
        let is_checked =
            |point: &NamedPoint| !has_opening && !point.declaration.is_linked() && !point.is_stop;
        let checked = Vec::from_iter(level.points().filter(|it| is_checked(it.1)).map(|it| it.0));
        let points: Vec<Point> = checked.iter().map(|&k| model.points[k].at).collect();
        for conflict in conflicts(&rings, &points, MOST_PER_CODE + 1) {
            match conflict {
                Conflict::ObstaclesMeet { obstacles, at } => {
                    let obstacles = obstacles.map(|k| simple[k]);
                    report.add_with(Code::ObstaclesMeet, || {
                        let fixer = Fixer::new(self.text, model);
                        meet(model, obstacles, at)
                            .fixes([fixer.set_param(Param::Touching, "merge")])
                            .fixes(fixer.merge(obstacles))
                    });
                }
                Conflict::PointInside { point, obstacle } => {
                    report.add_with(Code::PointInsideObstacle, || {
                        inside(model, Node::Point(checked[point]), simple[obstacle])
                    });
                }
                Conflict::PointOnVertex { point, obstacle, vertex } => {
                    let node = Node::Vertex { obstacle: simple[obstacle], vertex };
                    report.add_with(Code::PointOnNode, || on_node(model, checked[point], node));
                }
                Conflict::PointsCoincide(points) => {
                    let [first, point] = points.map(|k| checked[k]);
                    report
                        .add_with(Code::PointOnNode, || on_node(model, point, Node::Point(first)));
                }
            }
        }
    }
}

fn meet(model: &Model, obstacles: [usize; 2], at: Point) -> Diagnostic {
    let [first, second] = obstacles.map(|k| &model.obstacles[k]);
    let (a, b) = (&first.declaration.name, &second.declaration.name);
    Diagnostic::error(Code::ObstaclesMeet, format!("`{a}` and `{b}` meet at {}", at))
        .labels([second, first].map(|obstacle| part_at(obstacle, at)))
        .help("leave a gap, or let obstacles touch, overlap and nest with `param touching = merge`")
        .places(obstacles.map(Place::Obstacle))
        .places([Place::Point(at)])
}

/// A label on the vertex or edge of `obstacle` that has the point `at`, or else on its name.
fn part_at(obstacle: &Obstacle, at: Point) -> (Span, String) {
    let (ring, name) = (&obstacle.vertices, &obstacle.declaration.name);
    if let Some(vertex) = ring.iter().position(|&vertex| vertex == at) {
        return (obstacle.vertex_span(vertex), format!("`{name}[{vertex}]` is there"));
    }
    // A crossing is rounded, so it can lie a step or two off its edge.
    let is_near = |&(from, to): &(usize, usize)| {
        let (a, b) = (ring[from], ring[to]);
        let reach = (a.x - b.x).abs() + (a.y - b.y).abs();
        let spans = |a: i64, b: i64, at: i64| (a.min(b)..=a.max(b)).contains(&at);
        spans(a.x, b.x, at.x) && spans(a.y, b.y, at.y) && cross(a, b, at).abs() <= i128::from(reach)
    };
    match (0..ring.len()).map(|k| (k, (k + 1) % ring.len())).find(is_near) {
        Some((from, to)) => {
            let (a, b) = (obstacle.vertex_span(from), obstacle.vertex_span(to));
            let span =
                if a.end <= b.start && to == from + 1 { a.to(b) } else { obstacle.shape_span };
            (span, format!("the edge from `{name}[{from}]` to `{name}[{to}]` passes there"))
        }
        None => (obstacle.declaration.name_span, format!("`{name}` covers that point")),
    }
}

pub(super) fn inside(model: &Model, node: Node, obstacle: usize) -> Diagnostic {
    let around = &model.obstacles[obstacle].declaration;
    let message = format!("`{}` is inside `{}`", model.node_name(node), around.name);
    Diagnostic::error(Code::PointInsideObstacle, message)
        .labels([model.node_label(node)])
        .label(around.name_span, "this covers it")
        .help("move the point out of the obstacle, or onto an edge")
        .places(model.place(node).chain([Place::Obstacle(obstacle)]))
}

pub(super) fn on_node(model: &Model, point: usize, other: Node) -> Diagnostic {
    let nodes = [Node::Point(point), other];
    let [name, other_name] = nodes.map(|node| model.node_name(node));
    Diagnostic::error(Code::PointOnNode, format!("`{name}` lies on `{other_name}`"))
        .labels(nodes.map(|node| model.node_label(node)))
        .help(format!("two nodes cannot share a place: move `{name}`, or route to `{other_name}`"))
        .places([Place::Point(model.position(other))])
}
