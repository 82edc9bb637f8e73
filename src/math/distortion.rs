//! How a real lens bends the rays of a pinhole.

use glam::DVec2;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Distortion {
    #[default]
    None,
    /// Brown and Conrady's, as OpenCV has it, where each list is of the coefficients of r², r⁴ and so on:
    ///
    /// ```text
    /// x' = x · (1 + Σ over) / (1 + Σ under) + 2·p₁·x·y + p₂·(r² + 2x²)
    /// y' = y · (1 + Σ over) / (1 + Σ under) + 2·p₂·x·y + p₁·(r² + 2y²)
    /// ```
    Radial { over: [f64; 4], under: [f64; 3], tangential: [f64; 2] },
    /// Kannala and Brandt's: a ray at the angle θ lands at the radius θ·(1 + k₁θ² + k₂θ⁴ + k₃θ⁶ + k₄θ⁸).
    Fisheye([f64; 4]),
    /// Another that looks ahead, as a pinhole does.
    Unknown,
    /// One that is nothing like a pinhole, such as a panorama.
    NoPinhole,
}

impl Distortion {
    /// Where it moves a point of the plane one unit ahead, with x right and y down. `None` if that is not known.
    pub fn apply(self, point: DVec2) -> Option<DVec2> {
        let r2 = point.length_squared();
        match self {
            Self::None => Some(point),
            Self::Radial { over, under, tangential: [p1, p2] } => {
                let DVec2 { x, y } = point;
                let tangential =
                    DVec2::new(2.0 * p1 * x * y + p2 * (r2 + 2.0 * x * x), 2.0 * p2 * x * y + p1 * (r2 + 2.0 * y * y));
                Some(point * series(&over, r2) / series(&under, r2) + tangential)
            }
            Self::Fisheye(terms) => {
                let angle = r2.sqrt().atan();
                Some(point.normalize_or_zero() * angle * series(&terms, angle * angle))
            }
            Self::Unknown | Self::NoPinhole => None,
        }
    }
}

/// 1 + c₁·x + c₂·x² + …
fn series(coefficients: &[f64], x: f64) -> f64 {
    1.0 + coefficients.iter().rev().fold(0.0, |sum, coefficient| (sum + coefficient) * x)
}
