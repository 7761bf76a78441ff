//! Marks keep their size at every zoom, so they need room. This decides, once for all zooms, when
//! each may show: a viewer then only compares its zoom with two numbers, and no labels overlap.

use kurbo::{Point, Rect, Size, Vec2};
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{RTree, RTreeObject};

use crate::markup::placed;
use crate::text::{Align, Font};

/// No label shows below this zoom, at which the whole plan is the size of a stamp.
const LEAST_ZOOM: f64 = 0.2;
/// A narrow editor pane shows the whole plan at about this zoom. A label that is visible there
/// gains nothing by moving to a worse spot.
pub(crate) const PANE_ZOOM: f64 = 0.5;
/// The gap kept between two labels, in pixels.
const GAP: f64 = 2.0;

/// The zooms from `from` up to but without `until`. At zoom 1 a pixel is a pixel of the SVG file.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Zooms {
    pub from: f64,
    pub until: f64,
}

impl Zooms {
    pub(crate) const ALL: Zooms = Zooms::from(0.0);

    pub(crate) const fn from(from: f64) -> Zooms {
        Zooms { from, until: f64::INFINITY }
    }

    fn meet(self, other: Zooms) -> Zooms {
        Zooms { from: self.from.max(other.from), until: self.until.min(other.until) }
    }

    fn is_empty(self) -> bool {
        self.from >= self.until
    }
}

/// A piece of SVG in screen pixels, pinned to a place on the plan.
pub(crate) struct Mark {
    pub anchor: Point,
    pub zooms: Zooms,
    pub glyph: String,
}

/// Where a label might go.
#[derive(Clone, Copy)]
pub(crate) struct Spot {
    pub anchor: Point,
    /// The room it takes, in screen pixels from the anchor.
    pub room: Rect,
    pub zooms: Zooms,
}

impl Spot {
    /// Room of `size` whose middle lies `offset` from the anchor.
    pub(crate) fn new(anchor: Point, offset: Vec2, size: Size) -> Spot {
        Spot { anchor, room: Rect::from_center_size(offset.to_point(), size), zooms: Zooms::ALL }
    }

    /// Eight spots round a marker of the given radius, the easiest to read first.
    pub(crate) fn around(anchor: Point, radius: f64, size: Size) -> Vec<Spot> {
        [(1., 0.), (0., -1.), (-1., 0.), (0., 1.), (1., -1.), (-1., -1.), (1., 1.), (-1., 1.)]
            .into_iter()
            .map(|(x, y)| {
                let clear = radius + GAP + 0.5;
                let offset =
                    Vec2::new(x * (clear + size.width / 2.0), y * (clear + size.height / 2.0));
                Spot::new(anchor, offset, size)
            })
            .collect()
    }

    /// The part of the plan that it covers at `zoom`.
    pub(crate) fn cover(&self, zoom: f64) -> Rect {
        self.room.scale_from_origin(1.0 / zoom) + self.anchor.to_vec2()
    }

    /// All that it ever covers: as the zoom grows, it shrinks towards its anchor.
    fn reach(&self) -> Rectangle<[f64; 2]> {
        let widest = Spot { room: self.room.inflate(GAP, GAP), ..*self };
        let reach = widest.cover(self.zooms.from.max(LEAST_ZOOM)).union_pt(self.anchor);
        Rectangle::from_corners([reach.x0, reach.y0], [reach.x1, reach.y1])
    }

    /// The zooms at which `other` is shown and in the way.
    fn clash(&self, other: &Spot) -> Zooms {
        let (mine, theirs) = (self.room.inflate(GAP, GAP), other.room);
        let apart = other.anchor - self.anchor;
        between(apart.x, mine.x0 - theirs.x1, mine.x1 - theirs.x0)
            .meet(between(apart.y, mine.y0 - theirs.y1, mine.y1 - theirs.y0))
            .meet(other.zooms)
    }
}

/// The zooms at which `distance`, magnified, lies between `low` and `high`.
fn between(distance: f64, low: f64, high: f64) -> Zooms {
    if distance == 0.0 {
        let until = if low < 0.0 && 0.0 < high { f64::INFINITY } else { 0.0 };
        return Zooms { from: 0.0, until };
    }
    let (a, b) = (low / distance, high / distance);
    Zooms { from: a.min(b), until: a.max(b) }
}

/// The marks of a picture. Earlier ones have the right of way.
pub(crate) struct Marks {
    marks: Vec<Mark>,
    taken: RTree<GeomWithData<Rectangle<[f64; 2]>, Spot>>,
    deepest_zoom: f64,
}

impl Marks {
    /// Marks that would show only beyond `deepest_zoom` are left out.
    pub(crate) fn new(deepest_zoom: f64) -> Marks {
        Marks { marks: Vec::new(), taken: RTree::new(), deepest_zoom }
    }

    /// Adds a mark that labels may cover.
    pub(crate) fn ornament(&mut self, anchor: Point, zooms: Zooms, glyph: String) {
        if zooms.from <= self.deepest_zoom {
            self.marks.push(Mark { anchor, zooms, glyph });
        }
    }

    /// Adds a mark that always shows, and that later labels keep clear of.
    pub(crate) fn marker(&mut self, anchor: Point, radius: f64, glyph: String) {
        self.take(Spot::new(anchor, Vec2::ZERO, Size::new(2.0 * radius, 2.0 * radius)), glyph);
    }

    /// Adds a label at the spot where it shows soonest, or the first of equally good ones.
    /// `glyph` draws it round a middle. Returns the zoom from which it shows, if it ever does.
    pub(crate) fn label(
        &mut self,
        spots: impl IntoIterator<Item = Spot>,
        glyph: impl FnOnce(Point) -> String,
    ) -> Option<f64> {
        let mut best: Option<Spot> = None;
        for spot in spots.into_iter().filter_map(|spot| self.cleared(spot)) {
            if best.is_none_or(|best| spot.zooms.from < best.zooms.from) {
                best = Some(spot);
            }
            if spot.zooms.from <= PANE_ZOOM {
                break;
            }
        }
        let best = best?;
        self.take(best, glyph(best.room.center()));
        Some(best.zooms.from)
    }

    /// Adds a label that is one line of text.
    pub(crate) fn text(
        &mut self,
        spots: impl IntoIterator<Item = Spot>,
        font: Font,
        text: &str,
    ) -> Option<f64> {
        self.label(spots, |middle| font.set(text, middle, Align::Middle))
    }

    /// `spot`, shown only from the zoom at which it has come clear of everything.
    fn cleared(&self, mut spot: Spot) -> Option<Spot> {
        spot.zooms.from = spot.zooms.from.max(LEAST_ZOOM);
        let shows = |zooms: Zooms| !zooms.is_empty() && zooms.from <= self.deepest_zoom;
        if !shows(spot.zooms) {
            return None;
        }
        for other in self.taken.locate_in_envelope_intersecting(spot.reach().envelope()) {
            let clash = spot.clash(&other.data).meet(spot.zooms);
            if !clash.is_empty() {
                spot.zooms.from = clash.until;
                if !shows(spot.zooms) {
                    return None;
                }
            }
        }
        Some(spot)
    }

    fn take(&mut self, spot: Spot, glyph: String) {
        self.taken.insert(GeomWithData::new(spot.reach(), spot));
        self.marks.push(Mark { anchor: spot.anchor, zooms: spot.zooms, glyph });
    }

    /// Lets `add` place marks as usual, but draws them under all that are there.
    pub(crate) fn beneath(&mut self, add: impl FnOnce(&mut Marks)) {
        let above = self.marks.len();
        add(self);
        self.marks.rotate_left(above);
    }

    /// The marks, from the bottom up.
    pub(crate) fn into_iter(self) -> impl Iterator<Item = Mark> {
        self.marks.into_iter()
    }

    /// The marks that show at zoom 1, as SVG.
    pub(crate) fn to_svg(&self) -> String {
        let shown =
            self.marks.iter().filter(|mark| (mark.zooms.from..mark.zooms.until).contains(&1.0));
        shown.map(|mark| placed(mark.anchor, &mark.glyph) + "\n").collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn labels_never_overlap_at_any_zoom() {
        let mut marks = Marks::new(f64::MAX);
        for k in 0..300 {
            // Scattered without a pattern, some of them on top of each other.
            let anchor = Point::new(f64::from(k * k * 37 % 211), f64::from(k * 53 % 97));
            let size = Size::new(f64::from(10 + k % 60), 12.0);
            marks.label(Spot::around(anchor, 4.0, size), |_| String::new());
        }
        let spots: Vec<Spot> = marks.taken.iter().map(|taken| taken.data).collect();
        for zoom in (0..60).map(|step| LEAST_ZOOM * 1.15f64.powi(step)) {
            let shown: Vec<Rect> = spots
                .iter()
                .filter(|spot| spot.zooms.from <= zoom)
                .map(|spot| spot.cover(zoom))
                .collect();
            for (index, a) in shown.iter().enumerate() {
                assert!(shown[..index].iter().all(|b| !a.overlaps(*b)), "overlap at zoom {zoom}");
            }
        }
        assert_eq!(spots.len(), 300, "every label shows at some zoom");
    }

    #[test]
    fn a_label_moves_aside_rather_than_wait() {
        let mut marks = Marks::new(1.0);
        marks.marker(Point::new(20.0, 0.0), 5.0, String::new());
        let spots = Spot::around(Point::ZERO, 5.0, Size::new(40.0, 12.0));
        assert_eq!(marks.label(spots, |_| String::new()), Some(LEAST_ZOOM));
    }
}
