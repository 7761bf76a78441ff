//! Whether the positions in queries are on the ground.

use domc_geometry::checks::{Location, locate};

use super::Analyser;
use super::layout::inside;
use super::points::{MOST_EXAMINED, off_ground};
use crate::Node;

impl Analyser<'_> {
    /// Gives each position its island, and its place if rounding has moved an edge over it.
    pub(super) fn check_positions(&mut self) {
        if self.model.scene.is_none() {
            return;
        }
        let mut errors = 0;
        for k in 0..self.model.positions.len() {
            let (model, node) = (&self.model, Node::Point(self.model.points.len() + k));
            let at = model.positions[k].at;
            let found = match &model.ground {
                Some(nodes) => nodes.ground.place(at).ok_or_else(|| off_ground(model, nodes, node)),
                None => {
                    let mut shapes = model.obstacles.iter();
                    match shapes.position(|shape| locate(&shape.vertices, at) == Location::Inside) {
                        Some(obstacle) => Err(inside(model, node, obstacle)),
                        None => Ok((at, 0)),
                    }
                }
            };
            match found {
                Ok(place) => self.model.positions[k].place = Some(place),
                Err(error) => {
                    self.report.add(error);
                    errors += 1;
                }
            }
            if errors == MOST_EXAMINED {
                break;
            }
        }
    }
}
