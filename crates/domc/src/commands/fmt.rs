//! `domc fmt`

use std::path::{Path, PathBuf};

use domc_compiler::Diagnostic;

use crate::failure::{Failure, Outcome};
use crate::files::{self, Destination};
use crate::{report, terminal};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The files to rewrite; `-` formats standard input to standard output
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Change nothing: list the files that are not formatted, and exit with 1 if there are any
    #[arg(long)]
    check: bool,
}

/// Goes through all the files, whichever of them fail, and ends with the gravest failure.
pub(crate) fn run(args: &Args) -> Outcome {
    let mut failures: Vec<_> =
        args.files.iter().filter_map(|path| format_file(path, args).err()).collect();
    failures.sort_by_key(|failure| matches!(failure, Failure::Call(_)));
    let gravest = failures.pop();
    failures.iter().for_each(Failure::print);
    gravest.map_or(Ok(()), Err)
}

fn format_file(path: &Path, args: &Args) -> Outcome {
    let source = files::read_source(path)?;
    let formatted = match domc_syntax::format(&source.text) {
        Ok(formatted) => formatted,
        Err(errors) => {
            let diagnostics: Vec<_> = errors.into_iter().map(Diagnostic::from).collect();
            return report::show(&source.name, &source.text, &diagnostics);
        }
    };
    let is_unchanged = formatted == source.text;
    if args.check && !is_unchanged {
        terminal::print(format_args!("{} is not formatted", source.name))?;
        return Err(Failure::Reported);
    }
    let is_stream = files::is_stream(path);
    if args.check || is_unchanged && !is_stream {
        return Ok(());
    }
    let bytes = source.storage.encode(&formatted);
    if is_stream {
        return terminal::write(&bytes);
    }
    Destination::for_domain(path, &[])?.write(&bytes)?;
    terminal::note(format_args!("formatted {}", source.name));
    Ok(())
}
