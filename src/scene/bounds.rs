//! The axis-aligned bounding box (AABB), in `f64`.

use glam::{DAffine3, DVec3};

/// An axis-aligned box in the file's coordinates.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    pub min: DVec3,
    pub max: DVec3,
}

impl Bounds {
    /// The box that holds nothing. A union with it leaves any other box unchanged.
    pub const EMPTY: Self = Self { min: DVec3::INFINITY, max: DVec3::NEG_INFINITY };

    pub fn around(points: impl IntoIterator<Item = DVec3>) -> Self {
        points.into_iter().fold(Self::EMPTY, |bounds, point| bounds.union(Self { min: point, max: point }))
    }

    #[must_use]
    pub fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    pub fn centre(self) -> DVec3 {
        (self.min + self.max) / 2.0
    }

    pub fn half_size(self) -> DVec3 {
        (self.max - self.min) / 2.0
    }

    /// Returns the axis-aligned box around this box after a transform.
    #[must_use]
    pub fn transformed(self, to_from: DAffine3) -> Self {
        let (centre, half_size) = (to_from.transform_point3(self.centre()), to_from.matrix3.abs() * self.half_size());
        Self { min: centre - half_size, max: centre + half_size }
    }

    #[must_use]
    pub fn grown(self, by: f64) -> Self {
        Self { min: self.min - by, max: self.max + by }
    }

    pub fn is_empty(self) -> bool {
        self.min.cmpgt(self.max).any()
    }

    /// Returns the nearest point of the box, which is `point` itself if that is inside.
    pub fn nearest_to(self, point: DVec3) -> DVec3 {
        point.max(self.min).min(self.max)
    }

    pub fn distance_to(self, point: DVec3) -> f64 {
        point.distance(self.nearest_to(point))
    }

    /// Bits 0, 1 and 2 of a corner's index choose the larger x, y and z.
    pub fn corners(self) -> [DVec3; 8] {
        let choose = |corner: usize, axis: usize| if corner >> axis & 1 == 1 { self.max[axis] } else { self.min[axis] };
        std::array::from_fn(|corner| DVec3::new(choose(corner, 0), choose(corner, 1), choose(corner, 2)))
    }
}
