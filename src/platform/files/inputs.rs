//! The record of every file that this process has read. No output may replace one of them.
//!
//! Readers use [`open`], or call [`protect`] for a file that is only named. Writers call [`check_replaceable`] before
//! they replace or remove a file. A file is known by its identity, so a link or another spelling of its path makes no
//! difference.
//!
//! [`Stamps`] records the state of a model's files, so that the window can reload the model when one changes.

use std::collections::{BTreeMap, HashMap};
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::{LazyLock, Mutex, PoisonError};
use std::time::SystemTime;

use super::disk::is_url;

static INPUTS: LazyLock<Mutex<HashMap<FileId, Role>>> = LazyLock::new(Mutex::default);

/// What a file is to the command. A file that has several roles is described by the first in this list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    Model,
    Views,
    EnvironmentMap,
    Photograph,
    /// A texture, a buffer, a material library, or any other file that was read or named.
    Other,
}

/// Why an input could not be opened.
#[derive(Debug)]
pub enum OpenError {
    Io(io::Error),
    NotFound,
    Folder,
    /// The path names a pipe, a socket or a device.
    NotRegular,
    Url,
    /// A ZIP archive is damaged or uses an unsupported feature. The text is a message for the user.
    Archive(&'static str),
}

/// Opens a regular file on the disk and records it as an input. Reading stops at the length that the file has now.
pub fn open(path: &Path) -> Result<io::Take<File>, OpenError> {
    // The kind of file is checked first, because opening a pipe would block until it has a writer.
    let metadata = fs::metadata(path).map_err(|error| match error.kind() {
        _ if is_url(&path.to_string_lossy()) => OpenError::Url,
        io::ErrorKind::NotFound => OpenError::NotFound,
        _ => OpenError::Io(error),
    })?;
    if metadata.is_dir() {
        return Err(OpenError::Folder);
    }
    if !metadata.is_file() {
        return Err(OpenError::NotRegular);
    }
    protect(path, Role::Other);
    Ok(File::open(path).map_err(OpenError::Io)?.take(metadata.len()))
}

/// Records that the file at `path` is an input. A path that names no regular file is ignored.
pub fn protect(path: &Path, role: Role) {
    let Some(id) = file_id(path) else { return };
    let mut inputs = INPUTS.lock().unwrap_or_else(PoisonError::into_inner);
    let recorded = inputs.entry(id).or_insert(role);
    *recorded = role.min(*recorded);
}

/// Fails if the file at `path` is an input.
pub fn check_replaceable(path: &Path) -> io::Result<()> {
    let Some(id) = file_id(path) else { return Ok(()) };
    let description = match INPUTS.lock().unwrap_or_else(PoisonError::into_inner).get(&id) {
        None => return Ok(()),
        Some(Role::Model) => "the model itself",
        Some(Role::Views) => "the file of views",
        Some(Role::EnvironmentMap) => "the environment map",
        Some(Role::Photograph) => "the photograph of one of the cameras",
        Some(Role::Other) => "one of the files that this command reads, or that the model names",
    };
    Err(io::Error::other(format!("that is {description}, and an output never replaces an input")))
}

/// A file's device number, inode number and creation time. The time is needed because inode numbers are reused.
#[cfg(unix)]
type FileId = (u64, u64, Option<SystemTime>);

#[cfg(unix)]
fn file_id(path: &Path) -> Option<FileId> {
    use std::os::unix::fs::MetadataExt;
    let metadata = path.metadata().ok()?;
    metadata.is_file().then(|| (metadata.dev(), metadata.ino(), metadata.created().ok()))
}

/// A file's canonical path, in which Windows resolves links, short names and letter case.
#[cfg(not(unix))]
type FileId = PathBuf;

#[cfg(not(unix))]
fn file_id(path: &Path) -> Option<FileId> {
    path.canonicalize().ok().filter(|path| path.is_file())
}

/// A snapshot of the length and modification time of some files. A file that was missing has `None`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Stamps(BTreeMap<PathBuf, Option<(u64, SystemTime)>>);

impl Stamps {
    /// Records the state of a file, unless it has been recorded already.
    pub fn add(&mut self, path: &Path) {
        self.0.entry(path.to_owned()).or_insert_with(|| stamp(path));
    }

    /// Merges two snapshots. For a file that is in both, `other` wins.
    #[must_use]
    pub fn with(mut self, other: &Self) -> Self {
        self.0.extend(other.0.clone());
        self
    }

    /// Takes a new snapshot of the same files.
    #[must_use]
    pub fn again(&self) -> Self {
        Self(self.0.keys().map(|path| (path.clone(), stamp(path))).collect())
    }

    /// Counts the files that existed when the snapshot was taken.
    pub fn present(&self) -> usize {
        self.0.values().flatten().count()
    }

    pub fn has(&self, path: &Path) -> bool {
        self.0.contains_key(path)
    }
}

fn stamp(path: &Path) -> Option<(u64, SystemTime)> {
    let metadata = path.metadata().ok()?;
    Some((metadata.len(), metadata.modified().ok()?))
}
