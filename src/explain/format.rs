//! Rounds and formats the numbers in an explanation.

use glam::DVec3;

use crate::math::Viewport;
pub use crate::text::rounded;

/// Formats `value` to `digits` significant digits with no trailing zeros. Only very small and very large values get an
/// exponent.
pub fn figure(value: f64, digits: usize) -> String {
    // Adding zero turns −0 into 0.
    let round = rounded(value, digits) + 0.0;
    if round == 0.0 || (1e-5..1e12).contains(&round.abs()) { round.to_string() } else { format!("{round:e}") }
}

/// Formats `values` as `X,Y,Z`, which is how the command line takes a point.
pub fn figures(values: &[f64], digits: usize) -> String {
    values.iter().map(|&value| figure(value, digits)).collect::<Vec<_>>().join(",")
}

/// Formats a result to six significant digits. Large values get more, so that an eye far from the origin keeps two
/// decimals.
pub fn number(value: f64) -> String {
    let whole_digits = value.abs().log10().clamp(0.0, 12.0) as usize + 1;
    if value == f64::INFINITY { "infinite".to_owned() } else { figure(value, (whole_digits + 2).max(6)) }
}

/// Formats each value with [`number`], separated by commas.
pub fn numbers<const N: usize>(values: [f64; N]) -> String {
    values.map(number).join(", ")
}

/// Formats a vector as `(x, y, z)`.
pub fn vector(value: DVec3) -> String {
    format!("({})", numbers(value.to_array()))
}

/// Formats a picture's size as `WxH`.
pub fn size(picture: Viewport) -> String {
    format!("{}x{}", picture.width(), picture.height())
}
