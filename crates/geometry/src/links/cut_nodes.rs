//! Cut nodes, by Hopcroft and Tarjan's depth-first search ("Efficient algorithms for graph
//! manipulation", 1973).

use super::Links;
use crate::{NodeId, Rows};

impl Links {
    /// The devices whose failure splits their island, by number. Each comes with how many others
    /// would then be cut off from the largest part.
    ///
    /// ```
    /// use domc_geometry::{Links, Point, Scene};
    ///
    /// let row = [0, 10, 20].map(|x| Point::new(x, 0));
    /// let links = Links::new(&Scene::new(&[], &row), &row, Some(10)).unwrap();
    /// assert_eq!(links.cut_nodes(), [(links.devices().node_at(row[1]).unwrap(), 1)]);
    /// ```
    pub fn cut_nodes(&self) -> Vec<(NodeId, usize)> {
        cut_nodes(&self.neighbours)
    }
}

/// The same in any graph, whose edges each stand in the rows of both their ends.
#[doc(hidden)]
pub fn cut_nodes(neighbours: &Rows<NodeId>) -> Vec<(NodeId, usize)> {
    let count = neighbours.row_count();
    // When each was reached, from 1, and the earliest that its subtree has a link to.
    let (mut reached, mut earliest, mut time) = (vec![0; count], vec![0; count], 0);
    // The nodes in the subtrees that hang on each alone, and in the largest of those.
    let mut hanging = vec![(0, 0); count];
    let (nodes, mut sizes) = ((0..count as u32).map(NodeId), vec![0]);
    for root in nodes.clone() {
        let mut path = Vec::from_iter((reached[root.index()] == 0).then_some((root.index(), 0)));
        while let Some((node, tried)) = path.pop() {
            if tried == 0 {
                time += 1;
                (reached[node], earliest[node]) = (time, time);
            }
            if let Some(next) = neighbours[node].get(tried) {
                path.push((node, tried + 1));
                match reached[next.index()] {
                    0 => path.push((next.index(), 0)),
                    time => earliest[node] = earliest[node].min(time),
                }
            } else if let Some(&(parent, _)) = path.last() {
                earliest[parent] = earliest[parent].min(earliest[node]);
                if earliest[node] >= reached[parent] {
                    let (size, (all, largest)) = (time + 1 - reached[node], hanging[parent]);
                    hanging[parent] = (all + size, largest.max(size));
                }
            }
        }
        // By the time at which each was reached, the size of its island.
        sizes.resize(time + 1, time + 1 - sizes.len());
    }
    let cut_off = |node: NodeId| {
        let (others, (all, largest)) = (sizes[reached[node.index()]] - 1, hanging[node.index()]);
        Some((node, others - largest.max(others - all))).filter(|it| it.1 > 0)
    };
    nodes.filter_map(cut_off).collect()
}
