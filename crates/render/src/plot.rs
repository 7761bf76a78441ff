//! Table size against stretch, for choosing a scheme and its ε.

use kurbo::{Point, Rect, Size};

use crate::marks::{Marks, Spot};
use crate::markup::{document, path, placed, polyline, put};
use crate::numbers::{exact, multiples, round_step};
use crate::text::{Align, PLAIN, SMALL, STRONG};
use crate::theme::{HUES, Theme};

/// What one scheme achieves over a range of ε.
#[derive(Clone, Debug)]
pub struct Series {
    name: String,
    samples: Vec<Sample>,
}

impl Series {
    /// A scheme's name, and its samples in order of ε.
    pub fn new(name: String, samples: Vec<Sample>) -> Series {
        Series { name, samples }
    }
}

/// What a scheme achieves with one ε.
#[derive(Clone, Copy, Debug)]
pub struct Sample {
    epsilon: f64,
    entries: f64,
    stretch_mean: f64,
    stretch_max: f64,
}

impl Sample {
    /// `entries` is the mean a node. The stretches are the routes' mean and worst.
    pub fn new(epsilon: f64, entries: f64, stretch_mean: f64, stretch_max: f64) -> Sample {
        Sample { epsilon, entries, stretch_mean, stretch_max }
    }
}

const SIZE: Size = Size::new(1000.0, 500.0);
/// Series differ in shape as well as in colour.
const SHAPES: [&str; 3] =
    ["M-5 0a5 5 0 1 0 10 0a5 5 0 1 0-10 0", "M-4.5-4.5h9v9h-9z", "M0-6L6 4.5H-6z"];

/// An SVG file that plots table size against mean and against worst stretch. `full_table` is the
/// number of entries in a table that lists every destination.
pub fn plot(series: &[Series], full_table: usize, theme: Theme) -> String {
    let mut body = STRONG.set("Table entries a node", Point::new(24.0, 28.0), Align::Start);
    body += &key(series);
    let panel = |left: f64, title, stretch| {
        let area = Rect::new(left, 60.0, left + 400.0, SIZE.height - 60.0);
        Panel::new(area, series, full_table as f64, stretch).draw(title)
    };
    body += &panel(70.0, "Mean stretch", |sample| sample.stretch_mean);
    body += &panel(560.0, "Worst stretch", |sample| sample.stretch_max);
    document("Table size against stretch", SIZE, &theme.style(), &body)
}

fn symbol(index: usize) -> String {
    path(&format!("solid hue{}", index % HUES), SHAPES[index % SHAPES.len()])
}

fn key(series: &[Series]) -> String {
    let mut key = String::new();
    let mut right = SIZE.width - 40.0;
    for (index, Series { name, .. }) in series.iter().enumerate().rev() {
        right -= STRONG.measure(name).width;
        key += &STRONG.set(name, Point::new(right, 28.0), Align::Start);
        key += &placed(Point::new(right - 12.0, 28.0), &symbol(index));
        right -= 36.0;
    }
    key
}

/// One pair of axes: stretch from 1 to the right, entries upward on a logarithmic scale.
struct Panel<'a> {
    area: Rect,
    series: &'a [Series],
    full_table: f64,
    stretch: fn(&Sample) -> f64,
    /// The values at the edges of `area`: stretch in x, and the logarithm of entries in y.
    range: Rect,
}

impl<'a> Panel<'a> {
    fn new(area: Rect, series: &'a [Series], full_table: f64, stretch: fn(&Sample) -> f64) -> Self {
        let range = series
            .iter()
            .flat_map(|series| plottable(series, stretch))
            .map(|sample| Point::new(stretch(sample), decades(sample.entries)))
            .fold(Rect::new(1.0, decades(full_table), 1.01, decades(full_table)), |r, p| {
                r.union_pt(p)
            });
        Panel { area, series, full_table, stretch, range: range.inflate(range.width() * 0.07, 0.2) }
    }

    fn at(&self, stretch: f64, entries: f64) -> Point {
        let Panel { area, range, .. } = self;
        Point::new(
            area.x0 + (stretch - range.x0) / range.width() * area.width(),
            area.y1 - (decades(entries) - range.y0) / range.height() * area.height(),
        )
    }

    fn draw(&self, title: &str) -> String {
        let mut svg = self.axes();
        svg += &STRONG.set(
            title,
            Point::new(self.area.center().x, self.area.y1 + 38.0),
            Align::Middle,
        );

        let level = self.at(1.0, self.full_table).y;
        let ends = [Point::new(self.area.x0, level), Point::new(self.area.x1, level)];
        svg += &path("shortest quiet", &polyline(ends));
        let caption = format!("full table: {}", self.full_table);
        svg += &PLAIN.set(&caption, Point::new(self.area.x1 - 8.0, level - 10.0), Align::End);

        let mut marks = Marks::new(1.0);
        let mut labels = Vec::new();
        for (index, series) in self.series.iter().enumerate() {
            let place = |sample: &Sample| self.at((self.stretch)(sample), sample.entries);
            let line = polyline(plottable(series, self.stretch).map(place));
            svg += &path(&format!("line hue{}", index % HUES), &line);
            for sample in plottable(series, self.stretch) {
                marks.marker(place(sample), 5.0, symbol(index));
                labels.push((place(sample), format!("ε {}", exact(sample.epsilon))));
            }
        }
        for (at, label) in labels {
            let mut spots = Spot::around(at, 5.0, SMALL.measure(&label));
            // The curves run mostly level, so a label level with its point would be struck through.
            spots.retain(|spot| {
                spot.room.center().y != 0.0 && self.area.contains_rect(spot.cover(1.0))
            });
            marks.text(spots, SMALL, &label);
        }
        svg + &marks.to_svg()
    }

    fn axes(&self) -> String {
        let Panel { area, range, .. } = *self;
        let (mut grid, mut ticks) = (String::new(), String::new());
        for stretch in multiples(round_step(range.width() / 8.0), range.x0.max(0.999_999), range.x1)
        {
            let x = self.at(stretch, 1.0).x;
            grid += &polyline([Point::new(x, area.y0), Point::new(x, area.y1)]);
            ticks += &SMALL.set(&exact(stretch), Point::new(x, area.y1 + 14.0), Align::Middle);
        }
        let rounds = (0..9).flat_map(|power| [1.0, 2.0, 5.0].map(|k| k * 10f64.powi(power)));
        for entries in rounds.filter(|&entries| (range.y0..range.y1).contains(&decades(entries))) {
            let y = self.at(1.0, entries).y;
            grid += &polyline([Point::new(area.x0, y), Point::new(area.x1, y)]);
            ticks += &SMALL.set(&exact(entries), Point::new(area.x0 - 8.0, y), Align::End);
        }
        let corners =
            [(area.x0, area.y0), (area.x0, area.y1), (area.x1, area.y1), (area.x1, area.y0)];
        let mut svg = path("floor", &polyline(corners.map(Point::from)));
        svg += &path("grid", &grid);
        svg += &path("rule", &polyline(corners[..3].iter().map(|&corner| corner.into())));
        put!(svg, r#"<g class="caption">{ticks}</g>"#);
        svg
    }
}

/// A domain without a pair of nodes has no stretch to plot.
fn plottable(series: &Series, stretch: fn(&Sample) -> f64) -> impl Iterator<Item = &Sample> {
    series
        .samples
        .iter()
        .filter(move |sample| stretch(sample).is_finite() && sample.entries.is_finite())
}

fn decades(entries: f64) -> f64 {
    entries.max(1.0).log10()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sample(epsilon: f64, entries: f64, stretch: f64) -> Sample {
        Sample { epsilon, entries, stretch_mean: stretch, stretch_max: stretch * stretch }
    }

    #[test]
    fn smaller_tables_lie_lower_and_longer_routes_further_right() {
        let series = [Series {
            name: "runs".into(),
            samples: vec![sample(0.0, 100.0, 1.0), sample(1.0, 10.0, 1.2)],
        }];
        let panel =
            Panel::new(Rect::new(0.0, 0.0, 400.0, 400.0), &series, 1000.0, |s| s.stretch_mean);
        let (full, exact, small) =
            (panel.at(1.0, 1000.0), panel.at(1.0, 100.0), panel.at(1.2, 10.0));
        assert!(exact.x < small.x && full.y < exact.y);
        assert!(((exact.y - full.y) - (small.y - exact.y)).abs() < 1e-9, "a decade is a decade");
        assert!([full, exact, small].iter().all(|&point| panel.area.contains(point)));
    }

    #[test]
    fn odd_names_and_numbers_give_a_sound_file() {
        let samples = vec![sample(0.5, 0.0, f64::NAN), sample(1.0, 0.0, 1.0)];
        let svg = plot(&[Series { name: "<b>&".into(), samples }], 0, Theme::Auto);
        let file = roxmltree::Document::parse(&svg).unwrap();
        assert!(file.descendants().any(|node| node.text() == Some("<b>&")));
        assert!(!svg.contains("NaN") && !svg.contains("inf"));
    }
}
