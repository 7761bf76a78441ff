//! What a name, a vertex or a statement amounts to.
//!
//! The only markup is code spans. Of the user's text, names appear only within one, and cannot hold a
//! backtick. What a map's reader says is put within one too. So none can become a link or a tag.

use domc_compiler::{Map, Model, Node, Number, OnLevel, Param, Path, Role};
use domc_geometry::checks::{area, perimeter};
use domc_geometry::{Links, NodeId, Point};
use domc_tables::{Bundle, Table};
use tower_lsp::lsp_types::{Hover, HoverContents, MarkupContent, MarkupKind};

use super::answers::{Answer, OUTDATED, answers, why_no_tables};
use super::levels;
use super::numbers::{count, length, measure, value_text};
use super::outline::copies;
use super::subject::{Subject, subject_at};
use crate::view::View;

/// Longer lists of vertices, hops or centres are cut short.
const MOST_LISTED: usize = 24;

pub(crate) fn hover(view: &View, offset: u32) -> Option<Hover> {
    let (subject, span) = subject_at(view, offset)?;
    let model = view.model();
    let paragraphs = match subject {
        Subject::Obstacle(index) => shape(view, index),
        Subject::Node(which) => node(view, which),
        Subject::Query(index) => query(view, index),
        Subject::Let(index) => {
            let named = &model.lets[index];
            vec![format!("let `{}` = {}", named.declaration.name, value_text(&named.value))]
        }
        Subject::Param(param) => vec![format!("param `{}`", param.name()), meaning(view, param)],
        Subject::Bounds => bounds(model),
        Subject::Map(index) => map(&model.maps[index]),
        Subject::Level(level) => {
            vec![format!("level `{}`", model.on(level).name()), levels::contents(model, level)]
        }
        Subject::Link(index) => {
            let link = &model.declared_links[index];
            vec![
                format!("link `{}`", link.declaration.name),
                list(levels::steps(model, link), "\n\n"),
            ]
        }
        Subject::Image(level) => {
            let image = model.levels[level].image.as_ref()?;
            let what = "It lies under the picture, and is no part of the bundle.";
            vec![format!("image {}", size(image.min, image.max)), what.to_owned()]
        }
    };
    let markdown = paragraphs.join("\n\n");
    let content = if view.abilities.markdown_hover {
        MarkupContent { kind: MarkupKind::Markdown, value: markdown }
    } else {
        MarkupContent { kind: MarkupKind::PlainText, value: markdown.replace('`', "") }
    };
    Some(Hover { contents: HoverContents::Markup(content), range: Some(view.range(span)) })
}

/// Whether the hover at `offset` says more once the tables are built.
pub(crate) fn tells_of_tables(view: &View, offset: u32) -> bool {
    matches!(subject_at(view, offset), Some((Subject::Node(_) | Subject::Query(_), _)))
}

fn shape(view: &View, index: usize) -> Vec<String> {
    let shape = &view.model().obstacles[index];
    let mut heading = format!("{} `{}`", shape.role.keyword().as_str(), shape.declaration.name);
    heading += &levels::on(view.model(), shape.level);
    heading.extend(copies(view, shape.declaration.statement).map(|it| format!(", first of {it}")));
    // The second ring of a closed wall is its other side.
    let area = shape.rings().map(area).reduce(|a, b| (a - b).abs()).unwrap_or(0.0);
    let perimeter: f64 = shape.rings().map(perimeter).sum();
    let how_many = count(shape.vertices.len(), "vertex", "vertices");
    let vertices = shape.vertices.iter().enumerate().map(|(k, &at)| format!("`[{k}]` {at}"));
    vec![
        heading,
        format!("area {} · perimeter {} · {how_many}", measure(area), measure(perimeter)),
        list(vertices, ", "),
    ]
}

fn map(map: &Map) -> Vec<String> {
    let mut paragraphs = vec![format!("map `{}`", map.declaration.name)];
    if let Some(site) = map.site() {
        let (shapes, points) = (site.shapes.len(), site.points.len());
        paragraphs.push(format!(
            "{} · {}",
            count(shapes, "shape", "shapes"),
            count(points, "point", "points")
        ));
        let plain = |remark: String| {
            format!("`{}`", remark.replace('`', "").replace(char::is_control, " "))
        };
        paragraphs.extend(site.remarks().into_iter().map(plain));
    }
    paragraphs
}

fn node(view: &View, node: Node) -> Vec<String> {
    let model = view.model();
    let (name, level) = (model.node_name(node), model.on(model.level_of(node)));
    let at = levels::place(model, node);
    if model.is_position(node) {
        return vec![format!("position {at}"), "not a node, so it has no table".to_owned()];
    }
    let (kind, declared) = match node {
        Node::Point(point) if model.points[point].is_stop => {
            ("stop", Some(&model.points[point].at))
        }
        Node::Point(point) => ("point", Some(&model.points[point].at)),
        Node::Vertex { obstacle, vertex } => {
            ("vertex", model.obstacles[obstacle].vertices.get(vertex))
        }
    };
    let mut paragraphs = vec![match declared {
        None => format!("corner `{name}` at {at}"),
        Some(&declared) if declared == model.position(node) => format!("{kind} `{name}` at {at}"),
        Some(declared) => format!("{kind} `{name}` at {declared}, with its node at {at}"),
    }];
    if !model.is_on_ground(node) {
        paragraphs.push("not on the ground, so it has no table".to_owned());
        return paragraphs;
    }
    if let Some(links) = level.links() {
        let Some(device) = model.device(node) else {
            paragraphs.push("no device, so it has no table".to_owned());
            return paragraphs;
        };
        paragraphs.extend(radio(model, level, links, device));
    }
    let stored = view.latest_build().and_then(|(_, output)| {
        let bundle = &*output.bundle;
        Some(table(bundle, bundle.network().table(bundle.site().node(&name).ok()?)?))
    });
    match (stored, view.output()) {
        (Some(stored), Some(_)) => paragraphs.extend(stored),
        (Some(stored), None) => {
            paragraphs.extend(stored);
            paragraphs.push(format!("{OUTDATED}; {}", why_no_tables(view)));
        }
        (None, _) => paragraphs.push(why_no_tables(view).to_owned()),
    }
    paragraphs
}

/// A device's links, nearest first, and what hangs on it.
fn radio(model: &Model, level: OnLevel, links: &Links, device: NodeId) -> Vec<String> {
    let devices = links.devices();
    let mut others = links.neighbours(device).to_vec();
    let distance = |&other: &NodeId| devices.position(device).distance(devices.position(other));
    others.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
    let link = |other: &NodeId| {
        let name = model.node_name(level.node(links.ground_node(*other)));
        format!("`{name}` at {}", measure(distance(other)))
    };
    let mut paragraphs = vec![match others.len() {
        0 => "no links".to_owned(),
        links => {
            format!("{}: {}", count(links, "link", "links"), list(others.iter().map(link), ", "))
        }
    }];
    if devices.island_count() > 1 && !others.is_empty() {
        let size = devices.reach(device).len();
        paragraphs.push(format!("its island has {size} of the {} devices", devices.node_count()));
    }
    let cut_off = links.cut_nodes().into_iter().find(|it| it.0 == device);
    let cut_off = cut_off.map(|(_, others)| count(others, "device", "devices"));
    paragraphs.extend(cut_off.map(|it| format!("a cut node: its failure cuts off {it}")));
    paragraphs
}

fn table(bundle: &Bundle, table: &Table) -> [String; 2] {
    let centres = table.label().iter().map(|&centre| format!("`{}`", bundle.site().name(centre)));
    let label = match centres.len() {
        0 => format!("label: node {}", table.node()),
        _ => format!("label: node {}, with the centres {}", table.node(), list(centres, ", ")),
    };
    let parts = table.parts().iter();
    let parts = parts.map(|&part| format!("{} {}", part.name(), table.entries(part).count()));
    let entries = count(table.entry_count(), "entry", "entries");
    [label, format!("table: {entries} ({}) in {} bits", list(parts, ", "), table.bits())]
}

fn query(view: &View, index: usize) -> Vec<String> {
    let way = |model: &Model, path: &Path| {
        list(path.nodes.iter().map(|&node| format!("`{}`", model.node_name(node))), " → ")
    };
    let answer = answers(view).swap_remove(index);
    let name = &view.model().queries[index].declaration.name;
    let mut paragraphs = vec![format!("query `{name}`"), answer.summary(view)];
    let (route, model) = match answer {
        Answer::Route(route) | Answer::Earlier(route, _) if !route.path.exists() => {
            return paragraphs;
        }
        Answer::Shortest(path) if !path.exists() => return paragraphs,
        Answer::Route(route) => (route, view.model()),
        Answer::Earlier(route, model) => (route, model),
        Answer::Shortest(path) => return [paragraphs, vec![way(view.model(), &path)]].concat(),
        Answer::Unknown => return paragraphs,
    };
    paragraphs.push(way(model, &route.path));
    if route.path.nodes != route.shortest.nodes {
        let length = length(model, route.shortest.length);
        paragraphs.push(format!("shortest path {length}: {}", way(model, &route.shortest)));
    }
    paragraphs
}

fn meaning(view: &View, param: Param) -> String {
    match (param, view.output()) {
        (Param::Epsilon | Param::MaxStretch, Some(output)) => {
            let bound = measure(output.bundle.stretch_bound());
            format!("{} Here the bound on stretch is {bound}.", param.meaning())
        }
        (Param::Range, _) if view.model().links().is_some() => {
            let all = || view.model().each_level().filter_map(OnLevel::links);
            let islands =
                count(all().map(|it| it.devices().island_count()).sum(), "island", "islands");
            let links = count(all().map(Links::count).sum(), "link", "links");
            format!("{} Here that gives {links}, and {islands}.", param.meaning())
        }
        _ => param.meaning().to_owned(),
    }
}

fn size(min: Point, max: Point) -> String {
    let [width, height] = [max.x - min.x, max.y - min.y].map(Number::from_steps);
    format!("{width} by {height}")
}

fn bounds(model: &Model) -> Vec<String> {
    let obstacles = count(model.shapes(Role::Obstacle).count(), "obstacle", "obstacles");
    vec![
        format!("bounds {}", size(model.bounds.min, model.bounds.max)),
        format!("{obstacles} · {}", count(model.node_count(), "node", "nodes")),
    ]
}

fn list(items: impl ExactSizeIterator<Item = String>, separator: &str) -> String {
    let more = items.len().checked_sub(MOST_LISTED).filter(|&more| more > 0);
    let rest = more.map(|more| format!("and {more} more"));
    items.take(MOST_LISTED).chain(rest).collect::<Vec<_>>().join(separator)
}
