//! An import from start to end.

use std::io;
use std::path::Path;

use crate::error::quoted;
use crate::feature::{Feature, Geometry, within_reach};
use crate::frame::Frame;
use crate::map::{Format, Map};
use crate::plan::{Plan, ground};
use crate::points::Fate;
use crate::select::{nothing_to_import, select};
use crate::shape::{in_steps, to_grid, to_ring};
use crate::site::Site;
use crate::write::{Domain, Marker, Settings};
use crate::{Companions, Error, Input, Options, Role, Shapes, Summary, hints, read};

/// A map as a domain.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Imported {
    /// Formatted `.domain` text that is valid and covers every polygon that was not skipped.
    pub text: String,
    /// All that was merged, filled, repaired or skipped.
    pub summary: Summary,
}

/// Reads one text that needs no other file, in whichever format it is.
pub fn import(text: &str, options: &Options) -> Result<Imported, Error> {
    let nothing = |_: &Path| Err(io::ErrorKind::NotFound.into());
    import_files(&[Input::text(Path::new(""), text)], &nothing, options)
}

/// Makes one site of several files, in whichever formats they are.
///
/// ```
/// use std::path::Path;
/// use domc_gis::{Input, Options, import_files};
///
/// let map = "image: lab.pgm\nresolution: 0.5\norigin: [0, 0, 0]\nfree_thresh: 0.2";
/// let inputs = [
///     Input::text(Path::new("lab.yaml"), map),
///     Input::text(Path::new("docks.csv"), "name,x,y\ncharger,0.2,0.3"),
/// ];
/// // A program would read the file at that path.
/// let companions = |_: &Path| Ok(b"P2 2 1 255 254 0".to_vec());
/// let imported = import_files(&inputs, &companions, &Options::default())?;
/// assert_eq!(imported.summary.floors, 1);
/// assert!(imported.text.contains("point charger = (0.2, 0.3)"));
/// # Ok::<(), domc_gis::Error>(())
/// ```
pub fn import_files(
    inputs: &[Input],
    companions: &dyn Companions,
    options: &Options,
) -> Result<Imported, Error> {
    within_reach("gap", options.gap)?;
    within_reach("clearance", options.clearance)?;
    within_reach("range", options.range.unwrap_or(0.0))?;
    within_reach("wall width", options.wall_width.unwrap_or(0.0))?;
    let mut maps = Vec::new();
    for (input, &file) in inputs.iter().enumerate() {
        let read = read::read(file, companions, options).map_err(|error| error.in_input(input))?;
        maps.extend(read.into_iter().map(|mut map| {
            map.input = input;
            map
        }));
    }
    let mut summary = Summary::default();
    let (frame, first) = select(&mut maps, options, &mut summary)?;
    gather_remarks(&mut maps, &mut summary);

    let domain = lay_out(&maps, frame, options, &mut summary)?;
    domain.count(&mut summary);
    domain.frame.describe(&maps[first], &mut summary);
    hints::on_domain(&domain, &mut summary);
    Ok(Imported { text: domain.to_text(&summary)?, summary })
}

/// Among several maps, each remark says which it is of.
fn gather_remarks(maps: &mut [Map], summary: &mut Summary) {
    let are_several = maps.len() > 1;
    for map in maps {
        hints::on_features(map);
        let file = if are_several { format!("in {}: ", quoted(&map.stem)) } else { String::new() };
        summary.notes.extend(map.notes.iter().map(|note| format!("{file}{note}")));
        summary.warnings.extend(map.warnings.iter().map(|warning| format!("{file}{warning}")));
    }
}

/// Footprints on open ground are merged into obstacles that are apart. Anything with floors or walls
/// is a plan, whose shapes stay as they are drawn.
fn lay_out(
    maps: &[Map],
    frame: Frame,
    options: &Options,
    summary: &mut Summary,
) -> Result<Domain, Error> {
    let is_of_plan = |feature: &Feature| match feature.geometry {
        Geometry::Line(_) => true,
        _ => feature.geometry.is_area() && feature.source.role == Role::Floor,
    };
    let is_plan =
        maps.iter().any(|map| map.format.is_plan() || map.features.iter().any(is_of_plan));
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
    let (mut site, mut plan, mut markers) = (Site::default(), Plan::default(), Vec::new());
    if let Some(clip) = options.clip {
        plan.bound(vec![to_ring(&clip.corners(&frame)?)]);
    }
    for map in maps {
        if let Some(edge) = &map.edge {
            let edge = frame.all_to_domain(edge).map_err(|error| error.in_input(map.input))?;
            plan.bound(vec![to_ring(&edge)]);
        }
        for Feature { source, geometry } in &map.features {
            let placed = |error: Error| error.at(source.offset).in_input(map.input);
            match geometry.in_domain(&frame, source.role).map_err(placed)? {
                Geometry::Point(at) => {
                    markers.push(Marker {
                        at: to_grid(at),
                        fate: Fate::Kept,
                        label: source.name.clone(),
                    });
                }
                geometry if is_plan => {
                    plan.add(source, &geometry, map.format, summary).map_err(placed)?
                }
                geometry => site.add(source, &geometry, summary),
            }
        }
    }
    if site.is_empty() && markers.is_empty() && (!is_plan || plan.is_empty()) {
        return Err(nothing_to_import(summary));
    }
    let mut domain =
        Domain { frame, settings, floors: vec![], obstacles: vec![], walls: vec![], markers };
    if !is_plan {
        site.lay_out(&mut domain, options, summary)?;
    }
    plan.lay_out(&mut domain, shapes, options.simplify, summary)?;
    // The cells of a robot's map or a game leave no cracks but those that are meant.
    let is_of_cells = maps.iter().any(|map| map.format.is_plan() && map.format != Format::Dxf);
    ground::survey(&mut domain, options.gap, !is_of_cells, summary)?;
    Ok(domain)
}
