//! `domc route`

mod report;

use std::path::PathBuf;
use std::sync::Arc;

use domc_navigate::{Navigator, Search};
use domc_syntax::MAX_SOURCE_BYTES;
use domc_tables::Bundle;
use rayon::prelude::*;

use self::report::RouteReport;
use crate::ends::End;
use crate::failure::{Failure, Outcome};
use crate::layout::count;
use crate::pairs::{self, Pair};
use crate::{files, terminal};

/// The routes that are made on all cores and then written at once.
const BATCH: usize = 1024;

#[derive(clap::Args)]
#[command(override_usage = "domc route [OPTIONS] <BUNDLE> <FROM> <TO>\n       \
                            domc route [OPTIONS] <BUNDLE> --pairs <FILE>")]
pub(crate) struct Args {
    /// A .routes file made by `domc build`
    bundle: PathBuf,
    /// The sender: a point such as `gate`, a vertex such as `shed[0]`, or a position such as `(1.5, 2)`
    #[arg(required_unless_present = "pairs")]
    from: Option<String>,
    /// The destination
    #[arg(required_unless_present = "pairs")]
    to: Option<String>,
    /// Route each pair in this file: two nodes or positions a line; `-` is standard input
    #[arg(long, value_name = "FILE", conflicts_with_all = ["from", "to"])]
    pairs: Option<PathBuf>,
    /// Move a blocked position up to this far, to the nearest ground
    #[arg(long, value_name = "DISTANCE", default_value_t = 0.0, value_parser = distance, hide_default_value = true)]
    snap: f64,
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
    let bundle = Arc::new(files::read_bundle(&args.bundle)?);
    let site = bundle.site();
    let source =
        args.pairs.as_ref().map(|path| files::read_text(path, MAX_SOURCE_BYTES)).transpose()?;
    let mut pairs = match &source {
        Some(source) => pairs::read(site, source)?,
        None => {
            let end = |text: &Option<String>| {
                End::read(site, text.as_deref().unwrap_or("")).map_err(Failure::Call)
            };
            vec![Pair { ends: [end(&args.from)?, end(&args.to)?], line: 0 }]
        }
    };
    if pairs.is_empty() {
        terminal::note("the file holds no pairs");
    }

    let has_positions =
        pairs.iter().flat_map(|pair| pair.ends).any(|end| matches!(end, End::Position(_)));
    let navigator = (has_positions || args.taut).then(|| Navigator::new(Arc::clone(&bundle)));
    let navigator = navigator.transpose().map_err(faulty)?;
    let mut moved = 0;
    if let Some(mut search) = navigator.as_ref().map(Navigator::search) {
        for (line, end) in
            pairs.iter_mut().flat_map(|Pair { ends, line }| ends.each_mut().map(|end| (*line, end)))
        {
            let place = || {
                source
                    .as_ref()
                    .map(|source| format!("{}:{line}: ", source.name))
                    .unwrap_or_default()
            };
            let on_ground = end
                .on_ground(&mut search, args.snap)
                .map_err(|why| Failure::Input(place() + &why))?;
            moved += usize::from(std::mem::replace(end, on_ground) != on_ground);
        }
    }
    if moved > 0 {
        terminal::note(format_args!("moved {} to the nearest ground", count(moved, "position")));
    }

    for batch in pairs.chunks(BATCH).take_while(|_| !terminal::reader_left()) {
        let start = || navigator.as_ref().map(|navigator| (navigator, navigator.search()));
        let texts = batch.par_iter().with_min_len(64).map_init(start, |search, pair| {
            let route = args.route(&bundle, search.as_mut(), pair.ends)?;
            Ok(if args.json {
                terminal::json_line(&route)
            } else {
                terminal::harmless(&route.describe())
            })
        });
        terminal::write(texts.collect::<Outcome<String>>()?.as_bytes())?;
    }
    Ok(())
}

impl Args {
    /// There is a search unless both ends are nodes and the route is to stay slack.
    fn route(
        &self,
        bundle: &Bundle,
        search: Option<&mut (&Navigator, Search)>,
        ends: [End; 2],
    ) -> Outcome<RouteReport> {
        let path = match (ends, search) {
            ([End::Node(from), End::Node(to)], Some((_, search))) if self.taut => {
                search.taut_node_route(from, to)
            }
            ([End::Node(from), End::Node(to)], _) => return RouteReport::forward(bundle, from, to),
            (_, None) => unreachable!("a position has a navigator"),
            (_, Some((navigator, search))) => {
                let [from, to] = ends.map(|end| match end {
                    End::Node(node) => navigator.position(node),
                    End::Position(at) => at,
                });
                if self.taut { search.taut_route(from, to) } else { search.route(from, to) }
            }
        };
        Ok(RouteReport::along(bundle, ends, path.map_err(faulty)?))
    }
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
