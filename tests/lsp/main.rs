//! Drives `domc lsp` over standard streams, as an editor would.

mod capabilities;
mod completion;
mod diagnostics;
mod dragging;
mod editor;
mod ground;
mod hover;
mod layout;
mod levels;
mod lifecycle;
mod linked;
mod names;
mod preview;
mod release;
mod sync;
mod two_steps;
mod wire;

/// One thread, so that a slow build is slow on any machine.
const SERVER_ENVIRONMENT: &[(&str, &str)] = &[("RAYON_NUM_THREADS", "1")];

/// The shortest way from `west` to `east` runs along the top of `shed`, and is 5 + 4 + 5 long.
const YARD: &str = "\
# A yard.
# It has one shed.
param general_position = allow
param max_stretch = 1
let width = 4
obstacle shed = polygon [
  (4, -9), (4 + width, -9),
  (8, 3), (4, 3),
]
point west = (0, 0)
point east = (12, 0)
query across = route west -> east expect length <= 15
query short = route shed[3] -> west
";

/// A line with an unclosed bracket, to put before a text.
const BROKEN_LINE: &str = "obstacle oops = polygon [(50, 50), (\n";

/// A site with `4 * side * side` nodes, and one query.
fn site(side: usize) -> String {
    let obstacle = |k: usize| {
        let (x, y) = (k % side * 10 + k * 7 % 3, k / side * 10 + k * 5 % 4);
        format!("obstacle o{k} = regular 4 radius 3 at ({x}, {y}) rotate {}\n", k * 37 % 90)
    };
    let obstacles: String = (0..side * side).map(obstacle).collect();
    format!("param general_position = allow\nquery far = route o0[0] -> o{side}[1]\n{obstacles}")
}

/// A site whose tables take many times longer to build than any test waits for.
fn slow_site() -> String {
    site(64)
}
