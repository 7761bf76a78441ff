//! How a failure, or a panic, is told to C.

use std::cell::RefCell;
use std::ffi::{CStr, CString, c_char};
use std::fmt::Display;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// How a call ended. Later releases may add values.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// It succeeded.
    DomcOk = 0,
    /// There is no way from the first position to the second.
    DomcNoRoute = 1,
    /// A position is inside an obstacle or a wall, within the clearance of one, off the floor, or on an
    /// empty level.
    DomcBlocked = 2,
    /// No node, level or link has this name.
    DomcUnknownName = 3,
    /// A pointer is null, a text is not UTF-8, or a coordinate is NaN or beyond 4e9. Or the bundle is of
    /// a radio network, which has no routes between positions.
    DomcBadArgument = 4,
    /// The file cannot be read.
    DomcCannotRead = 5,
    /// The bytes are no bundle, or it is damaged or too new.
    DomcBadBundle = 6,
    /// A bug in domc. Please report it.
    DomcInternal = 7,
}

pub(crate) struct Failure(Status, String);

impl Status {
    pub(crate) fn because(self, cause: impl Display) -> Failure {
        Failure(self, cause.to_string())
    }
}

thread_local! {
    static LAST_ERROR: RefCell<CString> = RefCell::default();
}

/// Why this thread's last failed call failed, in UTF-8. It is never null, and lasts until the next
/// call on this thread fails.
#[unsafe(no_mangle)]
pub extern "C" fn domc_last_error() -> *const c_char {
    LAST_ERROR.try_with(|message| message.borrow().as_ptr()).unwrap_or(c"".as_ptr())
}

/// Does the work of a call.
pub(crate) fn guard(work: impl FnOnce() -> Result<(), Failure>) -> Status {
    let outcome = catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let cause = text.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no cause is known");
        Err(Status::DomcInternal.because(format_args!("a bug in domc: {cause}")))
    });
    let Err(Failure(status, message)) = outcome else { return Status::DomcOk };
    let message = CString::new(message.replace('\0', "")).unwrap_or_default();
    // While a thread ends there is no place for the message.
    let _ = LAST_ERROR.try_with(|last| last.replace(message));
    status
}

/// An argument that must not be null.
pub(crate) fn given<T>(argument: Option<T>, name: &str) -> Result<T, Failure> {
    argument.ok_or_else(|| Status::DomcBadArgument.because(format_args!("`{name}` is null")))
}

/// `pointer` must be null or lead to a string that ends with a zero.
pub(crate) unsafe fn string<'a>(pointer: *const c_char, name: &str) -> Result<&'a CStr, Failure> {
    // SAFETY: it is not null, and the caller answers for the rest.
    given((!pointer.is_null()).then(|| unsafe { CStr::from_ptr(pointer) }), name)
}

pub(crate) fn utf8<'a>(string: &'a CStr, name: &str) -> Result<&'a str, Failure> {
    string
        .to_str()
        .map_err(|_| Status::DomcBadArgument.because(format_args!("`{name}` is not UTF-8")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_a_status() {
        let index = 9;
        assert_eq!(guard(|| panic!("index {index}\0 is too large")), Status::DomcInternal);
        // SAFETY: no other call has failed since.
        let message = unsafe { CStr::from_ptr(domc_last_error()) };
        assert_eq!(message, c"a bug in domc: index 9 is too large");
    }
}
