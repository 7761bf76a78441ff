//! What `domc build` writes.

// Some microcontrollers have no atomics, and so no `Arc`.
#[cfg(not(target_has_atomic = "ptr"))]
use alloc::rc::Rc as Shared;
#[cfg(target_has_atomic = "ptr")]
use alloc::sync::Arc as Shared;
use alloc::vec::Vec;

use crate::container::{self, Kind, Version};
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
        let is_alike = tables.iter().all(|table| table.version == version(&site));
        Invalid::unless(is_alike, "the tables and the site are of different format versions")?;
        // `abs` turns -0 into 0, so that equal bundles have equal bytes.
        Ok(Self { scheme, epsilon: epsilon.abs(), stretch_bound, site, network })
    }

    /// Reads a `.routes` file. No bytes can make this, or forwarding by the result, panic.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, FormatError> {
        Ok(payload::read_bundle(container::open(Kind::Bundle, bytes)?)?)
    }

    /// The contents of a `.routes` file.
    pub fn to_bytes(&self) -> Vec<u8> {
        let version = version(&self.site);
        container::seal(Kind::Bundle, version, |out| payload::write_bundle(version, self, out))
    }

    /// The format version of its file.
    pub fn format_version(&self) -> u32 {
        version(&self.site) as u32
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

fn version(site: &Site) -> Version {
    if site.ground.is_some() { Version::Two } else { Version::One }
}
