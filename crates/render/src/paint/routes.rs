//! Routes: the way by the tables as a full line, beside the shortest path as a dashed one.

use std::collections::HashMap;

use kurbo::{Line, Size, Vec2};

use super::{Clutter, Painting, Row, circle, count, group};
use crate::drawing::{Drawing, Target};
use crate::marks::{Spot, Zooms};
use crate::markup::{path, polyline, put, px};
use crate::route::{DrawnRoute, Track, places};
use crate::text::{TAG, pill, pill_size, shorten};
use crate::theme::HUES;

const SWATCH: &str = "M-12 0H12";
const DIAMOND: &str = "M0-6.5L6.5 0L0 6.5L-6.5 0Z";
const ARROW: &str = "M6.5 0L-5 5.5L-2.5 0L-5-5.5Z";
/// A hop shows its direction once it is this many pixels long.
const ARROW_ROOM: f64 = 70.0;
/// How many routes can show under another on one hop.
const MOST_NESTED: usize = 3;

/// For each hop, how many of the routes still to be drawn take it.
type Traffic = HashMap<[[u64; 2]; 2], usize>;

/// A route with its colour, and the query that it answers.
struct Styled<'a> {
    route: &'a DrawnRoute,
    class: String,
    target: Option<Target>,
}

fn styled(drawing: &Drawing) -> impl Iterator<Item = Styled<'_>> {
    let queries = drawing.queries.iter().enumerate().map(|(index, query)| Styled {
        route: &query.route,
        class: format!("hue{}", index % HUES),
        target: Some(Target { kind: "query", name: query.name.clone() }),
    });
    queries.chain(drawing.extra_route().map(|route| Styled {
        route,
        class: "asked".into(),
        target: None,
    }))
}

impl Styled<'_> {
    fn wrap(&self, content: &str) -> String {
        group(&self.class, self.target.as_ref(), content)
    }

    fn row(&self) -> Row {
        let DrawnRoute { from, to, .. } = self.route;
        let class = match !self.route.has_tables() {
            _ if self.route.is_unreachable() => "witness",
            true => "shortest",
            false => "route",
        };
        Row {
            swatch: group(&self.class, None, &path(class, SWATCH)),
            title: self.target.as_ref().map_or("route", |query| &query.name).to_owned(),
            detail: format!("{} → {} · {}", from.name, to.name, summary(self.route)),
            target: self.target.clone(),
            ends: Some(self.route.ends()),
            bands: Vec::new(),
        }
    }
}

/// A route's figures in words.
pub(crate) fn summary(route: &DrawnRoute) -> String {
    let (shortest, links) =
        (route.in_unit(route.shortest.length), Vec::from_iter(route.way().rides().map(|it| it.0)));
    let by = if links.is_empty() { String::new() } else { format!(" · by {}", links.join(", ")) };
    match route.by_tables.steps.len().checked_sub(1) {
        None if route.is_unreachable() => "unreachable".to_owned(),
        None => format!("shortest {shortest}{by}"),
        Some(hops) => format!(
            "length {} · shortest {shortest} · stretch {:.3} · {}{by}",
            route.in_unit(route.way().length),
            route.stretch(),
            count(hops, "hop")
        ),
    }
}

impl Painting {
    pub(super) fn routes(&mut self, drawing: &Drawing) {
        let mut traffic = Traffic::new();
        for hop in styled(drawing).flat_map(|styled| styled.route.by_tables.hops(self.level)) {
            *traffic.entry(either_way(hop)).or_default() += 1;
        }
        for styled in styled(drawing) {
            self.routes += &(styled.wrap(&self.lines(styled.route, &mut traffic)) + "\n");
            self.mark_steps(&styled);
            self.legend.push(styled.row());
        }
        for styled in styled(drawing) {
            let DrawnRoute { from, to, .. } = styled.route;
            let goal = circle("hollow", 6.0) + &circle("spot", 3.0);
            for (end, radius, glyph) in [(from, 6.0, circle("solid", 6.0)), (to, 7.0, goal)] {
                if end.level == self.level {
                    self.marks.marker(self.frame.at(end.at), radius, styled.wrap(&glyph));
                }
            }
        }

        let steps = || styled(drawing).flat_map(|styled| &styled.route.by_tables.steps);
        if steps().next().is_some() {
            self.legend.push(Row::key(
                path("shortest quiet", SWATCH),
                "",
                "the shortest path, where a route leaves it",
            ));
        }
        if steps().any(|step| step.is_centre) {
            self.legend.push(Row::key(
                path("hollow quiet", DIAMOND),
                "",
                "a centre, where one leg of a route ends",
            ));
        }
    }

    /// A hop that later routes take too is drawn wider, so that it shows on both sides of them.
    fn lines(&self, route: &DrawnRoute, traffic: &mut Traffic) -> String {
        if route.is_unreachable() {
            return path("witness", &self.frame.lines(route.hops(self.level)));
        }
        let mut lines = path("shortest", &self.legs(&route.shortest));
        let rides = route.way().steps.windows(2).filter(|two| {
            two[0].link.is_some() && two.iter().all(|step| step.node.level == self.level)
        });
        lines += &path(
            "ride",
            &self.frame.lines(rides.map(|two| Line::new(two[0].node.at, two[1].node.at))),
        );
        for hop in route.by_tables.hops(self.level) {
            let later = traffic.entry(either_way(hop)).or_insert(1);
            *later -= 1;
            if (1..=MOST_NESTED).contains(later) {
                let (width, data) = (3 + 4 * *later, self.frame.lines([hop]));
                put!(lines, r#"<path class="shared" stroke-width="{width}" d="{data}"/>"#);
            }
        }
        lines + &path("route", &self.legs(&route.by_tables))
    }

    /// Path data for the part of a way that is over the level's ground.
    fn legs(&self, track: &Track) -> String {
        track.legs(self.level).map(|leg| polyline(self.frame.all(&places(leg)))).collect()
    }

    fn mark_steps(&mut self, styled: &Styled) {
        for two in styled.route.by_tables.legs(self.level).flat_map(|leg| leg.windows(2)) {
            let (hop, step) =
                (Line::new(self.frame.at(two[0].node.at), self.frame.at(two[1].node.at)), &two[1]);
            self.marks.ornament(
                hop.midpoint(),
                Zooms::from(ARROW_ROOM / hop.length()),
                styled.wrap(&arrow(hop)),
            );
            if step.is_centre {
                self.marks.marker(hop.p1, 6.0, styled.wrap(&path("hollow", DIAMOND)));
            } else {
                self.marks.ornament(
                    hop.p1,
                    Zooms::from(10.0 / hop.length()),
                    styled.wrap(&circle("hollow", 2.75)),
                );
            }
        }
    }

    /// Where a route leaves the level or comes onto it, says for where or from where.
    pub(super) fn label_rides(&mut self, drawing: &Drawing, clutter: &Clutter) {
        for styled in styled(drawing) {
            for (_, [start, end]) in
                styled.route.way().rides().filter(|(_, [a, b])| a.level != b.level)
            {
                let (at, word, other) = match self.level {
                    level if level == start.level => (start.at, "to", end.level),
                    level if level == end.level => (end.at, "from", start.level),
                    _ => continue,
                };
                let text = format!("{word} {}", shorten(&drawing.levels.names[other]));
                let spots = Spot::around(self.frame.at(at), 8.0, pill_size(TAG, &text));
                self.marks
                    .label(clutter.rank(spots), |middle| styled.wrap(&pill(TAG, &text, middle)));
            }
        }
    }

    /// Tags each route with its name, length and stretch, beside one of its longer hops.
    pub(super) fn label_routes(&mut self, drawing: &Drawing, clutter: &Clutter) {
        for styled in styled(drawing) {
            let route = styled.route;
            let name = styled
                .target
                .as_ref()
                .map(|query| shorten(&query.name) + " · ")
                .unwrap_or_default();
            let text = match route.in_unit(route.way().length) {
                _ if route.is_unreachable() => format!("{name}unreachable"),
                length if !route.has_tables() => format!("{name}{length}"),
                length => format!("{name}{length} · ×{:.2}", route.stretch()),
            };

            let hops = route
                .hops(self.level)
                .map(|hop| Line::new(self.frame.at(hop.p0), self.frame.at(hop.p1)));
            let mut hops = Vec::from_iter(hops);
            hops.sort_by(|a, b| b.length().total_cmp(&a.length()));
            let spots = hops.iter().take(6).flat_map(|&hop| alongside(hop, pill_size(TAG, &text)));
            self.marks.label(clutter.rank(spots.collect()), |middle| {
                styled.wrap(&pill(TAG, &text, middle))
            });
        }
    }
}

/// An arrowhead that points along a line.
pub(super) fn arrow(line: Line) -> String {
    let heading = px((line.p1 - line.p0).atan2().to_degrees());
    format!(r#"<path class="spot" transform="rotate({heading})" d="{ARROW}"/>"#)
}

fn either_way(hop: Line) -> [[u64; 2]; 2] {
    let [a, b] = [hop.p0, hop.p1].map(|end| [end.x.to_bits(), end.y.to_bits()]);
    [a.min(b), a.max(b)]
}

/// Spots on both sides of a hop that come close to it without touching.
pub(super) fn alongside(hop: Line, size: Size) -> impl Iterator<Item = Spot> {
    let normal = Vec2::from_angle((hop.p1 - hop.p0).atan2()).turn_90();
    let clear = (normal.x * size.width).abs() / 2.0 + (normal.y * size.height).abs() / 2.0 + 7.0;
    // On a slope, it is a corner of the label that comes near the anchor.
    let lean = |part: f64| (3.0 * part).clamp(-1.0, 1.0);
    let towards = Vec2::new(lean(normal.x) * size.width, lean(normal.y) * size.height);
    let offset = towards * (clear / towards.dot(normal));
    [0.5, 0.25, 0.75].into_iter().flat_map(move |share| {
        [offset, -offset].map(|offset| Spot::new(hop.p0.lerp(hop.p1, share), offset, size))
    })
}
