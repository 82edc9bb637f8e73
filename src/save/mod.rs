//! Writes saved views and recordings.
//!
//! - `gltf` writes cameras as a glTF file, and `view_store` keeps such files in the user's data folder.
//! - `recording` chooses an encoder by the output's name. `gif`, `video` and `png_sequence` each implement [`Sink`].

mod gif;
mod gltf;
mod png_sequence;
mod recording;
mod video;
mod view_store;

pub use gltf::write_cameras;
pub use recording::Recording;
pub use view_store::{StoreError, ViewStore};

use crate::math::{Camera, Viewport};
use crate::platform::files::output::WriteError;
use crate::render::Picture;

/// The size, length and frame rate of a recording.
#[derive(Clone, Copy, Debug)]
pub struct RecordingFormat {
    pub size: Viewport,
    pub frames: u32,
    pub fps: f64,
    pub has_alpha: bool,
}

/// One frame of a recording, with the camera that rendered it.
pub struct RecordedFrame {
    pub picture: Picture,
    pub camera: Camera,
    /// The animation time, in seconds.
    pub time: f64,
}

/// An encoder that writes a recording frame by frame. It keeps no frame in memory, and if it is dropped before it is
/// finished, it leaves no file behind.
pub trait Sink: Send {
    fn add(&mut self, frame: RecordedFrame) -> Result<(), WriteError>;

    /// Returns a warning if the file format could not represent the frames that were added.
    fn shortfall(&self) -> Option<String> {
        None
    }

    fn finish(self: Box<Self>) -> Result<(), WriteError>;
}
