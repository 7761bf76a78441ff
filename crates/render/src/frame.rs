//! From the domain's units, with y upward or downward, to the plan's pixels, with y downward.

use domc_compiler::YAxis;
use kurbo::{Line, Point, Rect, Size};
use serde::Serialize;

use crate::markup::{At, polyline};

/// A plan is at most this much higher than it may be wide.
const TALLEST: f64 = 0.8;

#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Frame {
    pub left: f64,
    pub top: f64,
    /// Pixels a unit.
    pub scale: f64,
    pub width: f64,
    pub height: f64,
    /// Whether `top` is the least y, and not the greatest.
    #[serde(rename = "yDown")]
    pub is_y_down: bool,
}

impl Frame {
    /// The frame that shows `extent` in at most `width` pixels.
    pub(crate) fn new(extent: Rect, width: f64, y_axis: YAxis) -> Frame {
        let scale = (width / extent.width()).min(width * TALLEST / extent.height());
        let Size { width, height } = extent.size() * scale;
        let is_y_down = y_axis == YAxis::Down;
        let top = if is_y_down { extent.y0 } else { extent.y1 };
        Frame { left: extent.x0, top, scale, width, height, is_y_down }
    }

    pub(crate) fn area(&self) -> Rect {
        Rect::new(0.0, 0.0, self.width, self.height)
    }

    /// How many pixels apart so many nodes would lie, if spread evenly.
    pub(crate) fn spacing(&self, nodes: usize) -> f64 {
        (self.area().area() / nodes.max(1) as f64).sqrt()
    }

    pub(crate) fn at(&self, point: Point) -> Point {
        let below_top = if self.is_y_down { point.y - self.top } else { self.top - point.y };
        Point::new((point.x - self.left) * self.scale, below_top * self.scale)
    }

    pub(crate) fn all(&self, points: &[Point]) -> Vec<Point> {
        points.iter().map(|&point| self.at(point)).collect()
    }

    /// Path data for a closed outline.
    pub(crate) fn ring(&self, points: &[Point]) -> String {
        if points.is_empty() { String::new() } else { polyline(self.all(points)) + "Z" }
    }

    pub(crate) fn rings(&self, rings: &[Vec<Point>]) -> String {
        rings.iter().map(|ring| self.ring(ring)).collect()
    }

    /// Path data for separate segments.
    pub(crate) fn lines(&self, lines: impl IntoIterator<Item = Line>) -> String {
        lines.into_iter().map(|line| polyline([self.at(line.p0), self.at(line.p1)])).collect()
    }

    /// Path data for dots, as strokes of no length: thousands then cost a viewer one element.
    pub(crate) fn dots(&self, points: impl IntoIterator<Item = Point>) -> String {
        points.into_iter().map(|point| format!("M{}h0", At(self.at(point)))).collect()
    }
}
