//! A way in the model's own terms.

use domc_navigate::End;

use crate::pipeline::answers::Leg;
use crate::{Model, Node, OnLevel, Path, Query};

/// A way between two ends, on any levels. By default there is none.
#[derive(Clone, Debug, PartialEq)]
pub struct Way {
    /// Both ends and the nodes between them, each with the index of the link that leaves it, if one does.
    pub stops: Vec<(End<Node>, Option<usize>)>,
    /// With the costs of its links.
    pub length: f64,
}

impl Default for Way {
    fn default() -> Self {
        Self { stops: Vec::new(), length: f64::INFINITY }
    }
}

impl Way {
    pub(crate) fn of_leg(level: OnLevel, leg: &Leg) -> Self {
        let stop = |stop: &End<_>| Some((stop.try_map(|id| Some(level.node(id)))?, None));
        Self { stops: leg.stops.iter().filter_map(stop).collect(), length: leg.length }
    }

    /// The same with its ends as they were asked for: a position stays one, though it lies on a node.
    pub(crate) fn between(mut self, [from, to]: [End<Node>; 2]) -> Self {
        let last = self.stops.len().saturating_sub(1);
        for (index, end) in [(last, to), (0, from)] {
            if let (Some(stop), End::Position(_)) = (self.stops.get_mut(index), end) {
                stop.0 = end;
            }
        }
        self
    }

    /// An end that is a position is that of `query`.
    pub(crate) fn to_path(&self, query: Option<&Query>) -> Path {
        let node = |(k, stop): (usize, &(End<Node>, _))| match stop.0 {
            End::Node(node) => Some(node),
            End::Position(_) => query?.ends[k.min(1)].node,
        };
        Path {
            nodes: self.stops.iter().enumerate().filter_map(node).collect(),
            length: self.length,
            links: self
                .stops
                .iter()
                .enumerate()
                .filter_map(|(k, stop)| Some((k, stop.1?)))
                .collect(),
        }
    }
}

impl Model {
    /// The ends of a query, if both are on the ground.
    #[doc(hidden)]
    pub fn ends_of(&self, query: &Query) -> Option<[End<Node>; 2]> {
        let [from, to] = query.ends.map(|end| self.end(end.node?));
        Some([from?, to?])
    }
}
