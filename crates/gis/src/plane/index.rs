//! Finding the edges near a place, and the ring that holds a point.

use domc_geometry::Point;
use domc_geometry::checks::Location;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::Ring;
use super::segment::{Segment, edges};

/// Grid steps are exact as `f64`, and areas of boxes do not overflow there.
type Corner = [f64; 2];
pub(crate) type Boxed<T> = GeomWithData<Rectangle<Corner>, T>;

pub(crate) fn envelope(points: &[Point], margin: f64) -> AABB<Corner> {
    let extreme = |pick: fn(i64, i64) -> i64, margin: f64| {
        let corner =
            points.iter().fold(points[0], |a, b| Point::new(pick(a.x, b.x), pick(a.y, b.y)));
        [corner.x as f64 + margin, corner.y as f64 + margin]
    };
    AABB::from_corners(extreme(i64::min, -margin), extreme(i64::max, margin))
}

pub(crate) fn boxed<T>(points: &[Point], data: T) -> Boxed<T> {
    GeomWithData::new(Rectangle::from_aabb(envelope(points, 0.0)), data)
}

pub(crate) struct Edge {
    pub(crate) ring: usize,
    /// The number of the vertex that it starts at.
    pub(crate) start: usize,
    pub(crate) segment: Segment,
}

pub(crate) struct Index {
    rings: RTree<Boxed<usize>>,
    edges: RTree<Boxed<Edge>>,
}

impl Index {
    pub(crate) fn new(rings: &[Ring]) -> Self {
        let edges = rings.iter().enumerate().flat_map(|(ring, vertices)| {
            edges(vertices).enumerate().map(move |(start, segment)| {
                boxed(&[segment.from, segment.to], Edge { ring, start, segment })
            })
        });
        let boxes = rings.iter().enumerate().map(|(ring, vertices)| boxed(vertices, ring));
        Self { rings: RTree::bulk_load(boxes.collect()), edges: RTree::bulk_load(edges.collect()) }
    }

    /// Every edge within `reach` of the segment, and some farther off.
    pub(crate) fn near(&self, segment: Segment, reach: f64) -> impl Iterator<Item = &Edge> {
        let around = envelope(&[segment.from, segment.to], reach);
        self.edges.locate_in_envelope_intersecting(around).map(|edge| &edge.data)
    }

    pub(crate) fn is_vertex(&self, point: Point) -> bool {
        self.near(Segment::new(point, point), 0.0).any(|edge| edge.segment.to == point)
    }

    /// A ring that has the point inside it or on it.
    pub(crate) fn holder(&self, point: Point) -> Option<(usize, Location)> {
        self.holders(point).next()
    }

    /// All such rings.
    pub(crate) fn holders(&self, point: Point) -> impl Iterator<Item = (usize, Location)> {
        self.rings.locate_in_envelope_intersecting(envelope(&[point], 0.0)).filter_map(
            move |ring| {
                let floor = Point::new(point.x, ring.geom().lower()[1] as i64);
                let mut is_inside = false;
                for edge in
                    self.near(Segment::new(point, floor), 0.0).filter(|edge| edge.ring == ring.data)
                {
                    let Segment { from, to } = edge.segment;
                    if point.is_on_segment(from, to) {
                        return Some((ring.data, Location::Boundary));
                    }
                    let rightward = Segment::new(from.min(to), from.max(to));
                    is_inside ^= (from < point) != (to < point) && rightward.side(point) > 0;
                }
                is_inside.then_some((ring.data, Location::Inside))
            },
        )
    }
}

/// Finds which of some polygons with holes has a point in it.
pub(crate) struct Polygons {
    index: Index,
    /// The polygon of each ring.
    owners: Vec<usize>,
}

impl Polygons {
    pub(crate) fn new(polygons: &[Vec<Ring>]) -> Self {
        let owners =
            polygons.iter().enumerate().flat_map(|(owner, rings)| vec![owner; rings.len()]);
        Self { index: Index::new(&polygons.concat()), owners: owners.collect() }
    }

    /// The polygon that has an odd number of rings round the point.
    pub(crate) fn holder(&self, point: Point) -> Option<usize> {
        let mut owners = Vec::from_iter(self.index.holders(point).map(|it| self.owners[it.0]));
        owners.sort_unstable();
        owners.chunk_by(|a, b| a == b).find(|rings| rings.len() % 2 == 1).map(|rings| rings[0])
    }
}
