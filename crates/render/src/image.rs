//! The picture under the plan.

use base64::prelude::{BASE64_STANDARD, Engine};
use kurbo::{Point, Rect};

use crate::Drawing;
use crate::frame::Frame;
use crate::markup::px;

/// The kinds of file that `image` takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ImageFormat {
    /// PNG.
    Png,
    /// JPEG.
    Jpeg,
}

impl ImageFormat {
    /// The format of a file, by its first eight bytes.
    pub fn of(bytes: &[u8]) -> Option<Self> {
        match bytes {
            [0x89, b'P', b'N', b'G', b'\r', b'\n', 0x1a, b'\n', ..] => Some(Self::Png),
            [0xff, 0xd8, 0xff, ..] => Some(Self::Jpeg),
            _ => None,
        }
    }

    fn media_type(self) -> &'static str {
        match self {
            Self::Png => "image/png",
            Self::Jpeg => "image/jpeg",
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Image {
    pub path: String,
    pub area: Rect,
    /// The file as a `data:` address, once it is embedded.
    pub address: Option<String>,
}

impl Drawing {
    /// Takes the contents of each level's `image` from `read`, which is told its path.
    pub fn embed_images(&mut self, read: &dyn Fn(&str) -> Option<Vec<u8>>) {
        if let Some(bytes) = self.image.as_ref().and_then(|image| read(&image.path)) {
            self.embed_image(&bytes);
        }
        self.others.iter_mut().for_each(|other| other.embed_images(read));
    }

    /// Takes the contents of the file that the first level's `image` names. Anything but a PNG or a JPEG
    /// is left out.
    pub fn embed_image(&mut self, bytes: &[u8]) {
        if let Some((image, format)) = self.image.as_mut().zip(ImageFormat::of(bytes)) {
            let (media_type, data) = (format.media_type(), BASE64_STANDARD.encode(bytes));
            image.address = Some(format!("data:{media_type};base64,{data}"));
        }
    }
}

impl Image {
    pub(crate) fn markup(&self, frame: Frame) -> Option<String> {
        let Rect { x0, y0, x1, y1 } = self.area;
        let area = Rect::from_points(frame.at(Point::new(x0, y0)), frame.at(Point::new(x1, y1)));
        let [x, y, width, height] = [area.x0, area.y0, area.width(), area.height()].map(px);
        Some(format!(
            r#"<image class="image" x="{x}" y="{y}" width="{width}" height="{height}" preserveAspectRatio="none" href="{}"/>"#,
            self.address.as_ref()?
        ))
    }
}
