//! What `domc build` writes.

// Some microcontrollers have no atomics, and so no `Arc`.
#[cfg(not(target_has_atomic = "ptr"))]
pub(crate) use alloc::rc::Rc as Shared;
#[cfg(target_has_atomic = "ptr")]
pub(crate) use alloc::sync::Arc as Shared;
use alloc::vec::Vec;

use crate::container::{self, Kind, Version};
use crate::levels::Levels;
use crate::{FormatError, Invalid, Network, NodeId, Part, Scheme, Site, Sizes, Table, payload};

/// The tables of a whole site, with its names and geometry and the settings that made them.
#[derive(Clone, Debug, PartialEq)]
pub struct Bundle {
    scheme: Scheme,
    epsilon: f64,
    stretch_bound: f64,
    site: Site,
    network: Shared<Network>,
    pub(crate) ancestor: Option<Ancestor>,
    pub(crate) aids: Aids,
    pub(crate) levels: Option<Shared<Levels>>,
}

/// What helps `domc-navigate` with positions. That crate writes and checks the bytes, and either may be empty.
#[doc(hidden)]
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Aids {
    /// The shapes as they were declared.
    pub outlines: Vec<u8>,
    /// What loading would have to compute.
    pub prepared: Vec<u8>,
}

/// What a mended bundle remembers of the last clean build.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Ancestor {
    /// Its mean entries a node.
    pub(crate) entries: f64,
    /// For [`Bundle::mark`], where the tables have none.
    pub(crate) mark: u32,
}

// No number can be NaN.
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
        Invalid::unless(!site.has_levels_or_links(), "a site of levels needs each level's tables")?;
        Self::checked(scheme, epsilon, stretch_bound, site, network.into())
    }

    pub(crate) fn checked(
        scheme: Scheme,
        epsilon: f64,
        stretch_bound: f64,
        site: Site,
        network: Shared<Network>,
    ) -> Result<Self, Invalid> {
        Invalid::unless((0.0..f64::INFINITY).contains(&epsilon), "epsilon is out of range")?;
        Invalid::unless(
            (1.0..f64::INFINITY).contains(&stretch_bound),
            "the stretch bound is out of range",
        )?;
        let tables = network.tables();
        Invalid::unless(tables.len() == site.node_count(), "there is not one table for each node")?;
        let suits = tables
            .iter()
            .all(|table| table.parts().contains(&Part::Rho1) == (scheme == Scheme::Recursive));
        Invalid::unless(suits, "the tables are those of another scheme")?;
        // Mending keeps tables of version 1 as they are, though their bundle needs version 2.
        let marked = version(&site).min(Version::Two);
        let wanted = |table: &Table| if table.mark == 0 { Version::One } else { marked };
        let is_alike = tables.iter().all(|table| table.version == wanted(table));
        Invalid::unless(is_alike, "the tables and the site are of different format versions")?;
        let suits = site.radio().is_none() || scheme == Scheme::Runs;
        Invalid::unless(suits, "a radio network has another scheme than `runs`")?;
        // `abs` turns -0 into 0, so that equal bundles have equal bytes.
        let (epsilon, aids) = (epsilon.abs(), Aids::default());
        Ok(Self {
            scheme,
            epsilon,
            stretch_bound,
            site,
            network,
            ancestor: None,
            aids,
            levels: None,
        })
    }

    /// The same with these aids. Format version 1 has no place for them.
    #[doc(hidden)]
    pub fn with_aids(self, aids: Aids) -> Self {
        Self { aids, ..self }
    }

    /// Its aids.
    #[doc(hidden)]
    pub fn aids(&self) -> &Aids {
        &self.aids
    }

    /// Takes note that it has the numbers and the mark of `old`, and of the `entries` a node that its tables
    /// had when they were last made anew.
    #[doc(hidden)]
    pub fn mended_from(self, old: &Self, entries: f64) -> Self {
        Self { ancestor: Some(Ancestor { entries, mark: old.mark() }), ..self }
    }

    /// The nodes that need a new table if they have theirs from `old`: those whose table differs, and
    /// those that are new or have another number.
    pub fn changed_since(&self, old: &Self) -> Vec<NodeId> {
        let (site, mut has_number) = (&self.site, alloc::vec![None; self.site.positions.len()]);
        for [new, old] in old.site.match_by_name(&site.shapes) {
            *has_number[new.index()].get_or_insert(false) |= new == old;
        }
        let has_mark = self.mark() == old.mark();
        let is_changed = |&node: &NodeId| {
            let table = &self.network.tables()[node.index()];
            !has_mark
                || !old.network.table(node).is_some_and(|old| old.has_entries_of(table))
                || !has_number[node.index()].unwrap_or_else(|| {
                    old.site.has(node) && old.site.grid_position(node) == site.grid_position(node)
                })
        };
        site.nodes().filter(is_changed).collect()
    }

    /// Whether it has its numbers from an earlier bundle of a site that has changed since.
    pub fn is_mended(&self) -> bool {
        self.ancestor.is_some()
    }

    /// The mean entries a node at the last clean build.
    #[doc(hidden)]
    pub fn clean_entries(&self) -> f64 {
        self.ancestor.map_or_else(|| self.sizes().entries_mean, |ancestor| ancestor.entries)
    }

    /// The [mark](Table::mark) of its tables. For tables of format version 1, which have none, it is the
    /// one that they would have.
    pub fn mark(&self) -> u32 {
        let own = self.network.tables().first().and_then(Table::mark);
        own.or(self.ancestor.map(|it| it.mark)).unwrap_or_else(|| self.network.checksum())
    }

    /// How large the tables, labels and headers are. Unlike [`Network::sizes`], it leaves out the empty
    /// tables of unused numbers.
    pub fn sizes(&self) -> Sizes {
        let tables = self.network.tables();
        Sizes::of(self.site.nodes().map(|node| &tables[node.index()]), tables.len())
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

    /// The tables, shared.
    #[doc(hidden)]
    pub fn shared_network(&self) -> Shared<Network> {
        Shared::clone(&self.network)
    }

    /// The tables.
    pub fn network(&self) -> &Network {
        &self.network
    }
}

fn version(site: &Site) -> Version {
    match site.ground {
        None => Version::One,
        Some(_) if site.has_levels_or_links() => Version::Three,
        Some(_) => Version::Two,
    }
}
