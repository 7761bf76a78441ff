//! A map for the compiler, which a `map` statement links to. It is read as `import` reads it, but ends in
//! shapes and not in text, lies in the site's frame, and has names that last.

mod names;
mod underlay;
mod words;

use std::fmt;
use std::path::Path;

use domc_geometry::Point;
use domc_syntax::encoding::{decode, recognise};
use domc_syntax::{MapOption, quote};
use encoding_rs::Encoding;
use serde::Serialize;

use self::names::Facts;
pub use self::underlay::{Picture, Underlay, underlay};
pub use self::words::in_statement_words;
use crate::frame::Frame;
use crate::import::{make_site, read_maps};
use crate::map::{Format, Map};
use crate::site::{self, Status};
use crate::{Companions, Crs, Error, Input, LayerRole, Options, Shapes, Suggestion, Summary};

/// What came of reading a map. Its layers are known even if it gave no site.
#[derive(Debug)]
pub struct Link {
    pub site: Result<Site, Error>,
    /// The line and column of that error.
    pub error_place: Option<(usize, usize)>,
    pub layers: Vec<Layer>,
    /// Whether the error is that no layer was chosen.
    pub needs_layers: bool,
    /// The first `layer` or `floor` that names none of the layers.
    pub unknown_layer: Option<String>,
    /// The options that it likely needs, besides those that it has.
    pub likely_options: Vec<(MapOption, String)>,
    /// What those would leave out, in a sentence.
    pub doubts: Option<String>,
    /// Whether it is a drawing, which may misstate its unit.
    pub is_drawing: bool,
}

#[derive(Debug)]
pub struct Site {
    /// In the order of their names, as the points are.
    pub shapes: Vec<Shape>,
    /// Also those that the map's own shapes cover, since an `opening` may free them.
    pub points: Vec<(String, Point)>,
    /// The frame that it was read in, if the site fixes none, or no origin for it.
    pub own_frame: Option<SiteFrame>,
    pub is_y_down: bool,
    pub summary: Summary,
}

#[derive(Debug)]
pub struct Shape {
    pub name: String,
    pub kind: Kind,
    /// A simple ring, or the line along the middle of a wall.
    pub points: Vec<Point>,
}

#[derive(Clone, Copy, Debug)]
pub enum Kind {
    Floor,
    Obstacle,
    /// Its width is in grid steps.
    Wall {
        width: i64,
    },
}

/// One layer of a map. The fields' names are keys of the preview's messages.
#[derive(Clone, Debug, Serialize)]
pub struct Layer {
    pub name: String,
    pub count: usize,
    pub likely: LayerRole,
    /// `floor` or `layer`: the option that takes it, or would.
    pub taken: Option<&'static str>,
}

/// What a `crs` statement says.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct SiteFrame {
    system: String,
    /// The bits of each number, so that a frame can be part of a key.
    origin: Option<[u64; 2]>,
}

impl SiteFrame {
    pub fn new(system: &str, origin: Option<[f64; 2]>) -> Self {
        Self { system: system.into(), origin: origin.map(|origin| origin.map(f64::to_bits)) }
    }

    pub fn system(&self) -> &str {
        &self.system
    }

    pub fn origin(&self) -> Option<[f64; 2]> {
        self.origin.map(|origin| origin.map(f64::from_bits))
    }

    fn frame(&self) -> Frame {
        Frame::new(Crs::named(&self.system), self.origin())
    }
}

impl fmt::Display for SiteFrame {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "crs {}", quote(&self.system))?;
        self.origin().map_or(Ok(()), |[x, y]| write!(f, " origin ({x}, {y})"))
    }
}

/// What a statement without options means. Unlike `import`, it keeps the true outlines of every map.
pub fn default_options() -> Options {
    Options { shapes: Shapes::Simple, shapes_everywhere: true, ..Options::default() }
}

/// Reads the map in `bytes`, whose file is at `path`.
pub fn link(
    path: &Path,
    bytes: &[u8],
    companions: &dyn Companions,
    options: &Options,
    frame: Option<&SiteFrame>,
) -> Link {
    let (mut suggestion, mut is_drawing, mut error_place) = (Suggestion::default(), false, None);
    let site = with_input(path, bytes, options, |input, text| {
        let site = read_maps(&[input], companions, options).and_then(|maps| {
            // An archive's own list comes last.
            suggestion = maps.last().map(|map| map.suggestion.clone()).unwrap_or_default();
            is_drawing = maps.iter().any(|map| map.format == Format::Dxf);
            site_of(maps, options, frame)
        });
        site.inspect_err(|error| error_place = error.place(text).filter(|_| !text.is_empty()))
    });
    let unclear = site.as_ref().err().and_then(|error| error.suggestion.as_deref());
    let suggestion = unclear.unwrap_or(&suggestion);
    let skipped = site.as_ref().map(|site| &site.summary.skipped_layers);
    let layers = suggestion.layers.iter().filter(|layer| layer.count > 0).map(|layer| {
        let name = &layer.name;
        let is_taken = match skipped {
            Ok(skipped) => !skipped.contains(name),
            Err(_) => options.layers.iter().any(|it| it.matches_layer(name)),
        };
        let is_floor = options.floor_layers().any(|it| it.matches_layer(name));
        let taken = is_floor.then_some("floor").or(is_taken.then_some("layer"));
        Layer { name: name.clone(), count: layer.count, likely: layer.role, taken }
    });
    let mut patterns = options.layers.iter().chain(options.floor_layers());
    let unknown =
        patterns.find(|it| !suggestion.layers.iter().any(|layer| it.matches_layer(&layer.name)));
    let flags = suggestion.arguments(options);
    let option = |flag: &[String]| {
        Some((MapOption::from_name(flag[0].strip_prefix("--")?)?, flag[1].clone()))
    };
    Link {
        layers: layers.collect(),
        needs_layers: unclear.is_some(),
        unknown_layer: unknown.map(|pattern| pattern.to_string()),
        likely_options: flags.chunks_exact(2).filter_map(option).collect(),
        doubts: suggestion.doubts(options),
        is_drawing,
        error_place,
        site,
    }
}

/// Calls `read` with the file as an input, and with its text if it is text.
fn with_input<T>(
    path: &Path,
    bytes: &[u8],
    options: &Options,
    read: impl FnOnce(Input, &str) -> Result<T, Error>,
) -> Result<T, Error> {
    if let Some(input) = Input::binary(path, bytes) {
        return read(input, "");
    } else if let Some((what, help)) = recognise(bytes) {
        return Err(Error::broken(format!("this is {what}")).help(help));
    }
    let stated = options.encoding.as_ref().and_then(|name| Encoding::for_label(name.as_bytes()));
    let (text, _) =
        decode(bytes.to_vec(), stated).map_err(|why| Error::broken(format!("the file {why}")))?;
    read(Input::text(path, &text), &text)
}

fn site_of(maps: Vec<Map>, options: &Options, fixed: Option<&SiteFrame>) -> Result<Site, Error> {
    let has_only_classes = maps.iter().any(|map| map.format == Format::Dxf);
    let layers = Vec::from_iter(
        maps.iter().flat_map(|map| &map.suggestion.layers).map(|it| it.name.clone()),
    );
    let (site, summary) = make_site(maps, options, fixed.map(SiteFrame::frame).as_ref())?;
    let site::Site { floors, obstacles, walls, points, frame, settings } = &site;
    let points = Vec::from_iter(points.iter().filter(|point| point.status != Status::Repeated));

    let areas =
        floors.iter().chain(obstacles).map(|it| (it.kind, it.labels.first(), &it.id, &it.ring[..]));
    let lines = walls.iter().map(|it| ("wall", it.label.as_ref(), &it.id, &it.line[..]));
    let places =
        points.iter().map(|it| ("point", it.label.as_ref(), &it.id, std::slice::from_ref(&it.at)));
    let facts =
        Vec::from_iter(areas.chain(lines).chain(places).map(|(kind, label, id, points)| Facts {
            kind,
            label: label.map(|label| &**label),
            is_shared: has_only_classes
                || label.is_some_and(|label| layers.iter().any(|it| **it == **label)),
            // That of a merged outline lists all its parts, and the first of them stands for it.
            id: id.as_deref().and_then(|id| id.split('+').next()),
            points,
        }));
    let mut named = names::lasting(&facts).into_iter().zip(&facts);

    let kinds = (floors.iter().map(|_| Kind::Floor))
        .chain(obstacles.iter().map(|_| Kind::Obstacle))
        .chain(walls.iter().map(|wall| Kind::Wall { width: wall.width }));
    let shape = |(kind, (name, facts)): (Kind, (String, &Facts))| Shape {
        name,
        kind,
        points: facts.points.to_vec(),
    };
    let mut shapes = Vec::from_iter(kinds.zip(&mut named).map(shape));
    let mut points = Vec::from_iter(named.map(|(name, facts)| (name, facts.points[0])));
    shapes.sort_unstable_by(|a, b| a.name.cmp(&b.name));
    points.sort_unstable();

    let is_own = frame.crs != Crs::LOCAL
        && fixed.is_none_or(|it| it.origin.is_none() && frame.origin.is_some());
    let own_frame = is_own.then(|| SiteFrame::new(&frame.crs.to_string(), frame.origin));
    Ok(Site { shapes, points, own_frame, is_y_down: settings.is_y_down, summary })
}

impl Site {
    /// Where it is and how large, and what was guessed, dropped or changed: a line for each.
    pub fn remarks(&self) -> Vec<String> {
        let Summary { crs, coordinates, site, notes, .. } = &self.summary;
        // The compiler decides which points are on the ground, and says so itself.
        let changes = Summary {
            skipped_points_inside: 0,
            skipped_points_off_ground: 0,
            ..self.summary.clone()
        }
        .changes();
        let lines = [format!("{crs}: {coordinates}"), format!("the site: {site}")].into_iter();
        lines.chain(changes.iter().chain(notes).map(|line| in_statement_words(line))).collect()
    }
}
