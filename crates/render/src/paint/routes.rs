//! Routes: the way by the tables as a full line, beside the shortest path as a dashed one.

use std::collections::HashMap;

use kurbo::{Line, Point, Size, Vec2};

use super::{Clutter, Painting, Row, circle, count, group};
use crate::drawing::{Drawing, DrawnRoute, Target};
use crate::figures::{length, segments};
use crate::marks::{Spot, Zooms};
use crate::markup::{path, polyline, put, px};
use crate::numbers::rounded;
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
        let DrawnRoute { from, to, steps, .. } = self.route;
        let class = match steps.is_empty() {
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
    let shortest = rounded(length(&route.shortest));
    match route.steps.len().checked_sub(1) {
        None if route.is_unreachable() => "unreachable".to_owned(),
        None => format!("shortest {shortest}"),
        Some(hops) => format!(
            "length {} · shortest {shortest} · stretch {:.3} · {}",
            rounded(length(&route.way())),
            route.stretch(),
            count(hops, "hop")
        ),
    }
}

impl Painting {
    pub(super) fn routes(&mut self, drawing: &Drawing) {
        let mut traffic = Traffic::new();
        for hop in styled(drawing).flat_map(|styled| hops(styled.route)) {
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
            self.marks.marker(self.frame.at(from.at), 6.0, styled.wrap(&circle("solid", 6.0)));
            self.marks.marker(self.frame.at(to.at), 7.0, styled.wrap(&goal));
        }

        let steps = || styled(drawing).flat_map(|styled| &styled.route.steps);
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
            return path("witness", &polyline(self.frame.all(&route.way())));
        }
        let mut lines = path("shortest", &polyline(self.frame.all(&route.shortest)));
        for hop in hops(route) {
            let later = traffic.entry(either_way(hop)).or_insert(1);
            *later -= 1;
            if (1..=MOST_NESTED).contains(later) {
                let (width, data) = (3 + 4 * *later, self.frame.lines([hop]));
                put!(lines, r#"<path class="shared" stroke-width="{width}" d="{data}"/>"#);
            }
        }
        lines
            + &path("route", &polyline(route.steps.iter().map(|step| self.frame.at(step.node.at))))
    }

    fn mark_steps(&mut self, styled: &Styled) {
        let steps = &styled.route.steps;
        let way: Vec<Point> = steps.iter().map(|step| self.frame.at(step.node.at)).collect();
        for (hop, step) in segments(&way).zip(steps.iter().skip(1)) {
            let heading = px((hop.p1 - hop.p0).atan2().to_degrees());
            let arrow =
                format!(r#"<path class="spot" transform="rotate({heading})" d="{ARROW}"/>"#);
            self.marks.ornament(
                hop.midpoint(),
                Zooms::from(ARROW_ROOM / hop.length()),
                styled.wrap(&arrow),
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

    /// Tags each route with its name, length and stretch, beside one of its longer hops.
    pub(super) fn label_routes(&mut self, drawing: &Drawing, clutter: &Clutter) {
        for styled in styled(drawing) {
            let route = styled.route;
            let name = styled
                .target
                .as_ref()
                .map(|query| shorten(&query.name) + " · ")
                .unwrap_or_default();
            let text = match rounded(length(&route.way())) {
                _ if route.is_unreachable() => format!("{name}unreachable"),
                length if route.steps.is_empty() => format!("{name}{length}"),
                length => format!("{name}{length} · ×{:.2}", route.stretch()),
            };

            let mut hops: Vec<Line> = segments(&self.frame.all(&route.way())).collect();
            hops.sort_by(|a, b| b.length().total_cmp(&a.length()));
            let spots = hops.iter().take(6).flat_map(|&hop| alongside(hop, pill_size(TAG, &text)));
            self.marks.label(clutter.rank(spots.collect()), |middle| {
                styled.wrap(&pill(TAG, &text, middle))
            });
        }
    }
}

fn hops(route: &DrawnRoute) -> impl Iterator<Item = Line> {
    route.steps.windows(2).map(|steps| Line::new(steps[0].node.at, steps[1].node.at))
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
