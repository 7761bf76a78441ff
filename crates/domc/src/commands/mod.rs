//! One file a command. Each has its `Args`, and a `run` that takes them.

mod build;
mod check;
mod compare;
mod completions;
mod emit;
mod explain;
mod export;
mod fmt;
mod generate;
mod import;
mod inspect;
mod lsp;
mod network;
mod new;
mod render;
mod route;
mod verify;

use clap::builder::{PathBufValueParser, TypedValueParser};

use crate::failure::Outcome;
use crate::files;

/// The arguments whose ending may be left out: the commands, the field of their `Args`, and the ending.
const IMPLIED_ENDINGS: [(&[&str], &str, &str); 4] = [
    (&["check", "build", "compare", "network", "render", "export"], "file", "domain"),
    (&["fmt"], "files", "domain"),
    (&["route", "verify", "inspect", "emit"], "bundle", "routes"),
    (&["build"], "from", "routes"),
];

/// Completes those arguments as they are parsed, so that a command sees only full names.
pub(crate) fn imply_endings(command: clap::Command) -> clap::Command {
    let name = command.get_name().to_owned();
    command.mut_args(|arg| {
        match IMPLIED_ENDINGS.iter().find(|it| it.0.contains(&&*name) && arg.get_id() == it.1) {
            Some(&(.., ending)) => arg.value_parser(
                PathBufValueParser::new().map(move |it| files::completed(it, ending)),
            ),
            None => arg,
        }
    })
}

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Start a .domain file from a template, or one that follows a map
    New(new::Args),
    /// Look for errors in a .domain file, without making tables
    Check(check::Args),
    /// Make the routing tables of a .domain file, and answer its queries
    Build(build::Args),
    /// Forward packets by a bundle's tables alone
    Route(route::Args),
    /// Replay a bundle's routes against its obstacles and the shortest paths
    Verify(verify::Args),
    /// Show a bundle's sizes, or show or take out one node's table
    Inspect(inspect::Args),
    /// Write nodes' tables for a microcontroller, with a forwarder in C
    Emit(emit::Args),
    /// Measure every scheme on a .domain file, side by side
    Compare(compare::Args),
    /// Show a radio network's islands and weak spots, or add relays
    Network(network::Args),
    /// Draw a .domain file and its routes as an SVG, a PNG or a web page
    Render(render::Args),
    /// Turn maps, drawings, robot maps, game levels or sensor lists into a .domain file
    Import(import::Args),
    /// Write a .domain file's obstacles and routes as GeoJSON, in its map's coordinates or for a web map
    Export(export::Args),
    /// Write a random domain of a given size
    Generate(generate::Args),
    /// Explain an error or warning's code
    Explain(explain::Args),
    /// Lay out .domain files in the standard way, keeping comments
    Fmt(fmt::Args),
    /// Run the language server, for an editor
    Lsp(lsp::Args),
    /// Print a completion script for a shell
    Completions(completions::Args),
}

impl Command {
    pub(crate) fn run(self) -> Outcome {
        match self {
            Self::New(args) => new::run(&args),
            Self::Check(args) => check::run(&args),
            Self::Build(args) => build::run(&args),
            Self::Route(args) => route::run(&args),
            Self::Verify(args) => verify::run(&args),
            Self::Inspect(args) => inspect::run(&args),
            Self::Emit(args) => emit::run(&args),
            Self::Compare(args) => compare::run(&args),
            Self::Network(args) => network::run(&args),
            Self::Render(args) => render::run(&args),
            Self::Import(args) => import::run(&args),
            Self::Export(args) => export::run(&args),
            Self::Generate(args) => generate::run(&args),
            Self::Explain(args) => explain::run(&args),
            Self::Fmt(args) => fmt::run(&args),
            Self::Lsp(args) => lsp::run(&args),
            Self::Completions(args) => completions::run(&args),
        }
    }
}
