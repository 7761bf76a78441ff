//! The statements that stand once, params and each level's image, and the compiler's own fixes.

use domc_compiler::{Number, Param, Statement};
use domc_geometry::Point;
use domc_syntax::ast::{Pair, StatementKind};
use domc_syntax::{Keyword, Span, quote};

use crate::change::Outcome;
use crate::editor::Editor;
use crate::{Locked, grid};

impl<'a> Editor<'a> {
    pub(crate) fn set_param(&mut self, name: &str, value: &str) -> Outcome {
        let param =
            Param::from_name(name).ok_or_else(|| Locked(format!("There is no param `{name}`.")))?;
        let (name, words) = (param.name(), param.words());
        let value = match value.trim().parse::<f64>() {
            _ if words.contains(&value) => value.to_owned(),
            Ok(number) if param == Param::MaxStretch && number < 1.0 => {
                return Err(
                    "The bound on stretch is at least 1, which gives shortest paths.".into()
                );
            }
            Ok(number) if words.is_empty() && (0.0..=Param::LARGEST).contains(&number) => {
                Number::from_steps(grid::steps(number)?).to_string()
            }
            _ if words.is_empty() => {
                return Err(Locked(format!("`{name}` takes a number from 0 to 1e9.")));
            }
            _ => return Err(Locked(format!("`{name}` takes one of these: {}.", words.join(", ")))),
        };
        let present = self.model.statements.iter().find_map(|it| match &it.syntax().kind {
            StatementKind::Param { name, value, .. }
                if Param::from_name(&name.text) == Some(param) =>
            {
                Some((it, value))
            }
            _ => None,
        });
        match present {
            Some((statement, old))
                if words.is_empty() && self.literal(statement, old).is_none() =>
            {
                return Err(Locked::computed(
                    &format!("`{name}`"),
                    self.source(statement, old.span),
                ));
            }
            Some((statement, old)) => self.replace(old.span.shifted(statement.start), value),
            None => self.add_statement(Keyword::Param, &format!("param {name} = {value}")),
        }
        Ok(())
    }

    pub(crate) fn place_image(&mut self, path: &str, corners @ [from, to]: [Point; 2]) -> Outcome {
        let Ok((statement, path_span, pairs)) = self.image() else {
            self.add_statement(
                Keyword::Image,
                &format!("image {} from {from} to {to}{}", quote(path), self.on()),
            );
            return Ok(());
        };
        self.replace(path_span.shifted(statement.start), quote(path));
        pairs
            .into_iter()
            .zip(corners)
            .try_for_each(|(pair, at)| self.set_corner(statement, pair, at))
    }

    pub(crate) fn scale_image(
        &mut self,
        [[ax, ay], [bx, by]]: [[f64; 2]; 2],
        length: f64,
    ) -> Outcome {
        let factor = length / (bx - ax).hypot(by - ay);
        if !(factor.is_finite() && factor > 0.0) {
            return Err("A scale needs two different positions, and a length above 0.".into());
        }
        let (statement, _, pairs) = self.image()?;
        let [from, to] =
            pairs.map(|pair| self.value(pair).ok_or_else(|| Locked::missing("The image")));
        let (from, to) = (from?, to?);
        let size = Point::new(to.x - from.x, to.y - from.y).to_units().map(|side| side * factor);
        let least = size[0].abs().min(size[1].abs());
        let size = grid::offset(size.map(|side| grid::tidy(side, least * 10.0)))?;
        if size.x == 0 || size.y == 0 {
            return Err("At that scale nothing is left of the image.".into());
        }
        self.set_corner(statement, pairs[1], grid::shifted(from, size)?)
    }

    pub(crate) fn delete_image(&mut self) -> Outcome {
        self.remove(self.image()?.0.span());
        Ok(())
    }

    pub(crate) fn fix(&mut self, title: &str) -> Outcome {
        let mut fixes = self.analysis.diagnostics.iter().flat_map(|it| &it.fixes);
        let fix = fixes.find(|fix| fix.title == title).ok_or("That fix no longer applies.")?;
        self.change.edits.clone_from(&fix.edits);
        Ok(())
    }

    /// This level's `image` statement, its path and its corners.
    fn image(&self) -> Outcome<(&'a Statement, Span, [&'a Pair; 2])> {
        let is_here = |index| self.model.level_of_statement(index) == Some(self.level);
        let found =
            self.model.statements.iter().zip(0..).find_map(|(it, index)| match &it.syntax().kind {
                StatementKind::Image { path_span, from, to, .. } if is_here(index) => {
                    Some((it, *path_span, [from, to]))
                }
                _ => None,
            });
        found.ok_or_else(|| Locked::missing("The image"))
    }

    fn value(&self, pair: &Pair) -> Option<Point> {
        let value = self.model.evaluator();
        let at = Point::new(value(&pair.x)?.to_steps()?, value(&pair.y)?.to_steps()?);
        grid::shifted(at, Point::default()).ok()
    }

    fn set_corner(&mut self, statement: &Statement, pair: &Pair, at: Point) -> Outcome {
        let old = self.value(pair);
        for (expr, old, new) in
            [(&pair.x, old.map(|it| it.x), at.x), (&pair.y, old.map(|it| it.y), at.y)]
        {
            match self.literal(statement, expr) {
                _ if old == Some(new) => {}
                Some(_) => self.set(statement, expr, new),
                None => {
                    return Err(Locked::computed(
                        "The image's corner",
                        self.source(statement, expr.span),
                    ));
                }
            }
        }
        Ok(())
    }
}
