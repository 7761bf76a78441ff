//! The declared shapes, and the ground that they leave.

use domc_compiler as compiler;
use domc_geometry::STEPS_PER_UNIT;
use kurbo::Point;

use super::{Survey, units};
use crate::drawing::{Ground, Shape};

impl Survey<'_> {
    pub(super) fn shapes(&self) -> Vec<Shape> {
        let shape = |shape: &compiler::Obstacle| Shape {
            name: shape.declaration.name.clone(),
            role: shape.role,
            rings: shape.rings().map(ring).collect(),
            corners: Vec::new(),
        };
        let mut shapes: Vec<Shape> = self.model.obstacles.iter().map(shape).collect();
        for node in self.model.ground().into_iter().flat_map(|_| self.model.nodes()) {
            if let compiler::Node::Vertex { obstacle, vertex } = node
                && self.model.obstacles[obstacle].vertices.get(vertex)
                    != Some(&self.model.position(node))
            {
                shapes[obstacle].corners.push(self.node(node));
            }
        }
        shapes
    }

    pub(super) fn ground(&self) -> Option<Ground> {
        let ground = self.model.ground()?;
        let scene = ground.scene();
        let mut islands = vec![Vec::new(); scene.island_count()];
        for vertices in scene.obstacles() {
            islands[scene.island(scene.node_at(vertices[0])?)].push(ring(vertices));
        }
        Some(Ground {
            boundary: ground.rings_without_clearance().iter().map(|it| ring(it)).collect(),
            islands,
            clearance: self.model.params.clearance as f64 / STEPS_PER_UNIT as f64,
        })
    }
}

fn ring(vertices: &[domc_geometry::Point]) -> Vec<Point> {
    vertices.iter().copied().map(units).collect()
}
