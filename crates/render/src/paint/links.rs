//! Links: a square at each stop, and a line for each step that stays on the level.

use kurbo::Line;

use super::routes::arrow;
use super::{Clutter, Painting, Row, group};
use crate::drawing::{Drawing, Link, Target};
use crate::marks::{Spot, Zooms};
use crate::markup::path;
use crate::text::{Align, PLAIN, shorten};

const SQUARE: &str = "M-5.5-5.5h11v11h-11z";
const CROSS: &str = "M-3-3L3 3M-3 3L3-3";
/// Links are named once their stops lie about this many pixels apart.
const STOP_SPACING: f64 = 60.0;

impl Link {
    fn target(&self) -> Target {
        Target { kind: "link", name: self.name.clone() }
    }

    fn wrap(&self, content: &str) -> String {
        group(if self.is_closed { "error" } else { "way" }, Some(&self.target()), content)
    }

    fn symbol(&self) -> String {
        path("hollow", SQUARE) + &path("line", if self.is_closed { CROSS } else { "" })
    }
}

impl Painting {
    /// Returns their lines of the legend.
    pub(super) fn stops(&mut self, drawing: &Drawing) -> Vec<Row> {
        let (links, level) = (&drawing.levels.links, self.level);
        for link in links {
            for (two, &is_two_way) in link.stops.windows(2).zip(&link.is_two_way) {
                if two.iter().all(|stop| stop.0.level == level) {
                    let step = Line::new(two[0].0.at, two[1].0.at);
                    self.site += &link.wrap(&path("passage", &self.frame.lines([step])));
                    let step = Line::new(self.frame.at(step.p0), self.frame.at(step.p1));
                    if !is_two_way {
                        self.marks.ornament(
                            step.midpoint(),
                            Zooms::from(24.0 / step.length()),
                            link.wrap(&arrow(step)),
                        );
                    }
                }
            }
            for (stop, _) in link.stops.iter().filter(|stop| stop.0.level == level) {
                self.marks.marker(self.frame.at(stop.at), 6.5, link.wrap(&link.symbol()));
            }
        }
        let key = links.first().map(|_| Row::key(path("hollow", SQUARE), "", "a stop of a link"));
        let closed = links.iter().filter(|link| link.is_closed).map(|link| Row {
            target: Some(link.target()),
            ..Row::key(group("error", None, &link.symbol()), &link.name, "closed")
        });
        key.into_iter().chain(closed).collect()
    }

    /// Names each link once on the level. A one-way link says where it leads, or where from.
    pub(super) fn name_links(&mut self, drawing: &Drawing, clutter: &Clutter) {
        let (levels, mut named) = (&drawing.levels, std::collections::HashSet::new());
        let own = levels.links.iter().filter_map(|link| {
            Some((link, link.stops.iter().position(|stop| stop.0.level == levels.own)?))
        });
        let own = Vec::from_iter(own.filter(|it| named.insert(&it.0.name)));
        let zooms = Zooms::from(STOP_SPACING / self.frame.spacing(own.len()));
        for (link, stop) in own {
            let other = |k: usize| &levels.names[link.stops[k].0.level];
            let text = match (&link.is_two_way[..], stop) {
                ([false], 0) if other(1) != drawing.level_name() => {
                    format!("{} to {}", shorten(&link.name), shorten(other(1)))
                }
                ([false], 1) => format!("{} from {}", shorten(&link.name), shorten(other(0))),
                _ => shorten(&link.name),
            };
            let spots =
                Spot::around(self.frame.at(link.stops[stop].0.at), 7.0, PLAIN.measure(&text));
            let spots = clutter.rank(spots).into_iter().map(|spot| Spot { zooms, ..spot });
            self.marks.label(spots, |middle| link.wrap(&PLAIN.set(&text, middle, Align::Middle)));
        }
    }
}
