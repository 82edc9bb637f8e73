//! Lists the models in a folder, for the file chooser and for stepping to the next or previous model.

use std::io;
use std::path::{Path, PathBuf};

use super::format::{is_colmap, names_model_or_archive};
use super::has_only_cameras;
use crate::platform::files;

/// A file or a folder that the user can choose.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Listed {
    pub path: PathBuf,
    pub name: String,
    pub is_folder: bool,
}

/// Whether `path` looks like something to open, and not like a side file.
pub fn is_model_or_bundle(path: &Path) -> bool {
    names_model_or_archive(path) || files::is_folder(path)
}

/// Lists the subfolders and then the `wanted` files, each in natural order. Hidden entries are left out.
pub fn list(folder: &Path, wanted: impl Fn(&Path) -> bool) -> io::Result<Vec<Listed>> {
    let mut entries = Vec::new();
    for path in files::list(folder)? {
        let Some(name) = path.file_name() else { continue };
        let name = name.to_string_lossy().replace(char::is_control, "�");
        let is_folder = files::is_folder(&path);
        if !name.starts_with('.') && (is_folder || wanted(&path)) {
            entries.push(Listed { path, name, is_folder });
        }
    }
    entries.sort_by_cached_key(|entry| (!entry.is_folder, natural_sort_key(&entry.name)));
    Ok(entries)
}

/// Returns the model that is `by` places after `path` in its folder, wrapping around at the ends, or `None` if there is
/// no other. The neighbours of a folder are folders.
pub fn neighbour(path: &Path, by: i8) -> Option<PathBuf> {
    let path = files::absolute(path).ok()?;
    // A path into an archive stands for the archive, and a COLMAP file for its folder. A deleted file keeps its place.
    let is_deleted = |it: &Path| it == path && !files::exists(it) && it.parent().is_some_and(files::is_folder);
    let path = path.ancestors().find(|it| (files::exists(it) && !is_colmap(it)) || is_deleted(it))?;

    let mut models = list(path.parent()?, |it| is_model_or_bundle(it) && !is_colmap(it)).ok()?;
    let is_folder = files::is_folder(path);
    models.retain(|model| model.is_folder == is_folder && (model.path == path || !is_exported_views(&model.path)));

    let own_key = natural_sort_key(&path.file_name()?.to_string_lossy());
    let before = models.iter().filter(|model| natural_sort_key(&model.name) < own_key).count() as isize;
    // If `path` is not in the list, the model after it already has its index.
    let is_unlisted = !models.iter().any(|model| model.path == path);
    let target = before + isize::from(by) - isize::from(is_unlisted && by > 0);
    let index = target.checked_rem_euclid(models.len() as isize)? as usize;
    Some(models.swap_remove(index).path).filter(|other| other != path)
}

/// Whether `path` is a file of saved views that the window exported. Such a file often lies beside its model.
fn is_exported_views(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.to_string_lossy().contains("-views-")) && has_only_cameras(path)
}

/// Returns a key that ignores letter case and compares numbers by value, so that `part 9` comes before `Part 10`.
fn natural_sort_key(name: &str) -> (Vec<u8>, String) {
    const PADDED_DIGITS: usize = 20;
    let mut key = Vec::new();
    for run in name.to_lowercase().as_bytes().chunk_by(|one, next| one.is_ascii_digit() == next.is_ascii_digit()) {
        if run[0].is_ascii_digit() {
            key.resize(key.len() + PADDED_DIGITS.saturating_sub(run.len()), b'0');
        }
        key.extend(run);
    }
    (key, name.to_owned())
}
