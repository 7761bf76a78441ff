//! A bundle, and the questions that Python asks of it.

use std::sync::Arc;
use std::time::Instant;

use domc_navigate::{End, Error, Navigator, Path, Position, Router, Waypoint};
use domc_render::{Drawing, Theme};
use domc_tables::NodeId;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyBytes};

use crate::build::PATIENCE;

type Point = (f64, f64);

/// Its length, and each of its points with the name of any node there.
type Route = (f64, Vec<(Point, Option<String>)>);

#[derive(FromPyObject)]
enum Argument {
    Name(String),
    Position(f64, f64),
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

    /// Each node's name, position and number of entries.
    fn nodes(&self) -> Vec<(String, Point, usize)> {
        let (site, tables) = (self.router.bundle().site(), self.router.bundle().network().tables());
        let describe = |node: NodeId| {
            let entries = tables[node.index()].entry_count();
            (site.name(node).to_string(), site.position(node).into(), entries)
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

    fn nearest_ground(&self, py: Python<'_>, x: f64, y: f64) -> PyResult<Point> {
        let at = Position::new(x, y).map_err(refusal)?;
        let found = self.navigator(py)?.search().snap([at; 2], f64::INFINITY);
        Ok(found.map_err(|error| self.explain(error))?[0].to_units().into())
    }

    /// The hit's position, normal and shape.
    fn raycast(
        &self,
        py: Python<'_>,
        start: Argument,
        end: Argument,
    ) -> PyResult<Option<(Point, Point, String)>> {
        let (navigator, from, to) =
            (self.navigator(py)?, self.position(py, start)?, self.position(py, end)?);
        let hit = navigator.search().raycast(from, to).map_err(|error| self.explain(error))?;
        Ok(hit.map(|hit| {
            (hit.position.to_units().into(), hit.normal.into(), navigator.shape_of(&hit))
        }))
    }

    /// Gives two floats a position, in the machine's byte order.
    fn random_positions<'py>(
        &self,
        py: Python<'py>,
        count: usize,
        start: Option<Argument>,
        seed: u64,
    ) -> PyResult<Bound<'py, PyByteArray>> {
        let start = start.map(|start| self.position(py, start)).transpose()?;
        let all = self
            .navigator(py)?
            .random_positions(start, seed)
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
    ) -> PyResult<Bound<'py, PyByteArray>> {
        let mut search = self.navigator(py)?.search();
        let mut length = |pair: &[[u8; 8]; 4]| {
            let [ax, ay, bx, by] = pair.map(f64::from_ne_bytes);
            let (from, to) = (Position::new(ax, ay)?, Position::new(bx, by)?);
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

    fn describe(&self, path: &Path) -> Route {
        let site = self.router.bundle().site();
        let stop = |it: &Waypoint| {
            (it.position.to_units().into(), it.node.map(|node| site.name(node).to_string()))
        };
        (path.length(), path.waypoints().iter().map(stop).collect())
    }

    /// For a position that is not on the ground, it names the shape in the way.
    fn explain(&self, error: Error) -> PyErr {
        match error {
            Error::Blocked(_) | Error::OffFloor(_)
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

fn refusal(cause: impl ToString) -> PyErr {
    PyValueError::new_err(cause.to_string())
}
