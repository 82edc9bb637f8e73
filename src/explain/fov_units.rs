//! Detects a field of view that was given in degrees where radians were expected, or the reverse.

use super::estimate::{Estimate, Roundness};

/// The angles that people type, the most common first.
const USUAL_DEGREES: [u8; 16] = [45, 60, 90, 75, 70, 50, 30, 80, 40, 65, 55, 35, 100, 110, 85, 120];
/// The accepted chance of a false match. Each angle tried matches by chance with a probability of about `2·error/span`,
/// which limits how many are tried.
const FALSE_MATCH_RATE: f64 = 0.003;
/// The accepted chance is this many times as large when the picture is turned by 180°, which a correct camera's never
/// is.
const TURNED_FACTOR: f64 = 20.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FovUnitError {
    /// This many degrees were passed to a function that takes radians.
    DegreesAsRadians(f64),
    /// This many degrees were converted to radians twice, or once for a function that takes degrees.
    RadiansAsDegrees(f64),
}

/// Which way x runs across the picture. Only a projection with no view in it reveals that.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum XDirection {
    Usual,
    Negated,
    Unknown,
}

impl FovUnitError {
    /// Looks for a common angle `θ` that gives the observed field of view when its unit is mistaken. Radians taken as
    /// degrees give `θ·π/180` degrees. Degrees taken as radians wrap round to `2·|atan(tan(θ/2))|`. Both arguments are
    /// in degrees.
    pub fn in_fov(vertical: Estimate, horizontal: Estimate, across: XDirection) -> Option<Self> {
        let is_chosen = |fov: Estimate| fov.roundness() <= Roundness::TwoDigits && fov.tidy() % 5.0 == 0.0;
        if is_chosen(vertical) || is_chosen(horizontal) {
            return None;
        }
        // A program rounds the angle to an `f32`, and its tangent may be no more precise than that.
        let fov = Estimate { error: vertical.error + 1e-6 * vertical.value, ..vertical };
        let tried = |span: f64| {
            let angles = USUAL_DEGREES.into_iter().chain(10..=170).map(f64::from);
            angles.take((FALSE_MATCH_RATE * span / (2.0 * fov.error)) as usize)
        };
        let has_its_sign = |fov_unit_error: &Self| {
            across == XDirection::Unknown || fov_unit_error.turns_picture() == (across == XDirection::Negated)
        };
        let too_narrow = tried(9.0).filter(|degrees| fov.could_be(degrees.to_radians())).map(Self::RadiansAsDegrees);
        let wrapped = tried(if across == XDirection::Negated { 180.0 * TURNED_FACTOR } else { 180.0 })
            .filter(|degrees| fov.could_be(2.0 * (degrees / 2.0).tan().atan().abs().to_degrees()));
        too_narrow.chain(wrapped.map(Self::DegreesAsRadians)).find(has_its_sign)
    }

    /// Whether the mistake makes `tan(fov/2)` negative, which turns the picture by 180°.
    pub fn turns_picture(self) -> bool {
        matches!(self, Self::DegreesAsRadians(degrees) if (degrees / 2.0).tan() < 0.0)
    }
}
