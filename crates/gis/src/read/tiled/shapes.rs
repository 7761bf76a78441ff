//! Where Tiled's objects and the shapes on its tiles lie. As on the screen, y is down.

use std::f64::consts::{FRAC_PI_2, PI};

use kurbo::{Affine, Point, Size, Vec2};

use super::grid::{Grid, isometric};
use super::library::TileRef;
use super::model::{Object, Tile, TileGrid, Vertex};
use crate::Role;
use crate::map::Geometry;
use crate::plane::curves::{CIRCLE_EDGES, arc};
use crate::plane::nesting::is_flat;

/// The bits of a gid that flip its tile.
const HORIZONTALLY: u32 = 1 << 31;
const VERTICALLY: u32 = 1 << 30;
const DIAGONALLY: u32 = 1 << 29;
/// On a hexagonal map, that last one turns it by 60° instead, and this one by 120°.
const THIRD_TURN: u32 = 1 << 28;

/// From the screen's axes at an object's place to its layer. `projection` takes that place to the
/// screen.
pub(super) fn pose(object: &Object, projection: Affine) -> Affine {
    Affine::translate((projection * Point::new(object.x, object.y)).to_vec2())
        * Affine::rotate(object.rotation.unwrap_or(0.0).to_radians())
}

/// The geometry of an object that shows no tile. Text has none.
pub(super) fn of_object(
    object: &Object,
    role: Role,
    layer: Affine,
    projection: Affine,
) -> Option<Geometry> {
    let Size { width, height } =
        Size::new(object.width.unwrap_or(0.0), object.height.unwrap_or(0.0));
    let to_map = layer * pose(object, projection) * projection.with_translation(Vec2::ZERO);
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
    // A polygon of two points is an edge to a physics engine.
    let ring = placed(ring);
    Some(if is_flat(&ring) { Geometry::Line(ring) } else { Geometry::Polygon(vec![ring]) })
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

/// The size of what a tile shows.
pub(super) fn size(tile: &TileRef) -> Size {
    let own = |it: &Tile| (it.width.or(it.imagewidth), it.height.or(it.imageheight));
    let (width, height) = tile.tile().map(own).unwrap_or_default();
    Size::new(width.unwrap_or(tile.set.tilewidth), height.unwrap_or(tile.set.tileheight))
}

/// From a tile's own coordinates to those of a box of this size that it is drawn in, whose bottom
/// left corner is the origin.
fn in_box(tile: &TileRef, frame: Size, grid: &Grid) -> Affine {
    let (own, offset, has) = (size(tile), tile.set.tileoffset, |bit: u32| tile.gid & bit != 0);
    let scale = |shown: f64, own: f64| if own > 0.0 { shown / own } else { 1.0 };
    let mut scale = Vec2::new(scale(frame.width, own.width), scale(frame.height, own.height));
    if tile.set.fillmode == "preserve-aspect-fit" {
        scale = Vec2::splat(scale.x.min(scale.y));
    }
    let sign = |bit| if has(bit) { -1.0 } else { 1.0 };
    let flip = Affine::scale_non_uniform(sign(HORIZONTALLY), sign(VERTICALLY));
    let (turn, Size { width, height }) = if grid.is_hexagonal() {
        let sixths = u8::from(has(DIAGONALLY)) + 2 * u8::from(has(THIRD_TURN));
        (Affine::rotate(f64::from(sixths) * PI / 3.0) * flip, frame)
    } else if has(DIAGONALLY) {
        (flip * Affine::new([0.0, 1.0, 1.0, 0.0, 0.0, 0.0]), Size::new(frame.height, frame.width))
    } else {
        (flip, frame)
    };
    Affine::translate((width / 2.0 + offset.x * scale.x, offset.y * scale.y - height / 2.0))
        * turn
        * Affine::scale_non_uniform(scale.x, scale.y)
        * Affine::translate(-own.to_vec2() / 2.0)
}

/// From a tile's own coordinates to those of a cell whose anchor is the origin.
pub(super) fn in_cell(tile: &TileRef, grid: &Grid) -> Affine {
    in_box(tile, if tile.set.tilerendersize == "grid" { grid.tile } else { size(tile) }, grid)
}

/// From the own coordinates of the tile that an object shows to those of the object's layer.
pub(super) fn in_object(object: &Object, tile: &TileRef, grid: &Grid) -> Affine {
    // Old versions write a size of 0 for the tile's own.
    let (own, given) = (size(tile), |length: Option<f64>| length.filter(|&it| it != 0.0));
    let frame = Size::new(
        given(object.width).unwrap_or(own.width),
        given(object.height).unwrap_or(own.height),
    );
    let [across, down] = match &*tile.set.objectalignment {
        "" | "unspecified" => [if grid.is_isometric { 0.5 } else { 0.0 }, 1.0],
        anchor => [["left", "right"], ["top", "bottom"]].map(|[low, high]| match anchor {
            _ if anchor.contains(low) => 0.0,
            _ if anchor.contains(high) => 1.0,
            _ => 0.5,
        }),
    };
    let corner = Affine::translate((-across * frame.width, (1.0 - down) * frame.height));
    pose(object, grid.objects) * corner * in_box(tile, frame, grid)
}

/// The box of the image that an object shows. Of a tile whose size is unknown, only the object tells.
pub(super) fn image(object: &Object, tile: &TileRef, role: Role, pose: Affine) -> Option<Geometry> {
    let Size { width, height } = size(tile);
    let image = match (width > 0.0 && height > 0.0, object.width, object.height) {
        (true, ..) => Object { width: Some(width), height: Some(height), ..Object::default() },
        (false, width, height) => {
            let [x, y] = [width, height].map(|length| -length.unwrap_or(0.0) / 2.0);
            Object { x, y, width, height, ..Object::default() }
        }
    };
    of_object(&image, role, pose, Affine::IDENTITY)
}

/// A tile's collision shapes, given the way from its own coordinates to the map's.
pub(super) fn of_tile(
    tile: &TileRef,
    role: Role,
    pose: Affine,
) -> impl Iterator<Item = Option<Geometry>> {
    let TileGrid { orientation, width, height } = &tile.set.grid;
    let projection = if orientation == "isometric" && *height > 0.0 {
        let top = Affine::translate((width / 2.0, size(tile).height - height));
        top * isometric(Size::new(*width, *height))
    } else {
        Affine::IDENTITY
    };
    tile.shapes().iter().map(move |shape| of_object(shape, role, pose, projection))
}
