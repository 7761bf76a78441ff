//! The separator tree: faces split into two sides and a thin separator, again and again.

use std::ops::Range;

use domc_geometry::lanes::LaneSet;
use domc_geometry::{Block, FaceId, Subdivision};

use super::cuts::{Cutter, Faces};

/// The number of a component. The root is 0, and descendants follow their ancestor.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct ComponentId(pub(super) u32);

impl ComponentId {
    pub(super) const fn index(self) -> usize {
        self.0 as usize
    }
}

/// What a component is to its parent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// All of free space.
    Root,
    /// A or B: it touches no face of the other side. Or one of several islands, under the root.
    Side,
    /// S: the faces between the sides.
    Separator,
}

/// A set of faces in the tree. It need not be connected.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Component {
    /// The component that it was split from.
    pub parent: Option<ComponentId>,
    /// What it is to that one.
    pub role: Role,
    /// How many splits lie above it.
    pub depth: u32,
    /// Its faces, as places in the tree's order of faces.
    pub(super) ranks: Range<u32>,
}

/// The recursive separation of a subdivision, down to single faces.
///
/// Islands are parted first, with no separator. Each later split of m faces leaves at most 2m/3 on a
/// side and at most √(8m) in the separator.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SeparatorTree {
    components: Vec<Component>,
    /// The faces, ordered so that each component's are together.
    faces: Vec<FaceId>,
    /// Each face's component of one.
    leaves: Vec<ComponentId>,
}

impl SeparatorTree {
    /// Separates the faces.
    pub fn new(subdivision: &Subdivision) -> Self {
        let leaves = vec![ComponentId(0); subdivision.faces().len()];
        let mut tree = Self { components: Vec::new(), faces: Vec::new(), leaves };
        tree.grow(&mut Cutter::new(subdivision), &Faces::all(subdivision), None, Role::Root);
        tree
    }

    fn grow(
        &mut self,
        cutter: &mut Cutter,
        faces: &Faces,
        parent: Option<ComponentId>,
        role: Role,
    ) {
        let (id, start) = (ComponentId(self.components.len() as u32), self.faces.len() as u32);
        let depth = parent.map_or(0, |parent| self.component(parent).depth + 1);
        self.components.push(Component {
            parent,
            role,
            depth,
            ranks: start..start + faces.list().len() as u32,
        });
        if let &[face] = faces.list() {
            self.faces.push(face);
            self.leaves[face.index()] = id;
            return;
        }
        let islands = if role == Role::Root { cutter.islands(faces) } else { Vec::new() };
        let children: Vec<(Faces, Role)> = if islands.len() > 1 {
            islands.into_iter().map(|island| (island, Role::Side)).collect()
        } else {
            cutter.split(faces).into_iter().zip([Role::Side, Role::Separator, Role::Side]).collect()
        };
        for (child, role) in children {
            if !child.list().is_empty() {
                self.grow(cutter, &child, Some(id), role);
            }
        }
    }

    /// All components, each before its descendants.
    pub fn components(&self) -> impl ExactSizeIterator<Item = (ComponentId, &Component)> {
        self.components
            .iter()
            .enumerate()
            .map(|(id, component)| (ComponentId(id as u32), component))
    }

    /// One component.
    pub fn component(&self, id: ComponentId) -> &Component {
        &self.components[id.index()]
    }

    /// The faces of a component.
    pub fn faces(&self, id: ComponentId) -> &[FaceId] {
        let ranks = &self.component(id).ranks;
        &self.faces[ranks.start as usize..ranks.end as usize]
    }

    /// The components that hold a face, from the face alone up to the root.
    pub fn holding(&self, face: FaceId) -> impl Iterator<Item = ComponentId> + Clone {
        std::iter::successors(Some(self.leaves[face.index()]), |&id| self.component(id).parent)
    }

    /// The components that hold a root of `block`, each before its descendants, with those roots' lanes.
    pub(super) fn holding_roots(
        &self,
        subdivision: &Subdivision,
        block: &Block,
    ) -> Vec<(ComponentId, LaneSet)> {
        let chain = |lane: usize| {
            self.holding(subdivision.homes()[block.root(lane).index()])
                .map(move |id| (id, LaneSet::only(lane)))
        };
        let mut held: Vec<(ComponentId, LaneSet)> = block.lanes().iter().flat_map(chain).collect();
        held.sort_unstable_by_key(|&(id, _)| id);
        held.dedup_by(|next, kept| {
            if next.0 == kept.0 {
                kept.1 |= next.1;
            }
            next.0 == kept.0
        });
        held
    }

    /// A face's place in the tree's order.
    pub(super) fn rank(&self, face: FaceId) -> u32 {
        self.component(self.leaves[face.index()]).ranks.start
    }
}
