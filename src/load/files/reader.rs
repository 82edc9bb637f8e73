//! Reads files from the virtual file system, with the loader's limits, errors and progress reports.

use std::io::Take;
use std::path::{Path, PathBuf};

use crate::load::error::{Cause, Result};
use crate::load::input::Input;
use crate::load::limits;
use crate::load::report::Progress;
use crate::platform::files::archive::{Storage, Usage};
use crate::platform::files::inputs::{self, OpenError};
use crate::platform::files::vfs::Vfs;
use crate::platform::files::{File, Stamps};

/// The files that one model can read: the disk, and any archives that were mounted for it.
#[derive(Default)]
pub struct Files {
    pub(super) vfs: Vfs,
}

impl Files {
    /// Opens the file at `path` and passes it to `read`, which takes it a piece at a time.
    pub fn stream<T>(
        &self,
        path: &Path,
        progress: Option<&Progress>,
        read: impl FnOnce(Input) -> Result<T>,
    ) -> Result<T> {
        self.vfs.stream(path, |bytes, length| read(Input::open(bytes, length, progress)?))
    }

    pub fn read(&self, path: &Path) -> Result<Vec<u8>> {
        self.stream(path, None, |input| input.into_bytes())
    }

    /// See [`Vfs::stamps`].
    pub fn stamps(&self) -> Stamps {
        self.vfs.stamps()
    }

    pub fn is_file(&self, path: &Path) -> bool {
        self.vfs.is_file(path)
    }

    /// See [`Vfs::resolve`].
    pub fn resolve(&self, path: &Path) -> Option<PathBuf> {
        self.vfs.resolve(path)
    }

    /// Returns the first file whose path is `path` with one of `suffixes` appended.
    pub fn with_any_suffix(&self, path: &Path, suffixes: &[&str]) -> Option<PathBuf> {
        let listing = self.vfs.listing(path.parent()?);
        let stem = path.file_name()?.to_string_lossy();
        for suffix in suffixes {
            let name = [&stem, *suffix].concat();
            if listing.may_have(&name)
                && let Some(found) = self.resolve(&path.with_file_name(name))
                && self.is_file(&found)
            {
                return Some(found);
            }
        }
        None
    }

    /// Mounts the archive at `path` as a folder. One that is inside another archive is unpacked to memory first.
    pub(super) fn mount(&mut self, path: &Path) -> Result<()> {
        limits::ARCHIVES.check(self.vfs.archive_count() + 1)?;
        let is_nested = self.vfs.is_archived_file(path);
        let storage = if is_nested { Storage::Memory(self.read(path)?) } else { Storage::Disk(path.to_owned()) };
        self.vfs.mount(path, storage, check_limit)
    }
}

fn check_limit(usage: Usage) -> Result<()> {
    match usage {
        Usage::Files(count) => limits::BUNDLE_FILES.check(count),
        Usage::Depth(levels) => limits::BUNDLE_DEPTH.check(levels),
        Usage::Bytes { stored, unpacked } => limits::unpacked_archives(stored).check(unpacked.div_ceil(1 << 20)),
    }
}

/// Opens a regular file on the disk, for a reader that does not look inside archives.
pub fn open_on_disk(path: &Path) -> Result<Take<File>> {
    Ok(inputs::open(path)?)
}

impl From<OpenError> for Cause {
    fn from(error: OpenError) -> Self {
        match error {
            OpenError::Io(error) => Self::Io(error),
            OpenError::NotFound => Self::NotFound,
            OpenError::Folder => Self::Folder,
            OpenError::NotRegular => Self::NotRegular,
            OpenError::Url => Self::Url,
            OpenError::Archive(reason) => Self::Invalid(reason.to_owned()),
        }
    }
}
