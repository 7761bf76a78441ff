//! What an edit changed, and where it may have opened a shorter path.
//!
//! A path that the old ground did not have must stop at a node that moved, or take a line of sight
//! that is new. Such a line touches a wall that came or went: what became free is bounded by those.

use domc_geometry::checks::edges;
use domc_geometry::lanes::LANES;
use domc_geometry::{NodeId, Point, Scene, Source, Turn, Visibility, turn};
use domc_tables::Site;
use rayon::prelude::*;
use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::distance_key;
use crate::Numbering;
use crate::stored_site::{position, rings};

type Wall = (Point, Point);

/// The difference between an old site and a new one.
#[derive(Debug)]
pub struct Change {
    /// By node: whether its number was somewhere else, or unused.
    pub(super) is_moved: Vec<bool>,
    /// The edges of the boundary that only one of the two has.
    walls: Vec<Wall>,
}

/// A way in which a path can be new: it passes `at`, after one of `ends` and before the other.
struct Passage {
    at: Point,
    /// Each with its share of the way between them.
    ends: [(NodeId, f64); 2],
}

impl Change {
    /// `numbering` is of the nodes of `devices`, which is `ground` itself but in a radio network.
    pub fn new(old: &Site, ground: &Scene, devices: &Scene, numbering: &Numbering) -> Self {
        let is_moved = |node: NodeId| {
            let number = numbering.number(node);
            !old.has(number) || position(old, number) != devices.position(node)
        };
        let old_rings = rings(old);
        let all = old_rings.iter().map(Vec::as_slice).chain(ground.obstacles());
        let mut walls: Vec<Wall> = all.flat_map(edges).map(|(&a, &b)| (a, b)).collect();
        walls.par_sort_unstable();
        let single = walls.chunk_by(|a, b| a == b).filter(|same| same.len() != 2);
        let walls = single.map(|same| same[0]).collect();
        Self { is_moved: devices.nodes().map(is_moved).collect(), walls }
    }

    /// Whether the boundary of the ground has changed.
    pub fn has_new_walls(&self) -> bool {
        !self.walls.is_empty()
    }

    /// How many nodes are moved or new.
    pub(super) fn count(&self) -> usize {
        self.is_moved.iter().filter(|&&is_moved| is_moved).count()
    }

    /// Sources such that, in one of the lanes, every new path is at least as long as the distances of
    /// its two ends together. Each lane has one piece of the edit, which keeps that bound close.
    pub(super) fn sources(&self, graph: &Visibility) -> Vec<Source> {
        let passages = self.passages(graph);
        // Each piece lies round the passage that is farthest from the pieces before it.
        let mut pieces = vec![(u64::MAX, 0); passages.len()];
        for lane in 0..LANES {
            let Some(farthest) = (0..passages.len()).max_by_key(|&k| pieces[k].0) else { break };
            for (piece, passage) in pieces.iter_mut().zip(&passages) {
                *piece = (*piece).min((distance_key(passage.at, passages[farthest].at), lane));
            }
        }
        let ends = passages.iter().zip(pieces).flat_map(|(passage, (_, lane))| {
            passage.ends.map(|(node, offset)| Source { node, lane, offset })
        });
        let mut sources: Vec<Source> = ends.collect();
        sources.sort_unstable_by_key(|it| (it.node, it.lane, it.offset.to_bits()));
        sources.dedup_by_key(|it| (it.node, it.lane));
        sources
    }

    fn passages(&self, graph: &Visibility) -> Vec<Passage> {
        let scene = graph.scene();
        let boxed =
            |&(a, b): &Wall| GeomWithData::new(Rectangle::from_aabb(envelope(a, b)), (a, b));
        let walls = RTree::bulk_load(self.walls.iter().map(boxed).collect());
        let all = walls.root().envelope();
        let from = |node: NodeId| {
            let a = scene.position(node);
            if self.is_moved[node.index()] {
                return vec![Passage { at: a, ends: [(node, 0.0); 2] }];
            }
            let passage = |&to: &NodeId| {
                let b = scene.position(to);
                let around = envelope(a, b);
                if to < node
                    || !rstar::Envelope::intersects(&all, &around)
                    || self.is_moved[to.index()]
                {
                    return None;
                }
                let mut near = walls.locate_in_envelope_intersecting(around);
                let share = near.find_map(|wall| meeting((a, b), wall.data))?;
                let along = |a: i64, b: i64| a + ((b - a) as f64 * share) as i64;
                let length = graph.length(node, to);
                let ends = [(node, length * share), (to, length * (1.0 - share))];
                Some(Passage { at: Point::new(along(a.x, b.x), along(a.y, b.y)), ends })
            };
            graph.neighbours(node).iter().filter_map(passage).collect()
        };
        (0..scene.node_count() as u32).into_par_iter().map(NodeId).flat_map_iter(from).collect()
    }
}

/// Grid coordinates are exact in an `f64`.
fn envelope(a: Point, b: Point) -> AABB<[f64; 2]> {
    AABB::from_corners([a.x as f64, a.y as f64], [b.x as f64, b.y as f64])
}

/// About how far along a segment it meets a wall whose box it overlaps. Whether it does is exact.
fn meeting((a, b): Wall, (c, d): Wall) -> Option<f64> {
    let are_on_one_side = |sides: [Turn; 2]| sides[0] == sides[1] && sides[0] != Turn::Straight;
    if are_on_one_side([turn(a, b, c), turn(a, b, d)])
        || are_on_one_side([turn(c, d, a), turn(c, d, b)])
    {
        return None;
    }
    let [before, after] = [a, b].map(|end| domc_geometry::cross(c, d, end).abs() as f64);
    Some(if before + after > 0.0 { before / (before + after) } else { 0.5 })
}
