//! `domc export`

use std::path::{Path, PathBuf};

use domc_compiler::{Diagnostic, Model, OnLevel, QueryRoute, Role};
use domc_geometry::NodeId;
use domc_gis::Export;

use crate::failure::{Failure, Outcome};
use crate::files::{self, Destination};
use crate::layout::count;
use crate::options::BuildOptions;
use crate::session::Session;
use crate::summary::shape_counts;
use crate::{report, terminal};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A .domain file; `-` is standard input
    file: PathBuf,
    /// Where to write the GeoJSON [default: FILE with the ending .routes.geojson]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Write longitude and latitude on WGS 84, as web maps want
    #[arg(long)]
    lonlat: bool,
    /// Overwrite OUT even if it is not an earlier export
    #[arg(short, long)]
    force: bool,
    #[command(flatten)]
    options: BuildOptions,
}

pub(crate) fn run(args: &Args) -> Outcome {
    let output = files::output_for(&args.file, args.output.as_deref(), "routes.geojson");
    let destination = Destination::new(&output, &[&args.file])?;
    if !args.force && !is_earlier_export(&output) {
        destination.refuse_existing()?;
    }
    files::not_a_picture(&output, "GeoJSON").inspect(|hint| terminal::note(hint));
    let session = Session::open(&args.file, &args.options)?;
    session.protect_maps(&destination)?;
    let model = &session.compiler.analysis().model;
    let crs = model.crs.as_ref();
    let start = if args.lonlat { Export::in_lonlat } else { Export::new };
    let export = start(crs.map(|crs| &*crs.text), crs.and_then(|crs| crs.origin));
    if export.is_err() {
        // An error in the text may be the cause, and it has a place.
        report::show(&session.name, session.text(), &session.compiler.analysis().diagnostics)?;
    }
    let refusal = |error: domc_gis::Error| {
        let help = error.help.as_ref().map(|help| format!("\n{help}")).unwrap_or_default();
        Failure::Input(format!("{}: {error}{help}", session.name))
    };
    let mut export = export.map_err(refusal)?;
    let (diagnostics, routes) = answer_queries(&session);
    // A route that fails its `expect` is still worth seeing on the map.
    let verdict = report::show(&session.name, session.text(), &diagnostics);
    let Some(routes) = routes else { return verdict };
    add_features(&mut export, model, &routes);
    export.check().map_err(refusal)?;
    destination.write(export.to_text().as_bytes())?;
    if model.crs.is_none() {
        terminal::note("there is no `crs` statement, so the coordinates are the domain's own");
    }
    if export.shifts_datum() {
        terminal::note(
            "the site is on an older datum than WGS 84, so positions may be a few metres off",
        );
    }
    if export.guesses_degrees() {
        terminal::note(
            "`crs` names no known system, so its origin was taken as longitude and latitude",
        );
    }
    if !destination.is_standard_output() {
        let points = count(model.points.iter().filter(|it| !it.is_stop).count(), "point");
        let links = model.declared_links.len();
        let links = (links > 0).then(|| count(links, "link"));
        terminal::print(format_args!(
            "wrote {} and {} to {}",
            Vec::from_iter(shape_counts(model).chain([points]).chain(links)).join(", "),
            count(routes.iter().filter(|route| route.path.exists()).count(), "route"),
            output.display()
        ))?;
    }
    verdict
}

/// Any other GeoJSON file may be the map itself.
fn is_earlier_export(path: &Path) -> bool {
    Export::wrote(&files::start_of(path))
}

/// No routes if errors stand in the way. Without a query there is no need for tables.
fn answer_queries(session: &Session) -> (Vec<Diagnostic>, Option<Vec<QueryRoute>>) {
    if session.compiler.analysis().model.queries.is_empty() {
        let diagnostics = session.check();
        let is_valid = !diagnostics.iter().any(Diagnostic::is_error);
        return (diagnostics, is_valid.then(Vec::new));
    }
    let build = session.build();
    (build.diagnostics, build.output.map(|output| output.routes))
}

/// Where there are levels, each feature has its own. A route has none, but each of its legs does.
fn add_features(export: &mut Export, model: &Model, routes: &[QueryRoute]) {
    let name =
        |level: usize| model.has_levels_or_links().then(|| model.levels[level].name.as_str());
    for level in model.each_level() {
        export.set_level(name(level.index));
        add_level(export, level, !model.is_free_standing());
    }
    for link in &model.declared_links {
        for (step, ends) in link.stops.windows(2).enumerate() {
            let Some((from, to)) = ends[0].node.zip(ends[1].node) else { continue };
            let (line, to_level) =
                ([from, to].map(|it| model.position(it)), &model.levels[model.level_of(to)].name);
            export.set_level(name(model.level_of(from)));
            export.link(
                &link.declaration.name,
                line,
                to_level,
                link.costs[step],
                !link.is_two_way[step],
            );
        }
    }
    for (query, route) in model.queries.iter().zip(routes).filter(|it| it.1.path.exists()) {
        let [from, to] =
            query.ends.map(|end| end.node.map(|node| model.node_name(node)).unwrap_or_default());
        let path: Vec<_> = route.path.nodes.iter().map(|&node| model.position(node)).collect();
        export.set_level(None);
        export.route(
            &query.declaration.name,
            [&from, &to],
            &path,
            route.path.length,
            route.stretch(),
        );
        let steps = Vec::from_iter(0..path.len());
        let legs = steps.split_inclusive(|&step| route.path.link_from(step).is_some());
        for leg in legs.filter(|leg| leg.len() > 1 && model.has_levels_or_links()) {
            export.set_level(name(model.level_of(route.path.nodes[leg[0]])));
            export.leg(&query.declaration.name, &path[leg[0]..][..leg.len()]);
        }
    }
}

fn add_level(export: &mut Export, level: OnLevel, with_boundary: bool) {
    // Viewers draw in this order, so a floor has to come before what stands on it.
    for role in [Role::Floor, Role::Wall, Role::Obstacle, Role::Opening] {
        for (_, shape) in level.shapes().filter(|it| it.1.role == role) {
            export.area(role.keyword().as_str(), &shape.declaration.name, shape.rings());
        }
    }
    if let Some(scene) = level.ground().filter(|_| with_boundary).map(|it| it.scene()) {
        for (ring, nodes) in scene.obstacles().zip(scene.rings()) {
            export.boundary(ring, scene.island(NodeId(nodes.start as u32)));
        }
    }
    for (_, point) in level.points().filter(|it| !it.1.is_stop) {
        export.point(&point.declaration.name, point.at);
    }
}
