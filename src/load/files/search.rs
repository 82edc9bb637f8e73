//! Finds the files that a model names, however their paths were written.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::disk::is_url;
use super::entry::Entry;
use super::listing::Listing;
use super::names::{FoldedName, NameIndex, Spelling, Trust, spellings};
use super::namesakes::Namesakes;
use super::tree::Files;
use crate::load::error::{Cause, Result};
use crate::load::input::Input;
use crate::platform::path::folder_of;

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
    /// The download's files of each name that has been looked for.
    namesakes: Mutex<HashMap<(FoldedName, Trust), Namesakes>>,
}

/// A folder with its contents.
struct Folder {
    path: PathBuf,
    listing: Arc<Listing>,
}

/// One name along a path that a model gives.
struct PathPart<'a> {
    name: &'a str,
    folded: FoldedName,
}

impl<'a> PathPart<'a> {
    fn new(name: &'a str) -> Self {
        Self { name, folded: FoldedName::new(name) }
    }
}

/// The folders in which one model's files are looked for.
struct SearchPath {
    /// The model's own folder, and then those of the usual folders that it has.
    nearby: Vec<Folder>,
    /// A folder of textures beside the model's folder.
    sibling: Option<Folder>,
}

impl<'a> SideFiles<'a> {
    pub(super) fn new(files: &'a Files, download: &'a [Entry]) -> Self {
        Self { files, download, download_names: OnceLock::new(), namesakes: Mutex::default() }
    }

    /// The file that `reference` means when the file at `referrer` says it. One file always gets the same path.
    pub fn find(&self, referrer: &Path, reference: &str) -> Result<PathBuf> {
        let mut forms =
            unquoted(reference.trim_ascii()).map(|form| form.strip_prefix("file://").unwrap_or(form)).to_vec();
        forms.dedup();
        if forms.iter().any(|form| is_url(form)) {
            return Err(Cause::Url.into());
        }
        let folder = folder_of(referrer);
        let spelled = |trust| forms.iter().flat_map(|form| spellings(form, trust)).collect::<Vec<_>>();
        let mut plain = spelled(Trust::Unicode);
        plain.retain(|spelling| spelling.trust == Trust::Unicode);
        let search_path = OnceLock::new();
        let find_any = |spellings: &[Spelling]| {
            let nearby = spellings.iter().find_map(|spelling| {
                let search = || self.search(search_path.get_or_init(|| self.search_path(folder)), spelling);
                self.as_written(folder, &spelling.text).or_else(search)
            });
            nearby.or_else(|| spellings.iter().find_map(|spelling| self.in_download(folder, spelling)))
        };
        let legacy = || find_any(&spelled(self.trust_in(referrer, reference)?));
        let converted = || find_any(&plain.iter().flat_map(in_other_image_formats).collect::<Vec<_>>());
        Ok(find_any(&plain).or_else(legacy).or_else(converted).ok_or(Cause::NotFound)?)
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

    /// What a person means who types `name` for something in `folder`.
    pub fn in_folder(&self, folder: &Path, name: &str) -> Option<PathBuf> {
        self.descend(&self.enter(folder.to_owned()), &[PathPart::new(name)], Trust::Unicode)
    }

    fn as_written(&self, folder: &Path, reference: &str) -> Option<PathBuf> {
        let reference = reference.replace('\\', "/");
        if names_another_machine(&reference) { None } else { self.files.resolve(&folder.join(reference)) }
    }

    fn search_path(&self, folder: &Path) -> SearchPath {
        let own = self.enter(folder.to_owned());
        let below = |names: &[&str]| {
            let parts: Vec<_> = names.iter().copied().map(PathPart::new).collect();
            self.descend(&own, &parts, Trust::Unicode).map(|path| self.enter(path))
        };
        let sibling = below(&["..", USUAL_FOLDERS[0]]);
        let mut nearby: Vec<_> = USUAL_FOLDERS.iter().filter_map(|usual| below(&[usual])).collect();
        nearby.insert(0, own);
        SearchPath { nearby, sibling }
    }

    /// Tries ever shorter endings of the path, beside the model and in the usual folders.
    fn search(&self, search_path: &SearchPath, Spelling { text, trust }: &Spelling) -> Option<PathBuf> {
        let names = text.rsplit(['/', '\\']).filter(|name| !matches!(*name, "" | ".")).take(MOST_PARTS);
        let mut parts: Vec<_> = names.map(PathPart::new).collect();
        parts.reverse();
        let last = parts.len().checked_sub(1)?;
        for start in 0..=last {
            for folder in &search_path.nearby {
                if let Some(path) = self.descend(folder, &parts[start..], *trust) {
                    return Some(path);
                }
            }
        }
        self.descend(search_path.sibling.as_ref()?, &parts[last..], *trust)
    }

    fn enter(&self, path: PathBuf) -> Folder {
        Folder { listing: self.files.listing(&path), path }
    }

    /// Follows `parts` down from `folder`. Only a path that is found in the listings is put to the system.
    fn descend(&self, folder: &Folder, parts: &[PathPart], trust: Trust) -> Option<PathBuf> {
        let (PathPart { name, folded }, below) = parts.split_first()?;
        let next = if *name == ".." || folder.listing.is_unreadable {
            folder.path.join(name)
        } else {
            folder.listing.find(name, folded, trust)?.to_owned()
        };
        if below.is_empty() { self.files.resolve(&next) } else { self.descend(&self.enter(next), below, trust) }
    }

    /// Looks through the whole download, by the file's name alone.
    fn in_download(&self, folder: &Path, Spelling { text, trust }: &Spelling) -> Option<PathBuf> {
        let (start, name) = text.rsplit_once(['/', '\\']).unwrap_or(("", text));
        let name = FoldedName::new(name);
        let mut places =
            self.download_names.get_or_init(|| NameIndex::new(self.download)).places(&name, *trust).peekable();
        places.peek()?;
        // Where the path's own folder is there, a namesake in another one is some other material's.
        let own_folder = self.as_written(folder, start).filter(|own| !folder.starts_with(own));
        let mut by_name = self.namesakes.lock().unwrap_or_else(PoisonError::into_inner);
        let paths = places.map(|place| self.download[place].path.as_path());
        let namesakes = by_name.entry((name, *trust)).or_insert_with(|| Namesakes::new(paths));
        self.files.resolve(namesakes.likeliest(text, folder, own_folder.as_deref())?)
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

/// A quote may be part of a name, as in `'57 Chevy.mtl`, so the reference is also tried as it is.
fn unquoted(reference: &str) -> [&str; 3] {
    let inside = QUOTES.iter().find_map(|&quote| reference.strip_prefix(quote)?.strip_suffix(quote));
    [reference, inside.unwrap_or(reference), reference.trim_matches(QUOTES)]
}

/// On Windows two slashes begin such a name. The backslashes of `path` have been made slashes.
pub fn names_another_machine(path: &str) -> bool {
    path.starts_with("//")
}
