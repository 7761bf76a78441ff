//! Adds shapes, points and `let`s to the model, within the limits.

use domc_syntax::ast::{Name, Pair, Transform};
use domc_tables::NODE_LIMIT;

use super::database::Shaped;
use super::ground::MOST_NAME_BYTES;
use super::{Analyser, limits, rings};
use crate::evaluate::{MOST_EFFORT, is_in_range, off_the_grid, too_many_nodes};
use crate::shape::Copies;
use crate::{CentreLine, Declaration, Let, NamedPoint, Obstacle, Role};

impl<'db> Analyser<'db> {
    pub(super) fn add_shape(
        &mut self,
        (statement, level): (usize, usize),
        name: &Name,
        role: Role,
        shaped: &'db Shaped,
    ) {
        let start = self.start(statement);
        self.report.add_shifted(&shaped.errors, start);
        self.effort += shaped.effort;
        let Some((outline, copies)) = &shaped.outline else { return };
        let (declaration, shape_span) =
            (self.model.declaration(statement, name), shaped.span.shifted(start));
        if !self.admit_copies(&declaration, copies, outline.vertices.len()) {
            return;
        }
        if outline.vertices.is_empty() {
            return self.report.add(rings::no_area(&name.text, shape_span, outline));
        }
        let spans = outline.vertex_spans.iter().map(|span| span.map(|it| it.shifted(start)));
        let first = self.model.obstacles.len();
        self.model.obstacles.extend(copies.iter().map(|(indices, place)| Obstacle {
            declaration: declaration.of_copy(&indices),
            role,
            level,
            kind: outline.kind,
            shape_span,
            vertices: outline.vertices.iter().copied().map(&place).collect(),
            vertex_spans: spans.clone().collect(),
            inner_ring: outline.inner_ring,
            centre_line: outline.centre_line.as_ref().map(|line| {
                let points = line.points.iter().copied().map(&place).collect();
                Box::new(CentreLine { points, width: line.width })
            }),
        }));
        let mut vertices = self.model.obstacles[first..].iter().flat_map(|copy| &copy.vertices);
        if let Some(&far) = vertices.find(|&&at| !is_in_range(at)) {
            self.report.add(off_the_grid(shape_span, format!("this reaches {far}")));
            self.model.obstacles.truncate(first);
        }
        self.outlines.resize(self.model.obstacles.len(), Some(outline));
    }

    pub(super) fn add_point(
        &mut self,
        (statement, level): (usize, usize),
        name: &Name,
        pair: &Pair,
        repeats: &[Transform],
    ) {
        let declaration = self.model.declaration(statement, name);
        let (Some(at), Some(copies)) = self.evaluate(statement, |evaluator| {
            (evaluator.point(pair), Copies::of(evaluator, repeats))
        }) else {
            return;
        };
        if !self.admit_copies(&declaration, &copies, 1) {
            return;
        }
        let (at_span, first) = (pair.span.shifted(self.start(statement)), self.model.points.len());
        self.model.points.extend(copies.iter().map(|(indices, place)| NamedPoint {
            declaration: declaration.of_copy(&indices),
            at: place(at),
            at_span,
            level,
            is_stop: false,
        }));
        if let Some(far) = self.model.points[first..].iter().find(|point| !is_in_range(point.at)) {
            let span = repeats
                .last()
                .map_or(at_span, |last| at_span.to(last.span.shifted(self.start(statement))));
            self.report.add(off_the_grid(span, format!("this reaches {}", far.at)));
            self.model.points.truncate(first);
        }
    }

    pub(super) fn add_let(&mut self, statement: usize, name: &Name) {
        if let Some(value) = self.lets.value(&name.text) {
            let declaration = self.model.declaration(statement, name);
            self.model.lets.push(Let { declaration, value });
        }
    }

    fn admit_copies(
        &mut self,
        declaration: &Declaration,
        copies: &Copies,
        nodes_each: usize,
    ) -> bool {
        let symbols = &mut self.model.symbols;
        let symbol = symbols.partition_point(|it| it.declaration.statement < declaration.statement);
        symbols[symbol].copies = copies.counts();
        self.admit(declaration, copies.len(), nodes_each.saturating_mul(copies.len()))
    }

    /// Counts a statement's names and nodes before any is made, and tells whether they are within the limits.
    pub(super) fn admit(&mut self, declaration: &Declaration, names: usize, nodes: usize) -> bool {
        self.node_count = self.node_count.saturating_add(nodes);
        self.name_bytes =
            self.name_bytes.saturating_add(declaration.name.len().saturating_mul(names));
        if self.node_count > NODE_LIMIT {
            let remark = format!("this brings the count to {}", self.node_count);
            self.report.add(too_many_nodes().label(declaration.name_span, remark));
        } else if self.name_bytes > MOST_NAME_BYTES {
            self.report.add(limits::name_too_long(declaration.name_span));
        }
        self.is_within_limits()
    }

    pub(super) fn is_within_limits(&self) -> bool {
        self.node_count <= NODE_LIMIT
            && self.name_bytes <= MOST_NAME_BYTES
            && self.effort <= MOST_EFFORT
    }
}
