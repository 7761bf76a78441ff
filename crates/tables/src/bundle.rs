//! What `domc build` writes.

// Some microcontrollers have no atomics, and so no `Arc`.
#[cfg(not(target_has_atomic = "ptr"))]
use alloc::rc::Rc as Shared;
#[cfg(target_has_atomic = "ptr")]
use alloc::sync::Arc as Shared;
use alloc::vec::Vec;

use crate::container::{self, Kind};
use crate::{FormatError, Invalid, Network, Part, Scheme, Site, payload};

/// The tables of a whole site, with its names and geometry and the settings that made them.
#[derive(Clone, Debug, PartialEq)]
pub struct Bundle {
    scheme: Scheme,
    epsilon: f64,
    stretch_bound: f64,
    site: Site,
    network: Shared<Network>,
}

// Neither number can be NaN.
impl Eq for Bundle {}

impl Bundle {
    /// Puts a bundle together, if its parts agree. It takes a `Network`, or shares one in an `Arc`.
    pub fn new(
        scheme: Scheme,
        epsilon: f64,
        stretch_bound: f64,
        site: Site,
        network: impl Into<Shared<Network>>,
    ) -> Result<Self, Invalid> {
        Invalid::unless((0.0..f64::INFINITY).contains(&epsilon), "epsilon is out of range")?;
        Invalid::unless(
            (1.0..f64::INFINITY).contains(&stretch_bound),
            "the stretch bound is out of range",
        )?;
        let network = network.into();
        let tables = network.tables();
        Invalid::unless(tables.len() == site.node_count(), "there is not one table for each node")?;
        let suits = tables
            .iter()
            .all(|table| table.parts().contains(&Part::Rho1) == (scheme == Scheme::Recursive));
        Invalid::unless(suits, "the tables are those of another scheme")?;
        // `abs` turns -0 into 0, so that equal bundles have equal bytes.
        Ok(Self { scheme, epsilon: epsilon.abs(), stretch_bound, site, network })
    }

    /// Reads a `.routes` file. No bytes can make this, or forwarding by the result, panic.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, FormatError> {
        Ok(payload::read_bundle(container::open(Kind::Bundle, bytes)?)?)
    }

    /// The contents of a `.routes` file.
    pub fn to_bytes(&self) -> Vec<u8> {
        container::seal(Kind::Bundle, |out| payload::write_bundle(self, out))
    }

    /// The scheme that made the tables.
    pub fn scheme(&self) -> Scheme {
        self.scheme
    }

    /// The scheme's ε.
    pub fn epsilon(&self) -> f64 {
        self.epsilon
    }

    /// No route is longer than this times the shortest path.
    pub fn stretch_bound(&self) -> f64 {
        self.stretch_bound
    }

    /// The names and positions.
    pub fn site(&self) -> &Site {
        &self.site
    }

    /// The tables.
    pub fn network(&self) -> &Network {
        &self.network
    }
}
