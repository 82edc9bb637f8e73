//! The axis-aligned bounding box (AABB), and how it is transformed with its object.

use glam::{Affine3A, Vec3, Vec3A};

/// Enough to cover the rounding of a few `f32` sums, relative to the size of their terms.
const ROUNDING: f32 = 4.0 * f32::EPSILON;

/// An axis-aligned bounding box.
#[doc(alias("bounding_box", "bounds"))]
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Aabb {
    /// The middle of the box.
    #[doc(alias = "center")]
    pub centre: Vec3,
    /// The distance from the middle to each face. It is never negative.
    #[doc(alias = "half_extents")]
    pub half_size: Vec3,
}

impl Aabb {
    /// The box that reaches `half_size` each way from `centre`.
    #[inline]
    pub fn new(centre: Vec3, half_size: Vec3) -> Self {
        Self { centre, half_size }
    }

    /// A box that holds both corners, however the halving rounds.
    #[inline]
    pub fn from_min_max(min: Vec3, max: Vec3) -> Self {
        let margin = ROUNDING * min.abs().max(max.abs());
        Self::new(0.5 * min + 0.5 * max, 0.5 * max - 0.5 * min + margin)
    }

    /// The corner with the smallest coordinates.
    #[inline]
    pub fn min(&self) -> Vec3 {
        self.centre - self.half_size
    }

    /// The corner with the largest coordinates.
    #[inline]
    pub fn max(&self) -> Vec3 {
        self.centre + self.half_size
    }

    /// The box around this one after any affine map, shears and mirrors included.
    ///
    /// Each of the three half-edges may point either way, so the new half size is `|M| · h`, with the absolute value
    /// taken of each entry. Taking it of the product instead lets the edges cancel, and the box comes out too small.
    #[inline]
    #[must_use]
    pub fn transformed(&self, to_from: &Affine3A) -> Self {
        let (centre, half_size) = (Vec3A::from(self.centre), Vec3A::from(self.half_size));
        // A GPU rounds as it transforms the vertices inside, in proportion to the terms that it adds.
        let padded = half_size + ROUNDING * (centre.abs() + half_size);
        let half_size = to_from.matrix3.abs() * padded + ROUNDING * to_from.translation.abs();
        Self::new(to_from.transform_point3a(centre).into(), half_size.into())
    }
}
