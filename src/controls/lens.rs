//! A projection as a person sets it, before the picture's shape and the scene's depth are known.

use glam::DVec2;

use crate::math::{CameraError, ClipSpace, Fov, Projection, ProjectionKind, Window};

pub const USUAL_FOV: f64 = 60_f64.to_radians();

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Lens {
    pub kind: ProjectionKind,
    /// Of the perspective projection.
    pub fov: Fov,
    /// Of the orthographic window.
    pub height: f64,
    pub shift: DVec2,
    /// The aspect of what a file's camera frames. A narrower picture shows more above and below, and cuts nothing off.
    pub framed_aspect: Option<f64>,
    /// `None` fits it to the scene.
    pub near: Option<f64>,
    /// `None` fits it to the scene.
    pub far: Option<f64>,
    pub clip: ClipSpace,
}

impl Default for Lens {
    fn default() -> Self {
        Self {
            kind: ProjectionKind::Perspective,
            fov: Fov::Vertical(USUAL_FOV),
            height: 1.0,
            shift: DVec2::ZERO,
            framed_aspect: None,
            near: None,
            far: None,
            clip: ClipSpace::VULKAN,
        }
    }
}

impl Lens {
    /// The height that the picture spans at `distance`.
    pub fn height_at(&self, distance: f64, aspect: f64) -> f64 {
        match self.kind {
            ProjectionKind::Perspective => self.perspective_height_at(distance, aspect),
            ProjectionKind::Orthographic => self.height,
        }
    }

    /// The height that the field of view spans at `distance`, whichever kind the lens is set to.
    pub fn perspective_height_at(&self, distance: f64, aspect: f64) -> f64 {
        distance * self.fov.height_at_unit_distance(aspect).unwrap_or(1.0)
    }

    /// Goes on showing all that a file's camera frames, when the picture's aspect changes.
    pub fn reshape(&mut self, from: f64, to: f64) {
        let Some(framed) = self.framed_aspect else { return };
        let growth = (framed / to).max(1.0) / (framed / from).max(1.0);
        if growth != 1.0 {
            self.height *= growth;
            self.fov = Fov::Vertical(2.0 * (self.perspective_height_at(growth, to) / 2.0).atan());
        }
    }

    /// Where a rig's `flatness` comes to rest.
    pub(super) fn flatness(&self) -> f64 {
        match self.kind {
            ProjectionKind::Perspective => 0.0,
            ProjectionKind::Orthographic => 1.0,
        }
    }

    /// With the field of view narrowed to a share of its width.
    pub(super) fn perspective(
        &self,
        narrowing: f64,
        aspect: f64,
        near: f64,
        far: f64,
    ) -> Result<Projection, CameraError> {
        let height = near * narrowing * self.fov.height_at_unit_distance(aspect)?;
        Projection::perspective_off_centre(Window::centred(height, aspect).shifted(self.shift), near, far)
    }

    pub(super) fn orthographic(&self, aspect: f64, near: f64, far: f64) -> Result<Projection, CameraError> {
        Projection::orthographic(self.height, aspect, near, far)?.shifted(self.shift)
    }
}
