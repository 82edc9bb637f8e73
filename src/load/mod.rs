//! Reads model files into a [`Scene`](crate::scene::Scene). Each format has a reader, and `format` has the table of them.
//!
//! Nothing in a file is trusted. A problem with its geometry is an error that names the cause. A problem with its
//! appearance, such as a missing texture, is a warning, and the model still opens.

pub mod browse;
mod colors;
mod context;
pub mod environment;
mod error;
mod files;
mod format;
mod gltf;
mod images;
mod indexing;
mod input;
mod json;
mod limits;
mod lines;
mod mesh_builder;
mod obj;
mod opacity;
mod open;
mod pixels;
mod ply;
mod polygons;
mod reconstruction;
mod report;
mod scalar;
mod stl;
#[cfg(test)]
mod tests;
mod text;

pub use browse::is_model_or_bundle;
pub use error::LoadError;
pub use format::{model_format_names, model_formats};
pub use open::{has_only_cameras, open, open_cameras};
pub use reconstruction::photograph::{open as open_photograph, reduced_size};
pub use report::Progress;
