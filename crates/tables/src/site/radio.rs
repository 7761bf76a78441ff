//! What makes a site a radio network.

/// The params `range`, `nodes` and `cost`, of which at least one is not its default.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Radio {
    /// No hop is longer, in grid steps of 10⁻⁶.
    pub range: Option<i64>,
    /// Whether only points are devices. Corners then block sight, and have no table.
    pub only_points: bool,
    /// Whether the best route is the one with the fewest hops, and stretch counts hops.
    pub counts_hops: bool,
}

impl Radio {
    /// `None` if all three are their defaults.
    pub fn new(range: Option<i64>, only_points: bool, counts_hops: bool) -> Option<Self> {
        (range.is_some() || only_points || counts_hops).then_some(Self {
            range,
            only_points,
            counts_hops,
        })
    }

    /// Whether a route must start and end at a device, and so not at any position.
    pub fn needs_devices(self) -> bool {
        self.range.is_some() || self.only_points
    }
}
