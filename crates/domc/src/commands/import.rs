//! `domc import`

use std::path::{Path, PathBuf};

use domc_compiler::Code;
use domc_gis::{Axes, Clip, Crs, Error, ErrorKind, MAX_MAP_BYTES, Options, Summary};
use encoding_rs::Encoding;
use serde_json::json;

use crate::failure::{Failure, Outcome};
use crate::files::{self, Destination, ReadError, Source};
use crate::layout::count;
use crate::terminal;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// GeoJSON, WKT, or a CSV with a WKT column; `-` is standard input
    #[arg(value_name = "FILE")]
    file: PathBuf,
    /// Where to write the domain [default: FILE with the ending .domain]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// What becomes of each footprint
    #[arg(long, value_enum, default_value = "convex")]
    shapes: Shapes,
    /// Take names from this property or column
    #[arg(long, value_name = "PROPERTY")]
    name: Option<String>,
    /// Keep only what meets this box, in the map's coordinates but always east first
    #[arg(long, value_name = "WEST,SOUTH,EAST,NORTH", allow_hyphen_values = true)]
    clip: Option<Clip>,
    /// Drop vertices by moving outlines outward, by at most this much of the domain's unit
    #[arg(long, value_name = "DISTANCE", value_parser = distance, allow_negative_numbers = true)]
    simplify: Option<f64>,
    /// The map's coordinates, whatever it says: `lonlat`, `local`, or a code such as EPSG:28992
    #[arg(long, value_name = "SYSTEM")]
    crs: Option<Crs>,
    /// The map gives latitude or y first
    #[arg(long)]
    swap_axes: bool,
    /// The CSV column with the geometry [default: one with polygons]
    #[arg(long, value_name = "NAME")]
    column: Option<String>,
    /// The file's code page, such as windows-1251 or shift_jis, if it is not Unicode
    #[arg(long, value_name = "NAME", value_parser = encoding)]
    encoding: Option<&'static Encoding>,
    /// Overwrite OUT if it exists
    #[arg(short, long)]
    force: bool,
    /// Print the summary, or the error, as one line of JSON
    #[arg(long)]
    json: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Shapes {
    /// Its convex hull, merged with the hulls that it meets
    Convex,
    /// Its own outline, united with the footprints that it touches
    Simple,
}

fn distance(text: &str) -> Result<f64, &'static str> {
    let distance = text.parse().ok().filter(|value: &f64| value.is_finite() && *value >= 0.0);
    distance.ok_or("expected a distance of 0 or more, such as 0.5")
}

fn encoding(label: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(label.as_bytes())
        .ok_or("expected a name such as windows-1251, gbk, shift_jis or euc-kr")
}

impl Args {
    fn options(&self) -> Options {
        let mut options = Options::default();
        options.shapes = match self.shapes {
            Shapes::Convex => domc_gis::Shapes::Convex,
            Shapes::Simple => domc_gis::Shapes::Simple,
        };
        options.axes = if self.swap_axes { Axes::NorthFirst } else { Axes::EastFirst };
        options.crs = self.crs.clone();
        options.name = self.name.clone();
        options.column = self.column.clone();
        options.clip = self.clip;
        options.simplify = self.simplify.unwrap_or(0.0);
        options
    }
}

pub(crate) fn run(args: &Args) -> Outcome {
    let output = files::output_for(&args.file, args.output.as_deref(), "domain");
    let destination = Destination::for_domain(&output, &[&args.file])?;
    if args.json {
        destination.refuse_to_share_with_json("the domain")?;
    }
    if !args.force {
        destination.refuse_existing()?;
    }
    let source = files::read_text_as(&args.file, MAX_MAP_BYTES, args.encoding);
    if args.json
        && let Err(ReadError::Refused(code, message)) = &source
    {
        let kind = if *code == Code::LimitExceeded { ErrorKind::Limit } else { ErrorKind::Syntax };
        let (cause, help) = message.split_once('\n').unzip();
        list_error(args, kind, cause.unwrap_or(message), help, None)?;
    }
    let source = source?;
    if source.storage.is_fallback() && args.encoding.is_none() {
        terminal::note(format_args!(
            "{} is not UTF-8, so it is read as Windows-1252; if names come out wrong, pass `--encoding`",
            source.name
        ));
    }
    let imported = match domc_gis::import(&source.text, &args.options()) {
        Ok(imported) => imported,
        Err(error) => return refuse(&error, &source, args),
    };
    destination.write(imported.text.as_bytes())?;
    if args.json {
        return terminal::json(&imported.summary);
    }
    let output =
        if destination.is_standard_output() { Path::new("standard output") } else { &output };
    let mut text = describe(&imported.summary, &source.name, output);
    if imported.summary.skipped_points_inside > 0 && matches!(args.shapes, Shapes::Convex) {
        text += "\n  hulls cover recesses too, so `--shapes simple` may keep more of the points";
    }
    destination.print_beside(text)
}

fn list_error(
    args: &Args,
    kind: ErrorKind,
    message: &str,
    help: Option<&str>,
    place: Option<(usize, usize)>,
) -> Outcome {
    let (line, column) = place.unzip();
    terminal::json(&json!({
        "severity": "error", "code": kind.code(), "message": message, "help": help,
        "file": files::name_of(&args.file), "line": line, "column": column,
    }))
}

fn refuse(error: &Error, source: &Source, args: &Args) -> Outcome {
    let place = error.place(&source.text);
    if args.json {
        list_error(args, error.kind, &error.message, error.help.as_deref(), place)?;
    }
    let place = place.map(|(line, column)| format!(", line {line}, column {column}"));
    let help = error.help.as_ref().map(|help| format!("\n{help}"));
    let (place, help) = (place.unwrap_or_default(), help.unwrap_or_default());
    Err(Failure::Input(format!("{}{place}: {error}{help}", source.name)))
}

fn describe(summary: &Summary, input: &str, output: &Path) -> String {
    let mut lines = vec![format!(
        "read {} and {} from {input}",
        count(summary.polygons_read, "polygon"),
        count(summary.points_read, "point"),
    )];
    lines.push(format!("  {}: {}", summary.crs, summary.coordinates));
    lines.extend(summary.changes().iter().map(|change| format!("  {change}")));
    lines.push(format!(
        "wrote {} with {} vertices and {} to {}",
        count(summary.obstacles, "obstacle"),
        summary.vertices,
        count(summary.points, "point"),
        output.display(),
    ));
    lines.push(format!("  they block {:.3} times the area of the polygons", summary.area_ratio));
    lines.join("\n")
}
