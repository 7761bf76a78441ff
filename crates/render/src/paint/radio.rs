//! The links, islands, cut nodes and load of a radio network.

use kurbo::Point;

use super::{Band, Painting, Row, circle, count};
use crate::drawing::Radio;
use crate::markup::{path, put, px};
use crate::theme::{HEATS, HUES};

impl Painting {
    /// The largest island is grey, so that the others stand out.
    pub(super) fn links(&mut self, Radio { range, links, islands, .. }: &Radio) -> Vec<Row> {
        let devices: usize = islands.iter().map(|(places, _)| places.len()).sum();
        for (index, (places, lines)) in islands.iter().enumerate() {
            let hue = index
                .checked_sub(1)
                .map_or("quiet".to_owned(), |it| format!("hue{}", (it + 1) % HUES));
            self.site += &path(&format!("link {hue}"), &self.frame.lines(lines.iter().copied()));
            if index > 0 {
                self.dots(
                    &format!("halo {hue}"),
                    places.iter().copied(),
                    2.4 * self.dot_size(devices),
                );
            }
        }
        let within = range.map(|range| format!(" within {range}")).unwrap_or_default();
        let mut detail = format!("{links}{within}, between {}", count(devices, "device"));
        if *links > 0 && islands.iter().all(|(_, lines)| lines.is_empty()) {
            detail += ": too many to draw";
        }
        let mut rows = vec![Row::key(path("link quiet", "M-12 0H12"), "links", detail)];
        if let [(largest, _), _, ..] = &islands[..] {
            let others = count(devices - largest.len(), "device");
            let detail = format!("{}; colours mark the {others} off the largest", islands.len());
            rows.push(Row::key(circle("wash hue1", 7.0), "radio islands", detail));
        }
        rows
    }

    pub(super) fn cut_nodes(&mut self, Radio { cut_nodes, .. }: &Radio) -> Option<Row> {
        let mark = r#"<g class="error"><path class="ring" d="M0-8L8 0L0 8L-8 0z"/></g>"#;
        // It claims no more room than a point, or there would be none for the device's name.
        for &at in cut_nodes {
            self.marks.marker(self.frame.at(at), 4.5, mark.to_owned());
        }
        let detail =
            format!("{}, whose failure splits an island", count(cut_nodes.len(), "device"));
        (!cut_nodes.is_empty()).then(|| Row::key(mark.to_owned(), "cut nodes", detail))
    }

    /// Busier devices get larger dots, further along a scale in equal steps up to the busiest.
    pub(super) fn load(&mut self, loads: &[(Point, f64)]) -> Row {
        let most = loads.iter().map(|load| load.1).fold(0.0, f64::max);
        let heat_of = |load: f64| ((load / most * HEATS as f64) as usize).min(HEATS - 1);
        let percent = |share: f64| px((share * 1e3).round() / 10.0);
        let (mut swatch, mut bands) = (String::new(), Vec::new());
        for heat in (0..HEATS).filter(|_| most > 0.0) {
            let class = format!("heat{heat}");
            let busy = loads.iter().filter(|load| load.1 > 0.0 && heat_of(load.1) == heat);
            let size = self.dot_size(loads.len()) * (1.3 + 0.5 * heat as f64);
            self.dots(&class, busy.map(|load| load.0), size);
            let x = 5.0 * heat as f64 - 12.5;
            put!(swatch, r#"<rect class="spot {class}" x="{x}" y="-5" width="5" height="10"/>"#);
            let label = format!("to {}%", percent(most * (heat + 1) as f64 / HEATS as f64));
            bands.push(Band {
                swatch: circle(&format!("spot {class}"), 4.0 + 0.5 * heat as f64),
                label,
            });
        }
        let detail = format!("the busiest node passes on {}% of all routes", percent(most));
        Row { bands, ..Row::key(swatch, "load", detail) }
    }
}
