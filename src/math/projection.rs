//! From view space to clip space: orthographic is a box map, and perspective is a squish followed by that box map.

use std::fmt;

use glam::{DMat4, DVec2, DVec3};

use super::convention::{ClipSpace, Convention, DepthOrder};
use super::error::{CameraError, Parameter, require};
use super::stages::{Corners, box_map, squish, squished_far};
use super::window::{Fov, Window};

/// Whether view rays meet at the eye or run parallel.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum ProjectionKind {
    /// View rays meet at the eye, so distant things are smaller.
    #[default]
    Perspective,
    /// View rays run parallel, so size does not depend on distance.
    Orthographic,
}

impl fmt::Display for ProjectionKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Perspective => "perspective",
            Self::Orthographic => "orthographic",
        })
    }
}

/// The volume that a camera sees: a window, and two distances in front of the eye.
///
/// Its input is view space (right-handed, looking down −Z); its output is whichever [`ClipSpace`] is asked for.
///
/// ```
/// use clipspace::glam::DVec3;
/// use clipspace::math::{ClipSpace, Fov, Projection};
///
/// let projection = Projection::perspective(Fov::Vertical(90_f64.to_radians()), 1.0, 1.0, 10.0)?;
/// let clip_from_view = projection.clip_from_view(ClipSpace::VULKAN);
///
/// // In Vulkan, the top edge of the near plane is at y = −1 and depth 0.
/// let ndc = clip_from_view.project_point3(DVec3::new(0.0, 1.0, -1.0));
/// assert!(ndc.abs_diff_eq(DVec3::new(0.0, -1.0, 0.0), 1e-12));
/// # Ok::<(), clipspace::math::CameraError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Projection {
    kind: ProjectionKind,
    window: Window,
    near: f64,
    far: f64,
}

/// A projection as the product `clip_from_box · box_from_view`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Factors {
    /// The orthographic [`box_map`].
    pub clip_from_box: DMat4,
    /// The [`squish`], negated in the textbook convention; the identity for an orthographic projection.
    pub box_from_view: DMat4,
}

impl Projection {
    /// A centred perspective projection. `far` may be [`f64::INFINITY`].
    ///
    /// # Errors
    /// Unless `0 < near < far`, `aspect` is positive and the field of view is between 0 and π.
    pub fn perspective(fov: Fov, aspect: f64, near: f64, far: f64) -> Result<Self, CameraError> {
        let height = near * fov.height_at_unit_distance(aspect)?;
        Self::perspective_off_centre(Window::centred(height, aspect), near, far)
    }

    /// A perspective projection through any `window` on the near plane. `far` may be [`f64::INFINITY`].
    ///
    /// # Errors
    /// Unless `0 < near < far` and the window has an area.
    #[doc(alias("frustum", "asymmetric", "off_axis", "perspective_off_center"))]
    pub fn perspective_off_centre(window: Window, near: f64, far: f64) -> Result<Self, CameraError> {
        Self { kind: ProjectionKind::Perspective, window, near, far }.validated()
    }

    /// A centred orthographic projection. `near` may be zero or negative.
    ///
    /// # Errors
    /// Unless `near < far`, both are finite, and `height` and `aspect` are positive.
    #[doc(alias = "ortho")]
    pub fn orthographic(height: f64, aspect: f64, near: f64, far: f64) -> Result<Self, CameraError> {
        Self::orthographic_off_centre(Window::centred(height, aspect), near, far)
    }

    /// An orthographic projection through any `window`. `near` may be zero or negative.
    ///
    /// # Errors
    /// Unless `near < far`, both are finite, and the window has an area.
    pub fn orthographic_off_centre(window: Window, near: f64, far: f64) -> Result<Self, CameraError> {
        Self { kind: ProjectionKind::Orthographic, window, near, far }.validated()
    }

    /// Applies a lens shift: the window moves right and up by `shift`, in its own widths and heights.
    ///
    /// # Errors
    /// When `shift` is not finite.
    pub fn shifted(self, shift: DVec2) -> Result<Self, CameraError> {
        Self { window: self.window.shifted(shift), ..self }.validated()
    }

    /// The projection matrix. For perspective in Vulkan's clip space, the product of the factors is
    ///
    /// ```text
    /// | 2n/(r−l)   0           (r+l)/(r−l)    0        |
    /// | 0         −2n/(t−b)   −(t+b)/(t−b)    0        |
    /// | 0          0          −f/(f−n)       −fn/(f−n) |
    /// | 0          0          −1              0        |
    /// ```
    #[doc(alias = "projection_matrix")]
    pub fn clip_from_view(&self, clip: ClipSpace) -> DMat4 {
        let Factors { clip_from_box, box_from_view } = self.factors(clip);
        let mut clip_from_view = clip_from_box * box_from_view;
        if self.kind == ProjectionKind::Perspective {
            // The product finds this entry by cancellation, which misplaces a distant far plane and gives an infinite
            // one a place. Solving "far lands on its depth" for it is exact.
            let far_depth = clip.ndc_box().right_top_far.z;
            clip_from_view.z_axis.z = far_depth * clip_from_view.z_axis.w + clip_from_view.w_axis.z / self.far;
        }
        clip_from_view
    }

    /// The two stages whose product is [`clip_from_view`](Self::clip_from_view).
    pub fn factors(&self, clip: ClipSpace) -> Factors {
        Factors {
            clip_from_box: box_map(self.view_box(), clip.ndc_box()),
            box_from_view: match self.kind {
                ProjectionKind::Perspective => squish(self.near, self.far) * self.w_sign(clip),
                ProjectionKind::Orthographic => DMat4::IDENTITY,
            },
        }
    }

    /// The box behind the near window, which the squish fills and the box map starts from.
    pub fn view_box(&self) -> Corners {
        let Window { left, right, bottom, top } = self.window;
        Corners {
            left_bottom_near: DVec3::new(left, bottom, -self.near),
            right_top_far: DVec3::new(right, top, -squished_far(self.near, self.far)),
        }
    }

    /// The sign, 1 or −1, of `w` for the points that this projection sees.
    pub fn w_sign(&self, clip: ClipSpace) -> f64 {
        match self.kind {
            ProjectionKind::Perspective => clip.perspective_w_sign(),
            ProjectionKind::Orthographic => 1.0,
        }
    }

    /// What the picture spans at `distance` in front of the eye.
    pub fn window_at(&self, distance: f64) -> Window {
        let scale = match self.kind {
            ProjectionKind::Perspective => distance / self.near,
            ProjectionKind::Orthographic => 1.0,
        };
        let Window { left, right, bottom, top } = self.window;
        Window { left: left * scale, right: right * scale, bottom: bottom * scale, top: top * scale }
    }

    /// Perspective or orthographic.
    pub fn kind(&self) -> ProjectionKind {
        self.kind
    }

    /// The picture's edges on the near plane.
    pub fn window(&self) -> Window {
        self.window
    }

    /// The distance from the eye to the near plane.
    pub fn near(&self) -> f64 {
        self.near
    }

    /// The distance from the eye to the far plane, which may be infinite.
    pub fn far(&self) -> f64 {
        self.far
    }

    fn validated(self) -> Result<Self, CameraError> {
        let Self { kind, window, near, far } = self;
        require(near.is_finite(), CameraError::NotFinite(Parameter::Near))?;
        require(!far.is_nan(), CameraError::NotFinite(Parameter::Far))?;
        match kind {
            ProjectionKind::Perspective => require(near > 0.0, CameraError::NearNotPositive(near))?,
            ProjectionKind::Orthographic => require(far < f64::INFINITY, CameraError::InfiniteOrthographic)?,
        }
        require(near < far, CameraError::NearNotBeforeFar { near, far })?;
        window.validate()?;
        self.check_stages().map(|()| self)
    }

    /// Finite parameters can still overflow a stage, or underflow and flatten it.
    fn check_stages(&self) -> Result<(), CameraError> {
        // OpenGL's box is the largest, so what fits there fits everywhere.
        let clip = ClipSpace::new(Convention::OpenGl, DepthOrder::Standard);
        let Factors { clip_from_box, box_from_view } = self.factors(clip);
        let near_fits = self.kind == ProjectionKind::Orthographic || self.near.powi(2).is_normal();
        let far_fits = box_from_view.is_finite() && clip_from_box.z_axis.z.is_normal();
        require(near_fits, CameraError::NotFinite(Parameter::Near))?;
        require(far_fits, CameraError::NotFinite(Parameter::Far))?;
        require((clip_from_box * box_from_view).is_finite(), CameraError::NotFinite(Parameter::Window))
    }
}
