//! A field of view that was given in the wrong unit.

use super::estimate::{Estimate, Roundness};
use super::reading::Lens;
use crate::math::ProjectionKind;

/// The angles that people type, the commonest first.
const USUAL_DEGREES: [u8; 16] = [45, 60, 90, 75, 70, 50, 30, 80, 40, 65, 55, 35, 100, 110, 85, 120];
/// No more angles are tried than would match by chance this often.
const FALSE_ALARMS: f64 = 0.01;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Slip {
    /// So many degrees went to a function that takes radians.
    DegreesAsRadians(f64),
    /// So many degrees were converted to radians twice, or once for a function that takes degrees.
    RadiansAsDegrees(f64),
}

impl Slip {
    pub fn in_lens(lens: &Lens) -> Option<Self> {
        let is_chosen = |fov: Estimate| fov.roundness() <= Roundness::TwoDigits && fov.tidy() % 5.0 == 0.0;
        if lens.kind != ProjectionKind::Perspective || lens.pinhole.is_some() {
            return None;
        }
        if is_chosen(lens.height) || is_chosen(lens.horizontal_fov()) {
            return None;
        }
        // A program rounds the angle to an `f32`, and a tangent may be no better than that.
        let fov = Estimate { error: lens.height.error + 1e-6 * lens.height.value, ..lens.height };
        let tried = |span: f64| {
            let angles = USUAL_DEGREES.into_iter().chain(10..=170).map(f64::from);
            angles.take((FALSE_ALARMS * span / (2.0 * fov.error)) as usize)
        };
        let too_narrow = tried(3.0).find(|degrees| fov.could_be(degrees.to_radians()));
        let wrapped =
            || tried(180.0).find(|degrees| fov.could_be(2.0 * (degrees / 2.0).tan().atan().abs().to_degrees()));
        too_narrow.map(Self::RadiansAsDegrees).or_else(|| wrapped().map(Self::DegreesAsRadians))
    }

    /// Whether it leaves the tangent negative, which turns the picture by 180°.
    pub fn turns_picture(self) -> bool {
        matches!(self, Self::DegreesAsRadians(degrees) if (degrees / 2.0).tan() < 0.0)
    }
}
