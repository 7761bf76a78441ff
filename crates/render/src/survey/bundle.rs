//! What there is to see of a bundle whose text is not at hand.

use std::collections::BTreeMap;

use domc_compiler::{Role, ShapeKind};
use domc_tables::{LevelId, NodeId, Site};

use super::point_at;
use crate::drawing::{Drawing, Ground, Levels, Link, Node, Shape};
use crate::figures::enclose;

impl Drawing {
    /// The points and links of a site, and its obstacles or else the ground that its shapes have left.
    #[doc(hidden)]
    pub fn of_site(site: &Site) -> Drawing {
        let mut shown = Vec::from_iter(site.nodes().map(|node| site.level(node).index()));
        shown.sort_unstable();
        shown.dedup();
        let corners = site.nodes().chain(site.boundary().into_iter().flatten());
        // A bundle keeps the steps of a link, but not their order. So each is drawn as a link of its own.
        let steps = site.link_steps().iter().map(|step| Link {
            name: site.link_name(step.link).to_owned(),
            is_closed: false,
            stops: [step.from, step.to].map(|it| (node(site, it), false)).into(),
            is_two_way: vec![false],
        });
        let levels = Levels {
            names: site.levels().map(|level| level.1.to_owned()).collect(),
            extent: enclose(
                corners.filter(|_| shown.len() > 1).map(|it| point_at(site.position(it))),
            ),
            links: steps.collect(),
            shown,
            ..Levels::default()
        };
        let draw = |&own: &usize| Drawing {
            levels: Levels { own, ..levels.clone() },
            ..of_level(site, LevelId(own as u32))
        };
        let others = levels.shown.iter().skip(1).map(draw).collect();
        Drawing { others, ..draw(levels.shown.first().unwrap_or(&0)) }
    }
}

fn node(site: &Site, node: NodeId) -> Node {
    Node {
        name: site.name(node).to_string(),
        at: point_at(site.position(node)),
        level: site.level(node).index(),
    }
}

fn of_level(site: &Site, level: LevelId) -> Drawing {
    let outline =
        |ring: &[NodeId]| Vec::from_iter(ring.iter().map(|&it| point_at(site.position(it))));
    let ground = site.rings().map(|rings| {
        // The islands of a radio network are of devices, and not of ground.
        let island = |node| if site.radio().is_some() { 0 } else { site.island(node) };
        let mut islands = BTreeMap::<_, Vec<_>>::new();
        for ring in rings.filter(|ring| site.level(ring[0]) == level) {
            islands.entry(island(ring[0])).or_default().push(outline(ring));
        }
        let islands = Vec::from_iter(islands.into_values());
        Ground { boundary: islands.concat(), islands, clearance: 0.0 }
    });
    let shape = |(name, ring): (&str, &[NodeId])| Shape {
        is_linked: name.contains('.'),
        name: name.to_owned(),
        role: Role::Obstacle,
        rings: vec![outline(ring)],
        corners: Vec::new(),
        kind: ShapeKind::Polygon,
        centre_line: None,
    };
    let is_stop =
        |name: &str| name.split_once('[').is_some_and(|it| site.link_named(it.0).is_some());
    let points =
        site.points().filter(|&(name, point)| site.level(point) == level && !is_stop(name));
    Drawing {
        shapes: site.obstacles().filter(|_| ground.is_none()).map(shape).collect(),
        ground,
        points: points.map(|point| node(site, point.1)).collect(),
        ..Drawing::empty()
    }
}
