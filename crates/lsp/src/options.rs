//! What the program that runs the server may choose.

/// How to serve.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The bytes that the build of one document may hold, if not the compiler's default.
    pub memory_budget: Option<usize>,
}
