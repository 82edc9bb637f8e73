//! Numbers and verdicts as people read them, the same in the terminal and in the window.

use glam::{DMat4, DVec3};

use crate::math::{Camera, ProjectionKind, Side};

/// With commas between the thousands.
pub fn grouped(count: u64) -> String {
    if count < 1000 { count.to_string() } else { format!("{},{:03}", grouped(count / 1000), count % 1000) }
}

/// To five significant digits or to the thousandth, whichever is finer, and with no zeros at the end.
pub fn short(value: f64) -> String {
    if value != 0.0 && !(1e-4..1e12).contains(&value.abs()) {
        return format!("{value:.3e}");
    }
    let decimals = (4.0 - value.abs().log10().floor()).clamp(3.0, 8.0) as usize;
    format!("{:.decimals$}", value + 0.0).trim_end_matches('0').trim_end_matches('.').to_owned()
}

pub fn short_all(values: &[f64]) -> String {
    values.iter().map(|&value| short(value)).collect::<Vec<_>>().join(", ")
}

/// For a column `width` wide: with `decimals` where they fit, and with an exponent where they would say nothing.
pub fn column(value: f64, width: usize, decimals: usize) -> String {
    // What rounding has left of a zero would only distract.
    let value = if value.abs() < 1e-13 { 0.0 } else { value };
    let is_legible = value == 0.0 || value.abs() >= 0.1_f64.powi(decimals as i32);
    let mut plain = (0..=decimals).rev().map(|decimals| format!("{value:.decimals$}"));
    plain
        .find(|text| is_legible && text.len() <= width)
        .unwrap_or_else(|| format!("{value:.*e}", width.saturating_sub(7)))
}

/// A matrix as it is written: four rows. Adding zero turns −0 into 0.
pub fn rows(matrix: DMat4) -> [[f64; 4]; 4] {
    [0, 1, 2, 3].map(|row| (matrix.row(row) + 0.0).to_array())
}

/// Such as `the left plane by 2.5, and the near plane by 0.1`.
pub fn planes_and_distances(rejections: impl Iterator<Item = (Side, f64)>) -> String {
    let each: Vec<_> = rejections.map(|(side, distance)| format!("the {side} plane by {}", short(distance))).collect();
    each.join(", and ")
}

/// Whether `camera` sees `point`, and if not, why.
pub fn verdict(camera: &Camera, point: DVec3) -> String {
    let frustum = camera.frustum();
    let planes =
        planes_and_distances(frustum.rejecting(point).map(|side| (side, -frustum.plane(side).distance(point))));
    let is_behind = camera.projection.kind() == ProjectionKind::Perspective && camera.view.distance_to(point) < 0.0;
    match (planes.is_empty(), is_behind) {
        (true, _) => "The point is in view.".into(),
        (false, false) => format!("The point is outside {planes}."),
        (false, true) => {
            format!("The point is behind the eye, so its pixel is a mirror image. It is outside {planes}.")
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_keep_what_matters() {
        assert_eq!([0, 999, 1000, 1_002_003].map(grouped), ["0", "999", "1,000", "1,002,003"]);
        assert_eq!([-0.0, 100.0, 0.123_456, 4_500_000.25].map(short), ["0", "100", "0.12346", "4500000.25"]);
        assert_eq!([1e-9, f64::INFINITY].map(short), ["1.000e-9", "inf"]);
        assert_eq!(
            [-1e-17, 1.5, -12_345.678, 2e-7].map(|x| column(x, 8, 4)),
            ["0.0000", "1.5000", "-12345.7", "2.0e-7"]
        );
    }
}
