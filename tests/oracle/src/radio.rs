//! Radio networks, by testing every pair of devices and taking each device away in turn.

use crate::distances::all_pairs;
use crate::{Distances, Plan, Point, length};

/// Devices, and which two have a link.
pub struct Radio {
    /// Where they are.
    pub devices: Vec<Point>,
    /// By their indices.
    pub links: Vec<Vec<bool>>,
}

impl Radio {
    /// Two devices have a link if the plan leaves the line between them free, and it is at most `range`
    /// grid steps long.
    pub fn new(plan: &Plan, devices: Vec<Point>, range: Option<i64>) -> Self {
        let square = |steps: i64| i128::from(steps).pow(2);
        let is_link = |a: Point, b: Point| {
            let is_near = |range| square(b[0] - a[0]) + square(b[1] - a[1]) <= square(range);
            a != b && range.is_none_or(is_near) && plan.is_free(a, b)
        };
        let links = devices.iter().map(|&a| devices.iter().map(|&b| is_link(a, b)).collect());
        Self { links: links.collect(), devices }
    }

    /// The least length between each two, or the fewest hops.
    pub fn distances(&self, counts_hops: bool) -> Distances {
        all_pairs(self.devices.len(), |a, b| match (self.links[a][b], counts_hops) {
            (false, _) => f64::INFINITY,
            (true, true) => 1.0,
            (true, false) => length(self.devices[a], self.devices[b]),
        })
    }

    /// How many islands there are without the device `dead`.
    pub fn islands(&self, dead: Option<usize>) -> usize {
        let mut left: Vec<usize> = (0..self.devices.len()).filter(|&it| Some(it) != dead).collect();
        let mut count = 0;
        while let Some(start) = left.pop() {
            let mut reached = vec![start];
            while let Some(device) = reached.pop() {
                reached.extend(left.extract_if(.., |other| self.links[device][*other]));
            }
            count += 1;
        }
        count
    }

    /// The devices without which there are more islands.
    pub fn cut_nodes(&self) -> Vec<Point> {
        let islands = self.islands(None);
        let cuts = (0..self.devices.len()).filter(|&dead| self.islands(Some(dead)) > islands);
        cuts.map(|device| self.devices[device]).collect()
    }
}
