//! What there is to open in a folder.

use std::io;
use std::path::{Path, PathBuf};

use super::format::{is_colmap, names_model_or_archive};
use super::has_only_cameras;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Listed {
    pub path: PathBuf,
    pub name: String,
    pub is_folder: bool,
}

/// Whether `path` looks like something to open, and not like a side file.
pub fn is_model_or_download(path: &Path) -> bool {
    names_model_or_archive(path) || path.is_dir()
}

/// Folders, and then the files that are `wanted`, each in the order that people count in. Hidden ones are left out.
pub fn list(folder: &Path, wanted: impl Fn(&Path) -> bool) -> io::Result<Vec<Listed>> {
    let listed = |path: PathBuf| {
        let name = path.file_name()?.to_string_lossy().replace(char::is_control, "�");
        Some(Listed { is_folder: path.is_dir(), name, path })
            .filter(|it| !it.name.starts_with('.') && (it.is_folder || wanted(&it.path)))
    };
    let mut entries: Vec<_> = folder.read_dir()?.flatten().filter_map(|entry| listed(entry.path())).collect();
    entries.sort_by_cached_key(|entry| (!entry.is_folder, counting_order(&entry.name)));
    Ok(entries)
}

/// The model so many places after `path` in its folder, if there is another. After the last comes the first.
/// A folder's neighbours are folders.
pub fn neighbour(path: &Path, by: i8) -> Option<PathBuf> {
    let path = std::path::absolute(path).ok()?;
    // A path may lead into an archive, and a COLMAP file stands for its folder.
    let path = path.ancestors().find(|it| {
        it.exists() && !is_colmap(it) || *it == path && !it.exists() && it.parent().is_some_and(Path::is_dir)
    })?;
    let mut models = list(path.parent()?, |it| is_model_or_download(it) && !is_colmap(it)).ok()?;
    models.retain(|model| model.is_folder == path.is_dir() && (model.path == path || !is_exported_views(&model.path)));
    let own = counting_order(&path.file_name()?.to_string_lossy());
    let before = models.iter().filter(|model| counting_order(&model.name) < own).count() as isize;
    let is_gone = !models.iter().any(|model| model.path == path);
    let index =
        (before + isize::from(by) - isize::from(is_gone && by > 0)).checked_rem_euclid(models.len() as isize)? as usize;
    Some(models.swap_remove(index).path).filter(|other| other != path)
}

/// The window exports saved views under such names, often beside their model.
fn is_exported_views(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.to_string_lossy().contains("-views-")) && has_only_cameras(path)
}

/// `part 9` comes before `Part 10`.
fn counting_order(name: &str) -> (Vec<u8>, String) {
    let lower = name.to_lowercase();
    let runs = lower.as_bytes().chunk_by(|one, next| one.is_ascii_digit() == next.is_ascii_digit());
    let padded = |run: &[u8]| {
        [&b"00000000000000000000"[..if run[0].is_ascii_digit() { 20_usize.saturating_sub(run.len()) } else { 0 }], run]
            .concat()
    };
    (runs.flat_map(padded).collect(), name.to_owned())
}
