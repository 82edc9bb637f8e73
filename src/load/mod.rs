//! Reads model files: one reader per format, each ending in a [`Scene`].
//!
//! Nothing in a file is trusted. A fault in its geometry is an error that names the cause; a fault in its looks, such
//! as a missing texture, is a warning, and the model still opens.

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
mod limits;
mod lines;
mod obj;
mod opacity;
mod paint;
mod pixels;
mod ply;
mod polygons;
mod progress;
mod scalar;
mod selection;
mod signatures;
mod stl;
#[cfg(test)]
mod tests;
mod text;
mod warnings;
mod weld;
mod words;

use std::path::Path;

pub use error::LoadError;
pub use progress::Progress;

use crate::scene::Scene;
use error::{Cause, Result};
use files::Download;
use format::Format;
use input::Input;
use job::Job;
use warnings::Warnings;

/// Reads the model at `path`, or the one in the folder or archive there, and the files that it refers to.
pub fn open(path: &Path, progress: &Progress) -> Result<Scene, LoadError> {
    open_with(path, progress, read)
}

/// The same, for a glTF file's cameras, their nodes and their animations alone.
pub fn open_cameras(path: &Path) -> Result<Scene, LoadError> {
    open_with(path, &Progress::default(), |input, job| match format::detect(input, job.path)? {
        (Format::Gltf, input) => gltf::read(&input.into_bytes()?, job, gltf::Wanted::Cameras),
        _ => Err(Cause::NoCameras.into()),
    })
}

fn open_with(path: &Path, progress: &Progress, read: fn(Input, &Job) -> Result<Scene>) -> Result<Scene, LoadError> {
    let warnings = Warnings::default();
    let download = Download::open(path, &warnings).map_err(|fault| LoadError::new(path, fault))?;
    let Download { files, model, .. } = &download;
    let job = Job { path: model, progress, files, side_files: download.side_files(), warnings };
    let scene = files.stream(model, Some(progress), |input| read(input, &job));
    let mut scene = scene.map_err(|fault| LoadError::new(path, download.locate(fault)))?;
    scene.warnings = job.warnings.into_sentences();
    progress.finish();
    Ok(scene)
}

/// Whether `path` looks like something to open, and not like a side file.
pub fn is_model_or_download(path: &Path) -> bool {
    format::has_model_extension(path) || format::has_archive_extension(path) || path.is_dir()
}

fn read(input: Input, job: &Job) -> Result<Scene> {
    let (format, input) = format::detect(input, job.path)?;
    let scene = match format {
        Format::Gltf => return gltf::read(&input.into_bytes()?, job, gltf::Wanted::Everything),
        Format::Obj => obj::read(input, job),
        Format::Ply => ply::read(input, job),
        Format::TextStl => stl::read_text(input, job),
        Format::BinaryStl => stl::read_binary(input, job),
    }?;
    if scene.meshes.is_empty() { Err(Cause::NothingToDraw.into()) } else { Ok(scene) }
}
