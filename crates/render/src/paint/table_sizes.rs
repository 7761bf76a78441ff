//! The layer that shows how many entries each node stores.

use kurbo::Point;

use super::{Band, Painting, Row, circle};
use crate::marks::{Spot, Zooms};
use crate::markup::put;
use crate::text::SMALL;
use crate::theme::HEATS;

impl Painting {
    /// Larger tables get larger dots, further along a scale on which each colour has as many nodes.
    /// Equal tables share a colour, so some colours may go unused.
    pub(super) fn table_sizes(&mut self, sizes: &[(Point, usize)]) -> Option<Row> {
        let mut sorted: Vec<usize> = sizes.iter().map(|&(_, entries)| entries).collect();
        sorted.sort_unstable();
        let (least, most) = (sorted.first()?, sorted.last()?);
        let heat_of =
            |entries| sorted.partition_point(|&other| other < entries) * HEATS / sorted.len();
        let (mut swatch, mut bands) = (String::new(), Vec::new());
        for heat in 0..HEATS {
            let class = format!("heat{heat}");
            put!(
                swatch,
                r#"<rect class="spot {class}" x="{}" y="-5" width="5" height="10"/>"#,
                5.0 * heat as f64 - 12.5
            );
            let (places, entries): (Vec<Point>, Vec<usize>) =
                sizes.iter().copied().filter(|&(_, entries)| heat_of(entries) == heat).unzip();
            let Some(label) = range(&entries) else { continue };
            self.dots(&class, places, self.dot_size(sizes.len()) * (0.8 + 0.15 * heat as f64));
            let radius = 4.0 + 0.5 * heat as f64;
            bands.push(Band { swatch: circle(&format!("spot {class}"), radius), label });
        }
        let mean = sorted.iter().sum::<usize>() as f64 / sizes.len() as f64;
        let detail = format!("from {least} to {most} entries, {mean:.1} on average");
        Some(Row { bands, ..Row::key(swatch, "table sizes", detail) })
    }

    pub(super) fn label_table_sizes(&mut self, sizes: &[(Point, usize)]) {
        let zooms = Zooms::from(50.0 / self.frame.spacing(sizes.len()));
        for (at, entries) in sizes {
            let text = entries.to_string();
            let spots = Spot::around(self.frame.at(*at), 6.0, SMALL.measure(&text));
            self.marks.text(
                spots.into_iter().take(4).map(|spot| Spot { zooms, ..spot }),
                SMALL,
                &text,
            );
        }
    }
}

/// The least and the greatest of some numbers, as in "12–30".
fn range(numbers: &[usize]) -> Option<String> {
    let (least, most) = (numbers.iter().min()?, numbers.iter().max()?);
    Some(if least == most { least.to_string() } else { format!("{least}–{most}") })
}

#[cfg(test)]
mod tests {
    use domc_compiler::Compiler;

    use super::*;
    use crate::{Drawing, Options};

    fn bands(entries: &[usize]) -> Vec<String> {
        let drawing = Drawing::new(&Compiler::new("").snapshot(), None, &Options::default());
        let sizes: Vec<_> = entries.iter().map(|&entries| (Point::ZERO, entries)).collect();
        let row = Painting::new(&drawing.unwrap(), 960.0, 1.0).table_sizes(&sizes).unwrap();
        row.bands.into_iter().map(|band| band.label).collect()
    }

    #[test]
    fn each_colour_in_use_has_its_range() {
        assert_eq!(
            bands(&[90, 1, 2, 3, 5, 8, 8, 20, 30, 40]),
            ["1–2", "3–5", "8", "20–30", "40–90"]
        );
        assert_eq!(bands(&[7, 7, 7, 7, 9]), ["7", "9"]);
    }
}
