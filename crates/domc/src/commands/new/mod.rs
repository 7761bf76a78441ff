//! `domc new`

mod linked;

use std::path::PathBuf;

use crate::failure::{Failure, Outcome};
use crate::files::{self, Destination};
use crate::map_flags::MapFlags;
use crate::terminal;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The file to write, with .domain added if it has no ending; `-` is standard output
    file: PathBuf,
    /// What to start from
    #[arg(short, long, value_enum, default_value = "room")]
    template: Template,
    /// Start from this map, and follow it: a file of any kind that `import` reads; repeats
    #[arg(short, long = "map", value_name = "MAP", conflicts_with = "template")]
    maps: Vec<PathBuf>,
    /// Overwrite FILE if it exists
    #[arg(short, long)]
    force: bool,
    /// Write the site even if it has errors, for an editor to show
    #[arg(long, hide = true)]
    even_with_errors: bool,
    #[command(flatten)]
    flags: MapFlags,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Template {
    /// A robot in a room with shelves, a wall and a door
    Room,
    /// Sensors among buildings, which report to a gateway
    Sensors,
    /// A level in pixels, with y downward
    Game,
    /// Convex obstacles in general position, for the recursive scheme
    Paper,
}

impl Template {
    fn text(self) -> &'static str {
        match self {
            Self::Room => include_str!("../../../templates/room.domain"),
            Self::Sensors => include_str!("../../../templates/sensors.domain"),
            Self::Game => include_str!("../../../templates/game.domain"),
            Self::Paper => include_str!("../../../templates/paper.domain"),
        }
    }
}

pub(crate) fn run(args: &Args) -> Outcome {
    let is_bare = args.file.extension().is_none() && !files::is_stream(&args.file);
    let path = if is_bare { args.file.with_extension("domain") } else { args.file.clone() };
    let destination = Destination::for_new_domain(&path, &[])?;
    if !args.force {
        destination.refuse_existing()?;
    }
    if !args.maps.is_empty() {
        destination.write(linked::site(args, &path, &destination)?.as_bytes())?;
    } else if args.flags.is_empty() {
        destination.write(args.template.text().as_bytes())?;
    } else {
        return Err(Failure::Call(
            "those flags say how a map is read\nname one with `--map`".into(),
        ));
    }
    if !destination.is_standard_output() {
        terminal::note(format_args!("wrote {}; `domc build` makes its tables", path.display()));
    }
    Ok(())
}
