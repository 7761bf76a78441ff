//! What verification finds.

use std::fmt;

use domc_geometry::Stop;
use domc_tables::{ForwardError, NodeId};

/// How many failures a report spells out.
const EXAMPLES: usize = 10;

/// The outcome of replaying pairs of nodes. Means and maxima are over the packets that arrived.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Report {
    /// How many pairs were replayed.
    pub pairs: u64,
    /// How many of them have no path, since their nodes are on different islands or a link is one-way.
    pub unreachable: u64,
    /// How many of them failed.
    pub failed: u64,
    /// The first few that did.
    pub failures: Vec<Failure>,
    /// The mean of a route's length over the shortest; 1 if there is none.
    pub stretch_mean: f64,
    /// The worst such ratio.
    pub stretch_max: f64,
    /// The mean number of hops.
    pub hops_mean: f64,
    /// The most hops of one route.
    pub hops_max: u64,
}

impl Report {
    pub(super) fn add_failures(&mut self, count: u64, examples: impl Iterator<Item = Failure>) {
        self.failed += count;
        self.failures.extend(examples.take(EXAMPLES.saturating_sub(self.failures.len())));
    }
}

/// A pair whose route breaks a promise.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Failure {
    /// The source.
    pub from: NodeId,
    /// The destination.
    pub to: NodeId,
    /// What went wrong.
    pub fault: Fault,
}

/// The ways in which a route can be wrong.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Fault {
    /// The packet did not arrive.
    Undelivered(ForwardError),
    /// The hop between these nodes enters an obstacle.
    Blocked(NodeId, NodeId),
    /// The route has this stretch, which exceeds the bundle's bound.
    TooLong(f64),
    /// The route has this stretch, which is under 1. So domc is wrong about the shortest path.
    TooShort(f64),
    /// There is no path, and the sender's table does not say so.
    NotRefused,
    /// The hop between these nodes is longer than the radio's range.
    OutOfRange(NodeId, NodeId),
    /// The hop between these nodes goes to another level, where no link does.
    NoLink(NodeId, NodeId),
}

/// Why a bundle could not be verified at all.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum VerifyError {
    /// Its obstacles and points would not pass `domc check`.
    InvalidGeometry,
    /// The work was stopped.
    Stopped(Stop),
}

impl From<Stop> for VerifyError {
    fn from(stop: Stop) -> Self {
        Self::Stopped(stop)
    }
}

impl fmt::Display for VerifyError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::InvalidGeometry => f.write_str("invalid contents: its obstacles cross or touch, a point lies in one, or its islands or distances are wrong; build it again"),
            Self::Stopped(stop) => stop.fmt(f),
        }
    }
}

impl std::error::Error for VerifyError {}

/// A report while its means are still sums.
#[derive(Default)]
pub(super) struct Tally {
    pairs: u64,
    unreachable: u64,
    arrived: u64,
    failed: u64,
    failures: Vec<Failure>,
    stretch_sum: f64,
    stretch_max: f64,
    hops_sum: u64,
    hops_max: u64,
}

impl Tally {
    pub(super) fn sent(&mut self) {
        self.pairs += 1;
    }

    pub(super) fn unreachable(&mut self) {
        self.unreachable += 1;
    }

    pub(super) fn arrived(&mut self, stretch: f64, hops: u64) {
        self.arrived += 1;
        (self.stretch_sum, self.stretch_max) =
            (self.stretch_sum + stretch, self.stretch_max.max(stretch));
        (self.hops_sum, self.hops_max) = (self.hops_sum + hops, self.hops_max.max(hops));
    }

    /// A packet that is lost without a fault of any table.
    pub(super) fn dropped(&mut self) {
        self.failed += 1;
    }

    pub(super) fn fail(&mut self, failure: Failure) {
        self.failed += 1;
        self.failures.extend((self.failures.len() < EXAMPLES).then_some(failure));
    }

    /// Adds tallies up in order, so that the sums do not depend on threads.
    pub(super) fn report(tallies: &[Self]) -> Report {
        let sum = |count: fn(&Self) -> u64| tallies.iter().map(count).sum::<u64>();
        let arrived = sum(|tally| tally.arrived) as f64;
        let stretch = |value: f64| if arrived > 0.0 { value } else { 1.0 };
        let mut failures: Vec<Failure> =
            tallies.iter().flat_map(|it| &it.failures).copied().collect();
        failures.sort_by_key(|failure| (failure.from, failure.to));
        failures.truncate(EXAMPLES);
        Report {
            pairs: sum(|tally| tally.pairs),
            unreachable: sum(|tally| tally.unreachable),
            failed: sum(|tally| tally.failed),
            failures,
            stretch_mean: stretch(tallies.iter().map(|it| it.stretch_sum).sum::<f64>() / arrived),
            stretch_max: stretch(tallies.iter().map(|it| it.stretch_max).fold(0.0, f64::max)),
            hops_mean: sum(|tally| tally.hops_sum) as f64 / arrived.max(1.0),
            hops_max: tallies.iter().map(|tally| tally.hops_max).max().unwrap_or(0),
        }
    }
}
