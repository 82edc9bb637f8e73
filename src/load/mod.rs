//! Reads model files: one reader per format, each ending in a [`Scene`].
//!
//! Nothing in a file is trusted. A fault in its geometry is an error that names the cause; a fault in its looks, such
//! as a missing texture, is a warning, and the model still opens.

mod colors;
mod draft;
mod error;
mod files;
mod format;
mod gltf;
mod guard;
mod images;
mod input;
mod limits;
mod lines;
mod obj;
mod opacity;
mod pixels;
mod ply;
mod polygons;
mod progress;
mod scalar;
mod selection;
mod stl;
#[cfg(test)]
mod tests;
mod text;
mod warnings;
mod weld;
mod words;

use std::path::Path;

use glam::Vec4;

pub use error::LoadError;
pub use progress::{Progress, Stage};

use crate::scene::{Material, Scene, Sides};
use error::{Cause, Result};
use files::{Download, Files, SideFiles};
use format::Format;
use input::Input;
use warnings::Warnings;

/// Reads the model at `path`, or the one in the folder or archive there, and the files that it refers to.
pub fn open(path: &Path, progress: &Progress) -> Result<Scene, LoadError> {
    let warnings = Warnings::default();
    let download = Download::open(path, &warnings).map_err(|fault| LoadError::new(path, fault))?;
    let Download { files, model, .. } = &download;
    let job = Job { path: model, progress, files, side_files: download.side_files(), warnings };
    let scene = files.stream(model, Some(progress), |input| job.read(input));
    let mut scene = scene.map_err(|fault| LoadError::new(path, download.locate(fault)))?;
    scene.warnings = job.warnings.into_sentences();
    progress.finish();
    Ok(scene)
}

/// Whether `path` looks like something to open, and not like a side file.
pub fn is_model_or_download(path: &Path) -> bool {
    format::has_model_extension(path) || format::has_archive_extension(path) || path.is_dir()
}

/// What every reader needs while one model is opened.
struct Job<'a> {
    path: &'a Path,
    progress: &'a Progress,
    files: &'a Files,
    side_files: SideFiles<'a>,
    warnings: Warnings,
}

impl Job<'_> {
    fn read(&self, input: Input) -> Result<Scene> {
        let (format, input) = format::detect(input, self.path)?;
        let scene = match format {
            Format::Gltf => return gltf::read(&input.into_bytes()?, self),
            Format::Obj => obj::read(input, self),
            Format::Ply => ply::read(input, self),
            Format::TextStl => stl::read_text(input, self),
            Format::BinaryStl => stl::read_binary(input, self),
        }?;
        if scene.meshes.is_empty() { Err(Cause::NothingToDraw.into()) } else { Ok(scene) }
    }

    /// The file's name without its extension, for things that have no name of their own.
    fn model_name(&self) -> String {
        text::plain(&self.path.file_stem().unwrap_or_default().to_string_lossy())
    }
}

/// Where a surface that has no material gets its colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Paint {
    Grey,
    VertexColors,
}

impl Paint {
    /// A satin finish that shows a shape well, from either side.
    fn material(self) -> Material {
        let (name, base_color) = match self {
            Self::Grey => ("plain grey", colors::linear(colors::LIGHT_GREY).extend(1.0)),
            Self::VertexColors => ("vertex colours", Vec4::ONE),
        };
        Material { name: name.into(), base_color, roughness: 0.55, sides: Sides::Both, ..Material::default() }
    }
}
