//! `domc compare`

use std::path::PathBuf;

use domc_compiler::{Code, Params};
use domc_render::{Sample, Series, Theme};
use domc_schemes::{Pairs, Report, greedy_forwarding, verify};
use domc_tables::Scheme;
use serde::Serialize;

use crate::failure::{Failure, Outcome};
use crate::files::Destination;
use crate::layout::{columns, count, rounded};
use crate::options::{BuildOptions, Quality, Resources};
use crate::replay::replay;
use crate::session::Session;
use crate::summary::Summary;
use crate::{report, terminal};

/// The values of ε in a plot.
const SWEEP: [f64; 6] = [0.05, 0.1, 0.2, 0.5, 1.0, 2.0];

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A .domain file
    file: PathBuf,
    #[command(flatten)]
    quality: Quality,
    /// Measure stretch and hops on at most this many pairs, the same ones for every scheme
    #[arg(long, value_name = "N", default_value_t = 200_000)]
    #[arg(value_parser = clap::value_parser!(u64).range(1..))]
    sample: u64,
    /// Also plot table size against stretch, for ε from 0.05 to 2
    #[arg(long, value_name = "OUT.svg")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    resources: Resources,
    /// Print one JSON object a scheme
    #[arg(long)]
    json: bool,
}

/// What one scheme achieves with one ε.
#[derive(Serialize)]
struct Trial {
    #[serde(flatten)]
    summary: Summary,
    pairs: u64,
    unreachable: u64,
    stretch_mean: f64,
    stretch_max: f64,
    hops_mean: f64,
    /// The share of the packets that arrive, of those that have a route.
    delivered: f64,
    /// Nothing for the full table, which is not built, and for greedy forwarding.
    build_ms: Option<f64>,
}

pub(crate) fn run(args: &Args) -> Outcome {
    let options = args.options();
    // Only `runs` takes every ε that a flag may give.
    let scheme = options.overrides().epsilon.map(|_| Scheme::Runs);
    let options = BuildOptions { scheme, ..options };
    let mut session = Session::open(&args.file, &options)?;
    session.compiler.set_keep_trees(true);
    let plot =
        args.plot.as_ref().map(|path| Destination::for_svg(path, &[&args.file])).transpose()?;
    plot.iter().try_for_each(|plot| session.protect_maps(plot))?;
    if args.json
        && let Some(plot) = &plot
    {
        plot.refuse_to_share_with_json("the plot")?;
    }
    let mut diagnostics = session.check();
    diagnostics.retain(|diagnostic| diagnostic.code != Code::NoRoute);
    report::show(&session.name, session.text(), &diagnostics)?;
    let params = session.compiler.analysis().model.params;
    let has_links = !session.compiler.analysis().model.declared_links.is_empty();
    let epsilon = params.epsilon;
    let schemes = if has_links || params.radio().is_some() { &[Scheme::Runs] } else { Scheme::ALL };

    let mut trials = Vec::new();
    for &scheme in schemes {
        // A compiler of its own, so that no scheme's time profits from another's work.
        let mut cold = Session::new(&args.file, session.text(), &options);
        let takes_it = epsilon > 0.0 || scheme == Scheme::Runs;
        let epsilon = if takes_it { epsilon } else { Params::default().epsilon };
        trials.push(Trial::run(&mut cold, scheme, epsilon, args)?);
    }
    // A full table holds the shortest paths, and so do exact runs.
    let exact = Trial::run(&mut session, Scheme::Runs, 0.0, args)?;
    let full_table = exact.summary.full_table();
    trials.push(Trial { summary: exact.summary.uncompressed(), build_ms: None, ..exact });
    trials.extend(Trial::greedy(&session, args)?);

    if let Some(plot) = &plot {
        let series = schemes.iter().map(|&scheme| sweep(&mut session, scheme, args));
        let series = series.collect::<Outcome<Vec<_>>>()?;
        plot.write(domc_render::plot(&series, full_table, Theme::Auto).as_bytes())?;
    }
    match plot {
        _ if args.json => trials.iter().try_for_each(terminal::json),
        Some(plot) => plot.print_beside(table(&session.name, &trials)),
        None => terminal::print(table(&session.name, &trials)),
    }
}

impl Args {
    fn options(&self) -> BuildOptions {
        BuildOptions {
            scheme: None,
            quality: self.quality.clone(),
            resources: self.resources.clone(),
        }
    }
}

impl Trial {
    fn run(session: &mut Session, scheme: Scheme, epsilon: f64, args: &Args) -> Outcome<Self> {
        let mut overrides = args.options().overrides();
        (overrides.scheme, overrides.epsilon) = (Some(scheme), Some(epsilon));
        session.compiler.set_overrides(overrides);
        let build = session.build();
        // An `expect` is meant for the file's own scheme, so only a missing output is a failure.
        let Some(output) = &build.output else {
            report::show(&session.name, session.text(), &build.diagnostics)?;
            return Err(Failure::Reported);
        };
        let pairs = Pairs::Sample { count: args.sample, seed: 0 };
        let report = replay(verify, &output.bundle, pairs, &args.resources)?;
        if report.failed > 0 {
            let routes = count(report.failed, "route");
            return Err(Failure::Input(format!("{routes} of `{scheme}` failed verification")));
        }
        let summary = Summary::new(&output.bundle, output.bytes.len());
        Ok(Self::new(summary, &report, Some(build.stages.iter().map(|stage| stage.ms).sum())))
    }

    /// Nothing unless the site is a radio network.
    fn greedy(session: &Session, args: &Args) -> Outcome<Option<Self>> {
        let Some(output) = session.build().output else { return Ok(None) };
        let pairs = Pairs::Sample { count: args.sample, seed: 0 };
        let report = replay(greedy_forwarding, &output.bundle, pairs, &args.resources)?;
        Ok(report.map(|report| Self::new(Summary::new(&output.bundle, 0).greedy(), &report, None)))
    }

    fn new(summary: Summary, report: &Report, build_ms: Option<f64>) -> Self {
        let &Report { pairs, unreachable, failed, stretch_mean, stretch_max, hops_mean, .. } =
            report;
        let delivered = 1.0 - failed as f64 / (pairs - unreachable).max(1) as f64;
        Self {
            summary,
            pairs,
            unreachable,
            stretch_mean,
            stretch_max,
            hops_mean,
            delivered,
            build_ms,
        }
    }

    fn row(&self) -> [String; 11] {
        let summary = &self.summary;
        [
            summary.scheme.to_owned(),
            if summary.stretch_bound.is_some() {
                rounded(summary.epsilon, 6)
            } else {
                "-".to_owned()
            },
            format!("{:.1}", summary.entries_mean),
            format!("{:.0}", summary.bits_mean),
            format!("{:.0}", summary.label_bits_mean),
            format!("{:.0}", summary.header_bits_mean),
            format!("{:.3}", self.stretch_mean),
            format!("{:.3}", self.stretch_max),
            format!("{:.1}", self.hops_mean),
            self.build_ms.map_or("-".to_owned(), |ms| format!("{ms:.1}")),
            // Rounded down, so that only all of them are 100%.
            format!("{:.1}%", (self.delivered * 1e3).floor() / 10.0),
        ]
    }
}

fn sweep(session: &mut Session, scheme: Scheme, args: &Args) -> Outcome<Series> {
    let samples = SWEEP.iter().map(|&epsilon| {
        let Trial { summary, stretch_mean, stretch_max, .. } =
            Trial::run(session, scheme, epsilon, args)?;
        Ok(Sample::new(epsilon, summary.entries_mean, stretch_mean, stretch_max))
    });
    Ok(Series::new(scheme.name().to_owned(), samples.collect::<Outcome<_>>()?))
}

fn table(name: &str, trials: &[Trial]) -> String {
    let heading = [
        ["", "", "table", "table", "label", "header", "mean", "worst", "mean", "build", "packets"],
        [
            "scheme",
            "ε",
            "entries",
            "bits",
            "bits",
            "bits",
            "stretch",
            "stretch",
            "hops",
            "ms",
            "delivered",
        ],
    ];
    let heading = heading.map(|row| row.map(String::from));
    let mut rows: Vec<_> = heading.into_iter().chain(trials.iter().map(Trial::row)).collect();
    // Tables deliver everything, so the last column is only for greedy forwarding.
    if trials.iter().all(|trial| trial.summary.stretch_bound.is_some()) {
        rows.iter_mut().for_each(|row| row[10].clear());
    }
    let Trial { summary, pairs, unreachable, .. } = &trials[0];
    let (nodes, mut pairs) = (count(summary.nodes, "node"), count(pairs - unreachable, "pair"));
    if *unreachable > 0 {
        pairs += &format!(", leaving out {} on different islands", count(*unreachable, "pair"));
    }
    let table = columns(b"<>>>>>>>>>>", &rows);
    format!("{name}: mean sizes over {nodes}, routes over {pairs}\n\n{table}")
}
