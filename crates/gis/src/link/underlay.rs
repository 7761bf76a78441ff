//! What a picture shows beneath a map's shapes: its scan or its tiles, and the layers that are left out.

use std::io::Cursor;
use std::path::Path;

use image::ImageFormat;

use super::{Link, SiteFrame, with_input};
use crate::choose::choose;
use crate::import::read_maps;
use crate::map::Geometry;
use crate::{Axes, Companions, Error, Input, Options, Position, Summary, read};

/// More would make a viewer slow, and show nothing more.
const MOST_POSITIONS: usize = 200_000;

/// All positions are the domain's.
#[derive(Debug, Default)]
pub struct Underlay {
    pub picture: Option<Picture>,
    pub lines: Vec<Vec<Position>>,
    /// The least and the greatest corner of the box round both.
    pub extent: Option<[Position; 2]>,
}

#[derive(Debug)]
pub struct Picture {
    pub png: Vec<u8>,
    /// Where its top left, top right and bottom left corners lie.
    pub corners: [Position; 3],
}

/// Reads the map once more. It only helps the eye, so whatever cannot be read is left out without a word.
pub fn underlay(
    path: &Path,
    link: &Link,
    files: &dyn Companions,
    options: &Options,
    frame: Option<&SiteFrame>,
) -> Underlay {
    let read = |input: Input, _: &str| {
        let picture = picture(input, files, options);
        let lines = if picture.is_some() {
            Ok(Vec::new())
        } else {
            left_out(input, link, files, options, frame)
        };
        Ok((picture, lines.unwrap_or_default()))
    };
    let found =
        files.read(path).ok().and_then(|bytes| with_input(path, &bytes, options, read).ok());
    let (picture, lines) = found.unwrap_or_default();
    let positions = picture.iter().flat_map(|it| it.corners).chain(lines.iter().flatten().copied());
    let extent = positions.map(|at| [at, at]).reduce(|[low, high], [at, _]| {
        [[0, 1].map(|k| low[k].min(at[k])), [0, 1].map(|k| high[k].max(at[k]))]
    });
    Underlay { picture, lines, extent }
}

fn picture(input: Input, files: &dyn Companions, options: &Options) -> Option<Picture> {
    // A plan that is given a place on the earth may have been converted, and its picture cannot be.
    let (image, mut corners) =
        read::picture(input, files, options).filter(|_| options.crs.is_none())?;
    if options.axes == Axes::NorthFirst {
        corners.iter_mut().for_each(|corner| corner.swap(0, 1));
    }
    let mut png = Vec::new();
    image.write_to(&mut Cursor::new(&mut png), ImageFormat::Png).ok()?;
    Some(Picture { png, corners })
}

fn left_out(
    input: Input,
    link: &Link,
    files: &dyn Companions,
    options: &Options,
    fixed: Option<&SiteFrame>,
) -> Result<Vec<Vec<Position>>, Error> {
    let layers = Vec::from_iter(
        link.layers.iter().filter(|it| it.taken.is_none()).map(|it| (*it.name).into()),
    );
    if layers.is_empty() {
        return Ok(Vec::new());
    }
    let options = Options {
        layers,
        floors: Vec::new(),
        conditions: Vec::new(),
        doors: None,
        ..options.clone()
    };
    let mut maps = read_maps(&[input], files, &options)?;
    let (mut frame, _) = choose(&mut maps, &options, &mut Summary::default())?;
    if let Some(fixed) = link.site.iter().flat_map(|site| &site.own_frame).chain(fixed).next() {
        frame = fixed.frame().adopt(frame, &mut maps, &mut None)?;
    }
    let (mut lines, mut positions) = (Vec::new(), 0);
    for feature in maps.iter().flat_map(|map| &map.features) {
        let geometry = feature.geometry.in_domain(&frame, feature.source.role)?;
        for ring in geometry.rings().filter(|ring| ring.len() > 1) {
            let closing = Some(ring[0]).filter(|_| !matches!(geometry, Geometry::Line(_)));
            lines.push(ring.iter().copied().chain(closing).collect());
            positions += ring.len();
        }
        if positions > MOST_POSITIONS {
            break;
        }
    }
    Ok(lines)
}
