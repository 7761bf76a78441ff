//! A constrained Delaunay triangulation of the whole range of coordinates, blocked parts included.

use std::collections::VecDeque;

use domc_geometry::{Point, Turn, turn};
use domc_tables::{NodeId, Site};
use spade::{ConstrainedDelaunayTriangulation, Point2, Triangulation as _};

/// Side k of triangle t has the number 3t + k. It runs counterclockwise, with the triangle on its left.
pub(crate) type SideId = u32;

/// In place of a side, where there is no way on.
pub(crate) const WALL: SideId = SideId::MAX;

/// In place of a node, for the four corners of the frame.
pub(crate) const FRAME: NodeId = NodeId(u32::MAX);

/// Beyond every position, and still exact in an `f64`.
const FRAME_REACH: i64 = 1 << 52;

/// A triangle, as seen when entering it through one side.
#[derive(Clone, Copy, Debug)]
#[repr(align(32))]
pub(crate) struct Side {
    /// The corner opposite.
    pub(crate) apex_at: Point,
    pub(crate) apex: NodeId,
    /// The sides that one enters next, by leaving to the right and to the left of the apex.
    pub(crate) right: SideId,
    pub(crate) left: SideId,
    /// The same edge in the triangle behind, across a wall too.
    pub(crate) twin: SideId,
}

/// What a triangle is part of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Region {
    Island(u32),
    Blocked,
    OffFloor,
}

/// A node, with what a path needs to know to bend at it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Corner {
    pub(crate) at: Point,
    /// The vertices before and after it, unless the ground has less than a straight angle there.
    pub(crate) adjacent: Option<[Point; 2]>,
}

impl Corner {
    /// The side on which a path from `eye` has this corner's obstacle, if it can get past the corner
    /// at all. `Straight` if it runs along both edges.
    #[inline]
    pub(crate) fn kept_side(&self, eye: Point) -> Option<Turn> {
        match self.adjacent?.map(|end| turn(eye, self.at, end)) {
            [Turn::Straight, side] | [side, Turn::Straight] => Some(side),
            [first, second] => (first == second).then_some(first),
        }
    }
}

#[derive(Debug)]
pub(crate) struct Triangulation {
    pub(crate) sides: Vec<Side>,
    pub(crate) regions: Vec<Region>,
    /// By node.
    pub(crate) corners: Vec<Corner>,
}

#[inline]
pub(crate) fn next(side: SideId) -> SideId {
    if side % 3 == 2 { side - 2 } else { side + 1 }
}

#[inline]
pub(crate) fn sides_of(triangle: u32) -> [SideId; 3] {
    [3 * triangle, 3 * triangle + 1, 3 * triangle + 2]
}

impl Triangulation {
    /// The rings are simple and apart, and each has what is blocked on its left.
    pub(crate) fn new(
        site: &Site,
        positions: &[Point],
        rings: &[Vec<NodeId>],
        is_bounded: bool,
    ) -> Self {
        let mut corners: Vec<Corner> =
            positions.iter().map(|&at| Corner { at, adjacent: None }).collect();
        let (mut vertices, mut walls) = (Vec::new(), Vec::new());
        for ring in rings {
            let (first, at) = (vertices.len(), |k: usize| positions[ring[k % ring.len()].index()]);
            for (k, &node) in ring.iter().enumerate() {
                let [before, after] = [at(k + ring.len() - 1), at(k + 1)];
                let can_bend = turn(before, at(k), after) != Turn::Right;
                corners[node.index()].adjacent = can_bend.then_some([before, after]);
                vertices.push((at(k), node));
                walls.push([first + k, first + (k + 1) % ring.len()]);
            }
        }
        let frame = [(-1, -1), (1, -1), (1, 1), (-1, 1)];
        vertices.extend(frame.map(|(x, y)| (Point::new(x * FRAME_REACH, y * FRAME_REACH), FRAME)));
        let points = vertices.iter().map(|(at, _)| Point2::new(at.x as f64, at.y as f64));
        let cdt =
            ConstrainedDelaunayTriangulation::<Point2<f64>>::bulk_load_cdt(points.collect(), walls)
                .expect("grid coordinates are exact and finite");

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
        let mut triangulation = Self { sides: sides.collect(), regions: Vec::new(), corners };
        triangulation.regions = triangulation.flood(site, is_bounded);
        triangulation
    }

    /// From the frame inward, each wall changes ground to blocked or back.
    fn flood(&self, site: &Site, is_bounded: bool) -> Vec<Region> {
        let island = |triangle: u32| {
            let node = sides_of(triangle).map(|side| self.side(side).apex).into_iter().min();
            Region::Island(node.filter(|&it| it != FRAME).map_or(0, |it| site.island(it) as u32))
        };
        let outermost =
            self.sides.iter().position(|side| side.twin == WALL).unwrap_or(0) as u32 / 3;
        let outside = if is_bounded { Region::OffFloor } else { island(outermost) };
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
    pub(crate) fn side(&self, side: SideId) -> &Side {
        &self.sides[side as usize]
    }

    /// The side that one enters by leaving through this one.
    #[inline]
    pub(crate) fn exit(&self, side: SideId) -> SideId {
        self.side(next(side)).left
    }

    /// The sides whose apexes are this one's start and end.
    #[inline]
    pub(crate) fn ends(&self, side: SideId) -> [&Side; 2] {
        [self.side(next(side)), self.side(next(next(side)))]
    }

    /// On which side of this side `at` lies. Its triangle is to the left.
    #[inline]
    pub(crate) fn turn_to(&self, side: SideId, at: Point) -> Turn {
        let [start, end] = self.ends(side);
        turn(start.apex_at, end.apex_at, at)
    }

    #[inline]
    pub(crate) fn is_ground(&self, triangle: u32) -> bool {
        matches!(self.regions[triangle as usize], Region::Island(_))
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&*self.sides) + size_of_val(&*self.regions) + size_of_val(&*self.corners)
    }
}
