//! The layers that show how the tables were made. Each returns its line of the legend.

use kurbo::{Line, Point};

use super::{Painting, Row, circle, count};
use crate::drawing::{Layers, Separators, Sight, Subdivision};
use crate::markup::{path, put, px};
use crate::theme::HUES;

impl Painting {
    /// The layers that lie under the obstacles.
    pub(super) fn ground_layers(&mut self, layers: &Layers) -> Vec<Row> {
        let mut keys = Vec::new();
        if let Some(separators) = &layers.separators {
            self.tint(separators.sides.iter().map(Vec::as_slice));
        } else if let Some(subdivision) = &layers.subdivision {
            self.tint(subdivision.faces.chunks(1));
        }
        keys.extend(layers.subdivision.as_ref().map(|subdivision| self.splitters(subdivision)));
        keys.extend(layers.separators.as_ref().map(|separators| self.separators(separators)));
        keys.extend(layers.radio.iter().flat_map(|radio| self.links(radio)));
        keys.extend(layers.sight.as_ref().map(|sight| self.sight(sight)));
        keys
    }

    /// The layers that put a dot on nodes.
    pub(super) fn node_layers(&mut self, layers: &Layers) -> Vec<Row> {
        let mut keys = Vec::new();
        keys.extend(layers.radio.as_ref().and_then(|radio| self.cut_nodes(radio)));
        keys.extend(layers.load.as_ref().map(|load| self.load(load)));
        if let Some(sizes) = &layers.table_sizes {
            keys.extend(self.table_sizes(sizes));
        }
        if let Some(centres) = &layers.centres {
            // Small enough to leave a rim of the table size's colour.
            self.dots("", centres.iter().copied(), 0.55 * self.dot_size(centres.len()));
            let detail = format!("{} that some label names", count(centres.len(), "node"));
            keys.push(Row::key(circle("spot", 3.0), "centres", detail));
        }
        keys
    }

    /// Washes each group of faces in one colour.
    fn tint<'a>(&mut self, groups: impl Iterator<Item = &'a [Vec<Point>]>) {
        let mut outlines = [const { String::new() }; HUES];
        for (index, faces) in groups.enumerate() {
            outlines[index % HUES].extend(faces.iter().map(|face| self.frame.ring(face)));
        }
        for (hue, outlines) in outlines.iter().enumerate() {
            self.site += &path(&format!("wash hue{hue}"), outlines);
        }
    }

    fn splitters(&mut self, Subdivision { splitters, faces }: &Subdivision) -> Row {
        self.site += &path("rule", &self.frame.lines(splitters.iter().copied()));
        let detail = format!(
            "{}, between {}",
            count(faces.len(), "face"),
            count(splitters.len(), "splitter")
        );
        Row::key(path("rule", "M0-7V7"), "faces", detail)
    }

    fn separators(&mut self, Separators { level, levels, faces, sides }: &Separators) -> Row {
        let outlines: String = faces.iter().map(|face| self.frame.ring(face)).collect();
        self.site += &path("separator", &outlines);
        let split =
            format!("{} between {}", count(faces.len(), "face"), count(sides.len(), "side"));
        let detail = match levels {
            0 => "none: there is too little to split".to_owned(),
            1 => format!("level 0, the only one: {split}"),
            _ => format!("level {level} of {levels} levels (0–{}): {split}", levels - 1),
        };
        Row::key(path("separator", "M-5-7h10v14h-10z"), "separators", detail)
    }

    fn sight(&mut self, Sight { from, seen, reach }: &Sight) -> Row {
        self.site.extend(reach.iter().map(|outline| path("wash hue0", &self.frame.ring(outline))));
        self.site += &path("ray", &self.frame.lines(seen.iter().map(|&to| Line::new(from.at, to))));
        self.dots("", seen.iter().copied(), 6.0);
        if reach.is_some() {
            let detail = format!("{} has {}", from.name, count(seen.len(), "link"));
            return Row::key(circle("wash hue0", 7.0), "reach", detail);
        }
        let detail = format!("{} sees {}", from.name, count(seen.len(), "node"));
        Row::key(path("ray", "M12-6L-12 0L12 6M-12 0H12"), "sight", detail)
    }

    pub(super) fn dots(&mut self, class: &str, points: impl IntoIterator<Item = Point>, size: f64) {
        let data = self.frame.dots(points);
        put!(self.site, r#"<path class="dots {class}" stroke-width="{}" d="{data}"/>"#, px(size));
    }

    pub(super) fn dot_size(&self, nodes: usize) -> f64 {
        (self.frame.spacing(nodes) / 3.0).clamp(4.0, 10.0)
    }
}
