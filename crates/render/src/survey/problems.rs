//! Where each diagnostic can be seen.

use domc_compiler::{Code, Diagnostic, Place};
use kurbo::Line;

use super::units;
use crate::drawing::{Drawing, Evidence, Problem};
use crate::figures::corners;

pub(super) fn gather(diagnostics: &[Diagnostic], drawing: &Drawing) -> Vec<Problem> {
    let problem = |(index, diagnostic): (usize, &Diagnostic)| Problem {
        index,
        severity: diagnostic.severity,
        code: diagnostic.code.to_string(),
        message: diagnostic.message.clone(),
        evidence: evidence(diagnostic, drawing),
    };
    diagnostics.iter().enumerate().map(problem).collect()
}

fn evidence(diagnostic: &Diagnostic, drawing: &Drawing) -> Vec<Evidence> {
    let ring = |obstacle: usize| drawing.shapes[obstacle].rings.concat();
    let is_on_lines = matches!(diagnostic.code, Code::CollinearVertices | Code::SharedX);
    let shown = diagnostic.places.iter().filter_map(|&place| match place {
        Place::Point(at) => Some(Evidence::Vertex(units(at))),
        Place::Segment(a, b) if is_on_lines => Some(Evidence::Line(Line::new(units(a), units(b)))),
        Place::Segment(a, b) => Some(Evidence::Edge(Line::new(units(a), units(b)))),
        Place::Obstacle(obstacle) => Some(Evidence::Outline(ring(obstacle))),
        Place::Bounds => drawing.bounds.map(|bounds| Evidence::Outline(corners(bounds))),
        _ => None,
    });
    let mut evidence: Vec<Evidence> = shown.collect();
    if let [Place::Obstacle(first), Place::Obstacle(second), ..] = diagnostic.places[..] {
        evidence.push(Evidence::Overlap(ring(first), ring(second)));
    }
    // A vertex is the most exact place for the label.
    evidence.sort_by_key(|evidence| !matches!(evidence, Evidence::Vertex(_)));
    evidence
}
