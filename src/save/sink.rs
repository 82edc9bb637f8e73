//! What every kind of recording has in common.

use crate::math::{Camera, Viewport};
use crate::platform::output::WriteError;
use crate::render::Picture;

#[derive(Clone, Copy, Debug)]
pub struct Format {
    pub size: Viewport,
    pub frames: u32,
    pub fps: f64,
    pub has_alpha: bool,
}

/// One frame, and how it was taken.
pub struct RecordedFrame {
    pub picture: Picture,
    pub camera: Camera,
    /// In the clips, in seconds.
    pub time: f64,
}

/// A recording under way. It keeps no frame in memory, and if it is dropped before it is finished, it leaves nothing.
pub trait Sink: Send {
    fn add(&mut self, frame: RecordedFrame) -> Result<(), WriteError>;

    /// Describes what the file could not hold of the frames that it was given.
    fn shortfall(&self) -> Option<String> {
        None
    }

    fn finish(self: Box<Self>) -> Result<(), WriteError>;
}
