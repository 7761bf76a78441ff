//! Verification with a progress bar.

use domc_geometry::Job;
use domc_schemes::{Pairs, VerifyError};
use domc_tables::Bundle;

use crate::failure::{Failure, Outcome};
use crate::options::Resources;
use crate::progress::Progress;

pub(crate) fn replay<T>(
    send: fn(&Bundle, Pairs, &Job) -> Result<T, VerifyError>,
    bundle: &Bundle,
    pairs: Pairs,
    resources: &Resources,
) -> Outcome<T> {
    let bar = Progress::new();
    let progress = &|done, total| bar.update("replaying", done, total);
    let job = Job { memory_budget: resources.memory.budget(), progress, ..Job::default() };
    let report = send(bundle, pairs, &job);
    bar.clear();
    report.map_err(|error| match error {
        VerifyError::Stopped(stop) => Failure::Input(format!("{stop}\nraise it with `--memory`")),
        _ => Failure::Input(format!("the bundle has {error}")),
    })
}
