//! The photograph that is laid over a camera's picture, once it has been read.

use std::sync::Arc;

use image::RgbaImage;

use crate::app::FrameState;
use crate::load::{LoadError, open_photograph};
use crate::scene::Photograph;
use crate::world::World;

/// In pixels along a side. Every GPU holds it.
pub const LONGEST_PHOTOGRAPH: u32 = 4096;

/// With its distortion removed.
#[derive(Clone, Debug)]
pub struct Photo {
    pub image: Arc<RgbaImage>,
    /// From 0 to 1, as it fades in.
    pub presence: f64,
}

#[derive(Debug, thiserror::Error)]
pub enum NoPhoto {
    #[error("the photograph {0:?} was not found")]
    Missing(String),
    #[error("the photograph cannot be shown: {0}")]
    Unreadable(#[from] LoadError),
}

#[derive(Clone, Debug)]
pub struct PhotoRequest {
    photograph: Arc<Photograph>,
    /// As it is shown, so that it needs no mipmaps.
    longest: u32,
}

impl PhotoRequest {
    /// `None` if `frame` shows none.
    pub fn of(world: &World, frame: &FrameState) -> Option<Self> {
        let photograph = frame.photograph(world).filter(|_| frame.settings.photo_opacity > 0.0)?.clone();
        let size = photograph.lens.size.size();
        let shown = size * (frame.resolved.camera.viewport.size() / size).min_element();
        Some(Self { photograph, longest: (shown.max_element().round() as u32).clamp(1, LONGEST_PHOTOGRAPH) })
    }

    pub fn open(&self) -> Result<Photo, NoPhoto> {
        let missing = || NoPhoto::Missing(self.photograph.file.clone());
        let image = open_photograph(&self.photograph, self.longest).ok_or_else(missing)??;
        Ok(Photo { image: Arc::new(image), presence: 1.0 })
    }

    pub(super) fn is_for(&self, photograph: &Arc<Photograph>) -> bool {
        Arc::ptr_eq(&self.photograph, photograph)
    }

    /// A window that is resized a little reads nothing again.
    pub(super) fn serves(&self, other: &Self) -> bool {
        self.is_for(&other.photograph) && 4 * self.longest.abs_diff(other.longest) < other.longest.max(4)
    }
}
