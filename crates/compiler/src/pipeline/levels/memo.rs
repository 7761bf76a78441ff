//! The last result of a stage that no one database can keep.

use std::sync::{Arc, Mutex, PoisonError};

/// A result that equals only itself. Holding it keeps its address from being used again.
pub(super) struct Same<T>(pub(super) Arc<T>);

impl<T> PartialEq for Same<T> {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

pub(super) struct Memo<Inputs, T>(Mutex<Option<(Inputs, T)>>);

impl<Inputs, T> Default for Memo<Inputs, T> {
    fn default() -> Self {
        Self(Mutex::new(None))
    }
}

impl<Inputs: PartialEq, T: Clone> Memo<Inputs, T> {
    /// The last result if it had these inputs, and else a new one.
    pub(super) fn get<E>(
        &self,
        inputs: Inputs,
        make: impl FnOnce() -> Result<T, E>,
    ) -> Result<T, E> {
        let slot = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, last)) = slot().as_ref().filter(|last| last.0 == inputs) {
            return Ok(last.clone());
        }
        let made = make()?;
        *slot() = Some((inputs, made.clone()));
        Ok(made)
    }
}
