//! The projection as the user sets it, before the viewport's shape and the scene's depth range are known.

use glam::DVec2;

use crate::math::{CameraError, ClipSpace, Fov, Intrinsics, Projection, ProjectionKind, Viewport, Window};

/// The default vertical field of view.
pub const DEFAULT_FOV: f64 = 60_f64.to_radians();

/// The settings from which a [`Projection`] is built.
///
/// It keeps both a field of view and an orthographic height, so that switching `kind` loses neither. The methods'
/// `aspect` is always the viewport's width over its height.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LensSettings {
    /// Perspective, which is the default, or orthographic.
    pub kind: ProjectionKind,
    /// The field of view of the perspective projection. The default is 60° vertically.
    pub fov: Fov,
    /// The height that the orthographic projection shows, in scene units. The default is 1.
    pub height: f64,
    /// The lens shift, which makes the frustum off-centre, in fractions of the image's width and height. The default is
    /// none.
    pub shift: DVec2,
    /// The width over the height of what one pixel covers in the scene. The default is 1, for square pixels.
    pub pixel_aspect: f64,
    /// The aspect of the image that the lens was made for, such as a photograph. A viewport of another shape shows more
    /// around that frame, and never crops it. With the default of `None`, the frame is the viewport.
    pub framed_aspect: Option<f64>,
    /// The distance to the near plane. The default of `None` fits it to the scene in each frame.
    pub near: Option<f64>,
    /// The distance to the far plane, which may be infinite. The default of `None` fits it to the scene in each frame.
    pub far: Option<f64>,
    /// The graphics API's clip-space convention and the depth order. The default is Vulkan's, without reverse-Z.
    pub clip: ClipSpace,
}

impl Default for LensSettings {
    fn default() -> Self {
        Self {
            kind: ProjectionKind::Perspective,
            fov: Fov::Vertical(DEFAULT_FOV),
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
    /// Returns the height that the image spans at `distance` from the eye.
    pub fn height_at(&self, distance: f64, aspect: f64) -> f64 {
        match self.kind {
            ProjectionKind::Perspective => self.perspective_height_at(distance, aspect),
            ProjectionKind::Orthographic => self.height,
        }
    }

    /// Returns the height that the field of view spans at `distance`, even if the lens is set to orthographic.
    pub fn perspective_height_at(&self, distance: f64, aspect: f64) -> f64 {
        distance * self.height_at_unit_distance(aspect).unwrap_or(1.0)
    }

    /// Returns the perspective lens as pinhole intrinsics in the pixels of `viewport`, even if it is set to
    /// orthographic.
    pub fn intrinsics(&self, viewport: Viewport) -> Intrinsics {
        let aspect = viewport.aspect();
        Intrinsics::from_window(self.window(self.perspective_height_at(1.0, aspect), aspect), viewport)
    }

    /// Returns the fractions of the viewport's width and height that the lens's frame covers. The frame is centred.
    pub fn framed_share(&self, aspect: f64) -> DVec2 {
        let framed = self.framed_aspect.unwrap_or(aspect);
        DVec2::new(framed / aspect, aspect / framed).min(DVec2::ONE)
    }

    /// Adjusts the lens when the viewport's aspect changes, so that its whole frame stays visible and centred.
    pub fn reshape(&mut self, from: f64, to: f64) {
        let growth = self.framed_share(from) / self.framed_share(to);
        self.shift /= growth;
        self.height *= growth.y;
        if growth.y != 1.0 || (growth.x != 1.0 && matches!(self.fov, Fov::Horizontal(_))) {
            self.fov = Fov::Vertical(2.0 * (self.perspective_height_at(growth.y, from) / 2.0).atan());
        }
    }

    /// Adjusts a lens that was given for its own frame to a viewport of this aspect.
    pub(super) fn fit_frame_into(&mut self, aspect: f64) {
        self.reshape(self.framed_aspect.unwrap_or(aspect), aspect);
    }

    /// Returns a lens that shows only its frame, stretched over a viewport of this aspect.
    #[must_use]
    pub(super) fn cropped(mut self, aspect: f64) -> Self {
        let framed = self.framed_aspect.unwrap_or(aspect);
        self.reshape(aspect, framed);
        Self { pixel_aspect: self.pixel_aspect * framed / aspect, framed_aspect: None, ..self }
    }

    /// Returns the value of a rig's `flatness` at which a dolly zoom to this lens ends.
    pub(super) fn flatness(&self) -> f64 {
        match self.kind {
            ProjectionKind::Perspective => 0.0,
            ProjectionKind::Orthographic => 1.0,
        }
    }

    /// Builds the perspective projection, with the view's width and height multiplied by `fov_scale`.
    pub(super) fn perspective(
        &self,
        fov_scale: f64,
        aspect: f64,
        near: f64,
        far: f64,
    ) -> Result<Projection, CameraError> {
        let height = near * fov_scale * self.height_at_unit_distance(aspect)?;
        Projection::perspective_off_centre(self.window(height, aspect), near, far)
    }

    pub(super) fn orthographic(&self, aspect: f64, near: f64, far: f64) -> Result<Projection, CameraError> {
        Projection::orthographic_off_centre(self.window(self.height, aspect), near, far)
    }

    /// Returns `2 tan(fov_y / 2)`.
    pub(super) fn height_at_unit_distance(&self, aspect: f64) -> Result<f64, CameraError> {
        self.fov.height_at_unit_distance(aspect * self.pixel_aspect)
    }

    /// Returns the frustum's cross-section where it has this `height`.
    fn window(&self, height: f64, aspect: f64) -> Window {
        Window::centred(height, aspect * self.pixel_aspect).shifted(self.shift)
    }
}
