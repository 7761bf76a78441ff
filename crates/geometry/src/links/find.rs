//! Finding the links, by looking round from each node no farther than the range.

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::Links;
use crate::mesh::Portal;
use crate::sight::{Viewer, behind, passages};
use crate::{Mesh, NodeId, Point, Scene, cross};

/// For each device, the devices that it sees within `range`. Other nodes look round too, since a line
/// of sight may pass through them.
pub(super) fn seen_within(ground: &Scene, is_device: &[bool], range: Option<i64>) -> Option<Vec<Vec<NodeId>>> {
    let mesh = Mesh::new(ground);
    let origins = ground.nodes().flat_map(|node| mesh.spokes.range(node.index()).map(move |_| node));
    let origins: Vec<NodeId> = origins.collect();
    let is_within = |a: NodeId, b: NodeId| {
        range.is_none_or(|range| ground.position(a).is_within(range, ground.position(b)))
    };
    let tally = |total: &AtomicUsize, seen: Vec<NodeId>| {
        (total.fetch_add(seen.len(), Ordering::Relaxed) <= 2 * Links::LIMIT).then_some(seen)
    };
    let total = AtomicUsize::new(0);
    let look = |viewer: &mut Viewer, node: NodeId| {
        let is_near = |portal: Portal| {
            let ends = [origins[portal as usize], mesh.spokes.items()[portal as usize]];
            range.is_none_or(|it| may_be_within(it, ground.position(node), ends.map(|end| ground.position(end))))
        };
        let mut nearest = viewer.nearest_through(node, is_near);
        nearest.retain(|&other| is_within(node, other));
        nearest.shrink_to_fit();
        Some((passages(ground, node, &nearest), tally(&total, nearest)?))
    };
    let all = (0..ground.node_count() as u32).into_par_iter().with_min_len(64).map(NodeId);
    let (passages, nearest): (Vec<_>, Vec<_>) =
        all.clone().map_init(|| Viewer::new(ground, &mesh), look).collect::<Option<_>>()?;
    let total = AtomicUsize::new(0);
    let see = |node: NodeId| {
        let firsts = nearest[node.index()].iter().filter(|_| is_device[node.index()]);
        let line = |&first: &NodeId| {
            let line = behind(node, first, |other| &passages[other.index()]);
            line.take_while(move |&other| is_within(node, other))
        };
        tally(&total, firsts.flat_map(line).filter(|other| is_device[other.index()]).collect())
    };
    all.map(see).collect()
}

/// `false` only if all of a segment is farther than `range` from `eye`.
fn may_be_within(range: i64, eye: Point, [a, b]: [Point; 2]) -> bool {
    let along = |from: Point, to: Point| {
        i128::from(eye.x - from.x) * i128::from(to.x - from.x)
            + i128::from(eye.y - from.y) * i128::from(to.y - from.y)
    };
    match (along(a, b) > 0, along(b, a) > 0) {
        (false, _) => eye.is_within(range, a),
        (_, false) => eye.is_within(range, b),
        _ => {
            let length = ((b.x - a.x) as f64).hypot((b.y - a.y) as f64);
            cross(a, b, eye).abs() as f64 <= range as f64 * length * (1.0 + 1e-9)
        }
    }
}
