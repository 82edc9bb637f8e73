//! Regular local files, and the folders that hold them.

use std::fs::{self, DirEntry, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::entry::{Entry, Kind};
use crate::load::error::{Cause, Result};
use crate::platform::inputs::{self, Role};

/// A regular file, cut at the length it had when it was opened. Every reader opens its files here.
pub fn open(path: &Path) -> Result<io::Take<File>> {
    // Asked before opening, because opening a pipe waits for a writer.
    let metadata = fs::metadata(path).map_err(|error| match error.kind() {
        _ if is_url(&path.to_string_lossy()) => Cause::Url,
        io::ErrorKind::NotFound => Cause::NotFound,
        _ => Cause::Io(error),
    })?;
    match metadata {
        _ if metadata.is_dir() => Err(Cause::Folder.into()),
        _ if !metadata.is_file() => Err(Cause::NotRegular.into()),
        _ => {
            inputs::protect(path, Role::Other);
            Ok(File::open(path)?.take(metadata.len()))
        }
    }
}

/// The canonical path. That takes a call to the system for each of its parts, so a missing file is ruled out first.
pub fn resolve(path: &Path) -> Option<PathBuf> {
    if path.exists() { path.canonicalize().ok() } else { None }
}

/// A link counts as a file, so that no walk goes round in a circle.
pub fn list(folder: &Path) -> Vec<Entry> {
    let entry = |entry: DirEntry| Entry {
        path: entry.path(),
        name: entry.file_name().into_encoded_bytes(),
        kind: if entry.file_type().is_ok_and(|kind| kind.is_dir()) { Kind::Folder } else { Kind::File },
    };
    fs::read_dir(folder).into_iter().flatten().flatten().map(entry).collect()
}

/// A scheme has two letters or more, which tells it from a drive.
pub fn is_url(reference: &str) -> bool {
    let is_scheme = |word: &str| word.len() > 1 && word.bytes().all(|byte| byte.is_ascii_alphanumeric());
    reference.split_once("://").is_some_and(|(scheme, _)| is_scheme(scheme))
}
