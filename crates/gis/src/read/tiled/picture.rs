//! A level's tiles as one picture. A tile whose image cannot be read is a plain patch of colour.

use std::collections::HashMap;
use std::io::Cursor;
use std::path::PathBuf;

use image::{DynamicImage, ImageReader, Limits, Pixel, Rgba, RgbaImage};
use kurbo::{Affine, Point, Rect, Size};

use super::document::Document;
use super::grid::Grid;
use super::layer::FlatLayer;
use super::library::{Library, TileRef};
use super::model::Level;
use super::{Reader, shapes};
use crate::Position;
use crate::read::LONGEST_SIDE;
use crate::read::companion::{Folder, referred};
use crate::read::guard::guarded;

/// Painting stops after this many pixels, however many layers lie on each other.
const MOST_PAINTED: f64 = 1e8;

/// What all the tilesets' images may take together, in bytes.
const MOST_IMAGE_BYTES: u64 = 512 << 20;

/// A tile, its size, and the way from its own pixels to the level's.
type Stamp<'a> = (&'a TileRef, Size, Affine);

/// As [`crate::read::picture`] gives it. There is none if no tile is shown.
pub(in crate::read) fn picture(
    text: &str,
    folder: &Folder,
) -> Option<(DynamicImage, [Position; 3])> {
    let level = Level::parse(text).ok()?;
    let (grid, library) = (Grid::of(&level).ok()?, Library::new(level.tilesets, folder).ok()?);
    let mut reader = Reader { library, is_infinite: level.infinite, layers: Vec::new(), tiles: 0 };
    reader.gather(&level.layers, &FlatLayer::default()).ok()?;
    let shown = || reader.layers.iter().filter(|layer| !layer.is_hidden && !layer.has_parallax);
    let all = || shown().flat_map(|layer| stamps(layer, &grid));

    let extent = all()
        .map(|(_, size, pose)| pose.transform_rect_bbox(size.to_rect()))
        .reduce(|a, b| a.union(b))?;
    let scale = (f64::from(LONGEST_SIDE) / extent.size().max_side()).min(1.0);
    let size =
        Some((extent.size() * scale).ceil()).filter(|it| it.is_finite() && it.min_side() >= 1.0)?;
    let to_canvas = Affine::translate(-extent.origin().to_vec2()).then_scale(scale);
    let mut canvas = RgbaImage::new(size.width as u32, size.height as u32);
    let (mut sheets, mut painted) =
        (Sheets { folder, read: HashMap::new(), room: MOST_IMAGE_BYTES }, 0.0);
    for (tile, size, pose) in all() {
        painted += paint(&mut canvas, (tile, size, to_canvas * pose), sheets.source(tile));
        if painted > MOST_PAINTED {
            break;
        }
    }
    let corners = [(0.0, 0.0), (size.width, 0.0), (0.0, size.height)];
    Some((
        canvas.into(),
        corners.map(|it| to_canvas.inverse() * Point::from(it)).map(|at| [at.x, at.y]),
    ))
}

fn stamps<'a>(layer: &'a FlatLayer, grid: &'a Grid) -> impl Iterator<Item = Stamp<'a>> {
    let in_cells = layer.tiles.filled().map(move |([x, y], gid)| {
        let (tile, [left, top]) = (&layer.palette[&gid], layer.tiles.corner);
        let anchor = (layer.offset * grid.anchor([left + x as i64, top + y as i64])).to_vec2();
        match shapes::size(tile) {
            size if size.min_side() > 0.0 => {
                (tile, size, shapes::in_cell(tile, grid).then_translate(anchor))
            }
            _ => (tile, grid.tile, Affine::translate(anchor - (0.0, grid.tile.height).into())),
        }
    });
    let in_objects = layer.objects.iter().filter_map(move |(object, tile)| {
        let tile = tile.as_ref().filter(|tile| shapes::size(tile).min_side() > 0.0)?;
        Some((tile, shapes::size(tile), layer.offset * shapes::in_object(object, tile, grid)))
    });
    in_cells.chain(in_objects)
}

/// Gives each pixel of the canvas the tile's nearest. Tells how many it looked at.
fn paint(
    canvas: &mut RgbaImage,
    (tile, size, pose): Stamp,
    source: Option<(&RgbaImage, Point)>,
) -> f64 {
    let whole = Rect::new(0.0, 0.0, canvas.width().into(), canvas.height().into());
    let (area, to_tile) =
        (pose.transform_rect_bbox(size.to_rect()).expand().intersect(whole), pose.inverse());
    let shade = |factor: u32| 110 + (tile.id.wrapping_add(1).wrapping_mul(factor) % 110) as u8;
    let patch = Rgba([shade(37), shade(59), shade(83), u8::MAX]);
    for y in area.y0 as u32..area.y1 as u32 {
        for x in area.x0 as u32..area.x1 as u32 {
            let at = to_tile * Point::new(f64::from(x) + 0.5, f64::from(y) + 0.5);
            let colour = match source {
                _ if !size.to_rect().contains(at) => None,
                Some((image, corner)) => {
                    image.get_pixel_checked((corner.x + at.x) as u32, (corner.y + at.y) as u32)
                }
                None => Some(&patch),
            };
            colour.into_iter().for_each(|colour| canvas.get_pixel_mut(x, y).blend(colour));
        }
    }
    area.area()
}

/// The images of the tilesets, each read once.
struct Sheets<'a> {
    folder: &'a Folder<'a>,
    read: HashMap<PathBuf, Option<RgbaImage>>,
    /// The bytes that further ones may take.
    room: u64,
}

impl Sheets<'_> {
    /// The image that has a tile, and the tile's top left corner in it.
    fn source(&mut self, tile: &TileRef) -> Option<(&RgbaImage, Point)> {
        let (set, own) = (&tile.set, tile.tile().filter(|own| own.image.is_some()));
        let reference = own.map_or(&set.image, |own| &own.image).as_ref()?;
        let image = self.read.entry(referred(&set.file, reference)).or_insert_with_key(|path| {
            let bytes = self.folder.optional(path).ok()??;
            let (mut reader, mut limits) = (
                ImageReader::new(Cursor::new(bytes)).with_guessed_format().ok()?,
                Limits::default(),
            );
            // A grey pixel takes four times its bytes in the end.
            limits.max_alloc = Some(self.room / 4);
            reader.limits(limits);
            let image = guarded("an image", || reader.decode()).ok()?.ok()?.into_rgba8();
            self.room = self.room.saturating_sub(image.len() as u64);
            Some(image)
        });
        let image = image.as_ref()?;
        if let Some(own) = own {
            return Some((image, Point::new(own.x, own.y)));
        }
        let [across, down] = [set.tilewidth, set.tileheight].map(|side| side + set.spacing);
        let columns =
            (((f64::from(image.width()) - set.margin + set.spacing) / across) as u32).max(1);
        let [column, row] = [tile.id % columns, tile.id / columns].map(f64::from);
        Some((image, Point::new(set.margin + column * across, set.margin + row * down)))
    }
}
