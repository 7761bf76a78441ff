//! The importers: a map is refused, or becomes formatted text that passes `check`.

#![no_main]

use domc_fuzz::{check_import, use_one_thread};
use domc_gis::{Axes, Options, Shapes, import};
use libfuzzer_sys::fuzz_target;

fuzz_target!(init: use_one_thread(), |bytes: &[u8]| {
    let Some((&flags, map)) = bytes.split_last() else { return };
    let Ok(imported) = import(&String::from_utf8_lossy(map), &options(flags)) else { return };
    check_import(&imported);
});

/// An input's last byte chooses the options.
fn options(flags: u8) -> Options {
    let is_set = |bit: u8| flags >> bit & 1 == 1;
    let mut options = Options::default();
    options.shapes = if is_set(0) { Shapes::Simple } else { Shapes::Convex };
    options.name = is_set(1).then(|| "name".into());
    options.crs = "local".parse().ok().filter(|_| is_set(2));
    options.axes = if is_set(4) { Axes::NorthFirst } else { Axes::EastFirst };
    options.clip = "0,0,9,60".parse().ok().filter(|_| is_set(5));
    options.simplify = [0.0, 0.000002, 0.5, 20.0][usize::from(flags >> 6)];
    options
}
