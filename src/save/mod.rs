//! Writes what is more than one picture: saved views as glTF, and a recording as a GIF, a video or a folder.

mod folder;
mod gif;
mod gltf;
mod palette;
mod recording;
mod sink;
mod transforms;
mod video;
mod view_store;

pub use gltf::write_cameras;
pub use recording::Recording;
pub use sink::{Format, RecordedFrame, Sink};
pub use view_store::{StoreError, ViewStore};
