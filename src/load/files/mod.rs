//! Where a model's bytes come from: the disk, and ZIP archives, which are read in place.
//!
//! An archive is mounted as a folder, so `house.zip/maps/wall.png` is a path like any other.

mod archive;
mod disk;
mod download;
mod entry;
mod listing;
mod names;
mod namesakes;
mod reconstructions;
mod search;
mod tree;

pub use disk::open as open_on_disk;
pub use download::Download;
pub use search::{SideFiles, names_another_machine};
pub use tree::Files;
