//! Maps in and out: GIS files, drawings, robots' maps and game levels to `.domain` text, and a site
//! back to GeoJSON.
//!
//! An import goes through four steps. It will `read` each file into one stream of features, and
//! choose their `frame` of coordinates. It will `shape` footprints into obstacles that are apart, or
//! lay out a `plan` of floors, walls and obstacles that may meet. Then it will `write` the text.
//! Start at `import.rs`. Nothing here touches a file.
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

mod cells;
mod choice;
mod clip;
mod crs;
mod curves;
mod error;
mod export;
mod feature;
mod frame;
mod hints;
mod import;
mod input;
mod limits;
mod lines;
mod map;
mod names;
mod nesting;
mod options;
mod plan;
mod points;
mod read;
mod select;
mod shape;
mod site;
mod summary;
mod write;

pub use choice::{Condition, Floor, Pattern};
pub use clip::Clip;
pub use crs::Crs;
pub use error::{Error, ErrorKind};
pub use export::Export;
pub use import::{Imported, import, import_files};
pub use input::{Companions, Input};
pub use limits::MAX_MAP_BYTES;
pub use options::{Axes, Options, Role, Shapes, Unit};
pub use summary::Summary;

/// A position as a map has it: x and y, or longitude and latitude.
type Position = [f64; 2];
