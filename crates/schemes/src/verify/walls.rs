//! Whether a hop enters an obstacle, decided from the obstacles' edges alone. It shares nothing with
//! the triangulation that the tables were made from.

use std::sync::atomic::{AtomicU64, Ordering};

use domc_geometry::{NodeId, Point, Scene, Turn, turn};
use rstar::{AABB, RTree, RTreeObject, SelectionFunction};

type Envelope = AABB<[f64; 2]>;

/// The slots of the cache of free hops, as a power of two.
const CACHE_BITS: u32 = 20;

/// An obstacle's edge, with the interior on its left, and the vertex before it.
struct Wall {
    before: Point,
    start: Point,
    end: Point,
}

pub(super) struct Walls<'a> {
    scene: &'a Scene,
    tree: RTree<Wall>,
    /// Hops that were found free. Most come up thousands of times.
    known_free: Vec<AtomicU64>,
}

impl<'a> Walls<'a> {
    pub(super) fn new(scene: &'a Scene) -> Self {
        let walls = scene.obstacles().flat_map(|ring| {
            let at = |k: usize| ring[k % ring.len()];
            (0..ring.len()).map(move |k| Wall { before: at(k), start: at(k + 1), end: at(k + 2) })
        });
        let slots = scene.node_count().pow(2).clamp(1, 1 << CACHE_BITS).next_power_of_two();
        Self {
            scene,
            tree: RTree::bulk_load(walls.collect()),
            known_free: (0..slots).map(|_| AtomicU64::new(u64::MAX)).collect(),
        }
    }

    #[inline]
    pub(super) fn is_free(&self, a: NodeId, b: NodeId) -> bool {
        let key = u64::from(a.min(b).0) << 32 | u64::from(a.max(b).0);
        let hash = (key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - CACHE_BITS)) as usize;
        let slot = &self.known_free[hash & (self.known_free.len() - 1)];
        if slot.load(Ordering::Relaxed) != key {
            let hop = Segment(self.scene.position(a), self.scene.position(b));
            if self.tree.locate_with_selection_function(hop).next().is_some() {
                return false;
            }
            slot.store(key, Ordering::Relaxed);
        }
        true
    }
}

impl Wall {
    /// Whether the segment passes into the interior through this edge or its first vertex.
    fn blocks(&self, Segment(a, b): Segment) -> bool {
        if self.start.is_on_segment(a, b) {
            return self.opens_towards(a) || self.opens_towards(b);
        }
        let (first, second) = (turn(a, b, self.start), turn(a, b, self.end));
        let straddles_line = first != second && first != Turn::Straight && second != Turn::Straight;
        let inside = |point: Point| turn(self.start, self.end, point) == Turn::Left;
        straddles_line && inside(a) != inside(b)
    }

    /// Whether the way from the first vertex to `point` starts in the interior.
    fn opens_towards(&self, point: Point) -> bool {
        let (behind, ahead) = (
            turn(self.before, self.start, point) == Turn::Left,
            turn(self.start, self.end, point) == Turn::Left,
        );
        if turn(self.before, self.start, self.end) == Turn::Right {
            behind || ahead
        } else {
            behind && ahead
        }
    }
}

impl RTreeObject for Wall {
    type Envelope = Envelope;

    fn envelope(&self) -> Envelope {
        Segment(self.start, self.end).envelope()
    }
}

#[derive(Clone, Copy)]
struct Segment(Point, Point);

impl Segment {
    /// Grid coordinates are exact in an `f64`.
    fn envelope(self) -> Envelope {
        AABB::from_corners([self.0.x as f64, self.0.y as f64], [self.1.x as f64, self.1.y as f64])
    }
}

impl SelectionFunction<Wall> for Segment {
    fn should_unpack_parent(&self, envelope: &Envelope) -> bool {
        let ([left, bottom], [right, top]) = (envelope.lower(), envelope.upper());
        let sides = || {
            [[left, bottom], [right, bottom], [right, top], [left, top]]
                .map(|[x, y]| turn(self.0, self.1, Point::new(x as i64, y as i64)))
        };
        rstar::Envelope::intersects(envelope, &self.envelope())
            && !matches!(
                sides(),
                [Turn::Left, Turn::Left, Turn::Left, Turn::Left]
                    | [Turn::Right, Turn::Right, Turn::Right, Turn::Right]
            )
    }

    fn should_unpack_leaf(&self, wall: &Wall) -> bool {
        wall.blocks(*self)
    }
}

#[cfg(test)]
mod tests {
    use domc_oracle::{Kind, generate};

    use super::*;

    #[test]
    fn agrees_with_the_oracle_on_all_pairs() {
        for (kind, seed) in Kind::all().flat_map(|kind| (0..4).map(move |seed| (kind, seed))) {
            let plan = generate(kind, 60, seed);
            let points =
                |ring: &[[i64; 2]]| ring.iter().map(|&[x, y]| Point::new(x, y)).collect::<Vec<_>>();
            let rings: Vec<_> = plan.obstacles.iter().map(|ring| points(ring)).collect();
            let scene = Scene::new(
                &rings.iter().map(Vec::as_slice).collect::<Vec<_>>(),
                &points(&plan.points),
            );
            let walls = Walls::new(&scene);
            for (a, b) in scene.nodes().flat_map(|a| scene.nodes().map(move |b| (a, b))) {
                let [from, to] = [a, b].map(|node| scene.position(node)).map(|p| [p.x, p.y]);
                assert_eq!(
                    walls.is_free(a, b),
                    plan.is_free(from, to),
                    "{kind:?} {seed}: {from:?} to {to:?}"
                );
            }
        }
    }
}
