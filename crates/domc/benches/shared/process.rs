//! Whole processes, timed from outside.

use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use serde_json::Value;

pub(crate) const DOMC: &str = env!("CARGO_BIN_EXE_domc");

/// A command that succeeded.
pub(crate) struct Run {
    pub(crate) seconds: f64,
    /// 0 except on Linux.
    pub(crate) peak_mib: f64,
    pub(crate) json: Value,
}

/// Runs `program` in `folder`, with arguments that are separated by spaces. `None` if it fails.
pub(crate) fn run(program: &str, folder: &Path, arguments: &str) -> Option<Run> {
    let mut command = Command::new(program);
    command.current_dir(folder).args(arguments.split(' ')).arg("--json");
    let start = Instant::now();
    let child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().expect("a program");
    let (id, (ended, has_ended)) = (child.id(), channel::<()>());
    let watcher = std::thread::spawn(move || {
        let mut peak: f64 = 0.0;
        while has_ended.recv_timeout(Duration::from_millis(10)) == Err(RecvTimeoutError::Timeout) {
            peak = peak.max(memory_mib(id, "VmHWM"));
        }
        peak
    });
    let output = child.wait_with_output().expect("it has started");
    let seconds = start.elapsed().as_secs_f64();
    drop(ended);
    let json = serde_json::from_slice(&output.stdout).ok().filter(|_| output.status.success())?;
    Some(Run { seconds, peak_mib: watcher.join().expect("it only reads"), json })
}

/// One of the sizes in a process's status.
pub(crate) fn memory_mib(process: u32, key: &str) -> f64 {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).unwrap_or_default();
    let line = status.lines().find(|line| line.starts_with(key));
    line.and_then(|line| line.split_whitespace().nth(1)?.parse().ok()).unwrap_or(0.0) / 1024.0
}

/// Panics unless a sample of the bundle's routes keeps its bound.
pub(crate) fn verify(folder: &Path, bundle: &str) {
    run(DOMC, folder, &format!("verify {bundle} --sample 200000")).expect("the tables are right");
}

pub(crate) fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}
