//! The picture of a domain, for SVG files and the editor's preview alike.
//!
//! A [`Drawing`] gathers what there is to see. [`svg`] makes a file of it, and [`preview`] the same
//! picture in parts that an editor can pan and zoom. [`html`] makes a web page of it, and with the
//! feature `png`, the function of that name makes a PNG file.
//!
//! ```
//! use domc_compiler::Compiler;
//! use domc_render::{Drawing, Options, Theme, svg};
//!
//! let snapshot = Compiler::new("obstacle shed = rect (0, 0) to (4, 3)").snapshot();
//! let drawing = Drawing::new(&snapshot, Some(&snapshot.build()?), &Options::default())?;
//! assert!(svg(&drawing, Theme::Dark, "A shed", 960).contains(">shed</text>"));
//! # Ok::<(), domc_compiler::Cancelled>(())
//! ```

mod drawing;
mod figures;
mod frame;
mod image;
mod maps;
mod marks;
mod markup;
mod numbers;
mod options;
mod page;
mod paint;
mod plot;
mod preview;
#[cfg(feature = "png")]
mod raster;
mod route;
mod sheet;
mod source;
mod survey;
mod text;
mod theme;

pub use drawing::Drawing;
pub use image::ImageFormat;
pub use options::{Ends, Layer, Options};
pub use page::html;
pub use plot::{Sample, Series, plot};
pub use preview::{Preview, preview};
#[cfg(feature = "png")]
pub use raster::{Png, PngError, png};
pub use sheet::svg;
pub use theme::Theme;
