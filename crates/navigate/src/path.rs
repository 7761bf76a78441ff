//! Positions, and paths through them.

use std::fmt;
use std::str::FromStr;

use domc_geometry::{COORDINATE_LIMIT, Point, STEPS_PER_UNIT};
use domc_tables::{Bundle, ForwardError, Hop, LevelId, LinkId, Network, NodeId, Site};

use crate::Error;

/// A position on the grid of 10⁻⁶, within ±4·10⁹. It is on the level `main`, unless it is put [on](Self::on) another.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Position(pub(crate) Point, pub(crate) LevelId);

impl Position {
    /// The nearest grid point to these coordinates, in the domain's units.
    pub fn new(x: f64, y: f64) -> Result<Self, Error> {
        let steps = |units: f64| match (units * STEPS_PER_UNIT as f64).round() {
            steps if steps.abs() <= COORDINATE_LIMIT as f64 => Ok(steps as i64),
            _ if units.is_nan() => Err(Error::NotANumber),
            _ => Err(Error::OutOfRange(units)),
        };
        Ok(Self::of_point(Point::new(steps(x)?, steps(y)?)))
    }

    pub(crate) fn of(site: &Site, node: NodeId) -> Self {
        let [x, y] = site.grid_position(node);
        Self(Point::new(x, y), site.level(node))
    }

    #[inline]
    pub(crate) fn of_point(at: Point) -> Self {
        Self(at, LevelId::MAIN)
    }

    /// The same x and y on a level, as [`Site::level_named`] gives it.
    #[must_use]
    pub fn on(self, level: LevelId) -> Self {
        Self(self.0, level)
    }

    /// Its level.
    pub fn level(self) -> LevelId {
        self.1
    }

    /// As users write it: `(1.5, -2)`, or `(1.5, -2) on upper`.
    pub fn name(self, site: &Site) -> String {
        match self.1 {
            LevelId::MAIN => self.to_string(),
            level => format!("{self} on {}", site.level_name(level)),
        }
    }

    /// `(3, 4)` and `upper` for `(3, 4) on upper`.
    #[doc(hidden)]
    pub fn split_level(text: &str) -> (&str, Option<&str>) {
        let split = || {
            let (rest, level) = text.trim_end().rsplit_once(char::is_whitespace)?;
            let rest = rest.trim_end();
            let (at, word) = rest.split_at_checked(rest.len().checked_sub(2)?)?;
            word.eq_ignore_ascii_case("on").then_some((at, Some(level)))
        };
        split().unwrap_or((text, None))
    }

    /// Its coordinates in the domain's units.
    pub fn to_units(self) -> [f64; 2] {
        self.0.to_units()
    }

    /// The straight-line distance to another, whatever their levels.
    pub fn distance(self, other: Self) -> f64 {
        self.0.distance(other.0)
    }
}

/// Reads `(1.5, -2)`, with or without the brackets.
impl FromStr for Position {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let text = text.trim();
        let inner = text.strip_prefix('(').and_then(|it| it.strip_suffix(')')).unwrap_or(text);
        let (x, y) = inner.split_once(',').ok_or(Error::Malformed)?;
        let number =
            |text: &str| text.trim().replace('−', "-").parse().map_err(|_| Error::Malformed);
        Self::new(number(x)?, number(y)?)
    }
}

impl TryFrom<Point> for Position {
    type Error = Error;

    fn try_from(at: Point) -> Result<Self, Error> {
        match [at.x, at.y].iter().position(|steps| steps.unsigned_abs() > COORDINATE_LIMIT as u64) {
            Some(axis) => Err(Error::OutOfRange(at.to_units()[axis])),
            None => Ok(Self::of_point(at)),
        }
    }
}

impl From<Position> for Point {
    fn from(position: Position) -> Self {
        position.0
    }
}

/// Exactly, as in `(1.5, -2)`.
impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// An end of a path, or a node on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Waypoint {
    /// Where it is, and on which level.
    pub position: Position,
    /// Its node. An end may have none.
    pub node: Option<NodeId>,
    /// The link that the path takes from here to the next waypoint, if it takes one.
    pub link: Option<LinkId>,
}

/// A way in straight steps over the ground, and in steps by links.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Path {
    pub(crate) waypoints: Vec<Waypoint>,
    pub(crate) length: f64,
    /// The nodes between which it follows the tables.
    pub(crate) by_tables: Option<[NodeId; 2]>,
}

impl Path {
    /// Both ends, and the nodes between them. A path from a position to itself has one.
    pub fn waypoints(&self) -> &[Waypoint] {
        &self.waypoints
    }

    /// Its length with the costs of its links, in the domain's units.
    pub fn length(&self) -> f64 {
        self.length
    }

    /// The hops that it took from the tables of `bundle`. A straight or a taut path has none. Nor has one in a
    /// site with levels or links, unless it is that of a packet.
    pub fn hops<'a>(&self, bundle: &'a Bundle) -> impl Iterator<Item = Hop> + use<'a> {
        self.by_tables
            .into_iter()
            .flat_map(|[first, last]| bundle.network().route(first, last).flatten())
    }

    /// The route of a packet, or `None` if the sender's table says that there is none.
    #[doc(hidden)]
    pub fn between_nodes(
        network: &Network,
        ends: [NodeId; 2],
        position: impl Fn(NodeId) -> Point,
    ) -> Result<Option<Self>, Error> {
        let mut path = Self::default();
        match path.follow(network, ends, position) {
            Err(Error::Tables(ForwardError::Unreachable(_))) if path.waypoints.len() == 1 => {
                Ok(None)
            }
            outcome => outcome.map(|()| Some(path)),
        }
    }

    /// The same in a bundle of any version.
    pub(crate) fn of_packet(bundle: &Bundle, ends: [NodeId; 2]) -> Result<Option<Self>, Error> {
        let site = bundle.site();
        if !site.has_levels_or_links() {
            return Self::between_nodes(bundle.network(), ends, |node| Position::of(site, node).0);
        }
        let at =
            |node| Waypoint { position: Position::of(site, node), node: Some(node), link: None };
        let mut path = Self { waypoints: vec![at(ends[0])], length: 0.0, by_tables: Some(ends) };
        for (index, hop) in bundle.network().route(ends[0], ends[1]).enumerate() {
            let Hop { from, to, .. } = match hop {
                Err(ForwardError::Unreachable(_)) if index == 0 => return Ok(None),
                hop => hop.map_err(Error::Tables)?,
            };
            let (last, next, step) = (&mut path.waypoints[index], at(to), site.link_step(from, to));
            last.link = step.map(|step| step.link);
            path.length += step.map_or(last.position.distance(next.position), |it| it.cost());
            path.waypoints.push(next);
        }
        Ok(Some(path))
    }

    /// Appends the tables' route.
    #[inline]
    pub(crate) fn follow(
        &mut self,
        network: &Network,
        [first, last]: [NodeId; 2],
        position: impl Fn(NodeId) -> Point,
    ) -> Result<(), Error> {
        self.by_tables = Some([first, last]);
        self.push(position(first), Some(first));
        for hop in network.route(first, last) {
            let node = hop.map_err(Error::Tables)?.to;
            self.push(position(node), Some(node));
        }
        Ok(())
    }

    pub(crate) fn clear(&mut self) {
        self.waypoints.clear();
        (self.length, self.by_tables) = (0.0, None);
    }

    /// Goes on to `at`. A step of no length only tells the last waypoint its node.
    #[inline]
    pub(crate) fn push(&mut self, at: Point, node: Option<NodeId>) {
        match self.waypoints.last_mut() {
            Some(last) if last.position.0 == at => last.node = last.node.or(node),
            last => {
                self.length += last.map_or(0.0, |last| last.position.0.distance(at));
                self.waypoints.push(Waypoint {
                    position: Position::of_point(at),
                    node,
                    link: None,
                });
            }
        }
    }
}
