//! `image`: a picture to draw over. No stage reads it, and nothing that is wrong with it stops a build.

use std::sync::Arc;

use domc_geometry::Point;
use domc_syntax::Span;

use crate::{Code, Diagnostic, Snapshot};

/// Says why the file at a path cannot be shown.
pub(crate) type ImageCheck = Arc<dyn Fn(&str) -> Result<(), String> + Send + Sync>;

/// An `image` statement. The picture is upright, whichever corners were given.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Image {
    /// Its file, from the domain's folder. It is never an absolute path.
    pub path: String,
    /// Where that stands, with its quotes.
    pub path_span: Span,
    /// The corner with the least x and y.
    pub min: Point,
    /// The opposite corner.
    pub max: Point,
    /// Its index in [`Model::statements`](crate::Model).
    pub statement: usize,
}

impl Image {
    pub(crate) fn new(
        statement: usize,
        (path, path_span): (&str, Span),
        [from, to]: [Point; 2],
    ) -> Result<Self, Box<Diagnostic>> {
        // On any system, so that a file means the same everywhere, and names no other computer's share.
        if path.starts_with(['/', '\\']) || path.contains(':') {
            return Err(
                warning(path_span, "its path does not start from the domain's folder").into()
            );
        }
        if from.x == to.x || from.y == to.y {
            return Err(warning(path_span, "it has no area")
                .help("give two opposite corners")
                .into());
        }
        let [min, max] =
            [i64::min, i64::max].map(|of| Point::new(of(from.x, to.x), of(from.y, to.y)));
        Ok(Self { path: path.to_owned(), path_span, min, max, statement })
    }
}

impl Snapshot {
    pub(crate) fn image_warnings(&self) -> impl Iterator<Item = Diagnostic> {
        self.quick.model.levels.iter().flat_map(|level| &level.image).filter_map(|image| {
            let reason = self.image_check.as_ref()?(&image.path).err()?;
            Some(warning(image.path_span, &reason))
        })
    }
}

fn warning(span: Span, reason: &str) -> Diagnostic {
    Diagnostic::warning(Code::MissingImage, format!("the image cannot be shown: {reason}"))
        .label(span, "this file")
        .help("name a PNG or JPEG file by its path from the domain's folder, such as \"plan.png\"")
}
