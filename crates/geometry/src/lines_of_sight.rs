//! The edges of a site's graph: the pairs of devices that see each other, within any range.
//!
//! Without radio, every node is a device and there is no range. Each node looks round for its nearest
//! neighbours, a device or not, since a line of sight may pass through it to one behind.

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use crate::mesh::{Cone, Viewer, behind, passages};
use crate::{Job, Mesh, NodeId, Point, Scene, Stop, cross};

/// What a build holds for each ordered pair of devices that see each other, here and in later stages.
pub(crate) const BYTES_PER_EDGE: usize = 32;

/// For each node, the devices that it sees, counterclockwise; none if it is no device. A refusal calls
/// them `what`.
pub(crate) fn lines_of_sight(
    (scene, mesh): (&Scene, &Mesh),
    is_device: impl Fn(NodeId) -> bool + Sync,
    range: Option<i64>,
    what: &'static str,
    job: &Job,
) -> Result<Vec<Vec<NodeId>>, Stop> {
    let is_within = |a: NodeId, b: NodeId| {
        range.is_none_or(|range| scene.position(a).is_within(range, scene.position(b)))
    };
    let nearest_from = |viewer: &mut Viewer, node: NodeId| {
        let Some(range) = range else { return viewer.nearest_from(mesh, node, |_, _| true) };
        let is_near = |cone: &Cone, _| {
            may_be_within(range, scene.position(node), mesh.ends(cone.side).map(|it| it.apex_at))
        };
        let nearest = viewer.nearest_from(mesh, node, is_near);
        nearest.iter().copied().filter(|&other| is_within(node, other)).collect()
    };
    let bytes = |seen: &[NodeId]| -> usize {
        seen.iter().map(|&it| if is_device(it) { BYTES_PER_EDGE } else { size_of_val(&it) }).sum()
    };
    let total = AtomicUsize::new(0);
    let tally = |more| job.check_budget(what, total.fetch_add(more, Ordering::Relaxed) + more);

    // A look from a few devices shows a hopeless case at once.
    let devices: Vec<NodeId> = scene.nodes().filter(|&node| is_device(node)).collect();
    let check_sample = |seen_from: &mut dyn FnMut(NodeId) -> Vec<NodeId>| {
        let (stride, mut sum) = (devices.len() / 32 + 1, 0);
        for (looks, &device) in (1..).zip(devices.iter().step_by(stride)) {
            sum += bytes(&seen_from(device));
            if sum * stride / 2 > job.memory_budget {
                job.check_budget(what, (sum / looks).saturating_mul(devices.len()))?;
            }
        }
        Ok(())
    };
    check_sample(&mut |device| nearest_from(&mut Viewer::default(), device))?;

    let tick = job.pass(scene.node_count());
    let look = |viewer: &mut Viewer, node: NodeId| {
        let nearest = nearest_from(viewer, node);
        let passages = passages(scene, node, &nearest);
        let nearest = if is_device(node) { nearest } else { Vec::new() };
        tally(bytes(&nearest)).and_then(|()| tick())?;
        Ok((passages, nearest))
    };
    let all = (0..scene.node_count() as u32).into_par_iter().map(NodeId);
    let (passages, nearest): (Vec<_>, Vec<_>) =
        all.clone().map_init(Viewer::default, look).collect::<Result<_, Stop>>()?;

    // Whether a line of sight that meets a node is an edge, and has no other behind it.
    let is_end = |node: NodeId| is_device(node) && passages[node.index()].is_empty();
    let is_end: Vec<bool> = scene.nodes().map(is_end).collect();
    if !is_end.contains(&false) {
        return Ok(nearest);
    }
    let see = |node: NodeId, nearest: &[NodeId]| {
        let mut seen = Vec::with_capacity(nearest.len());
        for &first in nearest {
            let line = behind(node, first, |other| &passages[other.index()]);
            seen.extend(line.take_while(|&it| is_within(node, it)).filter(|&it| is_device(it)));
        }
        seen
    };
    check_sample(&mut |device| see(device, &nearest[device.index()]))?;
    let tick = job.pass(scene.node_count());
    let complete = |(node, nearest): (NodeId, Vec<NodeId>)| {
        tick()?;
        if nearest.iter().all(|other| is_end[other.index()]) {
            return Ok(nearest);
        }
        let seen = see(node, &nearest);
        tally(bytes(&seen).saturating_sub(bytes(&nearest))).map(|()| seen)
    };
    all.zip(nearest).map(complete).collect()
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
