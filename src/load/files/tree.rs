//! The disk and the mounted archives, as one tree of paths.

use std::collections::{BTreeMap, HashMap};
use std::io::ErrorKind;
use std::ops::Bound;
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use super::archive::{Archive, Member, Store};
use super::disk;
use super::entry::{Entry, Kind};
use super::listing::Listing;
use crate::load::error::{Cause, Result};
use crate::load::input::Input;
use crate::load::limits;
use crate::load::progress::Progress;
use crate::platform::stamp::Stamps;

#[derive(Default)]
pub struct Files {
    pub(super) archives: Vec<Archive>,
    /// The files of all archives, each with its archive's number. Sorted, so that a folder is a range.
    pub(super) members: BTreeMap<PathBuf, (usize, Member)>,
    pub(super) reach: Reach,
    read: Mutex<Stamps>,
    /// The folders that have been searched, by the paths that they were asked for with.
    listings: Mutex<HashMap<PathBuf, Arc<Listing>>>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Reach {
    #[default]
    Anywhere,
    /// What came in an archive does not name the files around it.
    ArchivesOnly,
}

impl Files {
    /// Lends `read` the file at `path`, to take a piece at a time.
    pub fn stream<T>(
        &self,
        path: &Path,
        progress: Option<&Progress>,
        read: impl FnOnce(Input) -> Result<T>,
    ) -> Result<T> {
        self.read.lock().unwrap_or_else(PoisonError::into_inner).add(path);
        match self.members.get(path) {
            Some((archive, member)) => {
                self.archives[*archive].unpack(member, |bytes, length| read(Input::open(bytes, length, progress)?))
            }
            None if self.is_in_archive(path) => Err(Cause::Folder.into()),
            None => {
                let mut file = disk::open(path)?;
                let length = file.limit();
                read(Input::open(&mut file, length, progress)?)
            }
        }
    }

    pub fn read(&self, path: &Path) -> Result<Vec<u8>> {
        self.stream(path, None, |input| input.into_bytes())
    }

    /// Of the files that have been read.
    pub fn stamps(&self) -> Stamps {
        self.read.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    pub fn is_file(&self, path: &Path) -> bool {
        self.members.contains_key(path) || path.is_file()
    }

    /// The first file that is named as `path` is with one of `suffixes` added.
    pub fn with_any_suffix(&self, path: &Path, suffixes: &[&str]) -> Option<PathBuf> {
        let (listing, stem) = (self.listing(path.parent()?), path.file_name()?.to_string_lossy());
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

    /// Each folder is read once, so that looking for a file that is not there asks nothing of the system.
    pub(super) fn listing(&self, folder: &Path) -> Arc<Listing> {
        let mut listings = self.listings.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(listing) = listings.get(folder) {
            return listing.clone();
        }
        let entries = self.resolve(folder).map(|real| self.list(&real)).unwrap_or_default();
        let is_forbidden = || folder.read_dir().is_err_and(|error| error.kind() == ErrorKind::PermissionDenied);
        let listing = if entries.is_empty() && is_forbidden() { Listing::unreadable() } else { Listing::new(entries) };
        listings.entry(folder.to_owned()).or_insert(Arc::new(listing)).clone()
    }

    /// Makes the archive at `path` a folder.
    pub(super) fn mount(&mut self, path: &Path) -> Result<()> {
        limits::ARCHIVES.check(self.archives.len() + 1)?;
        let is_nested = self.members.contains_key(path);
        let store = if is_nested { Store::Memory(self.read(path)?) } else { Store::Disk(path.to_owned()) };
        let (archive, members) = Archive::open(store)?;
        let all = || self.archives.iter().chain([&archive]);
        let unpacked = all().map(|archive| archive.unpacked_bytes).fold(0, u64::saturating_add);
        limits::unpacked_archives(all().map(|archive| archive.disk_bytes).sum()).check(unpacked.div_ceil(1 << 20))?;
        limits::DOWNLOAD_FILES.check(self.members.len() + members.len())?;

        self.listings = Mutex::default();
        self.members.remove(path);
        self.members.extend(members.into_iter().map(|member| (path.join(&member.path), (self.archives.len(), member))));
        self.archives.push(archive);
        Ok(())
    }

    fn members_under<'a>(&'a self, path: &'a Path) -> impl Iterator<Item = (&'a PathBuf, &'a Member)> {
        let from_here = self.members.range::<Path, _>((Bound::Included(path), Bound::Unbounded));
        from_here.take_while(move |(other, _)| other.starts_with(path)).map(|(path, (_, member))| (path, member))
    }

    fn is_in_archive(&self, path: &Path) -> bool {
        self.members_under(path).next().is_some()
    }

    /// The one path that stands for whatever is at `path`, or `None` if nothing is.
    pub fn resolve(&self, path: &Path) -> Option<PathBuf> {
        if self.members.is_empty() {
            return disk::resolve(path);
        }
        let direct = without_detours(path);
        match self.reach {
            _ if self.is_in_archive(&direct) => Some(direct),
            Reach::Anywhere => disk::resolve(&direct),
            Reach::ArchivesOnly => None,
        }
    }

    /// In order of their paths.
    pub(super) fn list(&self, folder: &Path) -> Vec<Entry> {
        let mut entries = if self.reach == Reach::Anywhere { disk::list(folder) } else { Vec::new() };
        for (path, member) in self.members_under(folder) {
            let mut parts = path.iter().skip(folder.iter().count());
            let (Some(first), below) = (parts.next(), parts.count()) else { continue };
            // An archive's own name is not among those that it stores.
            let name = member.stored_parts().nth_back(below).unwrap_or(first.as_encoded_bytes()).to_owned();
            if entries.last().is_none_or(|last| last.path.file_name() != Some(first)) {
                entries.push(Entry {
                    path: folder.join(first),
                    name,
                    kind: if below == 0 { Kind::File } else { Kind::Folder },
                });
            }
        }
        // A folder that holds a mounted archive is listed by both.
        entries.sort_by(|one, other| one.path.cmp(&other.path));
        entries.dedup_by(|one, other| one.path == other.path);
        entries
    }
}

/// `path` with each `..` taken back, which the system cannot do inside an archive.
fn without_detours(path: &Path) -> PathBuf {
    path.components().fold(PathBuf::new(), |mut direct, part| {
        if part != Component::ParentDir || !direct.pop() {
            direct.push(part);
        }
        direct
    })
}
