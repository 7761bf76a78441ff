//! The C library: `domc-navigate` behind `include/domc.h`, which is generated from these files.
//!
//! Comments on public items go into that header, so they are written for C. Every function does its
//! work under `status::guard`, and so no panic reaches the caller.

#![allow(unsafe_code, reason = "C calls with raw pointers")]
#![allow(clippy::missing_safety_doc, reason = "the header has one contract for all pointers")]

mod bundle;
mod levels;
mod places;
mod search;
mod status;

pub use bundle::*;
pub use levels::*;
pub use places::*;
pub use search::*;
pub use status::{Status, domc_last_error};

/// A position, in the units of the domain.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[allow(missing_docs, reason = "they are x and y")]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

impl From<domc_navigate::Position> for Point {
    fn from(position: domc_navigate::Position) -> Self {
        let [x, y] = position.to_units();
        Self { x, y }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_header_is_up_to_date() {
        let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR"));
        let config = cbindgen::Config::from_file(folder.join("cbindgen.toml")).unwrap();
        let builder = cbindgen::Builder::new().with_config(config);
        let (mut generated, path) = (Vec::new(), folder.join("include/domc.h"));
        builder.with_src(folder.join("src/lib.rs")).generate().unwrap().write(&mut generated);
        if std::env::var("INSTA_UPDATE").is_ok_and(|value| value == "always") {
            std::fs::write(&path, &generated).unwrap();
        }
        assert!(std::fs::read(path).unwrap() == generated, "set INSTA_UPDATE=always to rewrite it");
    }
}
