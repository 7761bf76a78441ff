//! Finds every expression and every name in a statement.

use crate::ast::*;

impl Statement {
    /// Its outermost expressions, in the order typed. A word given to a `param` is one too.
    pub fn expressions(&self) -> Vec<&Expr> {
        match &self.kind {
            StatementKind::Broken { .. } => Vec::new(),
            StatementKind::Crs { origin, .. } => coordinates(origin),
            StatementKind::Bounds { from, to } => coordinates([from, to]),
            StatementKind::Param { value, .. } | StatementKind::Let { value, .. } => vec![value],
            StatementKind::Point { at, .. } => coordinates([at]),
            StatementKind::Obstacle { shape, transforms, .. } => {
                let mut all = match &shape.kind {
                    ShapeKind::Polygon(pairs) | ShapeKind::Hull(pairs) => coordinates(pairs),
                    ShapeKind::Rect { from, to } => coordinates([from, to]),
                    ShapeKind::Regular { sides, radius, centre } => {
                        vec![sides, radius, &centre.x, &centre.y]
                    }
                };
                all.extend(transforms.iter().flat_map(|transform| match &transform.kind {
                    TransformKind::Rotate(degrees) => vec![degrees],
                    TransformKind::Move(by) => coordinates([by]),
                }));
                all
            }
            StatementKind::Query { from, to, expectations, .. } => {
                let limits = expectations.iter().map(|expectation| &expectation.limit);
                from.index.iter().chain(&to.index).chain(limits).collect()
            }
        }
    }

    /// The name it declares and all those it uses, in the order typed. In a statement that is not
    /// broken, every other word is a keyword.
    pub fn names(&self) -> Vec<&Name> {
        let mut names = Vec::from_iter(self.name());
        if let StatementKind::Query { from, to, .. } = &self.kind {
            names.extend([&from.name, &to.name]);
        }
        self.expressions().into_iter().for_each(|expr| collect_names(expr, &mut names));
        names.sort_by_key(|name| name.span);
        names
    }
}

fn coordinates<'a>(pairs: impl IntoIterator<Item = &'a Pair>) -> Vec<&'a Expr> {
    pairs.into_iter().flat_map(|pair| [&pair.x, &pair.y]).collect()
}

fn collect_names<'a>(expr: &'a Expr, names: &mut Vec<&'a Name>) {
    match &expr.kind {
        ExprKind::Number(_) => (),
        ExprKind::Name(name) => names.push(name),
        ExprKind::Negate(inner) => collect_names(inner, names),
        ExprKind::Chain(first, rest) => {
            collect_names(first, names);
            rest.iter().for_each(|(_, operand)| collect_names(operand, names));
        }
    }
}
