//! The gates of each component: all splitters between one of its faces and a face outside it.
//!
//! The paper takes only the splitters of the parent's separator, but below the root a shortest path
//! may leave the parent and come back from any side.

use domc_geometry::{Crossing, FaceId, Rows, Subdivision};

use super::{ComponentId, SeparatorTree};

/// A node's label lists one centre for each gate of each component that holds it, from the root
/// down. So a gate has the same *position* in all labels that have it, and ρ¹ stores just that.
#[derive(Debug, PartialEq, Eq)]
pub(super) struct Gates {
    /// The ways into each component.
    pub(super) entrances: Rows<Crossing>,
    /// The position of each component's first gate.
    starts: Vec<usize>,
}

impl Gates {
    pub(super) fn new(subdivision: &Subdivision, tree: &SeparatorTree) -> Self {
        let mut found = Vec::new();
        for outside in subdivision.faces() {
            for crossing in subdivision.exits(outside) {
                let lacks_outside =
                    |&id: &ComponentId| !tree.component(id).ranks.contains(&tree.rank(outside));
                let entered =
                    tree.holding(subdivision.face_behind(crossing)).take_while(lacks_outside);
                found.extend(entered.map(|id| (id.index(), crossing)));
            }
        }
        let entrances = Rows::group(tree.components().len(), found.into_iter());

        let mut starts = Vec::new();
        for (_, component) in tree.components() {
            let after =
                |parent: ComponentId| starts[parent.index()] + entrances[parent.index()].len();
            starts.push(component.parent.map_or(0, after));
        }
        Self { entrances, starts }
    }

    /// The position of a component's first gate.
    pub(super) fn start(&self, component: ComponentId) -> usize {
        self.starts[component.index()]
    }

    /// The length of the labels in a face.
    pub(super) fn label_length(&self, tree: &SeparatorTree, face: FaceId) -> usize {
        tree.holding(face)
            .next()
            .map_or(0, |leaf| self.start(leaf) + self.entrances[leaf.index()].len())
    }
}
