//! What every reader needs while a model is loaded: its files, its scope, and where to report progress and warnings.

use std::path::Path;

use super::files::{Files, SideFiles};
use super::report::{Progress, Warnings};
use super::text;
use crate::platform::files::inputs::{self, Role};

/// How much of a file is loaded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LoadScope {
    Everything,
    /// Only the cameras, with their nodes and their animations.
    Cameras,
}

/// The state that all readers share while one model is loaded.
pub struct LoadContext<'a> {
    pub scope: LoadScope,
    /// The model's main file.
    pub path: &'a Path,
    pub progress: &'a Progress,
    pub files: &'a Files,
    pub side_files: SideFiles<'a>,
    pub warnings: Warnings,
}

impl LoadContext<'_> {
    /// Protects a file that `referrer` names from being overwritten by an output, even if it is never read.
    pub fn protect_named(&self, referrer: &Path, reference: &str) {
        if let Ok(path) = self.side_files.find(referrer, reference) {
            inputs::protect(&path, Role::Other);
        }
    }

    /// The file's name without its extension, for things that have no name of their own.
    pub fn model_name(&self) -> String {
        text::plain(&self.path.file_stem().unwrap_or_default().to_string_lossy())
    }
}
