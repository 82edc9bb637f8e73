//! The record of every file that this process has read. No output may replace one of them.
//!
//! Readers call [`protect`] where they open a file on disk, and writers call [`check_replaceable`] before they replace
//! or remove one. A file is known by its identity, so a link or another spelling of its path makes no difference.

use std::collections::HashMap;
use std::io;
use std::path::Path;
use std::sync::{LazyLock, Mutex, PoisonError};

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

/// The numbers of a file's device and inode, and when it was created: a new file can get a deleted one's inode.
#[cfg(unix)]
type FileId = (u64, u64, Option<std::time::SystemTime>);

#[cfg(unix)]
fn file_id(path: &Path) -> Option<FileId> {
    use std::os::unix::fs::MetadataExt;
    let metadata = path.metadata().ok()?;
    metadata.is_file().then(|| (metadata.dev(), metadata.ino(), metadata.created().ok()))
}

/// A file's canonical path, in which Windows resolves links, short names and letter case.
#[cfg(not(unix))]
type FileId = std::path::PathBuf;

#[cfg(not(unix))]
fn file_id(path: &Path) -> Option<FileId> {
    path.canonicalize().ok().filter(|path| path.is_file())
}
