//! The plane sweep that makes faces and splitters.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use super::{Chain, Direction, End, Face, FaceId, Heading, Splitter, SplitterId, Subdivision};
use crate::{NodeId, Point, Scene, Turn, cross, turn};

/// An edge with free space above it, among those that the sweep line cuts. A single point stands in
/// for one in searches.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Floor {
    west: Point,
    east: Point,
}

impl Ord for Floor {
    /// From the bottom up. Edges do not cross, so it is enough to place the later start.
    fn cmp(&self, other: &Self) -> Ordering {
        if self.west >= other.west {
            cross(other.west, other.east, self.west).cmp(&0)
        } else {
            other.cmp(self).reverse()
        }
    }
}

impl PartialOrd for Floor {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// An edge by its west and east end, or nothing where free space is unbounded.
type Bound = Option<[NodeId; 2]>;

struct Sweep<'a> {
    scene: &'a Scene,
    result: Subdivision,
    /// The open face above each floor.
    above: BTreeMap<Floor, FaceId>,
    /// The open face below all obstacles.
    lowest: FaceId,
}

pub(super) fn sweep(scene: &Scene) -> Subdivision {
    let result =
        Subdivision { homes: vec![FaceId(0); scene.node_count()], ..Subdivision::default() };
    let mut sweep = Sweep { scene, result, above: BTreeMap::new(), lowest: FaceId(0) };
    if !scene.is_bounded() {
        sweep.open(None, None);
    }
    for &node in scene.sweep_order() {
        sweep.visit(node);
    }
    sweep.result
}

impl Sweep<'_> {
    fn visit(&mut self, node: NodeId) {
        let Some([before, after]) = self.scene.adjacent(node) else {
            return self.settle(node, self.face_at(node), Chain::Neither);
        };
        // With blocked space on their left, rings run west along floors and east along ceilings.
        let [from, here, to] = [before, node, after].map(|node| self.scene.position(node));
        let convex = turn(from, here, to) == Turn::Left;
        match (from > here, to > here) {
            (true, true) if convex => self.split(node, [node, before], [node, after]),
            (true, true) => {
                let pocket = self.open(Some([node, before]), Some([node, after]));
                self.settle(node, pocket, Chain::Neither);
            }
            (false, false) => {
                let upper = self.leave_floor([after, node]);
                if convex {
                    self.merge(node, upper)
                } else {
                    self.settle(node, upper, Chain::Neither)
                }
            }
            (true, false) => {
                let face = self.leave_floor([after, node]);
                self.above.insert(self.floor([node, before]), face);
                self.result.faces[face.index()].floor.push(before);
                self.settle(node, face, Chain::Floor);
            }
            (false, true) => {
                let face = self.face_at(node);
                self.result.faces[face.index()].ceiling.push(after);
                self.settle(node, face, Chain::Ceiling);
            }
        }
    }

    /// An obstacle begins, with these top and bottom edges: one face ends and two begin.
    fn split(&mut self, foot: NodeId, top: [NodeId; 2], bottom: [NodeId; 2]) {
        let home = self.face_at(foot);
        let (floor, ceiling) = self.bounds(home);
        let (upper, lower) = (self.open(Some(top), ceiling), self.open(floor, Some(bottom)));
        self.add_splitters(foot, Heading::East, home, [(upper, ceiling), (lower, floor)]);
    }

    /// An obstacle ends: two faces end and one begins.
    fn merge(&mut self, foot: NodeId, upper: FaceId) {
        let lower = self.face_at(foot);
        let (floor, ceiling) = (self.bounds(lower).0, self.bounds(upper).1);
        let home = self.open(floor, ceiling);
        self.add_splitters(foot, Heading::West, home, [(upper, ceiling), (lower, floor)]);
    }

    /// Puts splitters between `home` and the upper and lower face that lie towards `heading`.
    fn add_splitters(
        &mut self,
        foot: NodeId,
        heading: Heading,
        home: FaceId,
        beyond: [(FaceId, Bound); 2],
    ) {
        let Subdivision { faces, splitters, homes, .. } = &mut self.result;
        let (vertex, up) = (self.scene.position(foot), SplitterId(splitters.len() as u32));
        faces[home.index()].ends[heading as usize] =
            End::Fork { vertex, up, down: SplitterId(up.0 + 1) };
        homes[foot.index()] = home;
        for (direction, (face, stop)) in [Direction::Up, Direction::Down].into_iter().zip(beyond) {
            let splitter = SplitterId(splitters.len() as u32);
            faces[face.index()].ends[1 - heading as usize] = End::Join { vertex, splitter };
            let faces = if heading == Heading::East { [home, face] } else { [face, home] };
            splitters.push(Splitter { foot, direction, stop, faces });
        }
    }

    /// Begins a face, in place of any that stood on the same floor.
    fn open(&mut self, floor: Bound, ceiling: Bound) -> FaceId {
        let face = FaceId(self.result.faces.len() as u32);
        let chain = |bound: Bound| bound.map_or_else(Vec::new, Vec::from);
        self.result.faces.push(Face {
            ends: [End::Closed; 2],
            nodes: Vec::new(),
            floor: chain(floor),
            ceiling: chain(ceiling),
        });
        match floor {
            Some(edge) => drop(self.above.insert(self.floor(edge), face)),
            None => self.lowest = face,
        }
        face
    }

    fn settle(&mut self, node: NodeId, face: FaceId, place: Chain) {
        self.result.homes[node.index()] = face;
        self.result.faces[face.index()].nodes.push((node, place));
    }

    fn leave_floor(&mut self, edge: [NodeId; 2]) -> FaceId {
        self.above.remove(&self.floor(edge)).expect("a floor is entered at its west end")
    }

    fn face_at(&self, node: NodeId) -> FaceId {
        self.above
            .range(..=self.floor([node, node]))
            .next_back()
            .map_or(self.lowest, |(_, &face)| face)
    }

    /// The edges of an open face's floor and ceiling that the sweep line cuts.
    fn bounds(&self, face: FaceId) -> (Bound, Bound) {
        let face = &self.result.faces[face.index()];
        (face.floor.last_chunk().copied(), face.ceiling.last_chunk().copied())
    }

    fn floor(&self, [west, east]: [NodeId; 2]) -> Floor {
        Floor { west: self.scene.position(west), east: self.scene.position(east) }
    }
}
