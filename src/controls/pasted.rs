//! From a reading of someone's matrix to a rig.

use super::request::{Request, RequestError};
use super::rig::Rig;
use crate::explain::{Lens, Planes, Reading};
use crate::math::{Fov, ProjectionKind, Viewport};
use crate::world::World;

impl Rig {
    /// `request`, standing where this rig does.
    pub fn in_place(&self, request: Request) -> Request {
        Request { eye: Some(self.view.eye()), target: Some(self.target()), up: Some(self.up_hint()), ..request }
    }

    /// The camera of `reading`. A lens alone stands where this rig does, and a view alone has this rig's lens.
    pub fn as_read(&self, reading: &Reading, world: &World, viewport: Viewport) -> Result<Self, RequestError> {
        let [eye, target, up] = reading.pose.look_at().map(Some);
        let placed = match reading.direction {
            Some(_) => Request { eye, target, up, ..Request::default() },
            None => self.in_place(Request::default()),
        };
        let mut rig = match &reading.lens {
            Some(lens) => with_lens(placed, lens).rig(world, viewport)?,
            None => Self { lens: self.lens, flatness: self.flatness, ..placed.rig(world, viewport)? },
        };
        rig.focus(world, viewport);
        Ok(rig)
    }
}

fn with_lens(placed: Request, lens: &Lens) -> Request {
    if let Some(pinhole) = lens.pinhole {
        return Request { clip: lens.clip, ..placed }.with_intrinsics(pinhole.intrinsics, pinhole.size);
    }
    let (height, is_perspective) = (lens.height.tidy(), lens.kind == ProjectionKind::Perspective);
    let [near, far] = [lens.near, lens.far].map(|plane| (lens.planes == Planes::Recorded).then(|| plane.tidy()));
    Request {
        kind: Some(lens.kind),
        fov: is_perspective.then(|| Fov::Vertical(height.to_radians())),
        height: (!is_perspective).then_some(height),
        shift: Some(lens.tidy_shift()),
        framed_aspect: Some(lens.aspect.tidy()),
        near,
        far,
        clip: lens.clip,
        ..placed
    }
}
