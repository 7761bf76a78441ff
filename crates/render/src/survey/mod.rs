//! Gathers a drawing from the compiler.

mod bundle;
mod ground;
mod layers;
mod levels;
mod problems;
mod radio;
mod routes;

use domc_compiler::{self as compiler, Build, Cancelled, Model, OnLevel, Output, Snapshot};
use domc_tables::{NodeId, Site};
use kurbo::{Point, Rect};

use crate::drawing::{Drawing, Node};
use crate::image::Image;
use crate::maps::MapInfo;
use crate::source::Source;
use crate::{Layer, Options};

/// All that is known of one level, in one version of a text.
#[derive(Clone, Copy)]
struct Survey<'a> {
    snapshot: &'a Snapshot,
    model: &'a Model,
    level: OnLevel<'a>,
    output: Option<&'a Output>,
}

impl Drawing {
    /// What there is to see of a text. This never builds tables: without the `build` of this same
    /// snapshot, routes are shortest paths, and the layers that show tables are left out. So is
    /// whatever `options` asks about a node, a level or a link that does not exist.
    ///
    /// Problems are named by their index in the build's diagnostics, or else in the analysis's.
    pub fn new(
        snapshot: &Snapshot,
        build: Option<&Build>,
        options: &Options,
    ) -> Result<Drawing, Cancelled> {
        let analysis = snapshot.try_analysis()?;
        let (model, output) = (&analysis.model, build.and_then(|build| build.output.as_ref()));
        let diagnostics = build.map_or(&analysis.diagnostics, |build| &build.diagnostics);
        let site = Survey { snapshot, model, level: model.on(0), output };
        let closed = site.closed_links(options);
        let (queries, asked) = (site.queries(&closed)?, site.asked_route(options, &closed)?);
        let levels = site.levels(&analysis.text, &closed);
        let chosen = options.on.as_ref().and_then(|name| model.level_named(name));
        let draw = |level: usize| {
            let survey = Survey { level: model.on(level), ..site };
            let (queries, asked, levels) = (queries.clone(), asked.clone(), survey.among(&levels));
            let mut drawing = Drawing { queries, asked, levels, ..survey.plan(options) };
            drawing.problems = survey.problems(diagnostics, drawing.bounds, options);
            drawing.layers =
                survey.layers(options, drawing.bounds.unwrap_or_else(|| drawing.extent()))?;
            Ok(drawing)
        };
        let others =
            levels.shown[1..].iter().filter(|_| chosen.is_none()).map(|&level| draw(level));
        Ok(Drawing {
            others: others.collect::<Result<_, _>>()?,
            ..draw(chosen.unwrap_or(levels.shown[0]))?
        })
    }
}

impl Survey<'_> {
    /// What the text puts on the level.
    fn plan(&self, options: &Options) -> Drawing {
        let (Self { snapshot, model, level, .. }, known) = (*self, options.known_source.as_deref());
        let maps = Vec::from_iter(model.maps.iter().filter(|map| map.level == level.index));
        let points = level.points().filter(|it| !it.1.is_stop);
        Drawing {
            bounds: model
                .bounds
                .statement
                .map(|_| Rect::from_points(units(model.bounds.min), units(model.bounds.max))),
            y_axis: model.params.y_axis,
            image: model.levels[level.index].image.as_ref().map(|image| Image {
                path: image.path.clone(),
                area: Rect::from_points(units(image.min), units(image.max)),
                address: None,
            }),
            maps: maps.iter().map(|map| MapInfo::new(model, map)).collect(),
            source: options
                .layers
                .contains(&Layer::Source)
                .then(|| Source::of(snapshot, &maps, known))
                .flatten(),
            clearance: length(model.params.clearance),
            unit: model.unit(),
            shapes: self.shapes(),
            ground: self.ground(),
            points: points.map(|it| self.node(compiler::Node::Point(it.0))).collect(),
            ..Drawing::empty()
        }
    }

    fn node(&self, node: compiler::Node) -> Node {
        let (model, level) = (self.model, self.model.level_of(node));
        Node { name: model.node_name(node), at: units(model.position(node)), level }
    }

    /// The nodes of a bundle that are on the level.
    fn own_nodes(&self, site: &Site) -> impl Iterator<Item = NodeId> {
        site.nodes().filter(|&node| site.level(node).index() == self.level.index)
    }

    fn places(&self, nodes: &[compiler::Node]) -> Vec<Point> {
        nodes.iter().map(|&node| units(self.model.position(node))).collect()
    }
}

fn units(point: domc_geometry::Point) -> Point {
    point_at(point.to_units())
}

fn length(steps: i64) -> f64 {
    steps as f64 / domc_geometry::STEPS_PER_UNIT as f64
}

fn point_at([x, y]: [f64; 2]) -> Point {
    Point::new(x, y)
}
