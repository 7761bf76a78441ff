//! A picture as a PNG file: the SVG file, drawn by resvg in the machine's fonts.

use std::collections::BTreeSet;
use std::fmt;

use resvg::tiny_skia::{Pixmap, Transform};
use resvg::usvg::fontdb::{Database, Family, Query};
use resvg::usvg::{FontdbResolver, Group, Node, Options, Resolvers, Size, Tree};

use crate::{Drawing, Theme, svg};

/// Each takes four bytes while it is drawn.
const MOST_PIXELS: f32 = 100e6;
/// Tried in this order where the fonts that the style sheet names are missing.
const SANS_SERIF: [&str; 5] = ["Helvetica", "DejaVu Sans", "Noto Sans", "Segoe UI", "FreeSans"];

/// A PNG file, and what it lacks.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Png {
    /// The file.
    pub bytes: Vec<u8>,
    /// A sentence for each thing that could not be drawn, such as labels on a machine without fonts.
    pub warnings: Vec<String>,
}

/// Why there is no PNG file. The second line of its message says what to do.
#[derive(Clone, Debug)]
pub struct PngError(String);

impl fmt::Display for PngError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl std::error::Error for PngError {}

/// What [`svg`] draws, pixel for pixel. [`Theme::Auto`] is light. It reads the machine's fonts.
pub fn png(drawing: &Drawing, theme: Theme, width: u32) -> Result<Png, PngError> {
    let failed = |cause: &dyn fmt::Display| {
        PngError(format!("the picture cannot be drawn as a PNG: {cause}\nwrite .svg or .html"))
    };
    let text = svg(drawing, if theme == Theme::Auto { Theme::Light } else { theme }, "", width);
    let fonts = FontdbResolver::new(fonts);
    let resolvers = Resolvers { font: &fonts, ..Resolvers::default() };
    let tree = Tree::from_str(&text, &Options::default(), &resolvers).map_err(|it| failed(&it))?;
    refuse_large(
        tree.size(),
        "the PNG would be",
        "choose a smaller width, or write .svg or .html",
    )?;
    let mut contents = Contents::default();
    contents.add(tree.root())?;

    let size = tree.size().to_int_size();
    let mut pixels = Pixmap::new(size.width(), size.height()).ok_or(failed(&"it has no size"))?;
    resvg::render(&tree, Transform::identity(), &mut pixels.as_mut());
    let bytes = pixels.encode_png().map_err(|error| failed(&error))?;
    Ok(Png { bytes, warnings: contents.warnings(text.matches("<image ").count()) })
}

fn refuse_large(size: Size, subject: &str, help: &str) -> Result<(), PngError> {
    let (width, height, limit) = (size.width(), size.height(), MOST_PIXELS / 1e6);
    if width * height <= MOST_PIXELS {
        return Ok(());
    }
    Err(PngError(format!(
        "{subject} {width} by {height} pixels, and the limit is {limit} million in all\n{help}"
    )))
}

/// The machine's fonts, with `sans-serif` standing for one that it has.
fn fonts() -> Database {
    let mut fonts = Database::new();
    fonts.load_system_fonts();
    let has = |family| fonts.query(&Query { families: &[family], ..Query::default() }).is_some();
    if !has(Family::SansSerif) {
        let any = fonts.faces().flat_map(|face| &face.families).map(|it| it.0.as_str()).min();
        let known = SANS_SERIF.into_iter().find(|name| has(Family::Name(name)));
        let family = known.or(any).unwrap_or_default().to_owned();
        fonts.set_sans_serif_family(family);
    }
    fonts
}

/// What resvg has made of the labels and images. It leaves out what it cannot draw, without an error.
#[derive(Default)]
struct Contents {
    has_labels: bool,
    missing_letters: BTreeSet<char>,
    images: usize,
}

impl Contents {
    fn add(&mut self, group: &Group) -> Result<(), PngError> {
        for node in group.children() {
            match node {
                Node::Group(group) => self.add(group)?,
                Node::Text(text) => {
                    self.has_labels = true;
                    let glyphs = text.layouted().iter().flat_map(|span| &span.positioned_glyphs);
                    let missing = glyphs.filter(|glyph| glyph.id.0 == 0);
                    self.missing_letters.extend(missing.flat_map(|glyph| glyph.text.chars()));
                }
                Node::Image(image) => {
                    let help = "scale it down, or write .svg or .html";
                    refuse_large(image.size(), "the image under the plan is", help)?;
                    self.images += usize::from(leaves_a_trace(node, image.size()));
                }
                Node::Path(_) => {}
            }
        }
        Ok(())
    }

    fn warnings(&self, images: usize) -> Vec<String> {
        let mut warnings = Vec::new();
        // Every picture has a label, on its scale bar.
        if !self.has_labels {
            warnings.push(
                "this machine has no fonts, so the PNG has no labels: install one, such as \
                 Liberation Sans, or write .svg or .html"
                    .to_owned(),
            );
        }
        if !self.missing_letters.is_empty() {
            let letters = String::from_iter(self.missing_letters.iter().take(20));
            warnings.push(format!(
                "no font on this machine has the letters `{letters}`, so the PNG lacks them: \
                 install one that does, or write .svg or .html"
            ));
        }
        if self.images < images {
            let warning = "an image under the plan is damaged or blank, so the PNG lacks it";
            warnings.push(warning.to_owned());
        }
        warnings
    }
}

/// Whether a thumbnail of an image has a pixel that is not transparent.
fn leaves_a_trace(image: &Node, size: Size) -> bool {
    const SIDE: u32 = 64;
    let Some((mut pixels, place)) = Pixmap::new(SIDE, SIDE).zip(image.abs_layer_bounding_box())
    else {
        return false;
    };
    // `render_node` moves it by its place on the whole picture, which this undoes.
    let transform = Transform::from_scale(SIDE as f32 / size.width(), SIDE as f32 / size.height())
        .pre_translate(place.x(), place.y());
    resvg::render_node(image, transform, &mut pixels.as_mut());
    pixels.pixels().iter().any(|pixel| pixel.alpha() > 0)
}
