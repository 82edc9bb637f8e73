//! Brings a material's factors into range. One that is absent is 1.

/// Bounds the factors that have no natural limit, so that products of them stay finite.
pub const LARGEST_FACTOR: f32 = 1e6;

pub fn fraction(factor: impl Into<Option<f32>>) -> f32 {
    bounded(factor.into()).clamp(0.0, 1.0)
}

pub fn bounded(factor: Option<f32>) -> f32 {
    factor.unwrap_or(1.0).clamp(-LARGEST_FACTOR, LARGEST_FACTOR)
}
