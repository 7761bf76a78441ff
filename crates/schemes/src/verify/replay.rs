//! Sends one packet by a bundle's tables, and judges its route.

use domc_geometry::{NodeId, Point, Scene, checks};
use domc_tables::{self as tables, Bundle, ForwardError, Site};

use super::report::{Failure, Fault, Tally};
use super::walls::Walls;

/// Lengths are sums of rounded square roots, so a stretch may be off by this share.
const ROUNDING: f64 = 1e-10;

fn position(site: &Site, node: tables::NodeId) -> Point {
    let [x, y] = site.grid_position(node);
    Point::new(x, y)
}

/// A bundle comes from outside, so its geometry is checked like a user's.
pub(super) fn scene_of(site: &Site) -> Option<Scene> {
    let mut is_on_ring = vec![false; site.node_count()];
    let mut ring = |nodes: &[tables::NodeId]| -> Vec<Point> {
        nodes.iter().for_each(|node| is_on_ring[node.index()] = true);
        nodes.iter().map(|&node| position(site, node)).collect()
    };
    let rings: Vec<Vec<Point>> = match site.rings() {
        Some(rings) => rings.map(ring).collect(),
        None => site.obstacles().map(|(_, nodes)| ring(nodes)).collect(),
    };
    let rings: Vec<&[Point]> = rings.iter().map(Vec::as_slice).collect();
    let others = (0..).map(tables::NodeId).zip(is_on_ring).filter(|&(_, is_on_ring)| !is_on_ring);
    let points: Vec<Point> = others.map(|(node, _)| position(site, node)).collect();
    if rings.iter().any(|ring| checks::ring_fault(ring).is_some()) {
        None
    } else if site.rings().is_some() {
        Scene::from_rings(&rings, &points)
    } else {
        checks::conflicts(&rings, &points, 1).is_empty().then(|| Scene::new(&rings, &points))
    }
}

/// The bundle's numbers are matched with the scene's by position, so a bundle stays verifiable
/// whichever release numbered it.
pub(super) struct Replay<'a> {
    bundle: &'a Bundle,
    scene: &'a Scene,
    walls: Walls<'a>,
    in_scene: Vec<NodeId>,
    in_bundle: Vec<tables::NodeId>,
}

impl<'a> Replay<'a> {
    /// `None` if the bundle's nodes or islands are not those of the scene.
    pub(super) fn new(bundle: &'a Bundle, scene: &'a Scene) -> Option<Self> {
        let site = bundle.site();
        let mut in_bundle: Vec<_> = (0..scene.node_count() as u32).map(tables::NodeId).collect();
        let in_scene: Vec<NodeId> = in_bundle
            .iter()
            .map(|&node| scene.node_at(position(site, node)))
            .collect::<Option<_>>()?;
        in_bundle.sort_unstable_by_key(|node| in_scene[node.index()]);

        let island = |node: u32| site.island(in_bundle[node as usize]);
        let islands: std::collections::HashSet<usize> =
            scene.nodes().map(|it| island(it.0)).collect();
        let agree = scene.nodes().all(|node| island(node.0) == island(scene.reach(node).start))
            && [islands.len().max(1), site.island_count()] == [scene.island_count(); 2];
        agree.then(|| Self { bundle, scene, walls: Walls::new(scene), in_scene, in_bundle })
    }

    /// `shortest` is infinite if there is no path.
    pub(super) fn send(&self, from: NodeId, to: NodeId, shortest: f64, tally: &mut Tally) {
        let (from, to) = (self.in_bundle[from.index()], self.in_bundle[to.index()]);
        tally.sent();
        let outcome = if shortest.is_finite() {
            self.walk(from, to)
                .and_then(|(length, hops)| self.judge(length / shortest, hops, tally))
        } else {
            tally.unreachable();
            match self.bundle.network().route(from, to).next() {
                Some(Err(ForwardError::Unreachable(_))) => Ok(()),
                _ => Err(Fault::NotRefused),
            }
        };
        if let Err(fault) = outcome {
            tally.fail(Failure { from, to, fault });
        }
    }

    fn judge(&self, stretch: f64, hops: u64, tally: &mut Tally) -> Result<(), Fault> {
        let is_too_short = stretch < 1.0 - ROUNDING;
        tally.arrived(if is_too_short { stretch } else { stretch.max(1.0) }, hops);
        if is_too_short {
            Err(Fault::TooShort(stretch))
        } else if stretch > self.bundle.stretch_bound() * (1.0 + ROUNDING) {
            Err(Fault::TooLong(stretch))
        } else {
            Ok(())
        }
    }

    /// The length and hops of a route.
    fn walk(&self, from: tables::NodeId, to: tables::NodeId) -> Result<(f64, u64), Fault> {
        self.bundle.network().route(from, to).try_fold((0.0, 0), |(length, hops), hop| {
            let hop = hop.map_err(Fault::Undelivered)?;
            let (here, next) = (self.in_scene[hop.from.index()], self.in_scene[hop.to.index()]);
            if !self.walls.is_free(here, next) {
                return Err(Fault::Blocked(hop.from, hop.to));
            }
            Ok((length + self.scene.position(here).distance(self.scene.position(next)), hops + 1))
        })
    }
}

#[cfg(test)]
mod tests {
    use domc_tables::{Action, Network, Scheme, Table};

    use super::*;

    #[test]
    fn a_route_shorter_than_the_shortest_path_fails() {
        let nodes = [0, 1].map(tables::NodeId);
        let names = vec![("a".to_owned(), vec![nodes[0]]), ("b".to_owned(), vec![nodes[1]])];
        let site = Site::new(vec![[0, 0], [3_000_000, 4_000_000]], names).unwrap();
        let tables =
            nodes.map(|node| Table::single(node, 2, [(nodes[0], Action::Straight)]).unwrap());
        let network = Network::new(tables.into()).unwrap();
        let bundle = Bundle::new(Scheme::Runs, 0.0, 1.0, site, network).unwrap();
        let scene = scene_of(bundle.site()).unwrap();
        let faults = |shortest: f64| {
            let mut tally = Tally::default();
            Replay::new(&bundle, &scene).unwrap().send(NodeId(0), NodeId(1), shortest, &mut tally);
            Tally::report(&[tally]).failures.iter().map(|it| it.fault).collect::<Vec<_>>()
        };
        assert_eq!(faults(5.0), []);
        assert_eq!(faults(10.0), [Fault::TooShort(0.5)]);
        assert_eq!(faults(f64::INFINITY), [Fault::NotRefused]);
    }
}
