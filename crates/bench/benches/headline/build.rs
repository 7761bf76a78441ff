//! A whole cold build, from text to the bundle's bytes. Each runs in a new process, so that none
//! inherits a warm heap and the peak memory is its own.

use std::process::Command;

use anyhow::{Context, Result, ensure};
use domc_compiler::{Compiler, Overrides};
use domc_tables::Scheme;

use crate::subject::Subject;
use crate::timed;

const FLAG: &str = "--one-build";

#[derive(Clone)]
pub(crate) struct Built {
    pub(crate) seconds: f64,
    /// Known on Linux.
    pub(crate) peak_mib: Option<u64>,
    pub(crate) bytes: Vec<u8>,
}

/// A scheme and its ε.
pub(crate) type Setting = (Scheme, f64);

pub(crate) fn build(
    subject: &Subject,
    (scheme, epsilon): Setting,
    threads: usize,
) -> Result<Built> {
    let file = tempfile::NamedTempFile::new()?;
    std::fs::write(&file, &subject.text)?;
    let mut command = Command::new(std::env::current_exe()?);
    let output = command
        .args([FLAG, scheme.name(), &epsilon.to_string()])
        .arg(file.path())
        .env("RAYON_NUM_THREADS", threads.to_string())
        .output()?;
    ensure!(
        output.status.success(),
        "the build failed: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    let figures = String::from_utf8(output.stdout)?;
    let (seconds, peak) = figures.split_once(' ').context("the build printed no figures")?;
    Ok(Built {
        seconds: seconds.parse()?,
        peak_mib: peak.trim().parse().ok(),
        bytes: std::fs::read(&file)?,
    })
}

/// Does the work of [`build`], if this process was started for that. The bundle replaces the text.
pub(crate) fn serve(arguments: &[String]) -> Option<Result<()>> {
    let [flag, scheme, epsilon, file] = arguments else { return None };
    (flag == FLAG).then(|| {
        let (text, scheme) = (std::fs::read_to_string(file)?, Scheme::from_name(scheme));
        let epsilon = Some(epsilon.parse()?);
        let mut compiler = Compiler::new(&text);
        compiler.set_overrides(Overrides::new(scheme, epsilon, None));
        compiler.set_keep_trees(false);
        let (build, seconds) = timed(|| compiler.snapshot().build());
        let build = build?;
        let output = build.output.with_context(|| format!("{:?}", build.diagnostics))?;
        println!("{seconds} {}", peak_mib().map(|mib| mib.to_string()).unwrap_or_default());
        Ok(std::fs::write(file, &*output.bytes)?)
    })
}

fn peak_mib() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kib: u64 = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:"))?
        .split_whitespace()
        .next()?
        .parse()
        .ok()?;
    Some(kib / 1024)
}
