//! Files, background jobs, the clock and child processes. Other modules reach them only through this one, so that a port
//! to another platform, such as a browser, can replace them here. The one exception is rayon, whose parallel loops are
//! called where the work is.
//!
//! - [`files`] reads and writes files, and keeps outputs from replacing inputs.
//! - [`jobs`] runs work in the background and reports its progress.
//! - [`clock`] measures time.
//! - [`process`] covers this process's environment and signals, and child processes.
//! - [`terminal`] prints notes, warnings and errors.

pub mod files;
pub mod jobs;
pub mod process;
pub mod terminal;

/// The monotonic clock. The standard library's `Instant` panics in a browser, so a port would replace it here.
pub mod clock {
    pub use std::time::{Duration, Instant};
}
