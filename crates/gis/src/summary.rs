//! The account of an import.

use serde::Serialize;

use crate::error::excerpt;

/// What was read, what became of it, and what was left out. The fields' names are the keys of
/// `domc import --json`.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Summary {
    /// Polygons in the map. Each part of a MultiPolygon is one.
    pub polygons_read: usize,
    /// Points in the map.
    pub points_read: usize,
    /// Obstacles in the domain.
    pub obstacles: usize,
    /// Their vertices.
    pub vertices: usize,
    /// Points in the domain.
    pub points: usize,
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
    /// Polygons without area, left out.
    pub skipped_flat: usize,
    /// Lines, left out.
    pub skipped_lines: usize,
    /// Null and empty geometries.
    pub skipped_empty: usize,
    /// Polygons and points outside the clipping box.
    pub skipped_outside: usize,
    /// Points inside obstacles, kept only as comments.
    pub skipped_points_inside: usize,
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
            ("nudged", self.points_nudged, "point", " off a wall or a corner"),
            ("skipped", self.skipped_flat, "polygon", " without area"),
            ("skipped", self.skipped_lines, "line", ""),
            ("skipped", self.skipped_empty, "feature", " with a null or empty geometry"),
            ("skipped", self.skipped_outside, "feature", " outside the box"),
            ("skipped", self.skipped_points_inside, "point", " inside an obstacle"),
            ("skipped", self.skipped_points_repeated, "point", " in the place of another"),
        ];
        let line = |(verb, count, noun, rest): (&str, usize, &str, &str)| {
            let plural = if count == 1 { "" } else { "s" };
            (count > 0).then(|| format!("{verb} {count} {noun}{plural}{rest}"))
        };
        let columns = self.skipped_columns.iter().map(|other| {
            let (other, read) =
                (excerpt(other), excerpt(self.column.as_deref().unwrap_or_default()));
            format!(
                "skipped column {other}, which has geometries like {read}; --column chooses one"
            )
        });
        counts.into_iter().filter_map(line).chain(columns).collect()
    }
}
