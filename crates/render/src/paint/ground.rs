//! The declared shapes, and what they leave: the ground, its margin of clearance and its islands.

use domc_compiler::Role;
use kurbo::Point;

use super::{Painting, Row, attributes, count};
use crate::drawing::{Drawing, Ground, Shape, Target};
use crate::figures::twice_area;
use crate::markup::{path, put};
use crate::numbers::exact;

/// The second hue is too like the margin's.
const ISLAND_HUES: [usize; 4] = [0, 3, 2, 4];
const SWATCH: &str = "M-12-6h24v12h-24z";

impl Painting {
    /// The floors, as one background. Returns whether there are any.
    pub(super) fn floors(&mut self, drawing: &Drawing) -> bool {
        // One path each: floors that overlap and run opposite ways would cancel out in one.
        for floor in drawing.shapes_of(Role::Floor) {
            self.ground += &path("floor", &self.frame.rings(&floor.rings));
        }
        !self.ground.is_empty()
    }

    /// The solids, and the openings over them.
    pub(super) fn shapes(&mut self, drawing: &Drawing) {
        let classes = [
            (Role::Floor, "rim"),
            (Role::Obstacle, "obstacle"),
            (Role::Wall, "wall"),
            (Role::Opening, "opening"),
        ];
        for (role, class) in classes {
            for Shape { name, rings, .. } in drawing.shapes_of(role) {
                let target = attributes(&Target { kind: "obstacle", name: name.clone() });
                put!(
                    self.site,
                    "<path class=\"{class}\"{target} d=\"{}\"/>\n",
                    self.frame.rings(rings)
                );
            }
        }
    }

    /// All within `bounds` that is not ground, where no shapes are known that would show it.
    pub(super) fn blocked(&mut self, ground: &Ground, bounds: &str) {
        let areas = ground.boundary.iter().map(|ring| twice_area(ring));
        let outermost = areas.max_by(|a, b| a.abs().total_cmp(&b.abs()));
        let beyond = if outermost.is_some_and(|area| area < 0.0) { bounds } else { "" };
        self.site += &path("obstacle", &(self.frame.rings(&ground.boundary) + beyond));
    }

    /// The ground's boundary, margin and islands. Returns their lines of the legend.
    pub(super) fn ground(&mut self, ground: &Ground, has_links: bool) -> Vec<Row> {
        let boundary = self.frame.rings(&ground.boundary);
        let mut keys = Vec::new();
        if ground.clearance > 0.0 {
            let limit: String = ground.islands.iter().map(|it| self.frame.rings(it)).collect();
            self.site += &path("margin", &(boundary.clone() + &limit));
            let detail = format!("{}: routes keep out of this margin", exact(ground.clearance));
            keys.push(Row::key(path("margin", SWATCH), "clearance", detail));
        }
        if ground.islands.len() > 1 {
            self.tint_islands(&ground.islands);
            let apart = if has_links {
                "which only links join"
            } else {
                "with no route from one to another"
            };
            let detail = format!("{} of ground, {apart}", count(ground.islands.len(), "piece"));
            let swatch =
                path("island hue0", "M-12-6h11v12h-11z") + &path("island hue3", "M1-6h11v12H1z");
            keys.push(Row::key(swatch, "islands", detail));
        }
        self.site += &path("boundary", &boundary);
        keys
    }

    /// The island that has no end stays untinted.
    fn tint_islands(&mut self, islands: &[Vec<Vec<Point>>]) {
        let bounded = islands.iter().filter(|rings| rings.iter().any(|it| twice_area(it) < 0.0));
        let mut outlines = [const { String::new() }; ISLAND_HUES.len()];
        for (index, rings) in bounded.enumerate() {
            outlines[index % ISLAND_HUES.len()] += &self.frame.rings(rings);
        }
        for (hue, outlines) in ISLAND_HUES.iter().zip(&outlines) {
            self.site += &path(&format!("island hue{hue}"), outlines);
        }
    }
}
