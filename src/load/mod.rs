//! Reads model files: one reader per format, each ending in a [`Scene`].
//!
//! Nothing in a file is trusted. A fault in its geometry is an error that names the cause; a fault in its looks, such
//! as a missing texture, is a warning, and the model still opens.

pub mod browse;
mod colors;
mod draft;
pub mod environment;
mod error;
mod files;
mod format;
mod gltf;
mod guard;
mod images;
mod input;
mod job;
mod json;
mod limits;
mod lines;
mod obj;
mod opacity;
mod paint;
mod pixels;
mod ply;
mod polygons;
mod progress;
mod reconstruction;
mod scalar;
mod selection;
mod signatures;
mod stl;
#[cfg(test)]
mod tests;
mod text;
mod wanted;
mod warnings;
mod weld;
mod words;

use std::io::Read;
use std::path::Path;

pub use browse::is_model_or_download;
pub use error::LoadError;
pub use progress::Progress;
pub use reconstruction::photograph::{open as open_photograph, reduced_size};

use crate::platform::inputs::Role;
use crate::platform::path::{folder_of, has_extension_among};
use crate::scene::Scene;
use error::{Cause, Result};
use files::Download;
use format::Format;
use input::Input;
use job::Job;
use reconstruction::{colmap, photograph, splat, transforms};
use wanted::Wanted;
use warnings::Warnings;

/// Reads the model at `path`, or the one in the folder or archive there, and the files that it refers to.
pub fn open(path: &Path, progress: &Progress) -> Result<Scene, LoadError> {
    open_with(path, progress, Wanted::Everything)
}

/// The same, for the cameras alone of a glTF file or of a reconstruction.
pub fn open_cameras(path: &Path) -> Result<Scene, LoadError> {
    open_with(path, &Progress::default(), Wanted::Cameras)
}

/// Whether `path` is a glTF file that has cameras and no mesh, as a file of saved views is. It answers at once, so it
/// takes a large file to be a model.
pub fn has_only_cameras(path: &Path) -> bool {
    const MOST_BYTES: u64 = 8 << 20;
    let look = || -> Result<bool> {
        let (mut file, mut bytes) = (files::open_on_disk(path)?, Vec::new());
        Ok(file.limit() <= MOST_BYTES && file.read_to_end(&mut bytes).is_ok() && gltf::has_only_cameras(&bytes)?)
    };
    has_extension_among(path, &["gltf", "glb"]) && look().unwrap_or(false)
}

fn open_with(path: &Path, progress: &Progress, wanted: Wanted) -> Result<Scene, LoadError> {
    let warnings = Warnings::default();
    let download = Download::open(path, wanted, &warnings).map_err(|fault| LoadError::new(path, fault))?;
    download.protect(if wanted == Wanted::Cameras { Role::Views } else { Role::Model });
    let Download { files, model, .. } = &download;
    let job = Job { wanted, path: model, progress, files, side_files: download.side_files(), warnings };
    let scene = match format::is_colmap(model) {
        true => colmap::read(&job).map_err(|fault| download.locate_folder(fault)),
        false => files.stream(model, Some(progress), |input| read(input, &job)).map_err(|fault| download.locate(fault)),
    };
    let mut scene = scene.map_err(|fault| LoadError::new(path, fault))?;
    if wanted == Wanted::Everything {
        download.warn_of_unread(&job.warnings);
    }
    photograph::protect_all(&scene, files);
    scene.path = files.resolve(if format::is_colmap(model) { folder_of(model) } else { model });
    scene.files = files.stamps();
    scene.warnings = job.warnings.into_sentences();
    progress.finish();
    Ok(scene)
}

fn read(input: Input, job: &Job) -> Result<Scene> {
    let (format, input) = format::detect(input, job.path)?;
    let scene = match format {
        Format::Gltf => return gltf::read(&input.into_bytes()?, job),
        Format::Transforms => return transforms::read(input, job),
        Format::SplatCameras => return splat::read(input, job),
        _ if job.wanted == Wanted::Cameras => Err(Cause::NoCameras.into()),
        Format::Obj => obj::read(input, job),
        Format::Ply => ply::read(input, job),
        Format::TextStl => stl::read_text(input, job),
        Format::BinaryStl => stl::read_binary(input, job),
    }?;
    if scene.meshes.is_empty() { Err(Cause::NothingToDraw.into()) } else { Ok(scene) }
}
