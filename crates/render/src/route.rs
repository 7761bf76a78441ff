//! A route as a picture shows it, on one level or on several.

use kurbo::{Line, Point};

use crate::Ends;
use crate::drawing::Node;
use crate::numbers::{rounded, with_unit};

#[derive(Clone, Debug)]
pub(crate) struct DrawnRoute {
    pub from: Node,
    pub to: Node,
    /// Empty if there is no way.
    pub shortest: Track,
    /// The way by the tables. It is empty until they are built.
    pub by_tables: Track,
    /// Whether its stretch counts hops.
    pub counts_hops: bool,
    pub unit: Option<&'static str>,
}

/// A way, both ends included.
#[derive(Clone, Debug, Default)]
pub(crate) struct Track {
    pub steps: Vec<Step>,
    /// With the costs of its links.
    pub length: f64,
}

/// A packet's stay at one node.
#[derive(Clone, Debug)]
pub(crate) struct Step {
    pub node: Node,
    /// The name of the link by which it goes on.
    pub link: Option<String>,
    /// Whether a leg ends here, short of the destination.
    pub is_centre: bool,
    /// The table entries that sent it on, in words.
    pub reason: String,
}

impl Track {
    /// The stretches that it goes over the ground of a level.
    pub(crate) fn legs(&self, level: usize) -> impl Iterator<Item = &[Step]> {
        let legs = self.steps.split_inclusive(|step| step.link.is_some());
        legs.filter(move |leg| leg[0].node.level == level)
    }

    /// Their straight steps.
    pub(crate) fn hops(&self, level: usize) -> impl Iterator<Item = Line> {
        self.legs(level)
            .flat_map(|leg| leg.windows(2))
            .map(|two| Line::new(two[0].node.at, two[1].node.at))
    }

    /// The name of each link that it takes, and where it enters and leaves that.
    pub(crate) fn rides(&self) -> impl Iterator<Item = (&str, [&Node; 2])> {
        let mut start = 0;
        self.steps.chunk_by(|a, b| a.link == b.link).filter_map(move |ride| {
            start += ride.len();
            Some((ride[0].link.as_deref()?, [&ride[0].node, &self.steps.get(start)?.node]))
        })
    }
}

impl DrawnRoute {
    pub(crate) fn ends(&self) -> Ends {
        Ends::new(self.from.name.clone(), self.to.name.clone())
    }

    pub(crate) fn in_unit(&self, length: f64) -> String {
        with_unit(rounded(length), self.unit)
    }

    pub(crate) fn is_unreachable(&self) -> bool {
        self.shortest.steps.is_empty()
    }

    pub(crate) fn has_tables(&self) -> bool {
        !self.by_tables.steps.is_empty()
    }

    /// The way by the tables, or the shortest while there are none.
    pub(crate) fn way(&self) -> &Track {
        if self.has_tables() { &self.by_tables } else { &self.shortest }
    }

    /// The straight steps of that on a level. If there is no way, it is the line between the ends.
    pub(crate) fn hops(&self, level: usize) -> impl Iterator<Item = Line> {
        let is_shown = self.is_unreachable() && [self.from.level, self.to.level].contains(&level);
        self.way().hops(level).chain(is_shown.then_some(Line::new(self.from.at, self.to.at)))
    }

    pub(crate) fn stretch(&self) -> f64 {
        let cost =
            |way: &Track| if self.counts_hops { way.steps.len() as f64 - 1.0 } else { way.length };
        let shortest = cost(&self.shortest);
        if shortest > 0.0 { cost(self.way()) / shortest } else { 1.0 }
    }
}

pub(crate) fn places(leg: &[Step]) -> Vec<Point> {
    leg.iter().map(|step| step.node.at).collect()
}
