//! The text of a new site that follows its maps.

use std::collections::HashSet;
use std::path::{Component, Path, PathBuf};

use domc_compiler::{Analysis, Code, Map, YAxis};
use domc_edit::starting_params;
use domc_syntax::{MapOption, is_name, quote};

use super::Args;
use crate::failure::{Failure, Outcome};
use crate::files::{self, Destination};
use crate::layout::count;
use crate::options::BuildOptions;
use crate::session::Session;
use crate::{report, terminal};

/// One `map` statement.
struct Statement {
    name: String,
    path: String,
    options: Vec<(MapOption, String)>,
}

/// The maps are read by the compiler, as they will be from now on. What it finds decides the rest of the text.
pub(super) fn site(args: &Args, domain: &Path, destination: &Destination) -> Outcome<String> {
    let mut taken = HashSet::new();
    let statement = |map: &PathBuf| {
        let (name, options) = (name_for(map, &mut taken), args.flags.given.0.clone());
        Ok(Statement { name, path: path_from(domain, map)?, options })
    };
    let mut statements = args.maps.iter().map(statement).collect::<Outcome<Vec<_>>>()?;
    let mut session =
        Session::new(domain, &text(args, &statements, None), &BuildOptions::default());
    session.protect_maps(destination)?;

    let first = session.compiler.snapshot();
    for (statement, map) in statements.iter_mut().zip(&first.quick_analysis().model.maps) {
        let Some(link) = map.link().filter(|link| link.needs_layers) else { continue };
        let words = Vec::from_iter(link.likely_options.iter().map(|(option, it)| option.spell(it)));
        if !words.is_empty() {
            terminal::note(format_args!(
                "no layer was named, so the likely ones are taken: {}",
                words.join(" ")
            ));
            link.doubts.iter().for_each(terminal::note);
        }
        statement.options.extend(link.likely_options.iter().cloned());
    }
    session.set_text(text(args, &statements, None));
    session.set_text(text(args, &statements, Some(session.compiler.snapshot().quick_analysis())));

    let snapshot = session.compiler.snapshot();
    let analysis = snapshot.quick_analysis();
    let mut diagnostics = analysis.diagnostics.clone();
    for it in diagnostics.iter_mut().filter(|it| it.code == Code::InvalidMap) {
        it.help += "; `domc new` takes each option as a flag";
    }
    let verdict = report::show(&session.name, session.text(), &diagnostics);
    analysis.model.maps.iter().filter_map(describe).for_each(terminal::note);
    verdict.or_else(|failure| args.even_with_errors.then_some(()).ok_or(failure))?;
    Ok(session.text().to_owned())
}

/// `found` is the analysis of the same statements, once there is one.
fn text(args: &Args, statements: &[Statement], found: Option<&Analysis>) -> String {
    let model = found.map(|analysis| &analysis.model);
    let mut lines = vec![
        "# This site follows its map: save the map, and the routes change with it.".to_owned(),
    ];
    if let Some(crs) = model.and_then(|model| model.crs.as_ref()) {
        let origin = crs.origin.map(|[x, y]| format!(" origin ({x}, {y})"));
        lines.push(format!("crs {}{}", quote(&crs.text), origin.unwrap_or_default()));
    }
    if model.is_some_and(|model| model.params.y_axis == YAxis::Down) {
        lines.push("param y_axis = down # as on a screen".into());
    }
    match args.flags.range {
        Some(range) => lines.extend([
            format!("param range = {range} # how far a radio reaches"),
            "param nodes = points # the points are the devices".into(),
        ]),
        None if args.flags.clearance.is_none() => {
            lines.push("param clearance = 0 # a robot's radius".into())
        }
        None => {}
    }
    lines.extend(
        args.flags.clearance.map(|it| format!("param clearance = {it} # a robot's radius")),
    );
    lines.push(starting_params(
        model.map_or(0, |model| model.node_count()),
        args.flags.range.is_some(),
    ));
    for Statement { name, path, options } in statements {
        let options = options.iter().map(|(option, value)| format!(" {}", option.spell(value)));
        lines.push(format!("map {name} = {}{}", quote(path), String::from_iter(options)));
    }
    lines.push("\n# Add your own points, obstacles, openings and queries below, or draw them in the preview.\n".into());
    let text = lines.join("\n");
    domc_syntax::format(&text).unwrap_or(text)
}

/// Where the site is and how large, and what the reader guessed, dropped or changed.
fn describe(map: &Map) -> Option<String> {
    let site = map.site()?;
    let (shapes, points) = (count(site.shapes.len(), "shape"), count(site.points.len(), "point"));
    let lines = site.remarks().into_iter().map(|line| format!("\n  {line}"));
    Some(format!("read {shapes} and {points} from {}{}", map.path, String::from_iter(lines)))
}

/// The file's own name, as far as it is one of the language, and not yet `taken`.
fn name_for(map: &Path, taken: &mut HashSet<String>) -> String {
    let stem = map.file_stem().unwrap_or_default().to_string_lossy();
    let words = stem.split(|c: char| !is_name(&format!("_{c}"))).filter(|word| !word.is_empty());
    let stem = Some(Vec::from_iter(words).join("_")).filter(|it| is_name(it) && it.len() <= 40);
    let stem = stem.unwrap_or_else(|| "plan".into());
    let mut names = [stem.clone()].into_iter().chain((2..).map(|number| format!("{stem}{number}")));
    names.find(|name| taken.insert(name.clone())).expect("only so many names are taken")
}

/// The way from the domain's folder to the map, with `/` on every system.
fn path_from(domain: &Path, map: &Path) -> Outcome<String> {
    if files::is_stream(map) {
        return Err(Failure::Call(
            "a site cannot follow a stream\nname a file, or use `domc import`".into(),
        ));
    }
    map.metadata().map_err(|error| Failure::io("read", map.display(), &error))?;
    let folder_of = |file: &Path| {
        let folder = file.parent().unwrap_or(Path::new("")).join(".");
        folder.canonicalize().map_err(|error| Failure::io("read", folder.display(), &error))
    };
    let from = folder_of(if files::is_stream(domain) { Path::new("") } else { domain })?;
    let to = folder_of(map)?.join(map.file_name().unwrap_or_default());
    let shared = from.components().zip(to.components()).take_while(|(a, b)| a == b).count();
    let up = from.components().skip(shared).map(|_| Component::ParentDir);
    // On another drive there is no way but the whole path.
    let way: PathBuf =
        if shared == 0 { to } else { up.chain(to.components().skip(shared)).collect() };
    let is_plain =
        |text: &&str| !text.contains(char::is_control) && (cfg!(windows) || !text.contains('\\'));
    let text = way.to_str().filter(is_plain).ok_or_else(|| {
        Failure::Call(format!(
            "the path {} cannot be written in a domain\ngive the map a plainer name",
            map.display()
        ))
    })?;
    Ok(text.replace('\\', "/"))
}
