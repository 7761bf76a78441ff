//! Gathers a drawing from the compiler.

mod bundle;
mod ground;
mod layers;
mod problems;
mod radio;
mod routes;

use domc_compiler::{self as compiler, Build, Cancelled, Model, Output, Snapshot};
use kurbo::{Point, Rect};

use crate::drawing::{Drawing, Layers, Node};
use crate::image::Image;
use crate::maps::MapInfo;
use crate::source::Source;
use crate::{Layer, Options};

/// All that is known of one version of a text.
struct Survey<'a> {
    snapshot: &'a Snapshot,
    model: &'a Model,
    output: Option<&'a Output>,
}

impl Drawing {
    /// What there is to see of a text. This never builds tables: without the `build` of this same
    /// snapshot, routes are shortest paths, and the layers that show tables are left out. So is
    /// whatever `options` asks about a node that does not exist.
    ///
    /// Problems are named by their index in the build's diagnostics, or else in the analysis's.
    pub fn new(
        snapshot: &Snapshot,
        build: Option<&Build>,
        options: &Options,
    ) -> Result<Drawing, Cancelled> {
        let analysis = snapshot.try_analysis()?;
        let model = &analysis.model;
        let survey =
            Survey { snapshot, model, output: build.and_then(|build| build.output.as_ref()) };

        let mut drawing = Drawing {
            bounds: model
                .bounds
                .statement
                .map(|_| Rect::from_points(units(model.bounds.min), units(model.bounds.max))),
            y_axis: model.params.y_axis,
            image: model.image.as_ref().map(|image| Image {
                path: image.path.clone(),
                area: Rect::from_points(units(image.min), units(image.max)),
                address: None,
            }),
            maps: model.maps.iter().map(|map| MapInfo::new(model, map)).collect(),
            source: (options.layers.contains(&Layer::Source))
                .then(|| Source::of(snapshot, model, options.known_source.as_deref()))
                .flatten(),
            clearance: length(model.params.clearance),
            shapes: survey.shapes(),
            ground: survey.ground(),
            points: (0..model.points.len())
                .map(|index| survey.node(compiler::Node::Point(index)))
                .collect(),
            queries: survey.queries()?,
            asked: survey.asked_route(options)?,
            problems: Vec::new(),
            layers: Layers::default(),
        };
        drawing.problems = problems::gather(
            build.map_or(&analysis.diagnostics, |build| &build.diagnostics),
            &drawing,
            options,
        );
        drawing.layers =
            survey.layers(options, drawing.bounds.unwrap_or_else(|| drawing.extent()))?;
        Ok(drawing)
    }
}

impl Survey<'_> {
    fn node(&self, node: compiler::Node) -> Node {
        Node { name: self.model.node_name(node), at: units(self.model.position(node)) }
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
