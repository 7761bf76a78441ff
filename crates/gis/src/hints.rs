//! What the summary says of a map that may not be what it was taken for.

use std::collections::{BTreeMap, BTreeSet};

use domc_geometry::checks::area;

use crate::map::{Geometry, Map};
use crate::message::{counted, excerpt, listed, quoted};
use crate::site::Site;
use crate::{Shapes, Summary};

/// Notes what a map's features say, but the import does not act on.
pub(crate) fn on_features(map: &mut Map) {
    let mut storeys = BTreeMap::<_, BTreeSet<_>>::new();
    for [key, value] in map.features.iter().filter_map(|it| it.source.storey.as_deref()) {
        // A stair is on several.
        storeys.entry(key).or_default().extend(Some(value).filter(|it| !it.contains(';')));
    }
    let several = storeys.into_iter().find(|(_, values)| values.len() > 1).map(|(key, values)| {
        let first = values.first().map_or("", |value| value.as_str());
        format!(
            "it holds {} storeys ({}), which now lie on each other; choose one, as with --where {}",
            values.len(),
            listed(values.iter().map(|value| excerpt(value)), 8),
            quoted(&format!("{key}={first}")).trim_matches('`'),
        )
    });
    several.into_iter().for_each(|warning| map.warn(warning));

    let points = map.features.iter().filter(|it| matches!(it.geometry, Geometry::Point(_)));
    let with_radius = points.filter(|point| point.source.radius.is_some()).count();
    if with_radius > 0 {
        let points = counted(with_radius, "point");
        map.note(format!(
            "ignored the `radius` of {points}; with a `shape` of `Circle`, one is an obstacle"
        ));
    }
}

/// What has no area or no length cannot be placed, which is worth a warning if its layer was chosen.
/// `short_lines` were lost on the domain's grid.
pub(crate) fn on_layers(maps: &[Map], short_lines: usize, summary: &mut Summary) {
    let has_layers = |map: &&Map| !map.suggestion.layers.is_empty();
    if !maps.iter().any(|map| has_layers(&map)) {
        return;
    }
    for (count, noun, lack) in [
        (summary.skipped_flat, "polygon", "area"),
        (short_lines, "line", "length"),
        (maps.iter().filter(has_layers).map(|map| map.empties).sum(), "feature", "a shape"),
    ] {
        let features = counted(count, noun);
        let warning = format!("skipped {features} without {lack} on the chosen layers");
        summary.warnings.extend((count > 0).then_some(warning));
    }
}

/// Notes the flags that may give a better domain.
pub(crate) fn on_site(site: &Site, is_drawing: bool, summary: &mut Summary) {
    if summary.skipped_closed_lines > 0 {
        let lines = counted(summary.skipped_closed_lines, "closed line");
        summary
            .notes
            .push(format!("routes may cross {lines}; --fill-lines makes polygons of those"));
    }
    if summary.skipped_lines > summary.skipped_closed_lines
        && site.walls.is_empty()
        && site.floors.is_empty()
    {
        summary.notes.push("lines block nothing; --wall-width W makes walls of them".into());
    }
    if summary.skipped_points_inside > 0 && site.settings.shapes == Shapes::Convex {
        summary.notes.push(
            "hulls cover recesses too, so `--shapes simple` may keep more of the points".into(),
        );
    }
    if is_drawing && summary.islands > 1 {
        summary.notes.push(
            "no route joins the islands; --fill-lines fills closed lines, and where a door is drawn \
             over a wall, add an `opening` to the domain"
                .into(),
        );
    }
    let areas = || site.obstacles.iter().map(|obstacle| area(&obstacle.ring));
    let is_one_block = areas().fold(0.0, f64::max) > 0.8 * areas().sum::<f64>();
    let has_an_inside =
        summary.holes_filled + summary.skipped_points_inside > 0 || summary.polygons_merged > 3;
    let is_one_outline = is_drawing && summary.lines_filled == 1 && site.obstacles.len() == 1;
    if is_one_outline && site.floors.len() + site.walls.len() == 0 {
        summary
            .notes
            .push("its one outline is now a solid block; --as floor makes it walkable".into());
    } else if !site.settings.may_touch && is_one_block && has_an_inside {
        summary.notes.push(
            "this looks like a floor plan, but is now one solid block; --as floor makes its polygons \
             walkable, and --floor KEY=VALUE some of them"
                .into(),
        );
    }
}
