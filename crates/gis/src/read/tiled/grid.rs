//! Where a map's cells and objects lie on the screen, in each of Tiled's orientations.

use std::collections::BTreeMap;

use kurbo::{Affine, Point, Size};

use super::model::Level;
use crate::limits::Limit;
use crate::message::excerpt;
use crate::read::cells::Cells;
use crate::{Error, Position};

pub(super) struct Grid {
    pub(super) tile: Size,
    /// From the coordinates of objects to the screen.
    pub(super) objects: Affine,
    pub(super) is_isometric: bool,
    layout: Layout,
}

enum Layout {
    /// From columns and rows to the screen.
    Linear(Affine),
    Staggered(Stagger),
}

/// Hexagons or diamonds, of which every second row is shifted by half of one. If it is columns that
/// are shifted, x and y are swapped here.
struct Stagger {
    is_swapped: bool,
    /// The remainder by 2 of the rows that are shifted.
    shifted: i64,
    half_width: i64,
    /// The heights of a slanted side and of an upright one.
    slant: i64,
    side: i64,
}

/// From the coordinates of objects to the screen, for diamonds of this size whose first has its top
/// at the origin.
pub(super) fn isometric(Size { width, height }: Size) -> Affine {
    let across = width / height / 2.0;
    Affine::new([across, 0.5, -across, 0.5, 0.0, 0.0])
}

impl Grid {
    pub(super) fn of(level: &Level) -> Result<Self, Error> {
        let tile @ Size { width, height } = Size::new(level.tilewidth, level.tileheight);
        if ![width, height].iter().all(|&it| it > 0.0 && it <= 1e6) {
            return Err(Error::broken(
                "the map's `tilewidth` and `tileheight` must be over 0, and at most 1000000",
            ));
        }
        let cell = Affine::scale_non_uniform(width, height);
        let (objects, layout) = match &*level.orientation {
            "orthogonal" => (Affine::IDENTITY, Layout::Linear(cell)),
            "oblique" => {
                let skew = Affine::skew(level.skewx / height, level.skewy / width);
                (skew, Layout::Linear(skew * cell))
            }
            "isometric" => {
                let top = Affine::translate((f64::from(level.height) * width / 2.0, 0.0));
                let objects = top * isometric(tile);
                (objects, Layout::Linear(objects * Affine::scale(height)))
            }
            "staggered" | "hexagonal" => (Affine::IDENTITY, Layout::Staggered(Stagger::of(level))),
            other => {
                let message = format!("the map's orientation {} is not known", excerpt(other));
                return Err(Error::broken(message));
            }
        };
        Ok(Self { tile, objects, is_isometric: level.orientation == "isometric", layout })
    }

    pub(super) fn is_hexagonal(&self) -> bool {
        matches!(self.layout, Layout::Staggered(Stagger { side: 1.., .. }))
    }

    /// The bottom left corner of the image of the tile in a cell.
    pub(super) fn anchor(&self, cell @ [x, y]: [i64; 2]) -> Point {
        match &self.layout {
            Layout::Linear(to_screen) => {
                let left = *to_screen * Point::new(x as f64, y as f64 + 1.0);
                left + (0.0, if self.is_isometric { self.tile.height / 2.0 } else { 0.0 })
            }
            Layout::Staggered(stagger) => {
                let corners = stagger.corners(cell);
                let (left, bottom) =
                    (corners.iter().map(|at| at[0]), corners.iter().map(|at| at[1]));
                Point::new(left.min().unwrap_or(0) as f64, bottom.max().unwrap_or(0) as f64)
            }
        }
    }

    /// The edge of a map of so many columns and rows.
    pub(super) fn edge(&self, [width, height]: [u32; 2]) -> Result<Vec<Vec<Position>>, Error> {
        if let Layout::Linear(to_screen) = self.layout {
            let corners = [[0, 0], [width, 0], [width, height], [0, height]];
            let corners = corners.map(|[x, y]| to_screen * Point::new(x.into(), y.into()));
            return Ok(vec![corners.map(|at| [at.x, at.y]).into()]);
        }
        let [width, height] = [width, height].map(|it| it as usize);
        Limit::Tiles.check(width.saturating_mul(height))?;
        let mut cells = Cells::new(width, height)?;
        (0..height).for_each(|y| (0..width).for_each(|x| cells.insert(x, y)));
        self.outlines(&cells, [0, 0], Affine::IDENTITY)
    }

    /// The outlines of a set of cells whose first is at `corner`, moved by `offset`.
    pub(super) fn outlines(
        &self,
        cells: &Cells,
        corner: [i64; 2],
        offset: Affine,
    ) -> Result<Vec<Vec<Position>>, Error> {
        let (rings, to_screen) = match &self.layout {
            Layout::Linear(to_screen) => {
                let shifted = |at: domc_geometry::Point| [at.x + corner[0], at.y + corner[1]];
                let rings =
                    cells.outlines()?.into_iter().map(|it| it.into_iter().map(shifted).collect());
                (rings.collect(), offset * *to_screen)
            }
            Layout::Staggered(stagger) => (stagger.outlines(cells, corner)?, offset),
        };
        let placed = |[x, y]: [i64; 2]| to_screen * Point::new(x as f64, y as f64);
        let ring = |ring: Vec<_>| ring.into_iter().map(placed).map(|at| [at.x, at.y]).collect();
        Ok(rings.into_iter().map(ring).collect())
    }
}

impl Stagger {
    /// Tiled works in whole pixels here, and rounds halves down.
    fn of(level: &Level) -> Self {
        let is_swapped = level.staggeraxis == "x";
        let [width, height] =
            swapped([level.tilewidth, level.tileheight].map(|it| it as i64), is_swapped);
        let side = if level.orientation == "hexagonal" { level.hexsidelength as i64 } else { 0 };
        let side = side.clamp(0, height);
        let shifted = i64::from(level.staggerindex != "even");
        Self { is_swapped, shifted, half_width: width / 2, slant: (height - side) / 2, side }
    }

    /// In the order that has the cell on their left.
    fn corners(&self, cell: [i64; 2]) -> [[i64; 2]; 6] {
        let Self { is_swapped, shifted, half_width: half, slant, side } = *self;
        let [column, row] = swapped(cell, is_swapped);
        let left = (2 * column + i64::from(row.rem_euclid(2) == shifted)) * half;
        let (top, low) = (row * (slant + side), slant + side);
        let corners = [[1, 0], [2, slant], [2, low], [1, low + slant], [0, low], [0, slant]];
        let mut corners = corners.map(|[x, y]| swapped([left + x * half, top + y], is_swapped));
        if is_swapped {
            corners.reverse();
        }
        corners
    }

    /// Chains the sides that no two cells of the set share.
    fn outlines(&self, cells: &Cells, corner: [i64; 2]) -> Result<Vec<Vec<[i64; 2]>>, Error> {
        let mut sides = BTreeMap::<[i64; 2], Vec<[i64; 2]>>::new();
        for [x, y] in cells.iter() {
            let corners = self.corners([x + corner[0], y + corner[1]]);
            for (&from, &to) in domc_geometry::checks::edges(&corners).filter(|it| it.0 != it.1) {
                match sides.get_mut(&to).filter(|ends| ends.contains(&from)) {
                    Some(ends) if ends.len() > 1 => ends.retain(|&end| end != from),
                    Some(_) => _ = sides.remove(&to),
                    None => sides.entry(from).or_default().push(to),
                }
            }
            Limit::Vertices.check(sides.len())?;
        }
        let mut rings = Vec::new();
        while let Some(mut at) = sides.keys().next().copied() {
            let mut ring = Vec::new();
            while let Some(mut ends) = sides.remove(&at) {
                let next = ends.pop().unwrap_or(at);
                sides.extend((!ends.is_empty()).then_some((at, ends)));
                ring.push(std::mem::replace(&mut at, next));
            }
            rings.push(ring);
        }
        Ok(rings)
    }
}

fn swapped([x, y]: [i64; 2], is_swapped: bool) -> [i64; 2] {
    if is_swapped { [y, x] } else { [x, y] }
}
