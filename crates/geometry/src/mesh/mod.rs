//! A constrained Delaunay triangulation of the whole range of coordinates, blocked parts included.
//!
//! `locate` finds the triangles that hold a position, `sight` looks through them, and `path` finds
//! one shortest path. `sleeve` lists the triangles along a path, and `stored` checks a mesh from a file.
//! `domc-navigate` works on the same triangles, which is why this module is visible.

mod locate;
mod path;
mod sight;
mod sleeve;
mod stored;

use std::collections::VecDeque;

use spade::{ConstrainedDelaunayTriangulation, Point2, Triangulation};

pub use self::locate::Location;
pub use self::path::Path;
pub use self::sight::{Cone, Viewer};
pub(crate) use self::sight::{behind, passages};
pub use self::sleeve::Sleeve;
use crate::{NodeId, Point, Scene, Turn, turn};

/// Side k of triangle t has the number 3t + k. It runs counterclockwise, with the triangle on its left.
pub type SideId = u32;

/// In place of a side, where there is no way on.
pub const WALL: SideId = SideId::MAX;

/// In place of a node, for the four corners of the frame round everything.
pub const FRAME: NodeId = NodeId(u32::MAX);

/// Beyond every position, and still exact in an `f64`.
const FRAME_REACH: i64 = 1 << 52;

/// A triangle, as seen when entering it through one side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(align(32))]
pub struct Side {
    /// The corner opposite.
    pub apex_at: Point,
    pub apex: NodeId,
    /// The sides that one enters next, by leaving to the right and to the left of the apex.
    pub right: SideId,
    pub left: SideId,
    /// The same edge in the triangle behind, across a wall too.
    pub twin: SideId,
}

/// What a triangle is part of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Region {
    Island(u32),
    Blocked,
    OffFloor,
}

/// A triangulation in which every obstacle edge is a wall.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Mesh {
    sides: Vec<Side>,
    regions: Vec<Region>,
    /// For each node, a side that starts there and has ground on its left: along a wall, if one does.
    first_spokes: Vec<SideId>,
}

#[inline]
fn next(side: SideId) -> SideId {
    if side % 3 == 2 { side - 2 } else { side + 1 }
}

#[inline]
pub fn sides_of(triangle: u32) -> [SideId; 3] {
    [3 * triangle, 3 * triangle + 1, 3 * triangle + 2]
}

/// The corners of the frame, counterclockwise.
fn frame() -> [Point; 4] {
    [(-1, -1), (1, -1), (1, 1), (-1, 1)].map(|(x, y)| Point::new(x * FRAME_REACH, y * FRAME_REACH))
}

impl Mesh {
    /// Triangulates a scene.
    pub fn new(scene: &Scene) -> Self {
        Self::numbered(scene, |node| node)
    }
}

#[doc(hidden)]
impl Mesh {
    /// The same, where each node of the scene goes by another number.
    pub fn numbered(scene: &Scene, number: impl Fn(NodeId) -> NodeId) -> Self {
        let frame = frame().map(|at| (at, FRAME));
        let vertices = scene.nodes().map(|node| (scene.position(node), node)).chain(frame);
        let vertices: Vec<(Point, NodeId)> = vertices.collect();
        let points = vertices.iter().map(|(at, _)| Point2::new(at.x as f64, at.y as f64));
        let walls =
            scene.nodes().filter_map(|node| Some([node.index(), scene.adjacent(node)?[1].index()]));
        let cdt = ConstrainedDelaunayTriangulation::<Point2<f64>>::bulk_load_cdt(
            points.collect(),
            walls.collect(),
        );
        let cdt = cdt.expect("grid coordinates are exact and finite");

        // Triangles in the order of their nodes lie near their neighbours in memory.
        let mut triangles: Vec<_> = cdt.inner_faces().map(|face| face.adjacent_edges()).collect();
        triangles.sort_by_cached_key(|edges| edges.iter().map(|edge| edge.from().index()).min());
        let mut numbers = vec![WALL; cdt.num_directed_edges()];
        triangles.iter().flatten().zip(0..).for_each(|(edge, side)| numbers[edge.index()] = side);
        let sides = triangles.iter().flatten().map(|edge| {
            let [right, left] = [edge.next(), edge.prev()].map(|exit| {
                if exit.is_constraint_edge() { WALL } else { numbers[exit.rev().index()] }
            });
            let (apex_at, apex) = vertices[edge.next().to().index()];
            Side { apex_at, apex, right, left, twin: numbers[edge.rev().index()] }
        });
        let mut mesh = Self { sides: sides.collect(), regions: vec![], first_spokes: vec![] };
        mesh.regions = mesh.flood(scene);
        for side in mesh.sides.iter_mut().filter(|side| side.apex != FRAME) {
            side.apex = number(side.apex);
        }
        let count = scene.nodes().map(|node| number(node).index() + 1).max().unwrap_or(0);
        mesh.with_spokes(count)
    }

    fn with_spokes(mut self, nodes: usize) -> Self {
        self.first_spokes = vec![WALL; nodes];
        for side in 0..self.sides.len() as SideId {
            let (start, is_wall) = (self.ends(side)[0].apex, self.exit(side) == WALL);
            if start != FRAME && self.is_ground(side / 3) {
                let first = &mut self.first_spokes[start.index()];
                *first = if is_wall || *first == WALL { side } else { *first };
            }
        }
        self
    }

    /// From the frame inward, each wall changes ground to blocked or back.
    fn flood(&self, scene: &Scene) -> Vec<Region> {
        let island = |triangle: u32| {
            let node = sides_of(triangle).map(|side| self.side(side).apex).into_iter().min();
            Region::Island(node.filter(|&it| it != FRAME).map_or(0, |it| scene.island(it) as u32))
        };
        let outermost =
            self.sides.iter().rposition(|side| side.twin == WALL).unwrap_or(0) as u32 / 3;
        let outside = if scene.is_bounded() { Region::OffFloor } else { island(outermost) };
        let mut pending = VecDeque::from([(outermost, outside)]);
        let mut regions = vec![None; self.sides.len() / 3];
        while let Some((triangle, region)) = pending.pop_front() {
            if regions[triangle as usize].is_some() {
                continue;
            }
            regions[triangle as usize] = Some(region);
            for side in sides_of(triangle).into_iter().filter(|&side| self.side(side).twin != WALL)
            {
                let behind = self.side(side).twin / 3;
                // A region is finished before any wall is crossed.
                match region {
                    _ if regions[behind as usize].is_some() => {}
                    _ if self.exit(side) != WALL => pending.push_front((behind, region)),
                    Region::Island(_) => pending.push_back((behind, Region::Blocked)),
                    Region::Blocked | Region::OffFloor => {
                        pending.push_back((behind, island(behind)))
                    }
                }
            }
        }
        regions.into_iter().flatten().collect()
    }

    #[inline]
    pub fn side(&self, side: SideId) -> &Side {
        &self.sides[side as usize]
    }

    /// The side that one enters by leaving through this one.
    #[inline]
    pub fn exit(&self, side: SideId) -> SideId {
        self.side(next(side)).left
    }

    /// The sides whose apexes are this one's start and end.
    #[inline]
    pub fn ends(&self, side: SideId) -> [&Side; 2] {
        [self.side(next(side)), self.side(next(next(side)))]
    }

    /// On which side of this side `at` lies. Its triangle is to the left.
    #[inline]
    fn turn_to(&self, side: SideId, at: Point) -> Turn {
        let [start, end] = self.ends(side);
        turn(start.apex_at, end.apex_at, at)
    }

    /// By triangle.
    #[inline]
    pub fn regions(&self) -> &[Region] {
        &self.regions
    }

    /// The island that a node is on.
    pub fn region_of(&self, node: NodeId) -> Region {
        self.regions[self.first_spokes[node.index()] as usize / 3]
    }

    #[inline]
    pub fn is_ground(&self, triangle: u32) -> bool {
        matches!(self.regions[triangle as usize], Region::Island(_))
    }

    /// The sides that start at a node and have ground on their left, counterclockwise from any wall.
    #[inline]
    pub(crate) fn spokes(&self, node: NodeId) -> impl Iterator<Item = SideId> {
        let first = self.first_spokes[node.index()];
        std::iter::successors(Some(first), move |&side| {
            Some(self.side(side).left).filter(|&next| next != WALL && next != first)
        })
    }

    /// The nodes that an edge on the ground joins to `node`.
    pub(crate) fn neighbours(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        let ends = self.spokes(node).flat_map(|spoke| {
            let last = Some(self.side(spoke)).filter(|side| side.left == WALL);
            [self.ends(spoke)[1]].into_iter().chain(last)
        });
        ends.map(|end| end.apex).filter(|&end| end != FRAME)
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.sides) + size_of_val(&*self.regions) + size_of_val(&*self.first_spokes)
    }
}
