//! Pulling a path tight, like a string, without lifting it over any obstacle.
//!
//! The path is traced through the mesh, which gives its *sleeve* of triangles. The shortest path in a sleeve is
//! found with a *funnel* (Lee and Preparata, 1984): the shortest ways from the last sure bend, its *apex*, to the
//! two ends of the latest edge. When one of them would cross the other, the apex moves on.

use std::collections::VecDeque;

use domc_geometry::mesh::{Location, Side, Sleeve};
use domc_geometry::{Point, Turn, turn};
use domc_tables::NodeId;

use crate::level::Level;
use crate::{Error, Path, Position, Waypoint};

/// The working memory of the pull.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tightener {
    sleeve: Sleeve,
    location: Location,
    /// The funnel's left and right way. Each starts at the apex.
    ways: [VecDeque<Waypoint>; 2],
    /// The taut path up to the apex.
    bends: Vec<Waypoint>,
}

impl Tightener {
    pub(crate) fn pull(&mut self, level: &Level, path: &mut Path) -> Result<(), Error> {
        self.bends.clear();
        // A shortest path is tight already.
        if level.is_exact || path.waypoints.len() < 3 {
            self.bends.extend(&path.waypoints);
        } else {
            self.trace(level, path)?;
            self.funnel(level, [path.waypoints[0], path.waypoints[path.waypoints.len() - 1]]);
        }
        path.clear();
        for (k, &Waypoint { position: Position(at, _), node, .. }) in self.bends.iter().enumerate()
        {
            let around = path.waypoints.last().zip(self.bends.get(k + 1));
            if around.is_none_or(|(a, c)| !at.is_on_segment(a.position.0, c.position.0)) {
                path.push(at, node);
            }
        }
        Ok(())
    }

    fn trace(&mut self, level: &Level, path: &Path) -> Result<(), Error> {
        let Self { sleeve, location, .. } = self;
        level.locate(path.waypoints[0].position, location)?;
        sleeve.start(location.at, location.triangles[0]);
        for &Waypoint { position, node, .. } in &path.waypoints[1..] {
            location.triangles.clear();
            if node.is_none_or(|node| !level.corners[node.index()].is_on_ring) {
                level.locate(position, location)?;
            }
            // Forged tables could step through a wall, and such a path cannot be pulled.
            sleeve
                .extend(&level.mesh, position.0, &location.triangles)
                .ok_or(Error::InvalidGeometry)?;
        }
        Ok(())
    }

    fn funnel(&mut self, Level { mesh, .. }: &Level, [start, end]: [Waypoint; 2]) {
        let corner = |side: &Side| Waypoint {
            position: Position::of_point(side.apex_at),
            node: Some(NodeId(side.apex.0)),
            link: None,
        };
        // An edge that an end lies on need not be crossed.
        let holds = |side: u32, at: Point| {
            let [left, right] = mesh.ends(side);
            at.is_on_segment(left.apex_at, right.apex_at)
        };
        let all = std::mem::take(&mut self.sleeve.entered);
        let edges = &all[all.iter().take_while(|&&it| holds(it, start.position.0)).count()..];
        let edges = &edges[..edges.len()
            - edges.iter().rev().take_while(|&&it| holds(it, end.position.0)).count()];

        self.bends.push(start);
        for way in &mut self.ways {
            way.clear();
            way.push_back(start);
        }
        if let Some(&first) = edges.first() {
            self.ways
                .iter_mut()
                .zip(mesh.ends(first))
                .for_each(|(way, end)| way.push_back(corner(end)));
        }
        for two in edges.windows(2) {
            let side = mesh.side(two[0]);
            self.widen(usize::from(side.right != two[1]), corner(side));
        }
        self.widen(0, end);
        self.bends.extend(self.ways[0].iter().skip(1));
        self.sleeve.entered = all;
    }

    /// Gives the left way, which is 0, or the right one a new end.
    #[inline]
    fn widen(&mut self, side: usize, next: Waypoint) {
        let [way, other] = self.ways.get_disjoint_mut([side, 1 - side]).expect("there are two");
        let [outward, inward] =
            if side == 0 { [Turn::Left, Turn::Right] } else { [Turn::Right, Turn::Left] };
        let bend = |way: &VecDeque<Waypoint>, k: usize| {
            turn(way[k].position.0, way[k + 1].position.0, next.position.0)
        };
        while way.len() > 1 && bend(way, way.len() - 2) != outward {
            way.pop_back();
        }
        while way.len() == 1 && other.len() > 1 && bend(other, 0) == inward {
            other.pop_front();
            way[0] = other[0];
            self.bends.push(other[0]);
        }
        way.push_back(next);
    }
}
