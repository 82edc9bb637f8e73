//! Where the scene lies against a camera: which planes reject an object, and how near and far the clip planes can be.

use std::ops::Range;

use glam::DVec3;

use super::{ObjectId, World};
use crate::math::{Camera, Frustum, Plane, Side, View};
use crate::scene::Extent;

impl World {
    /// Each plane that has the whole of an object's box outside it, and by how far.
    pub fn rejections(&self, id: ObjectId, frustum: &Frustum) -> impl Iterator<Item = (Side, f64)> {
        let extent = self.object_extent(id);
        let outside_by = move |side| (side, -frustum.plane(side).box_distance(extent.centre(), extent.half_size()));
        Side::ALL.into_iter().map(outside_by).filter(|&(_, distance)| distance > 0.0)
    }

    /// The distances along the gaze that the whole scene spans. Behind the eye they are negative.
    pub fn depth_range(&self, view: &View) -> Range<f64> {
        depth_range(self.extent(), view)
    }

    /// A distance that nothing in the picture of a perspective `camera` is nearer than, whatever its near and far.
    ///
    /// Boxes decide, except those within `closely` of the eye. The eye may be inside these, so their geometry decides.
    pub fn clearance(&self, camera: &Camera, closely: f64) -> Option<f64> {
        let (frustum, eye) = (camera.frustum(), camera.view.eye());
        let sides = [Side::Left, Side::Right, Side::Bottom, Side::Top].map(|side| frustum.plane(side));
        // A point in the picture's corner is this many times farther from the eye than its distance along the gaze.
        let slant = camera.corners_at(1.0).into_iter().fold(1.0, |slant, corner| eye.distance(corner).max(slant));

        let of_box = |extent: Extent| {
            let in_picture = sides.iter().all(|side| side.box_distance(extent.centre(), extent.half_size()) >= 0.0);
            let gap = || eye.distance(eye.max(extent.min).min(extent.max));
            in_picture.then(|| depth_range(extent, &camera.view).start.max(gap() / slant))
        };
        let of_object = |id, bound: f64| {
            if bound >= closely {
                return Some(bound);
            }
            let close = self.elements(id, |run| of_box(run).is_some_and(|bound| bound < closely));
            let seen = close.filter(|&corners| !is_edge_on(corners, eye));
            Some(seen.filter_map(|corners| nearest_within(corners, &sides, &camera.view)).fold(closely, f64::min))
        };
        self.hierarchy.lowest(|aabb| of_box(self.extent_of(aabb)), of_object).map(|best| best.score)
    }
}

fn depth_range(extent: Extent, view: &View) -> Range<f64> {
    let (middle, reach) = (view.distance_to(extent.centre()), view.gaze().abs().dot(extent.half_size()));
    middle - reach..middle + reach
}

/// A triangle whose plane holds the eye covers no pixel, as a floor does when the eye is on it.
fn is_edge_on([a, b, c]: [DVec3; 3], eye: DVec3) -> bool {
    let normal = (b - a).cross(c - a);
    (eye - a).dot(normal).abs() < 1e-12 * normal.length() * eye.distance(a).max(eye.distance(b))
}

/// The least distance of what is left of a triangle once each of `sides` has clipped it (Sutherland–Hodgman).
fn nearest_within(triangle: [DVec3; 3], sides: &[Plane; 4], view: &View) -> Option<f64> {
    // A side adds at most one corner, or with rounding two.
    let (mut corners, mut count) = ([DVec3::ZERO; 12], 3);
    corners[..3].copy_from_slice(&triangle);
    for side in sides {
        let (before, edges) = (corners, std::mem::take(&mut count));
        for (from, to) in (0..edges).map(|edge| (before[edge], before[(edge + 1) % edges])) {
            let (start, end) = (side.distance(from), side.distance(to));
            let crossing = ((start < 0.0) != (end < 0.0)).then(|| from.lerp(to, start / (start - end)));
            for corner in (start >= 0.0).then_some(from).into_iter().chain(crossing) {
                *corners.get_mut(count)? = corner;
                count += 1;
            }
        }
    }
    corners[..count].iter().map(|&corner| view.distance_to(corner)).reduce(f64::min)
}
