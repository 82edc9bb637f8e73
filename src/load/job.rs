//! What every reader needs while one model is opened.

use std::path::Path;

use super::files::{Files, SideFiles};
use super::progress::Progress;
use super::text;
use super::wanted::Wanted;
use super::warnings::Warnings;
use crate::platform::inputs::{self, Role};

pub struct Job<'a> {
    pub wanted: Wanted,
    pub path: &'a Path,
    pub progress: &'a Progress,
    pub files: &'a Files,
    pub side_files: SideFiles<'a>,
    pub warnings: Warnings,
}

impl Job<'_> {
    /// Keeps outputs off a file that the one at `referrer` names, whether or not it is ever read.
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
