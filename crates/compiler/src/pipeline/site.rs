//! A plan's names and geometry as a bundle holds them, under any numbering of its nodes.

use domc_geometry::{NodeId, Point, Scene};
use domc_schemes::mend::Numbering;
use domc_tables::{self as tables, Boundary, Invalid, Site};

use super::{Db, Plan};

/// The nodes that have tables: all of the scene's, or the devices of a radio network.
pub(crate) fn devices(db: &dyn Db, plan: Plan) -> &Scene {
    plan.links(db).as_ref().map_or(plan.scene(db), |links| links.devices())
}

/// What a node of the scene is among the devices.
pub(crate) fn device(db: &dyn Db, plan: Plan, node: NodeId) -> Option<NodeId> {
    let Some(links) = plan.links(db) else { return Some(node) };
    links.devices().node_at(plan.scene(db).position(node))
}

/// The site in format version 1 if `is_plain`, or else in version 2. An unused number stays where it
/// is in `old`.
pub(super) fn site(
    db: &dyn Db,
    plan: Plan,
    (numbering, old): (&Numbering, Option<&Site>),
    is_plain: bool,
) -> Result<Site, Invalid> {
    let (scene, devices) = (plan.scene(db), devices(db, plan));
    let pair = |at: Point| [at.x, at.y];
    let nodes = || (0..numbering.count() as u32).map(|number| (number, numbering.node(number)));
    let position = |(number, node): (u32, Option<NodeId>)| match node {
        Some(node) => pair(devices.position(node)),
        None => old.map_or([0; 2], |old| old.grid_position(tables::NodeId(number))),
    };
    let mut positions: Vec<[i64; 2]> = nodes().map(position).collect();
    let number = |node: NodeId| match device(db, plan, node) {
        Some(device) => numbering.number(device),
        None => {
            positions.push(pair(scene.position(node)));
            tables::NodeId(positions.len() as u32 - 1)
        }
    };
    let numbers: Vec<tables::NodeId> = scene.nodes().map(number).collect();
    let names = plan.names(db).iter().map(|it| it.renumbered(|node| numbers[node.index()])).collect();
    if is_plain {
        return Site::free_standing(positions, names);
    }
    let corner = |&at: &Point| scene.node_at(at).map(|node| numbers[node.index()]);
    let boundary = Boundary {
        rings: scene.obstacles().map(|ring| ring.iter().filter_map(corner).collect()).collect(),
        islands: nodes().map(|(_, node)| node.map_or(0, |it| devices.island(it) as u32)).collect(),
        unused: numbering.unused().collect(),
        radio: *plan.radio(db),
    };
    Site::on_ground(positions, names, boundary)
}
