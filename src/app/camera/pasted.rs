//! From a reading of someone's matrix to a rig.

use super::request::{CameraSpec, CameraSpecError};
use super::rig::Rig;
use crate::explain::{Lens, Planes, Reading};
use crate::math::{Fov, ProjectionKind, Viewport};
use crate::world::World;

impl Rig {
    /// `request`, standing where this rig does.
    pub fn in_place(&self, request: CameraSpec) -> CameraSpec {
        CameraSpec { eye: Some(self.view.eye()), target: Some(self.target()), up: Some(self.up_hint()), ..request }
    }

    /// The camera of `reading`. A lens alone stands where this rig does, and a view alone has this rig's lens.
    pub fn as_read(&self, reading: &Reading, world: &World, viewport: Viewport) -> Result<Self, CameraSpecError> {
        let [eye, target, up] = reading.pose.look_at().map(Some);
        let placed = match reading.direction {
            Some(_) => CameraSpec { eye, target, up, ..CameraSpec::default() },
            None => self.in_place(CameraSpec::default()),
        };
        let mut rig = match &reading.lens {
            Some(lens) => with_lens(placed, lens).rig(world, viewport)?,
            None => Self { lens: self.lens, flatness: self.flatness, ..placed.rig(world, viewport)? },
        };
        rig.focus(world, viewport);
        Ok(rig)
    }
}

fn with_lens(placed: CameraSpec, lens: &Lens) -> CameraSpec {
    if let Some(pinhole) = lens.pinhole {
        return CameraSpec { clip: lens.clip, ..placed }.with_intrinsics(pinhole.intrinsics, pinhole.size);
    }
    let (height, is_perspective) = (lens.height.tidy(), lens.kind == ProjectionKind::Perspective);
    let [near, far] = [lens.near, lens.far].map(|plane| (lens.planes == Planes::Recorded).then(|| plane.tidy()));
    CameraSpec {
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
