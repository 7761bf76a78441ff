//! The C forwarder beside Rust: on the host under sanitizers, and on emulated microcontrollers.
//!
//! These tests need compilers and emulators, so they are ignored unless `.ci/steps/70-c.sh` runs them.

mod footprint;
mod machine;
mod probe;
mod replay;
#[allow(dead_code, reason = "it is shared with the tests of the command line")]
#[path = "../cli/sandbox.rs"]
mod sandbox;
