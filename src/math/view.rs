//! From world space to view space, which is right-handed: +X right, +Y up, looking down −Z.

use glam::{DMat3, DMat4, DQuat, DVec3};

use super::error::{CameraError, Parameter, require};
use super::stages::from_rows;

/// Below this sine of the angle between them, the gaze and the up hint count as parallel.
const PARALLEL: f64 = 1e-10;

/// Where the camera is and which way it is turned: an eye, and three axes at right angles.
///
/// ```
/// use clipspace::{glam::DVec3, math::View};
///
/// let view = View::look_at(DVec3::new(0.0, 5.0, 0.0), DVec3::ZERO, DVec3::Y)?; // straight down is no error
/// assert_eq!(view.view_from_world().transform_point3(DVec3::ZERO), DVec3::new(0.0, 0.0, -5.0));
/// # Ok::<(), clipspace::math::CameraError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct View {
    eye: DVec3,
    right: DVec3,
    up: DVec3,
    back: DVec3,
}

impl View {
    /// Looks from `eye` at `target`, turned so that `up_hint` points as nearly up in the picture as it can.
    ///
    /// # Errors
    /// When the eye is at the target, the hint is zero, or anything is not finite.
    pub fn look_at(eye: DVec3, target: DVec3, up_hint: DVec3) -> Result<Self, CameraError> {
        require(eye != target, CameraError::EyeAtTarget)?;
        Self::look_to(eye, target - eye, up_hint)
    }

    /// Looks from `eye` along `gaze`. Neither `gaze` nor `up_hint` need have unit length.
    ///
    /// # Errors
    /// When the gaze or the hint is zero, or anything is not finite.
    pub fn look_to(eye: DVec3, gaze: DVec3, up_hint: DVec3) -> Result<Self, CameraError> {
        // This sum bounds the view matrix's translation, which a finite eye could still overflow.
        require(eye.abs().element_sum().is_finite(), CameraError::NotFinite(Parameter::Eye))?;
        let back = -direction(gaze, Parameter::Gaze)?;
        let right = right_axis(direction(up_hint, Parameter::Up)?, back);
        Ok(Self { eye, right, up: back.cross(right), back })
    }

    /// The view matrix. The axes `u`, `v`, `w` (right, up, back) are its rows, because the inverse of a rotation is
    /// its transpose; the eye `e` is rotated too, so that it lands on the origin.
    #[doc(alias("view_matrix", "extrinsics"))]
    #[rustfmt::skip]
    pub fn view_from_world(&self) -> DMat4 {
        let Self { eye: e, right: u, up: v, back: w } = *self;
        from_rows([
            [u.x, u.y, u.z, -u.dot(e)],
            [v.x, v.y, v.z, -v.dot(e)],
            [w.x, w.y, w.z, -w.dot(e)],
            [0.0, 0.0, 0.0,  1.0     ],
        ])
    }

    /// The camera's own model matrix: its columns are its axes and its eye.
    #[doc(alias("pose", "camera_to_world"))]
    pub fn world_from_view(&self) -> DMat4 {
        DMat4::from_cols(self.right.extend(0.0), self.up.extend(0.0), self.back.extend(0.0), self.eye.extend(1.0))
    }

    /// The same view in a world whose origin has moved to `origin`.
    ///
    /// This is camera-relative rendering. Subtracting in `f64` keeps a scene that is far from zero from jittering once
    /// it becomes `f32`.
    #[doc(alias("camera_relative", "floating_origin"))]
    #[must_use]
    pub fn relative_to(self, origin: DVec3) -> Self {
        Self { eye: self.eye - origin, ..self }
    }

    /// How far `point` is in front of the eye, along the gaze.
    pub fn distance_to(&self, point: DVec3) -> f64 {
        (point - self.eye).dot(self.gaze())
    }

    /// The rotation that turns view-space directions into the world's.
    pub fn rotation(&self) -> DQuat {
        DQuat::from_mat3(&DMat3::from_cols(self.right, self.up, self.back))
    }

    /// The camera's position.
    pub fn eye(&self) -> DVec3 {
        self.eye
    }

    /// The unit direction in which the camera looks.
    #[doc(alias = "forward")]
    pub fn gaze(&self) -> DVec3 {
        -self.back
    }

    /// The unit direction that the picture shows as right.
    pub fn right(&self) -> DVec3 {
        self.right
    }

    /// The unit direction that the picture shows as up.
    pub fn up(&self) -> DVec3 {
        self.up
    }
}

fn direction(vector: DVec3, parameter: Parameter) -> Result<DVec3, CameraError> {
    require(vector.is_finite(), CameraError::NotFinite(parameter))?;
    // Dividing by the largest component first keeps the squared length from overflowing or vanishing.
    (vector / vector.abs().max_element()).try_normalize().ok_or(CameraError::ZeroSize(parameter))
}

/// Returns the camera's right axis. When the gaze is along the hint, the roll is undefined. +X is then taken as right,
/// or +Y if the gaze is near the X axis.
fn right_axis(up_hint: DVec3, back: DVec3) -> DVec3 {
    let across = up_hint.cross(back);
    let fallback = if back.x.abs() < 0.9 { DVec3::X } else { DVec3::Y };
    let right = if across.length() > PARALLEL { across } else { fallback };
    right.reject_from_normalized(back).normalize()
}
