//! `domc build`

mod results;
mod watch;

use std::path::PathBuf;

use crate::failure::Outcome;
use crate::files::Destination;
use crate::options::BuildOptions;
use crate::session::Session;

use self::results::Publisher;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A .domain file; `-` is standard input
    file: PathBuf,
    /// Where to write the bundle [default: FILE with the ending .routes]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,
    #[command(flatten)]
    options: BuildOptions,
    /// Build again whenever FILE is saved, redoing only what changed
    #[arg(short, long)]
    watch: bool,
    /// Print one JSON object a build
    #[arg(long)]
    json: bool,
}

pub(crate) fn run(args: &Args) -> Outcome {
    if args.watch {
        return watch::run(args);
    }
    let session = Session::open(&args.file, &args.options)?;
    Publisher::new(args, &session)?.publish(&session.build())
}

impl Args {
    fn destination(&self) -> Outcome<Destination> {
        Destination::for_source(&self.file, self.output.as_deref(), "routes")
    }
}
