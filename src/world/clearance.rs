//! Where the scene lies against a camera: which planes reject an object, and how near and far the clip planes can be.

use std::ops::Range;

use glam::DVec3;

use super::{ObjectId, World};
use crate::math::{Camera, Frustum, Side, View};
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

        let of_box = |aabb| {
            let extent = self.extent_of(aabb);
            let in_picture = sides.iter().all(|side| side.box_distance(extent.centre(), extent.half_size()) >= 0.0);
            let gap = || eye.distance(eye.max(extent.min).min(extent.max));
            in_picture.then(|| depth_range(extent, &camera.view).start.max(gap() / slant))
        };
        let of_object = |id, of_box: f64| {
            if of_box >= closely {
                return Some(of_box);
            }
            let gap = self.elements(id).map(|corners| distance_to_triangle(eye, corners)).reduce(f64::min)?;
            Some(of_box.max(gap / slant))
        };
        self.hierarchy.lowest(of_box, of_object).map(|best| best.score)
    }
}

fn depth_range(extent: Extent, view: &View) -> Range<f64> {
    let (middle, reach) = (view.distance_to(extent.centre()), view.gaze().abs().dot(extent.half_size()));
    middle - reach..middle + reach
}

/// A triangle with no area is measured as its edges, which serves lines and points too.
fn distance_to_triangle(point: DVec3, [a, b, c]: [DVec3; 3]) -> f64 {
    let edges = [(a, b), (b, c), (c, a)];
    let normal = (b - a).cross(c - a);
    if edges.iter().all(|&(from, to)| (to - from).cross(point - from).dot(normal) > 0.0) {
        return (point - a).dot(normal).abs() / normal.length();
    }
    edges
        .map(|(from, to)| point.distance(nearest_on_segment(point, from, to)))
        .into_iter()
        .fold(f64::INFINITY, f64::min)
}

fn nearest_on_segment(point: DVec3, from: DVec3, to: DVec3) -> DVec3 {
    from.lerp(to, fraction_nearest(point - from, to - from))
}

/// How much of `edge`, from 0 to 1, comes closest to `offset`.
pub(super) fn fraction_nearest(offset: DVec3, edge: DVec3) -> f64 {
    let fraction = offset.dot(edge) / edge.length_squared();
    if fraction.is_finite() { fraction.clamp(0.0, 1.0) } else { 0.0 }
}
