//! The ground of a layout, and the nodes of its vertices and points.

use std::fmt;
use std::sync::Arc;

use domc_geometry::{COORDINATE_LIMIT, NodeId, Point, Rows, Scene};

use crate::boxes::Boxes;
use crate::corners::{BySides, match_vertices, numbered, vertex_id};
use crate::figure::{Edge, Figure};
use crate::offset::offset;
use crate::settle::settle;
use crate::{Corner, Layout, Origin, Role, Shape, VertexId};

/// Where routes may run.
#[derive(Debug)]
pub struct Ground {
    pub(crate) layout: Layout,
    /// The boundary before the clearance is taken.
    pub(crate) unshrunk: Boxes,
    shrunk: Option<Boxes>,
    is_free_standing: bool,
    scene: Arc<Scene>,
    vertices: Rows<Option<NodeId>>,
    points: Vec<Option<NodeId>>,
    /// In the order of their nodes.
    corners: Vec<Corner>,
}

/// Why a layout has no ground.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum GroundError {
    /// Solids cover all floors.
    AllCovered,
    /// There is ground, but none of it is wider than twice the clearance.
    AllTooClose,
    /// Edges cross or crowd each other millions of times.
    TooManyCrossings {
        /// An end of one of them.
        near: Point,
    },
    /// The clearance takes a corner beyond [`COORDINATE_LIMIT`].
    OutOfRange {
        /// That corner.
        at: Point,
    },
}

impl fmt::Display for GroundError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::AllCovered => f.write_str("obstacles and walls cover all of the floor"),
            Self::AllTooClose => f.write_str("the clearance leaves no ground"),
            Self::TooManyCrossings { near } => write!(f, "too many edges cross near {near}"),
            Self::OutOfRange { at } => write!(f, "the clearance takes a corner out to {at}"),
        }
    }
}

impl std::error::Error for GroundError {}

impl Ground {
    /// Computes the ground, in time that follows the edges and their crossings.
    pub fn new(mut layout: Layout) -> Result<Self, GroundError> {
        crate::circle::refine(&mut layout);
        let is_obstacle = |shape: &Shape| shape.role == Role::Solid && shape.rings.len() == 1;
        let has_only_obstacles = layout.clearance <= 0 && layout.shapes.iter().all(is_obstacle);
        let (unshrunk, is_free_standing) =
            settle(layout.figure(), &layout.owners(), has_only_obstacles)?;
        let unshrunk = checked(unshrunk, GroundError::AllCovered)?;
        let shrink =
            || settle(offset(&unshrunk.figure, layout.clearance, &layout.points), &[], false);
        let shrunk = match layout.clearance {
            ..=0 => None,
            // The margins would all cross each other, only to leave nothing.
            clearance if is_narrower(&unshrunk.figure, 2 * clearance) => {
                return Err(GroundError::AllTooClose);
            }
            _ => Some(checked(shrink()?.0, GroundError::AllTooClose)?),
        };
        let boundary = shrunk.as_ref().unwrap_or(&unshrunk);

        let places: Vec<_> =
            layout.points.iter().map(|&at| boundary.place_for(at, shrunk.is_some())).collect();
        let mut inner: Vec<Point> = places.iter().flatten().copied().collect();
        inner.retain(|&at| !boundary.has_corner(at));
        inner.sort_unstable();
        inner.dedup();
        let rings = boundary.figure.reversed_rings();
        let rings = Vec::from_iter(rings.iter().map(Vec::as_slice));
        let scene = match is_free_standing {
            true => Scene::new(&rings, &inner),
            false => Scene::from_rings(&rings, &inner).expect("settled rings are simple and apart"),
        };

        let mut ground = Self {
            points: places.iter().map(|&place| scene.node_at(place?)).collect(),
            scene: Arc::new(scene),
            vertices: Rows::default(),
            corners: Vec::new(),
            layout,
            unshrunk,
            is_free_standing,
            shrunk,
        };
        (ground.vertices, ground.corners) = ground.trace_corners();
        Ok(ground)
    }

    /// The node of each declared vertex, and the corners that are left.
    fn trace_corners(&self) -> (Rows<Option<NodeId>>, Vec<Corner>) {
        let (declared, figure) = (self.layout.vertices(), &self.boundary().figure);
        let mut matched = match_vertices(&self.unshrunk, declared.items());
        let mut origins = vec![None; figure.edges.len()];
        if self.shrunk.is_some() {
            let (by_sides, source) = (BySides::new(figure), &self.unshrunk.figure);
            for (vertex, found) in matched.iter_mut().enumerate() {
                let Some(edge) = found.map(|edge| &source.edges[edge]) else { continue };
                let sides = source.sides_at(edge);
                *found = by_sides.representative(sides, edge.from);
                by_sides.all(sides).for_each(|it| _ = origins[it].get_or_insert(vertex as u32));
            }
        }
        let mut is_declared = vec![false; figure.edges.len()];
        for (shape, Shape { stride, .. }) in self.layout.shapes.iter().enumerate() {
            let own = matched[declared.range(shape)].iter().step_by(*stride);
            own.flatten().for_each(|&edge| is_declared[edge] = true);
        }

        let mut nodes = vec![NodeId(0); figure.edges.len()];
        for ring in &figure.rings {
            // A scene numbers a ring in order, so one search tells all of its nodes.
            let (edges, len) = (figure.ring(ring), ring.len());
            let least = (0..len).min_by_key(|&k| edges[k].from).unwrap_or(0);
            let first = self.scene.node_at(edges[least].from).expect("a scene has all its corners");
            for k in 0..len {
                nodes[ring.start as usize + k] = NodeId(first.0 + ((least + len - k) % len) as u32);
            }
        }
        let id = |side: u32| {
            let VertexId { shape, vertex } = vertex_id(&declared, side);
            VertexId { shape, vertex: vertex / self.layout.shapes[shape].stride }
        };
        let others = figure.edges.iter().enumerate().filter(|&(edge, _)| !is_declared[edge]);
        let corners = others.map(|(number, edge)| {
            let crossing = || Origin::Edges(figure.sides_at(edge).map(id));
            (
                origins[number].map(id).map_or_else(crossing, Origin::Vertex),
                edge.from,
                nodes[number],
            )
        });
        let vertices = matched.iter().map(|edge| edge.map(|edge| nodes[edge])).collect();
        (Rows::cut(vertices, declared.iter().map(<[_]>::len)), numbered(corners.collect()))
    }

    pub(crate) fn boundary(&self) -> &Boxes {
        self.shrunk.as_ref().unwrap_or(&self.unshrunk)
    }

    /// Its boundary and points, numbered.
    pub fn scene(&self) -> &Arc<Scene> {
        &self.scene
    }

    /// Whether its boundary is just the layout's shapes: solids that keep apart, with no clearance.
    #[doc(hidden)]
    pub fn is_free_standing(&self) -> bool {
        self.is_free_standing
    }

    /// The rings that would bound it without the clearance, each with what is blocked on its left.
    pub fn rings_without_clearance(&self) -> Vec<Vec<Point>> {
        self.unshrunk.figure.reversed_rings()
    }

    /// The node of a declared vertex, if that is a corner of the ground. With clearance, it is a node
    /// near the vertex.
    pub fn vertex_node(&self, VertexId { shape, vertex }: VertexId) -> Option<NodeId> {
        self.vertices[shape][vertex * self.layout.shapes[shape].stride]
    }

    /// The rings of one of the layout's shapes.
    #[doc(hidden)]
    pub fn rings_of(&self, shape: usize) -> &[Vec<Point>] {
        &self.layout.shapes[shape].rings
    }

    /// The node of one of the layout's points, if that is on the ground. A point on a slanted edge
    /// may have its node a few steps aside, and a point on a corner has that corner's node.
    pub fn point_node(&self, point: usize) -> Option<NodeId> {
        self.points[point]
    }

    /// Where a route to `at` ends, and on which island, if it is on the ground. As for a point, that
    /// may be a few steps aside.
    pub fn place(&self, at: Point) -> Option<(Point, usize)> {
        let at = self.boundary().place_for(at, self.shrunk.is_some())?;
        let corner = self.boundary().nearest_edge(at, f64::INFINITY).map(|edge| edge.from);
        let node = corner.and_then(|corner| self.scene.node_at(corner));
        Some((at, node.map_or(0, |node| self.scene.island(node))))
    }

    /// The corners that are no declared vertex, in the order of their nodes.
    pub fn corners(&self) -> &[Corner] {
        &self.corners
    }

    /// A good place for a point that is not on the ground: about the nearest, with few digits, and
    /// no node yet. From within the clearance, nothing solid lies between the two.
    pub fn place_near(&self, at: Point) -> Option<Point> {
        let is_in_margin = self.shrunk.is_some() && self.unshrunk.holds(at);
        let is_in_reach = |place| !is_in_margin || !self.unshrunk.crosses([at, place]);
        self.boundary().place_near(at, is_in_reach, |place| self.scene.node_at(place).is_none())
    }
}

/// Whether the box round a bounded ground is at most this wide or high.
fn is_narrower(figure: &Figure, steps: i64) -> bool {
    let extent = |axis: fn(&Edge) -> i64| {
        let values = || figure.edges.iter().map(axis);
        values().max().zip(values().min()).map_or(0, |(most, least)| most - least)
    };
    figure.is_bounded && extent(|edge| edge.from.x).min(extent(|edge| edge.from.y)) <= steps
}

fn checked(boundary: Boxes, if_empty: GroundError) -> Result<Boxes, GroundError> {
    let figure = &boundary.figure;
    let mut corners = figure.edges.iter().map(|edge| edge.from);
    match corners.find(|at| at.x.abs().max(at.y.abs()) > COORDINATE_LIMIT) {
        Some(at) => Err(GroundError::OutOfRange { at }),
        None if figure.is_bounded && figure.rings.is_empty() => Err(if_empty),
        None => Ok(boundary),
    }
}
