//! The entry points that turn a path into a [`Scene`].

use std::io::Read;
use std::path::Path;

use super::context::{LoadContext, LoadScope};
use super::error::{LoadError, Result};
use super::files::{self, Bundle};
use super::reconstruction::{colmap, photograph};
use super::report::{Progress, Warnings};
use super::{format, gltf};
use crate::platform::files::inputs::Role;
use crate::platform::files::{folder_of, has_extension_among};
use crate::scene::Scene;

/// Reads the model at `path`, or the one in the folder or archive there, and the files that it refers to.
pub fn open(path: &Path, progress: &Progress) -> Result<Scene, LoadError> {
    open_with(path, progress, LoadScope::Everything)
}

/// Reads only the cameras of a glTF file or of a reconstruction.
pub fn open_cameras(path: &Path) -> Result<Scene, LoadError> {
    open_with(path, &Progress::default(), LoadScope::Cameras)
}

/// Whether `path` is a glTF file that has cameras and no mesh, as a file of saved views is. To stay fast, it assumes
/// that a large file is a model.
pub fn has_only_cameras(path: &Path) -> bool {
    const MOST_BYTES: u64 = 8 << 20;
    let check = || -> Result<bool> {
        let (mut file, mut bytes) = (files::open_on_disk(path)?, Vec::new());
        Ok(file.limit() <= MOST_BYTES && file.read_to_end(&mut bytes).is_ok() && gltf::has_only_cameras(&bytes)?)
    };
    has_extension_among(path, gltf::EXTENSIONS) && check().unwrap_or(false)
}

fn open_with(path: &Path, progress: &Progress, scope: LoadScope) -> Result<Scene, LoadError> {
    let warnings = Warnings::default();
    let bundle = Bundle::open(path, scope, &warnings).map_err(|fault| LoadError::new(path, fault))?;
    bundle.protect(if scope == LoadScope::Cameras { Role::Views } else { Role::Model });
    let Bundle { files, model, .. } = &bundle;
    let context = LoadContext { scope, path: model, progress, files, side_files: bundle.side_files(), warnings };
    let scene = match format::is_colmap(model) {
        true => colmap::read(&context).map_err(|fault| bundle.locate_folder(fault)),
        false => files
            .stream(model, Some(progress), |input| format::read(input, &context))
            .map_err(|fault| bundle.locate(fault)),
    };
    let mut scene = scene.map_err(|fault| LoadError::new(path, fault))?;
    if scope == LoadScope::Everything {
        bundle.warn_of_unread(&context.warnings);
    }
    photograph::protect_all(&scene, files);
    scene.path = files.resolve(if format::is_colmap(model) { folder_of(model) } else { model });
    scene.files = files.stamps();
    scene.warnings = context.warnings.into_sentences();
    progress.finish();
    Ok(scene)
}
