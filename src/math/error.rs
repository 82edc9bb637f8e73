//! Why a camera cannot be built.

use std::fmt;

/// A set of parameters that describes no camera.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum CameraError {
    /// A parameter is NaN or infinite, or so extreme that its matrix would be.
    #[error("{0} must be finite, and of a size that a matrix can hold")]
    NotFinite(Parameter),
    /// A parameter that needs a length or an area has none.
    #[error("{0} must be larger than zero")]
    ZeroSize(Parameter),
    /// The near plane is at or beyond the far plane.
    #[error("near ({near}) must be less than far ({far})")]
    NearNotBeforeFar {
        /// The near distance that was given.
        near: f64,
        /// The far distance that was given.
        far: f64,
    },
    /// Perspective divides by distance, so its near plane must be in front of the eye.
    #[error("near ({0}) must be larger than zero in a perspective projection")]
    NearNotPositive(f64),
    /// Orthographic depth is linear, so it cannot reach infinity.
    #[error("far can be infinite only in a perspective projection")]
    InfiniteOrthographic,
    /// The field of view, in radians, is not strictly between 0 and π.
    #[error("the field of view ({}°) must be between 0° and 180°", .0.to_degrees() as f32)]
    FovOutOfRange(f64),
    /// The eye is at the target, so there is no direction to look in.
    #[error("the eye is at the target, so there is no direction to look in")]
    EyeAtTarget,
}

/// The parameter that a [`CameraError`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Parameter {
    /// The camera's position.
    Eye,
    /// The point or direction looked at.
    Gaze,
    /// The up hint.
    Up,
    /// The near distance.
    Near,
    /// The far distance.
    Far,
    /// The projection's window: its edges, height, aspect or shift.
    Window,
    /// The picture's size in pixels.
    Viewport,
}

impl fmt::Display for Parameter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Eye => "the eye",
            Self::Gaze => "the gaze",
            Self::Up => "the up hint",
            Self::Near => "near",
            Self::Far => "far",
            Self::Window => "the projection's window",
            Self::Viewport => "the viewport",
        })
    }
}

/// Fails with `error` unless `condition` holds. Stating what must be true makes a comparison with NaN fail too.
pub(super) fn require(condition: bool, error: CameraError) -> Result<(), CameraError> {
    if condition { Ok(()) } else { Err(error) }
}
