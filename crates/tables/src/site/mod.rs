//! The names and positions of nodes, and the boundary of the ground.

mod links;
mod lookup;
mod radio;

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

pub(crate) use self::links::LevelsAndLinks;
pub use self::links::{LEVEL_LIMIT, LevelId, LinkId, LinkStep, STOP_LIMIT};
pub use self::radio::Radio;
use crate::{Hop, Invalid, NodeId};

const STEPS_PER_UNIT: f64 = 1e6;
const COORDINATE_LIMIT: u64 = 4_000_000_000_000_000;

/// The shapes and points of a bundle. Forwarding needs none of this.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Site {
    /// By number. A freed number has the last that it had, a spare one the place that it is kept for, and corners without a table come last.
    pub(crate) positions: Vec<[i64; 2]>,
    /// Sorted by name.
    pub(crate) shapes: Vec<Shape>,
    /// For each node, the shape that it is named after and its vertex number there.
    owners: Vec<Option<(usize, usize)>>,
    /// Nothing in format version 1, where the obstacles are the rings and there is one island.
    pub(crate) ground: Option<Boundary>,
    /// Empty before format version 3.
    pub(crate) above: LevelsAndLinks,
}

/// What a name stands for.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum ShapeRole {
    Point,
    Obstacle,
    Floor,
    Wall,
    Opening,
    /// A corner of the ground that no shape declares.
    Corner,
}

/// A name and its nodes.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Shape {
    pub(crate) name: String,
    pub(crate) role: ShapeRole,
    /// By vertex number. A vertex that is no corner of the ground has no node.
    pub(crate) vertices: Vec<Option<NodeId>>,
    /// The same without the gaps.
    pub(crate) nodes: Vec<NodeId>,
}

/// What format version 2 adds to a site.
#[doc(hidden)]
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Boundary {
    pub rings: Vec<Vec<NodeId>>,
    /// The island of each number that has a table.
    pub islands: Vec<u32>,
    /// The numbers that no node has, in order.
    pub unused: Vec<NodeId>,
    /// Those of them that no node has ever had, in order.
    pub spare: Vec<NodeId>,
    pub radio: Option<Radio>,
}

/// A node's name as users write it: `gateway`, or `tower[3]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct NodeName<'a> {
    /// The name of the point or shape, with any number of its copy. For a corner that no shape
    /// declares, all of its name.
    pub shape: &'a str,
    /// The vertex number, for a shape.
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

impl Shape {
    /// A point and a corner have one vertex.
    pub fn new(name: String, role: ShapeRole, vertices: Vec<Option<NodeId>>) -> Self {
        Self { name, role, nodes: vertices.iter().flatten().copied().collect(), vertices }
    }

    /// The same with other numbers.
    pub fn renumbered(&self, number: impl Fn(NodeId) -> NodeId) -> Self {
        let vertices = self.vertices.iter().map(|node| node.map(&number)).collect();
        Self::new(self.name.clone(), self.role, vertices)
    }

    /// Whether it is a linked map's shape or corner. Only their names have a full stop.
    pub fn is_outline_in_map(&self) -> bool {
        self.role != ShapeRole::Point && self.name.contains('.')
    }

    fn is_one_node(&self) -> bool {
        matches!(self.role, ShapeRole::Point | ShapeRole::Corner)
    }
}

impl Site {
    /// Takes each node's position in grid steps of 10⁻⁶, and the named shapes in any order: a point
    /// has one node, and an obstacle its vertices in the user's numbering.
    pub fn new(
        positions: Vec<[i64; 2]>,
        shapes: Vec<(String, Vec<NodeId>)>,
    ) -> Result<Self, Invalid> {
        let shape = |(name, nodes): (String, Vec<NodeId>)| {
            let role = if nodes.len() == 1 { ShapeRole::Point } else { ShapeRole::Obstacle };
            Invalid::unless(!name.contains('['), "a name is not an identifier")?;
            Ok(Shape::new(name, role, nodes.into_iter().map(Some).collect()))
        };
        Self::free_standing(positions, shapes.into_iter().map(shape).collect::<Result<_, _>>()?)
    }

    /// A site of format version 1, where each node has one name.
    #[doc(hidden)]
    pub fn free_standing(positions: Vec<[i64; 2]>, shapes: Vec<Shape>) -> Result<Self, Invalid> {
        let site = Self::checked(positions, shapes, None)?;
        let named: usize = site.shapes.iter().map(|shape| shape.nodes.len()).sum();
        Invalid::unless(named == site.node_count(), "a shape has a node that is missing or taken")?;
        Ok(site)
    }

    /// A site of format version 2, where the rings need not be shapes and a node may have several names.
    #[doc(hidden)]
    pub fn on_ground(
        positions: Vec<[i64; 2]>,
        shapes: Vec<Shape>,
        boundary: Boundary,
    ) -> Result<Self, Invalid> {
        let Boundary { rings, islands, unused, spare, radio } = &boundary;
        let mut is_free = alloc::vec![true; positions.len()];
        let mut take = |node: &NodeId| is_free.get_mut(node.index()).is_some_and(core::mem::take);
        let are_numbers = unused.iter().all(|node| node.index() < islands.len() && take(node));
        Invalid::unless(
            are_numbers && unused.is_sorted(),
            "the unused numbers are no such numbers",
        )?;
        let are_unused = spare.iter().all(|number| unused.binary_search(number).is_ok());
        Invalid::unless(
            are_unused && spare.is_sorted_by(|a, b| a < b),
            "the spare numbers are not unused",
        )?;
        let are_rings = rings.iter().all(|ring| ring.len() > 2) && rings.iter().flatten().all(take);
        Invalid::unless(are_rings, "a ring is too short, or has a node that is missing or taken")?;
        let has_corners = radio.is_some_and(|radio| radio.only_points);
        Invalid::unless(
            is_free.get(islands.len()..).is_some_and(|corners| {
                !corners.contains(&true) && (has_corners || corners.is_empty())
            }) && islands.iter().all(|&island| (island as usize) < islands.len()),
            "the islands do not fit the nodes",
        )?;
        let range = radio.and_then(|radio| radio.range).unwrap_or(1);
        Invalid::unless(
            (1..=COORDINATE_LIMIT as i64).contains(&range),
            "the range is no distance",
        )?;
        let site = Self::checked(positions, shapes, Some(boundary))?;
        let are_devices = site.points().all(|(_, node)| site.has(node));
        Invalid::unless(are_devices, "a point has no table").map(|()| site)
    }

    /// Of a node's names, a point's is shown, or else the first in the order of names.
    fn checked(
        positions: Vec<[i64; 2]>,
        mut shapes: Vec<Shape>,
        ground: Option<Boundary>,
    ) -> Result<Self, Invalid> {
        let in_range =
            positions.as_flattened().iter().all(|steps| steps.unsigned_abs() <= COORDINATE_LIMIT);
        Invalid::unless(in_range, "a coordinate is out of range")?;
        shapes.sort_unstable();
        Invalid::unless(
            shapes.is_sorted_by(|a, b| a.name < b.name),
            "two shapes have the same name",
        )?;

        let mut owners = alloc::vec![None; positions.len()];
        for (index, shape) in shapes.iter().enumerate() {
            check_name(&shape.name)?;
            match shape.vertices[..] {
                [Some(_)] if shape.is_one_node() => {}
                _ if shape.is_one_node() => return Err(Invalid::new("a point is not one node")),
                [_, _, _, ..] => {}
                _ => return Err(Invalid::new("an obstacle has fewer than three vertices")),
            }
            for (vertex, node) in shape.vertices.iter().enumerate() {
                let Some(node) = node else { continue };
                let missing = Invalid::new("a shape has a node that is missing or taken");
                let owner = owners.get_mut(node.index()).ok_or(missing)?;
                if owner.is_none() || shape.role == ShapeRole::Point {
                    *owner = Some((index, vertex));
                }
            }
        }
        let nameless = (0..).map(NodeId).zip(&owners).filter(|it| it.1.is_none()).map(|it| it.0);
        let unused = ground.iter().flat_map(|ground| &ground.unused).copied();
        Invalid::unless(nameless.eq(unused), "a node has no name")?;
        Ok(Self { positions, shapes, owners, ground, above: LevelsAndLinks::default() })
    }

    /// How many node numbers there are, and so tables. Some may be unused: spare, or freed by an edit.
    pub fn node_count(&self) -> usize {
        self.ground.as_ref().map_or(self.positions.len(), |ground| ground.islands.len())
    }

    /// The nodes, in the order of their numbers.
    pub fn nodes(&self) -> impl Iterator<Item = NodeId> + Clone {
        (0..self.node_count() as u32).map(NodeId).filter(|&node| self.has(node))
    }

    /// Whether this is the number of a node. That of a removed one is not. Nor is that of a corner in
    /// a radio network of points, which has only a name and a position.
    pub fn has(&self, node: NodeId) -> bool {
        node.index() < self.node_count() && self.owners[node.index()].is_some()
    }

    /// The numbers that no node has ever had, and that are kept for new ones.
    pub fn spare_numbers(&self) -> &[NodeId] {
        self.ground.as_ref().map_or(&[], |ground| &ground.spare)
    }

    /// What kind of radio network it is, if it is one.
    pub fn radio(&self) -> Option<Radio> {
        self.ground.as_ref()?.radio
    }

    /// Each obstacle's name and those of its vertices that are nodes, in the order of names. Where
    /// shapes may meet, only [`Self::rings`] tells what is blocked.
    pub fn obstacles(&self) -> impl Iterator<Item = (&str, &[NodeId])> {
        self.shapes
            .iter()
            .filter(|shape| shape.role == ShapeRole::Obstacle)
            .map(|shape| (shape.name.as_str(), shape.nodes.as_slice()))
    }

    /// Each point's name and node, in the order of names.
    pub fn points(&self) -> impl Iterator<Item = (&str, NodeId)> {
        self.shapes
            .iter()
            .filter(|shape| shape.role == ShapeRole::Point)
            .map(|shape| (shape.name.as_str(), shape.nodes[0]))
    }

    /// The names of all shapes and points, in order.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        let declared = self.shapes.iter().filter(|shape| shape.role != ShapeRole::Corner);
        declared.map(|shape| shape.name.as_str())
    }

    /// The name, the role and the vertices' nodes of each obstacle, floor, wall and opening, in the order of names.
    #[doc(hidden)]
    pub fn areas(&self) -> impl Iterator<Item = (&str, ShapeRole, &[Option<NodeId>])> {
        self.shapes
            .iter()
            .filter(|it| !it.is_one_node())
            .map(|it| (&*it.name, it.role, &*it.vertices))
    }

    /// The boundary of the ground. The rings of one level do not meet, and each has what is blocked on its left.
    /// `None` in format version 1, where the boundary is the obstacles.
    pub fn rings(&self) -> Option<impl Iterator<Item = &[NodeId]>> {
        Some(self.ground.as_ref()?.rings.iter().map(Vec::as_slice))
    }

    /// The same for a bundle of any version.
    pub fn boundary(&self) -> Vec<Vec<NodeId>> {
        let counterclockwise = |(_, nodes): (&str, &[NodeId])| {
            // A simple ring is convex at its least vertex.
            let least = (0..nodes.len()).min_by_key(|&k| self.grid_position(nodes[k])).unwrap_or(0);
            let [[ax, ay], [bx, by], [cx, cy]] = [least + nodes.len() - 1, least, least + 1]
                .map(|k| self.grid_position(nodes[k % nodes.len()]).map(i128::from));
            match (bx - ax) * (cy - ay) - (by - ay) * (cx - ax) {
                ..0 => nodes.iter().rev().copied().collect(),
                _ => nodes.to_vec(),
            }
        };
        match &self.ground {
            Some(ground) => ground.rings.clone(),
            None => self.obstacles().map(counterclockwise).collect(),
        }
    }

    /// How many islands there are: parts of the ground, or of a radio network, between which there is
    /// no route. A link joins the parts that it stops on, though a one-way link gives no way back.
    pub fn island_count(&self) -> usize {
        let last = self.ground.as_ref().and_then(|ground| ground.islands.iter().max());
        last.map_or(1, |&last| last as usize + 1)
    }

    /// The name of a node.
    ///
    /// # Panics
    ///
    /// If the node is not one of this site, as do the other methods that take nodes. Nodes that
    /// come from the same [`Bundle`](crate::Bundle) always are.
    pub fn name(&self, node: NodeId) -> NodeName<'_> {
        let Some((shape, vertex)) = self.owners[node.index()] else {
            return NodeName { shape: "(unused)", vertex: None };
        };
        let shape = &self.shapes[shape];
        NodeName { shape: &shape.name, vertex: (!shape.is_one_node()).then_some(vertex) }
    }

    /// The number of the island that a node is on, from 0.
    pub fn island(&self, node: NodeId) -> usize {
        let island = self.ground.as_ref().and_then(|ground| ground.islands.get(node.index()));
        island.map_or(0, |&island| island as usize)
    }

    /// The exact position of a node, in grid steps of 10⁻⁶.
    pub fn grid_position(&self, node: NodeId) -> [i64; 2] {
        self.positions[node.index()]
    }

    /// The position of a node, in the domain's units.
    pub fn position(&self, node: NodeId) -> [f64; 2] {
        self.grid_position(node).map(|steps| steps as f64 / STEPS_PER_UNIT)
    }

    /// The length of these hops together, in the domain's units. A hop by a link counts as its cost.
    pub fn length(&self, hops: &[Hop]) -> f64 {
        let steps = hops.iter().fold(0.0, |sum, hop| {
            if let Some(step) = self.link_step(hop.from, hop.to) {
                return sum + step.cost() * STEPS_PER_UNIT;
            }
            let ([ax, ay], [bx, by]) = (self.grid_position(hop.from), self.grid_position(hop.to));
            sum + libm::hypot((bx - ax) as f64, (by - ay) as f64)
        });
        steps / STEPS_PER_UNIT
    }
}

pub(crate) fn check_name(name: &str) -> Result<(), Invalid> {
    let unfit = |c: char| c.is_control() || c.is_whitespace();
    Invalid::unless(!name.is_empty() && !name.contains(unfit), "a name is not an identifier")
}
