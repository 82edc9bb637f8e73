//! Reads model files: one reader per format, each ending in a [`Scene`].
//!
//! Nothing in a file is trusted. A fault in its geometry is an error that names the cause; a fault in its looks, such
//! as a missing texture, is a warning, and the model still opens.

mod draft;
mod error;
mod gltf;
mod guard;
mod images;
mod limits;
mod pixels;
mod polygons;
mod progress;
mod scalar;
mod selection;
mod side_files;
mod text;
mod warnings;

use std::path::Path;

use glam::Vec4;

pub use error::LoadError;
pub use progress::{Progress, Stage};

use crate::scene::{Material, Scene, Sides};
use error::{Cause, Result};
use side_files::SideFiles;
use warnings::Warnings;

/// Reads the model at `path`, and the files that it refers to.
pub fn open(path: &Path, progress: &Progress) -> Result<Scene, LoadError> {
    let job = Job { path, progress, side_files: SideFiles::default(), warnings: Warnings::default() };
    let mut scene = job.read().map_err(|fault| LoadError::new(path, fault))?;
    scene.warnings = job.warnings.into_sentences();
    progress.finish();
    Ok(scene)
}

/// What every reader needs while one model is opened.
struct Job<'a> {
    path: &'a Path,
    progress: &'a Progress,
    side_files: SideFiles,
    warnings: Warnings,
}

impl Job<'_> {
    fn read(&self) -> Result<Scene> {
        let scene = gltf::read(&side_files::read(self.path)?, self)?;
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
            Self::Grey => ("plain grey", Vec4::new(0.6, 0.6, 0.6, 1.0)),
            Self::VertexColors => ("vertex colours", Vec4::ONE),
        };
        Material { name: name.into(), base_color, roughness: 0.55, sides: Sides::Both, ..Material::default() }
    }
}
