//! A mesh as a list of triangles, and back. Checking such a list is far quicker than triangulating.
//!
//! If every triangle runs counterclockwise, and every edge but the frame's is in two of them, one each way,
//! then they tile the frame. Rings whose edges are among those neither cross nor touch.

use super::{FRAME, Mesh, Region, Side, SideId, WALL, frame, next, sides_of};
use crate::{NodeId, Point, Rows, Turn, turn};

#[doc(hidden)]
impl Mesh {
    /// Each triangle's corners. Those of the frame have the numbers from `nodes` on.
    pub fn triangles(&self, nodes: u32) -> impl Iterator<Item = [u32; 3]> {
        let corner = move |side: &Side| match side.apex {
            FRAME => nodes + frame().iter().take_while(|&&at| at != side.apex_at).count() as u32,
            node => node.0,
        };
        (0..self.regions.len() as u32)
            .map(move |it| sides_of(it).map(|it| corner(self.ends(it)[0])))
    }

    /// The mesh of these triangles, if they triangulate the rings, which have what is blocked on their left.
    /// A corner is given by its place among all the rings' vertices, and goes by its `number` in the mesh.
    pub fn from_triangles(
        rings: &[Vec<Point>],
        triangles: &[[u32; 3]],
        number: impl Fn(usize) -> NodeId,
    ) -> Option<Self> {
        let positions = Vec::from_iter(rings.iter().flatten().copied().chain(frame()));
        let (nodes, starts) = (positions.len() - 4, triangles.as_flattened());
        let is_counterclockwise = |corners: &[u32; 3]| {
            let [a, b, c] = corners.map(|corner| positions.get(corner as usize).copied());
            Some(turn(a?, b?, c?) == Turn::Left)
        };
        if triangles.len() != 2 * nodes + 2
            || !triangles.iter().all(|it| is_counterclockwise(it) == Some(true))
        {
            return None;
        }
        let end = |side: SideId| starts[next(side) as usize];
        let leaving = (0..).zip(starts).map(|(side, &start)| (start as usize, (end(side), side)));
        let mut leaving = Rows::group(positions.len(), leaving);
        (0..positions.len()).for_each(|start| leaving[start].sort_unstable());
        let find = |start: u32, end: u32| {
            let row = &leaving[start as usize];
            Some(row[row.binary_search_by_key(&end, |edge| edge.0).ok()?].1)
        };
        let twin = |(side, &start): (SideId, &u32)| {
            let of_frame = (start as usize).checked_sub(nodes);
            let is_outermost = of_frame.is_some_and(|k| end(side) as usize == nodes + (k + 1) % 4);
            find(end(side), start).or(is_outermost.then_some(WALL))
        };
        let twins: Vec<SideId> = (0..).zip(starts).map(twin).collect::<Option<_>>()?;
        let are_paired =
            (0..).zip(&twins).all(|(side, &it)| it == WALL || twins[it as usize] == side);
        if !are_paired || twins.iter().filter(|&&twin| twin == WALL).count() != 4 {
            return None;
        }

        let (mut exits, mut blocked, mut first) = (twins.clone(), Vec::with_capacity(nodes), 0);
        for length in rings.iter().map(|ring| ring.len() as u32) {
            for k in 0..length {
                let wall = find(first + k, first + (k + 1) % length)?;
                (exits[wall as usize], exits[twins[wall as usize] as usize]) = (WALL, WALL);
                blocked.push(wall);
            }
            first += length;
        }
        let side = |side: SideId| {
            let apex = end(next(side)) as usize;
            Side {
                apex_at: positions[apex],
                apex: if apex < nodes { number(apex) } else { FRAME },
                right: exits[next(side) as usize],
                left: exits[next(next(side)) as usize],
                twin: twins[side as usize],
            }
        };
        let sides = (0..twins.len() as SideId).map(side).collect();
        let regions = regions(&exits, &twins, &blocked)?;
        let count = (0..nodes).map(|corner| number(corner).index() + 1).max().unwrap_or(0);
        Some(Self { sides, regions, first_spokes: Vec::new() }.with_spokes(count))
    }
}

/// Each triangle's region, unless one would be blocked by one wall and ground by another.
fn regions(exits: &[SideId], twins: &[SideId], blocked: &[SideId]) -> Option<Vec<Region>> {
    let mut regions = vec![None; exits.len() / 3];
    let mut flood = |start: SideId, region: Region| {
        let mut pending =
            Vec::from_iter(regions[start as usize / 3].is_none().then_some(start / 3));
        let known = *regions[start as usize / 3].get_or_insert(region);
        while let Some(triangle) = pending.pop() {
            for exit in sides_of(triangle).map(|side| exits[side as usize]) {
                if exit != WALL && regions[exit as usize / 3].replace(region).is_none() {
                    pending.push(exit / 3);
                }
            }
        }
        known
    };
    let mut islands = 0;
    for &wall in blocked {
        islands += u32::from(
            flood(twins[wall as usize], Region::Island(islands)) == Region::Island(islands),
        );
    }
    let outermost = twins.iter().position(|&twin| twin == WALL)? as SideId;
    flood(outermost, if blocked.is_empty() { Region::Island(0) } else { Region::OffFloor });
    let is_blocked = |&wall: &SideId| !matches!(flood(wall, Region::Blocked), Region::Island(_));
    blocked.iter().all(is_blocked).then(|| regions.into_iter().collect())?
}
