//! Sets of square cells, such as the free pixels of a robot's map, and their outlines.
//!
//! Cell (x, y) is the square from (x, y) to (x + 1, y + 1). Cells that share only a corner are not
//! connected.

mod band;
mod straighten;

use domc_geometry::Point;

pub(crate) use self::straighten::straightened;
use crate::Error;
use crate::limits::Limit;
use crate::plane::Ring;

/// A quarter turn to the left each.
const HEADINGS: [[i64; 2]; 4] = [[1, 0], [0, 1], [-1, 0], [0, -1]];

#[derive(Clone)]
pub(crate) struct Cells {
    width: usize,
    height: usize,
    members: Vec<bool>,
}

impl Cells {
    /// The empty set, in a grid of this size.
    pub(crate) fn new(width: usize, height: usize) -> Result<Self, Error> {
        Limit::Cells.check(width.max(1).saturating_mul(height.max(1)))?;
        Ok(Self { width, height, members: vec![false; width * height] })
    }

    pub(crate) fn insert(&mut self, x: usize, y: usize) {
        self.members[y * self.width + x] = true;
    }

    /// The column and the row of each, row by row.
    pub(crate) fn iter(&self) -> impl Iterator<Item = [i64; 2]> {
        let places = (0..self.members.len()).filter(|&place| self.members[place]);
        places.map(|place| [place % self.width, place / self.width].map(|it| it as i64))
    }

    fn place(&self, x: i64, y: i64) -> Option<usize> {
        let (x, y) = (usize::try_from(x).ok()?, usize::try_from(y).ok()?);
        (x < self.width && y < self.height).then(|| y * self.width + x)
    }

    fn contains(&self, x: i64, y: i64) -> bool {
        self.place(x, y).is_some_and(|place| self.members[place])
    }

    /// Removes each island with less than this share of the largest's cells, and counts those.
    pub(crate) fn drop_islands(&mut self, share: f64) -> usize {
        let mut unseen = self.clone();
        let islands = (0..self.members.len()).map(|place| (place, unseen.remove_island(place)));
        let islands: Vec<_> = islands.filter(|&(_, size)| size > 0).collect();
        let largest = islands.iter().map(|&(_, size)| size).max().unwrap_or(0);
        let small = islands.into_iter().filter(|&(_, size)| (size as f64) < share * largest as f64);
        small.map(|(place, _)| self.remove_island(place)).filter(|&size| size > 0).count()
    }

    /// Says how many cells went.
    fn remove_island(&mut self, place: usize) -> usize {
        if !std::mem::take(&mut self.members[place]) {
            return 0;
        }
        // Breadth first, so that only the island's frontier is held.
        let (mut frontier, mut size) = (std::collections::VecDeque::from([place]), 0);
        while let Some(place) = frontier.pop_front() {
            size += 1;
            let (x, y) = ((place % self.width) as i64, (place / self.width) as i64);
            for [dx, dy] in HEADINGS {
                let next = self.place(x + dx, y + dy);
                frontier.extend(next.filter(|&next| std::mem::take(&mut self.members[next])));
            }
        }
        size
    }

    /// The corners of each outline, which has the set on its left. Where two cells share only a
    /// corner, outlines touch but do not cross.
    pub(crate) fn outlines(&self) -> Result<Vec<Ring>, Error> {
        // Every outline has an edge that heads east, along the low side of a cell.
        let mut is_traced = vec![false; self.members.len()];
        let (mut outlines, mut corners) = (Vec::new(), 0);
        for place in (0..self.members.len()).filter(|&place| self.members[place]) {
            let is_edge = place < self.width || !self.members[place - self.width];
            if is_edge && !is_traced[place] {
                let start = Point::new((place % self.width) as i64, (place / self.width) as i64);
                let outline = self.trace(start, &mut is_traced);
                corners += outline.len();
                Limit::Vertices.check(corners)?;
                outlines.push(outline);
            }
        }
        Ok(outlines)
    }

    fn trace(&self, start: Point, is_traced: &mut [bool]) -> Ring {
        let (mut at, mut heading, mut corners) = (start, 0, Vec::new());
        loop {
            if let Some(place) = self.place(at.x, at.y).filter(|_| heading == 0) {
                is_traced[place] = true;
            }
            at = Point::new(at.x + HEADINGS[heading][0], at.y + HEADINGS[heading][1]);
            // The cell that an edge from here with this heading has on its left.
            let has_cell_left_of = |heading: usize| {
                let [dx, dy] = [[0, 0], [-1, 0], [-1, -1], [0, -1]][heading % 4];
                self.contains(at.x + dx, at.y + dy)
            };
            let turns = match (has_cell_left_of(heading), has_cell_left_of(heading + 3)) {
                (false, _) => 1,
                (true, true) => 3,
                (true, false) => 0,
            };
            corners.extend((turns > 0).then_some(at));
            heading = (heading + turns) % 4;
            if at == start && heading == 0 {
                return corners;
            }
        }
    }
}
