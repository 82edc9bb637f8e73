//! The contents of one folder, indexed by name.

use std::ffi::OsStr;
use std::path::Path;

use super::entry::Entry;
use super::names::{FoldedName, NameIndex, Trust};

#[derive(Default)]
pub struct Listing {
    entries: Vec<Entry>,
    names: NameIndex,
    /// A folder may let its files be opened and yet not be listed.
    pub is_unreadable: bool,
}

impl Listing {
    pub fn new(entries: Vec<Entry>) -> Self {
        Self { names: NameIndex::new(&entries), entries, is_unreadable: false }
    }

    pub fn unreadable() -> Self {
        Self { is_unreadable: true, ..Self::default() }
    }

    /// If this is false, no file system would open `name` here, whatever its rules for letter case and accents.
    pub fn may_have(&self, name: &str) -> bool {
        self.is_unreadable || self.names.places(&FoldedName::new(name), Trust::Unicode).next().is_some()
    }

    /// The entry that has exactly this `name`, or else the one that most likely has it in another spelling.
    pub fn find(&self, name: &str, folded: &FoldedName, trust: Trust) -> Option<&Path> {
        let mut matches = self.names.places(folded, trust).map(|place| self.entries[place].path.as_path());
        let likeliest = matches.next()?;
        let is_exact = |path: &&Path| path.file_name() == Some(OsStr::new(name));
        Some(likeliest).filter(is_exact).or_else(|| matches.find(is_exact)).or(Some(likeliest))
    }
}
