//! `domc render`

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use domc_compiler::{Build, State};
use domc_navigate::End;
use domc_render::{Drawing, Ends, Layer, Options, Theme};
use domc_syntax::unknown_name;

use crate::failure::{Failure, Outcome};
use crate::files::{self, Destination};
use crate::options::BuildOptions;
use crate::session::Session;
use crate::{ends, layout, nodes, report, terminal};

const THEMES: &[(&str, Theme)] =
    &[("light", Theme::Light), ("dark", Theme::Dark), ("auto", Theme::Auto)];
const LAYERS: &[(&str, Layer)] = &[
    ("faces", Layer::Faces),
    ("separators", Layer::Separators),
    ("centres", Layer::Centres),
    ("table-sizes", Layer::TableSizes),
    ("load", Layer::Load),
    ("witnesses", Layer::Witnesses),
    ("source", Layer::Source),
];

/// A browser holds no text that is much longer.
const LARGEST_PAGE: usize = 400 << 20;

#[derive(Clone, Copy, PartialEq)]
enum Format {
    Svg,
    Png,
    Html,
}

impl Format {
    /// SVG, unless the name promises something else.
    fn of(path: &Path) -> Outcome<Self> {
        match &*path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase() {
            "png" => Ok(Self::Png),
            "html" | "htm" => Ok(Self::Html),
            other if files::PICTURE_ENDINGS.contains(&other) => Err(Failure::Call(format!(
                "pictures are SVG, PNG or HTML, not {other}\nend the name with .svg, .png or .html"
            ))),
            _ => Ok(Self::Svg),
        }
    }
}

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A .domain file; `-` is standard input
    file: PathBuf,
    /// Where to write the picture: an .svg, a .png, or an .html page that zooms and shows any route [default: FILE with the ending .svg]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    /// The colours; `auto` follows the viewer's browser
    #[arg(long, default_value = "light", value_parser = one_of(THEMES))]
    theme: Theme,
    /// Lay these over the plan, separated by commas
    #[arg(long = "layer", visible_alias = "layers", value_name = "LAYERS", value_delimiter = ',', value_parser = one_of(LAYERS))]
    layers: Vec<Layer>,
    /// Show only this level of the site [default: all, side by side]
    #[arg(long, value_name = "LEVEL")]
    on: Option<String>,
    /// Keep all routes off this link; the flag may be repeated
    #[arg(long, value_name = "LINK", value_delimiter = ',')]
    close: Vec<String>,
    /// Show this level of the separator tree, from 0 at the root; for a storey, see `--on`
    #[arg(long, value_name = "N", value_parser = depth)]
    level: Option<usize>,
    /// Show what this node sees, or its reach in a radio network
    #[arg(long, value_name = "NODE")]
    seen_from: Option<String>,
    /// Draw one more route, between nodes or positions such as `(1.5, 2)`
    #[arg(long, num_args = 2, value_names = ["FROM", "TO"], action = clap::ArgAction::Set)]
    route: Vec<String>,
    /// The plan's greatest width in an SVG or a PNG; a wider plan has room for more labels
    #[arg(long, value_name = "PIXELS", default_value_t = 960, value_parser = clap::value_parser!(u32).range(100..=100_000))]
    width: u32,
    #[command(flatten)]
    options: BuildOptions,
}

fn depth(text: &str) -> Result<usize, &'static str> {
    text.parse().map_err(|_| "it is a depth in the separator tree; for a storey, use `--on`")
}

pub(crate) fn run(args: &Args) -> Outcome {
    let session = Session::open(&args.file, &args.options)?;
    let output = files::output_for(&args.file, args.output.as_deref(), "svg");
    let format = Format::of(&output)?;
    let destination = Destination::new(&output, &[&args.file])?;
    session.protect_maps(&destination)?;
    session.protect_images(&args.file, &destination)?;
    let build = session.build();
    let verdict = report::show(&session.name, session.text(), &build.diagnostics);
    // A picture with shapes missing would mislead, but one of a failed check is the best help.
    if build.analysis.state != State::Broken {
        let options = args.what_to_draw(&build)?;
        let mut drawing =
            session.finish(Drawing::new(&session.compiler.snapshot(), Some(&build), &options));
        // The build has warned of a file that cannot be read.
        drawing.embed_images(&|path| files::read_image(&args.file, path).ok());
        let title = Path::new(&session.name).file_stem().unwrap_or_default().to_string_lossy();
        let bytes = match format {
            Format::Svg => domc_render::svg(&drawing, args.theme, &title, args.width).into_bytes(),
            Format::Html => args.page(&drawing, &build, &title)?.into_bytes(),
            Format::Png => {
                let png = domc_render::png(&drawing, args.theme, args.width);
                let png = png.map_err(|error| Failure::Call(error.to_string()))?;
                png.warnings.iter().for_each(terminal::note);
                png.bytes
            }
        };
        destination.write(&bytes)?;
        if !destination.is_standard_output() {
            // Mail has a limit, and a page holds every table.
            let size =
                (format == Format::Html).then(|| format!(", {}", layout::bytes(bytes.len())));
            terminal::note(format_args!(
                "wrote {}{}",
                destination.path().display(),
                size.unwrap_or_default()
            ));
        }
    }
    verdict
}

impl Args {
    fn page(&self, drawing: &Drawing, build: &Build, title: &str) -> Outcome<String> {
        let bundle = build.output.as_ref().map(|output| &*output.bundle);
        let page = domc_render::html(drawing, bundle, self.theme, title);
        if page.len() > LARGEST_PAGE {
            return Err(Failure::Input(format!(
                "the page would take {}, which is too much for a browser\nmake the tables smaller, with `--scheme runs` or a larger `--max-stretch`",
                layout::bytes(page.len())
            )));
        }
        if !self.close.is_empty() {
            terminal::note(
                "a route that is chosen on the page follows the tables, in which every link is open",
            );
        }
        Ok(page)
    }

    fn what_to_draw(&self, build: &Build) -> Outcome<Options> {
        let mut options = Options::default();
        options.layers =
            self.layers.iter().copied().chain(self.level.map(|_| Layer::Separators)).collect();
        options.level = self.level.unwrap_or(0);
        (options.on, options.closed) = (self.on.clone(), self.close.clone());
        let model = &build.analysis.model;
        let levels: Vec<_> = model.levels.iter().map(|level| level.name.as_str()).collect();
        let links =
            model.declared_links.iter().map(|link| link.declaration.name.as_str()).collect();
        for (kind, given, known) in
            [("level", self.on.as_slice(), levels), ("link", &self.close, links)]
        {
            if let Some(name) = given.iter().find(|name| !known.contains(&name.as_str())) {
                return Err(Failure::Call(unknown_name(kind, name, known)));
            }
        }
        if let Some(output) = &build.output {
            let site = output.bundle.site();
            let name = |text: &str| {
                nodes::from_argument(site, text).map(|node| site.name(node).to_string())
            };
            options.seen_from = self.seen_from.as_deref().map(name).transpose()?;
            if let [from, to] = &self.route[..] {
                let end = |text: &str| match ends::read(site, text).map_err(Failure::Call)? {
                    End::Node(node) => Ok(site.name(node).to_string()),
                    position => {
                        let end = ends::resolve(output.router(), [position; 2], 0.0, false);
                        end.map(|[end, _]| ends::name(end, site)).map_err(Failure::Input)
                    }
                };
                options.route = Some(Ends::new(end(from)?, end(to)?));
            }
        } else if self.seen_from.is_some() || !self.route.is_empty() {
            terminal::note("`--route` and `--seen-from` are not drawn while there are errors");
        }
        Ok(options)
    }
}

fn one_of<T: Copy + Send + Sync>(
    choices: &'static [(&'static str, T)],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.iter().map(|&(name, _)| name)).try_map(|given| {
        choices
            .iter()
            .find(|(name, _)| *name == given)
            .map(|&(_, value)| value)
            .ok_or("there is no such choice")
    })
}
