//! Sorting loose rings into polygons with holes, by which lies in which.

use std::collections::HashMap;

use domc_geometry::checks::edges;
use rstar::primitives::{GeomWithData, Line, Rectangle};
use rstar::{AABB, PointDistance, RTree};

use crate::limits::Limit;
use crate::{Error, Position};

type Ring = Vec<Position>;

/// A ring that lies in a shell is its hole, and one that lies in a hole is a shell again.
pub(crate) fn polygons(rings: Vec<Ring>) -> Result<Vec<Vec<Ring>>, Error> {
    let shells = shells(&rings)?;
    let mut polygons = vec![Vec::new(); rings.len()];
    for (place, ring) in rings.into_iter().enumerate() {
        let polygon = &mut polygons[shells[place]];
        polygon.insert(if shells[place] == place { 0 } else { polygon.len() }, ring);
    }
    polygons.retain(|polygon| !polygon.is_empty());
    Ok(polygons)
}

/// For each ring, the one that it is a hole of, or else itself.
pub(crate) fn shells(rings: &[impl AsRef<[Position]>]) -> Result<Vec<usize>, Error> {
    let nested = nested(rings)?.into_iter().enumerate();
    Ok(nested.map(|(ring, (outer, depth))| if depth % 2 == 1 { outer } else { ring }).collect())
}

/// For each ring, how many others it lies in.
pub(crate) fn depths(rings: &[impl AsRef<[Position]>]) -> Result<Vec<usize>, Error> {
    Ok(nested(rings)?.into_iter().map(|(_, depth)| depth).collect())
}

/// For each ring, the innermost one round it or else itself, and how many there are round it.
fn nested(rings: &[impl AsRef<[Position]>]) -> Result<Vec<(usize, usize)>, Error> {
    let mut nested = Vec::from_iter((0..rings.len()).map(|ring| (ring, 0)));
    let mut finder = RingFinder::new(rings.iter().map(AsRef::as_ref).collect());
    let mut largest_first = Vec::from_iter(0..rings.len());
    largest_first.sort_by(|&a, &b| finder.areas[b].total_cmp(&finder.areas[a]));
    for ring in largest_first {
        if let Some(outer) = finder.innermost(rings[ring].as_ref())? {
            nested[ring] = (outer, nested[outer].1 + 1);
        }
    }
    Ok(nested)
}

/// Whether the positions lie on one straight line, to a millionth of its length.
pub(crate) fn is_flat(ring: &[Position]) -> bool {
    let steps = || ring.iter().map(|at| [at[0] - ring[0][0], at[1] - ring[0][1]]);
    let square = |[x, y]: &Position| x * x + y * y;
    let [x, y] = steps().max_by(|a, b| square(a).total_cmp(&square(b))).unwrap_or_default();
    steps().all(|[a, b]| (a * y - b * x).abs() <= 1e-6 * square(&[x, y]))
}

/// Finds the rings round a shape.
pub(crate) struct RingFinder<'a> {
    rings: Vec<&'a [Position]>,
    areas: Vec<f64>,
    boxes: RTree<GeomWithData<Rectangle<Position>, usize>>,
    /// The edges of each long ring that has been tried.
    long_rings: HashMap<usize, RTree<Line<Position>>>,
    edges_tried: usize,
}

impl<'a> RingFinder<'a> {
    pub(crate) fn new(rings: Vec<&'a [Position]>) -> Self {
        let boxed = |(place, ring): (usize, &&[Position])| {
            Some(GeomWithData::new(Rectangle::from_aabb(envelope(ring)?), place))
        };
        Self {
            areas: rings.iter().map(|ring| signed_area(ring).abs()).collect(),
            boxes: RTree::bulk_load(rings.iter().enumerate().filter_map(boxed).collect()),
            long_rings: HashMap::new(),
            edges_tried: 0,
            rings,
        }
    }

    /// The smallest ring that is larger than the shape and holds it. A few of its vertices are
    /// tried, and they may lie on the ring.
    pub(crate) fn innermost(&mut self, shape: &[Position]) -> Result<Option<usize>, Error> {
        self.innermost_of(shape, |_| true)
    }

    /// The same among the rings that are wanted.
    pub(crate) fn innermost_of(
        &mut self,
        shape: &[Position],
        is_wanted: impl Fn(usize) -> bool,
    ) -> Result<Option<usize>, Error> {
        let Some(around) = envelope(shape) else { return Ok(None) };
        let area = signed_area(shape).abs();
        let mut larger = Vec::new();
        for ring in self.boxes.locate_all_at_point(around.lower()) {
            self.edges_tried += 1;
            if self.areas[ring.data] > area && ring.geom().distance_2(&around.upper()) == 0.0 {
                larger.push(ring.data);
            }
        }
        larger.retain(|&ring| is_wanted(ring));
        larger.sort_by(|&a, &b| self.areas[a].total_cmp(&self.areas[b]).then(a.cmp(&b)));
        for ring in larger {
            Limit::Neighbours.check(self.edges_tried)?;
            if shape.iter().step_by(shape.len().div_ceil(4)).all(|&at| self.holds(ring, at)) {
                return Ok(Some(ring));
            }
        }
        Limit::Neighbours.check(self.edges_tried).map(|()| None)
    }

    fn holds(&mut self, ring: usize, at @ [x, _]: Position) -> bool {
        const LONG: usize = 64;
        let lines = edges(self.rings[ring]).map(|(&from, &to)| Line::new(from, to));
        let count = |_: &Line<Position>| self.edges_tried += 1;
        if self.rings[ring].len() < LONG {
            return is_within(lines.inspect(count), at);
        }
        let tree = self.long_rings.entry(ring).or_insert_with(|| RTree::bulk_load(lines.collect()));
        let upright = AABB::from_corners([x, f64::MIN], [x, f64::MAX]);
        is_within(tree.locate_in_envelope_intersecting(upright).copied().inspect(count), at)
    }
}

/// `None` without positions, or with one so large that the tree's arithmetic would overflow.
fn envelope(positions: &[Position]) -> Option<AABB<Position>> {
    let is_sound = positions.as_flattened().iter().all(|value| value.abs() < 1e100);
    (is_sound && !positions.is_empty()).then(|| AABB::from_points(positions))
}

/// Positive if the ring runs counterclockwise.
pub(crate) fn signed_area(ring: &[Position]) -> f64 {
    edges(ring).map(|(a, b)| (a[0] - b[0]) * (a[1] + b[1] - 2.0 * ring[0][1])).sum::<f64>() / 2.0
}

/// Whether the position is inside a ring or on it, given at least those edges that span its x.
fn is_within(edges: impl Iterator<Item = Line<Position>>, [x, y]: Position) -> bool {
    let mut is_inside = false;
    for Line { from: a, to: b } in edges {
        let side = (b[0] - a[0]) * (y - a[1]) - (b[1] - a[1]) * (x - a[0]);
        if side == 0.0 && (x - a[0]) * (x - b[0]) + (y - a[1]) * (y - b[1]) <= 0.0 {
            return true;
        }
        is_inside ^= (a[0] <= x) != (b[0] <= x) && (side < 0.0) == (a[0] < b[0]);
    }
    is_inside
}
