//! Levels and links, as a site names them.

use alloc::string::String;
use alloc::vec::Vec;

use super::Site;
use crate::NodeId;

/// The most levels that a site may have, `main` among them.
pub const LEVEL_LIMIT: usize = 1_000;

/// The most stops that the links of a site may have together. A link has at least two.
pub const STOP_LIMIT: usize = 20_000;

/// A level's number. `main` has 0, and the others follow in the order of their names.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LevelId(pub u32);

impl LevelId {
    /// The level that needs no declaration. Every site has it, though it may be empty.
    pub const MAIN: Self = Self(0);

    /// Its name.
    pub const MAIN_NAME: &'static str = "main";

    /// The number as an index.
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// A link's number. Links are in the order of their names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LinkId(pub u32);

impl LinkId {
    /// The number as an index.
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// One step of a link, in one direction: from a node to another, which may be on another level.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct LinkStep {
    /// Where it is entered.
    pub from: NodeId,
    /// Where it is left.
    pub to: NodeId,
    /// Positive floats order as their bits do.
    cost: u64,
    /// The link that it belongs to.
    pub link: LinkId,
}

impl LinkStep {
    #[doc(hidden)]
    pub fn new(link: LinkId, [from, to]: [NodeId; 2], cost: f64) -> Self {
        Self { from, to, cost: cost.to_bits(), link }
    }

    /// What it adds to a route's length, in the domain's units.
    pub fn cost(&self) -> f64 {
        f64::from_bits(self.cost)
    }
}

/// What format version 3 adds to a site.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct LevelsAndLinks {
    pub(crate) level_names: Vec<String>,
    /// By node.
    pub(crate) levels: Vec<LevelId>,
    pub(crate) link_names: Vec<String>,
    /// In order.
    pub(crate) steps: Vec<LinkStep>,
    /// Those that are shorter than the way over the ground, in order. Routes take no others.
    pub(crate) useful_steps: Vec<LinkStep>,
}

impl Site {
    /// Whether it has a link, or a level besides `main`.
    pub fn has_levels_or_links(&self) -> bool {
        !self.above.level_names.is_empty()
    }

    /// Each level with its name, in the order of their numbers.
    pub fn levels(&self) -> impl ExactSizeIterator<Item = (LevelId, &str)> {
        let count = self.above.level_names.len().max(1) as u32;
        (0..count).map(|level| (LevelId(level), self.level_name(LevelId(level))))
    }

    /// The name of a level. It is `main` for a number that the site does not have.
    pub fn level_name(&self, level: LevelId) -> &str {
        self.above.level_names.get(level.index()).map_or(LevelId::MAIN_NAME, String::as_str)
    }

    /// The level with this name.
    pub fn level_named(&self, name: &str) -> Option<LevelId> {
        self.levels().find(|level| level.1 == name).map(|level| level.0)
    }

    /// The level that a node is on.
    pub fn level(&self, node: NodeId) -> LevelId {
        self.above.levels.get(node.index()).copied().unwrap_or_default()
    }

    /// Each link with its name, in the order of their numbers.
    pub fn links(&self) -> impl ExactSizeIterator<Item = (LinkId, &str)> {
        let names = self.above.link_names.iter().enumerate();
        names.map(|(link, name)| (LinkId(link as u32), name.as_str()))
    }

    /// The name of a link.
    ///
    /// # Panics
    ///
    /// If the link is not one of this site.
    pub fn link_name(&self, link: LinkId) -> &str {
        &self.above.link_names[link.index()]
    }

    /// The link with this name.
    pub fn link_named(&self, name: &str) -> Option<LinkId> {
        let found = self.above.link_names.binary_search_by(|other| other.as_str().cmp(name));
        found.ok().map(|link| LinkId(link as u32))
    }

    /// The steps of all links. A link that goes both ways has a step for each.
    pub fn link_steps(&self) -> &[LinkStep] {
        &self.above.steps
    }

    /// The step that a hop from one node to another takes, unless it goes over the ground.
    pub fn link_step(&self, from: NodeId, to: NodeId) -> Option<LinkStep> {
        let steps = &self.above.useful_steps;
        let first = steps.partition_point(|step| (step.from, step.to) < (from, to));
        steps.get(first).filter(|step| (step.from, step.to) == (from, to)).copied()
    }
}
