//! Lens distortion: how a real lens departs from the pinhole model.

use glam::DVec2;

/// A distortion model, with its coefficients.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Distortion {
    #[default]
    None,
    /// The Brown–Conrady radial and tangential model, in OpenCV's rational form. `over` and `under` are the
    /// coefficients of r², r⁴ and so on in the numerator and the denominator:
    ///
    /// ```text
    /// x' = x · (1 + Σ over) / (1 + Σ under) + 2·p₁·x·y + p₂·(r² + 2x²)
    /// y' = y · (1 + Σ over) / (1 + Σ under) + 2·p₂·x·y + p₁·(r² + 2y²)
    /// ```
    Radial { over: [f64; 4], under: [f64; 3], tangential: [f64; 2] },
    /// The Kannala–Brandt fisheye model: a ray at the angle θ lands at the radius θ·(1 + k₁θ² + k₂θ⁴ + k₃θ⁶ + k₄θ⁸).
    Fisheye([f64; 4]),
    /// A model that is not implemented, but that looks ahead roughly as a pinhole does.
    Unknown,
    /// A model that is nothing like a pinhole, such as a panorama.
    NoPinhole,
}

impl Distortion {
    /// Distorts a point in normalized image coordinates, which lie on the plane one unit ahead, with x right and y
    /// down. Returns `None` if the model is not implemented.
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

/// Evaluates 1 + c₁·x + c₂·x² + …, by Horner's method.
fn series(coefficients: &[f64], x: f64) -> f64 {
    1.0 + coefficients.iter().rev().fold(0.0, |sum, coefficient| (sum + coefficient) * x)
}
