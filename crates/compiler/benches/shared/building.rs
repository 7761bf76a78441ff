//! A site with everything that makes a ground, for benchmarks.

use std::fmt::Write;

const HEADER: &str = "param general_position = allow\nparam touching = merge\n";

/// A square of `side` by `side` rooms, each 10 wide, with doors to the east and north. Each has a
/// shelf against a wall, a turned table, and a turned crate that reaches into a wall.
pub(crate) fn building(side: usize, clearance: f64) -> String {
    let (size, mut random) = (10 * side, fastrand::Rng::with_seed(1));
    let mut text = format!("{HEADER}param clearance = {clearance}\n");
    let mut line = |line: String| writeln!(text, "{line}").expect("a string takes any text");
    line(format!("floor hall = rect (0, 0) to ({size}, {size})"));
    for k in 1..side {
        line(format!("wall north{k} = line [(0, {k}0), ({size}, {k}0)] width 0.2"));
        line(format!("wall east{k} = line [({k}0, 0), ({k}0, {size})] width 0.2"));
    }
    for room in 0..side * side {
        let at = format!("move ({}, {})", room % side * 10, room / side * 10);
        let [east, north] = [0; 2].map(|_| random.u8(2..7));
        let [table, turn] = [0; 2].map(|_| random.u8(1..90));
        line(format!("opening e{room} = rect (9.5, {east}) to (10.5, {east} + 1.5) {at}"));
        line(format!("opening n{room} = rect ({north}, 9.5) to ({north} + 1.5, 10.5) {at}"));
        line(format!("obstacle shelf{room} = rect (0, 0) to (1.5, 1) {at}"));
        line(format!("obstacle table{room} = rect (4, 4) to (6.5, 5.5) rotate {table} {at}"));
        line(format!("obstacle crate{room} = rect (8.2, -0.3) to (9.2, 0.9) rotate {turn} {at}"));
    }
    line(format!("query across = route table0[0] -> table{}[0]", side * side - 1));
    text
}
