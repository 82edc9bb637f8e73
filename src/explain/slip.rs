//! A field of view that was given in the wrong unit.

use super::estimate::{Estimate, Roundness};

/// The angles that people type, the commonest first.
const USUAL_DEGREES: [u8; 16] = [45, 60, 90, 75, 70, 50, 30, 80, 40, 65, 55, 35, 100, 110, 85, 120];
/// No more angles are tried than would match by chance this often.
const FALSE_ALARMS: f64 = 0.003;
/// How much more often, where the picture is turned, which a sound camera's never is.
const WHEN_TURNED: f64 = 20.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Slip {
    /// So many degrees went to a function that takes radians.
    DegreesAsRadians(f64),
    /// So many degrees were converted to radians twice, or once for a function that takes degrees.
    RadiansAsDegrees(f64),
}

/// Which way x runs across the picture. Only a projection with no view in it shows that.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Across {
    Usual,
    Negated,
    Unknown,
}

impl Slip {
    /// The two fields of view are in degrees.
    pub fn in_fov(vertical: Estimate, horizontal: Estimate, across: Across) -> Option<Self> {
        let is_chosen = |fov: Estimate| fov.roundness() <= Roundness::TwoDigits && fov.tidy() % 5.0 == 0.0;
        if is_chosen(vertical) || is_chosen(horizontal) {
            return None;
        }
        // A program rounds the angle to an `f32`, and a tangent may be no better than that.
        let fov = Estimate { error: vertical.error + 1e-6 * vertical.value, ..vertical };
        let tried = |span: f64| {
            let angles = USUAL_DEGREES.into_iter().chain(10..=170).map(f64::from);
            angles.take((FALSE_ALARMS * span / (2.0 * fov.error)) as usize)
        };
        let has_its_sign =
            |slip: &Self| across == Across::Unknown || slip.turns_picture() == (across == Across::Negated);
        let too_narrow = tried(9.0).filter(|degrees| fov.could_be(degrees.to_radians())).map(Self::RadiansAsDegrees);
        let wrapped = tried(if across == Across::Negated { 180.0 * WHEN_TURNED } else { 180.0 })
            .filter(|degrees| fov.could_be(2.0 * (degrees / 2.0).tan().atan().abs().to_degrees()));
        too_narrow.chain(wrapped.map(Self::DegreesAsRadians)).find(has_its_sign)
    }

    /// Whether it leaves the tangent negative, which turns the picture by 180°.
    pub fn turns_picture(self) -> bool {
        matches!(self, Self::DegreesAsRadians(degrees) if (degrees / 2.0).tan() < 0.0)
    }
}
