//! Chooses among the files of a download that have one name, in time that does not grow with their number.

use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

use crate::platform::path::folder_of;

/// How many of the folders above a file are compared with those that a model names.
const MOST_FOLDERS: usize = 8;

/// The names of the folders that lead to a file, in lower case, starting with the file's own.
type Ending = Vec<Vec<u8>>;

/// Each file is listed under every ending of its path. A list is in order of folders, so a folder is a range of it.
pub struct Namesakes(HashMap<Ending, Vec<Arc<Path>>>);

impl Namesakes {
    pub fn new<'a>(paths: impl Iterator<Item = &'a Path>) -> Self {
        let mut paths: Vec<Arc<Path>> = paths.map(Arc::from).collect();
        paths.sort_by(|a, b| folder_of(a).cmp(folder_of(b)));
        let mut by_ending: HashMap<Ending, Vec<Arc<Path>>> = HashMap::new();
        for path in paths {
            let ending = ending(folder_of(&path).iter().rev().map(|name| name.as_encoded_bytes()));
            for length in 0..=ending.len() {
                by_ending.entry(ending[..length].to_vec()).or_default().push(path.clone());
            }
        }
        Self(by_ending)
    }

    /// The file whose folders agree best with those in `reference`, and of those the nearest to the model's `folder`.
    /// With `within`, only files under that folder are considered.
    pub fn likeliest(&self, reference: &str, folder: &Path, within: Option<&Path>) -> Option<&Path> {
        let wanted = ending(reference.rsplit(['/', '\\']).skip(1).map(str::as_bytes));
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

fn ending<'a>(folders: impl Iterator<Item = &'a [u8]>) -> Ending {
    folders.take(MOST_FOLDERS).map(<[u8]>::to_ascii_lowercase).collect()
}

fn first_under<'a>(paths: &'a [Arc<Path>], folder: &Path) -> Option<&'a Path> {
    let first = paths.get(paths.partition_point(|path| folder_of(path) < folder))?;
    first.starts_with(folder).then_some(first)
}
