//! Errors and warnings, drawn where they are.

use domc_compiler::Severity;
use kurbo::{Line, Point};

use super::{Clutter, Painting, Row, circle, group};
use crate::drawing::{Drawing, Evidence, Problem, Target};
use crate::marks::Spot;
use crate::markup::path;
use crate::text::{TAG, pill, pill_size};

/// How far a line through vertices runs on past them, in pixels of the plan.
const OVERRUN: f64 = 40.0;
const CROSS: &str = "M-4-4L4 4M-4 4L4-4";
const TRIANGLE: &str = "M0-5.5L6 5H-6Z";

impl Problem {
    fn target(&self) -> Target {
        Target { kind: "problem", name: self.index.to_string() }
    }

    fn wrap(&self, content: &str) -> String {
        group(self.severity.name(), Some(&self.target()), content)
    }
}

impl Painting {
    pub(super) fn problems(&mut self, drawing: &Drawing, severity: Severity) {
        for problem in drawing.problems.iter().filter(|problem| problem.severity == severity) {
            let shapes: String = (problem.evidence.iter().enumerate())
                .map(|(index, evidence)| self.evidence(problem, index, evidence))
                .collect();
            self.site += &(problem.wrap(&shapes) + "\n");
            let symbol = match problem.severity {
                Severity::Error => CROSS,
                _ => TRIANGLE,
            };
            self.legend.push(Row {
                swatch: group(problem.severity.name(), None, &path("line", symbol)),
                target: Some(problem.target()),
                ..Row::key(String::new(), &problem.code, &problem.message)
            });
        }
    }

    fn evidence(&mut self, problem: &Problem, index: usize, evidence: &Evidence) -> String {
        let frame = self.frame;
        match evidence {
            Evidence::Vertex(at) => {
                let radius = match problem.severity {
                    Severity::Error => 9.0,
                    _ => 5.5,
                };
                let ring = circle("wash ring", radius) + &circle("spot", radius / 3.6);
                self.marks.marker(frame.at(*at), radius, problem.wrap(&ring));
                // It paints nothing, but gives the problem a place that a viewer can zoom to.
                path("place", &frame.dots([*at]))
            }
            Evidence::Edge(edge) => path("route", &frame.lines([*edge])),
            Evidence::Line(Line { p0, p1 }) if p0 == p1 => String::new(),
            Evidence::Line(Line { p0, p1 }) => {
                let overrun = (*p1 - *p0).normalize() * OVERRUN / frame.scale;
                path("witness", &frame.lines([Line::new(*p0 - overrun, *p1 + overrun)]))
            }
            Evidence::Outline(ring) => path("line", &frame.ring(ring)),
            Evidence::Overlap(first, second) => {
                let id = format!("overlap-{}-{index}", problem.index);
                let (first, second) = (frame.ring(first), frame.ring(second));
                format!(
                    r#"<clipPath id="{id}"><path d="{first}"/></clipPath><path class="overlap" clip-path="url(#{id})" d="{second}"/>{}"#,
                    path("line", &(first.clone() + &second)),
                )
            }
        }
    }

    pub(super) fn label_problems(&mut self, drawing: &Drawing, clutter: &Clutter) {
        for problem in &drawing.problems {
            let Some(at) = problem.evidence.iter().find_map(foothold) else { continue };
            let spots = Spot::around(self.frame.at(at), 10.0, pill_size(TAG, &problem.code));
            self.marks.label(clutter.rank(spots), |middle| {
                problem.wrap(&pill(TAG, &problem.code, middle))
            });
        }
    }
}

/// A point of the evidence that a label can stand by.
fn foothold(evidence: &Evidence) -> Option<Point> {
    match evidence {
        Evidence::Vertex(at) => Some(*at),
        Evidence::Edge(line) | Evidence::Line(line) => Some(line.midpoint()),
        Evidence::Outline(ring) | Evidence::Overlap(ring, _) => ring.first().copied(),
    }
}
