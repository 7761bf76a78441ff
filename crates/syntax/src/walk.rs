//! Finds every expression and every name in a statement.

use crate::ast::*;
use crate::{MapOption, Span};

/// A word in a statement that is neither a keyword nor one of its [names](Statement::names).
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Word {
    /// What follows the dot in `depot.dock`.
    Member,
    Option(MapOption),
    /// The value of an option, which may be in quotes.
    Value,
}

impl Statement {
    /// Its outermost expressions, in the order typed. A word given to a `param` is one too.
    pub fn expressions(&self) -> Vec<&Expr> {
        match &self.kind {
            StatementKind::Broken { .. } | StatementKind::Level { .. } => Vec::new(),
            StatementKind::Crs { origin, .. } => coordinates(origin),
            StatementKind::Bounds { from, to } | StatementKind::Image { from, to, .. } => {
                coordinates([from, to])
            }
            StatementKind::Param { value, .. } | StatementKind::Let { value, .. } => vec![value],
            StatementKind::Map { options, .. } => {
                let values = options.iter().map(|clause| match &clause.value {
                    MapValue::Number(number) => vec![number],
                    MapValue::Corners(pairs) => coordinates(&**pairs),
                    MapValue::Nothing | MapValue::Text(..) => Vec::new(),
                });
                values.flatten().collect()
            }
            StatementKind::Point { at, repeats, .. } => {
                coordinates([at]).into_iter().chain(repeats.iter().flat_map(operands)).collect()
            }
            StatementKind::Obstacle { shape, transforms, .. }
            | StatementKind::Floor { shape, transforms, .. }
            | StatementKind::Wall { shape, transforms, .. }
            | StatementKind::Opening { shape, transforms, .. } => {
                let mut all = match &shape.kind {
                    ShapeKind::Polygon(pairs) | ShapeKind::Hull(pairs) => coordinates(pairs),
                    ShapeKind::Rect { from, to } => coordinates([from, to]),
                    ShapeKind::Regular { sides, radius, centre } => {
                        vec![sides, radius, &centre.x, &centre.y]
                    }
                    ShapeKind::Circle { radius, centre } => vec![radius, &centre.x, &centre.y],
                    ShapeKind::Line { points, width } => {
                        [coordinates(points), vec![width]].concat()
                    }
                };
                all.extend(transforms.iter().flat_map(operands));
                all
            }
            StatementKind::Query { expectations, .. } => {
                let limits = expectations.iter().map(|expectation| &expectation.limit);
                self.ends().flat_map(NodeRef::expressions).chain(limits).collect()
            }
            StatementKind::Link { cost, .. } => {
                self.ends().flat_map(NodeRef::expressions).chain(cost).collect()
            }
        }
    }

    /// The two ends of a query, or the stops of a link.
    pub fn ends(&self) -> impl Iterator<Item = &NodeRef> {
        let (ends, stops) = match &self.kind {
            StatementKind::Query { from, to, .. } => (Some([from, to]), &[][..]),
            StatementKind::Link { stops, .. } => (None, &stops[..]),
            _ => (None, &[][..]),
        };
        ends.into_iter().flatten().chain(stops)
    }

    /// The names of the shapes and points that a query or a link uses, in the order typed.
    pub fn node_names(&self) -> Vec<&Name> {
        self.ends().flat_map(NodeRef::parts).map(|part| &part.name).collect()
    }

    /// The names in its expressions, in the order typed.
    #[doc(hidden)]
    pub fn value_names(&self) -> Vec<&Name> {
        let mut names = Vec::new();
        self.expressions().into_iter().for_each(|expr| collect_names(expr, &mut names));
        names
    }

    /// The name it declares and all those it uses, in the order typed. A map's options and the
    /// names of its shapes are not among them.
    pub fn names(&self) -> Vec<&Name> {
        let mut names = Vec::from_iter(self.name());
        names.extend(self.node_names());
        names.extend(self.value_names());
        names.extend(self.ends().flat_map(|end| &end.on).chain(&self.on).map(|on| &on.level));
        if let StatementKind::Query { without, .. } = &self.kind {
            names.extend(without);
        }
        names.sort_by_key(|name| name.span);
        names
    }

    /// The words that are no names or keywords, in the order typed.
    #[doc(hidden)]
    pub fn other_words(&self) -> Vec<(Span, Word)> {
        match &self.kind {
            StatementKind::Query { .. } | StatementKind::Link { .. } => {
                let members = self.ends().flat_map(NodeRef::parts).flat_map(|part| &part.member);
                members.map(|member| (member.span, Word::Member)).collect()
            }
            StatementKind::Map { options, .. } => {
                let words = options.iter().flat_map(|clause| {
                    let value = match clause.value {
                        MapValue::Text(_, span) => Some((span, Word::Value)),
                        _ => None,
                    };
                    [(clause.word_span, Word::Option(clause.option))].into_iter().chain(value)
                });
                words.collect()
            }
            _ => Vec::new(),
        }
    }
}

impl NodeRef {
    /// Itself, and the edge that it meets if there is one. A position has no parts.
    pub fn parts(&self) -> impl Iterator<Item = &Self> {
        self.at.is_none().then_some(self).into_iter().chain(self.meets.as_deref())
    }

    /// All the indices that follow its name.
    pub fn indices(&self) -> impl Iterator<Item = &Expr> {
        self.index.iter().chain(&self.more_indices)
    }

    fn expressions(&self) -> impl Iterator<Item = &Expr> {
        let indices = self.parts().flat_map(Self::indices);
        indices.chain(&self.number).chain(coordinates(self.at.as_deref()))
    }
}

fn operands(transform: &Transform) -> Vec<&Expr> {
    match &transform.kind {
        TransformKind::Rotate(degrees) => vec![degrees],
        TransformKind::Move(by) => coordinates([by]),
        TransformKind::Repeat(count, by) => vec![count, &by.x, &by.y],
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
