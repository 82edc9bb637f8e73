//! The rectangle that a projection looks through.

use std::f64::consts::PI;

use glam::DVec2;

use super::error::{CameraError, Parameter, require};

/// A field of view, in radians.
#[doc(alias = "field_of_view")]
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Fov {
    /// The angle from the picture's bottom edge to its top edge.
    Vertical(f64),
    /// The angle from the picture's left edge to its right edge.
    Horizontal(f64),
}

impl Fov {
    /// The height that this field of view shows one unit from the eye, in a picture `aspect` times as wide as high.
    ///
    /// # Errors
    /// When the angle is not strictly between 0 and π, or `aspect` is not a positive number.
    pub fn height_at_unit_distance(self, aspect: f64) -> Result<f64, CameraError> {
        let (angle, heights_spanned) = match self {
            Self::Vertical(angle) => (angle, 1.0),
            Self::Horizontal(angle) => (angle, aspect),
        };
        require(0.0 < angle && angle < PI, CameraError::FovOutOfRange(angle))?;
        require(aspect.is_finite(), CameraError::NotFinite(Parameter::Window))?;
        require(aspect > 0.0, CameraError::ZeroSize(Parameter::Window))?;
        Ok(2.0 * (angle / 2.0).tan() / heights_spanned)
    }
}

/// The picture's edges in view space, on the near plane.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Window {
    /// View-space x of the left edge.
    pub left: f64,
    /// View-space x of the right edge.
    pub right: f64,
    /// View-space y of the bottom edge.
    pub bottom: f64,
    /// View-space y of the top edge.
    pub top: f64,
}

impl Window {
    /// A window around the view axis, `aspect` times as wide as high.
    pub fn centred(height: f64, aspect: f64) -> Self {
        let (top, right) = (height / 2.0, aspect * height / 2.0);
        Self { left: -right, right, bottom: -top, top }
    }

    /// This window moved right and up by `shift`, in its own widths and heights.
    #[doc(alias = "lens_shift")]
    #[must_use]
    pub fn shifted(self, shift: DVec2) -> Self {
        let by = shift * self.size();
        Self { left: self.left + by.x, right: self.right + by.x, bottom: self.bottom + by.y, top: self.top + by.y }
    }

    /// Width and height.
    pub fn size(self) -> DVec2 {
        DVec2::new(self.right - self.left, self.top - self.bottom)
    }

    /// The middle of the picture, which is on the view axis unless the window is off-centre.
    pub fn centre(self) -> DVec2 {
        DVec2::new(self.left + self.right, self.bottom + self.top) / 2.0
    }

    /// What [`shifted`](Self::shifted) would move a centred window by, to make this one.
    #[cfg(feature = "explain")]
    pub(crate) fn shift(self) -> DVec2 {
        self.centre() / self.size()
    }

    pub(super) fn validate(self) -> Result<(), CameraError> {
        require(self.size().is_finite(), CameraError::NotFinite(Parameter::Window))?;
        require(self.size().min_element() > 0.0, CameraError::ZeroSize(Parameter::Window))
    }
}
