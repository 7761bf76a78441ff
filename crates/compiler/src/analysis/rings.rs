//! Messages on what is wrong with one shape.

use domc_geometry::Point;
use domc_geometry::checks::RingFault;
use domc_syntax::Span;

use super::Analyser;
use crate::fix::Fixer;
use crate::shape::{Form, Outline};
use crate::{Code, Diagnostic, Model, Node, Param, Place, Role, ShapeKind, Shapes};

const MOST_VERTICES_SHOWN: usize = 5;

impl Analyser<'_> {
    pub(super) fn check_rings(&mut self) {
        let (model, report) = (&self.model, &mut self.report);
        let must_be_convex =
            model.params.shapes == Shapes::Convex && !self.doubtful_params.contains(&Param::Shapes);
        let fixer = Fixer::new(self.text, model);
        for (obstacle, outline) in self.outlines.iter().enumerate() {
            let (shape, Some(outline)) = (&model.obstacles[obstacle], *outline) else { continue };
            // What is wrong with one copy is wrong with all.
            if obstacle > 0
                && self.outlines[obstacle - 1].is_some_and(|it| std::ptr::eq(it, outline))
            {
                continue;
            }
            let ring = Ring { model, fixer, obstacle, name: &shape.declaration.name };
            match (&outline.form, outline.distortion) {
                (Form::Faulty(RingFault::NoArea), _) => {
                    report.add_with(Code::DegenerateShape, || {
                        no_area(ring.name, shape.shape_span, outline)
                            .places([Place::Obstacle(obstacle)])
                    })
                }
                (&Form::Faulty(RingFault::Repeated(vertex)), _) => {
                    report.add_with(Code::RepeatedVertex, || ring.repeated(vertex));
                }
                (&Form::Faulty(RingFault::SelfIntersection { edges, at }), _) => {
                    report.add_with(Code::SelfIntersection, || ring.self_intersection(edges, at));
                }
                (Form::Concave { reflex }, _) if must_be_convex && shape.role == Role::Obstacle => {
                    report.add_with(Code::NotConvex, || ring.not_convex(reflex));
                }
                (_, Some(distance)) => {
                    report.add_with(Code::RoundedShape, || ring.rounded(distance))
                }
                (_, None) => {}
            }
        }
    }
}

pub(super) fn no_area(name: &str, span: Span, outline: &Outline) -> Diagnostic {
    let (remark, help) = match outline.kind {
        ShapeKind::Line => {
            ("its line has fewer than two distinct points", "give it a start and an end")
        }
        ShapeKind::Regular | ShapeKind::Circle => {
            ("the grid has no room for its vertices", "give it a larger radius")
        }
        _ if outline.distortion.is_some() => {
            ("nothing is left of it on the grid of 1e-6", "make it larger, or use a smaller unit")
        }
        ShapeKind::Rect => ("it has no width or no height", "give two opposite corners"),
        ShapeKind::Polygon if outline.vertices.len() < 3 => {
            ("it has fewer than three vertices", "add vertices, or make it a `point`")
        }
        _ => ("its vertices lie on one line", "give it some thickness, however little"),
    };
    Diagnostic::error(Code::DegenerateShape, format!("`{name}` has no area"))
        .label(span, remark)
        .help(help)
}

struct Ring<'a> {
    model: &'a Model,
    fixer: Fixer<'a>,
    obstacle: usize,
    name: &'a str,
}

impl Ring<'_> {
    /// Numbers wrap round.
    fn node(&self, vertex: usize) -> Node {
        let count = self.model.obstacles[self.obstacle].vertices.len();
        Node::Vertex { obstacle: self.obstacle, vertex: vertex % count }
    }

    fn at(&self, vertex: usize) -> Point {
        self.model.position(self.node(vertex))
    }

    fn span(&self, vertex: usize) -> Span {
        self.model.node_span(self.node(vertex))
    }

    fn vertex_name(&self, vertex: usize) -> String {
        self.model.node_name(self.node(vertex))
    }

    fn repeated(&self, vertex: usize) -> Diagnostic {
        let message = format!("`{}` repeats the vertex {}", self.name, self.at(vertex));
        Diagnostic::error(Code::RepeatedVertex, message)
            .labels([vertex + 1, vertex].map(|vertex| self.model.node_label(self.node(vertex))))
            .help("drop one of the two")
            .fixes(self.fixer.drop_repeats(self.obstacle))
            .places([Place::Point(self.at(vertex))])
    }

    fn self_intersection(&self, edges: [usize; 2], at: Point) -> Diagnostic {
        let label = |edge: usize| {
            let (from, to) = (self.span(edge), self.span(edge + 1));
            let [a, b] = [edge, edge + 1].map(|vertex| self.vertex_name(vertex));
            (if from < to { from.to(to) } else { from }, format!("the edge from `{a}` to `{b}`"))
        };
        let message = format!("two edges of `{}` meet at {}", self.name, at);
        Diagnostic::error(Code::SelfIntersection, message)
            .labels(edges.map(label))
            .help(
                "list the vertices in their order round the outline, or write `hull` for `polygon`",
            )
            .fixes(self.fixer.take_hull(self.obstacle))
            .places(edges.map(|edge| Place::Segment(self.at(edge), self.at(edge + 1))))
            .places([Place::Point(at)])
    }

    fn not_convex(&self, reflex: &[usize]) -> Diagnostic {
        let message = match reflex {
            &[vertex] => {
                format!("`{}` is not convex at {}", self.name, self.at(vertex))
            }
            _ => format!("`{}` is not convex at {} vertices", self.name, reflex.len()),
        };
        let label = |&k: &usize| (self.span(k), format!("`{}` dents inward", self.vertex_name(k)));
        Diagnostic::error(Code::NotConvex, message)
            .labels(reflex.iter().take(MOST_VERTICES_SHOWN).map(label))
            .help(
                "write `hull` for `polygon`, drop the vertex, or admit concave obstacles with \
                 `param shapes = simple`",
            )
            .fixes(self.fixer.take_hull(self.obstacle))
            .fixes(self.fixer.drop_reflex(self.obstacle, reflex))
            .fixes([self.fixer.set_param(Param::Shapes, "simple")])
            .places(reflex.iter().map(|&vertex| Place::Point(self.at(vertex))))
    }

    fn rounded(&self, distance: f64) -> Diagnostic {
        let message = format!("rounding to the grid of 1e-6 visibly changes `{}`", self.name);
        let span = self.model.obstacles[self.obstacle].shape_span;
        Diagnostic::warning(Code::RoundedShape, message)
            .label(span, format!("a vertex moves by {distance:.1e}"))
            .help("use a smaller unit, so that the numbers are larger, or fewer vertices")
            .places([Place::Obstacle(self.obstacle)])
    }
}
