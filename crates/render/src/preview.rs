//! A picture for an editor, with all that it needs to pan, zoom and pick by itself.

use std::collections::HashMap;

use domc_compiler::ShapeKind;
use kurbo::Point;
use serde::Serialize;

use crate::drawing::{self, Node};
use crate::frame::Frame;
use crate::maps::MapInfo;
use crate::markup::{path, px};
use crate::paint::{Painting, Row, summary};
use crate::route::DrawnRoute;
use crate::source::Placed;
use crate::{Drawing, Ends, Theme};

const WIDTH: f64 = 960.0;
/// Positions are written to a thousandth of a pixel, which at this zoom is half a pixel.
const DEEPEST_ZOOM: f64 = 500.0;

/// A picture in parts, to be sent as JSON. `docs/protocol.md` describes its keys.
#[derive(Clone, Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Preview {
    style: String,
    frame: Frame,
    ground: String,
    site: String,
    routes: String,
    glyphs: Vec<String>,
    /// Position, glyph, and the zooms from and until which it shows.
    marks: Vec<(f64, f64, usize, f64, Option<f64>)>,
    deepest_zoom: f64,
    obstacles: Vec<Shape>,
    points: Vec<NamedNode>,
    legend: Vec<Row>,
    itinerary: Option<Itinerary>,
    levels: usize,
    image: Option<Image>,
    clearance: f64,
    maps: Vec<MapInfo>,
    source: Option<Placed>,
    on: String,
    level_names: Vec<String>,
    links: Vec<Link>,
}

#[derive(Clone, Debug, Serialize)]
struct Link {
    name: String,
    closed: bool,
    stops: Vec<Stop>,
}

#[derive(Clone, Debug, Serialize)]
struct Stop {
    #[serde(flatten)]
    node: NamedNode,
    level: String,
    typed: bool,
}

/// The viewer loads the file, and puts it between `ground` and `site`.
#[derive(Clone, Debug, Serialize)]
struct Image {
    path: String,
    from: [f64; 2],
    to: [f64; 2],
}

#[derive(Clone, Debug, Serialize)]
struct Shape {
    name: String,
    role: &'static str,
    vertices: Vec<[f64; 2]>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    corners: Vec<NamedNode>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    rect: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    round: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    linked: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    line: Option<CentreLine>,
}

#[derive(Clone, Debug, Serialize)]
struct CentreLine {
    width: f64,
    points: Vec<NamedNode>,
}

#[derive(Clone, Debug, Serialize)]
struct NamedNode {
    name: String,
    at: [f64; 2],
}

#[derive(Clone, Debug, Serialize)]
struct Itinerary {
    #[serde(flatten)]
    ends: Ends,
    summary: String,
    steps: Vec<Step>,
}

#[derive(Clone, Debug, Serialize)]
struct Step {
    node: String,
    at: [f64; 2],
    reason: String,
    level: String,
}

/// The picture of a drawing's first level, with its labels placed for every zoom.
pub fn preview(drawing: &Drawing, theme: Theme) -> Preview {
    let Painting { frame, ground, site, routes, marks, legend, .. } =
        Painting::new(drawing, WIDTH, DEEPEST_ZOOM);
    let (ground, names) =
        (ground + &path("below", &frame.rings(&drawing.levels.below)), &drawing.levels.names);
    let (mut glyphs, mut numbers) = (Vec::new(), HashMap::new());
    let marks = marks.into_iter().map(|mark| {
        let glyph = *numbers.entry(mark.glyph).or_insert_with_key(|glyph| {
            glyphs.push(glyph.clone());
            glyphs.len() - 1
        });
        let until = Some(px(mark.zooms.until)).filter(|until| until.is_finite());
        (px(mark.anchor.x), px(mark.anchor.y), glyph, px(mark.zooms.from), until)
    });
    Preview {
        style: theme.style(),
        frame,
        ground,
        site,
        routes,
        marks: marks.collect(),
        glyphs,
        deepest_zoom: DEEPEST_ZOOM,
        obstacles: (drawing.shapes.iter())
            .map(|shape| Shape {
                name: shape.name.clone(),
                role: shape.role.keyword().as_str(),
                vertices: shape.rings.iter().flatten().copied().map(pair).collect(),
                corners: shape.corners.iter().map(named_node).collect(),
                rect: shape.kind == ShapeKind::Rect,
                linked: shape.is_linked,
                round: shape.kind == ShapeKind::Circle,
                line: shape.centre_line.as_ref().map(|(width, points)| CentreLine {
                    width: *width,
                    points: points.iter().map(named_node).collect(),
                }),
            })
            .collect(),
        points: drawing.points.iter().map(named_node).collect(),
        legend,
        itinerary: drawing.asked.as_ref().map(|route| itinerary(route, names)),
        levels: drawing.layers.separators.as_ref().map_or(0, |separators| separators.levels),
        image: drawing.image.as_ref().map(|image| Image {
            path: image.path.clone(),
            from: [image.area.x0, image.area.y0],
            to: [image.area.x1, image.area.y1],
        }),
        clearance: drawing.clearance,
        maps: drawing.maps.clone(),
        source: drawing.source.as_ref().map(|source| source.placed(frame)),
        on: drawing.level_name().to_owned(),
        level_names: drawing.levels.shown.iter().map(|&level| names[level].clone()).collect(),
        links: drawing.levels.links.iter().map(|it| link(it, names)).collect(),
    }
}

fn link(link: &drawing::Link, levels: &[String]) -> Link {
    let stop = |(node, typed): &(Node, bool)| Stop {
        node: named_node(node),
        level: levels[node.level].clone(),
        typed: *typed,
    };
    Link {
        name: link.name.clone(),
        closed: link.is_closed,
        stops: link.stops.iter().map(stop).collect(),
    }
}

fn itinerary(route: &DrawnRoute, levels: &[String]) -> Itinerary {
    let steps = route.by_tables.steps.iter().map(|step| Step {
        node: step.node.name.clone(),
        at: pair(step.node.at),
        reason: step.reason.clone(),
        level: levels[step.node.level].clone(),
    });
    Itinerary { ends: route.ends(), summary: summary(route), steps: steps.collect() }
}

fn named_node(node: &Node) -> NamedNode {
    NamedNode { name: node.name.clone(), at: pair(node.at) }
}

fn pair(point: Point) -> [f64; 2] {
    [point.x, point.y]
}
