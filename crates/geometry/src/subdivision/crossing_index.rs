//! Which of some splitters a segment crosses first.
//!
//! In open ground an edge can pass through hundreds of thin faces, so testing it against the few
//! splitters that matter is much faster than following it.

use super::{Crossing, Direction, Heading, Subdivision};
use crate::extent::extent;
use crate::{NodeId, Point, Scene, Turn, turn};

/// A set of one-way crossings.
#[derive(Debug)]
pub struct CrossingIndex {
    /// The westward crossings, turned by half a circle, and the eastward ones.
    sides: [Side; 2],
}

/// Crossings towards greater x, in that order.
#[derive(Debug)]
struct Side {
    extent: [Point; 2],
    /// For each splitter, its x and the least and greatest y that it may reach.
    spans: Vec<[i64; 3]>,
    splitters: Vec<IndexedSplitter>,
}

#[derive(Debug)]
struct IndexedSplitter {
    /// Its place in the list that the index was made from.
    index: usize,
    foot: Point,
    /// The vertices next to the foot.
    adjacent: [Point; 2],
    /// The side of a crossing segment on which the foot's obstacle lies: `Right` if the splitter rises.
    obstacle: Turn,
    stop: Option<[Point; 2]>,
}

impl CrossingIndex {
    /// Prepares these crossings for searching.
    pub fn new(scene: &Scene, subdivision: &Subdivision, crossings: &[Crossing]) -> Self {
        let side = |heading: Heading| {
            let at = |node: NodeId| facing(heading, scene.position(node));
            let ahead = crossings
                .iter()
                .enumerate()
                .filter(|(_, crossing)| crossing.index() % 2 == heading as usize);
            let splitters = ahead.filter_map(|(index, crossing)| {
                let splitter = &subdivision.splitters[crossing.splitter().index()];
                let rises = (splitter.direction == Direction::Up) == (heading == Heading::East);
                Some(IndexedSplitter {
                    index,
                    foot: at(splitter.foot),
                    adjacent: scene.adjacent(splitter.foot)?.map(at),
                    obstacle: if rises { Turn::Right } else { Turn::Left },
                    stop: splitter.stop.map(|[a, b]| [at(a).min(at(b)), at(a).max(at(b))]),
                })
            });
            Side::new(splitters.collect())
        };
        Self { sides: [side(Heading::West), side(Heading::East)] }
    }

    /// The index of the first crossing made on the way from the home face of the node at `from` to
    /// that of the node at `to`. They must see each other.
    #[inline]
    pub fn first_crossed(&self, from: Point, to: Point) -> Option<usize> {
        let heading = if from < to { Heading::East } else { Heading::West };
        let (Side { extent: [least, most], spans, splitters }, from, to) =
            (&self.sides[heading as usize], facing(heading, from), facing(heading, to));
        let (low, high) = (from.y.min(to.y), from.y.max(to.y));
        if (to.x < least.x) | (from.x > most.x) | (high < least.y) | (low > most.y) {
            return None;
        }
        let first = spans.partition_point(|&[x, ..]| x < from.x);
        let mut passed =
            spans[first..].iter().zip(&splitters[first..]).take_while(|([x, ..], _)| *x <= to.x);
        let crossed = passed.find(|([_, bottom, top], splitter)| {
            (*bottom <= high) & (low <= *top) && splitter.is_crossed(from, to)
        });
        crossed.map(|(_, splitter)| splitter.index)
    }
}

/// Half a turn reverses the order of points and keeps left and right, so one test serves both ways.
#[inline]
fn facing(heading: Heading, point: Point) -> Point {
    let sign = if heading == Heading::East { 1 } else { -1 };
    Point::new(sign * point.x, sign * point.y)
}

impl Side {
    fn new(mut splitters: Vec<IndexedSplitter>) -> Self {
        splitters.sort_unstable_by_key(|splitter| (splitter.foot, splitter.index));
        let span = |&IndexedSplitter { foot, obstacle, stop, .. }: &IndexedSplitter| match obstacle
        {
            Turn::Right => [foot.x, foot.y, stop.map_or(i64::MAX, |[a, b]| a.y.max(b.y))],
            _ => [foot.x, stop.map_or(i64::MIN, |[a, b]| a.y.min(b.y)), foot.y],
        };
        let spans: Vec<[i64; 3]> = splitters.iter().map(span).collect();
        let corners =
            spans.iter().flat_map(|&[x, bottom, top]| [Point::new(x, bottom), Point::new(x, top)]);
        Self { extent: extent(corners), spans, splitters }
    }
}

impl IndexedSplitter {
    #[inline]
    fn is_crossed(&self, from: Point, to: Point) -> bool {
        // A segment through the foot itself passes on the side that the obstacle leaves free.
        let passes_beside = match turn(from, to, self.foot) {
            Turn::Straight => self.adjacent.iter().any(|&end| turn(from, to, end) == self.obstacle),
            side => side == self.obstacle,
        };
        passes_beside
            && self.lies_between(from, to)
            && self.stop.is_none_or(|stop| side_of(stop, [from, to]) != self.obstacle)
    }

    /// The foot is at home on the side away from its obstacle, so the splitter stands on the other.
    fn lies_between(&self, from: Point, to: Point) -> bool {
        if self.adjacent[0] > self.foot {
            from <= self.foot && self.foot < to
        } else {
            from < self.foot && self.foot <= to
        }
    }
}

/// The side of `segment` on which `edge` runs where they share an x. Both lead towards greater x, and
/// they may touch but do not cross.
fn side_of(edge: [Point; 2], segment: [Point; 2]) -> Turn {
    let side = |[a, b]: [Point; 2], [start, end]: [Point; 2]| match turn(a, b, start) {
        Turn::Straight => turn(a, b, end),
        side => side,
    };
    if edge[0] >= segment[0] { side(segment, edge) } else { side(edge, segment).mirrored() }
}
