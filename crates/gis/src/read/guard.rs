//! Calling a library that may panic on a damaged file.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use crate::Error;

thread_local! {
    static IS_GUARDED: Cell<bool> = const { Cell::new(false) };
}

/// Turns a panic in `parse` into the error that `what` is damaged, and keeps it off the terminal.
/// Every other panic still reaches the program's own hook.
pub(super) fn guarded<T>(what: &str, parse: impl FnOnce() -> T) -> Result<T, Error> {
    static WRAP_HOOK: Once = Once::new();
    WRAP_HOOK.call_once(|| {
        let hook = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if !IS_GUARDED.get() {
                hook(info);
            }
        }));
    });
    let was_guarded = IS_GUARDED.replace(true);
    let result = panic::catch_unwind(AssertUnwindSafe(parse));
    IS_GUARDED.set(was_guarded);
    result.map_err(|_| Error::broken(format!("{what} is damaged")).help("export it again"))
}
