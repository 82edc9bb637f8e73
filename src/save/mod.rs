//! Writes what is more than one picture: saved views as glTF, and a recording as a GIF, a video or a folder.

mod film;
mod folder;
mod gif;
mod gltf;
mod palette;
mod recording;
mod transforms;
mod video;

pub use film::{Exposure, Film, Format};
pub use gltf::write_cameras;
pub use recording::Recording;
