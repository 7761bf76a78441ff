//! Levels, and the links between places on them.

use domc_compiler::{Link, NamedPoint, Node, Number};
use domc_syntax::ast::Pair;
use domc_syntax::{Keyword, is_name};

use crate::change::Outcome;
use crate::editor::{Editor, Part, new_name};
use crate::queries::Place;
use crate::{Locked, Target, grid};

/// What a new link between levels costs at least, in units. Its stops may lie one above the other.
const LEAST_CLIMB: f64 = 1.0;

impl<'a> Editor<'a> {
    pub(crate) fn level_named(&self, name: &str) -> Outcome<usize> {
        self.model.level_named(name).ok_or_else(|| Locked(format!("There is no level `{name}`.")))
    }

    /// What ends a new statement, to put it on the level that the user looks at.
    pub(crate) fn on(&self) -> String {
        match self.level {
            0 => String::new(),
            level => format!(" on {}", self.model.levels[level].name),
        }
    }

    pub(crate) fn add_level(&mut self, name: &str) -> Outcome {
        check_name(name)?;
        if self.model.level_named(name).is_some() {
            return Err(Locked(format!("There is a level `{name}` already.")));
        }
        self.add_statement(Keyword::Level, &format!("level {name}"));
        Ok(())
    }

    pub(crate) fn add_link(
        &mut self,
        stops: &[String],
        stem: &str,
        is_one_way: bool,
        cost: Option<f64>,
    ) -> Outcome {
        check_name(stem)?;
        let stops = stops.iter().map(|stop| self.stop_at(stop)).collect::<Outcome<Vec<_>>>()?;
        let steps = || stops.iter().zip(stops.iter().skip(1));
        if stops.len() < 2 || steps().any(|(a, b)| (a.level, a.at) == (b.level, b.at)) {
            return Err("A link needs two different stops.".into());
        }
        let is_steep =
            steps().any(|(a, b)| a.level != b.level && a.at.distance(b.at) < LEAST_CLIMB);
        let cost = match cost.or(is_steep.then_some(LEAST_CLIMB)).map(grid::steps).transpose()? {
            Some(..=0) => return Err("A link's cost is above 0.".into()),
            Some(steps) => format!(" cost {}", Number::from_steps(steps)),
            None => String::new(),
        };
        let name = new_name(&mut self.names(), stem, 1);
        let way = Vec::from_iter(stops.iter().map(|stop| &*stop.name)).join(if is_one_way {
            " -> "
        } else {
            " <-> "
        });
        self.add_statement(Keyword::Link, &format!("link {name} = {way}{cost}"));
        self.change.added.push(Target::Link(name));
        Ok(())
    }

    /// A link can name only a point, so any other node is written as its position.
    fn stop_at(&self, text: &str) -> Outcome<Place> {
        let place = self.place(text)?;
        Ok(match self.model.node_named(&place.name) {
            Some(Node::Point(point)) if !self.model.points[point].is_stop => place,
            _ => Place { name: self.model.position_name(place.at, place.level), ..place },
        })
    }

    /// The stops of a link, in order.
    pub(crate) fn stops(&self, link: &'a Link) -> impl Iterator<Item = &'a NamedPoint> + use<'a> {
        let points = &self.model.points;
        link.stops.iter().filter_map(|stop| match stop.node? {
            Node::Point(point) => points.get(point),
            Node::Vertex { .. } => None,
        })
    }

    /// What moves when a link is dragged: its typed stops on the level that the user looks at.
    pub(crate) fn stops_here(&self, name: &str) -> Outcome<Vec<Part<'a>>> {
        let link = self.model.declared_links.iter().find(|it| it.declaration.name == name);
        let stops = self.stops(link.ok_or_else(|| Locked::missing(name))?);
        let here = stops.filter(|stop| stop.level == self.level && self.typed_stop(stop).is_ok());
        Ok(here.map(Part::Point).collect())
    }

    /// The position of a stop, as its link has it.
    pub(crate) fn typed_stop(&self, stop: &'a NamedPoint) -> Outcome<&'a Pair> {
        let statement = self.statement(Part::Point(stop));
        let own = statement
            .syntax()
            .ends()
            .find(|end| end.span.shifted(statement.start).touches(stop.at_span.start));
        own.and_then(|end| end.at.as_deref()).ok_or_else(|| {
            let (name, point) = (&stop.declaration.name, &self.text[stop.at_span.range()]);
            Locked(format!("{name} is at {point}. Move that, and the link follows."))
        })
    }
}

fn check_name(name: &str) -> Outcome {
    let rule = "A name has only letters, digits and `_`, and starts with no digit.";
    if is_name(name) { Ok(()) } else { Err(rule.into()) }
}
