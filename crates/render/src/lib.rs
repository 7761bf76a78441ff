//! The picture of a domain, for SVG files and the editor's preview alike.

mod marks;
mod markup;
mod numbers;
mod plot;
mod text;
mod theme;

pub use plot::{Sample, Series, plot};
pub use theme::Theme;
