//! Camera intrinsics: a perspective lens as computer vision states it, in pixels.

use glam::{DMat3, DVec2, DVec3};

use super::error::{CameraError, Parameter, require};
use super::projection::{Projection, ProjectionKind};
use super::viewport::Viewport;
use super::window::Window;

/// A pinhole camera. With OpenCV's axes (+X right, +Y down, +Z ahead), a point `(x, y, z)` lands on the pixel
///
/// ```text
/// u = fx · x/z + cx        v = fy · y/z + cy
/// ```
///
/// The picture's top left corner is (0, 0), as in a [`Viewport`] and in COLMAP. OpenCV's calibration puts the centre
/// of the first pixel there instead, so add 0.5 to its `cx` and `cy`.
///
/// ```
/// use clipspace::math::{Intrinsics, Viewport};
///
/// let (lens, viewport) = (Intrinsics { fx: 800.0, fy: 800.0, cx: 320.0, cy: 240.0 }, Viewport::new(640, 480)?);
/// let projection = lens.projection(viewport, 1.0, 100.0)?;
/// assert_eq!(projection.window().top, 240.0 / 800.0);
/// assert_eq!(Intrinsics::from_projection(&projection, viewport), Some(lens));
/// # Ok::<(), clipspace::math::CameraError>(())
/// ```
#[doc(alias("pinhole", "calibration", "camera_matrix"))]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Intrinsics {
    /// The focal length, in pixel widths.
    pub fx: f64,
    /// The focal length, in pixel heights.
    pub fy: f64,
    /// The x of the principal point, where the gaze meets the picture, in pixels from the left edge.
    pub cx: f64,
    /// The y of the principal point, in pixels from the top edge.
    pub cy: f64,
}

impl Intrinsics {
    /// The projection that puts every point on the same pixel of `viewport`. `far` may be [`f64::INFINITY`].
    ///
    /// # Errors
    /// Unless `0 < near < far`, both focal lengths are positive, and all four numbers are finite.
    pub fn projection(self, viewport: Viewport, near: f64, far: f64) -> Result<Projection, CameraError> {
        require(self.matrix().is_finite(), CameraError::NotFinite(Parameter::Window))?;
        require(self.fx > 0.0 && self.fy > 0.0, CameraError::ZeroSize(Parameter::Window))?;
        Projection::perspective_off_centre(self.window_at(near, viewport), near, far)
    }

    /// The lens of `projection` in the pixels of `viewport`. `None` if it is orthographic, which has no focal length.
    pub fn from_projection(projection: &Projection, viewport: Viewport) -> Option<Self> {
        let is_perspective = projection.kind() == ProjectionKind::Perspective;
        is_perspective.then(|| Self::from_window(projection.window_at(1.0), viewport))
    }

    /// The matrix K, from OpenCV's camera space to homogeneous pixels.
    ///
    /// ```text
    /// | fx  0   cx |
    /// | 0   fy  cy |
    /// | 0   0   1  |
    /// ```
    pub fn matrix(self) -> DMat3 {
        DMat3::from_cols(self.fx * DVec3::X, self.fy * DVec3::Y, DVec3::new(self.cx, self.cy, 1.0))
    }

    /// The pinhole formula solved for the picture's edges. View space has +Y up, so the top is at `v` = 0.
    pub(crate) fn window_at(self, distance: f64, viewport: Viewport) -> Window {
        let (Self { fx, fy, cx, cy }, size) = (self, viewport.size());
        Window {
            left: distance * -cx / fx,
            right: distance * (size.x - cx) / fx,
            bottom: distance * (cy - size.y) / fy,
            top: distance * cy / fy,
        }
    }

    /// The inverse of [`window_at`](Self::window_at), for a `window` that is one unit from the eye.
    pub(crate) fn from_window(window: Window, viewport: Viewport) -> Self {
        let DVec2 { x: fx, y: fy } = viewport.size() / window.size();
        Self { fx, fy, cx: -window.left * fx, cy: window.top * fy }
    }
}
