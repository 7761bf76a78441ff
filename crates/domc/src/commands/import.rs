//! `domc import`

use std::path::{Path, PathBuf};

use domc_compiler::Code;
use domc_gis::{Error, ErrorKind, Input, MAX_MAP_BYTES, Suggestion, Summary};
use encoding_rs::Encoding;
use serde_json::json;

use crate::failure::{Failure, Outcome};
use crate::files::{self, Destination, ReadError, Source};
use crate::layout::count;
use crate::map_flags::MapFlags;
use crate::terminal;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// GeoJSON, WKT, tables, shapefiles, GeoPackage, DXF, ROS maps, Tiled maps or Moving AI grids,
    /// which make one site; `-` is standard input
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Where to write the domain [default: the first FILE with the ending .domain]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// Overwrite OUT if it exists
    #[arg(short, long)]
    force: bool,
    /// Print the summary, or the error, as one line of JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    flags: MapFlags,
}

/// A file as the importer takes it.
enum Contents {
    Text(Source),
    Binary(Vec<u8>),
}

pub(crate) fn run(args: &Args) -> Outcome {
    let paths: Vec<&Path> = args.files.iter().map(PathBuf::as_path).collect();
    let output = files::output_for(paths[0], args.output.as_deref(), "domain");
    let destination = Destination::for_new_domain(&output, &paths)?;
    if args.json {
        destination.refuse_to_share_with_json("the domain")?;
    }
    if !args.force {
        destination.refuse_existing()?;
    }
    let contents = paths.iter().map(|path| read(path, args)).collect::<Outcome<Vec<_>>>()?;
    let inputs = paths.iter().zip(&contents).filter_map(|(path, contents)| match contents {
        Contents::Text(source) => Some(Input::text(path, &source.text)),
        Contents::Binary(bytes) => Input::binary(path, bytes),
    });
    let companions = |path: &Path| files::read_companion(path, &output);
    let imported =
        match domc_gis::import_files(&Vec::from_iter(inputs), &companions, &args.flags.options()) {
            Ok(imported) => imported,
            Err(error) => return refuse(&error, &contents, args),
        };
    destination.write(imported.text.as_bytes())?;
    let summary = &imported.summary;
    for warning in &summary.warnings {
        terminal::note(format_args!("warning: {warning}"));
    }
    if args.json {
        terminal::json(summary)?;
    } else {
        let is_piped = destination.is_standard_output();
        let output = if is_piped { Path::new("standard output") } else { &output };
        destination.print_beside(describe(summary, &names(&args.files), output))?;
    }
    Ok(())
}

fn read(path: &Path, args: &Args) -> Outcome<Contents> {
    let encoding =
        args.flags.options().encoding.and_then(|name| Encoding::for_label(name.as_bytes()));
    let contents = files::read_bytes(path, MAX_MAP_BYTES).and_then(|bytes| {
        if Input::binary(path, &bytes).is_some() {
            return Ok(Contents::Binary(bytes));
        }
        files::decode_text(path, bytes, encoding).map(Contents::Text)
    });
    match &contents {
        Ok(Contents::Text(source)) if source.storage.is_fallback() && encoding.is_none() => {
            terminal::note(format_args!(
                "{} is not UTF-8, so it is read as Windows-1252; if names come out wrong, pass `--encoding`",
                source.name
            ));
        }
        Err(ReadError::Refused(code, message)) if args.json => {
            let kind =
                if *code == Code::LimitExceeded { ErrorKind::Limit } else { ErrorKind::Syntax };
            let (cause, help) = message.split_once('\n').unzip();
            list_error(&files::name_of(path), kind, cause.unwrap_or(message), help, None, None)?;
        }
        _ => {}
    }
    Ok(contents?)
}

fn names(paths: &[PathBuf]) -> String {
    Vec::from_iter(paths.iter().map(|path| files::name_of(path))).join(", ")
}

fn list_error(
    file: &str,
    kind: ErrorKind,
    message: &str,
    help: Option<&str>,
    place: Option<(usize, usize)>,
    suggestion: Option<&Suggestion>,
) -> Outcome {
    let (line, column) = place.unzip();
    terminal::json(&json!({
        "severity": "error", "code": kind.code(), "message": message, "help": help,
        "file": file, "line": line, "column": column, "suggestion": suggestion,
    }))
}

fn refuse(error: &Error, contents: &[Contents], args: &Args) -> Outcome {
    let file = names(error.input.map_or(&args.files, |input| &args.files[input..=input]));
    let place = match error.input.map(|input| &contents[input]) {
        Some(Contents::Text(source)) => error.place(&source.text),
        _ => None,
    };
    let suggestion = error.suggestion.as_deref();
    if args.json {
        list_error(&file, error.kind, &error.message, error.help.as_deref(), place, suggestion)?;
    }
    let place = place.map(|(line, column)| format!(", line {line}, column {column}"));
    let help = error.help.as_ref().map(|help| format!("\n{help}"));
    let (place, help) = (place.unwrap_or_default(), help.unwrap_or_default());
    let flags = suggestion.map(|it| it.arguments(&args.flags.options())).unwrap_or_default();
    let command = if flags.is_empty() { String::new() } else { command_with(flags) };
    let doubts = suggestion.and_then(|it| it.doubts(&args.flags.options()));
    let doubts = doubts.map(|doubts| format!("\nwith that, {doubts}")).unwrap_or_default();
    Err(Failure::Input(format!("{file}{place}: {error}{help}{command}{doubts}")))
}

/// A line of help with the command that was typed and these further arguments, ready to paste.
fn command_with(further: Vec<String>) -> String {
    let typed = std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned());
    let quoted = typed.chain(further).map(|word| {
        let word = word.replace(char::is_control, "*");
        match word.chars().all(|c| c.is_alphanumeric() || "-_./=:,".contains(c)) {
            true if !word.is_empty() => word,
            _ => format!("'{}'", word.replace('\'', r"'\''")),
        }
    });
    format!("\ntry: domc {}", Vec::from_iter(quoted).join(" "))
}

fn describe(summary: &Summary, inputs: &str, output: &Path) -> String {
    // Such as "2 floors, ", or nothing if there are none.
    let any = |number, noun| if number > 0 { count(number, noun) + ", " } else { String::new() };
    let mut lines = vec![
        format!(
            "read {}{} and {} from {inputs}",
            any(summary.lines_read, "line"),
            count(summary.polygons_read, "polygon"),
            count(summary.points_read, "point"),
        ),
        format!("  {}: {}", summary.crs, summary.coordinates),
        format!("  the site: {}", summary.site),
    ];
    lines.extend(summary.changes().iter().chain(&summary.notes).map(|line| format!("  {line}")));
    lines.push(format!(
        "wrote {}{}{} with {} vertices and {} to {}",
        any(summary.floors, "floor"),
        any(summary.walls, "wall"),
        count(summary.obstacles, "obstacle"),
        summary.vertices,
        count(summary.points, "point"),
        output.display(),
    ));
    let is_plan = summary.floors + summary.walls > 0;
    if summary.area_ratio != 1.0 || summary.obstacles > 0 && !is_plan {
        lines
            .push(format!("  they block {:.3} times the area of the polygons", summary.area_ratio));
    }
    if is_plan || summary.islands > 1 {
        let (nodes, islands) = (count(summary.nodes, "node"), count(summary.islands, "island"));
        let area = summary.ground_area.map(|area| format!(", and an area of {area:.2}"));
        lines.push(format!("  the ground has {nodes} on {islands}{}", area.unwrap_or_default()));
    }
    lines.join("\n")
}
