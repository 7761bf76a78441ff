//! The account of an import.

use serde::Serialize;

use crate::message::{counted, excerpt, listed, quoted};

/// What was read, what became of it, and what was left out. The fields' names are the keys of
/// `domc import --json`.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Summary {
    /// Polygons in the map. Each part of a MultiPolygon is one.
    pub polygons_read: usize,
    /// Points in the map.
    pub points_read: usize,
    /// Lines in the map.
    pub lines_read: usize,
    /// Floors in the domain.
    pub floors: usize,
    /// Walls in the domain.
    pub walls: usize,
    /// Obstacles in the domain.
    pub obstacles: usize,
    /// Their vertices.
    pub vertices: usize,
    /// Points in the domain.
    pub points: usize,
    /// Nodes in the domain: its points, and the corners of its ground.
    pub nodes: usize,
    /// The parts of the ground between which there is no route.
    pub islands: usize,
    /// The area of the ground before any clearance is taken, if it has a floor.
    pub ground_area: Option<f64>,
    /// The obstacles' area over that of the polygons' union with its holes filled.
    pub area_ratio: f64,
    /// Polygons that share their obstacle with another.
    pub polygons_merged: usize,
    /// Polygons that crossed or touched themselves, repeated a vertex or were not closed.
    pub polygons_repaired: usize,
    /// Holes of single polygons.
    pub holes_filled: usize,
    /// Open ground that several polygons close in.
    pub courtyards_filled: usize,
    /// Points moved a few millimetres, off a vertex or out of a wall.
    pub points_nudged: usize,
    /// Closed lines that became polygons.
    pub lines_filled: usize,
    /// Cracks that `gap` closed, and those of under a millimetre in a plan.
    pub cracks_closed: usize,
    /// Cracks under 5 cm wide that routes may still pass through.
    pub cracks: usize,
    /// Small islands of a robot's map, left out.
    pub islands_dropped: usize,
    /// Lines and shapes of a drawing's fine detail, which became their outline.
    pub details_merged: usize,
    /// Islands inside a drawing's walls and furniture, which are now blocked.
    pub insides_filled: usize,
    /// Polygons without area, left out.
    pub skipped_flat: usize,
    /// Lines, left out.
    pub skipped_lines: usize,
    /// Those of them that are closed.
    pub skipped_closed_lines: usize,
    /// Features that do not meet the conditions.
    pub skipped_unwanted: usize,
    /// Layers that were not taken.
    pub skipped_layers: Vec<String>,
    /// Null and empty geometries.
    pub skipped_empty: usize,
    /// Polygons and points outside the clipping box.
    pub skipped_outside: usize,
    /// Points inside obstacles, kept only as comments.
    pub skipped_points_inside: usize,
    /// Points in walls or off the floor, kept only as comments.
    pub skipped_points_off_ground: usize,
    /// Points within the clearance, kept only as comments.
    pub skipped_points_too_close: usize,
    /// Points in the place of an earlier one, kept only as comments.
    pub skipped_points_repeated: usize,
    /// In a table, the heading of the column that was read, or else its number from 1.
    pub column: Option<String>,
    /// Other columns that have geometries, left out.
    pub skipped_columns: Vec<String>,
    /// The map's coordinate system, as the domain records it.
    pub crs: String,
    /// `metre` or `foot`, if lengths in the domain are known to be in one of those.
    pub unit: Option<String>,
    /// What the domain's coordinates are, in a sentence.
    pub coordinates: String,
    /// Where the site lies and how large it is, in a sentence.
    pub site: String,
    /// The box round it in the domain: the least x and y, and then the greatest.
    pub extent: [f64; 4],
    /// What else was guessed, dropped or changed, each with the flag that changes it.
    pub notes: Vec<String>,
    /// Why the domain may not be what was meant.
    pub warnings: Vec<String>,
}

impl Summary {
    /// A line for each kind of change or omission that there was.
    pub fn changes(&self) -> Vec<String> {
        let counts = [
            ("merged", self.polygons_merged, "polygon", " with others"),
            (
                "repaired",
                self.polygons_repaired,
                "polygon",
                " (unclosed, self-touching or with a repeated vertex)",
            ),
            ("filled", self.holes_filled, "hole", ""),
            ("filled", self.courtyards_filled, "courtyard", " closed in by several polygons"),
            ("filled", self.lines_filled, "closed line", ""),
            (
                "merged",
                self.details_merged,
                "shape",
                " of fine detail into outlines; --detail 0 keeps them",
            ),
            (
                "filled",
                self.insides_filled,
                "island",
                " inside walls or furniture; --keep-islands keeps them",
            ),
            ("closed", self.cracks_closed, "crack", ""),
            ("left", self.cracks, "crack", " under 5 cm wide open; --gap D closes those under D"),
            (
                "dropped",
                self.islands_dropped,
                "island",
                " under 1% of the largest; --keep-islands keeps them",
            ),
            ("nudged", self.points_nudged, "point", " off a wall or a corner"),
            ("skipped", self.skipped_flat, "polygon", " without area"),
            ("skipped", self.skipped_lines, "line", ""),
            ("skipped", self.skipped_unwanted, "feature", " that --where does not match"),
            ("skipped", self.skipped_empty, "feature", " with a null or empty geometry"),
            ("skipped", self.skipped_outside, "feature", " outside the box"),
            ("skipped", self.skipped_points_inside, "point", " inside an obstacle"),
            ("skipped", self.skipped_points_off_ground, "point", " in a wall or off the floor"),
            ("skipped", self.skipped_points_too_close, "point", " within the clearance"),
            ("skipped", self.skipped_points_repeated, "point", " in the place of another"),
        ];
        let line = |(verb, count, noun, rest): (&str, usize, &str, &str)| {
            (count > 0).then(|| format!("{verb} {}{rest}", counted(count, noun)))
        };
        let layers = (!self.skipped_layers.is_empty()).then(|| {
            let (count, names) = (self.skipped_layers.len(), self.skipped_layers.iter());
            let names = listed(names.map(|name| quoted(name)), 6);
            format!("skipped {}: {names}; --layer takes more", counted(count, "layer"))
        });
        let columns = self.skipped_columns.iter().map(|other| {
            let (other, read) =
                (excerpt(other), excerpt(self.column.as_deref().unwrap_or_default()));
            format!(
                "skipped column {other}, which has geometries like {read}; --column chooses one"
            )
        });
        counts.into_iter().filter_map(line).chain(layers).chain(columns).collect()
    }
}
