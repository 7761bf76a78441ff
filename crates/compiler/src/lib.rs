//! The incremental compiler: from the text of a domain to diagnostics, routes and a bundle. It does
//! no I/O: the [`Files`] of linked maps come from its host.
//!
//! Answers come in two steps. [`Compiler::analysis`] is quick, and gives a [`Model`] of any text,
//! however broken. A [`Snapshot`] does the rest on any thread, until the next edit cancels it.
//!
//! ```
//! use domc_compiler::{Code, Compiler};
//!
//! let text = "obstacle hall = polygon [(0, 0), (4, 1), (2, 2), (5, 5), (1, 4)]";
//! let mut compiler = Compiler::new(text);
//! let dent = &compiler.analysis().diagnostics[0];
//! assert_eq!(dent.code, Code::NotConvex);
//!
//! compiler.set_text(&dent.fixes[0].apply(text));
//! assert_eq!(compiler.snapshot().check()?, []);
//! # Ok::<(), domc_compiler::Cancelled>(())
//! ```
//!
//! There are two salsa databases: one for the text, and one for the last valid scene. So an edit
//! never waits for a build to stop, a typo does not lose the tables, and all that was derived from
//! an old scene is freed at once.

mod analysis;
mod build;
mod code;
mod compiler;
mod diagnostic;
mod evaluate;
mod expect;
mod fix;
mod general_position;
mod image;
mod long_build;
mod maps;
mod model;
mod network;
mod number;
mod overrides;
mod params;
mod pipeline;
mod shape;
mod snapshot;
mod stage;
mod way;

pub use analysis::{Analysis, State};
/// Another name for [`QueryRoute`].
pub use build::QueryRoute as Route;
pub use build::{Build, Output, Path, QueryRoute};
pub use code::Code;
pub use compiler::Compiler;
pub use diagnostic::{Diagnostic, Label, Place, Severity};
#[doc(inline)]
pub use domc_schemes::Update;
pub use domc_schemes::mend::RebuildReason;
/// Another name for [`RebuildReason`].
#[doc(inline)]
pub use domc_schemes::mend::RebuildReason as Anew;
pub use fix::{Fix, Relays, TextEdit};
pub use image::Image;
pub use maps::Map;
pub use maps::files::Files;
pub use model::Model;
pub use model::items::{
    Bounds, CentreLine, Crs, Declaration, Endpoint, Expectation, Let, Link, NamedPoint, Namespace,
    Node, Obstacle, Query, Role, ShapeKind, Statement, Symbol, SymbolKind,
};
pub use model::level::{Level, OnLevel};
pub use number::Number;
pub use overrides::Overrides;
pub use params::{
    Cost, GeneralPosition, Islands, Nodes, Param, Params, Shapes, Tables, Touching, YAxis,
};
pub use snapshot::{Cancelled, Snapshot};
pub use stage::{Stage, StageReport};
#[doc(hidden)]
pub use way::Way;
