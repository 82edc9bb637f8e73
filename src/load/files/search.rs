//! Finds the files that a model names, however their paths were written.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, OnceLock, PoisonError};

use super::disk::is_url;
use super::entry::Entry;
use super::names::{NameIndex, Spelling, Trust, spellings};
use super::tree::Files;
use crate::load::error::{Cause, Result};
use crate::load::input::Input;

/// Folders beside a model where exporters and archives put its pictures.
pub const USUAL_FOLDERS: [&str; 6] = ["textures", "texture", "tex", "maps", "images", "materials"];
/// How many trailing parts of a foreign path are looked for beside the model.
const MOST_PARTS: usize = 8;
const IMAGE_EXTENSIONS: [&str; 8] = ["png", "jpg", "jpeg", "tga", "tif", "tiff", "bmp", "webp"];
const QUOTES: [char; 2] = ['"', '\''];

pub struct SideFiles<'a> {
    files: &'a Files,
    /// All that came with the model, if it is in a download.
    download: &'a [Entry],
    download_names: OnceLock<NameIndex>,
    /// The folders that have been searched.
    listings: Mutex<HashMap<PathBuf, (Vec<Entry>, NameIndex)>>,
}

impl<'a> SideFiles<'a> {
    pub(super) fn new(files: &'a Files, download: &'a [Entry]) -> Self {
        Self { files, download, download_names: OnceLock::new(), listings: Mutex::default() }
    }

    /// The file that `reference` means when the file at `referrer` says it. One file always gets the same path.
    pub fn find(&self, referrer: &Path, reference: &str) -> Result<PathBuf> {
        let mut forms =
            unquoted(reference.trim_ascii()).map(|form| form.strip_prefix("file://").unwrap_or(form)).to_vec();
        forms.dedup();
        if forms.iter().any(|form| is_url(form)) {
            return Err(Cause::Url.into());
        }
        let folder = referrer.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let spelled = |trust| forms.iter().flat_map(|form| spellings(form, trust)).collect::<Vec<_>>();
        let mut plain = spelled(Trust::Unicode);
        plain.retain(|spelling| spelling.trust == Trust::Unicode);
        let legacy = || self.find_any(folder, &spelled(self.trust_in(referrer, reference)?));
        let converted = || self.find_any(folder, &plain.iter().flat_map(in_other_image_formats).collect::<Vec<_>>());
        Ok(self.find_any(folder, &plain).or_else(legacy).or_else(converted).ok_or(Cause::NotFound)?)
    }

    /// Whether `referrer` has `reference` as UTF-8, which the text that was read from it no longer tells. `None` for
    /// one that reads the same in every code page.
    fn trust_in(&self, referrer: &Path, reference: &str) -> Option<Trust> {
        const MOST_BYTES: usize = 1 << 20;
        let is_in =
            |mut input: Input| Ok(memchr::memmem::find(input.peek(MOST_BYTES)?, reference.as_bytes()).is_some());
        let is_unicode = || self.files.stream(referrer, None, is_in).unwrap_or(false);
        (!reference.is_ascii() || reference.contains('%'))
            .then(|| if is_unicode() { Trust::Unicode } else { Trust::Legacy })
    }

    fn find_any(&self, folder: &Path, spellings: &[Spelling]) -> Option<PathBuf> {
        let nearby = spellings.iter().find_map(|spelling| self.search(folder, spelling));
        nearby.or_else(|| spellings.iter().find_map(|spelling| self.in_download(folder, spelling)))
    }

    /// What a person means who types `name` for something in `folder`.
    pub fn in_folder(&self, folder: &Path, name: &str) -> Option<PathBuf> {
        self.descend(folder, &[name], Trust::Unicode)
    }

    /// Tries the path as written, then ever shorter endings of it, beside the model and in the usual folders.
    fn search(&self, folder: &Path, Spelling { text, trust }: &Spelling) -> Option<PathBuf> {
        let reference = text.replace('\\', "/");
        let parts: Vec<&str> = reference.split('/').filter(|part| !matches!(*part, "" | ".")).collect();
        let name = *parts.last()?;
        let descend = |parts: &[&str]| self.descend(folder, parts, *trust);
        let as_written = (!names_another_machine(&reference)).then(|| self.files.resolve(&folder.join(&reference)));
        let in_usual = |ending: &[&str]| USUAL_FOLDERS.iter().find_map(|&usual| descend(&[&[usual], ending].concat()));
        let mut endings = (parts.len().saturating_sub(MOST_PARTS)..parts.len()).map(|start| &parts[start..]);
        as_written
            .flatten()
            .or_else(|| endings.find_map(|ending| descend(ending).or_else(|| in_usual(ending))))
            .or_else(|| descend(&["..", USUAL_FOLDERS[0], name]))
    }

    fn descend(&self, folder: &Path, parts: &[&str], trust: Trust) -> Option<PathBuf> {
        parts.iter().try_fold(folder.to_owned(), |folder, part| {
            let exact = self.files.resolve(&folder.join(part));
            exact.or_else(|| self.files.resolve(&self.in_any_spelling(&folder, part, trust)?))
        })
    }

    fn in_any_spelling(&self, folder: &Path, name: &str, trust: Trust) -> Option<PathBuf> {
        let mut listings = self.listings.lock().unwrap_or_else(PoisonError::into_inner);
        let (entries, names) = listings.entry(folder.to_owned()).or_insert_with(|| {
            let entries = self.files.list(folder);
            let names = index(&entries);
            (entries, names)
        });
        names.places(name, trust).next().map(|place| entries[place].path.clone())
    }

    /// By its last part alone. Of namesakes, the one whose folders agree best with the path, and then the nearest.
    fn in_download(&self, folder: &Path, Spelling { text, trust }: &Spelling) -> Option<PathBuf> {
        let parts = || text.rsplit(['/', '\\']);
        let places = self.download_names.get_or_init(|| index(self.download)).places(parts().next()?, *trust);
        let likeness = |path: &&PathBuf| {
            let ending =
                path.iter().rev().zip(parts()).skip(1).take_while(|(own, part)| own.eq_ignore_ascii_case(part));
            (ending.count(), path.iter().zip(folder).take_while(|(own, other)| own == other).count())
        };
        // Where the path's own folder is there, a namesake in another one is some other material's.
        let own_folder = text
            .rsplit_once(['/', '\\'])
            .and_then(|(start, _)| self.files.resolve(&folder.join(start.replace('\\', "/"))));
        let own_folder = own_folder.filter(|own| !folder.starts_with(own));
        let namesakes = places.map(|place| &self.download[place].path);
        let namesakes = namesakes.filter(|path| own_folder.as_ref().is_none_or(|own| path.starts_with(own)));
        let best = namesakes.min_by_key(|path| std::cmp::Reverse(likeness(path)))?;
        self.files.resolve(best)
    }
}

/// Model shops convert and rename textures, and leave the model as it was.
fn in_other_image_formats(Spelling { text, trust }: &Spelling) -> impl Iterator<Item = Spelling> {
    let is_image =
        |extension: &str| IMAGE_EXTENSIONS.iter().chain(&["dds", "psd"]).any(|it| extension.eq_ignore_ascii_case(it));
    let stem = text.rsplit_once('.').filter(|(_, extension)| *trust == Trust::Unicode && is_image(extension));
    stem.into_iter()
        .flat_map(|(stem, _)| IMAGE_EXTENSIONS.map(|other| Spelling { text: format!("{stem}.{other}"), trust: *trust }))
}

fn index(entries: &[Entry]) -> NameIndex {
    NameIndex::new(entries.iter().map(|entry| entry.name.as_slice()))
}

/// A quote may be part of a name, as in `'57 Chevy.mtl`, so the reference is also tried as it is.
fn unquoted(reference: &str) -> [&str; 3] {
    let inside = QUOTES.iter().find_map(|&quote| reference.strip_prefix(quote)?.strip_suffix(quote));
    [reference, inside.unwrap_or(reference), reference.trim_matches(QUOTES)]
}

/// On Windows two slashes begin such a name. The backslashes of `path` have been made slashes.
pub fn names_another_machine(path: &str) -> bool {
    path.starts_with("//")
}
