//! Finds the side files that a model names: textures, buffers and material libraries.
//!
//! Exporters write absolute paths from another computer, the wrong letter case and legacy code pages. So a path is
//! tried as it is written, then by its trailing components near the model, and last by its name in the whole bundle.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::reader::Files;
use crate::load::error::{Cause, Result};
use crate::load::input::Input;
use crate::platform::files::listing::{Decoding, Entry, FoldedName, Listing, NameIndex, Trust, spellings};
use crate::platform::files::{folder_of, is_url};

/// The folders beside a model in which exporters usually put its textures.
pub const USUAL_FOLDERS: [&str; 6] = ["textures", "texture", "tex", "maps", "images", "materials"];
/// How many trailing components of a path from another computer are looked for beside the model.
const MOST_PARTS: usize = 8;
/// How many of the folders above a file are compared with those in the model's path to it.
const MOST_FOLDERS: usize = 8;
const IMAGE_EXTENSIONS: [&str; 8] = ["png", "jpg", "jpeg", "tga", "tif", "tiff", "bmp", "webp"];
const QUOTES: [char; 2] = ['"', '\''];

pub struct SideFiles<'a> {
    files: &'a Files,
    /// Every file in the model's bundle. It is empty for a model that was opened as a plain file.
    bundle: &'a [Entry],
    bundle_names: OnceLock<NameIndex>,
    /// A cache of the bundle's files for each name that has been looked for.
    same_name_files: Mutex<HashMap<(FoldedName, Trust), SameNameFiles>>,
}

/// A folder with its contents.
struct Folder {
    path: PathBuf,
    listing: Arc<Listing>,
}

/// One component of a path that a model gives.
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
    pub(super) fn new(files: &'a Files, bundle: &'a [Entry]) -> Self {
        Self { files, bundle, bundle_names: OnceLock::new(), same_name_files: Mutex::default() }
    }

    /// Finds the file that the file at `referrer` names as `reference`. The result is canonical, so it can be a cache
    /// key.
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
        let find_any = |spellings: &[Decoding]| {
            let nearby = spellings.iter().find_map(|spelling| {
                let search = || self.search(search_path.get_or_init(|| self.search_path(folder)), spelling);
                self.as_written(folder, &spelling.text).or_else(search)
            });
            nearby.or_else(|| spellings.iter().find_map(|spelling| self.in_bundle(folder, spelling)))
        };
        let legacy = || find_any(&spelled(self.trust_in(referrer, reference)?));
        let converted = || find_any(&plain.iter().flat_map(in_other_image_formats).collect::<Vec<_>>());
        Ok(find_any(&plain).or_else(legacy).or_else(converted).ok_or(Cause::NotFound)?)
    }

    /// Checks whether `referrer` stores `reference` as UTF-8, which the decoded text no longer shows. It returns `None`
    /// for a reference that is the same in every code page.
    fn trust_in(&self, referrer: &Path, reference: &str) -> Option<Trust> {
        const MOST_BYTES: usize = 1 << 20;
        let is_in =
            |mut input: Input| Ok(memchr::memmem::find(input.peek(MOST_BYTES)?, reference.as_bytes()).is_some());
        let is_unicode = || self.files.stream(referrer, None, is_in).unwrap_or(false);
        (!reference.is_ascii() || reference.contains('%'))
            .then(|| if is_unicode() { Trust::Unicode } else { Trust::Legacy })
    }

    /// Finds `name` in `folder`, ignoring letter case and the form of accents.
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

    /// Tries ever shorter suffixes of the path, beside the model and in the usual folders.
    fn search(&self, search_path: &SearchPath, Decoding { text, trust }: &Decoding) -> Option<PathBuf> {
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
        Folder { listing: self.files.vfs.listing(&path), path }
    }

    /// Follows `parts` down from `folder`. Only a path that the cached listings contain costs a system call.
    fn descend(&self, folder: &Folder, parts: &[PathPart], trust: Trust) -> Option<PathBuf> {
        let (PathPart { name, folded }, below) = parts.split_first()?;
        let next = if *name == ".." || folder.listing.is_unreadable {
            folder.path.join(name)
        } else {
            folder.listing.find(name, folded, trust)?.to_owned()
        };
        if below.is_empty() { self.files.resolve(&next) } else { self.descend(&self.enter(next), below, trust) }
    }

    /// Searches the whole bundle, by the file's name alone.
    fn in_bundle(&self, folder: &Path, Decoding { text, trust }: &Decoding) -> Option<PathBuf> {
        let (start, name) = text.rsplit_once(['/', '\\']).unwrap_or(("", text));
        let name = FoldedName::new(name);
        let mut indices =
            self.bundle_names.get_or_init(|| NameIndex::new(self.bundle)).indices(&name, *trust).peekable();
        indices.peek()?;
        // If the folder that the path names exists, a file of that name in another folder belongs to another material.
        let own_folder = self.as_written(folder, start).filter(|own| !folder.starts_with(own));
        let mut by_name = self.same_name_files.lock().unwrap_or_else(PoisonError::into_inner);
        let paths = indices.map(|index| self.bundle[index].path.as_path());
        let same_name_files = by_name.entry((name, *trust)).or_insert_with(|| SameNameFiles::new(paths));
        self.files.resolve(same_name_files.likeliest(text, folder, own_folder.as_deref())?)
    }
}

/// Respells an image's name with each other extension. Asset stores convert textures without updating the model.
fn in_other_image_formats(Decoding { text, trust }: &Decoding) -> impl Iterator<Item = Decoding> {
    let is_image =
        |extension: &str| IMAGE_EXTENSIONS.iter().chain(&["dds", "psd"]).any(|it| extension.eq_ignore_ascii_case(it));
    let stem = text.rsplit_once('.').filter(|(_, extension)| *trust == Trust::Unicode && is_image(extension));
    stem.into_iter()
        .flat_map(|(stem, _)| IMAGE_EXTENSIONS.map(|other| Decoding { text: format!("{stem}.{other}"), trust: *trust }))
}

/// A quote may be part of a name, as in `'57 Chevy.mtl`, so the reference is also tried as it is.
fn unquoted(reference: &str) -> [&str; 3] {
    let inside = QUOTES.iter().find_map(|&quote| reference.strip_prefix(quote)?.strip_suffix(quote));
    [reference, inside.unwrap_or(reference), reference.trim_matches(QUOTES)]
}

/// Whether `path` is a Windows network (UNC) path. Its backslashes must have been replaced with slashes.
pub fn names_another_machine(path: &str) -> bool {
    path.starts_with("//")
}

/// The names of the folders that lead to a file, in lower case, starting with the one that holds it.
type PathSuffix = Vec<Vec<u8>>;

/// The files of a bundle that share one name, indexed so that choosing among them does not scan them all.
///
/// Each file is listed under every suffix of its folder's path. A list is sorted by folder, so a folder is a range of
/// it.
struct SameNameFiles(HashMap<PathSuffix, Vec<Arc<Path>>>);

impl SameNameFiles {
    fn new<'a>(paths: impl Iterator<Item = &'a Path>) -> Self {
        let mut paths: Vec<Arc<Path>> = paths.map(Arc::from).collect();
        paths.sort_by(|a, b| folder_of(a).cmp(folder_of(b)));
        let mut by_suffix: HashMap<PathSuffix, Vec<Arc<Path>>> = HashMap::new();
        for path in paths {
            let suffix = path_suffix(folder_of(&path).iter().rev().map(|name| name.as_encoded_bytes()));
            for length in 0..=suffix.len() {
                by_suffix.entry(suffix[..length].to_vec()).or_default().push(path.clone());
            }
        }
        Self(by_suffix)
    }

    /// Returns the file whose folders best match those in `reference`. A tie goes to the nearest to the model's
    /// `folder`. With `within`, only files under that folder are considered.
    fn likeliest(&self, reference: &str, folder: &Path, within: Option<&Path>) -> Option<&Path> {
        let wanted = path_suffix(reference.rsplit(['/', '\\']).skip(1).map(str::as_bytes));
        for length in (0..=wanted.len()).rev() {
            let Some(paths) = self.0.get(&wanted[..length]) else { continue };
            let found = match within {
                Some(within) => first_under(paths, within),
                None => {
                    folder.ancestors().find_map(|above| first_under(paths, above)).or(paths.first().map(Arc::as_ref))
                }
            };
            if found.is_some() {
                return found;
            }
        }
        None
    }
}

fn path_suffix<'a>(folders: impl Iterator<Item = &'a [u8]>) -> PathSuffix {
    folders.take(MOST_FOLDERS).map(<[u8]>::to_ascii_lowercase).collect()
}

fn first_under<'a>(paths: &'a [Arc<Path>], folder: &Path) -> Option<&'a Path> {
    let first = paths.get(paths.partition_point(|path| folder_of(path) < folder))?;
    first.starts_with(folder).then_some(first)
}
