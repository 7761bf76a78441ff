//! Finds every name in a statement.

use crate::ast::*;

impl Statement {
    /// The name it declares and all those it uses, in the order typed. In a statement that is not
    /// broken, every other word is a keyword.
    pub fn names(&self) -> Vec<&Name> {
        let mut names = Names(self.name().into_iter().collect());
        match &self.kind {
            StatementKind::Crs { .. } | StatementKind::Broken { .. } => (),
            StatementKind::Bounds { from, to } => names.pairs([from, to]),
            StatementKind::Param { value, .. } | StatementKind::Let { value, .. } => {
                names.expr(value);
            }
            StatementKind::Point { at, .. } => names.pairs([at]),
            StatementKind::Obstacle { shape, transforms, .. } => {
                names.shape(shape);
                transforms.iter().for_each(|transform| names.transform(transform));
            }
            StatementKind::Query { from, to, expectations, .. } => {
                names.node(from);
                names.node(to);
                expectations.iter().for_each(|expectation| names.expr(&expectation.limit));
            }
        }
        names.0
    }
}

struct Names<'a>(Vec<&'a Name>);

impl<'a> Names<'a> {
    fn shape(&mut self, shape: &'a Shape) {
        match &shape.kind {
            ShapeKind::Polygon(pairs) | ShapeKind::Hull(pairs) => self.pairs(pairs),
            ShapeKind::Rect { from, to } => self.pairs([from, to]),
            ShapeKind::Regular { sides, radius, centre } => {
                self.expr(sides);
                self.expr(radius);
                self.pairs([centre]);
            }
        }
    }

    fn transform(&mut self, transform: &'a Transform) {
        match &transform.kind {
            TransformKind::Rotate(degrees) => self.expr(degrees),
            TransformKind::Move(by) => self.pairs([by]),
        }
    }

    fn node(&mut self, node: &'a NodeRef) {
        self.0.push(&node.name);
        node.index.iter().for_each(|index| self.expr(index));
    }

    fn pairs(&mut self, pairs: impl IntoIterator<Item = &'a Pair>) {
        pairs.into_iter().flat_map(|pair| [&pair.x, &pair.y]).for_each(|expr| self.expr(expr));
    }

    fn expr(&mut self, expr: &'a Expr) {
        match &expr.kind {
            ExprKind::Number(_) => (),
            ExprKind::Name(name) => self.0.push(name),
            ExprKind::Negate(inner) => self.expr(inner),
            ExprKind::Chain(first, rest) => {
                self.expr(first);
                rest.iter().for_each(|(_, operand)| self.expr(operand));
            }
        }
    }
}
