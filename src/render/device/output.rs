//! Writing a file whole or not at all.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

#[derive(Debug, thiserror::Error)]
#[error("cannot write {}: {cause}", path.display())]
pub struct WriteError {
    path: PathBuf,
    cause: io::Error,
}

/// A path that is to be written.
#[derive(Clone, Debug)]
pub struct Output {
    path: PathBuf,
}

impl Output {
    /// Fails at once if the path is in no folder or is one, so that no work is spent first.
    pub fn new(path: impl Into<PathBuf>) -> Result<Self, WriteError> {
        let output = Self { path: path.into() };
        if output.path.is_dir() {
            return Err(output.error(io::Error::other("it is a folder")));
        }
        if !folder_of(&output.path).is_dir() {
            return Err(output.error(io::Error::other("its folder does not exist")));
        }
        Ok(output)
    }

    /// The first of `STEM-001.EXTENSION`, `STEM-002.EXTENSION`… that does not exist.
    pub fn numbered(stem: &str, extension: &str) -> Self {
        let mut paths = (1..).map(|number| PathBuf::from(format!("{stem}-{number:03}.{extension}")));
        Self { path: paths.find(|path| !path.exists()).unwrap_or_default() }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Has `fill` write a file beside this one, which takes its place only when it is complete.
    pub(super) fn write(&self, fill: impl FnOnce(&mut File) -> io::Result<()>) -> Result<(), WriteError> {
        // A link is written through, and a pipe or a device is written to: neither is replaced.
        let path = fs::canonicalize(&self.path).unwrap_or_else(|_| self.path.clone());
        let write = || {
            if path.exists() && !path.is_file() {
                return fill(&mut File::create(&path)?);
            }
            let create = |path: &Path| File::create_new(path);
            let mut draft = tempfile::Builder::new().make_in(folder_of(&path), create)?;
            fill(draft.as_file_mut())?;
            draft.persist(&path).map(drop).map_err(|error| error.error)
        };
        write().map_err(|cause| self.error(cause))
    }

    pub(super) fn error(&self, cause: io::Error) -> WriteError {
        WriteError { path: self.path.clone(), cause }
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
