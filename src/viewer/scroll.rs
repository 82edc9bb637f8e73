//! A wheel's notches, and what a touchpad sends in their place.

use winit::event::MouseScrollDelta;

const POINTS_PER_NOTCH: f64 = 50.0;

pub fn notches(delta: MouseScrollDelta, pixels_per_point: f64) -> f64 {
    match delta {
        MouseScrollDelta::LineDelta(_, notches) => notches.into(),
        MouseScrollDelta::PixelDelta(pixels) => pixels.y / pixels_per_point / POINTS_PER_NOTCH,
    }
}
