//! Clusters of projections, their centres, and the labels that list them.

use domc_geometry::{NodeId, Rows};
use rayon::prelude::*;

use super::{Projection, Projections};

/// Every node's centre for each gate that it is projected on.
#[derive(Debug, PartialEq, Eq)]
pub struct Centres {
    pub(super) labels: Rows<NodeId>,
}

impl Centres {
    /// Clusters the projections on each gate. The paper's proof halves ε for this.
    pub fn new(projections: &Projections, epsilon: f64) -> Self {
        let clustered: Vec<Vec<NodeId>> = projections
            .gates
            .par_iter()
            .map(|gate| cluster(&gate.projections, epsilon / 2.0))
            .collect();
        let lengths = projections.label_lengths.iter().copied();
        let mut labels = Rows::cut(vec![NodeId::default(); lengths.clone().sum()], lengths);
        for (gate, centres) in projections.gates.iter().zip(clustered) {
            for (projection, centre) in gate.projections.iter().zip(centres) {
                labels[projection.node.index()][gate.position] = centre;
            }
        }
        Self { labels }
    }

    /// A node's label: its centre for each gate, from the root's children down to its own face.
    pub fn label(&self, node: NodeId) -> &[NodeId] {
        &self.labels[node.index()]
    }
}

/// The centre of each projection. From the lightest on, each joins the nearest centre if that is
/// within `radius` times its own weight, and otherwise becomes one.
fn cluster(projections: &[Projection], radius: f64) -> Vec<NodeId> {
    let mut by_height: Vec<Projection> = Vec::new();
    let assign = |projection: &Projection| {
        let gap = |centre: &Projection| (centre.height - projection.height).abs();
        let above = by_height.partition_point(|centre| centre.height < projection.height);
        let either_side = &by_height[above.saturating_sub(1)..by_height.len().min(above + 1)];
        match either_side.iter().min_by(|a, b| gap(a).total_cmp(&gap(b))) {
            Some(centre) if gap(centre) <= radius * projection.weight => centre.node,
            _ => {
                by_height.insert(above, *projection);
                projection.node
            }
        }
    };
    projections.iter().map(assign).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn heavier_projections_join_the_nearest_centre_within_their_radius() {
        let projections = [
            (0, 0.0, 0.0),
            (1, 2.0, 4.0),
            (2, 4.0, 2.5),
            (3, 4.0, -2.0),
            (4, 5.0, 7.0),
            (5, 90.0, 1.0),
        ]
        .map(|(node, weight, height)| Projection { node: NodeId(node), weight, height });
        assert_eq!(cluster(&projections, 0.5), [0, 1, 1, 0, 4, 0].map(NodeId));
    }
}
