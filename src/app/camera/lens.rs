//! A projection as a person sets it, before the picture's shape and the scene's depth are known.

use glam::DVec2;

use crate::math::{CameraError, ClipSpace, Fov, Intrinsics, Projection, ProjectionKind, Viewport, Window};

pub const USUAL_FOV: f64 = 60_f64.to_radians();

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LensSettings {
    pub kind: ProjectionKind,
    /// Of the perspective projection.
    pub fov: Fov,
    /// Of the orthographic window.
    pub height: f64,
    pub shift: DVec2,
    /// A pixel's width over its height, in the scene.
    pub pixel_aspect: f64,
    /// The aspect of the picture that the lens was made for. One of another shape shows more around it, and cuts
    /// nothing off.
    pub framed_aspect: Option<f64>,
    /// `None` fits it to the scene.
    pub near: Option<f64>,
    /// `None` fits it to the scene.
    pub far: Option<f64>,
    pub clip: ClipSpace,
}

impl Default for LensSettings {
    fn default() -> Self {
        Self {
            kind: ProjectionKind::Perspective,
            fov: Fov::Vertical(USUAL_FOV),
            height: 1.0,
            shift: DVec2::ZERO,
            pixel_aspect: 1.0,
            framed_aspect: None,
            near: None,
            far: None,
            clip: ClipSpace::VULKAN,
        }
    }
}

impl LensSettings {
    /// The height that the picture spans at `distance`.
    pub fn height_at(&self, distance: f64, aspect: f64) -> f64 {
        match self.kind {
            ProjectionKind::Perspective => self.perspective_height_at(distance, aspect),
            ProjectionKind::Orthographic => self.height,
        }
    }

    /// The height that the field of view spans at `distance`, whichever kind the lens is set to.
    pub fn perspective_height_at(&self, distance: f64, aspect: f64) -> f64 {
        distance * self.height_at_unit_distance(aspect).unwrap_or(1.0)
    }

    /// The same lens in the pixels of `viewport`, whichever kind it is set to.
    pub fn intrinsics(&self, viewport: Viewport) -> Intrinsics {
        let aspect = viewport.aspect();
        Intrinsics::from_window(self.window(self.perspective_height_at(1.0, aspect), aspect), viewport)
    }

    /// The share of a picture's width and height that the lens frames, about its middle.
    pub fn framed_share(&self, aspect: f64) -> DVec2 {
        let framed = self.framed_aspect.unwrap_or(aspect);
        DVec2::new(framed / aspect, aspect / framed).min(DVec2::ONE)
    }

    /// Goes on showing all that it frames, in the middle, when the picture's aspect changes.
    pub fn reshape(&mut self, from: f64, to: f64) {
        let growth = self.framed_share(from) / self.framed_share(to);
        self.shift /= growth;
        self.height *= growth.y;
        if growth.y != 1.0 || (growth.x != 1.0 && matches!(self.fov, Fov::Horizontal(_))) {
            self.fov = Fov::Vertical(2.0 * (self.perspective_height_at(growth.y, from) / 2.0).atan());
        }
    }

    /// From the picture that it was made for to one of this aspect.
    pub(super) fn fit_frame_into(&mut self, aspect: f64) {
        self.reshape(self.framed_aspect.unwrap_or(aspect), aspect);
    }

    /// Showing just what it frames, stretched over a picture of this aspect.
    #[must_use]
    pub(super) fn cropped(mut self, aspect: f64) -> Self {
        let framed = self.framed_aspect.unwrap_or(aspect);
        self.reshape(aspect, framed);
        Self { pixel_aspect: self.pixel_aspect * framed / aspect, framed_aspect: None, ..self }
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
        let height = near * narrowing * self.height_at_unit_distance(aspect)?;
        Projection::perspective_off_centre(self.window(height, aspect), near, far)
    }

    pub(super) fn orthographic(&self, aspect: f64, near: f64, far: f64) -> Result<Projection, CameraError> {
        Projection::orthographic_off_centre(self.window(self.height, aspect), near, far)
    }

    pub(super) fn height_at_unit_distance(&self, aspect: f64) -> Result<f64, CameraError> {
        self.fov.height_at_unit_distance(aspect * self.pixel_aspect)
    }

    fn window(&self, height: f64, aspect: f64) -> Window {
        Window::centred(height, aspect * self.pixel_aspect).shifted(self.shift)
    }
}
