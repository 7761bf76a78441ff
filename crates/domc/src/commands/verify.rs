//! `domc verify`

use std::path::PathBuf;

use domc_schemes::{Failure as FailedPair, Fault, Pairs};
use domc_tables::Site;
use serde_json::json;

use crate::failure::{Failure, Outcome};
use crate::layout::{bound, count};
use crate::options::Resources;
use crate::replay::replay;
use crate::{files, terminal};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A .routes file made by `domc build`
    bundle: PathBuf,
    /// Replay only this many random pairs
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    sample: Option<u64>,
    /// The seed that picks the sample
    #[arg(long, default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    resources: Resources,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

pub(crate) fn run(args: &Args) -> Outcome {
    let bundle = files::read_bundle(&args.bundle)?;
    args.resources.start_threads()?;
    let pairs = args.sample.map_or(Pairs::All, |count| Pairs::Sample { count, seed: args.seed });
    let report = replay(domc_schemes::verify, &bundle, pairs, &args.resources)?;
    for pair in &report.failures {
        terminal::error(&describe(bundle.site(), pair));
    }
    if args.json {
        terminal::json(&json!({
            "pairs": report.pairs,
            "unreachable": report.unreachable,
            "failed": report.failed,
            "stretch_mean": report.stretch_mean,
            "stretch_max": report.stretch_max,
            "stretch_bound": bundle.stretch_bound(),
            "hops_mean": report.hops_mean,
            "hops_max": report.hops_max,
        }))?;
    } else {
        let unreachable = (report.unreachable > 0).then(|| {
            let one_way =
                if bundle.site().links().len() > 0 { " or behind one-way links" } else { "" };
            format!(
                "\n  unreachable: {}, on different islands{one_way}",
                count(report.unreachable, "pair")
            )
        });
        terminal::print(format_args!(
            "{} replayed, {} failed{}\n  stretch: mean {:.3}, worst {:.3}, bound {}\n  hops: mean {:.1}, most {}",
            count(report.pairs, "pair"),
            report.failed,
            unreachable.unwrap_or_default(),
            report.stretch_mean,
            report.stretch_max,
            bound(bundle.stretch_bound()),
            report.hops_mean,
            report.hops_max
        ))?;
    }
    if report.failed == 0 { Ok(()) } else { Err(Failure::Reported) }
}

fn describe(site: &Site, pair: &FailedPair) -> String {
    let fault = match pair.fault {
        Fault::Undelivered(error) => error.to_string(),
        Fault::Blocked(from, to) => {
            format!("the hop from {} to {} enters an obstacle", site.name(from), site.name(to))
        }
        Fault::OutOfRange(from, to) => {
            format!("the hop from {} to {} is out of range", site.name(from), site.name(to))
        }
        Fault::NoLink(from, to) => {
            format!(
                "the hop from {} to {} changes level without a link",
                site.name(from),
                site.name(to)
            )
        }
        Fault::TooLong(stretch) => format!("its stretch of {stretch:.6} is over the bound"),
        Fault::TooShort(stretch) => {
            format!(
                "its stretch of {stretch:.9} is under 1, which is a bug in domc: please report it"
            )
        }
        Fault::NotRefused => "there is no route, and the sender's table does not say so".to_owned(),
        other => format!("{other:?}"),
    };
    format!("{} -> {}: {fault}", site.name(pair.from), site.name(pair.to))
}
