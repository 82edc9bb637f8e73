//! Keeps a panic in another crate's decoder from ending the program.

use super::error::{Fault, Result};
use crate::platform::guard::without_panic;

/// Runs `decode`, and turns its panic into a fault that blames the data.
pub fn guarded<T>(decode: impl FnOnce() -> Result<T>) -> Result<T> {
    without_panic(decode).unwrap_or_else(|| Err(Fault::invalid("the data is damaged")))
}
