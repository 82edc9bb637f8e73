//! Places to look from: around the whole scene, or through one of the file's cameras.

use glam::{DMat3, DVec3};

use super::{Lens, Rig};
use crate::math::{CameraError, Fov, ProjectionKind, View, Viewport};
use crate::scene::{Extent, FileCamera, FileLens};
use crate::world::World;

/// How much wider than the scene a framed picture is.
const BREATHING_ROOM: f64 = 1.18;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Vantage {
    ThreeQuarter,
    Front,
    Side,
    Top,
}

/// A scene's right, up and front. With Y up the front is +Z; with Z up it is −Y.
pub fn level_axes(up: DVec3) -> DMat3 {
    let right = DVec3::X.reject_from_normalized(up).try_normalize().unwrap_or(DVec3::Y);
    DMat3::from_cols(right, up, right.cross(up))
}

impl Vantage {
    /// The gaze, and the hint for the picture's up.
    fn gaze_and_hint(self, up: DVec3) -> (DVec3, DVec3) {
        let DMat3 { x_axis: right, z_axis: front, .. } = level_axes(up);
        match self {
            Self::ThreeQuarter => (-(0.6 * right + 0.45 * up + front), up),
            Self::Front => (-front, up),
            Self::Side => (-right, up),
            Self::Top => (-up, -front),
        }
    }
}

impl Rig {
    /// Shows the whole scene from `vantage`.
    pub fn framing(world: &World, vantage: Vantage, up: DVec3, lens: Lens, aspect: f64) -> Result<Self, CameraError> {
        let (gaze, hint) = vantage.gaze_and_hint(up);
        Ok(Self::new(View::look_to(DVec3::ZERO, gaze, hint)?, up, 1.0, lens).framed(world, aspect))
    }

    /// Looking the same way but level, and moved so that either projection shows the whole scene.
    #[must_use]
    pub fn framed(self, world: &World, aspect: f64) -> Self {
        self.framed_on(world.extent(), world.outline(), aspect)
    }

    /// The same, for the points of `outline`, which are in `extent`.
    #[must_use]
    pub fn framed_on(mut self, extent: Extent, outline: impl Iterator<Item = DVec3>, aspect: f64) -> Self {
        self.level();
        let half_height = self.lens.perspective_height_at(0.5, aspect) / BREATHING_ROOM;
        let distance_to_show = |point: DVec3| {
            let offset = point - extent.centre();
            let off_axis = (offset.dot(self.view.right()).abs() / aspect).max(offset.dot(self.view.up()).abs());
            off_axis / half_height + (-offset.dot(self.view.gaze())).max(0.0)
        };
        let outside = BREATHING_ROOM * self.view.gaze().abs().dot(extent.half_size());
        let distance = outline.map(distance_to_show).fold(outside, f64::max);
        // A lone point is framed from any distance.
        self.distance = if distance > 1e-4 * extent.half_size().length() { distance } else { self.distance };
        self.lens.height = self.lens.perspective_height_at(self.distance, aspect);
        self.translate(extent.centre() - self.target());
        self
    }

    /// Takes out any roll. Along the up axis there is none to take.
    pub fn level(&mut self) {
        if self.view.gaze().cross(self.up).length() > 1e-6 {
            self.view = View::look_to(self.view.eye(), self.view.gaze(), self.up).unwrap_or(self.view);
        }
    }

    /// Takes the view and the lens of a camera in the file. The picture's own shape sets the aspect.
    pub fn adopt(&mut self, world: &World, camera: &FileCamera, viewport: Viewport) -> Result<(), CameraError> {
        let placed = world.scene().world_from_node(camera.node);
        let view = View::look_to(placed.translation, -placed.matrix3.z_axis, placed.matrix3.y_axis)?;
        let clipped = Lens { near: Some(camera.near), far: Some(camera.far), clip: self.lens.clip, ..Lens::default() };
        let lens = match camera.lens {
            FileLens::Perspective { fov_y } => Lens { fov: Fov::Vertical(fov_y), ..clipped },
            FileLens::Orthographic { height } => Lens { kind: ProjectionKind::Orthographic, height, ..clipped },
        };
        let mut adopted = Self::new(view, self.up, world.extent().half_size().length(), lens);
        adopted.camera(world, viewport)?;
        adopted.focus(world, viewport);
        *self = adopted;
        Ok(())
    }
}
