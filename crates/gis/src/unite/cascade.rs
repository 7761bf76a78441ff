//! The cascaded union of many shapes that overlap: neighbours are united first, and then those unions.

use domc_geometry::Point;
use rstar::Envelope;

use super::offset::{self, MARGIN};
use crate::Error;
use crate::plane::overlay::{Polygon, union};
use crate::plane::{Ring, density, envelope};

/// So many shapes are united at once. Uniting those unions in turn removes the crossings inside a
/// heap before they are paired with all others.
const BATCH: usize = 8;

/// A union that has each shape strictly inside it, since a margin outweighs its rounding.
pub(super) fn grown_union(shapes: &[Vec<Ring>]) -> Result<Vec<Polygon>, Error> {
    let grown = |rings: &Vec<Ring>| {
        Vec::from_iter(rings.iter().map(|it| offset::to_right(it, 4.0 * MARGIN)))
    };
    let placed = shapes.iter().filter_map(|rings| Some((grown(rings), *rings.first()?.first()?)));
    cascaded_union(&mut Vec::from_iter(placed), 0)
}

/// Unites each half of the shapes, by their places along x and y in turn, and then the halves.
fn cascaded_union(shapes: &mut [(Vec<Ring>, Point)], depth: usize) -> Result<Vec<Polygon>, Error> {
    let checked_union = |rings: Vec<Ring>| density::check(&rings).map(|()| union(&rings));
    if shapes.len() <= BATCH {
        return checked_union(shapes.iter().flat_map(|(rings, _)| rings.clone()).collect());
    }
    let middle = shapes.len() / 2;
    shapes.select_nth_unstable_by_key(middle, |(_, at)| [at.x, at.y][depth % 2]);
    let (low, high) = shapes.split_at_mut(middle);
    let halves = [cascaded_union(low, depth + 1)?, cascaded_union(high, depth + 1)?];
    // What is clear of the other half is done.
    let around = |polygon: &Polygon| envelope(&polygon[0], MARGIN);
    let [low, high] =
        halves.each_ref().map(|half| half.iter().map(around).reduce(|a, b| a.merged(&b)));
    let (mut done, mut rings) = (Vec::new(), Vec::new());
    for (half, other) in halves.into_iter().zip([high, low]) {
        for polygon in half {
            match other.is_some_and(|other| other.intersects(&around(&polygon))) {
                true => rings.extend(polygon),
                false => done.push(polygon),
            }
        }
    }
    done.append(&mut checked_union(rings)?);
    Ok(done)
}
