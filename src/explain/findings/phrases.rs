//! Values as they stand in a sentence.

use glam::DVec3;

use crate::explain::estimate::number;
use crate::math::Viewport;

pub const THE_REMAP: &str =
    "This is the remap of depth from -1…1 to 0…1 (OPENGL_TO_WGPU_MATRIX, or a clip correction).";

pub fn vector(value: DVec3) -> String {
    format!("({})", value.to_array().map(number).join(", "))
}

pub fn size(picture: Viewport) -> String {
    format!("{}x{}", picture.width(), picture.height())
}
