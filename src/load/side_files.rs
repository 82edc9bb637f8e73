//! Opens regular local files, and finds the ones that a model names however their paths were written.

use std::collections::HashMap;
use std::ffi::OsString;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use percent_encoding::percent_decode_str;

use super::error::{Cause, Result};
use super::{limits, text};

/// Folders beside a model where exporters and archives put its pictures.
const USUAL_FOLDERS: [&str; 6] = ["textures", "texture", "tex", "maps", "images", "materials"];
/// How many trailing parts of a foreign path are looked for beside the model.
const MOST_PARTS: usize = 8;
const LFS_POINTER: &[u8] = b"version https://git-lfs";

/// A regular file that is not empty, cut at the length it had when it was opened.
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
        _ if metadata.len() == 0 => Err(Cause::Empty.into()),
        _ => Ok(File::open(path)?.take(metadata.len())),
    }
}

pub fn read(path: &Path) -> Result<Vec<u8>> {
    let mut file = open(path)?;
    limits::FILE_BYTES.check(file.limit())?;
    let mut bytes = Vec::with_capacity(file.limit() as usize);
    file.read_to_end(&mut bytes)?;
    refuse_lfs_pointer(&bytes)?;
    Ok(bytes)
}

pub fn refuse_lfs_pointer(start: &[u8]) -> Result<()> {
    if start.starts_with(LFS_POINTER) { Err(Cause::LfsPointer.into()) } else { Ok(()) }
}

/// A scheme has two letters or more, which tells it from a drive.
fn is_url(reference: &str) -> bool {
    let is_scheme = |word: &str| word.len() > 1 && word.bytes().all(|byte| byte.is_ascii_alphanumeric());
    reference.split_once("://").is_some_and(|(scheme, _)| is_scheme(scheme))
}

#[derive(Debug, Default)]
pub struct SideFiles {
    /// For each folder that was searched, its entries by their lower-case names.
    listings: Mutex<HashMap<PathBuf, HashMap<String, OsString>>>,
}

impl SideFiles {
    /// The file that `reference` means when the file at `referrer` says it. One file always gets the same path.
    pub fn find(&self, referrer: &Path, reference: &str) -> Result<PathBuf> {
        let reference = reference.trim().trim_matches(['"', '\'']);
        let reference = reference.strip_prefix("file://").unwrap_or(reference);
        if is_url(reference) {
            return Err(Cause::Url.into());
        }
        let folder = referrer.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let unescaped: Vec<u8> = percent_decode_str(reference).collect();
        let spellings = [&text::decode(&unescaped), reference].map(|spelling| spelling.replace('\\', "/"));
        let found = spellings.iter().find_map(|spelling| self.search(folder, spelling)).ok_or(Cause::NotFound)?;
        Ok(found.canonicalize().unwrap_or(found))
    }

    /// Tries the path as written, then ever shorter endings of it, then its last part in the usual folders.
    fn search(&self, folder: &Path, reference: &str) -> Option<PathBuf> {
        // On Windows two slashes begin the name of another machine.
        let as_written = Some(folder.join(reference)).filter(|path| !reference.starts_with("//") && path.exists());
        let parts: Vec<&str> = reference.split('/').filter(|part| !matches!(*part, "" | ".")).collect();
        let name = *parts.last()?;
        as_written
            .or_else(|| {
                let mut starts = parts.len().saturating_sub(MOST_PARTS)..parts.len();
                starts.find_map(|start| self.descend(folder, &parts[start..]))
            })
            .or_else(|| USUAL_FOLDERS.iter().find_map(|usual| self.descend(folder, &[usual, name])))
            .or_else(|| self.descend(folder, &["..", USUAL_FOLDERS[0], name]))
    }

    fn descend(&self, folder: &Path, parts: &[&str]) -> Option<PathBuf> {
        parts.iter().try_fold(folder.to_owned(), |folder, part| {
            let exact = folder.join(part);
            if exact.exists() { Some(exact) } else { self.in_any_case(&folder, part) }
        })
    }

    fn in_any_case(&self, folder: &Path, name: &str) -> Option<PathBuf> {
        let mut listings = self.listings.lock().unwrap_or_else(PoisonError::into_inner);
        let listing = listings.entry(folder.to_owned()).or_insert_with(|| {
            let names = fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.file_name());
            names.map(|name| (text::decode(name.as_encoded_bytes()).to_lowercase(), name)).collect()
        });
        listing.get(&name.to_lowercase()).map(|name| folder.join(name))
    }
}
