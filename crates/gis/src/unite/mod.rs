//! From the chosen features to one site.
//!
//! Every map goes the same way: its shapes are put on the grid, its floors are united, its cracks
//! are closed, and its points are placed on the ground that is left. Obstacles differ in one thing.
//! Beside floors or walls they stay as they are drawn, and on open ground they are merged into
//! `outlines` that are apart.

mod cascade;
mod cracks;
mod detail;
mod drawing;
mod floors;
mod footprint;
mod ground;
mod hulls;
mod insides;
mod offset;
mod outlines;
mod parts;
mod points;
mod simplify;
mod snap;

use domc_geometry::checks::{area, double_signed_area, hull_ring};

use self::drawing::Drawing;
use self::floors::Floors;
use self::parts::Parts;
use self::points::Surroundings;
use crate::choose::nothing_to_import;
use crate::frame::Frame;
use crate::limits::Limit;
use crate::map::{Feature, Format, Geometry, Map};
use crate::plane::overlay::union;
use crate::plane::{
    Index, Ring, TOLERANCE, in_steps, mean_width, start_at_least, to_ring, without_holes,
};
use crate::site::{Area, Settings, Site};
use crate::{Error, Options, Role, Shapes, Summary};

pub(crate) fn unite(
    maps: &[Map],
    frame: Frame,
    options: &Options,
    summary: &mut Summary,
) -> Result<Site, Error> {
    let (settings, shapes) = settings(maps, options);
    let site =
        Site { frame, settings, floors: vec![], obstacles: vec![], walls: vec![], points: vec![] };
    let drawing =
        maps.iter().find(|map| map.format == Format::Dxf).map(|map| Drawing::new(map.metre));
    let mut parts = Parts { site, floors: Floors::default(), buildings: Vec::new(), drawing };
    if let Some(clip) = options.clip {
        parts.floors.bounds.push(vec![to_ring(&clip.corners(&parts.site.frame)?)]);
    }
    for map in maps {
        parts.add_map(map, summary).map_err(|error| error.in_input(map.input))?;
    }
    if let Some(drawing) = &mut parts.drawing {
        drawing.add_solids(&mut parts.site, options, summary)?;
    }
    if parts.is_empty() {
        return Err(nothing_to_import(summary));
    }
    let Parts { mut site, floors, buildings, drawing } = parts;
    // The cells of a robot's map or a game leave no cracks but those that are meant.
    let is_drawn = !maps.iter().any(|map| map.format.is_plan() && map.format != Format::Dxf);
    let gap = (in_steps(options.gap) as f64).max(if is_drawn { TOLERANCE } else { 0.0 });

    let boundary = if site.settings.may_touch {
        let drawn_area = blocked_area(&site);
        coarsen_each(&mut site, shapes, options.simplify);
        summary.area_ratio = ratio(blocked_area(&site), drawn_area);
        if options.simplify > 0.0 && floors.drawn.len() + site.walls.len() > 0 {
            summary.notes.push("--simplify left floors and walls as they are".into());
        }
        floors.add_to(&mut site, summary)?;
        Limit::Nodes.check(ground::corners(&site))?;
        let boundary = close_cracks(&mut site, gap, summary)?;
        match drawing.filter(|_| !options.keep_islands) {
            Some(drawing) => drawing.fill_insides(&mut site, boundary, summary)?,
            None => boundary,
        }
    } else {
        let (outlines, drawn_area) = outlines::covering(&buildings, summary)?;
        site.obstacles = outlines::smoothed(outlines, shapes, summary)?;
        close_cracks(&mut site, gap, summary)?;
        outlines::label(&mut site.obstacles, &buildings, summary);
        simplify_together(&mut site, options.simplify);
        summary.area_ratio = ratio(blocked_area(&site), drawn_area);
        floors.add_to(&mut site, summary)?;
        Limit::Nodes.check(ground::corners(&site))?;
        ground::boundary(&site)?
    };
    ground::measure(&mut site, &boundary, summary)?;
    if is_drawn {
        ground::count_cracks(&site, &boundary, summary);
    }
    Ok(site)
}

/// The site's params, and what becomes of each obstacle.
fn settings(maps: &[Map], options: &Options) -> (Settings, Shapes) {
    let is_floor_or_wall = |feature: &Feature| match feature.geometry {
        Geometry::Line(_) => true,
        _ => feature.geometry.is_area() && feature.source.role == Role::Floor,
    };
    let is_plan =
        maps.iter().any(|map| map.format.is_plan() || map.features.iter().any(is_floor_or_wall));
    let has_outlines = |map: &Map| !map.format.gives_hulls() && map.format != Format::Points;
    let keeps_outlines = !options.shapes_everywhere && (is_plan || maps.iter().any(has_outlines));
    let shapes = if keeps_outlines { Shapes::Simple } else { options.shapes };
    let settings = Settings {
        shapes: if is_plan { Shapes::Simple } else { shapes },
        may_touch: is_plan,
        uses_runs: is_plan || maps.iter().any(|map| !map.format.gives_hulls()),
        clearance: in_steps(options.clearance),
        range: options.range.map(|range| in_steps(range).max(1)),
        is_y_down: maps.iter().any(|map| map.format.is_y_down()),
    };
    (settings, shapes)
}

/// Blocks the cracks under `width`, and the slivers of ground that those cut off. Gives the boundary
/// of the ground.
fn close_cracks(site: &mut Site, width: f64, summary: &mut Summary) -> Result<Vec<Ring>, Error> {
    let mut boundary = ground::boundary(site)?;
    for round in (0..).take_while(|_| width > 0.0) {
        let cracks = cracks::find(&boundary, width)?;
        let is_sliver = |ring: &&Ring| {
            double_signed_area(ring) < 0 && ring.len() < 12 && 2.0 * mean_width(ring) < width
        };
        let slivers =
            boundary.iter().filter(is_sliver).map(|it| it.iter().rev().copied().collect());
        let fillings = cracks.iter().filter_map(|crack| crack.filling(width)).chain(slivers);
        let fillings = Vec::from_iter(fillings.map(|ring| vec![ring]));
        // Between two curves, each pair of edges has a filling, and those cross too often to unite at once.
        let fillings = match ground::union_of(fillings.clone()) {
            Ok(boundary) => union(&boundary),
            Err(_) => cascade::grown_union(&fillings)?,
        };
        if fillings.is_empty() {
            break;
        }
        // On open ground, footprints under a millimetre apart count as merged.
        if site.settings.may_touch || width > TOLERANCE {
            summary.cracks_closed += fillings.len();
        }
        let fillings = fillings.into_iter().flat_map(without_holes);
        site.obstacles.extend(fillings.map(|ring| Area::new("crack", &None, ring)));
        if !site.settings.may_touch {
            let outlines = outlines::filled_union(site.obstacle_rings(), summary)?;
            site.obstacles = outlines::smoothed(outlines, site.settings.shapes, summary)?;
        }
        // Hulls that are joined grow, and may come near others.
        let before = std::mem::replace(&mut boundary, ground::boundary(site)?).len();
        if round > 0 && boundary.len() >= before {
            break;
        }
    }
    Ok(boundary)
}

/// Takes the hull of each obstacle, or drops its vertices, if that is asked for.
fn coarsen_each(site: &mut Site, shapes: Shapes, distance: f64) {
    for Area { ring, .. } in &mut site.obstacles {
        if shapes == Shapes::Convex {
            *ring = hull_ring(ring);
        }
        if distance > 0.0 {
            *ring = simplify::without_conflicts(std::slice::from_ref(ring), &[], distance, shapes)
                .concat();
        }
    }
}

/// Drops vertices of obstacles that are apart, so that they stay apart and cover no further point.
fn simplify_together(site: &mut Site, distance: f64) {
    if distance > 0.0 {
        let rings = site.obstacle_rings();
        Surroundings { obstacles: &Index::new(&rings), ground: None, is_bounded: false }
            .place_all(&mut site.points);
        let points = Vec::from_iter(site.kept_points());
        let rings = simplify::without_conflicts(&rings, &points, distance, site.settings.shapes);
        for (obstacle, ring) in site.obstacles.iter_mut().zip(rings) {
            obstacle.ring = ring;
            start_at_least(&mut obstacle.ring);
        }
    }
}

fn blocked_area(site: &Site) -> f64 {
    site.obstacles.iter().map(|obstacle| area(&obstacle.ring)).sum()
}

fn ratio(area: f64, drawn_area: f64) -> f64 {
    if drawn_area > 0.0 { area / drawn_area } else { 1.0 }
}
