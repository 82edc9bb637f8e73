//! The virtual file system (VFS): the disk and any mounted ZIP archives, as one tree of paths.
//!
//! An archive is mounted as a folder at its own path, so `house.zip/maps/wall.png` is a path like any other.

use std::collections::{BTreeMap, HashMap};
use std::fs::{self, DirEntry};
use std::io::{ErrorKind, Read};
use std::ops::Bound;
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use super::archive::{Archive, Member, Storage, Usage};
use super::inputs::{self, OpenError, Stamps};
use super::listing::{Entry, EntryKind, Listing};

#[derive(Default)]
pub struct Vfs {
    archives: Vec<Archive>,
    /// The files of all archives, each with its archive's index. The map is sorted, so a folder is a range of it.
    members: BTreeMap<PathBuf, (usize, Member)>,
    is_confined_to_archives: bool,
    /// The state of every file that has been opened.
    stamps: Mutex<Stamps>,
    /// A cache of folder listings, keyed by the path that each was asked for with.
    listings: Mutex<HashMap<PathBuf, Arc<Listing>>>,
}

impl Vfs {
    /// Hides the disk from searches, so that a model that came in an archive cannot name the files around the archive.
    pub fn confine_to_archives(&mut self) {
        self.is_confined_to_archives = true;
    }

    /// Mounts an archive as a folder at `path`. `check_limit` can refuse it before any of its files is unpacked.
    pub fn mount<E: From<OpenError>>(
        &mut self,
        path: &Path,
        storage: Storage,
        check_limit: impl Fn(Usage) -> Result<(), E>,
    ) -> Result<(), E> {
        let (archive, members) = Archive::open(storage, &check_limit)?;
        let all = || self.archives.iter().chain([&archive]);
        let stored = all().map(|archive| archive.disk_bytes).sum();
        let unpacked = all().map(|archive| archive.unpacked_bytes).fold(0, u64::saturating_add);
        check_limit(Usage::Bytes { stored, unpacked })?;
        check_limit(Usage::Files(self.members.len() + members.len()))?;

        self.listings = Mutex::default();
        self.members.remove(path);
        self.members.extend(members.into_iter().map(|member| (path.join(&member.path), (self.archives.len(), member))));
        self.archives.push(archive);
        Ok(())
    }

    pub fn archive_count(&self) -> usize {
        self.archives.len()
    }

    /// Opens the file at `path`, and passes `read` its bytes and its length.
    pub fn stream<T, E: From<OpenError>>(
        &self,
        path: &Path,
        read: impl FnOnce(&mut dyn Read, u64) -> Result<T, E>,
    ) -> Result<T, E> {
        self.stamps.lock().unwrap_or_else(PoisonError::into_inner).add(path);
        match self.members.get(path) {
            Some((archive, member)) => self.archives[*archive].unpack(member, read),
            None if self.is_in_archive(path) => Err(OpenError::Folder.into()),
            None => {
                let mut file = inputs::open(path)?;
                let length = file.limit();
                read(&mut file, length)
            }
        }
    }

    /// Returns the state that each file had when it was first opened.
    pub fn stamps(&self) -> Stamps {
        self.stamps.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    pub fn is_file(&self, path: &Path) -> bool {
        self.is_archived_file(path) || path.is_file()
    }

    /// Whether `path` is a file inside a mounted archive.
    pub fn is_archived_file(&self, path: &Path) -> bool {
        self.members.contains_key(path)
    }

    /// Returns the canonical path of the file or folder at `path`, or `None` if nothing is there.
    pub fn resolve(&self, path: &Path) -> Option<PathBuf> {
        if self.members.is_empty() {
            return resolve_on_disk(path);
        }
        let normalized = normalize(path);
        if self.is_in_archive(&normalized) {
            Some(normalized)
        } else if self.is_confined_to_archives {
            None
        } else {
            resolve_on_disk(&normalized)
        }
    }

    /// Returns a folder's contents, indexed by name. The result is cached, so that a search for a missing file makes no
    /// system call.
    pub fn listing(&self, folder: &Path) -> Arc<Listing> {
        let mut listings = self.listings.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(listing) = listings.get(folder) {
            return listing.clone();
        }
        let entries = self.resolve(folder).map(|real| self.list(&real)).unwrap_or_default();
        let is_forbidden = || folder.read_dir().is_err_and(|error| error.kind() == ErrorKind::PermissionDenied);
        let listing = if entries.is_empty() && is_forbidden() { Listing::unreadable() } else { Listing::new(entries) };
        listings.entry(folder.to_owned()).or_insert(Arc::new(listing)).clone()
    }

    /// Returns a folder's entries, sorted by path.
    pub fn list(&self, folder: &Path) -> Vec<Entry> {
        let mut entries = if self.is_confined_to_archives { Vec::new() } else { list_on_disk(folder) };
        for (path, member) in self.members_under(folder) {
            let mut parts = path.iter().skip(folder.iter().count());
            let Some(first) = parts.next() else { continue };
            let levels_below = parts.count();
            // An archive does not store its own name, so that comes from the path at which it is mounted.
            let name = member.stored_parts().nth_back(levels_below).unwrap_or(first.as_encoded_bytes()).to_owned();
            if entries.last().is_none_or(|last| last.path.file_name() != Some(first)) {
                let kind = if levels_below == 0 { EntryKind::File } else { EntryKind::Folder };
                entries.push(Entry { path: folder.join(first), name, kind });
            }
        }
        // A mounted archive is found twice: once on the disk, and once through its members.
        entries.sort_by(|one, other| one.path.cmp(&other.path));
        entries.dedup_by(|one, other| one.path == other.path);
        entries
    }

    fn members_under<'a>(&'a self, path: &'a Path) -> impl Iterator<Item = (&'a PathBuf, &'a Member)> {
        let from_here = self.members.range::<Path, _>((Bound::Included(path), Bound::Unbounded));
        from_here.take_while(move |(other, _)| other.starts_with(path)).map(|(path, (_, member))| (path, member))
    }

    fn is_in_archive(&self, path: &Path) -> bool {
        self.members_under(path).next().is_some()
    }
}

/// Finding a canonical path takes one system call for each component, so a missing file is ruled out first.
fn resolve_on_disk(path: &Path) -> Option<PathBuf> {
    if path.exists() { path.canonicalize().ok() } else { None }
}

/// A symbolic link is listed as a file, so that a recursive walk cannot loop.
fn list_on_disk(folder: &Path) -> Vec<Entry> {
    let entry = |entry: DirEntry| Entry {
        path: entry.path(),
        name: entry.file_name().into_encoded_bytes(),
        kind: if entry.file_type().is_ok_and(|kind| kind.is_dir()) { EntryKind::Folder } else { EntryKind::File },
    };
    fs::read_dir(folder).into_iter().flatten().flatten().map(entry).collect()
}

/// Removes each `..` together with the component before it. The operating system cannot do that inside an archive.
fn normalize(path: &Path) -> PathBuf {
    let mut normalized = PathBuf::new();
    for part in path.components() {
        if part != Component::ParentDir || !normalized.pop() {
            normalized.push(part);
        }
    }
    normalized
}
