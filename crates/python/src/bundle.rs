//! A bundle, and the questions that Python asks of it.

use std::sync::Arc;
use std::time::Instant;

use domc_navigate::{End, Error, Navigator, Path, Position, Router, Search, Waypoint};
use domc_render::{Drawing, Theme};
use domc_tables::{LevelId, NodeId};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyBytes};

use crate::build::PATIENCE;

type Point = (f64, f64);

/// A point of a route, with the names of any node there, of its level, and of any link that leaves it.
type Stop = (Point, Option<String>, String, Option<String>);

/// Its length and its points.
type Route = (f64, Vec<Stop>);

#[derive(FromPyObject)]
enum Argument {
    Name(String),
    Position(f64, f64),
    OnLevel(f64, f64, String),
}

#[pyclass(frozen, module = "domc._native")]
pub(crate) struct Bundle {
    router: Arc<Router>,
    /// That of its text, if it was built here.
    drawing: Option<Drawing>,
}

#[pymethods]
impl Bundle {
    #[new]
    fn new(py: Python<'_>, file: &[u8]) -> PyResult<Self> {
        let bundle = py.detach(|| domc_tables::Bundle::from_bytes(file)).map_err(refusal)?;
        Ok(Self::with(Arc::new(Router::new(bundle)), None))
    }

    fn to_bytes<'py>(&self, py: Python<'py>) -> Bound<'py, PyBytes> {
        PyBytes::new(py, &py.detach(|| self.router.bundle().to_bytes()))
    }

    fn settings(&self) -> (&'static str, f64, f64, usize) {
        let bundle = self.router.bundle();
        (
            bundle.scheme().name(),
            bundle.epsilon(),
            bundle.stretch_bound(),
            bundle.site().nodes().count(),
        )
    }

    /// The names of its levels, and of its links.
    fn names(&self) -> (Vec<&str>, Vec<&str>) {
        let site = self.router.bundle().site();
        (site.levels().map(|level| level.1).collect(), site.links().map(|link| link.1).collect())
    }

    /// The same bundle, whose routes keep off these links and no others.
    fn without(&self, links: Vec<String>) -> PyResult<Self> {
        let site = self.router.bundle().site();
        let link = |name: &String| {
            site.link_named(name).ok_or_else(|| unknown("link", name, self.names().1))
        };
        let closed = links.iter().map(link).collect::<PyResult<Vec<_>>>()?;
        Ok(Self::with(Arc::new(self.router.without(closed)), None))
    }

    /// Each node's name, position, number of entries and level.
    fn nodes(&self) -> Vec<(String, Point, usize, &str)> {
        let (site, tables) = (self.router.bundle().site(), self.router.bundle().network().tables());
        let describe = |node: NodeId| {
            let entries = tables[node.index()].entry_count();
            (
                site.name(node).to_string(),
                site.position(node).into(),
                entries,
                site.level_name(site.level(node)),
            )
        };
        site.nodes().map(describe).collect()
    }

    fn svg(&self, py: Python<'_>, width: u32) -> String {
        let draw = |drawing: &Drawing| domc_render::svg(drawing, Theme::Light, "domc", width);
        py.detach(|| {
            self.drawing
                .as_ref()
                .map_or_else(|| draw(&Drawing::of_site(self.router.bundle().site())), draw)
        })
    }

    /// With the route comes whether it ends short of `end`.
    fn route(
        &self,
        py: Python<'_>,
        ends: (Argument, Argument),
        options: (bool, bool, f64),
    ) -> PyResult<Option<(Route, bool)>> {
        let ((start, end), (taut, partial, snap)) = (ends, options);
        let (router, given) = (&self.router, [self.end(start)?, self.end(end)?]);
        let found = py.detach(|| {
            let ends = router.resolve(given, snap, partial)?;
            let is_short = partial && router.resolve(given, snap, false) != Ok(ends);
            Ok(router.route(ends, taut)?.map(|path| (self.describe(&path), is_short)))
        });
        found.map_err(|error| self.explain(error))
    }

    /// With the route comes the index of its goal.
    fn route_to_nearest(
        &self,
        py: Python<'_>,
        start: Argument,
        goals: Vec<Argument>,
        taut: bool,
    ) -> PyResult<Option<(Route, usize)>> {
        let (router, start) = (&self.router, self.end(start)?);
        let goals = goals.into_iter().map(|goal| self.end(goal)).collect::<PyResult<Vec<_>>>()?;
        let found = py.detach(|| router.route_to_nearest(start, &goals, taut));
        Ok(found
            .map_err(|error| self.explain(error))?
            .map(|(goal, path)| (self.describe(&path), goal)))
    }

    fn nearest_ground(&self, py: Python<'_>, at: Argument) -> PyResult<Point> {
        let at = self.position(py, at)?;
        let found = self.navigator(py)?.search().snap([at; 2], f64::INFINITY);
        Ok(found.map_err(|error| self.explain(error))?[0].to_units().into())
    }

    /// The hit's position, normal, shape and level.
    fn raycast(
        &self,
        py: Python<'_>,
        start: Argument,
        end: Argument,
    ) -> PyResult<Option<(Point, Point, String, &str)>> {
        let (navigator, from, to) =
            (self.navigator(py)?, self.position(py, start)?, self.position(py, end)?);
        let hit = navigator.search().raycast(from, to).map_err(|error| self.explain(error))?;
        Ok(hit.map(|hit| {
            let level = navigator.bundle().site().level_name(hit.position.level());
            (hit.position.to_units().into(), hit.normal.into(), navigator.shape_of(&hit), level)
        }))
    }

    /// Gives two floats a position, in the machine's byte order.
    fn random_positions<'py>(
        &self,
        py: Python<'py>,
        count: usize,
        start: Option<Argument>,
        level: Option<&str>,
        seed: u64,
    ) -> PyResult<Bound<'py, PyByteArray>> {
        let start = start.map(|start| self.position(py, start)).transpose()?;
        let level = level.map_or(Ok(start.unwrap_or_default().level()), |name| self.level(name))?;
        let all = self
            .navigator(py)?
            .random_positions_on(level, start, seed)
            .map_err(|error| self.explain(error))?;
        PyByteArray::new_with(py, count.saturating_mul(16), |bytes| {
            let floats = all.flat_map(Position::to_units).map(f64::to_ne_bytes);
            bytes.as_chunks_mut().0.iter_mut().zip(floats).for_each(|(slot, float)| *slot = float);
            Ok(())
        })
    }

    /// Takes four floats a pair, and gives one, in the machine's byte order.
    fn lengths<'py>(
        &self,
        py: Python<'py>,
        pairs: &[u8],
        taut: bool,
        levels: (String, String),
    ) -> PyResult<Bound<'py, PyByteArray>> {
        let (mut search, levels) =
            (self.search(py)?, [self.level(&levels.0)?, self.level(&levels.1)?]);
        let mut length = |pair: &[[u8; 8]; 4]| {
            let [ax, ay, bx, by] = pair.map(f64::from_ne_bytes);
            let (from, to) =
                (Position::new(ax, ay)?.on(levels[0]), Position::new(bx, by)?.on(levels[1]));
            match if taut { search.taut_route(from, to) } else { search.route(from, to) } {
                Err(Error::Blocked(_) | Error::OffFloor(_)) => Ok(f64::INFINITY),
                path => Ok::<_, Error>(path?.map_or(f64::INFINITY, Path::length)),
            }
        };
        let lengths = py.detach(|| {
            let (mut lengths, mut asked) = (Vec::with_capacity(pairs.len() / 4), Instant::now());
            for (index, pair) in pairs.as_chunks().0.as_chunks().0.iter().enumerate() {
                let length =
                    length(pair).map_err(|error| refusal(format!("pair {index}: {error}")))?;
                lengths.extend(length.to_ne_bytes());
                if index % 256 == 0 && asked.elapsed() > PATIENCE {
                    Python::attach(|py| py.check_signals())?;
                    asked = Instant::now();
                }
            }
            PyResult::Ok(lengths)
        });
        Ok(PyByteArray::new(py, &lengths?))
    }
}

impl Bundle {
    pub(crate) fn with(router: Arc<Router>, drawing: Option<Drawing>) -> Self {
        Self { router, drawing }
    }

    fn navigator(&self, py: Python<'_>) -> PyResult<&Navigator> {
        py.detach(|| self.router.navigator()).map_err(refusal)
    }

    fn search(&self, py: Python<'_>) -> PyResult<Search<'_>> {
        py.detach(|| self.router.search()).map_err(refusal)
    }

    fn level(&self, name: &str) -> PyResult<LevelId> {
        self.router
            .bundle()
            .site()
            .level_named(name)
            .ok_or_else(|| unknown("level", name, self.names().0))
    }

    fn describe(&self, path: &Path) -> Route {
        let site = self.router.bundle().site();
        let stop = |it: &Waypoint| {
            let (node, link) = (
                it.node.map(|it| site.name(it).to_string()),
                it.link.map(|it| site.link_name(it).into()),
            );
            (it.position.to_units().into(), node, site.level_name(it.position.level()).into(), link)
        };
        (path.length(), path.waypoints().iter().map(stop).collect())
    }

    /// For a position that is not on the ground, it names the shape in the way.
    fn explain(&self, error: Error) -> PyErr {
        match error {
            Error::Blocked(_) | Error::OffFloor(_) | Error::EmptyLevel(_)
                if let Ok(navigator) = self.router.navigator() =>
            {
                refusal(navigator.search().explain(error))
            }
            _ => refusal(error),
        }
    }

    fn position(&self, py: Python<'_>, argument: Argument) -> PyResult<Position> {
        let navigator = self.navigator(py)?;
        Ok(self.end(argument)?.position(|node| navigator.position(node)))
    }

    fn end(&self, argument: Argument) -> PyResult<End> {
        let (name, site) = match argument {
            Argument::Position(x, y) => {
                return Position::new(x, y).map(End::Position).map_err(refusal);
            }
            Argument::OnLevel(x, y, level) => {
                return Ok(End::Position(
                    Position::new(x, y).map_err(refusal)?.on(self.level(&level)?),
                ));
            }
            Argument::Name(name) => (name, self.router.bundle().site()),
        };
        site.node(&name).map(End::Node).map_err(|error| {
            match domc_syntax::closest(&name, site.names()) {
                Some(meant) if meant != name => {
                    refusal(format!("{error}; did you mean `{meant}`?"))
                }
                _ => refusal(error),
            }
        })
    }
}

fn unknown(kind: &str, name: &str, known: Vec<&str>) -> PyErr {
    refusal(domc_syntax::unknown_name(kind, name, known).replace('\n', "; "))
}

fn refusal(cause: impl ToString) -> PyErr {
    PyValueError::new_err(cause.to_string())
}
