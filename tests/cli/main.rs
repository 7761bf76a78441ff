//! End-to-end tests: each runs the `domc` binary in a folder of its own.

mod cases;
mod commands;
mod emit;
#[cfg(unix)]
mod faults;
mod first_steps;
mod ground;
mod import;
mod inputs;
mod large;
mod levels;
mod linked;
mod lonlat;
mod maps;
mod mending;
mod messages;
mod network;
mod new;
mod numbers;
mod positions;
mod release;
mod render;
mod sandbox;
mod sharing;
mod watch;
