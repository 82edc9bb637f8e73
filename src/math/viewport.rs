//! From normalized device coordinates to pixels.

use glam::{DMat4, DVec2, DVec3};

use super::convention::ClipSpace;
use super::error::{CameraError, Parameter, require};
use super::stages::{Corners, box_map};

/// A picture's size in pixels. The origin is its top left corner, so the first pixel's centre is at (0.5, 0.5).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Viewport {
    width: u32,
    height: u32,
}

impl Viewport {
    /// A picture of `width` × `height` pixels.
    ///
    /// # Errors
    /// When either is zero.
    pub fn new(width: u32, height: u32) -> Result<Self, CameraError> {
        require(width > 0 && height > 0, CameraError::ZeroSize(Parameter::Viewport))?;
        Ok(Self { width, height })
    }

    /// The viewport matrix, one more box map. Depth passes through unchanged. For Vulkan it is
    ///
    /// ```text
    /// | w/2  0    0  w/2 |
    /// | 0    h/2  0  h/2 |     with −h/2 on the diagonal where NDC y points up
    /// | 0    0    1  0   |
    /// | 0    0    0  1   |
    /// ```
    pub fn pixel_from_ndc(self, clip: ClipSpace) -> DMat4 {
        let (ndc, size) = (clip.ndc_box(), self.size());
        let pixels = Corners {
            left_bottom_near: DVec3::new(0.0, size.y, ndc.left_bottom_near.z),
            right_top_far: DVec3::new(size.x, 0.0, ndc.right_top_far.z),
        };
        box_map(ndc, pixels)
    }

    /// The width in pixels.
    pub fn width(self) -> u32 {
        self.width
    }

    /// The height in pixels.
    pub fn height(self) -> u32 {
        self.height
    }

    /// Width and height.
    pub fn size(self) -> DVec2 {
        DVec2::new(self.width.into(), self.height.into())
    }

    /// The aspect ratio: width over height.
    pub fn aspect(self) -> f64 {
        f64::from(self.width) / f64::from(self.height)
    }
}
