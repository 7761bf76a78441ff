//! One call for a route between any two ends, nodes or positions.

use std::sync::{Arc, OnceLock};

use domc_tables::{Bundle, NodeId};

use crate::{Error, Navigator, Path, Position};

/// An end of a route. A node goes by its number in the bundle, unless `N` is some other way to tell it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum End<N = NodeId> {
    /// A node.
    Node(N),
    /// Any place on the ground.
    Position(Position),
}

impl<N> End<N> {
    /// The same end with its node told another way, if `convert` knows one.
    pub fn try_map<M>(self, convert: impl FnOnce(N) -> Option<M>) -> Option<End<M>> {
        match self {
            Self::Node(node) => convert(node).map(End::Node),
            Self::Position(at) => Some(End::Position(at)),
        }
    }

    /// Where it is, given where nodes are.
    pub fn position<P: From<Position>>(self, of_node: impl FnOnce(N) -> P) -> P {
        match self {
            Self::Node(node) => of_node(node),
            Self::Position(at) => at.into(),
        }
    }
}

/// A bundle that routes between [`End`]s. Two nodes need only its tables, so it makes its
/// [`Navigator`] when a position or a taut route first needs one.
#[derive(Debug)]
pub struct Router {
    bundle: Arc<Bundle>,
    navigator: OnceLock<Result<Navigator, Error>>,
}

impl Router {
    /// Does no work yet.
    pub fn new(bundle: impl Into<Arc<Bundle>>) -> Self {
        Self { bundle: bundle.into(), navigator: OnceLock::new() }
    }

    /// The bundle that it was made from.
    pub fn bundle(&self) -> &Arc<Bundle> {
        &self.bundle
    }

    /// For other questions, and for many routes without an allocation.
    pub fn navigator(&self) -> Result<&Navigator, Error> {
        let navigator = self.navigator.get_or_init(|| Navigator::new(Arc::clone(&self.bundle)));
        navigator.as_ref().map_err(|&error| error)
    }

    /// A route within the bundle's bound, pulled tight if `is_taut`, or `None` between islands. Between
    /// two nodes it is that of a packet.
    pub fn route(&self, ends: [End; 2], is_taut: bool) -> Result<Option<Path>, Error> {
        let site = self.bundle.site();
        let position = |node| Position::of(site, node);
        let mut path = match ends {
            [End::Node(from), End::Node(to)] if !is_taut => {
                return Path::between_nodes(self.bundle.network(), [from, to], |it| position(it).0);
            }
            [End::Node(from), End::Node(to)] => {
                self.navigator()?.search().taut_node_route(from, to)?.cloned()
            }
            _ => {
                let [from, to] = ends.map(|end| end.position(position));
                let mut search = self.navigator()?.search();
                if is_taut { search.taut_route(from, to) } else { search.route(from, to) }?.cloned()
            }
        };
        // The navigator knows a point only by its position.
        if let Some(Path { waypoints, .. }) = &mut path {
            for (index, end) in [0, waypoints.len() - 1].into_iter().zip(ends) {
                if let End::Node(node) = end {
                    waypoints[index].node = Some(node);
                }
            }
        }
        Ok(path)
    }
}
