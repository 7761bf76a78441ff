//! The native half of the Python package. `python/domc` is what users call: it has the signatures and
//! the docstrings, and `_native.pyi` there describes this module.

#![cfg(feature = "extension")]

mod build;
mod bundle;

/// Private to the package `domc`.
#[pyo3::pymodule]
mod _native {
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::build::{build, decode};
    #[pymodule_export]
    use crate::bundle::Bundle;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pyfunction]
    fn is_name(text: &str) -> bool {
        domc_syntax::is_name(text)
    }
}
