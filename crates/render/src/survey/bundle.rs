//! What there is to see of a bundle whose text is not at hand.

use domc_compiler::{Role, ShapeKind, YAxis};
use domc_tables::{NodeId, Site};

use super::point_at;
use crate::drawing::{Drawing, Ground, Layers, Node, Shape};

impl Drawing {
    /// The points of a site, and its obstacles or else the ground that its shapes have left.
    #[doc(hidden)]
    pub fn of_site(site: &Site) -> Drawing {
        let at = |node: NodeId| point_at(site.position(node));
        let outline = |ring: &[NodeId]| ring.iter().copied().map(at).collect::<Vec<_>>();
        let ground = site.rings().map(|rings| {
            // The islands of a radio network are of devices, and not of ground.
            let island = |node| if site.radio().is_some() { 0 } else { site.island(node) };
            let mut islands = vec![Vec::new(); site.island_count()];
            rings.for_each(|ring| islands[island(ring[0])].push(outline(ring)));
            islands.retain(|rings| !rings.is_empty());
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
        let point = |(name, node): (&str, NodeId)| Node { name: name.to_owned(), at: at(node) };
        Drawing {
            maps: Vec::new(),
            source: None,
            bounds: None,
            y_axis: YAxis::Up,
            image: None,
            clearance: 0.0,
            shapes: site.obstacles().filter(|_| ground.is_none()).map(shape).collect(),
            ground,
            points: site.points().map(point).collect(),
            queries: Vec::new(),
            asked: None,
            problems: Vec::new(),
            layers: Layers::default(),
        }
    }
}
