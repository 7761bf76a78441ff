//! Answers for ends that are no nodes.

use std::sync::{Arc, OnceLock};

use domc_geometry::{COORDINATE_LIMIT, Mesh, Point, Scene};
use domc_navigate::{Navigator, Position};
use domc_tables::Hop;

use crate::{Cancelled, Model, Node, Output, Path, Query, QueryRoute, Snapshot};

/// Made when it is first needed, and kept for as long as its bundle.
pub(crate) type LazyNavigator = Arc<OnceLock<Navigator>>;

/// A scene with some positions as further nodes. It finds shortest paths without any tables.
#[derive(Debug)]
pub(crate) struct WithPositions {
    scene: Scene,
    mesh: Mesh,
}

impl WithPositions {
    /// `None` if one of them is blocked.
    pub(crate) fn new(scene: &Scene, positions: impl IntoIterator<Item = Point>) -> Option<Self> {
        let rings: Vec<&[Point]> = scene.obstacles().collect();
        let mut corners = rings.concat();
        corners.sort_unstable();
        let mut points: Vec<Point> =
            positions.into_iter().filter(|at| corners.binary_search(at).is_err()).collect();
        points.sort_unstable();
        points.dedup();
        let scene = Scene::from_rings(&rings, &points)?;
        Some(Self { mesh: Mesh::new(&scene), scene })
    }

    /// The scene with a mesh that covers all its ground. Open ground gets a node in each corner of the grid.
    fn framed(scene: &Scene) -> Option<Self> {
        let corners = [(-1, -1), (1, -1), (1, 1), (-1, 1)]
            .map(|(x, y)| Point::new(x * COORDINATE_LIMIT, y * COORDINATE_LIMIT));
        Self::new(scene, corners.into_iter().filter(|_| !scene.is_bounded()))
    }

    /// Both ends and the corners between them, or nothing between islands.
    fn shortest(&self, ends: [Point; 2]) -> Vec<Point> {
        let [Some(from), Some(to)] = ends.map(|at| self.scene.node_at(at)) else {
            return Vec::new();
        };
        let nodes = self.mesh.shortest_path(&self.scene, from, to).nodes;
        nodes.into_iter().map(|node| self.scene.position(node)).collect()
    }

    pub(crate) fn shortest_path(&self, model: &Model, ends: [Node; 2]) -> Path {
        path_through(model, ends, &self.shortest(ends.map(|end| model.position(end))))
    }
}

impl Query {
    /// Its ends, if one of them or both are positions.
    pub(crate) fn with_position(&self, model: &Model) -> Option<[Node; 2]> {
        let ends = [self.ends[0].node?, self.ends[1].node?];
        ends.iter().any(|&end| model.is_position(end)).then_some(ends)
    }
}

impl Snapshot {
    /// The shortest path between any two positions: both ends and the corners between them, or nothing
    /// between islands. It needs no tables, and is `None` if an end is blocked or the text has errors.
    ///
    /// The first call for a text triangulates its ground, and later ones reuse that.
    pub fn shortest_between(
        &self,
        from: Point,
        to: Point,
    ) -> Result<Option<Vec<Point>>, Cancelled> {
        let Some(scene) = self.scene()? else { return Ok(None) };
        let framed = self.analysis.model.framed.get_or_init(|| WithPositions::framed(&scene));
        Ok(framed.as_ref().and_then(|it| it.mesh.shortest_between(&it.scene, from, to)))
    }
}

impl Output {
    /// Routes between any two positions. It is made on first use.
    pub fn navigator(&self) -> &Navigator {
        let make = || Navigator::new(Arc::clone(&self.bundle)).expect("its rings are a scene's");
        self.navigator.get_or_init(make)
    }

    pub(crate) fn route_between(
        &self,
        model: &Model,
        ends: [Node; 2],
        shortest: Path,
    ) -> Result<QueryRoute, domc_navigate::Error> {
        let [from, to] = ends.map(|end| Position::try_from(model.position(end)));
        let mut search = self.navigator().search();
        let found = search.route(from?, to?)?;
        let waypoints = found.iter().flat_map(|path| path.waypoints());
        let way: Vec<Point> = waypoints.map(|waypoint| waypoint.position.into()).collect();
        let hops: Vec<Hop> = found.iter().flat_map(|path| path.hops(&self.bundle)).collect();
        Ok(QueryRoute { hops, path: path_through(model, ends, &way), shortest, counts_hops: false })
    }
}

fn path_through(model: &Model, ends: [Node; 2], way: &[Point]) -> Path {
    let node = |(k, &at): (usize, &Point)| match k {
        0 => Some(ends[0]),
        _ if k + 1 == way.len() => Some(ends[1]),
        _ => model.node_at(at).or_else(|| model.position_at(at)),
    };
    let length = way.windows(2).fold(0.0, |sum, step| sum + step[0].distance(step[1]));
    let nodes = way.iter().enumerate().filter_map(node).collect();
    Path { nodes, length: if way.is_empty() { f64::INFINITY } else { length } }
}
