//! Splitting one set of faces: by the best straight cut, or by Lipton and Tarjan's method where no
//! straight cut is both balanced and thin.

use domc_geometry::{FaceId, Point, Rows, Subdivision};

use super::lipton_tarjan::{self, Part};

/// The directions across which straight cuts are tried, as sort keys.
const DIRECTIONS: [fn(Point) -> (i64, i64); 4] =
    [|p| (p.x, p.y), |p| (p.y, p.x), |p| (p.x + p.y, p.x), |p| (p.x - p.y, p.x)];

/// A set of faces, sorted along each direction.
pub(super) struct Faces([Vec<FaceId>; DIRECTIONS.len()]);

impl Faces {
    pub(super) fn all(subdivision: &Subdivision) -> Self {
        Self(DIRECTIONS.map(|along| {
            let mut faces: Vec<FaceId> = subdivision.faces().collect();
            faces.sort_by_cached_key(|&face| along(subdivision.middle(face)));
            faces
        }))
    }

    pub(super) fn list(&self) -> &[FaceId] {
        &self.0[0]
    }
}

/// Side A is the first `side` faces of an order, and the separator is their neighbours.
struct Cut {
    side: usize,
    cost: f64,
}

pub(super) struct Cutter {
    neighbours: Rows<FaceId>,
    /// Each face's place in the order at hand, or [`Self::OUTSIDE`].
    places: Vec<usize>,
}

impl Cutter {
    const OUTSIDE: usize = usize::MAX;

    pub(super) fn new(subdivision: &Subdivision) -> Self {
        let around = |face| subdivision.exits(face).map(|exit| subdivision.face_behind(exit));
        Self {
            neighbours: subdivision.faces().map(around).collect(),
            places: vec![Self::OUTSIDE; subdivision.faces().len()],
        }
    }

    /// Splits all faces into the sets that are connected.
    pub(super) fn islands(&self, all: &Faces) -> Vec<Faces> {
        let (mut island_of, mut islands) = (vec![Self::OUTSIDE; self.places.len()], Vec::new());
        for &start in all.list() {
            if island_of[start.index()] != Self::OUTSIDE {
                continue;
            }
            let mut pending = vec![start];
            while let Some(face) = pending.pop() {
                if std::mem::replace(&mut island_of[face.index()], islands.len()) == Self::OUTSIDE {
                    pending.extend(&self.neighbours[face.index()]);
                }
            }
            islands.push(Faces(Default::default()));
        }
        for (direction, order) in all.0.iter().enumerate() {
            order.iter().for_each(|&face| islands[island_of[face.index()]].0[direction].push(face));
        }
        islands
    }

    /// Splits two or more faces into side A, the separator, and side B.
    pub(super) fn split(&mut self, faces: &Faces) -> [Faces; 3] {
        let parts = self.cut_straight(faces).unwrap_or_else(|| self.cut_by_levels(faces.list()));
        let children = [Part::A, Part::Separator, Part::B].map(|part| {
            let is_in = |face: &FaceId| parts[self.places[face.index()]] == part;
            Faces(faces.0.each_ref().map(|order| order.iter().copied().filter(is_in).collect()))
        });
        faces.list().iter().for_each(|face| self.places[face.index()] = Self::OUTSIDE);
        children
    }

    /// Each face's part, by its place.
    fn cut_straight(&mut self, faces: &Faces) -> Option<Vec<Part>> {
        let reversed = faces.0.iter().map(|order| order.iter().rev().copied().collect());
        let orders = faces.0.iter().cloned().chain(reversed);
        let cuts =
            orders.filter_map(|order| Some((best_cut(&self.earliest_neighbours(&order))?, order)));
        let (Cut { side, .. }, order) = cuts.min_by(|a, b| a.0.cost.total_cmp(&b.0.cost))?;
        let part = |(place, earliest): (usize, usize)| match (place < side, earliest < side) {
            (true, _) => Part::A,
            (false, true) => Part::Separator,
            (false, false) => Part::B,
        };
        Some(self.earliest_neighbours(&order).into_iter().enumerate().map(part).collect())
    }

    fn cut_by_levels(&mut self, faces: &[FaceId]) -> Vec<Part> {
        self.place(faces);
        let around = |&face: &FaceId| {
            self.places_around(face).filter(|&place| place != Self::OUTSIDE).collect()
        };
        lipton_tarjan::separate(&faces.iter().map(around).collect::<Vec<_>>())
    }

    /// For each face of an order, the least place among it and its neighbours.
    fn earliest_neighbours(&mut self, order: &[FaceId]) -> Vec<usize> {
        self.place(order);
        order
            .iter()
            .enumerate()
            .map(|(place, &face)| self.places_around(face).fold(place, usize::min))
            .collect()
    }

    fn place(&mut self, order: &[FaceId]) {
        order.iter().enumerate().for_each(|(place, face)| self.places[face.index()] = place);
    }

    fn places_around(&self, face: FaceId) -> impl Iterator<Item = usize> {
        self.neighbours[face.index()].iter().map(|neighbour| self.places[neighbour.index()])
    }
}

/// The cut of one order that is thinnest for its balance, among those within the guarantees.
fn best_cut(earliest_neighbours: &[usize]) -> Option<Cut> {
    let count = earliest_neighbours.len();
    let mut first_touched_by = vec![0; count];
    earliest_neighbours.iter().for_each(|&earliest| first_touched_by[earliest] += 1);
    let mut touched = 0;
    let cuts = (1..=2 * count / 3).filter_map(|side| {
        touched += first_touched_by[side - 1];
        let (separator, other) = (touched - side, count - touched);
        let cost = (separator + 1) as f64 / ((side + 1) * (other + 1)) as f64;
        (3 * other <= 2 * count && separator * separator <= 8 * count).then_some(Cut { side, cost })
    });
    cuts.min_by(|a, b| a.cost.total_cmp(&b.cost))
}
