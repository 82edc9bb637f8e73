//! The photograph that is laid over the picture while a reconstruction's camera is looked through.

use std::sync::Arc;

use image::RgbaImage;

use crate::app::frame::FrameState;
use crate::load::{LoadError, open_photograph};
use crate::scene::Photograph;
use crate::world::World;

/// The most pixels along a side of a photograph. Every GPU can hold a texture of this size.
pub const LONGEST_PHOTOGRAPH: u32 = 4096;
const FADE_SECONDS: f64 = 0.25;

/// A photograph that has been read, with its lens distortion removed.
#[derive(Clone, Debug)]
pub struct Photo {
    pub image: Arc<RgbaImage>,
    /// How far it has faded in, from 0 to 1.
    pub fade: f64,
}

#[derive(Debug, thiserror::Error)]
pub enum NoPhoto {
    #[error("the photograph {0:?} was not found")]
    Missing(String),
    #[error("the photograph cannot be shown: {0}")]
    Unreadable(#[from] LoadError),
}

/// Which photograph to read, and at what size.
#[derive(Clone, Debug)]
pub struct PhotoRequest {
    photograph: Arc<Photograph>,
    /// The pixels along its longer side. It is read at the size at which it is shown, so that it needs no mipmaps.
    longest: u32,
}

impl PhotoRequest {
    /// The answer is `None` if `frame` shows no photograph.
    pub fn of(world: &World, frame: &FrameState) -> Option<Self> {
        if frame.settings.photo_opacity <= 0.0 {
            return None;
        }
        let photograph = frame.photograph(world)?.clone();
        let size = photograph.lens.size.size();
        let shown = size * (frame.resolved.camera.viewport.size() / size).min_element();
        Some(Self { photograph, longest: (shown.max_element().round() as u32).clamp(1, LONGEST_PHOTOGRAPH) })
    }

    pub fn open(&self) -> Result<Photo, NoPhoto> {
        let missing = || NoPhoto::Missing(self.photograph.file.clone());
        let image = open_photograph(&self.photograph, self.longest).ok_or_else(missing)??;
        Ok(Photo { image: Arc::new(image), fade: 1.0 })
    }

    /// Whether this one's answer will do for `other` too. A window that is resized a little reads nothing again.
    fn serves(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.photograph, &other.photograph)
            && 4 * self.longest.abs_diff(other.longest) < other.longest.max(4)
    }
}

/// The photograph that was read last. The window reads them in the background.
#[derive(Default)]
pub struct PhotoOverlay(Option<(PhotoRequest, Result<Photo, NoPhoto>)>);

impl PhotoOverlay {
    /// The photograph for `frame`, if that is the one that was read last.
    pub fn current(&self, world: &World, frame: &FrameState) -> Option<&Result<Photo, NoPhoto>> {
        let (request, photo) = self.0.as_ref()?;
        Arc::ptr_eq(&request.photograph, frame.photograph(world)?).then_some(photo)
    }

    /// What must be read for `frame`, if anything.
    pub fn wanted(&self, world: &World, frame: &FrameState) -> Option<PhotoRequest> {
        let wanted = PhotoRequest::of(world, frame)?;
        self.0.as_ref().is_none_or(|(request, _)| !request.serves(&wanted)).then_some(wanted)
    }

    /// A photograph that replaces one of another size goes on from where that had faded to.
    pub fn receive(&mut self, world: &World, frame: &FrameState, request: PhotoRequest, photo: Result<Photo, NoPhoto>) {
        let fade = if let Some(Ok(shown)) = self.current(world, frame) { shown.fade } else { 0.0 };
        self.0 = Some((request, photo.map(|photo| Photo { fade, ..photo })));
    }

    pub(super) fn advance_fade(&mut self, world: &World, frame: &FrameState, seconds: f64) {
        let is_shown = self.current(world, frame).is_some();
        if let Some((_, Ok(photo))) = &mut self.0 {
            photo.fade = if is_shown { (photo.fade + seconds / FADE_SECONDS).min(1.0) } else { 0.0 };
        }
    }
}
