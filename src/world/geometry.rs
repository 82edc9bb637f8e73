//! Geometry on single triangles and boxes: areas, nearest points, and clipping to the sides of a frustum.

use std::ops::Range;

use glam::DVec3;

use crate::math::{Frustum, Plane, Side, View};
use crate::scene::Bounds;

/// Three corners. A line or a point is a degenerate triangle that repeats its last corner.
pub type Triangle = [DVec3; 3];

/// Returns the normal on a triangle's anticlockwise side, with the triangle's area as its length.
pub fn area_normal([a, b, c]: Triangle) -> DVec3 {
    (b - a).cross(c - a) / 2.0
}

/// Returns the fraction of `edge`, from 0 to 1, at which it comes closest to `offset`.
pub fn fraction_nearest(offset: DVec3, edge: DVec3) -> f64 {
    let fraction = offset.dot(edge) / edge.length_squared();
    if fraction.is_finite() { fraction.clamp(0.0, 1.0) } else { 0.0 }
}

pub fn nearest_point(triangle @ [a, b, c]: Triangle, point: DVec3) -> DVec3 {
    let (normal, edges) = (area_normal(triangle), [(a, b), (b, c), (c, a)]);
    if edges.iter().all(|&(from, to)| (to - from).cross(point - from).dot(normal) > 0.0) {
        return point - (point - a).project_onto(normal);
    }
    let on_edges = edges.map(|(from, to)| from.lerp(to, fraction_nearest(point - from, to - from)));
    on_edges
        .into_iter()
        .min_by(|one, other| one.distance_squared(point).total_cmp(&other.distance_squared(point)))
        .unwrap_or(a)
}

/// The four side planes of a frustum. They decide what is in the picture, whatever the near and far planes.
pub struct SidePlanes {
    planes: [Plane; 4],
    view: View,
}

impl SidePlanes {
    pub fn new(frustum: &Frustum, view: View) -> Self {
        Self { planes: [Side::Left, Side::Right, Side::Bottom, Side::Top].map(|side| frustum.plane(side)), view }
    }

    /// Returns the depths that a box spans, or `None` if it is wholly outside a plane.
    pub fn of_box(&self, bounds: Bounds) -> Option<Range<f64>> {
        let is_inside = |plane: &Plane| plane.box_distance(bounds.centre(), bounds.half_size()) >= 0.0;
        self.planes.iter().all(is_inside).then(|| depth_range_of(bounds, &self.view))
    }

    /// Clips a triangle to the planes (Sutherland–Hodgman), and returns the depths that the remainder spans.
    pub fn of_triangle(&self, triangle: Triangle) -> Option<Range<f64>> {
        // Each plane adds at most one corner, or two with rounding errors.
        let (mut corners, mut count) = ([DVec3::ZERO; 12], 3);
        corners[..3].copy_from_slice(&triangle);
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

/// Returns the distances along the gaze that a box spans. They are negative behind the eye.
pub fn depth_range_of(bounds: Bounds, view: &View) -> Range<f64> {
    let (middle, reach) = (view.distance_to(bounds.centre()), view.gaze().abs().dot(bounds.half_size()));
    middle - reach..middle + reach
}
