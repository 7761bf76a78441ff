//! What a picture shows, in the domain's own units and without a word on how it looks.

use domc_compiler::{Role, Severity};
use kurbo::{Line, Point, Rect};
use serde::Serialize;

use crate::figures::{corners, enclose};
use crate::image::Image;
use crate::maps::MapInfo;
use crate::route::DrawnRoute;
use crate::source::Source;

/// A domain with its levels, routes, problems and layers, ready for [`svg`](crate::svg) or
/// [`preview`](crate::preview).
#[derive(Clone, Debug)]
pub struct Drawing {
    pub(crate) bounds: Option<Rect>,
    pub(crate) y_axis: domc_compiler::YAxis,
    pub(crate) image: Option<Image>,
    pub(crate) maps: Vec<MapInfo>,
    pub(crate) source: Option<Source>,
    /// `param clearance`, which is known even when the ground is not.
    pub(crate) clearance: f64,
    pub(crate) unit: Option<&'static str>,
    pub(crate) shapes: Vec<Shape>,
    /// Absent among free-standing obstacles, and while an error stands in the way.
    pub(crate) ground: Option<Ground>,
    pub(crate) points: Vec<Node>,
    pub(crate) queries: Vec<Query>,
    /// The route that the viewer asked for, which need not be a query.
    pub(crate) asked: Option<DrawnRoute>,
    pub(crate) problems: Vec<Problem>,
    pub(crate) layers: Layers,
    pub(crate) levels: Levels,
    /// The drawings of the other levels, unless one level was asked for.
    pub(crate) others: Vec<Drawing>,
}

/// How the level of a drawing stands among the others. Levels go by their indices in the model.
#[derive(Clone, Debug, Default)]
pub(crate) struct Levels {
    pub own: usize,
    pub names: Vec<String>,
    /// Those that a viewer may choose, from the bottom up.
    pub shown: Vec<usize>,
    /// The box round all that is on any, if there are several.
    pub extent: Option<Rect>,
    /// The outlines of the shapes on the level below.
    pub below: Vec<Vec<Point>>,
    pub links: Vec<Link>,
}

#[derive(Clone, Debug)]
pub(crate) struct Link {
    pub name: String,
    pub is_closed: bool,
    /// Each with whether the text gives it as a position.
    pub stops: Vec<(Node, bool)>,
    /// For the step from each stop to the next.
    pub is_two_way: Vec<bool>,
}

#[derive(Clone, Debug)]
pub(crate) struct Shape {
    pub name: String,
    pub role: Role,
    /// Whether it comes from a map.
    pub is_linked: bool,
    /// Its vertices in the order of their numbers, which may run either way round. Only a wall that
    /// returns to its start has a second ring.
    pub rings: Vec<Vec<Point>>,
    /// The nodes that are named after it, but lie on none of its vertices.
    pub corners: Vec<Node>,
    pub kind: domc_compiler::ShapeKind,
    /// A wall's width and the points along its middle, each under the name of a vertex beside it.
    pub centre_line: Option<(f64, Vec<Node>)>,
}

/// Every ring has what is blocked on its left.
#[derive(Clone, Debug)]
pub(crate) struct Ground {
    /// The rings without the clearance.
    pub boundary: Vec<Vec<Point>>,
    /// The rings of each island, within the clearance.
    pub islands: Vec<Vec<Vec<Point>>>,
    pub clearance: f64,
}

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub name: String,
    pub at: Point,
    pub level: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct Query {
    pub name: String,
    pub route: DrawnRoute,
}

#[derive(Clone, Debug)]
pub(crate) struct Problem {
    /// Its place among the domain's diagnostics.
    pub index: usize,
    pub severity: Severity,
    pub code: String,
    pub message: String,
    /// The first is where it is labelled. A syntax error has none.
    pub evidence: Vec<Evidence>,
}

/// Where a problem can be seen.
#[derive(Clone, Debug)]
pub(crate) enum Evidence {
    Vertex(Point),
    Edge(Line),
    /// The line through the outermost of some vertices, drawn on beyond them.
    Line(Line),
    Outline(Vec<Point>),
    /// The ground that two outlines share.
    Overlap(Vec<Point>, Vec<Point>),
}

/// Each is there only if it is switched on and known.
#[derive(Clone, Debug, Default)]
pub(crate) struct Layers {
    pub subdivision: Option<Subdivision>,
    pub separators: Option<Separators>,
    pub centres: Option<Vec<Point>>,
    pub sight: Option<Sight>,
    /// Each node's place and number of entries.
    pub table_sizes: Option<Vec<(Point, usize)>>,
    /// Each node's place and share of all routes.
    pub load: Option<Vec<(Point, f64)>>,
    /// It needs no switch.
    pub radio: Option<Radio>,
}

#[derive(Clone, Debug)]
pub(crate) struct Radio {
    pub range: Option<f64>,
    pub links: usize,
    /// The devices and links of each, the largest first.
    pub islands: Vec<(Vec<Point>, Vec<Line>)>,
    pub cut_nodes: Vec<Point>,
}

#[derive(Clone, Debug)]
pub(crate) struct Subdivision {
    pub splitters: Vec<Line>,
    pub faces: Vec<Vec<Point>>,
}

/// One level of the separator tree.
#[derive(Clone, Debug)]
pub(crate) struct Separators {
    pub level: usize,
    /// How many levels the whole tree has.
    pub levels: usize,
    /// The faces of this level's separators.
    pub faces: Vec<Vec<Point>>,
    /// The faces of each side that they leave.
    pub sides: Vec<Vec<Vec<Point>>>,
}

#[derive(Clone, Debug)]
pub(crate) struct Sight {
    pub from: Node,
    pub seen: Vec<Point>,
    /// In a radio network, the outline of the ground that the device reaches.
    pub reach: Option<Vec<Point>>,
}

/// Something that is both in the picture and in the text.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Target {
    pub kind: &'static str,
    pub name: String,
}

impl Drawing {
    pub(crate) fn empty() -> Self {
        Self {
            bounds: None,
            y_axis: domc_compiler::YAxis::Up,
            image: None,
            maps: Vec::new(),
            source: None,
            clearance: 0.0,
            unit: None,
            shapes: Vec::new(),
            ground: None,
            points: Vec::new(),
            queries: Vec::new(),
            asked: None,
            problems: Vec::new(),
            layers: Layers::default(),
            levels: Levels::default(),
            others: Vec::new(),
        }
    }

    /// The box round the bounds, the image and every shape. Without bounds, it has a margin.
    pub(crate) fn extent(&self) -> Rect {
        let islands = self.ground.iter().flat_map(|ground| &ground.islands);
        let rings = self.shapes.iter().map(|shape| &shape.rings).chain(islands);
        let image = self.image.iter().flat_map(|image| corners(image.area));
        // A drawing's frame and title block may be far larger than its plan.
        let source =
            self.source.iter().filter(|_| self.shapes.is_empty()).flat_map(|it| corners(it.extent));
        let vertices = rings.flatten().flatten().copied().chain(image).chain(source);
        let ends = self.queries.iter().flat_map(|query| [&query.route.from, &query.route.to]);
        let stops = self.levels.links.iter().flat_map(|link| &link.stops).map(|stop| &stop.0);
        let nodes = self.points.iter().chain(ends).chain(stops).map(|node| node.at);
        let shapes = self.levels.extent.or_else(|| enclose(vertices.chain(nodes)));
        let extent = match (self.bounds, shapes) {
            (Some(bounds), Some(shapes)) if bounds.contains_rect(shapes) => bounds,
            (Some(bounds), Some(shapes)) => bounds.union(with_margin(shapes)),
            (Some(bounds), None) => bounds,
            (None, shapes) => with_margin(shapes.unwrap_or_default()),
        };
        if extent.is_zero_area() { with_margin(extent) } else { extent }
    }

    /// Itself and the drawings of the other levels, from the bottom up.
    pub(crate) fn each_level(&self) -> impl Iterator<Item = &Drawing> {
        [self].into_iter().chain(&self.others)
    }

    pub(crate) fn level_name(&self) -> &str {
        &self.levels.names[self.levels.own]
    }

    pub(crate) fn shapes_of(&self, role: Role) -> impl Iterator<Item = &Shape> {
        self.shapes.iter().filter(move |shape| shape.role == role)
    }

    /// The route asked for, unless a query already shows it.
    pub(crate) fn extra_route(&self) -> Option<&DrawnRoute> {
        let is_new = |asked: &&DrawnRoute| {
            self.queries.iter().all(|query| query.route.ends() != asked.ends())
        };
        self.asked.as_ref().filter(is_new)
    }

    /// Every route that is drawn.
    pub(crate) fn routes(&self) -> impl Iterator<Item = &DrawnRoute> {
        self.queries.iter().map(|query| &query.route).chain(self.extra_route())
    }
}

fn with_margin(rect: Rect) -> Rect {
    let side = rect.size().max_side();
    let margin = if side > 0.0 { side * 0.06 } else { 5.0 };
    rect.inflate(margin, margin)
}
