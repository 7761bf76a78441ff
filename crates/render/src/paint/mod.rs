//! Turns a drawing into SVG: the one renderer behind both files and the preview.

mod clutter;
mod ground;
mod layers;
mod links;
mod names;
mod problems;
mod radio;
mod routes;
mod table_sizes;
mod vertices;

use domc_compiler::Severity;
use serde::Serialize;

use self::clutter::Clutter;
pub(crate) use self::routes::summary;
use crate::drawing::{Drawing, Target};
use crate::figures::corners;
use crate::frame::Frame;
use crate::marks::Marks;
use crate::markup::{Escaped, path};
use crate::options::Ends;

/// A picture in parts, from the bottom up. The first three scale with the plan.
pub(crate) struct Painting {
    /// The index of its level.
    level: usize,
    pub frame: Frame,
    pub ground: String,
    pub site: String,
    pub routes: String,
    pub marks: Marks,
    pub legend: Vec<Row>,
}

/// A line of the legend.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Row {
    /// SVG, 28 by 16 pixels round its origin.
    pub swatch: String,
    pub title: String,
    pub detail: String,
    pub target: Option<Target>,
    pub ends: Option<Ends>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub bands: Vec<Band>,
}

/// One colour of a scale, and the values that it stands for.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Band {
    /// SVG, 16 by 16 pixels round its origin.
    pub swatch: String,
    pub label: String,
}

impl Row {
    /// A line that explains a symbol.
    fn key(swatch: String, title: &str, detail: impl Into<String>) -> Row {
        Row {
            swatch,
            title: title.to_owned(),
            detail: detail.into(),
            target: None,
            ends: None,
            bands: Vec::new(),
        }
    }
}

impl Painting {
    /// Paints a plan `width` pixels wide, with the labels that show up to `deepest_zoom`.
    pub(crate) fn new(drawing: &Drawing, width: f64, deepest_zoom: f64) -> Painting {
        let extent = drawing.extent();
        let frame = Frame::new(extent, width, drawing.y_axis);
        let bounds = frame.ring(&corners(drawing.bounds.unwrap_or(extent)));
        let mut painting = Painting {
            level: drawing.levels.own,
            frame,
            ground: String::new(),
            site: String::new(),
            routes: String::new(),
            marks: Marks::new(deepest_zoom),
            legend: Vec::new(),
        };

        if !painting.floors(drawing) {
            painting.ground = path("floor", &bounds);
        }
        painting.ground.extend(drawing.image.as_ref().and_then(|image| image.markup(frame)));
        // Openings are painted over the solids, and would hide what lay under them.
        let mut keys_below = Vec::new();
        if let Some(ground) = &drawing.ground {
            if drawing.shapes.is_empty() {
                painting.blocked(ground, &bounds);
            }
            painting.shapes(drawing);
            keys_below = painting.ground(ground, drawing.unit, !drawing.levels.links.is_empty());
        }
        keys_below.extend(painting.ground_layers(&drawing.layers));
        if drawing.bounds.is_some() {
            painting.site += &path("rule", &bounds);
        }
        if drawing.ground.is_none() {
            painting.shapes(drawing);
        }
        let keys_above = painting.node_layers(&drawing.layers);
        painting.points(drawing);
        let keys_of_links = painting.stops(drawing);
        painting.problems(drawing, Severity::Error);
        painting.routes(drawing);
        painting.problems(drawing, Severity::Warning);
        painting.legend.extend(keys_of_links.into_iter().chain(keys_below).chain(keys_above));

        // Labels come after all markers, and those that matter most choose their room first.
        let clutter = Clutter::new(drawing, frame);
        painting.label_problems(drawing, &clutter);
        painting.label_rides(drawing, &clutter);
        painting.name_nodes(drawing, &clutter);
        painting.name_links(drawing, &clutter);
        painting.name_shapes(drawing, &clutter);
        painting.label_routes(drawing, &clutter);
        // Two numbers at one corner could not be told apart.
        match &drawing.layers.table_sizes {
            Some(sizes) => painting.label_table_sizes(sizes),
            None => painting.number_vertices(drawing),
        }
        painting
    }

    fn points(&mut self, drawing: &Drawing) {
        for point in &drawing.points {
            self.marks.marker(self.frame.at(point.at), 4.5, circle("solid", 4.5));
        }
    }
}

fn circle(class: &str, radius: f64) -> String {
    format!(r#"<circle class="{class}" r="{radius}"/>"#)
}

/// `content` in the colour of `class`, and named after the text that a click on it leads to.
fn group(class: &str, target: Option<&Target>, content: &str) -> String {
    format!(r#"<g class="{class}"{}>{content}</g>"#, target.map(attributes).unwrap_or_default())
}

fn attributes(target: &Target) -> String {
    format!(r#" data-kind="{}" data-name="{}""#, target.kind, Escaped(&target.name))
}

/// `number` things, as in "1 hop" and "2 hops".
fn count(number: usize, thing: &str) -> String {
    format!("{number} {thing}{}", if number == 1 { "" } else { "s" })
}
