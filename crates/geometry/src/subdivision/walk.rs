//! Following a segment from face to face.

use super::{Crossing, End, FaceId, Heading, SplitterId, Subdivision};
use crate::{NodeId, Point, Scene, Turn, cross, turn};

/// The end of a face, with all that a walk needs in one place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Doorway {
    vertex: Point,
    /// The ways on below and above the vertex. They are the same unless an obstacle begins there.
    ways: [(Crossing, FaceId); 2],
}

impl Subdivision {
    pub(super) fn find_doorways(&self) -> Vec<[Option<Doorway>; 2]> {
        let doorway = |end: End, heading: Heading| {
            let (vertex, splitters): (Point, [SplitterId; 2]) = match end {
                End::Closed => return None,
                End::Fork { vertex, up, down } => (vertex, [down, up]),
                End::Join { vertex, splitter } => (vertex, [splitter; 2]),
            };
            let crossings = splitters.map(|splitter| splitter.towards(heading));
            Some(Doorway {
                vertex,
                ways: crossings.map(|crossing| (crossing, self.face_behind(crossing))),
            })
        };
        self.faces
            .iter()
            .map(|face| {
                [doorway(face.ends[0], Heading::West), doorway(face.ends[1], Heading::East)]
            })
            .collect()
    }

    /// The splitters crossed, in order, on the way from the home of `from` to that of `to`, which
    /// must see each other. Each comes with the face behind it.
    #[inline(always)]
    pub fn crossings<'a>(
        &'a self,
        scene: &'a Scene,
        from: NodeId,
        to: NodeId,
    ) -> impl Iterator<Item = (Crossing, FaceId)> + 'a {
        let (start, end) = (scene.position(from), scene.position(to));
        let heading = if start < end { Heading::East } else { Heading::West };
        let (west, east) = (start.min(end), start.max(end));
        let (mut face, goal) = (self.homes[from.index()], self.homes[to.index()]);
        std::iter::from_fn(move || {
            let Doorway { vertex, ways } =
                self.doorways[face.index()][heading as usize].as_ref().filter(|_| face != goal)?;
            let above = match cross(west, east, *vertex) {
                0 => self.grazes_above(scene, west, east, ways[0].0.splitter()),
                side => side < 0,
            };
            let way = ways[usize::from(above)];
            face = way.1;
            Some(way)
        })
    }

    /// Whether a free segment through the foot of a splitter has the obstacle below it.
    fn grazes_above(&self, scene: &Scene, west: Point, east: Point, splitter: SplitterId) -> bool {
        let mut ends = scene.adjacent(self.splitters[splitter.index()].foot).into_iter().flatten();
        ends.any(|end| turn(west, east, scene.position(end)) == Turn::Right)
    }
}
