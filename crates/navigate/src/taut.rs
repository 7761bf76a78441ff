//! Pulling a path tight, like a string, without lifting it over any obstacle.
//!
//! Take three waypoints a, b, c. Unless an obstacle has its corner at b inside the bend, b is replaced
//! by the convex hull of the corners that lie in the triangle abc. That shortens the path, so it ends.
//!
//! The invariant is that no corner lies within a step: a step that runs through one has it as a
//! waypoint. So all that reaches into the triangle does so across ac, and its hull is in sight of b.

use domc_geometry::mesh::{Location, Viewer};
use domc_geometry::{Point, Turn, turn};
use domc_tables::NodeId;

use crate::{Error, Navigator, Path, Position, Waypoint};

/// The working memory of the pull.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tightener {
    /// The waypoints still to come, the next one last.
    ahead: Vec<Waypoint>,
    behind: Vec<Waypoint>,
    inside: Vec<Waypoint>,
    ends: [Location; 2],
}

impl Tightener {
    /// Each step of the path is on the ground.
    pub(crate) fn pull(
        &mut self,
        navigator: &Navigator,
        viewer: &mut Viewer,
        path: &mut Path,
    ) -> Result<(), Error> {
        self.subdivide(navigator, viewer, path)?;
        self.behind.clear();
        while let Some(c) = self.ahead.pop() {
            match self.behind[..] {
                [.., last] if last.position == c.position => {}
                [.., a, b] if !is_held(navigator, [a, b, c].map(|it| it.position.0), b) => {
                    // The hull's waypoints are checked in turn, and with them the bend at a.
                    self.behind.pop();
                    self.ahead.push(c);
                    self.push_hull(navigator, viewer, [a, b, c].map(|it| it.position.0))?;
                }
                _ => self.behind.push(c),
            }
        }
        path.clear();
        for (k, &Waypoint { position: Position(at), node }) in self.behind.iter().enumerate() {
            let around = path.waypoints.last().zip(self.behind.get(k + 1));
            if around.is_none_or(|(a, c)| !at.is_on_segment(a.position.0, c.position.0)) {
                path.push(at, node);
            }
        }
        Ok(())
    }

    /// Fills `ahead` with the path and the corners that it runs through.
    fn subdivide(
        &mut self,
        navigator: &Navigator,
        viewer: &mut Viewer,
        path: &Path,
    ) -> Result<(), Error> {
        self.ahead.clear();
        for (k, &waypoint) in path.waypoints.iter().rev().enumerate() {
            self.ends.swap(0, 1);
            navigator.locate(waypoint.position, &mut self.ends[1])?;
            // Forged tables could step through a wall, and such a path cannot be pulled.
            let is_free = k == 0 || {
                viewer.sees(&navigator.mesh, self.ends.each_ref(), |side| {
                    self.ahead.push(Waypoint {
                        position: Position(side.apex_at),
                        node: Some(NodeId(side.apex.0)),
                    });
                })
            };
            if !is_free {
                return Err(Error::InvalidGeometry);
            }
            let corner = self.ends[1].corner.map(|it| NodeId(it.0));
            self.ahead.push(Waypoint { node: waypoint.node.or(corner), ..waypoint });
        }
        Ok(())
    }

    /// Puts the hull from a to c, without those two, ahead.
    fn push_hull(
        &mut self,
        navigator: &Navigator,
        viewer: &mut Viewer,
        [a, b, c]: [Point; 3],
    ) -> Result<(), Error> {
        let bend = turn(a, b, c);
        if bend == Turn::Straight {
            return Ok(());
        }
        navigator.locate(Position(b), &mut self.ends[0])?;
        self.inside.clear();
        viewer.look_round(
            &navigator.mesh,
            &self.ends[0],
            |_, _| true,
            |node| {
                let (node, at) = (NodeId(node.0), navigator.corners[node.index()].at);
                if turn(a, b, at) == bend && turn(b, c, at) == bend && turn(a, c, at) != bend {
                    self.inside.push(Waypoint { position: Position(at), node: Some(node) });
                }
            },
        );
        // Graham's scan round b, from c to a.
        self.inside.sort_unstable_by(|first, second| {
            match turn(b, first.position.0, second.position.0) {
                Turn::Straight => std::cmp::Ordering::Equal,
                side if side == bend => std::cmp::Ordering::Less,
                _ => std::cmp::Ordering::Greater,
            }
        });
        self.inside.dedup();
        self.inside.push(Waypoint { position: Position(a), node: None });
        let start = self.ahead.len() - 1;
        for &next in &self.inside {
            while let [.., before, last] = self.ahead[start..]
                && turn(before.position.0, last.position.0, next.position.0) == bend
            {
                self.ahead.pop();
            }
            self.ahead.push(next);
        }
        self.ahead.pop();
        Ok(())
    }
}

/// Whether the path goes straight on at b, or bends round an obstacle there.
fn is_held(navigator: &Navigator, [a, b, c]: [Point; 3], waypoint: Waypoint) -> bool {
    let bend = turn(a, b, c);
    let adjacent = waypoint.node.and_then(|node| navigator.corners[node.index()].adjacent);
    let is_in_bend = |end: &Point| {
        [turn(a, b, *end), turn(b, c, *end)]
            .iter()
            .all(|&side| side == bend || side == Turn::Straight)
    };
    match bend {
        Turn::Straight => waypoint.node.is_some() && b.is_on_segment(a, c),
        // Both edges must be: with one along a step, the obstacle could lie on its other side.
        _ => adjacent.is_some_and(|[before, after]| {
            [before, after].iter().all(is_in_bend) && (turn(before, b, after) == Turn::Left)
        }),
    }
}
