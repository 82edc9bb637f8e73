//! Atomic file output: a file is written under a temporary name and then renamed, and never replaces an input.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use super::disk::folder_of;
use super::inputs;

#[derive(Debug, thiserror::Error)]
#[error("cannot write {}: {cause}", path.display())]
pub struct WriteError {
    path: PathBuf,
    pub cause: io::Error,
}

/// The destination of a file that a command will write.
#[derive(Clone, Debug)]
pub struct Output {
    path: PathBuf,
    existing: Existing,
}

/// What happens if a file already has the output's path when the output is finished.
#[derive(Clone, Copy, Debug)]
enum Existing {
    Replaced,
    Kept,
}

impl Output {
    /// Checks the path before any work is spent on the output. It fails if the path is a folder, or if its folder is
    /// missing.
    pub fn new(path: impl Into<PathBuf>) -> Result<Self, WriteError> {
        let output = Self { path: path.into(), existing: Existing::Replaced };
        if output.path.is_dir() {
            return Err(output.error(io::Error::other("it is a folder")));
        }
        if !folder_of(&output.path).is_dir() {
            return Err(output.error(io::Error::other("its folder does not exist")));
        }
        Ok(output)
    }

    /// Names a file that must not exist yet. If one appears in the meantime, it is kept and the output fails.
    pub fn new_file(path: PathBuf) -> Self {
        Self { path, existing: Existing::Kept }
    }

    /// Picks the first of `STEM-001.EXTENSION`, `STEM-002.EXTENSION`… that does not exist.
    pub fn numbered(stem: &str, extension: &str) -> Self {
        let mut paths = (1..).map(|number| PathBuf::from(format!("{stem}-{number:03}.{extension}")));
        Self::new_file(paths.find(|path| path.symlink_metadata().is_err()).unwrap_or_default())
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Lets `fill` write a temporary file, which then takes the output's place.
    pub fn write(&self, fill: impl FnOnce(&mut File) -> io::Result<()>) -> Result<(), WriteError> {
        let mut pending = self.start()?;
        fill(&mut pending.file).map_err(|cause| self.error(cause))?;
        pending.finish()
    }

    /// Opens the temporary file, for a writer that fills it over time.
    pub fn start(&self) -> Result<PendingFile, WriteError> {
        // A link is written through, and a pipe or a device is written to: neither is replaced.
        let path = fs::canonicalize(&self.path).unwrap_or_else(|_| self.path.clone());
        let open = || {
            if let Existing::Replaced = self.existing {
                inputs::check_replaceable(&path)?;
            }
            if path.exists() && !path.is_file() {
                return Ok((File::create(&path)?, None));
            }
            let suffix = self.path.extension().map(|it| format!(".{}", it.to_string_lossy())).unwrap_or_default();
            let pending =
                tempfile::Builder::new().suffix(&suffix).make_in(folder_of(&path), |it| File::create_new(it))?;
            let (file, temporary) = pending.into_parts();
            Ok((file, Some(temporary)))
        };
        let (file, temporary) = open().map_err(|cause| self.error(cause))?;
        Ok(PendingFile { file, temporary, path, output: self.clone() })
    }

    pub fn error(&self, cause: io::Error) -> WriteError {
        WriteError::new(&self.path, cause)
    }
}

impl WriteError {
    pub fn new(path: &Path, cause: io::Error) -> Self {
        Self { path: path.to_owned(), cause }
    }
}

/// A hidden temporary file beside an output, with the same extension. [`finish`](Self::finish) renames it to the
/// output's path. If it is dropped before that, it is removed.
pub struct PendingFile {
    pub file: File,
    pub output: Output,
    temporary: Option<TempPath>,
    path: PathBuf,
}

impl PendingFile {
    /// Returns the path that a child process should write to.
    pub fn path(&self) -> &Path {
        self.temporary.as_deref().unwrap_or(&self.path)
    }

    pub fn finish(self) -> Result<(), WriteError> {
        let Self { file, temporary, path, output } = self;
        let Some(temporary) = temporary else { return Ok(()) };
        let persist = || {
            // Some file systems report a full disk only now. Without this, a power cut could also leave an empty file.
            file.sync_all()?;
            drop(file);
            match output.existing {
                Existing::Replaced => inputs::check_replaceable(&path).and_then(|()| Ok(temporary.persist(&path)?)),
                Existing::Kept => Ok(temporary.persist_noclobber(&path)?),
            }
        };
        persist().map_err(|cause| output.error(cause))
    }
}
