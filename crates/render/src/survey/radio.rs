//! What there is to see of a radio network.

use std::f64::consts::TAU;

use domc_compiler::Node;
use kurbo::{Line, Point, Rect, Vec2};

use super::{Survey, point_at, units};
use crate::drawing::{Radio, Sight};
use crate::figures::corners;

/// More links than this would be one blot.
const MOST_LINKS: usize = 200_000;

/// The outline of a device's reach takes time with the square of the edges in it.
const MOST_EDGES: usize = 2_000;
const RAYS_A_CIRCLE: usize = 120;

impl Survey<'_> {
    pub(super) fn radio(&self) -> Option<Radio> {
        let links = self.level.links()?;
        let (devices, mut islands) = (links.devices(), Vec::new());
        let at = |device| units(devices.position(device));
        islands.resize_with(devices.island_count(), <(Vec<Point>, Vec<Line>)>::default);
        for device in devices.nodes() {
            let (places, lines) = &mut islands[devices.island(device)];
            let later = links.neighbours(device).iter().filter(|&&other| other > device);
            places.push(at(device));
            if links.count() <= MOST_LINKS {
                lines.extend(later.map(|&other| Line::new(at(device), at(other))));
            }
        }
        islands.sort_by_key(|(places, _)| std::cmp::Reverse(places.len()));
        let cut_nodes = links.cut_nodes().into_iter().map(|(device, _)| at(device)).collect();
        Some(Radio { range: self.range(), links: links.count(), islands, cut_nodes })
    }

    fn range(&self) -> Option<f64> {
        self.model.params.range.map(|steps| domc_geometry::Point::new(steps, 0).to_units()[0])
    }

    /// A device's links and the ground that it reaches, as far as that lies in `frame`.
    pub(super) fn reach(&self, from: Node, frame: Rect) -> Option<Sight> {
        let (links, device) = (self.level.links()?, self.model.device(from)?);
        let seen = links.neighbours(device).iter().map(|&it| units(links.devices().position(it)));
        let rings = self.level.ground()?.scene().obstacles();
        let rings: Vec<Vec<Point>> =
            rings.map(|it| it.iter().copied().map(units).collect()).collect();
        let rings = [rings, vec![corners(frame).to_vec()]].concat();
        let (from, far) = (self.node(from), frame.size().to_vec2().hypot());
        let reach = lit_area(from.at, self.range().unwrap_or(far), &rings);
        Some(Sight { from, seen: seen.collect(), reach: Some(reach) })
    }

    /// Each device's place, and the share of all routes that it passes on.
    pub(super) fn load(&self) -> Option<Vec<(Point, f64)>> {
        let bundle = &*self.output?.bundle;
        let (site, loads) = (bundle.site(), domc_schemes::load(bundle));
        Some(
            self.own_nodes(site)
                .map(|it| (point_at(site.position(it)), loads[it.index()]))
                .collect(),
        )
    }
}

/// The disc round `eye` less the shadows of the rings, which have what is blocked on their left. Rays go
/// out evenly, and past each corner on both sides.
fn lit_area(eye: Point, radius: f64, rings: &[Vec<Point>]) -> Vec<Point> {
    let (mut edges, mut blocked) = (Vec::new(), None);
    for ring in rings {
        for (k, &at) in ring.iter().enumerate() {
            let [before, after] = [k + ring.len() - 1, k + 1].map(|k| ring[k % ring.len()]);
            let (start, along) = (at - eye, after - at);
            let share = (-start.dot(along) / along.hypot2()).clamp(0.0, 1.0);
            match (start + along * share).hypot() {
                // The eye is on the boundary, and sees nothing between these two directions.
                ..1e-7 if at == eye => blocked = Some([along, before - at]),
                ..1e-7 if after != eye => blocked = Some([along, -along]),
                distance if (1e-7..radius).contains(&distance) => edges.push((start, along)),
                _ => {}
            }
        }
    }
    if edges.len() > MOST_EDGES {
        return Vec::new();
    }
    let corners = edges.iter().flat_map(|&(start, along)| [start, start + along]);
    let corners = corners.chain(blocked.into_iter().flatten());
    let past = corners.flat_map(|corner| [-1e-5, 1e-5].map(|aside| corner.atan2() + aside));
    let even = (0..RAYS_A_CIRCLE).map(|k| k as f64 * TAU / RAYS_A_CIRCLE as f64);
    let mut angles: Vec<f64> = past.chain(even).map(|angle| angle.rem_euclid(TAU)).collect();
    angles.sort_by(f64::total_cmp);
    let end = |angle: f64| {
        let (ray, turned) =
            (Vec2::from_angle(angle), |from: Vec2, to: f64| (to - from.atan2()).rem_euclid(TAU));
        if blocked.is_some_and(|[first, last]| turned(first, angle) < turned(first, last.atan2())) {
            return eye;
        }
        let hit = |&(start, along): &(Vec2, Vec2)| {
            let [distance, share] =
                [start.cross(along), start.cross(ray)].map(|it| it / ray.cross(along));
            (distance > 0.0 && (0.0..=1.0).contains(&share)).then_some(distance)
        };
        eye + ray * edges.iter().filter_map(hit).fold(radius, f64::min)
    };
    angles.into_iter().map(end).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn area(eye: (f64, f64), ring: &[(f64, f64)]) -> f64 {
        let outline = lit_area(eye.into(), 1.0, &[ring.iter().map(|&at| at.into()).collect()]);
        let next = outline.iter().cycle().skip(1);
        outline.iter().zip(next).map(|(a, b)| a.to_vec2().cross(b.to_vec2()) / 2.0).sum()
    }

    #[test]
    fn shadows_take_their_share_of_the_disc() {
        let block = [(0.0, 0.0), (9.0, 0.0), (9.0, 9.0), (0.0, 9.0)];
        // Half a unit from a wall, a circular segment of 120° is lost.
        let segment = (TAU / 3.0 - (TAU / 3.0).sin()) / 2.0;
        for (eye, right) in [
            ((-5.0, 4.0), TAU / 2.0),
            ((0.0, 0.0), TAU * 3.0 / 8.0),
            ((4.0, 0.0), TAU / 4.0),
            ((4.0, -0.5), TAU / 2.0 - segment),
        ] {
            assert!((area(eye, &block) - right).abs() < 0.01, "from {eye:?}");
        }
    }
}
