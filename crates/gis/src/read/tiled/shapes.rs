//! Where Tiled's objects and the shapes on its tiles lie. As on the screen, y is down.

use std::f64::consts::{FRAC_PI_2, PI};

use kurbo::{Affine, Point, Size, Vec2};

use super::library::TileRef;
use super::model::{Object, Vertex};
use crate::Role;
use crate::map::Geometry;
use crate::plane::curves::{CIRCLE_EDGES, arc};

/// The bits of a gid that flip its tile.
const HORIZONTALLY: u32 = 1 << 31;
const VERTICALLY: u32 = 1 << 30;
const DIAGONALLY: u32 = 1 << 29;

/// From an object's own coordinates to those of its layer.
pub(super) fn pose(object: &Object) -> Affine {
    Affine::translate((object.x, object.y))
        * Affine::rotate(object.rotation.unwrap_or(0.0).to_radians())
}

/// The geometry of an object that shows no tile. Text has none.
pub(super) fn of_object(object: &Object, role: Role, layer: Affine) -> Option<Geometry> {
    let Size { width, height } =
        Size::new(object.width.unwrap_or(0.0), object.height.unwrap_or(0.0));
    let to_map = layer * pose(object);
    let placed = |points: Vec<Point>| {
        points.into_iter().map(|at| to_map * at).map(|at| [at.x, at.y]).collect::<Vec<_>>()
    };
    let listed = |vertices: &[Vertex]| vertices.iter().map(|at| Point::new(at.x, at.y)).collect();
    let mut ring: Vec<Point> = match object {
        Object { text: Some(_), .. } => return None,
        Object { polyline: Some(line), .. } if line.is_empty() => return None,
        Object { polyline: Some(line), .. } => return Some(Geometry::Line(placed(listed(line)))),
        Object { polygon: Some(ring), .. } => listed(ring),
        _ if object.point || width == 0.0 && height == 0.0 => {
            return Some(Geometry::Point(placed(vec![Point::ZERO])[0]));
        }
        _ if width == 0.0 || height == 0.0 => {
            return Some(Geometry::Line(placed(vec![Point::ZERO, Point::new(width, height)])));
        }
        Object { ellipse: true, .. } => rounded([width, height], [width / 2.0, height / 2.0], role),
        Object { capsule: true, .. } => {
            rounded([width, height], [width.min(height) / 2.0; 2], role)
        }
        _ => [(0.0, 0.0), (width, 0.0), (width, height), (0.0, height)].map(Point::from).into(),
    };
    ring.push(*ring.first()?);
    Some(Geometry::Polygon(vec![placed(ring)]))
}

/// A box with a quarter of an ellipse at each corner. An obstacle covers it, and a floor lies in it.
fn rounded([width, height]: [f64; 2], [a, b]: [f64; 2], role: Role) -> Vec<Point> {
    let centres = [(width - a, height - b), (a, height - b), (a, b), (width - a, b)];
    let is_outside = role == Role::Obstacle;
    let mut ring = Vec::new();
    for (centre, quarter) in centres.into_iter().zip(0..) {
        let start = f64::from(quarter) * FRAC_PI_2;
        let points = arc(start, FRAC_PI_2, 2.0 * PI / CIRCLE_EDGES, is_outside);
        let to_box = Affine::translate(centre) * Affine::scale_non_uniform(a, b);
        // Outside the curve, its ends lie on the edges that meet them.
        let spare = usize::from(is_outside);
        ring.extend(points[spare..points.len() - spare].iter().map(|&at| to_box * at));
    }
    ring.dedup_by(|a, b| a.distance(*b) < 1e-9);
    ring
}

fn size(tile: &TileRef) -> Size {
    let own = tile.tile().map(|tile| (tile.imagewidth, tile.imageheight)).unwrap_or_default();
    Size::new(own.0.unwrap_or(tile.set.tilewidth), own.1.unwrap_or(tile.set.tileheight))
}

/// From a tile's own coordinates to those of its flipped image, and the size of that.
fn flipped(tile: &TileRef) -> (Affine, Size) {
    let (mut flip, mut size) = (Affine::IDENTITY, size(tile));
    if tile.gid & DIAGONALLY != 0 {
        (flip, size) =
            (Affine::new([0.0, 1.0, 1.0, 0.0, 0.0, 0.0]), Size::new(size.height, size.width));
    }
    if tile.gid & HORIZONTALLY != 0 {
        flip = Affine::new([-1.0, 0.0, 0.0, 1.0, size.width, 0.0]) * flip;
    }
    if tile.gid & VERTICALLY != 0 {
        flip = Affine::new([1.0, 0.0, 0.0, -1.0, 0.0, size.height]) * flip;
    }
    (flip, size)
}

/// From a tile's own coordinates to those of a cell whose bottom left corner is the origin.
pub(super) fn in_cell(tile: &TileRef) -> Affine {
    let ((flip, size), offset) = (flipped(tile), tile.set.tileoffset);
    flip.then_translate(Vec2::new(offset.x, offset.y - size.height))
}

/// For an object that shows a tile: the box of its image, and the way from the tile's own
/// coordinates to the object's.
pub(super) fn in_object(object: &Object, tile: &TileRef) -> (Object, Affine) {
    let (flip, size) = flipped(tile);
    let (width, height) =
        (object.width.unwrap_or(size.width), object.height.unwrap_or(size.height));
    let scale = |shown: f64, own: f64| if own > 0.0 { shown / own } else { 1.0 };
    let scale = Affine::scale_non_uniform(scale(width, size.width), scale(height, size.height));
    let [across, down] = match &*tile.set.objectalignment {
        "" | "unspecified" => [0.0, 1.0],
        anchor => [["left", "right"], ["top", "bottom"]].map(|[low, high]| match anchor {
            _ if anchor.contains(low) => 0.0,
            _ if anchor.contains(high) => 1.0,
            _ => 0.5,
        }),
    };
    let offset = scale * Point::new(tile.set.tileoffset.x, tile.set.tileoffset.y);
    let (x, y) = (offset.x - across * width, offset.y - down * height);
    let image = Object { x, y, width: Some(width), height: Some(height), ..Object::default() };
    (image, Affine::translate((x, y)) * scale * flip)
}
