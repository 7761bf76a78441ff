//! The navigator on random grounds, against an oracle that knows only the declared shapes.

mod aids;
mod ends;
mod levels;
mod questions;
mod routes;

use domc_compiler::{Compiler, Overrides};
use domc_navigate::{Navigator, Path, Position};
use domc_tables::Scheme;

/// Each scheme with exact routes, with a tight bound and with its own. None if no ground is left.
fn navigators(text: &str) -> Vec<Navigator> {
    let mut compiler = Compiler::new(text);
    let settings =
        Scheme::ALL.iter().flat_map(|&it| [Some(1.0), Some(1.1), None].map(|most| (it, most)));
    let navigator = |(scheme, max_stretch)| {
        compiler.set_overrides(Overrides::new(Some(scheme), None, max_stretch));
        Some(Navigator::new(compiler.snapshot().build().unwrap().output?.bundle).unwrap())
    };
    settings.filter_map(navigator).collect()
}

fn position([x, y]: [f64; 2]) -> Position {
    Position::new(x, y).unwrap()
}

fn steps(path: &Path) -> impl Iterator<Item = [[f64; 2]; 2]> {
    path.waypoints().windows(2).map(|ends| [0, 1].map(|k| ends[k].position.to_units()))
}

/// With `runs` tables, unless no ground is left.
fn navigator(text: &str, max_stretch: f64) -> Option<Navigator> {
    let mut compiler = Compiler::new(text);
    compiler.set_overrides(Overrides::new(Some(Scheme::Runs), None, Some(max_stretch)));
    Some(Navigator::new(compiler.snapshot().build().unwrap().output?.bundle).unwrap())
}

/// Somewhere on a site of this size, or up to 2 beyond it.
fn anywhere(size: i64, rng: &mut fastrand::Rng) -> Position {
    position([0; 2].map(|_| rng.f64() * (size + 4) as f64 - 2.0))
}
