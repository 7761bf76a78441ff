//! A bundle's geometry, in the types that the rest of this crate works with.

use domc_geometry::{Point, Scene, checks};
use domc_tables::{NodeId, Site};

pub(crate) fn position(site: &Site, node: NodeId) -> Point {
    let [x, y] = site.grid_position(node);
    Point::new(x, y)
}

/// The boundary of the ground, with what is blocked on the left of each ring.
pub(crate) fn rings(site: &Site) -> Vec<Vec<Point>> {
    let outline = |ring: Vec<NodeId>| ring.into_iter().map(|node| position(site, node)).collect();
    site.boundary().into_iter().map(outline).collect()
}

/// A bundle comes from outside, so its geometry is checked like a user's.
pub(crate) fn scene(site: &Site) -> Option<Scene> {
    let rings = rings(site);
    let mut corners = rings.concat();
    corners.sort_unstable();
    let mut points: Vec<Point> = site.nodes().map(|node| position(site, node)).collect();
    points.sort_unstable();
    if points.windows(2).any(|pair| pair[0] == pair[1]) {
        return None;
    }
    points.retain(|at| corners.binary_search(at).is_err());
    let rings: Vec<&[Point]> = rings.iter().map(Vec::as_slice).collect();
    if rings.iter().any(|ring| checks::ring_fault(ring).is_some()) {
        None
    } else if site.rings().is_some() {
        Scene::from_rings(&rings, &points)
    } else {
        checks::conflicts(&rings, &points, 1).is_empty().then(|| Scene::new(&rings, &points))
    }
}
