//! A bundle, and the questions that Python asks of it.

use std::sync::{Arc, OnceLock};
use std::time::Instant;

use domc_navigate::{Error, Navigator, Path, Position, Waypoint};
use domc_render::{Drawing, Theme};
use domc_tables::{ForwardError, NodeId};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyBytes};

use crate::build::PATIENCE;

type Point = (f64, f64);

/// Its length, and each of its points with the name of any node there.
type Route = (f64, Vec<(Point, Option<String>)>);

#[derive(FromPyObject)]
enum End {
    Name(String),
    Position(f64, f64),
}

#[pyclass(frozen, module = "domc._native")]
pub(crate) struct Bundle {
    inner: Arc<domc_tables::Bundle>,
    /// Made when it is first needed, as routes between nodes do without.
    navigator: OnceLock<Result<Navigator, Error>>,
    /// That of its text, if it was built here.
    drawing: Option<Drawing>,
}

#[pymethods]
impl Bundle {
    #[new]
    fn new(py: Python<'_>, file: &[u8]) -> PyResult<Self> {
        let bundle = py.detach(|| domc_tables::Bundle::from_bytes(file)).map_err(refusal)?;
        Ok(Self::with(Arc::new(bundle), None))
    }

    fn to_bytes<'py>(&self, py: Python<'py>) -> Bound<'py, PyBytes> {
        PyBytes::new(py, &py.detach(|| self.inner.to_bytes()))
    }

    fn settings(&self) -> (&'static str, f64, f64, usize) {
        let bundle = &self.inner;
        (
            bundle.scheme().name(),
            bundle.epsilon(),
            bundle.stretch_bound(),
            bundle.site().nodes().count(),
        )
    }

    /// Each node's name, position and number of entries.
    fn nodes(&self) -> Vec<(String, Point, usize)> {
        let (site, tables) = (self.inner.site(), self.inner.network().tables());
        let describe = |node: NodeId| {
            let entries = tables[node.index()].entry_count();
            (site.name(node).to_string(), site.position(node).into(), entries)
        };
        site.nodes().map(describe).collect()
    }

    fn svg(&self, py: Python<'_>, width: u32) -> String {
        let draw = |drawing: &Drawing| domc_render::svg(drawing, Theme::Light, "domc", width);
        py.detach(|| {
            self.drawing.as_ref().map_or_else(|| draw(&Drawing::of_site(self.inner.site())), draw)
        })
    }

    fn route(&self, py: Python<'_>, start: End, end: End, taut: bool) -> PyResult<Option<Route>> {
        let nodes = (self.node(&start)?, self.node(&end)?);
        if let ((Some(from), Some(to)), false) = (nodes, taut) {
            return self.forward(from, to);
        }
        let navigator = self.navigator(py)?;
        let position = |end: &End, node: Option<NodeId>| match (end, node) {
            (&End::Position(x, y), _) => Position::new(x, y).map_err(refusal),
            (End::Name(_), node) => Ok(node.map(|it| navigator.position(it)).unwrap_or_default()),
        };
        let (from, to) = (position(&start, nodes.0)?, position(&end, nodes.1)?);
        let mut search = navigator.search();
        let path = match nodes {
            (Some(from), Some(to)) => search.taut_node_route(from, to),
            _ if taut => search.taut_route(from, to),
            _ => search.route(from, to),
        };
        let route = path.map(|path| path.map(|path| self.along(path, nodes)));
        route.map_err(|error| refusal(search.explain(error)))
    }

    fn nearest_ground(&self, py: Python<'_>, x: f64, y: f64) -> PyResult<Point> {
        let at = Position::new(x, y).map_err(refusal)?;
        Ok(self.navigator(py)?.search().nearest_ground(at).to_units().into())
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
    pub(crate) fn with(inner: Arc<domc_tables::Bundle>, drawing: Option<Drawing>) -> Self {
        Self { inner, navigator: OnceLock::new(), drawing }
    }

    fn navigator(&self, py: Python<'_>) -> PyResult<&Navigator> {
        let make = || self.navigator.get_or_init(|| Navigator::new(Arc::clone(&self.inner)));
        self.navigator.get().unwrap_or_else(|| py.detach(make)).as_ref().map_err(refusal)
    }

    fn node(&self, end: &End) -> PyResult<Option<NodeId>> {
        let (End::Name(name), site) = (end, self.inner.site()) else { return Ok(None) };
        site.node(name).map(Some).map_err(|error| match domc_syntax::closest(name, site.names()) {
            Some(meant) if meant != name => refusal(format!("{error}; did you mean `{meant}`?")),
            _ => refusal(error),
        })
    }

    /// The route of a packet, by the tables alone.
    fn forward(&self, from: NodeId, to: NodeId) -> PyResult<Option<Route>> {
        let site = self.inner.site();
        let hops = match self.inner.network().route(from, to).collect::<Result<Vec<_>, _>>() {
            Err(ForwardError::Unreachable(_)) => return Ok(None),
            hops => hops.map_err(|error| refusal(Error::Tables(error)))?,
        };
        let nodes = [from].into_iter().chain(hops.iter().map(|hop| hop.to));
        let stops =
            nodes.map(|node| (site.position(node).into(), Some(site.name(node).to_string())));
        Ok(Some((site.length(&hops), stops.collect())))
    }

    /// An end that was given by name is that node, though the path may know only its position.
    fn along(&self, path: &Path, (first, last): (Option<NodeId>, Option<NodeId>)) -> Route {
        let count = path.waypoints().len();
        let stop = |(index, waypoint): (usize, &Waypoint)| {
            let named = first.filter(|_| index == 0).or(last.filter(|_| index + 1 == count));
            let name = named.or(waypoint.node).map(|it| self.inner.site().name(it).to_string());
            (waypoint.position.to_units().into(), name)
        };
        (path.length(), path.waypoints().iter().enumerate().map(stop).collect())
    }
}

fn refusal(cause: impl ToString) -> PyErr {
    PyValueError::new_err(cause.to_string())
}
