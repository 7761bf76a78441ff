//! Random positions on the ground, uniform by area.

use domc_geometry::floats::between;
use domc_geometry::mesh::{FRAME, Location, Region, sides_of};
use domc_geometry::{COORDINATE_LIMIT, Point, STEPS_PER_UNIT, cross};
use fastrand::Rng;

use crate::level::Level;
use crate::level::outlines::box_of;
use crate::{Error, Position};

/// Where the ground is so thin that this many tries all miss it, a corner is taken.
const MOST_TRIES: usize = 1_000;

/// The triangles of the ground, island by island.
#[derive(Debug)]
pub(crate) struct Areas {
    /// Each with its island, and twice the area of the triangles up to it.
    triangles: Vec<(u32, u32, f64)>,
    /// The island that has no end if there is no floor, and the box that stands for it.
    endless: Option<(Region, [Point; 2])>,
}

impl Areas {
    fn new(level @ Level { mesh, .. }: &Level) -> Self {
        let (mut triangles, mut endless) = (Vec::new(), None);
        for (triangle, &region) in (0..).zip(mesh.regions()) {
            let (Region::Island(island), [a, b, c]) =
                (region, sides_of(triangle).map(|it| mesh.side(it)))
            else {
                continue;
            };
            match [a.apex, b.apex, c.apex].contains(&FRAME) {
                true => endless = Some(region),
                false => triangles.push((
                    island,
                    triangle,
                    cross(a.apex_at, b.apex_at, c.apex_at) as f64,
                )),
            }
        }
        triangles.sort_by_key(|triangle| triangle.0);
        (1..triangles.len()).for_each(|k| triangles[k].2 += triangles[k - 1].2);
        Self { triangles, endless: endless.map(|island| (island, level.padded_box())) }
    }
}

impl Level {
    pub(crate) fn random_positions(
        &self,
        reachable_from: Option<Position>,
        seed: u64,
    ) -> Result<impl Iterator<Item = Position> + '_, Error> {
        let (mut rng, mut location) = (Rng::with_seed(seed), Location::default());
        let island = reachable_from.map(|at| self.locate(at, &mut location)).transpose()?;
        let Areas { triangles, endless } = self.areas.get_or_init(|| Areas::new(self));
        let range = match island {
            Some(Region::Island(island)) => {
                triangles.partition_point(|it| it.0 < island)
                    ..triangles.partition_point(|it| it.0 <= island)
            }
            _ => 0..triangles.len(),
        };
        let before = range.start.checked_sub(1).map_or(0.0, |last| triangles[last].2);
        let triangles = &triangles[range];
        let frame =
            endless.filter(|endless| island.is_none_or(|it| it == endless.0)).map(|it| it.1);
        let mut draw = move || {
            if let Some([low, high]) = frame {
                return Point::new(rng.i64(low.x..=high.x), rng.i64(low.y..=high.y));
            }
            let area = before + rng.f64() * (triangles[triangles.len() - 1].2 - before);
            let chosen =
                triangles[triangles.partition_point(|it| it.2 < area).min(triangles.len() - 1)];
            let [a, b, c] = sides_of(chosen.1).map(|side| self.mesh.side(side).apex_at);
            let [s, t] = [rng.f64(), rng.f64()];
            let ([s, t], [b, c]) = (
                if s + t > 1.0 { [1.0 - s, 1.0 - t] } else { [s, t] },
                [b, c].map(|it| between(a, it)),
            );
            let [x, y] = [0, 1].map(|axis| (s * b[axis] + t * c[axis]).round() as i64);
            Point::new(a.x + x, a.y + y)
        };
        let corner =
            triangles.first().map(|it| self.mesh.side(3 * it.1).apex_at).unwrap_or_default();
        Ok(std::iter::repeat_with(move || {
            let on_ground = |at| {
                let found = self.locate(Position::of_point(at), &mut location).ok()?;
                island.is_none_or(|island| island == found).then_some(location.at)
            };
            Position::of_point(
                std::iter::repeat_with(&mut draw)
                    .take(MOST_TRIES)
                    .find_map(on_ground)
                    .unwrap_or(corner),
            )
        }))
    }

    fn padded_box(&self) -> [Point; 2] {
        let site = self.bundle.site();
        let nodes = site.nodes().chain(site.boundary().into_iter().flatten());
        let [low, high] = box_of(nodes.map(|node| self.at(node)));
        let margin = match (high.x - low.x).max(high.y - low.y) {
            0 => STEPS_PER_UNIT,
            side => side / 10 + 1,
        };
        let moved = |at: i64, by: i64| (at + by).clamp(-COORDINATE_LIMIT, COORDINATE_LIMIT);
        [(low, -margin), (high, margin)]
            .map(|(at, by)| Point::new(moved(at.x, by), moved(at.y, by)))
    }
}
