//! What every reader needs while one model is opened.

use std::path::Path;

use super::files::{Files, SideFiles};
use super::progress::Progress;
use super::text;
use super::wanted::Wanted;
use super::warnings::Warnings;

pub struct Job<'a> {
    pub wanted: Wanted,
    pub path: &'a Path,
    pub progress: &'a Progress,
    pub files: &'a Files,
    pub side_files: SideFiles<'a>,
    pub warnings: Warnings,
}

impl Job<'_> {
    /// The file's name without its extension, for things that have no name of their own.
    pub fn model_name(&self) -> String {
        text::plain(&self.path.file_stem().unwrap_or_default().to_string_lossy())
    }
}
