//! `domc route`

mod report;

use std::path::PathBuf;

use domc_navigate::Router;
use domc_syntax::MAX_SOURCE_BYTES;
use rayon::prelude::*;

use self::report::RouteReport;
use crate::failure::{Failure, Outcome};
use crate::layout::count;
use crate::pairs::{self, Pair};
use crate::{ends, files, nodes, terminal};

/// The routes that are made on all cores and then written at once.
const BATCH: usize = 1024;

#[derive(clap::Args)]
#[command(override_usage = "domc route [OPTIONS] <BUNDLE> <FROM> <TO>\n       \
                            domc route [OPTIONS] <BUNDLE> --pairs <FILE>")]
pub(crate) struct Args {
    /// A .routes file made by `domc build`
    bundle: PathBuf,
    /// The sender: a point such as `gate`, a vertex such as `shed[0]`, or a position such as `(1.5, 2)` or `(1.5, 2) on upper`
    #[arg(required_unless_present = "pairs")]
    from: Option<String>,
    /// The destination
    #[arg(required_unless_present = "pairs")]
    to: Option<String>,
    /// Route each pair in this file: two nodes or positions a line; `-` is standard input
    #[arg(long, value_name = "FILE", conflicts_with_all = ["from", "to"])]
    pairs: Option<PathBuf>,
    /// Move a blocked position up to this far to the ground; one within the clearance never moves through a wall
    #[arg(long, value_name = "DISTANCE", default_value_t = 0.0, value_parser = distance, hide_default_value = true)]
    snap: f64,
    /// If TO cannot be reached, route to the nearest place that can
    #[arg(long)]
    partial: bool,
    /// Keep off this link; the flag may be repeated
    #[arg(long, value_name = "LINK", value_delimiter = ',')]
    close: Vec<String>,
    /// Pull each route tight, so that it bends only round corners
    #[arg(long)]
    taut: bool,
    /// Print one JSON object a route
    #[arg(long)]
    json: bool,
}

pub(crate) fn run(args: &Args) -> Outcome {
    if files::is_stream(&args.bundle) && args.pairs.as_ref() == Some(&args.bundle) {
        let message =
            "the bundle and the pairs cannot come from one stream\nput one of them in a file";
        return Err(Failure::Call(message.to_owned()));
    }
    let router = Router::new(files::read_bundle(&args.bundle)?);
    let site = router.bundle().site();
    let closed = args.close.iter().map(|name| nodes::link(site, name).map_err(Failure::Call));
    let router = router.without(closed.collect::<Outcome<Vec<_>>>()?);
    let source =
        args.pairs.as_ref().map(|path| files::read_text(path, MAX_SOURCE_BYTES)).transpose()?;
    let mut pairs = match &source {
        Some(source) => pairs::read(site, source)?,
        None => {
            let end = |text: &Option<String>| {
                ends::read(site, text.as_deref().unwrap_or("")).map_err(Failure::Call)
            };
            vec![Pair { ends: [end(&args.from)?, end(&args.to)?], line: 0 }]
        }
    };
    if pairs.is_empty() {
        terminal::note("the file holds no pairs");
    }

    let (mut moved, mut goals) = (0, Vec::new());
    for Pair { ends, line } in &mut pairs {
        let place =
            || source.as_ref().map(|it| format!("{}:{line}: ", it.name)).unwrap_or_default();
        let resolve = |is_partial| ends::resolve(&router, *ends, args.snap, is_partial);
        let (snapped, found) = match resolve(false) {
            Ok(snapped) if !args.partial => (snapped, snapped),
            Err(why) if !args.partial => return Err(Failure::Input(place() + &why)),
            snapped => {
                let found = resolve(true).map_err(|why| Failure::Input(place() + &why))?;
                (snapped.unwrap_or([found[0], ends[1]]), found)
            }
        };
        moved += (0..2).filter(|&k| snapped[k] != ends[k]).count();
        goals.push(snapped[1]);
        *ends = found;
    }
    if moved > 0 {
        terminal::note(format_args!("moved {} to the nearest ground", count(moved, "position")));
    }

    for (batch, goals) in
        pairs.chunks(BATCH).zip(goals.chunks(BATCH)).take_while(|_| !terminal::reader_left())
    {
        let texts = batch.par_iter().zip(goals).with_min_len(64).map(|(pair, &goal)| {
            let route = RouteReport::new(&router, pair.ends, args.taut)?.short_of(
                args.partial.then_some(goal),
                pair.ends[1],
                site,
            );
            Ok(if args.json {
                terminal::json_line(&route)
            } else {
                terminal::sanitize_for_terminal(&route.describe())
            })
        });
        terminal::write(texts.collect::<Outcome<String>>()?.as_bytes())?;
    }
    Ok(())
}

fn faulty(error: domc_navigate::Error) -> Failure {
    match error {
        domc_navigate::Error::OnLinks => Failure::Call(format!("{error}\nleave out `--taut`")),
        _ => Failure::Input(format!("{error}\nbuild the bundle again")),
    }
}

fn distance(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|&it: &f64| it >= 0.0).ok_or("give a distance of 0 or more")
}
