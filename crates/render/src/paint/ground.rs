//! The declared shapes, and what they leave: the ground, its margin of clearance and its islands.

use std::collections::HashSet;

use domc_compiler::{Role, ShapeKind};
use kurbo::Point;

use super::{Painting, Row, attributes, count};
use crate::drawing::{Drawing, Ground, Shape, Target};
use crate::figures::{edges, twice_area};
use crate::markup::{path, put};
use crate::numbers::{exact, with_unit};

/// The second hue is too like the margin's.
const ISLAND_HUES: [usize; 4] = [0, 3, 2, 4];
const SWATCH: &str = "M-12-6h24v12h-24z";
const NO_OUTLINE: &str = r#" stroke-opacity="0""#;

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
        let pieces = pieces(drawing);
        let is_piece: HashSet<&str> = pieces.iter().map(|piece| &*piece.name).collect();
        for (role, class) in classes {
            // Two fills that meet leave a hairline, unless one fill lies beneath them both.
            if role == Role::Obstacle && !pieces.is_empty() {
                let whole: String = pieces.iter().map(|it| self.frame.rings(&it.rings)).collect();
                put!(self.site, "<path class=\"{class}\"{NO_OUTLINE} d=\"{whole}\"/>\n");
            }
            for Shape { name, rings, .. } in drawing.shapes_of(role) {
                let target = attributes(&Target { kind: "obstacle", name: name.clone() });
                let outline = if is_piece.contains(&**name) { NO_OUTLINE } else { "" };
                put!(
                    self.site,
                    "<path class=\"{class}\"{target}{outline} d=\"{}\"/>\n",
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
    pub(super) fn ground(
        &mut self,
        ground: &Ground,
        unit: Option<&str>,
        has_links: bool,
    ) -> Vec<Row> {
        let boundary = self.frame.rings(&ground.boundary);
        let mut keys = Vec::new();
        if ground.clearance > 0.0 {
            let limit: String = ground.islands.iter().map(|it| self.frame.rings(it)).collect();
            self.site += &path("margin", &(boundary.clone() + &limit));
            let width = with_unit(exact(ground.clearance), unit);
            let detail = format!("{width}: routes keep out of this margin");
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

/// The polygons that share a whole edge with another, as the pieces of a shape with a hole do. Their own
/// outlines would show that seam, so they are left to the ground's boundary, if it is drawn.
fn pieces(drawing: &Drawing) -> Vec<&Shape> {
    let polygons = || {
        let all = drawing.shapes_of(Role::Obstacle);
        all.filter(|shape| shape.kind == ShapeKind::Polygon && drawing.ground.is_some())
    };
    let all: HashSet<_> = polygons().flat_map(sides).collect();
    polygons().filter(|shape| sides(shape).any(|[from, to]| all.contains(&[to, from]))).collect()
}

fn sides(shape: &Shape) -> impl Iterator<Item = [[u64; 2]; 2]> {
    let all = shape.rings.iter().flat_map(|ring| edges(ring));
    all.map(|edge| [edge.p0, edge.p1].map(|end| [end.x.to_bits(), end.y.to_bits()]))
}
