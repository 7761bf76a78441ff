//! Flags that several commands share.

use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use domc_compiler::{Overrides, Param};
use domc_files::Folder;
use domc_geometry::Job;
use domc_tables::Scheme;

use crate::failure::{Failure, Outcome};
use crate::files;

/// For commands that make tables.
#[derive(clap::Args, Clone, Default)]
pub(crate) struct BuildOptions {
    /// Use this scheme instead of the file's
    #[arg(long, value_parser = scheme(), ignore_case = true)]
    pub(crate) scheme: Option<Scheme>,
    #[command(flatten)]
    pub(crate) quality: Quality,
    #[command(flatten)]
    pub(crate) resources: Resources,
}

/// What takes the place of the file's params.
#[derive(clap::Args, Clone, Default)]
pub(crate) struct Quality {
    /// Use this ε instead of the file's: smaller gives a lower bound on stretch and larger tables
    #[arg(long, allow_negative_numbers = true, value_parser = |text: &str| at_least(0.0, text))]
    pub(crate) epsilon: Option<f64>,
    /// Make no route longer than this times the shortest, whatever the file says
    #[arg(long, value_name = "RATIO", allow_negative_numbers = true)]
    #[arg(value_parser = |text: &str| at_least(1.0, text))]
    pub(crate) max_stretch: Option<f64>,
    /// Use this value instead of the file's for any param, as in clearance=0.4; repeats
    #[arg(long = "param", value_name = "NAME=VALUE", value_parser = param)]
    params: Vec<(String, String)>,
}

/// How much of the machine to use.
#[derive(clap::Args, Clone, Default)]
pub(crate) struct Resources {
    /// Use this many threads [default: one a core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    #[command(flatten)]
    pub(crate) memory: Memory,
    #[command(flatten)]
    pub(crate) confinement: Confinement,
}

/// Where linked maps may lie.
#[derive(clap::Args, Clone, Default)]
pub(crate) struct Confinement {
    /// For a domain that you do not trust: read no map outside its own folder, or DIR; repeats
    #[arg(long, value_name = "DIR", num_args = 0..=1, require_equals = true)]
    confine: Option<Vec<PathBuf>>,
}

/// The memory budget.
#[derive(clap::Args, Clone, Copy, Default)]
pub(crate) struct Memory {
    /// The memory budget for the graph, the trees and the tables, such as 512M or 8G [default: 2G]
    #[arg(long, value_name = "SIZE", value_parser = size)]
    memory: Option<usize>,
}

impl BuildOptions {
    pub(crate) fn overrides(&self) -> Overrides {
        let mut overrides = Overrides::default();
        for (name, value) in &self.quality.params {
            overrides.set(name, value).expect("the flag's parser has checked it");
        }
        overrides.scheme = self.scheme.or(overrides.scheme);
        overrides.epsilon = self.quality.epsilon.or(overrides.epsilon);
        overrides.max_stretch = self.quality.max_stretch.or(overrides.max_stretch);
        overrides
    }
}

impl Confinement {
    /// The folder of a domain's maps. One that comes through a pipe has them in the current folder.
    pub(crate) fn folder_of(&self, domain: &Path) -> Folder {
        let folder = Folder::of(if files::is_stream(domain) { Path::new("") } else { domain });
        match &self.confine {
            Some(others) => folder.confined(others),
            None => folder,
        }
    }
}

impl Resources {
    /// Call it once, before any parallel work.
    pub(crate) fn start_threads(&self) -> Outcome {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.threads.map_or(0, usize::from));
        pool.build_global().map_err(|error| {
            Failure::Call(format!(
                "cannot start the threads: {error}\nask for fewer with `--threads`"
            ))
        })
    }
}

impl Memory {
    pub(crate) fn budget(&self) -> usize {
        self.memory.unwrap_or(Job::DEFAULT_MEMORY_BUDGET)
    }
}

fn scheme() -> impl TypedValueParser<Value = Scheme> {
    PossibleValuesParser::new(Scheme::ALL.iter().map(|scheme| scheme.name()))
        .try_map(|name| Scheme::from_name(&name).ok_or("there is no such scheme"))
}

fn param(text: &str) -> Result<(String, String), String> {
    let (name, value) = text.split_once('=').ok_or("expected NAME=VALUE, such as clearance=0.4")?;
    Overrides::default().set(name.trim(), value)?;
    Ok((name.trim().to_owned(), value.to_owned()))
}

fn at_least(least: f64, text: &str) -> Result<f64, String> {
    match text.parse::<f64>() {
        Ok(value) if (least..=Param::LARGEST).contains(&value) => Ok(value),
        _ if text.contains(',') => Err("write a decimal point, not a decimal comma".to_owned()),
        _ => Err(format!("expected a number from {least} to {:e}", Param::LARGEST)),
    }
}

/// `512M`, `1.5 GiB` and the like, in bytes. Each unit is 1,024 of the one before.
fn size(text: &str) -> Result<usize, &'static str> {
    let text = text.to_ascii_uppercase();
    let text =
        ["IB", "B", "I"].iter().find_map(|ending| text.strip_suffix(ending)).unwrap_or(&text);
    let in_unit = |(unit, power)| {
        let number = text.strip_suffix(unit)?.trim().parse::<f64>().ok()?;
        (number > 0.0 && number.is_finite()).then(|| (number * 1024_f64.powi(power)) as usize)
    };
    "KMGT"
        .chars()
        .zip(1..)
        .find_map(in_unit)
        .ok_or("expected a size with a unit, such as 512M or 8G")
}
