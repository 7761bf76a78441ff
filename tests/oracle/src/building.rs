//! Several sites as the levels of one, joined by links.

use fastrand::Rng;

use crate::{Distances, Position, Site};

/// A link with two stops.
#[derive(Clone, Copy, Debug)]
pub struct Link {
    /// Indices into [`Building::places`].
    pub stops: [usize; 2],
    /// It may be far less than the straight distance.
    pub cost: f64,
    /// Whether it may be taken backward too.
    pub is_two_way: bool,
}

/// Levels, places on their ground, and links between some of those.
#[derive(Clone, Debug)]
pub struct Building {
    /// The first is `main`, and the others are `l1`, `l2` and so on.
    pub levels: Vec<Site>,
    /// Each with its level. Every other one is the point `p0`, `p2` and so on.
    pub places: Vec<(usize, Position)>,
    /// They are named `k0`, `k1` and so on.
    pub links: Vec<Link>,
}

impl Building {
    /// Up to three levels and nine links, some within a level and some one-way.
    pub fn generate(seed: u64) -> Self {
        let (rng, size) = (&mut Rng::with_seed(seed), [5, 8, 13][seed as usize % 3]);
        let (mut levels, mut places, count) = (Vec::new(), Vec::new(), rng.usize(1..=3));
        while levels.len() < count {
            let site = Site::generate(size, rng.u64(..));
            let found = site.scatter(size, 1e-3, rng);
            if found.len() >= 2 {
                places.extend(found.into_iter().map(|at| (levels.len(), at)));
                levels.push(site);
            }
        }
        let link = |rng: &mut Rng| {
            let from = rng.usize(..places.len());
            let stops = [from, (from + rng.usize(1..places.len())) % places.len()];
            Link { stops, cost: f64::from(rng.u8(1..40)) / 4.0, is_two_way: rng.u8(..3) > 0 }
        };
        let links = (0..rng.usize(1..=9)).map(|_| link(rng)).collect();
        Self { levels, places, links }
    }

    /// The name of a level.
    pub fn level_name(level: usize) -> String {
        if level == 0 { "main".to_owned() } else { format!("l{level}") }
    }

    /// A place as the end of a query or a link: a point's name, or a position.
    pub fn end(&self, place: usize) -> String {
        if place.is_multiple_of(2) { format!("p{place}") } else { self.position(place) }
    }

    fn position(&self, place: usize) -> String {
        let (level, [x, y]) = self.places[place];
        format!("({x}, {y}) on {}", Self::level_name(level))
    }

    /// Its text, which gives no warning.
    pub fn to_domain(&self) -> String {
        let mut text = Site::default().to_domain(0.0, &[]);
        for (level, site) in self.levels.iter().enumerate() {
            let name = Self::level_name(level);
            text += &format!("level {name}\n");
            for line in site.to_domain(0.0, &[]).lines().filter(|line| !line.starts_with("param")) {
                text += &format!("{} on {name}\n", line.replacen(' ', &format!(" {name}_"), 1));
            }
        }
        for place in (0..self.places.len()).step_by(2) {
            text += &format!("point p{place} = {}\n", self.position(place));
        }
        for (k, &Link { stops: [from, to], cost, is_two_way }) in self.links.iter().enumerate() {
            let arrow = if is_two_way { "<->" } else { "->" };
            text +=
                &format!("link k{k} = {} {arrow} {} cost {cost}\n", self.end(from), self.end(to));
        }
        text
    }

    /// The distances between its places without any link.
    pub fn distances_on_foot(&self) -> Distances {
        let mut all = vec![vec![f64::INFINITY; self.places.len()]; self.places.len()];
        for (level, site) in self.levels.iter().enumerate() {
            let first = self.places.partition_point(|place| place.0 < level);
            let own = Vec::from_iter(self.places.iter().filter(|it| it.0 == level).map(|it| it.1));
            for (row, distances) in all[first..].iter_mut().zip(site.distances(&own)) {
                row[first..][..own.len()].copy_from_slice(&distances);
            }
        }
        all
    }

    /// Those with the links that are not `closed`, by Floyd–Warshall.
    pub fn distances(&self, on_foot: &Distances, closed: &[usize]) -> Distances {
        let mut all = on_foot.clone();
        for (_, &Link { stops: [a, b], cost, is_two_way }) in
            self.links.iter().enumerate().filter(|it| !closed.contains(&it.0))
        {
            all[a][b] = all[a][b].min(cost);
            all[b][a] = all[b][a].min(if is_two_way { cost } else { f64::INFINITY });
        }
        let places = || 0..self.places.len();
        for (via, a, b) in
            places().flat_map(|v| places().flat_map(move |a| places().map(move |b| (v, a, b))))
        {
            all[a][b] = all[a][b].min(all[a][via] + all[via][b]);
        }
        all
    }
}
