//! Duplicating, copying and pasting the statements of shapes and points.

use std::collections::{BTreeSet, HashSet};

use domc_compiler::{Compiler, Let, Model, Role, Statement, SymbolKind};
use domc_geometry::Point;
use domc_syntax::{Keyword, Span};

use crate::change::Outcome;
use crate::doors::bounds_of;
use crate::editor::{Editor, Part, new_name};
use crate::{Locked, Target};

const NOTHING_TO_PASTE: &str = "The clipboard holds no shape or point.";

impl<'a> Editor<'a> {
    /// Each goes below its original, and is that statement as it would be if it were moved and renamed.
    pub(crate) fn duplicate(&mut self, targets: &[Target], by: Point) -> Outcome {
        let mut taken = self.names();
        for part in self.originals(targets)? {
            let statement = self.statement(part);
            let (line, target) = self.twin(part, &mut taken, by)?;
            let level = &self.text
                [self.end_before_level(statement) as usize..statement.span().end as usize];
            self.insert_below(statement, &(line + level));
            self.change.added.push(target);
        }
        Ok(())
    }

    pub(crate) fn copy(&self, targets: &[Target]) -> Outcome<String> {
        let model = self.model;
        let mut copied =
            BTreeSet::from_iter(self.originals(targets)?.iter().map(|it| it.statement()));
        let mut unread = Vec::from_iter(copied.iter().copied());
        while let Some(index) = unread.pop() {
            let names = model.statements[index].syntax().value_names();
            let used = model
                .lets
                .iter()
                .filter(|it| names.iter().any(|name| *name.text == it.declaration.name));
            unread.extend(used.map(|it| it.declaration.statement).filter(|&it| copied.insert(it)));
        }
        let mut statements =
            Vec::from_iter(copied.into_iter().map(|index| &model.statements[index]));
        statements.sort_by_key(|it| !is_let(it));
        Ok(statements.into_iter().map(|it| self.line_of(it)).collect())
    }

    /// A `let` that the text has already keeps its value.
    pub(crate) fn paste(&mut self, clipboard: &str, at: Point, step: i64) -> Outcome {
        let read = Compiler::new(clipboard).snapshot();
        let read = Editor::new(read.quick_analysis());
        let known = self.model.symbols.iter().filter(|it| it.kind == SymbolKind::Let);
        let known: HashSet<&str> = known.map(|it| &*it.declaration.name).collect();
        let is_new =
            |it: &Statement| it.syntax().name().is_some_and(|name| !known.contains(&*name.text));
        let lets =
            Vec::from_iter(read.model.statements.iter().filter(|it| is_let(it) && is_new(it)));
        let things = Vec::from_iter(read.model.statements.iter().filter(|it| is_thing(it)));

        // They are evaluated by themselves, with the `let`s that they will have here.
        let own_lets =
            self.model.statements.iter().filter(|it| is_let(it)).map(|it| self.line_of(it));
        let text: String =
            own_lets.chain(lets.iter().chain(&things).map(|it| read.line_of(it))).collect();
        let alone = Compiler::new(&text).snapshot();
        let alone = Editor::new(alone.quick_analysis());
        let mut parts = Vec::from_iter(parts_of(alone.model).map(|it| it.0));
        parts.sort_by_key(|it| it.statement());
        parts.dedup_by_key(|it| it.statement());
        let added = alone.model.lets.iter().filter(|it| !known.contains(&*it.declaration.name));
        if parts.is_empty() {
            return Err(NOTHING_TO_PASTE.into());
        } else if parts.len() < things.len() || added.count() < lets.len() {
            return Err("A statement on the clipboard has an error. Paste it into the text.".into());
        }

        let by = self.offset_for(alone.model, at, step.max(1));
        for statement in &lets {
            self.add_statement(Keyword::Let, read.line_of(statement).trim_end());
        }
        let mut taken = self.names();
        for part in parts {
            let (line, target) = alone.twin(part, &mut taken, by)?;
            let keyword = alone.statement(part).syntax().keyword().ok_or(NOTHING_TO_PASTE)?;
            self.add_statement(keyword, &(line.replace("\r\n", "\n") + &self.on()));
            self.change.added.push(target);
        }
        let has_more = read.model.statements.iter().any(|it| !is_let(it) && !is_thing(it));
        let left_out = has_more.then(|| "Only the shapes and points were pasted.".to_owned());
        let notices = left_out.into_iter().chain(self.other_value(read.model));
        self.change.notice = notices.reduce(|a, b| a + " " + &b);
        Ok(())
    }

    /// Tells of the first `let` that has another value here than in the `pasted` text.
    fn other_value(&self, pasted: &Model) -> Option<String> {
        pasted.lets.iter().find_map(|Let { declaration, value, .. }| {
            let own = self.model.lets.iter().find(|it| it.declaration.name == declaration.name)?;
            let (name, here) = (&declaration.name, &own.value);
            (here != value)
                .then(|| format!("`{name}` keeps this file's value, {here}, not {value}."))
        })
    }

    fn originals(&self, targets: &[Target]) -> Outcome<Vec<Part<'a>>> {
        let mut wholes = self.wholes(targets)?;
        wholes.retain(|part| !part.is_stop());
        if wholes.is_empty() && !targets.is_empty() {
            return Err(Locked::from("Only shapes and points can be copied."));
        }
        Ok(wholes)
    }

    /// A statement without its level, and with a line end.
    fn line_of(&self, statement: &Statement) -> String {
        [
            &self.text[statement.span().start as usize..self.end_before_level(statement) as usize],
            "\n",
        ]
        .concat()
    }

    /// A part's statement without its level, moved, and under a name that is not yet `taken`.
    fn twin(
        &self,
        part: Part<'a>,
        taken: &mut HashSet<String>,
        by: Point,
    ) -> Outcome<(String, Target)> {
        let statement = self.statement(part);
        let old = statement.syntax().name().expect("shapes and points have names");
        let name = match taken.insert(old.text.to_string()) {
            true => old.text.to_string(),
            false => new_name(taken, old.text.trim_end_matches(|c: char| c.is_ascii_digit()), 2),
        };
        let mut original = Editor::new(self.analysis);
        original.replace(old.span.shifted(statement.start), &name);
        original.move_part(part, by)?;
        let (mut change, start) = (original.finish(), statement.span().start);
        for edit in &mut change.edits {
            edit.span = Span::new(edit.span.start - start, edit.span.end - start);
        }
        let line =
            change.apply(&self.text[start as usize..self.end_before_level(statement) as usize]);
        // That of `rack[2]` is named `rack2[2]`.
        let name = name + &part.declaration().name[old.text.len()..];
        Ok((
            line,
            if matches!(part, Part::Point(_)) {
                Target::Node(name)
            } else {
                Target::Obstacle(name)
            },
        ))
    }

    /// No offset, unless something of `pasted` would then lie exactly on something of this level.
    fn offset_for(&self, pasted: &Model, at: Point, step: i64) -> Point {
        let here = parts_of(self.model).filter(|it| it.1 == self.level);
        let taken: HashSet<&[Point]> = here.map(|it| it.2).collect();
        if !parts_of(pasted).any(|it| taken.contains(it.2)) {
            return Point::default();
        }
        let [min, max] = bounds_of(&Vec::from_iter(parts_of(pasted).flat_map(|it| it.2).copied()));
        let round = |offset: i64| (offset + step / 2).div_euclid(step) * step;
        let by =
            Point::new(round(at.x - min.x.midpoint(max.x)), round(at.y - min.y.midpoint(max.y)));
        if by == Point::default() { Point::new(step, -step) } else { by }
    }
}

/// Every shape and point, with its level and its vertices.
fn parts_of(model: &Model) -> impl Iterator<Item = (Part<'_>, usize, &[Point])> {
    let shapes = model.obstacles.iter().map(|it| (Part::Shape(it), it.level, &it.vertices[..]));
    let points = model.points.iter().filter(|it| !it.is_stop);
    shapes.chain(points.map(|it| (Part::Point(it), it.level, std::slice::from_ref(&it.at))))
}

fn is_let(statement: &Statement) -> bool {
    statement.syntax().keyword() == Some(Keyword::Let)
}

/// Whether it declares a shape or a point.
fn is_thing(statement: &Statement) -> bool {
    Role::of(statement.syntax()).is_some() || statement.syntax().keyword() == Some(Keyword::Point)
}
