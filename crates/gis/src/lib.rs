//! Maps in and out: GIS files, drawings, robots' maps and game levels to `.domain` text, and a site
//! back to GeoJSON.
//!
//! The readers stand apart from what is made of their shapes. Each format has a module in `read`,
//! and all of them give the same thing, a `map` of features. The later steps read no format:
//!
//! | Step | Does |
//! |---|---|
//! | `read` | turns each file into a `map` |
//! | `frame` | finds what the coordinates mean, and brings all maps into one system |
//! | `choose` | keeps the wanted features, and decides which lines are walls or outlines |
//! | `unite` | makes one `site` of them: floors, obstacles, walls and points, which get `names` |
//! | `write` | prints the site as text; or else `link` hands it to the compiler, for a `map` statement |
//!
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

// From files to features.
mod input;
mod map;
mod read;

// From features to a site.
mod choose;
mod frame;
mod hints;
mod names;
mod site;
mod unite;

// From start to end, and out again.
mod export;
mod import;
#[doc(hidden)]
pub mod link;
mod write;

// What all steps share.
mod crs;
mod error;
mod filter;
mod flags;
mod limits;
mod message;
mod options;
mod plane;
mod suggestion;
mod summary;

pub use choose::Clip;
pub use crs::Crs;
pub use error::{Error, ErrorKind};
pub use export::Export;
pub use filter::{Condition, Floor, Pattern};
pub use import::{Imported, import, import_files, suggest};
pub use input::{Companions, Input};
pub use limits::MAX_MAP_BYTES;
pub use options::{Axes, Doors, Options, Role, Shapes, Unit, Unknown};
pub use suggestion::{LayerInfo, LayerRole, Suggestion};
pub use summary::Summary;

/// A position as a map has it: x and y, or longitude and latitude.
type Position = [f64; 2];
