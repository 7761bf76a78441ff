//! Filling the insides of a drawing's walls and furniture, which lines alone leave as islands.

use std::cell::LazyCell;
use std::collections::HashSet;

use domc_geometry::Point;
use domc_geometry::checks::{area, double_signed_area};
use rstar::RTree;

use super::offset::{self, MARGIN};
use crate::Summary;
use crate::plane::overlay::{Polygon, union};
use crate::plane::{Boxed, Index, Polygons, Ring, boxed, edges, envelope, in_steps, without_holes};
use crate::site::{Area, Site};

/// An island is no room if it is smaller than this, in square metres, or on average narrower than
/// this, in metres.
const SMALLEST_ROOM: f64 = 1.0;
const NARROWEST_ROOM: f64 = 0.5;

/// What furniture encloses is its inside up to this area, in square metres. So is what any lines
/// enclose that stand free of the walls.
const LARGEST_FURNITURE: f64 = 12.0;

/// A closed line that meets a wall is furniture up to this area, and above it a room.
const LARGEST_FITTING: f64 = 3.0;

/// Tells the insides of things from rooms.
pub(super) struct Insides {
    /// How long a metre is in the domain.
    pub(super) metre: f64,
    /// Places that the user wants to reach. No island with one of them is filled.
    places: RTree<Boxed<Point>>,
    /// What the drawing itself leaves open, such as the islands of a hatch. None of those is filled.
    pub(super) holes: Vec<Ring>,
}

impl Insides {
    pub(super) fn new(metre: f64) -> Self {
        Self { metre, places: RTree::new(), holes: Vec::new() }
    }

    pub(super) fn keep_free(&mut self, place: Point) {
        self.places.insert(boxed(&[place], place));
    }

    /// Whether a hole in a heap of lines is its inside.
    pub(super) fn has_hole(&self, hole: &Ring, is_furniture: bool) -> bool {
        let polygon = std::slice::from_ref(hole);
        let is_free = || {
            let index = LazyCell::new(|| Index::new(polygon));
            let mut near = self.places.locate_in_envelope_intersecting(envelope(hole, 0.0));
            near.all(|place| index.holder(place.data).is_none())
        };
        self.is_no_room(polygon, is_furniture) && is_free()
    }

    fn is_no_room(&self, polygon: &[Ring], is_in_furniture: bool) -> bool {
        let square_metres = net_area(polygon) / self.metre.powi(2);
        let steps: f64 =
            polygon.iter().flat_map(|ring| edges(ring)).map(|edge| edge.length()).sum();
        let perimeter = steps / in_steps(self.metre) as f64;
        square_metres < if is_in_furniture { LARGEST_FURNITURE } else { SMALLEST_ROOM }
            || 2.0 * square_metres / perimeter < NARROWEST_ROOM
    }

    /// Blocks the islands that are no rooms, but never the largest of a floor. `boundary` is that of
    /// the ground, and `furniture` holds the outlines of furniture. Says whether it blocked any.
    pub(super) fn fill(
        &self,
        site: &mut Site,
        boundary: &[Ring],
        furniture: &[Ring],
        summary: &mut Summary,
    ) -> bool {
        let islands = islands(boundary);
        let index = Polygons::new(&islands);
        let wanted = self.places.iter().filter_map(|place| index.holder(place.data));
        let holes = Index::new(&self.holes);
        let is_hole = |&island: &usize| {
            let (shell, mut around) = (&islands[island][0], holes.holders(islands[island][0][0]));
            around.any(|(hole, _)| (area(shell) / area(&self.holes[hole]).abs() - 1.0).abs() < 0.01)
        };
        let wanted = wanted.chain((0..islands.len()).filter(is_hole));
        let kept: HashSet<usize> = wanted.chain(largest_of_floors(site, &islands)).collect();

        let closed = site
            .walls
            .iter()
            .map(|wall| &wall.line)
            .filter(|it| it.len() > 3 && it.first() == it.last());
        let fittings = closed.map(|line| line[1..].to_vec());
        let fittings = fittings.filter(|it| area(it).abs() < LARGEST_FITTING * self.metre.powi(2));
        let mut free_standing =
            Vec::from_iter(boundary.iter().filter(|ring| double_signed_area(ring) > 0));
        // Without a floor, the largest of them is the building.
        free_standing.sort_by_cached_key(|ring| double_signed_area(ring));
        free_standing.pop_if(|_| site.floors.is_empty());
        let outlines = fittings.chain(free_standing.into_iter().chain(furniture).cloned());
        let is_small =
            |ring: &Ring| area(ring).abs() < 1.5 * LARGEST_FURNITURE * self.metre.powi(2);
        let outlines = Index::new(&Vec::from_iter(outlines.filter(is_small)));
        let mut filled = 0;
        for (_, island) in islands.iter().enumerate().filter(|(number, _)| !kept.contains(number)) {
            let is_in_furniture = island[0].iter().take(8).all(|&at| outlines.holder(at).is_some());
            if self.is_no_room(island, is_in_furniture) {
                // It reaches a little into its sides, so that rounding leaves no sliver.
                let grown =
                    Vec::from_iter(island.iter().map(|ring| offset::to_right(ring, MARGIN)));
                let rings = union(&grown).into_iter().flat_map(without_holes);
                site.obstacles.extend(rings.map(|ring| Area::new("inside", &None, ring)));
                filled += 1;
            }
        }
        summary.insides_filled += filled;
        filled > 0
    }
}

/// The area within the first ring, less that of the others.
fn net_area(polygon: &[Ring]) -> f64 {
    area(&polygon[0]).abs() - polygon[1..].iter().map(|ring| area(ring).abs()).sum::<f64>()
}

/// The bounded parts of the ground. A ring of the boundary has what is blocked on its left.
fn islands(boundary: &[Ring]) -> Vec<Polygon> {
    let reversed = boundary.iter().map(|ring| Vec::from_iter(ring.iter().rev().copied()));
    let (shells, holes): (Vec<_>, Vec<_>) = reversed.partition(|ring| double_signed_area(ring) > 0);
    let (index, areas) =
        (Index::new(&shells), Vec::from_iter(shells.iter().map(|it| double_signed_area(it))));
    let mut islands = Vec::from_iter(shells.into_iter().map(|shell| vec![shell]));
    for hole in holes {
        if let Some(innermost) = index.holders(hole[0]).map(|it| it.0).min_by_key(|&it| areas[it]) {
            islands[innermost].push(hole);
        }
    }
    islands
}

/// The number of the largest island on each floor.
fn largest_of_floors(site: &Site, islands: &[Polygon]) -> impl Iterator<Item = usize> {
    let floors = Index::new(&Vec::from_iter(site.floors.iter().map(|floor| floor.ring.clone())));
    let mut largest = vec![None::<(f64, usize)>; site.floors.len()];
    for (number, island) in islands.iter().enumerate() {
        let size = net_area(island);
        if let Some((floor, _)) = floors.holder(island[0][0])
            && largest[floor].is_none_or(|(most, _)| most < size)
        {
            largest[floor] = Some((size, number));
        }
    }
    largest.into_iter().flatten().map(|(_, number)| number)
}
