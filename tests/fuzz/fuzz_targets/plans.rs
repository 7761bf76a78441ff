//! The readers of plans and of binary maps: a file and its companions are refused, or become
//! formatted text that passes `check`.

#![no_main]

use std::io;
use std::path::Path;

use domc_fuzz::{check_import, use_one_thread};
use domc_gis::{Doors, Input, Options, Role, Unit, Unknown, import_files};
use libfuzzer_sys::fuzz_target;

/// Stands between a map and its companion: an image, a tileset or a `.dbf`.
const BETWEEN: &[u8] = b"<companion>";

fuzz_target!(init: use_one_thread(), |bytes: &[u8]| {
    let Some((files, &flags)) = bytes.split_last_chunk() else { return };
    let (map, companion) = match files.windows(BETWEEN.len()).position(|it| it == BETWEEN) {
        Some(at) => (&files[..at], &files[at + BETWEEN.len()..]),
        None => (files, &[][..]),
    };
    let companions = |path: &Path| {
        let is_optional = path.extension().is_some_and(|ending| {
            ["shx", "prj", "cpg"].iter().any(|optional| ending.eq_ignore_ascii_case(optional))
        });
        if is_optional { Err(io::ErrorKind::NotFound.into()) } else { Ok(companion.to_vec()) }
    };
    let (path, text) = (Path::new("map"), String::from_utf8_lossy(map));
    let input = Input::binary(path, map).unwrap_or(Input::text(path, &text));
    if let Ok(imported) = import_files(&[input], &companions, &options(u16::from_be_bytes(flags))) {
        check_import(&imported);
    }
});

/// An input's last two bytes choose the options.
fn options(flags: u16) -> Options {
    let is_set = |bit: u8| flags >> bit & 1 == 1;
    let mut options = Options::default();
    options.layers.extend(is_set(0).then(|| "*".into()));
    options.role = if is_set(1) { Role::Floor } else { Role::Obstacle };
    options.crs = "local".parse().ok().filter(|_| is_set(2));
    options.wall_width = is_set(3).then_some(0.2);
    options.gap = if is_set(4) { 0.3 } else { 0.0 };
    options.clearance = if is_set(5) { 0.25 } else { 0.0 };
    options.clip = "0,0,9,60".parse().ok().filter(|_| is_set(6));
    options.fill_lines = is_set(7);
    options.floors.extend(is_set(8).then(|| "FLOOR".into()));
    options.doors = is_set(9).then_some(Doors::Open);
    options.detail = is_set(10).then_some(0.2);
    options.keep_islands = is_set(11);
    options.unit = is_set(12).then_some(Unit::Centimetre);
    options.unknown = is_set(13).then_some(Unknown::Free);
    options
}
