//! Everything that the program asks of the operating system. No other module does so, which keeps a port to another
//! platform, such as a browser, in one place.
//!
//! - [`files`] reads and writes files, and keeps outputs from replacing inputs.
//! - [`jobs`] runs work in the background and reports its progress.
//! - [`clock`] measures time.
//! - [`process`] covers this process's environment and signals, and child processes.
//! - [`terminal`] prints notes, warnings and errors.

#![allow(dead_code, unused_imports)]

pub mod files;
pub mod jobs;
pub mod process;
pub mod terminal;

/// The monotonic clock. The standard library's `Instant` panics in a browser, so a port would replace it here.
pub mod clock {
    pub use std::time::{Duration, Instant};
}

// These are the former paths of items that now live in `files`, `jobs` and `process`.
pub use files as path;
pub use files as stamp;
pub use files::{inputs, output};
pub use jobs::{guard, progress};
pub use process::{interruption, renderdoc};
pub mod memory {
    pub use crate::platform::process::trim_memory as trim;
}
