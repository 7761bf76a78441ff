//! Maps in and out: GeoJSON, WKT and CSV footprints to `.domain` text, and a site back to GeoJSON.
//!
//! An import goes through four steps: `read` the features, choose their `frame` of coordinates,
//! `shape` them into valid obstacles, and `write` the text. Nothing here touches a file.
//!
//! ```
//! use domc_gis::{Options, import};
//!
//! let map = "SRID=28992;POLYGON ((0 0, 4 0, 4 3, 0 3))\nPOLYGON ((4 0, 9 0, 9 3, 4 3))";
//! let imported = import(map, &Options::default())?;
//! assert!(imported.text.contains("polygon [(0, 0), (9, 0), (9, 3), (0, 3)]"));
//! assert_eq!(imported.summary.polygons_merged, 2);
//! # Ok::<(), domc_gis::Error>(())
//! ```

mod clip;
mod crs;
mod error;
mod export;
mod frame;
mod import;
mod limits;
mod names;
mod options;
mod points;
mod read;
mod shape;
mod site;
mod summary;
mod write;

pub use clip::Clip;
pub use crs::Crs;
pub use error::{Error, ErrorKind};
pub use export::Export;
pub use import::{Imported, import};
pub use limits::MAX_MAP_BYTES;
pub use options::{Axes, Options, Shapes};
pub use summary::Summary;

/// A position as a map has it: x and y, or longitude and latitude.
type Position = [f64; 2];
