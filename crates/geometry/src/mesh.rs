//! A constrained Delaunay triangulation of the nodes, laid out for looking through it.

use spade::{ConstrainedDelaunayTriangulation, Point2, Triangulation};

use crate::{NodeId, Point, Rows, Scene, Turn, turn};

type Cdt = ConstrainedDelaunayTriangulation<Point2<f64>>;

/// A triangulation in which every obstacle edge is a wall.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mesh {
    /// The far ends of the edges that can be walked from each node, counterclockwise. At a wall
    /// they start after the obstacle's interior.
    pub(crate) spokes: Rows<NodeId>,
    /// The triangle to the left of each spoke, where that is free space.
    pub(crate) triangles: Vec<Option<Triangle>>,
}

/// The index of a spoke, and of the triangle that one enters by crossing it from its right.
pub(crate) type Portal = u32;

/// What lies where a triangle's side is a wall, or the edge of the mesh.
pub(crate) const WALL: Portal = Portal::MAX;

/// A triangle as seen when entering it through one side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Triangle {
    pub(crate) apex: NodeId,
    pub(crate) apex_at: Point,
    pub(crate) right: Portal,
    pub(crate) left: Portal,
}

impl Mesh {
    /// Triangulates a scene.
    pub fn new(scene: &Scene) -> Self {
        let positions: Vec<Point> = scene.nodes().map(|node| scene.position(node)).collect();
        if positions.windows(3).all(|three| turn(three[0], three[1], three[2]) == Turn::Straight) {
            return Self::along_a_line(scene);
        }
        let vertices = positions.iter().map(|p| Point2::new(p.x as f64, p.y as f64)).collect();
        let walls =
            scene.nodes().filter_map(|node| Some([node.index(), scene.adjacent(node)?[1].index()]));
        let cdt = Cdt::bulk_load_cdt(vertices, walls.collect())
            .expect("grid coordinates are exact and finite");
        let solid = solid_faces(&cdt, scene.is_bounded());

        let mut fans = Rows::default();
        let mut fan = Vec::new();
        for vertex in cdt.vertices() {
            fan.extend(vertex.out_edges());
            let first = fan
                .iter()
                .position(|edge| solid[edge.rev().face().index()] && !solid[edge.face().index()]);
            fan.rotate_left(first.unwrap_or(0));
            fans.push(
                fan.drain(..).filter(|edge| {
                    !solid[edge.face().index()] || !solid[edge.rev().face().index()]
                }),
            );
        }

        let mut portals = vec![WALL; cdt.num_directed_edges()];
        for (portal, edge) in fans.items().iter().enumerate() {
            if !edge.is_constraint_edge() && !edge.is_outer_edge() {
                portals[edge.index()] = portal as Portal;
            }
        }
        let triangles = fans.items().iter().map(|edge| {
            let apex = edge.opposite_vertex().filter(|_| !solid[edge.face().index()])?.index();
            Some(Triangle {
                apex: NodeId(apex as u32),
                apex_at: positions[apex],
                right: portals[edge.next().rev().index()],
                left: portals[edge.prev().rev().index()],
            })
        });
        let spokes = fans.iter().map(|fan| fan.iter().map(|edge| NodeId(edge.to().index() as u32)));
        Self { spokes: spokes.collect(), triangles: triangles.collect() }
    }

    /// Points on one line have no triangles, only a chain of edges.
    fn along_a_line(scene: &Scene) -> Self {
        let mut spokes = vec![Vec::new(); scene.node_count()];
        for pair in scene.sweep_order().windows(2) {
            spokes[pair[0].index()].push(pair[1]);
            spokes[pair[1].index()].push(pair[0]);
        }
        let spokes: Rows<NodeId> = spokes.into_iter().collect();
        Self { triangles: vec![None; spokes.items().len()], spokes }
    }
}

/// Marks the blocked triangles. From the outside in, each wall changes free to blocked or back.
fn solid_faces(cdt: &Cdt, is_outside_blocked: bool) -> Vec<bool> {
    let mut solid = vec![is_outside_blocked; cdt.num_all_faces()];
    let mut seen = vec![false; solid.len()];
    seen[cdt.outer_face().index()] = true;
    let mut exits: Vec<_> = cdt.convex_hull().collect();
    while let Some(exit) = exits.pop() {
        let entrance = exit.rev();
        let face = entrance.face().index();
        if !std::mem::replace(&mut seen[face], true) {
            solid[face] = solid[exit.face().index()] != exit.is_constraint_edge();
            exits.extend([entrance.next(), entrance.prev()]);
        }
    }
    solid
}
