//! `domc build`

mod changed;
mod mending;
mod results;
mod watch;

use std::path::PathBuf;

use crate::failure::{Failure, Outcome};
use crate::files::{self, Destination};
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
    /// Start from this bundle's numbers and tables, and change as few tables as will do; OUT may be the same file
    #[arg(long, value_name = "OLD")]
    from: Option<PathBuf>,
    /// Also write the table file of each node whose table differs from OLD's, into this new or empty folder
    #[arg(long, value_name = "DIR", requires = "from")]
    changed: Option<PathBuf>,
    /// Fail, and write nothing, if the nodes cannot keep their numbers from OLD
    #[arg(long, requires = "from")]
    keep_numbers: bool,
    /// Number the nodes afresh, as a plain build does, and only compare with OLD
    #[arg(long, requires = "from", conflicts_with = "keep_numbers")]
    renumber: bool,
    /// Build again whenever FILE or one of its maps is saved, redoing only what changed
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
    let mut publisher = Publisher::new(args, &session)?;
    let build = session.finish(publisher.build(&session.compiler.snapshot()));
    publisher.publish(&build)
}

impl Args {
    fn destination(&self) -> Outcome<Destination> {
        // A bundle is not text, so it goes to standard output only when that is asked for.
        if self.output.is_none() && files::is_stream(&self.file) {
            let message = "the bundle cannot be named after a stream\nname it with `-o`";
            return Err(Failure::Call(message.to_owned()));
        }
        let path = files::output_for(&self.file, self.output.as_deref(), "routes");
        Destination::new(&path, &[&self.file])
    }
}
