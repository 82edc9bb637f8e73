//! Files and folders.
//!
//! The functions at this level work on the disk. [`output`] writes a file atomically, and [`inputs`] records the files
//! that were read, so that no output replaces one.

mod disk;
pub mod inputs;
pub mod output;

pub use disk::*;
pub use inputs::Stamps;
