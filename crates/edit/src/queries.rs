//! Adding a query, and giving one another end.

use domc_compiler::{Number, Statement};
use domc_geometry::Point;
use domc_syntax::ast::{Expr, ExprKind, StatementKind};

use crate::change::Outcome;
use crate::editor::{Editor, new_name};
use crate::{Locked, grid};

/// Where a route ends or a link stops.
pub(crate) struct Place {
    /// As the text should spell it.
    pub(crate) name: String,
    pub(crate) at: Point,
    pub(crate) level: usize,
}

impl<'a> Editor<'a> {
    pub(crate) fn add_query(&mut self, [from, to]: [&str; 2]) -> Outcome {
        let (from, to) = (self.place(from)?.name, self.place(to)?.name);
        let name = new_name(&mut self.names(), "route", 1);
        self.append(&format!("query {name} = route {from} -> {to}"));
        Ok(())
    }

    pub(crate) fn reroute(&mut self, query: &str, ends: [Option<&str>; 2]) -> Outcome {
        let statement = self.query_named(query)?.1;
        for (old, new) in statement.syntax().ends().zip(ends) {
            let Some(new) = new else { continue };
            let mut coordinates = old.at.iter().flat_map(|at| [&at.x, &at.y]);
            if let Some(computed) = coordinates.find(|it| self.literal(statement, it).is_none()) {
                return Err(Locked::computed("That end", self.source(statement, computed.span)));
            }
            let span = old.span.shifted(statement.start);
            if !self.comments(span).is_empty() {
                return Err("That end holds a comment. Change it in the text.".into());
            }
            self.replace(span, self.place(new)?.name);
        }
        Ok(())
    }

    /// Its statement, and the index of that.
    pub(crate) fn query_named(&self, name: &str) -> Outcome<(usize, &'a Statement)> {
        let is_it = |(_, statement): &(usize, &Statement)| matches!(&statement.syntax().kind, StatementKind::Query { name: own, .. } if *own.text == *name);
        self.model.statements.iter().enumerate().find(is_it).ok_or_else(|| Locked::missing(name))
    }

    /// Reads a node's name or a position. Nothing of `text` itself gets into the domain.
    pub(crate) fn place(&self, text: &str) -> Outcome<Place> {
        let model = self.model;
        let parsed = domc_syntax::parse(&format!("point p = {text}")).statement;
        let StatementKind::Point { at, repeats, .. } = &parsed.kind else {
            let node = model.node_named(text).ok_or_else(|| Locked::missing(text))?;
            return Ok(Place {
                name: model.node_name(node),
                at: model.position(node),
                level: model.level_of(node),
            });
        };
        let steps = |expr: &Expr| match expr.kind {
            ExprKind::Number(value) if repeats.is_empty() => Number::from(value).to_steps(),
            _ => None,
        };
        let (x, y) = steps(&at.x)
            .zip(steps(&at.y))
            .ok_or("A position is two plain numbers, as in (3, 4).")?;
        let at = grid::shifted(Point::new(x, y), Point::default())?;
        let level = parsed.on.map_or(Ok(0), |on| self.level_named(&on.level.text))?;
        Ok(Place { name: model.position_name(at, level), at, level })
    }
}
