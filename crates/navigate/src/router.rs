//! One call for a route between any two ends, nodes or positions.

use std::sync::{Arc, OnceLock};

use domc_tables::{Bundle, ForwardError, LinkId, NodeId, Site};

use crate::level::needs_devices;
use crate::{Error, Navigator, Path, Position, Search};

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
    #[doc(hidden)]
    pub fn try_map<M>(self, convert: impl FnOnce(N) -> Option<M>) -> Option<End<M>> {
        match self {
            Self::Node(node) => convert(node).map(End::Node),
            Self::Position(at) => Some(End::Position(at)),
        }
    }

    /// Where it is, given where nodes are.
    #[doc(hidden)]
    pub fn position<P: From<Position>>(self, of_node: impl FnOnce(N) -> P) -> P {
        match self {
            Self::Node(node) => of_node(node),
            Self::Position(at) => at.into(),
        }
    }
}

/// Fails on the first node among the `ends` that the site lacks.
pub(crate) fn check_nodes(site: &Site, ends: &[End]) -> Result<(), Error> {
    ends.iter().try_for_each(|end| match *end {
        End::Node(node) if !site.has(node) => Err(Error::Tables(ForwardError::UnknownNode(node))),
        _ => Ok(()),
    })
}

/// A bundle that routes between [`End`]s. Two nodes need only its tables, so it makes its
/// [`Navigator`] when a position or a taut route first needs one.
#[derive(Debug)]
pub struct Router {
    bundle: Arc<Bundle>,
    navigator: Arc<OnceLock<Result<Navigator, Error>>>,
    closed: Vec<LinkId>,
}

impl Router {
    /// Does no work yet.
    pub fn new(bundle: impl Into<Arc<Bundle>>) -> Self {
        Self { bundle: bundle.into(), navigator: Arc::default(), closed: Vec::new() }
    }

    /// A router whose routes keep off these links, and no others. It shares all else with this one.
    #[must_use]
    pub fn without(&self, links: impl IntoIterator<Item = LinkId>) -> Self {
        let (bundle, navigator) = (Arc::clone(&self.bundle), Arc::clone(&self.navigator));
        Self { bundle, navigator, closed: links.into_iter().collect() }
    }

    /// The links that its routes keep off.
    pub fn closed(&self) -> &[LinkId] {
        &self.closed
    }

    /// A search of its navigator, in which those are closed.
    pub fn search(&self) -> Result<Search<'_>, Error> {
        let mut search = self.navigator()?.search();
        self.closed.iter().for_each(|&link| search.close(link));
        Ok(search)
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
        check_nodes(site, &ends)?;
        let given = ends.map(|end| end.position(|node| Position::of(site, node)));
        match ends {
            [End::Node(_), End::Node(_)] if !is_partial || self.route(ends, false)?.is_some() => {
                return Ok(ends);
            }
            [End::Node(from), End::Node(_)] if needs_devices(site) => {
                return Ok([ends[0], End::Node(self.nearest_device(from, given[1]))]);
            }
            [End::Position(at), _] | [_, End::Position(at)] if needs_devices(site) => {
                return Err(Error::NoDevice(at));
            }
            _ => {}
        }
        let mut search = self.search()?;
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

    /// Of the devices that `from` can reach, the nearest to `to`, on its level if there is one.
    fn nearest_device(&self, from: NodeId, to: Position) -> NodeId {
        let site = self.bundle.site();
        let mut island =
            Vec::from_iter(site.nodes().filter(|&it| site.island(it) == site.island(from)));
        island.sort_by_key(|&it| {
            (site.level(it) != to.1, Position::of(site, it).distance(to).to_bits())
        });
        let is_reached =
            |&to: &NodeId| matches!(self.route([from, to].map(End::Node), false), Ok(Some(_)));
        island.into_iter().find(is_reached).unwrap_or(from)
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
        check_nodes(site, &[from])?;
        check_nodes(site, goals)?;
        if let Some(radio) = site.radio() {
            let routes = goals.iter().enumerate().filter_map(|(index, &goal)| {
                self.route([from, goal], is_taut).map(|path| Some((index, path?))).transpose()
            });
            let hops = |path: &Path| if radio.counts_hops { path.waypoints.len() } else { 0 };
            let routes = routes.collect::<Result<Vec<_>, _>>()?.into_iter();
            return Ok(routes.min_by_key(|(_, path)| (hops(path), path.length.to_bits())));
        }
        let position = |end: &End| end.position(|node| Position::of(site, node));
        let (mut search, places) = (self.search()?, Vec::from_iter(goals.iter().map(position)));
        let Some((index, path)) = search.route_to_nearest(position(&from), &places)? else {
            return Ok(None);
        };
        let path = match is_taut {
            true => search.taut_route(position(&from), places[index])?.cloned(),
            false => Some(path.clone()),
        };
        Ok(path.map(|path| (index, path.between([from, goals[index]]))))
    }

    /// A route within the bundle's bound, pulled tight if `is_taut`, or `None` if there is no way. Between
    /// two nodes it is that of a packet, unless links are closed.
    pub fn route(&self, ends: [End; 2], is_taut: bool) -> Result<Option<Path>, Error> {
        let site = self.bundle.site();
        check_nodes(site, &ends)?;
        let position = |node| Position::of(site, node);
        let path = match ends {
            [End::Node(from), End::Node(to)] if is_taut => {
                self.search()?.taut_node_route(from, to)?.cloned()
            }
            [End::Node(from), End::Node(to)]
                if self.closed.is_empty() || self.bundle.levels().is_none() =>
            {
                return Path::of_packet(&self.bundle, [from, to]);
            }
            _ if self.bundle.levels().is_some() => {
                self.search()?.over_links(ends, is_taut)?.cloned()
            }
            _ => {
                let [from, to] = ends.map(|end| end.position(position));
                let mut search = self.search()?;
                if is_taut { search.taut_route(from, to) } else { search.route(from, to) }?.cloned()
            }
        };
        Ok(path.map(|path| path.between(ends)))
    }
}

impl Path {
    fn between(mut self, ends: [End; 2]) -> Self {
        self.name_ends(0, ends);
        self
    }

    /// Gives the waypoint at `start` and the last their nodes. A level knows a point only by its position.
    pub(crate) fn name_ends(&mut self, start: usize, ends: [End; 2]) {
        for (index, end) in [start, self.waypoints.len() - 1].into_iter().zip(ends) {
            if let End::Node(node) = end {
                self.waypoints[index].node = Some(node);
            }
        }
    }
}
