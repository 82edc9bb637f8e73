//! Something in a folder.

use std::path::PathBuf;

#[derive(Clone)]
pub struct Entry {
    pub path: PathBuf,
    /// As it is stored, in whatever code page.
    pub name: Vec<u8>,
    pub kind: Kind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    File,
    Folder,
}
