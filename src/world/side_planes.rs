//! The four planes around a camera's picture, which say what is in view whatever its near and far.

use std::ops::Range;

use glam::DVec3;

use super::element::Element;
use crate::math::{Frustum, Plane, Side, View};
use crate::scene::Bounds;

pub struct SidePlanes {
    planes: [Plane; 4],
    view: View,
}

impl SidePlanes {
    pub fn new(frustum: &Frustum, view: View) -> Self {
        Self { planes: [Side::Left, Side::Right, Side::Bottom, Side::Top].map(|side| frustum.plane(side)), view }
    }

    /// The distances that a box spans, unless it is outside a plane.
    pub fn of_box(&self, bounds: Bounds) -> Option<Range<f64>> {
        let is_inside = |plane: &Plane| plane.box_distance(bounds.centre(), bounds.half_size()) >= 0.0;
        self.planes.iter().all(is_inside).then(|| depth_range(bounds, &self.view))
    }

    /// The distances that are spanned by what is left of an element once each plane has clipped it (Sutherland–Hodgman).
    pub fn of_element(&self, element: Element) -> Option<Range<f64>> {
        // A side adds at most one corner, or with rounding two.
        let (mut corners, mut count) = ([DVec3::ZERO; 12], 3);
        corners[..3].copy_from_slice(&element);
        for plane in &self.planes {
            let (before, edges) = (corners, std::mem::take(&mut count));
            for (from, to) in (0..edges).map(|edge| (before[edge], before[(edge + 1) % edges])) {
                let (start, end) = (plane.distance(from), plane.distance(to));
                let crossing = ((start < 0.0) != (end < 0.0)).then(|| from.lerp(to, start / (start - end)));
                for corner in (start >= 0.0).then_some(from).into_iter().chain(crossing) {
                    *corners.get_mut(count)? = corner;
                    count += 1;
                }
            }
        }
        let distances = corners[..count].iter().map(|&corner| self.view.distance_to(corner));
        Some(distances.clone().reduce(f64::min)?..distances.reduce(f64::max)?)
    }
}

/// The distances along the gaze that a box spans. Behind the eye they are negative.
pub fn depth_range(bounds: Bounds, view: &View) -> Range<f64> {
    let (middle, reach) = (view.distance_to(bounds.centre()), view.gaze().abs().dot(bounds.half_size()));
    middle - reach..middle + reach
}
