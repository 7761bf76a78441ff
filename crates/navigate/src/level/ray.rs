//! Where a straight line leaves the ground.

use domc_geometry::floats::between;
use domc_geometry::{Point, cross};
use domc_tables::NodeId;

use crate::level::explain::shapes_along;
use crate::level::nearest::landing;
use crate::level::{Level, LevelSearch};
use crate::{Error, Position};

/// The place at which a ray leaves the ground. With clearance, that is on the edge of the margin.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Hit {
    /// It is on the ground, so a route can start there.
    pub position: Position,
    /// The unit vector that points from the edge into the ground.
    pub normal: [f64; 2],
    /// The two ends of that edge.
    pub edge: [NodeId; 2],
}

impl LevelSearch<'_> {
    pub(crate) fn raycast(&mut self, from: Position, to: Position) -> Result<Option<Hit>, Error> {
        let (level @ Level { mesh, .. }, [start, end]) = (self.level, &mut self.ends);
        level.locate(from, start)?;
        if level.locate(to, end).is_err() {
            end.set(mesh, to.0, level.grid.find(mesh, to.0));
        }
        let Some((wall, exact)) = self.viewer.first_wall(mesh, [start, end]) else {
            return Ok(None);
        };
        let ([a, b], origin) = (mesh.ends(wall), start.at);
        let [before, beyond] =
            [origin, end.at].map(|at| cross(a.apex_at, b.apex_at, at).abs() as f64);
        let [x, y] =
            between(origin, end.at).map(|it| (it * before / (before + beyond)).round() as i64);
        let crossing = Point::new(origin.x + x, origin.y + y);
        let position = exact.unwrap_or_else(|| landing(mesh, mesh.side(wall).twin, crossing, end));
        let [x, y] = between(a.apex_at, b.apex_at);
        Ok(Some(Hit {
            position: Position::of_point(position),
            // Adding zero turns -0 into 0.
            normal: [-y, x].map(|it| it / x.hypot(y) + 0.0),
            edge: [a, b].map(|end| NodeId(end.apex.0)),
        }))
    }
}

impl Level {
    pub(crate) fn shape_of(&self, hit: &Hit) -> String {
        // A little way into the ground, where the edge has a side.
        let [x, y] = hit.normal.map(|it| (4.0 * it).round() as i64);
        let near = Point::new(hit.position.0.x + x, hit.position.0.y + y);
        let (site, outlines) = (self.bundle.site(), self.outlines.as_ref());
        match outlines.and_then(|outlines| site.areas().nth(outlines.shape_beside(near)?)) {
            Some((name, ..)) => name.to_owned(),
            None => shapes_along(site, hit.edge).swap_remove(0),
        }
    }
}
