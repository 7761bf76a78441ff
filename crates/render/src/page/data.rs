//! What the page's script is told. `script/data.js` has the same types.

use std::collections::HashMap;

use domc_tables::{NodeId, Site};
use serde::Serialize;

use crate::Drawing;
use crate::frame::Frame;
use crate::markup::px;
use crate::paint::{Painting, Row, summary};
use crate::route::DrawnRoute;

const WIDTH: f64 = 960.0;
/// Positions are written to a thousandth of a pixel, which at this zoom is half a pixel.
const DEEPEST_ZOOM: f64 = 500.0;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Data<'a> {
    deepest_zoom: f64,
    unit: Option<&'a str>,
    /// Also of the levels that are not drawn.
    level_names: &'a [String],
    levels: Vec<Level>,
    glyphs: Vec<String>,
    queries: Vec<Query<'a>>,
    /// By number: the name, x, y and level. An unused number has none.
    nodes: Vec<Option<(String, f64, f64, usize)>>,
    /// The other names of nodes that have several.
    aliases: Vec<(String, u32)>,
    /// The hops that go by a link: from, to, the link's name and the cost.
    rides: Vec<(u32, u32, &'a str, f64)>,
    closed: Vec<&'a str>,
}

#[derive(Serialize)]
struct Level {
    index: usize,
    frame: Frame,
    /// SVG that scales with the plan.
    plan: String,
    /// Position, glyph, and the zooms from and until which it shows.
    marks: Vec<(f64, f64, usize, f64, Option<f64>)>,
    legend: Vec<Row>,
}

#[derive(Serialize)]
struct Query<'a> {
    /// Empty for the route that was asked for besides the queries.
    name: &'a str,
    summary: String,
    /// Its stops in words, each with its x, y and level.
    stops: Vec<(String, f64, f64, usize)>,
}

pub(super) fn json(drawing: &Drawing, site: Option<&Site>) -> String {
    let mut glyphs = HashMap::new();
    let levels = drawing.each_level().map(|it| level(it, &mut glyphs)).collect();
    let mut glyphs = Vec::from_iter(glyphs);
    glyphs.sort_unstable_by_key(|glyph| glyph.1);
    let queries = drawing.queries.iter().map(|it| query(&it.name, &it.route));
    let closed = drawing.levels.links.iter().filter(|link| link.is_closed);
    let data = Data {
        deepest_zoom: DEEPEST_ZOOM,
        unit: drawing.unit,
        level_names: &drawing.levels.names,
        levels,
        glyphs: glyphs.into_iter().map(|glyph| glyph.0).collect(),
        queries: queries.chain(drawing.extra_route().map(|route| query("", route))).collect(),
        nodes: site.map(nodes).unwrap_or_default(),
        aliases: site.map(aliases).unwrap_or_default(),
        rides: site.map(rides).unwrap_or_default(),
        closed: closed.map(|link| link.name.as_str()).collect(),
    };
    serde_json::to_string(&data).expect("it has no map, whose keys could be wrong")
}

/// Marks that look the same share one of the `glyphs`, which are numbered as they come.
fn level(drawing: &Drawing, glyphs: &mut HashMap<String, usize>) -> Level {
    let Painting { frame, ground, site, routes, marks, legend, .. } =
        Painting::new(drawing, WIDTH, DEEPEST_ZOOM);
    let source = drawing.source.as_ref().map(|source| source.placed(frame).markup());
    let marks = marks.into_iter().map(|mark| {
        let count = glyphs.len();
        let glyph = *glyphs.entry(mark.glyph).or_insert(count);
        let until = Some(px(mark.zooms.until)).filter(|until| until.is_finite());
        (px(mark.anchor.x), px(mark.anchor.y), glyph, px(mark.zooms.from), until)
    });
    Level {
        index: drawing.levels.own,
        frame,
        plan: [ground, source.unwrap_or_default(), site, routes].concat(),
        marks: marks.collect(),
        legend,
    }
}

fn query<'a>(name: &'a str, route: &DrawnRoute) -> Query<'a> {
    let steps = route.way().steps.iter().map(|step| (&step.node, step.link.as_ref()));
    let ends = [(&route.from, None), (&route.to, None)];
    let ends = ends.into_iter().filter(|_| route.is_unreachable());
    let stops = steps.chain(ends).map(|(node, link)| {
        let by = link.map(|link| format!(", then by {link}")).unwrap_or_default();
        (format!("{}{by}", node.name), node.at.x, node.at.y, node.level)
    });
    let summary = format!("{} → {} · {}", route.from.name, route.to.name, summary(route));
    Query { name, summary, stops: stops.collect() }
}

fn nodes(site: &Site) -> Vec<Option<(String, f64, f64, usize)>> {
    let node = |node: NodeId| {
        let [x, y] = site.position(node);
        (site.name(node).to_string(), x, y, site.level(node).index())
    };
    (0..site.node_count() as u32).map(NodeId).map(|it| site.has(it).then(|| node(it))).collect()
}

fn aliases(site: &Site) -> Vec<(String, u32)> {
    let vertices = site.areas().flat_map(|(name, _, nodes)| {
        nodes.iter().enumerate().filter_map(move |(k, &node)| Some((format!("{name}[{k}]"), node?)))
    });
    let names = vertices.chain(site.points().map(|(name, node)| (name.to_owned(), node)));
    names
        .filter(|(name, node)| site.has(*node) && site.name(*node).to_string() != *name)
        .map(|(name, node)| (name, node.0))
        .collect()
}

fn rides(site: &Site) -> Vec<(u32, u32, &str, f64)> {
    let taken = site.link_steps().iter().filter_map(|step| site.link_step(step.from, step.to));
    taken.map(|step| (step.from.0, step.to.0, site.link_name(step.link), step.cost())).collect()
}
