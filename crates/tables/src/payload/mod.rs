//! What stands inside a file's frame. `docs/bundle.md` gives the bytes.
//!
//! A payload is a series of records. They borrow from the file and are read one by one, so a forged
//! length cannot allocate more than a small multiple of the file's size.

mod records;
mod sections;
mod version_1;
mod version_2;
mod version_3;

use alloc::vec::Vec;

use self::records::{Input, Output};
use crate::container::Version;
use crate::{Bundle, Invalid, Table};

pub(crate) fn write_bundle(version: Version, bundle: &Bundle, out: &mut Vec<u8>) {
    let tables = bundle.network().tables();
    out.reserve(tables.iter().map(|table| 48 + table.bits() / 8 + 3 * table.label().len()).sum());
    match (version, bundle.levels()) {
        (Version::One, _) => version_1::write_bundle(bundle, &mut Output(out)),
        (_, None) => version_2::write_bundle(bundle, &mut Output(out)),
        (_, Some(levels)) => version_3::write_bundle(bundle, levels, &mut Output(out)),
    }
}

pub(crate) fn read_bundle((version, payload): (Version, &[u8])) -> Result<Bundle, Invalid> {
    match version {
        Version::One => version_1::read_bundle(Input(payload)),
        Version::Two => version_2::read_bundle(Input(payload)),
        Version::Three => version_3::read_bundle(Input(payload)),
    }
}

pub(crate) fn write_table(version: Version, table: &Table, out: &mut Vec<u8>) {
    match version {
        Version::One => version_1::write_table(table, &mut Output(out)),
        Version::Two | Version::Three => version_2::write_table(table, &mut Output(out)),
    }
}

pub(crate) fn read_table((version, payload): (Version, &[u8])) -> Result<Table, Invalid> {
    match version {
        Version::One => version_1::read_table(Input(payload)),
        Version::Two => version_2::read_table(Input(payload)),
        Version::Three => Err(Invalid::new("only a whole bundle can have format version 3")),
    }
}
