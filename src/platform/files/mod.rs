//! Files and folders.
//!
//! - The functions at this level work on the disk.
//! - [`vfs`] is the virtual file system that models are read through. It joins the disk with ZIP archives, which
//!   [`archive`] reads, and [`listing`] finds a name in a folder whatever its letter case or code page.
//! - [`output`] writes a file atomically.
//! - [`inputs`] records the files that were read, so that no output replaces one.

#[cfg(feature = "viewer")]
pub mod archive;
mod disk;
pub mod inputs;
#[cfg(feature = "viewer")]
pub mod listing;
pub mod output;
#[cfg(feature = "viewer")]
pub mod vfs;

pub use disk::*;
pub use inputs::Stamps;
