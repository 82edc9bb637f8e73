//! Keeps saved views in the user's data folder, so that they survive even if the window crashes.
//!
//! Each model has a folder, and each view is a glTF file of its own in it: `view-001.gltf`, `view-002.gltf` and so on.
//! A file is written atomically and never rewritten. So several windows on one model need no lock, and cannot undo each
//! other's work.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use glam::DVec3;

use super::gltf::write_cameras;
use crate::load::{LoadError, open_cameras};
use crate::platform::files;
use crate::platform::files::output::{Output, WriteError};
use crate::scene::{SavedView, Views};

pub struct ViewStore {
    folder: PathBuf,
}

#[derive(Debug, thiserror::Error)]
pub enum StoreError {
    #[error("the system names no data folder for this user")]
    NoDataFolder,
    #[error(transparent)]
    Write(#[from] WriteError),
}

impl ViewStore {
    /// Opens the store of the model at this canonical path, or of the built-in town for `None`.
    pub fn of(model: Option<&Path>) -> Result<Self, StoreError> {
        Ok(Self::under(&files::data_folder().ok_or(StoreError::NoDataFolder)?, model))
    }

    fn under(data_folder: &Path, model: Option<&Path>) -> Self {
        Self { folder: data_folder.join("clipspace").join("views").join(model.map_or("town".into(), folder_name)) }
    }

    /// Returns the views in the order in which they were saved, and an error for each file that could not be read.
    pub fn read(&self) -> (Vec<SavedView>, Vec<LoadError>) {
        let (mut views, mut errors) = (Vec::new(), Vec::new());
        for (_, path) in self.files() {
            match views_in(&path) {
                Ok(found) => views.extend(found),
                Err(error) => errors.push(error),
            }
        }
        (views, errors)
    }

    pub fn add(&self, view: &SavedView) -> Result<(), StoreError> {
        files::create_folders(&self.folder).map_err(|cause| WriteError::new(&self.folder, cause))?;
        // A single view has no camera animation, so the up axis makes no difference.
        let scene = Views::default().with_list(std::slice::from_ref(view), DVec3::Y).saved;
        let mut number = self.files().last().map_or(0, |&(number, _)| u64::from(number));
        loop {
            number += 1;
            match write_cameras(&scene, &Output::new_file(self.folder.join(format!("view-{number:03}.gltf")))) {
                // Another window has taken this number.
                Err(error) if error.cause.kind() == ErrorKind::AlreadyExists => {}
                written => return Ok(written?),
            }
        }
    }

    /// Removes the file of one view that is the same as `view`, by preference one of the same name.
    pub fn remove(&self, view: &SavedView) -> Result<(), StoreError> {
        let mut matches = Vec::new();
        for (_, path) in self.files() {
            if let Ok([stored]) = views_in(&path).as_deref()
                && stored.is_same_as(view)
            {
                matches.push((stored.camera.name == view.camera.name, path));
            }
        }
        let Some((_, path)) = matches.into_iter().max() else { return Ok(()) };
        files::remove(&path).map_err(|cause| WriteError::new(&path, cause).into())
    }

    /// Returns each view's number and file, sorted by number.
    fn files(&self) -> Vec<(u32, PathBuf)> {
        let numbered = |path: PathBuf| {
            let number = path.file_name()?.to_str()?.strip_prefix("view-")?.strip_suffix(".gltf")?.parse().ok()?;
            Some((number, path))
        };
        let entries = files::list(&self.folder).unwrap_or_default();
        let mut files: Vec<_> = entries.into_iter().filter_map(numbered).collect();
        files.sort();
        files
    }
}

fn views_in(path: &Path) -> Result<Vec<SavedView>, LoadError> {
    Ok(Views::read(open_cameras(path)?, path).list())
}

/// Names a model's folder with the start of its file name, to be readable, and a hash of its whole path, to be unique.
/// Later releases must find the same folder, so the hash is FNV-1a and not Rust's default, which may change.
fn folder_name(model: &Path) -> String {
    const MOST_LETTERS: usize = 40;
    let mut hash = 0xcbf2_9ce4_8422_2325_u64;
    for &byte in model.as_os_str().as_encoded_bytes() {
        hash = (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
    }
    let stem = model.file_stem().unwrap_or_default().to_string_lossy();
    let letters = stem.chars().take(MOST_LETTERS).map(|letter| if letter.is_alphanumeric() { letter } else { '_' });
    format!("{}-{hash:016x}", letters.collect::<String>())
}

#[cfg(test)]
mod tests {
    use glam::{DAffine3, DQuat};

    use super::*;
    use crate::scene::{FileCamera, FileLens, Handling, NodeId};

    fn view(name: &str, x: f64) -> SavedView {
        let camera = FileCamera {
            name: name.into(),
            node: NodeId(0),
            lens: FileLens::Perspective { fov_y: 0.7 },
            aspect: Some(1.5),
            near: 0.1,
            far: f64::INFINITY,
            handling: Handling { distance: Some(3.0), ..Handling::default() },
            photograph: None,
        };
        let eye = DVec3::new(x, 4_500_000.1, 0.3);
        SavedView { camera, world_from_view: DAffine3::from_rotation_translation(DQuat::from_rotation_y(x), eye) }
    }

    #[test]
    fn a_models_folder_keeps_its_name_from_release_to_release() {
        // This hash is FNV-1a's published value for "foobar".
        assert_eq!(folder_name(Path::new("foobar")), "foobar-85944171f73967e8");
        assert_ne!(folder_name(Path::new("/a/m.obj")), folder_name(Path::new("/b/m.obj")));
        assert!(folder_name(Path::new(&"𝐋".repeat(300))).len() < 200);
    }

    #[test]
    fn windows_that_save_at_once_lose_nothing() {
        let data = tempfile::tempdir().unwrap();
        let store = || ViewStore::under(data.path(), Some(Path::new("/m.obj")));
        std::thread::scope(|scope| {
            for window in 0..4 {
                scope.spawn(move || {
                    for number in 0..10 {
                        store().add(&view(&format!("view {}", number + 1), f64::from(10 * window + number))).unwrap();
                    }
                });
            }
        });
        let joined = Views::default().joined_by(store().read().0, DVec3::Y).list();
        assert!((0..40).all(|x| joined.iter().any(|it| it.is_same_as(&view("", x.into())))));
        let names: std::collections::HashSet<_> = joined.iter().map(|it| &it.camera.name).collect();
        assert_eq!((joined.len(), names.len()), (40, 40));
    }

    #[test]
    fn only_the_forgotten_view_is_removed_and_a_damaged_file_is_left_alone() {
        let data = tempfile::tempdir().unwrap();
        let store = ViewStore::under(data.path(), None);
        for (name, x) in [("view 1", 1.0), ("view 2", 2.0), ("view 3", 1.0)] {
            store.add(&view(name, x)).unwrap();
        }
        std::fs::write(store.folder.join("view-004.gltf"), "{").unwrap();
        store.remove(&view("view 1", 1.0)).unwrap();
        store.remove(&view("view 2", 9.0)).unwrap();
        let (views, errors) = store.read();
        assert_eq!(views.iter().map(|it| it.camera.name.as_str()).collect::<Vec<_>>(), ["view 2", "view 3"]);
        assert_eq!((errors.len(), store.files().len()), (1, 3));
    }
}
