//! A picture as a file: each level's plan with its grid and scale, and the legend below.

use kurbo::{Point, Size, Vec2};

use crate::frame::Frame;
use crate::markup::{document, path, placed, polyline};
use crate::numbers::{exact, multiples, round_step, with_unit};
use crate::paint::{Band, Painting, Row};
use crate::text::{Align, HEADING, PLAIN, SMALL, STRONG, shorten};
use crate::{Drawing, Theme};

const MARGIN: f64 = 28.0;
/// The legend needs this much, however narrow the plan is.
const LEAST_WIDTH: f64 = 760.0;
const ROW_HEIGHT: f64 = 20.0;
const MOST_ROWS: usize = 40;
/// The least distance between two lines of the grid.
const SPACING: f64 = 70.0;
/// The room for a level's name, and between two levels.
const HEADING_HEIGHT: f64 = 22.0;
const GAP: f64 = 36.0;

/// An SVG file of a drawing, whose plan is at most `width` pixels wide. Labels keep their size, so
/// a wider plan has room for more of them. Several levels stand side by side, each two thirds as wide.
pub fn svg(drawing: &Drawing, theme: Theme, title: &str, width: u32) -> String {
    let count = drawing.each_level().count();
    let width = f64::from(width.max(1)) * if count > 1 { 2.0 / 3.0 } else { 1.0 };
    let paintings = Vec::from_iter(drawing.each_level().map(|it| Painting::new(it, width, 1.0)));
    let (frame, columns) = (paintings[0].frame, if count == 4 { 2 } else { count.min(3) });
    let (grid, has_headings) = (Grid::new(frame), drawing.levels.names.len() > 1);
    let heading = if has_headings { HEADING_HEIGHT } else { 0.0 };
    let cell =
        Size::new(grid.caption_width + frame.width + GAP, heading + frame.height + GAP + 10.0);
    let plans = columns as f64 * cell.width - GAP;
    let width = (plans + 2.0 * MARGIN).max(LEAST_WIDTH);
    let origin = Point::new((width - plans) / 2.0 + grid.caption_width, MARGIN + heading);

    let (mut body, legend) = (String::new(), legend(drawing, &paintings));
    for (index, (level, painting)) in drawing.each_level().zip(&paintings).enumerate() {
        let Painting { ground, site, routes, marks, .. } = painting;
        let source = level.source.as_ref().map(|source| source.placed(frame).markup());
        let ground = ground.clone() + &source.unwrap_or_default();
        let plan = [&*ground, &grid.lines, site, routes, &marks.to_svg()].join("\n");
        let mut captions = grid.captions.clone();
        if has_headings {
            captions +=
                &HEADING.set(&shorten(level.level_name()), Point::new(0.0, -14.0), Align::Start);
        }
        let offset = Vec2::new(
            (index % columns) as f64 * cell.width,
            (index / columns) as f64 * cell.height,
        );
        body += &placed(origin + offset, &format!(r#"{plan}<g class="caption">{captions}</g>"#));
    }

    let top = MARGIN + count.div_ceil(columns) as f64 * cell.height;
    let bar = grid.step * frame.scale;
    let (rows, height) = rows(&legend, width - 2.0 * MARGIN - bar - 16.0);
    let below = placed(Point::new(MARGIN, top), &rows)
        + &placed(
            Point::new(width - MARGIN - bar, top),
            &scale_bar(with_unit(exact(grid.step), drawing.unit), bar),
        );
    body += &format!("\n<g class=\"caption\">{below}</g>");
    document(title, Size::new(width, top + height.max(ROW_HEIGHT) + 6.0), &theme.style(), &body)
}

/// The lines of all levels, each once. One that is true of some levels only says which.
fn legend(drawing: &Drawing, paintings: &[Painting]) -> Vec<Row> {
    let mut rows: Vec<(&Row, Vec<&str>)> = Vec::new();
    for (index, (level, painting)) in drawing.each_level().zip(paintings).enumerate() {
        for row in &painting.legend {
            let is_same =
                |it: &&mut (&Row, _)| (&it.0.title, &it.0.detail) == (&row.title, &row.detail);
            match rows.iter_mut().filter(|_| index > 0).find(is_same) {
                Some((_, levels)) => levels.push(level.level_name()),
                None => rows.push((row, vec![level.level_name()])),
            }
        }
    }
    let row = |(row, levels): (&Row, Vec<&str>)| match levels.len() < paintings.len() {
        true => Row { detail: format!("on {}: {}", levels.join(", "), row.detail), ..row.clone() },
        false => row.clone(),
    };
    rows.into_iter().map(row).collect()
}

/// Lines at round coordinates, captioned along the left and the bottom.
struct Grid {
    step: f64,
    lines: String,
    captions: String,
    caption_width: f64,
}

impl Grid {
    fn new(frame: Frame) -> Grid {
        let Frame { left, top, scale, width, height, is_y_down } = frame;
        let step = round_step(SPACING / scale).max(1e-6);
        let (mut lines, mut captions, mut caption_width) = (String::new(), String::new(), 0.0f64);
        let mut free_from = f64::NEG_INFINITY;
        for value in multiples(step, left, left + width / scale) {
            let (x, caption) = ((value - left) * scale, exact(value));
            lines += &polyline([Point::new(x, 0.0), Point::new(x, height)]);
            let room = SMALL.measure(&caption).width;
            if x >= free_from && room / 2.0 <= x.min(width - x) + MARGIN {
                captions += &SMALL.set(&caption, Point::new(x, height + 14.0), Align::Middle);
                free_from = x + room + 16.0;
            }
        }
        let least = if is_y_down { top } else { top - height / scale };
        let greatest = if is_y_down { top + height / scale } else { top };
        for value in multiples(step, least, greatest) {
            let (y, caption) = (frame.at(Point::new(left, value)).y, exact(value));
            lines += &polyline([Point::new(0.0, y), Point::new(width, y)]);
            captions += &SMALL.set(&caption, Point::new(-8.0, y), Align::End);
            caption_width = caption_width.max(SMALL.measure(&caption).width);
        }
        Grid { step, lines: path("grid", &lines), captions, caption_width }
    }
}

fn scale_bar(length: String, pixels: f64) -> String {
    let bar = [(0.0, 0.0), (0.0, 5.0), (pixels, 5.0), (pixels, 0.0)].map(Point::from);
    path("rule", &polyline(bar))
        + &SMALL.set(&length, Point::new(pixels / 2.0, -3.0), Align::Middle)
}

/// The legend in `width` pixels, and its height.
fn rows(legend: &[Row], width: f64) -> (String, f64) {
    let (shown, left_out) = legend.split_at(legend.len().min(MOST_ROWS));
    let titles = shown.iter().map(|row| STRONG.measure(&shorten(&row.title)).width);
    let column = 36.0 + titles.fold(0.0, f64::max) + 12.0;
    let (mut svg, mut y) = (String::new(), 0.0);
    for Row { swatch, title, detail, bands, .. } in shown {
        svg += &placed(Point::new(14.0, y), swatch);
        svg += &STRONG.set(&shorten(title), Point::new(36.0, y), Align::Start);
        let x = if title.is_empty() { 36.0 } else { column };
        for line in PLAIN.wrap(detail, width - x) {
            svg += &(PLAIN.set(&line, Point::new(x, y), Align::Start) + "\n");
            y += ROW_HEIGHT;
        }
        if !bands.is_empty() {
            svg += &placed(Point::new(x, y), &scale(bands));
            y += ROW_HEIGHT;
        }
    }
    if !left_out.is_empty() {
        svg +=
            &PLAIN.set(&format!("and {} more", left_out.len()), Point::new(36.0, y), Align::Start);
        y += ROW_HEIGHT;
    }
    (svg, y)
}

/// The colours of a scale in one line, each before its values.
fn scale(bands: &[Band]) -> String {
    let (mut svg, mut x) = (String::new(), 0.0);
    for Band { swatch, label } in bands {
        svg += &placed(Point::new(x + 5.0, 0.0), swatch);
        svg += &PLAIN.set(label, Point::new(x + 15.0, 0.0), Align::Start);
        x += PLAIN.measure(label).width + 28.0;
    }
    svg
}
