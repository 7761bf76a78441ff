//! Free space cut into faces by vertical splitters.
//!
//! Splitters rise and fall from every vertex that is locally leftmost or rightmost and points into
//! free space. "Left" means less in the order of [`Point`], so a face may have no width.

mod approaches;
mod crossing_index;
mod outline;
mod sweep;

pub use approaches::Approach;
pub use crossing_index::CrossingIndex;

use crate::{NodeId, Point, Scene};

/// The number of a face.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FaceId(pub u32);

/// The number of a splitter.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SplitterId(pub u32);

/// A way through a splitter: eastward or westward.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Crossing(u32);

impl FaceId {
    /// The number as an index.
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

impl SplitterId {
    /// The number as an index.
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }

    fn towards(self, heading: Heading) -> Crossing {
        Crossing(2 * self.0 + heading as u32)
    }
}

impl Crossing {
    const fn index(self) -> usize {
        self.0 as usize
    }

    /// The splitter that is crossed.
    #[inline]
    pub const fn splitter(self) -> SplitterId {
        SplitterId(self.0 / 2)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Heading {
    West,
    East,
}

/// Which way a splitter runs from its foot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// Towards greater y.
    Up,
    /// Towards lesser y.
    Down,
}

/// A vertical segment from an obstacle's extreme vertex to the next obstacle, or without end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Splitter {
    /// The vertex.
    pub foot: NodeId,
    /// Which way it runs.
    pub direction: Direction,
    /// The left and right end of the edge that stops it.
    pub stop: Option<[NodeId; 2]>,
    /// The faces to its west and east.
    faces: [FaceId; 2],
}

/// The west or east end of a face.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum End {
    /// Free space ends here, at the tip of a pocket, or runs on for ever.
    Closed,
    /// An obstacle begins, and its vertex is at home in this face. These are its two splitters.
    Fork { vertex: Point, up: SplitterId, down: SplitterId },
    /// The floor or the ceiling ends at a vertex, whose home lies behind this splitter.
    Join { vertex: Point, splitter: SplitterId },
}

/// The side of its home face that a node lies on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Chain {
    Floor,
    Ceiling,
    Neither,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Face {
    ends: [End; 2],
    /// The nodes at home here, but for the feet of splitters, from west to east.
    nodes: Vec<(NodeId, Chain)>,
    /// The chains below and above, from west to east. Their end edges may reach past the face, and
    /// they are empty where no obstacle bounds it.
    floor: Vec<NodeId>,
    ceiling: Vec<NodeId>,
}

/// The faces and splitters of a scene.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Subdivision {
    faces: Vec<Face>,
    splitters: Vec<Splitter>,
    homes: Vec<FaceId>,
    middles: Vec<Point>,
}

impl Subdivision {
    /// Cuts up the free space of a scene, by one plane sweep.
    pub fn new(scene: &Scene) -> Self {
        let swept = sweep::sweep(scene);
        Self { middles: swept.find_middles(scene), ..swept }
    }

    /// All faces.
    pub fn faces(&self) -> impl ExactSizeIterator<Item = FaceId> + Clone + use<> {
        (0..self.faces.len() as u32).map(FaceId)
    }

    /// All splitters, by number.
    pub fn splitters(&self) -> &[Splitter] {
        &self.splitters
    }

    /// The one face that each node belongs to. For the foot of splitters it is the face that touches
    /// both of them.
    #[inline]
    pub fn homes(&self) -> &[FaceId] {
        &self.homes
    }

    /// The middle of the box round a face.
    pub fn middle(&self, face: FaceId) -> Point {
        self.middles[face.index()]
    }

    /// The face that a crossing leads into.
    #[inline]
    pub fn face_behind(&self, crossing: Crossing) -> FaceId {
        self.splitters[crossing.splitter().index()].faces[crossing.index() % 2]
    }

    /// The ways out of a face, counterclockwise. There are at most four.
    pub fn exits(&self, face: FaceId) -> impl Iterator<Item = Crossing> {
        let [west, east] = self.faces[face.index()].ends.map(End::splitters_upward);
        let east = east.map(|splitter| splitter.towards(Heading::East));
        east.chain(west.rev().map(|splitter| splitter.towards(Heading::West)))
    }
}

impl End {
    fn splitters_upward(self) -> impl DoubleEndedIterator<Item = SplitterId> {
        let splitters = match self {
            Self::Closed => [None, None],
            Self::Fork { up, down, .. } => [Some(down), Some(up)],
            Self::Join { splitter, .. } => [Some(splitter), None],
        };
        splitters.into_iter().flatten()
    }
}
