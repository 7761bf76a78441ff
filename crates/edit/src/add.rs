//! New statements, and where in the text they go.

use domc_compiler::{Number, Statement};
use domc_geometry::Point;
use domc_syntax::Keyword;

use crate::change::Outcome;
use crate::editor::{Editor, new_name};
use crate::{Figure, Role, Target, grid, starting_params};

/// The usual order of statements in a text.
const ORDER: &[Keyword] = &[
    Keyword::Param,
    Keyword::Let,
    Keyword::Level,
    Keyword::Image,
    Keyword::Map,
    Keyword::Floor,
    Keyword::Wall,
    Keyword::Opening,
    Keyword::Obstacle,
    Keyword::Point,
    Keyword::Link,
];

impl Editor<'_> {
    pub(crate) fn add_shape(&mut self, role: Role, figure: &Figure) -> Outcome {
        let (keyword, stem) = match (role, figure) {
            (Role::Wall, Figure::Line { .. }) => (Keyword::Wall, "wall"),
            (Role::Wall, _) | (_, Figure::Line { .. }) => {
                return Err("A wall is a line, and no other shape is.".into());
            }
            (Role::Floor, _) => (Keyword::Floor, "floor"),
            (Role::Opening, _) => (Keyword::Opening, "door"),
            (Role::Obstacle, Figure::Rect { .. }) => (Keyword::Obstacle, "box"),
            (Role::Obstacle, Figure::Circle { .. }) => (Keyword::Obstacle, "disc"),
            (Role::Obstacle, Figure::Polygon { .. }) => (Keyword::Obstacle, "shape"),
        };
        let name = self.declare(keyword, stem, &spell(figure)?);
        self.change.added.push(Target::Obstacle(name));
        Ok(())
    }

    pub(crate) fn add_point(&mut self, at: Point) -> Outcome {
        let name = self.declare(Keyword::Point, "point", &at.to_string());
        self.change.added.push(Target::Node(name));
        Ok(())
    }

    /// Declares it on the level that the user looks at, and returns its name.
    pub(crate) fn declare(&mut self, keyword: Keyword, stem: &str, value: &str) -> String {
        let name = new_name(&mut self.names(), stem, 1);
        let line = format!("{} {name} = {value}{}", keyword.as_str(), self.on());
        // The formatter wraps a long list.
        self.add_statement(keyword, domc_syntax::format(&line).unwrap_or(line).trim_end());
        name
    }

    /// Puts it below the last of its kind, or else of the nearest kind that usually comes before it.
    /// The last on the same level is preferred.
    pub(crate) fn add_statement(&mut self, keyword: Keyword, line: &str) {
        let (statements, newline) = (&self.model.statements, self.newline());
        let line = line.replace('\n', newline);
        let last = |kind: &Keyword| -> Option<(&Statement, Keyword)> {
            let mut all = (0..statements.len())
                .rev()
                .filter(|&k| statements[k].syntax().keyword() == Some(*kind));
            let here = all.clone().find(|&k| self.model.level_of_statement(k) == Some(self.level));
            Some((&statements[here.or_else(|| all.next())?], *kind))
        };
        let gap = |above| {
            if matches!(above, Keyword::Param | Keyword::Level | Keyword::Map) && keyword != above {
                newline
            } else {
                ""
            }
        };
        // A `let` may stand anywhere, so it tells where only another `let` goes.
        let kinds = ORDER.iter().rev().skip_while(|&&kind| kind != keyword);
        match kinds.filter(|&&kind| kind != Keyword::Let || kind == keyword).find_map(last) {
            Some((above, kind)) => self.insert_below(above, &[gap(kind), &line].concat()),
            None => {
                let mut text = String::new();
                if statements.is_empty() && self.change.edits.is_empty() {
                    // A param that is being set takes the place of the usual one.
                    let setting = line.split_inclusive('=').next().unwrap_or_default();
                    let params = starting_params(0, false);
                    let others = params.lines().filter(|other| !other.starts_with(setting));
                    text.extend(
                        others.flat_map(|other| [other, newline]).chain([gap(Keyword::Param)]),
                    );
                }
                self.append(&(text + &line));
            }
        }
    }

    /// Puts it on a line of its own at the end of the text.
    pub(crate) fn append(&mut self, line: &str) {
        let (end, newline) = (self.text.len() as u32, self.newline());
        let appended = self.change.edits.iter().rfind(|edit| edit.span.start == end);
        let before = appended.map_or(self.text, |edit| &edit.text);
        let is_open = !before.is_empty() && !before.ends_with(['\n', '\r']);
        self.insert(end, [if is_open { newline } else { "" }, line, newline].concat());
    }
}

fn spell(figure: &Figure) -> Outcome<String> {
    let length = |units: f64, least: i64| match grid::steps(units)? {
        steps if steps >= least => Ok(Number::from_steps(steps)),
        _ => Outcome::Err("That is too small to be a shape.".into()),
    };
    Ok(match figure {
        Figure::Rect { from, to } => {
            let (a, b) = (grid::point(*from)?, grid::point(*to)?);
            if a.x == b.x || a.y == b.y {
                return Err("A rectangle needs a width and a height.".into());
            }
            let [min, max] = [i64::min, i64::max].map(|of| Point::new(of(a.x, b.x), of(a.y, b.y)));
            format!("rect {min} to {max}")
        }
        Figure::Circle { centre, radius } => {
            format!("circle radius {} at {}", length(*radius, 1)?, grid::point(*centre)?)
        }
        Figure::Polygon { points } => {
            format!("polygon {}", list(points, 3, "A polygon needs three corners.")?)
        }
        Figure::Line { points, width } => {
            format!(
                "line {} width {}",
                list(points, 2, "A wall needs two ends.")?,
                length(*width, 2)?
            )
        }
    })
}

/// A point given twice in a row, as by a double click, counts once.
fn list(points: &[[f64; 2]], least: usize, too_few: &str) -> Outcome<String> {
    let mut points = points.iter().map(|&at| grid::point(at)).collect::<Outcome<Vec<_>>>()?;
    points.dedup();
    if points.len() < least {
        return Err(too_few.into());
    }
    Ok(format!("[{}]", Vec::from_iter(points.iter().map(Point::to_string)).join(", ")))
}
