//! One call for a route between any two ends, nodes or positions.

use std::sync::{Arc, OnceLock};

use domc_tables::{Bundle, NodeId};

use crate::navigator::needs_devices;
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

    /// The ends to route between. A blocked position is [snapped](crate::Search::snap) by up to `snap`. If
    /// `is_partial`, a second end that cannot be reached gives way to the nearest that can: a place, or in a
    /// radio network a device.
    pub fn resolve(&self, ends: [End; 2], snap: f64, is_partial: bool) -> Result<[End; 2], Error> {
        let site = self.bundle.site();
        let given = ends.map(|end| end.position(|node| Position::of(site, node)));
        match ends {
            [End::Node(from), End::Node(to)]
                if !is_partial || site.island(from) == site.island(to) =>
            {
                return Ok(ends);
            }
            [End::Node(from), End::Node(_)] if needs_devices(site) => {
                let island = site.nodes().filter(|&node| site.island(node) == site.island(from));
                let distance =
                    |&node: &NodeId| Position::of(site, node).distance(given[1]).to_bits();
                return Ok([ends[0], End::Node(island.min_by_key(distance).unwrap_or(from))]);
            }
            [End::Position(at), _] | [_, End::Position(at)] if needs_devices(site) => {
                return Err(Error::NoDevice(at));
            }
            _ => {}
        }
        let mut search = self.navigator()?.search();
        let places = match search.snap(given, snap) {
            Ok([from, to]) if is_partial => [from, search.nearest_reachable(from, to)?],
            Err(_) if is_partial => {
                let [from, _] = search.snap([given[0]; 2], snap)?;
                [from, search.nearest_reachable(from, given[1])?]
            }
            snapped => snapped?,
        };
        Ok([0, 1].map(|k| if places[k] == given[k] { ends[k] } else { End::Position(places[k]) }))
    }

    /// The index of the [nearest goal](crate::Search::route_to_nearest) and the route to it. In a radio
    /// network, where all ends are devices, it is the packet that travels least.
    pub fn route_to_nearest(
        &self,
        from: End,
        goals: &[End],
        is_taut: bool,
    ) -> Result<Option<(usize, Path)>, Error> {
        let site = self.bundle.site();
        if let Some(radio) = site.radio() {
            let routes = goals.iter().enumerate().filter_map(|(index, &goal)| {
                self.route([from, goal], is_taut).map(|path| Some((index, path?))).transpose()
            });
            let hops = |path: &Path| if radio.counts_hops { path.waypoints.len() } else { 0 };
            let routes = routes.collect::<Result<Vec<_>, _>>()?.into_iter();
            return Ok(routes.min_by_key(|(_, path)| (hops(path), path.length.to_bits())));
        }
        let position = |end: &End| end.position(|node| Position::of(site, node));
        let (mut search, places) =
            (self.navigator()?.search(), Vec::from_iter(goals.iter().map(position)));
        let Some((index, path)) = search.route_to_nearest(position(&from), &places)? else {
            return Ok(None);
        };
        let path = match is_taut {
            true => search.taut_route(position(&from), places[index])?.cloned(),
            false => Some(path.clone()),
        };
        Ok(path.map(|path| (index, path.between([from, goals[index]]))))
    }

    /// A route within the bundle's bound, pulled tight if `is_taut`, or `None` between islands. Between
    /// two nodes it is that of a packet.
    pub fn route(&self, ends: [End; 2], is_taut: bool) -> Result<Option<Path>, Error> {
        let site = self.bundle.site();
        let position = |node| Position::of(site, node);
        let path = match ends {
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
        Ok(path.map(|path| path.between(ends)))
    }
}

impl Path {
    /// The same with the nodes at its ends. The navigator knows a point only by its position.
    fn between(mut self, ends: [End; 2]) -> Self {
        for (index, end) in [0, self.waypoints.len() - 1].into_iter().zip(ends) {
            if let End::Node(node) = end {
                self.waypoints[index].node = Some(node);
            }
        }
        self
    }
}
