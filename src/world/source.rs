//! Where a world comes from.

use std::path::PathBuf;

use super::World;
use crate::load::{self, LoadError, Progress};
use crate::town;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Source {
    File(PathBuf),
    Town { objects: u32 },
}

impl Source {
    pub fn open(&self, progress: &Progress) -> Result<World, LoadError> {
        Ok(World::new(match self {
            Self::File(path) => load::open(path, progress)?,
            Self::Town { objects } => town::build(*objects),
        }))
    }

    /// For a title: the file's name without its folder, and with nothing that is not plain text.
    pub fn name(&self) -> String {
        match self {
            Self::File(path) => path.file_name().unwrap_or_default().to_string_lossy().replace(char::is_control, "�"),
            Self::Town { .. } => "town".into(),
        }
    }
}
