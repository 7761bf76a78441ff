//! The names and positions of nodes.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt;

use crate::{Hop, Invalid, LookupError, NodeId};

const STEPS_PER_UNIT: f64 = 1e6;
const COORDINATE_LIMIT: u64 = 4_000_000_000_000_000;

/// The obstacles and points of a bundle. Forwarding needs none of this.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Site {
    pub(crate) positions: Vec<[i64; 2]>,
    /// Sorted by name. A point has one node, an obstacle at least three.
    pub(crate) shapes: Vec<(String, Vec<NodeId>)>,
    /// For each node, its shape and its place in that shape.
    owners: Vec<(usize, usize)>,
}

/// A node's name as users write it: `gateway`, or `tower[3]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct NodeName<'a> {
    /// The name of the point or obstacle.
    pub shape: &'a str,
    /// The vertex number, for an obstacle.
    pub vertex: Option<usize>,
}

impl fmt::Display for NodeName<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.vertex {
            Some(vertex) => f.pad(&alloc::format!("{}[{vertex}]", self.shape)),
            None => f.pad(self.shape),
        }
    }
}

impl Site {
    /// Takes each node's position in grid steps of 10⁻⁶, and the named shapes in any order: a point
    /// has one node, and an obstacle its vertices in the user's numbering.
    pub fn new(
        positions: Vec<[i64; 2]>,
        mut shapes: Vec<(String, Vec<NodeId>)>,
    ) -> Result<Self, Invalid> {
        let in_range =
            positions.as_flattened().iter().all(|steps| steps.unsigned_abs() <= COORDINATE_LIMIT);
        Invalid::unless(in_range, "a coordinate is out of range")?;
        shapes.sort_unstable();
        Invalid::unless(shapes.is_sorted_by(|a, b| a.0 < b.0), "two shapes have the same name")?;

        let mut owners = alloc::vec![None; positions.len()];
        for (shape, (name, nodes)) in shapes.iter().enumerate() {
            let unfit = |c: char| c.is_control() || c.is_whitespace() || c == '[';
            Invalid::unless(
                !name.is_empty() && !name.contains(unfit),
                "a name is not an identifier",
            )?;
            Invalid::unless(
                !matches!(nodes.len(), 0 | 2),
                "an obstacle has fewer than three vertices",
            )?;
            for (vertex, node) in nodes.iter().enumerate() {
                match owners.get_mut(node.index()) {
                    Some(owner @ None) => *owner = Some((shape, vertex)),
                    _ => return Err(Invalid::new("a shape has a node that is missing or taken")),
                }
            }
        }
        let owners =
            owners.into_iter().collect::<Option<_>>().ok_or(Invalid::new("a node has no name"))?;
        Ok(Self { positions, shapes, owners })
    }

    /// How many nodes there are.
    pub fn node_count(&self) -> usize {
        self.positions.len()
    }

    /// Each obstacle's name and vertices, in the order of names.
    pub fn obstacles(&self) -> impl Iterator<Item = (&str, &[NodeId])> {
        self.shapes
            .iter()
            .filter(|(_, nodes)| nodes.len() > 1)
            .map(|(name, nodes)| (name.as_str(), nodes.as_slice()))
    }

    /// Each point's name and node, in the order of names.
    pub fn points(&self) -> impl Iterator<Item = (&str, NodeId)> {
        self.shapes
            .iter()
            .filter(|(_, nodes)| nodes.len() == 1)
            .map(|(name, nodes)| (name.as_str(), nodes[0]))
    }

    /// The node that a text such as `gateway` or `tower[3]` names.
    pub fn node(&self, text: &str) -> Result<NodeId, LookupError> {
        let (name, vertex) =
            split_name(text).ok_or_else(|| LookupError::Malformed(text.to_string()))?;
        let found = self.shapes.binary_search_by(|(held, _)| held.as_str().cmp(name));
        let (_, nodes) =
            &self.shapes[found.map_err(|_| LookupError::UnknownName(name.to_string()))?];
        match (nodes.as_slice(), vertex) {
            (&[point], None) => Ok(point),
            ([_], Some(_)) => Err(LookupError::IndexedPoint(name.to_string())),
            _ => vertex.and_then(|vertex| nodes.get(vertex).copied()).ok_or_else(|| {
                LookupError::NoSuchVertex { obstacle: name.to_string(), vertices: nodes.len() }
            }),
        }
    }

    /// The name of a node.
    ///
    /// # Panics
    ///
    /// If the node is not one of this site, as do the other methods that take nodes. Nodes that
    /// come from the same [`Bundle`](crate::Bundle) always are.
    pub fn name(&self, node: NodeId) -> NodeName<'_> {
        let (shape, vertex) = self.owners[node.index()];
        let (name, nodes) = &self.shapes[shape];
        NodeName { shape: name, vertex: (nodes.len() > 1).then_some(vertex) }
    }

    /// The exact position of a node, in grid steps of 10⁻⁶.
    pub fn grid_position(&self, node: NodeId) -> [i64; 2] {
        self.positions[node.index()]
    }

    /// The position of a node, in the domain's units.
    pub fn position(&self, node: NodeId) -> [f64; 2] {
        self.grid_position(node).map(|steps| steps as f64 / STEPS_PER_UNIT)
    }

    /// The length of these hops together, in the domain's units.
    pub fn length(&self, hops: &[Hop]) -> f64 {
        let steps = hops.iter().fold(0.0, |sum, hop| {
            let ([ax, ay], [bx, by]) = (self.grid_position(hop.from), self.grid_position(hop.to));
            sum + libm::hypot((bx - ax) as f64, (by - ay) as f64)
        });
        steps / STEPS_PER_UNIT
    }
}

fn split_name(text: &str) -> Option<(&str, Option<usize>)> {
    let Some((name, rest)) = text.split_once('[') else {
        return Some((text.trim(), None));
    };
    let vertex = rest.trim_end().strip_suffix(']')?.trim().parse().ok()?;
    Some((name.trim(), Some(vertex)))
}
