//! Finds and reads the files that make up a model, on top of the platform's virtual file system.
//!
//! - `reader` opens a file as a stream of bytes for a format's parser.
//! - `bundle` picks the model out of a folder or a ZIP archive.
//! - `side_files` finds the textures, buffers and material libraries that a model names.
//!
//! An archive is mounted as a folder, so `house.zip/maps/wall.png` is a path like any other.

mod bundle;
mod reader;
mod side_files;

pub use bundle::Bundle;
pub use reader::{Files, open_on_disk};
pub use side_files::{SideFiles, names_another_machine};
