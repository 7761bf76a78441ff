//! What a picture shows, in the domain's own units and without a word on how it looks.

use domc_compiler::{Role, Severity};
use kurbo::{Line, Point, Rect};
use serde::Serialize;

use crate::Ends;
use crate::figures::{corners, enclose, length};
use crate::image::Image;
use crate::maps::MapInfo;
use crate::source::Source;

/// A domain with its routes, problems and layers, ready for [`svg`](crate::svg) or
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
    pub(crate) shapes: Vec<Shape>,
    /// Absent among free-standing obstacles, and while an error stands in the way.
    pub(crate) ground: Option<Ground>,
    pub(crate) points: Vec<Node>,
    pub(crate) queries: Vec<Query>,
    /// The route that the viewer asked for, which need not be a query.
    pub(crate) asked: Option<DrawnRoute>,
    pub(crate) problems: Vec<Problem>,
    pub(crate) layers: Layers,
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
}

#[derive(Clone, Debug)]
pub(crate) struct Query {
    pub name: String,
    pub route: DrawnRoute,
}

#[derive(Clone, Debug)]
pub(crate) struct DrawnRoute {
    pub from: Node,
    pub to: Node,
    /// Empty if the ends lie on different islands.
    pub shortest: Vec<Point>,
    /// The packet's way by the tables, both ends included. It is empty until they are built.
    pub steps: Vec<Step>,
    /// Whether its stretch counts hops.
    pub counts_hops: bool,
}

/// A packet's stay at one node.
#[derive(Clone, Debug)]
pub(crate) struct Step {
    pub node: Node,
    /// Whether a leg ends here, short of the destination.
    pub is_centre: bool,
    /// The table entries that sent it on, in words.
    pub reason: String,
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
        let shapes = enclose(vertices.chain(self.points.iter().chain(ends).map(|node| node.at)));
        let extent = match (self.bounds, shapes) {
            (Some(bounds), Some(shapes)) if bounds.contains_rect(shapes) => bounds,
            (Some(bounds), Some(shapes)) => bounds.union(with_margin(shapes)),
            (Some(bounds), None) => bounds,
            (None, shapes) => with_margin(shapes.unwrap_or_default()),
        };
        if extent.is_zero_area() { with_margin(extent) } else { extent }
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

impl DrawnRoute {
    pub(crate) fn ends(&self) -> Ends {
        Ends::new(self.from.name.clone(), self.to.name.clone())
    }

    pub(crate) fn is_unreachable(&self) -> bool {
        self.shortest.is_empty()
    }

    /// The way by the tables, the shortest while there are none, or a straight line if there is no way.
    pub(crate) fn way(&self) -> Vec<Point> {
        if self.is_unreachable() {
            return vec![self.from.at, self.to.at];
        }
        if self.steps.is_empty() {
            return self.shortest.clone();
        }
        self.steps.iter().map(|step| step.node.at).collect()
    }

    pub(crate) fn stretch(&self) -> f64 {
        let cost =
            |way: &[Point]| if self.counts_hops { way.len() as f64 - 1.0 } else { length(way) };
        let shortest = cost(&self.shortest);
        if shortest > 0.0 { cost(&self.way()) / shortest } else { 1.0 }
    }
}

fn with_margin(rect: Rect) -> Rect {
    let side = rect.size().max_side();
    let margin = if side > 0.0 { side * 0.06 } else { 5.0 };
    rect.inflate(margin, margin)
}
