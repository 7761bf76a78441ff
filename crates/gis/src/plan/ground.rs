//! The ground that the compiler will find in a domain: its cracks, its islands, and which of the
//! points are on it.

use domc_geometry::checks::double_signed_area;
use domc_geometry::{Point, STEPS_PER_UNIT};
use domc_ground::{Ground, Layout, Role, Shape, thicken};

use super::split::without_holes;
use crate::crs::Measure;
use crate::limits::Limit;
use crate::points::{Fate, Surroundings};
use crate::shape::overlay::{covering_union, union};
use crate::shape::{Index, Ring, TOLERANCE, cracks, in_steps, mean_width};
use crate::write::{Area, Domain};
use crate::{Error, Summary};

/// A gap narrower than this, in metres, is more likely a flaw than a passage.
const CRACK: f64 = 0.05;

/// Two lines nearer than this, in metres, are likely the faces of one wall.
const THICK_WALL: f64 = 0.3;

/// Closes a plan's cracks under `gap`, and leaves only the points that are on the ground. Flaws are
/// looked for only if the map `is_drawn`, and not made of cells.
pub(crate) fn survey(
    domain: &mut Domain,
    gap: f64,
    is_drawn: bool,
    summary: &mut Summary,
) -> Result<(), Error> {
    let areas = domain.floors.iter().chain(&domain.obstacles).map(|area| area.ring.len());
    let declared = areas.chain(domain.walls.iter().map(|wall| 2 * wall.line.len())).sum::<usize>();
    Limit::Nodes.check(declared + domain.points().count())?;
    let obstacles =
        |domain: &Domain| Vec::from_iter(domain.obstacles.iter().map(|it| it.ring.clone()));
    let settings = &domain.settings;
    if !settings.may_touch && domain.floors.is_empty() && settings.clearance == 0 {
        (summary.nodes, summary.islands) = (declared + domain.points().count(), 1);
        count_cracks(domain, &obstacles(domain), summary);
        return Ok(());
    }
    let mut boundary = ground(domain, vec![], 0)?.rings_without_clearance();
    let width = (in_steps(gap) as f64).max(if is_drawn { TOLERANCE } else { 0.0 });
    if domain.settings.may_touch && width > 0.0 {
        boundary = close_cracks(domain, boundary, width, summary)?;
    }
    if is_drawn {
        count_cracks(domain, &boundary, summary);
    }
    let is_bounded = !domain.floors.is_empty();
    let blocked: i128 = boundary.iter().map(|ring| double_signed_area(ring)).sum();
    summary.ground_area =
        is_bounded.then(|| -blocked as f64 / 2.0 / (STEPS_PER_UNIT as f64).powi(2));

    let (obstacles, boundary) = (Index::new(&obstacles(domain)), Index::new(&boundary));
    Surroundings { obstacles: &obstacles, ground: Some(&boundary), is_bounded }
        .place_all(&mut domain.markers);
    // The clearance keeps out of the way of points, so the ground is settled only once all are on it.
    loop {
        let ground = ground(domain, domain.points().collect(), domain.settings.clearance)?;
        (summary.nodes, summary.islands) =
            (ground.scene().node_count(), ground.scene().island_count());
        let mut is_settled = true;
        for (number, marker) in domain.markers.iter_mut().filter(|it| it.fate.is_kept()).enumerate()
        {
            if ground.point_node(number).is_none() {
                (marker.fate, is_settled) = (Fate::TooClose, false);
            }
        }
        if is_settled {
            return Limit::Nodes.check(summary.nodes);
        }
    }
}

fn ground(domain: &Domain, points: Vec<Point>, clearance: i64) -> Result<Ground, Error> {
    let areas = |role, all: &[Area]| {
        Vec::from_iter(all.iter().map(|it| Shape::new(role, [it.ring.clone()])))
    };
    let mut shapes =
        [areas(Role::Floor, &domain.floors), areas(Role::Solid, &domain.obstacles)].concat();
    for wall in &domain.walls {
        let sides = thicken(&wall.line, wall.width as f64).into_iter();
        let rings = Vec::from_iter(sides.map(|side| Vec::from_iter(side.iter().map(|it| it.at))));
        // As in the compiler, a slanted wall snaps to what it nearly touches.
        let is_slanted = rings.iter().any(|ring| domc_ground::is_slanted(ring));
        shapes.push(Shape::new(Role::Solid, rings).rounded(is_slanted));
    }
    Ground::new(Layout::new(shapes, points, clearance)).map_err(Error::of_ground)
}

/// Adds obstacles over the cracks, and over the slivers of ground that those cut off. Gives the new
/// boundary.
fn close_cracks(
    domain: &mut Domain,
    mut boundary: Vec<Ring>,
    width: f64,
    summary: &mut Summary,
) -> Result<Vec<Ring>, Error> {
    for _ in 0..2 {
        let cracks = cracks::find(&boundary, width)?;
        let is_sliver = |ring: &&Ring| {
            double_signed_area(ring) < 0 && ring.len() < 12 && 2.0 * mean_width(ring) < width
        };
        let slivers = boundary.iter().filter(is_sliver).cloned();
        let fillings = cracks.iter().filter_map(|crack| crack.filling(width)).chain(slivers);
        let fillings: Vec<_> = fillings.collect();
        if fillings.is_empty() {
            break;
        }
        let united = union(&covering_union(fillings)?);
        summary.cracks_closed += united.len();
        domain.obstacles.extend(
            united.into_iter().flat_map(without_holes).map(|ring| Area::new("crack", &None, ring)),
        );
        boundary = ground(domain, vec![], 0)?.rings_without_clearance();
    }
    Ok(boundary)
}

fn count_cracks(domain: &Domain, boundary: &[Ring], summary: &mut Summary) {
    let metre = if domain.frame.measure == Measure::Feet { 1.0 / 0.3048 } else { 1.0 };
    // A heap too dense to search is no reason to refuse a map.
    let narrower =
        |metres: f64| cracks::find(boundary, in_steps(metres * metre) as f64).unwrap_or_default();
    summary.cracks = cracks::count(&narrower(CRACK));
    if domain.walls.len() > 1
        && narrower(THICK_WALL).iter().any(|it| it.is_slit(in_steps(THICK_WALL * metre) as f64))
    {
        summary
            .notes
            .push(format!("if walls are drawn as double lines, --gap {THICK_WALL} fills them"));
    }
}
