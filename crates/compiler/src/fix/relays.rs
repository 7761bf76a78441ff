//! The fix that joins the islands of a radio network by new points.

use std::collections::HashSet;

use domc_geometry::{Job, Point, Stop};
use domc_syntax::Span;

use super::{Fix, Fixer, TextEdit};
use crate::Analysis;
use crate::model::connections::Connections;

/// Relays for a radio network, and the edit that declares them.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Relays {
    /// Their names and places.
    pub points: Vec<(String, Point)>,
    /// Adds them after the last point, and changes nothing else.
    pub fix: Fix,
}

impl Analysis {
    /// Few new points on the ground that join as many islands of a radio network as can be joined.
    /// `None` if there are none, or if it would take more than a domain or the memory budget can hold.
    pub fn relays(&self) -> Option<Relays> {
        let job = Job { memory_budget: self.memory_budget, ..Job::default() };
        Fixer::new(&self.text, &self.model).relays(&job).ok()?
    }
}

impl Fixer<'_> {
    pub(crate) fn relays(&self, job: &Job) -> Result<Option<Relays>, Stop> {
        let model = self.model;
        let (connections, mut places, mut levels) =
            (Connections::new(model), Vec::new(), Vec::new());
        for level in model.each_level().filter(|level| !connections.is_whole(*level)) {
            let Some((ground, links)) = level.ground().zip(level.links()) else { return Ok(None) };
            let is_free = |at: Point| {
                (model.bounds.statement.is_none() || model.bounds.strictly_holds(at))
                    && crate::evaluate::is_in_range(at)
                    && ground.place(at).is_some_and(|(place, _)| place == at)
            };
            places.extend(links.find_relays(ground.scene(), is_free, job)?);
            levels.resize(places.len(), level.index);
        }
        let room = domc_tables::NODE_LIMIT.saturating_sub(model.node_count());
        if !(1..=room).contains(&places.len()) {
            return Ok(None);
        }

        let taken: HashSet<&str> = model.symbols.iter().map(|it| &*it.declaration.name).collect();
        let names = (1..).map(|k| format!("relay_{k}")).filter(|name| !taken.contains(&**name));
        let points: Vec<(String, Point)> = names.zip(places).collect();
        let last = model.points.last().map(|point| point.declaration.statement);
        let (at, newline) = (self.end_of_line_after(last), self.newline());
        let lines = points.iter().zip(levels).map(|((name, at), level)| {
            format!("{newline}point {name} = {}", model.position_name(*at, level))
        });
        let edit = TextEdit {
            span: Span::new(at, at),
            text: newline.to_owned() + &String::from_iter(lines),
        };
        let title = match points.len() {
            1 => "Add a relay".to_owned(),
            count => format!("Add {count} relays"),
        };
        Ok(Some(Relays { points, fix: Fix { title, edits: vec![edit] } }))
    }

    /// The first end of a line that is outside any statement, from the end of this one or the last.
    fn end_of_line_after(&self, statement: Option<usize>) -> u32 {
        let statements = &self.model.statements;
        let mut end = 0;
        for (k, next) in statements.iter().enumerate().skip(statement.unwrap_or(0)) {
            if statement.is_some_and(|first| k > first) && next.span().start > end {
                break;
            }
            let rest = &self.text[next.span().end as usize..];
            end = next.span().end + rest.find(['\r', '\n']).unwrap_or(rest.len()) as u32;
        }
        end
    }
}
