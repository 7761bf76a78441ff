//! The declared shapes, and the ground that they leave.

use domc_compiler as compiler;
use kurbo::Point;

use super::{Survey, length, units};
use crate::drawing::{Ground, Node, Shape};

impl Survey<'_> {
    pub(super) fn shapes(&self) -> Vec<Shape> {
        let shape = |shape: &compiler::Obstacle| Shape {
            name: shape.declaration.name.clone(),
            role: shape.role,
            is_linked: shape.declaration.is_linked(),
            rings: shape.rings().map(ring).collect(),
            corners: Vec::new(),
            kind: shape.kind,
            centre_line: (shape.centre_line.as_ref())
                .map(|line| (length(line.width), named_points(shape, &line.points))),
        };
        let (indices, mut shapes): (Vec<_>, Vec<_>) =
            self.level.shapes().map(|it| (it.0, shape(it.1))).unzip();
        for node in self.model.nodes() {
            if let compiler::Node::Vertex { obstacle, vertex } = node
                && let Ok(own) = indices.binary_search(&obstacle)
                && self.model.obstacles[obstacle].vertices.get(vertex)
                    != Some(&self.model.position(node))
            {
                shapes[own].corners.push(self.node(node));
            }
        }
        shapes
    }

    pub(super) fn ground(&self) -> Option<Ground> {
        let ground = self.level.ground().filter(|_| !self.model.is_free_standing())?;
        let scene = ground.scene();
        let mut islands = vec![Vec::new(); scene.island_count()];
        for (vertices, nodes) in scene.obstacles().zip(scene.rings()) {
            islands[scene.island(domc_geometry::NodeId(nodes.start as u32))].push(ring(vertices));
        }
        Some(Ground {
            boundary: ground.rings_without_clearance().iter().map(|it| ring(it)).collect(),
            islands,
            clearance: length(self.model.params.clearance),
        })
    }
}

/// A wall's outline starts along the right side of its line, with one or more vertices for each point
/// that is not the one before. A point that closes the line takes the name of the first.
fn named_points(wall: &compiler::Obstacle, line: &[domc_geometry::Point]) -> Vec<Node> {
    let (spans, mut points) = (&wall.vertex_spans, line.to_vec());
    points.dedup();
    let mut firsts = (0..spans.len()).filter(|&k| k == 0 || spans[k] != spans[k - 1]);
    let named = points.iter().enumerate().map(|(index, &at)| {
        let closes = index + 1 == points.len() && at == points[0];
        let vertex = firsts.next().filter(|_| !closes).unwrap_or(0);
        Node {
            name: format!("{}[{vertex}]", wall.declaration.name),
            at: units(at),
            level: wall.level,
        }
    });
    named.collect()
}

fn ring(vertices: &[domc_geometry::Point]) -> Vec<Point> {
    vertices.iter().copied().map(units).collect()
}
