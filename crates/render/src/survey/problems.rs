//! Where each diagnostic can be seen.

use domc_compiler::{Code, Diagnostic, Place};
use kurbo::{Line, Rect};

use super::{Survey, units};
use crate::drawing::{Evidence, Problem};
use crate::figures::corners;
use crate::{Layer, Options};

impl Survey<'_> {
    pub(super) fn problems(
        &self,
        diagnostics: &[Diagnostic],
        bounds: Option<Rect>,
        options: &Options,
    ) -> Vec<Problem> {
        // Any room has vertices in line, and their witnesses would clutter it.
        let is_shown = |index: usize, diagnostic: &Diagnostic| {
            diagnostic.is_error()
                || !is_on_lines(diagnostic)
                || options.layers.contains(&Layer::Witnesses)
                || options.witnesses.contains(&index)
        };
        let problem = |(index, diagnostic): (usize, &Diagnostic)| Problem {
            index,
            severity: diagnostic.severity,
            code: diagnostic.code.to_string(),
            message: diagnostic.message.clone(),
            evidence: if is_shown(index, diagnostic) {
                self.evidence(diagnostic, bounds)
            } else {
                Vec::new()
            },
        };
        diagnostics.iter().enumerate().map(problem).collect()
    }

    fn evidence(&self, diagnostic: &Diagnostic, bounds: Option<Rect>) -> Vec<Evidence> {
        let ring = |obstacle: usize| {
            self.model.obstacles[obstacle].vertices.iter().copied().map(units).collect()
        };
        let (is_on_lines, places) =
            (is_on_lines(diagnostic), self.model.places_on(self.level.index, diagnostic));
        let shown = places.iter().filter_map(|&place| match place {
            Place::Point(at) => Some(Evidence::Vertex(units(at))),
            Place::Segment(a, b) if is_on_lines => {
                Some(Evidence::Line(Line::new(units(a), units(b))))
            }
            Place::Segment(a, b) => Some(Evidence::Edge(Line::new(units(a), units(b)))),
            Place::Obstacle(obstacle) => Some(Evidence::Outline(ring(obstacle))),
            Place::Bounds => bounds.map(|bounds| Evidence::Outline(corners(bounds))),
            _ => None,
        });
        let mut evidence: Vec<Evidence> = shown.collect();
        if let [Place::Obstacle(first), Place::Obstacle(second), ..] = places[..] {
            evidence.push(Evidence::Overlap(ring(first), ring(second)));
        }
        // A vertex is the most exact place for the label.
        evidence.sort_by_key(|evidence| !matches!(evidence, Evidence::Vertex(_)));
        evidence
    }
}

fn is_on_lines(diagnostic: &Diagnostic) -> bool {
    matches!(diagnostic.code, Code::CollinearVertices | Code::SharedX)
}
