//! The ground that the compiler will find in a site: its cracks, its islands, and which of the
//! points are on it.

use domc_geometry::checks::double_signed_area;
use domc_geometry::{Point, STEPS_PER_UNIT};
use domc_ground::{Ground, Layout, Role, Shape, thicken};

use super::cracks;
use super::points::Surroundings;
use crate::crs::Measure;
use crate::limits::Limit;
use crate::plane::{Index, Ring, in_steps};
use crate::site::{Area, Site, Status, Wall};
use crate::{Error, Summary};

/// A gap narrower than this, in metres, is more likely a flaw than a passage.
const CRACK: f64 = 0.05;

/// Two lines nearer than these, in metres, are likely the faces of an inner or an outer wall.
const THICK_WALLS: [f64; 2] = [0.3, 0.5];

/// The boundary of the union of solids, each given by its rings. It is rounded outward, and its
/// rings are simple and apart, with what is blocked on their left.
pub(super) fn union_of(solids: impl IntoIterator<Item = Vec<Ring>>) -> Result<Vec<Ring>, Error> {
    let solids = solids.into_iter().map(|rings| Shape::new(Role::Solid, rings)).collect();
    let ground = Ground::new(Layout::new(solids, vec![], 0)).map_err(Error::of_ground)?;
    Ok(ground.rings_without_clearance())
}

/// The rings of the site's ground before any clearance, with what is blocked on their left.
pub(super) fn boundary(site: &Site) -> Result<Vec<Ring>, Error> {
    if is_plain(site) {
        return Ok(site.obstacle_rings());
    }
    Ok(ground(site, vec![], 0)?.rings_without_clearance())
}

/// Whether it is only obstacles that are apart.
fn is_plain(site: &Site) -> bool {
    !site.settings.may_touch && site.floors.is_empty()
}

/// The corners that the site's shapes have before they are united.
pub(super) fn corners(site: &Site) -> usize {
    let areas = site.floors.iter().chain(&site.obstacles).map(|area| area.ring.len());
    areas.chain(site.walls.iter().flat_map(wall_rings).map(|ring| ring.len())).sum()
}

/// The outline that the compiler gives a wall.
pub(super) fn wall_rings(wall: &Wall) -> Vec<Ring> {
    let sides = thicken(&wall.line, wall.width as f64).into_iter();
    sides.map(|side| side.iter().map(|corner| corner.at).collect()).collect()
}

/// Leaves only the points that are on the ground, and counts its area, its nodes and its islands.
pub(super) fn measure(
    site: &mut Site,
    boundary: &[Ring],
    summary: &mut Summary,
) -> Result<(), Error> {
    let is_bounded = !site.floors.is_empty();
    let blocked: i128 = boundary.iter().map(|ring| double_signed_area(ring)).sum();
    summary.ground_area =
        is_bounded.then(|| -blocked as f64 / 2.0 / (STEPS_PER_UNIT as f64).powi(2));
    if !site.points.is_empty() {
        let (obstacles, boundary) = (Index::new(&site.obstacle_rings()), Index::new(boundary));
        Surroundings { obstacles: &obstacles, ground: Some(&boundary), is_bounded }
            .place_all(&mut site.points);
    }
    (summary.nodes, summary.islands) = (corners(site) + site.kept_points().count(), 1);
    Limit::Nodes.check(summary.nodes)?;
    // The clearance keeps out of the way of points, so the ground is final only once all are on it.
    let mut is_final = is_plain(site) && site.settings.clearance == 0;
    while !is_final {
        let ground = ground(site, site.kept_points().collect(), site.settings.clearance)?;
        (summary.nodes, summary.islands) =
            (ground.scene().node_count(), ground.scene().island_count());
        is_final = true;
        for (number, point) in site.points.iter_mut().filter(|it| it.status.is_kept()).enumerate() {
            if ground.point_node(number).is_none() {
                (point.status, is_final) = (Status::TooClose, false);
            }
        }
    }
    Limit::Nodes.check(summary.nodes)
}

fn ground(site: &Site, points: Vec<Point>, clearance: i64) -> Result<Ground, Error> {
    let areas = |role, all: &[Area]| {
        Vec::from_iter(all.iter().map(|it| Shape::new(role, [it.ring.clone()])))
    };
    let mut shapes =
        [areas(Role::Floor, &site.floors), areas(Role::Solid, &site.obstacles)].concat();
    for wall in &site.walls {
        let rings = wall_rings(wall);
        // As in the compiler, a slanted wall snaps to what it nearly touches.
        let is_slanted = rings.iter().any(|ring| domc_ground::is_slanted(ring));
        shapes.push(Shape::new(Role::Solid, rings).rounded(is_slanted));
    }
    Ground::new(Layout::new(shapes, points, clearance)).map_err(Error::of_ground)
}

pub(super) fn count_cracks(site: &Site, boundary: &[Ring], summary: &mut Summary) {
    let metre = if site.frame.measure == Measure::Feet { 1.0 / 0.3048 } else { 1.0 };
    // That edges are too dense to search is no reason to refuse a map.
    let narrower =
        |metres: f64| cracks::find(boundary, in_steps(metres * metre) as f64).unwrap_or_default();
    summary.cracks = cracks::count(&narrower(CRACK));
    let has_slit = |&width: &f64| {
        site.walls.len() > 1
            && narrower(width).iter().any(|it| it.is_slit(in_steps(width * metre) as f64))
    };
    let note = |width| format!("if walls are drawn as double lines, --gap {width} fills them");
    summary.notes.extend(THICK_WALLS.into_iter().find(has_slit).map(note));
}
