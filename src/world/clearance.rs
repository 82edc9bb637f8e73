//! Where the scene lies against a camera: which planes reject an object, and how near and far the clip planes can be.

use std::ops::Range;

use glam::DVec3;

use super::objects::{ObjectId, World};
use super::side_planes::{SidePlanes, depth_range};
use crate::cull::Aabb;
use crate::math::{Camera, Frustum, Side, View};
use crate::scene::Bounds;

impl World {
    /// Each plane that has the whole of an object's box outside it, and by how far.
    pub fn rejections(&self, id: ObjectId, frustum: &Frustum) -> impl Iterator<Item = (Side, f64)> {
        let bounds = self.object_bounds(id);
        let outside_by = move |side| (side, -frustum.plane(side).box_distance(bounds.centre(), bounds.half_size()));
        Side::ALL.into_iter().map(outside_by).filter(|&(_, distance)| distance > 0.0)
    }

    /// The distances along the gaze that the subject spans. Behind the eye they are negative.
    pub fn depth_range(&self, view: &View) -> Range<f64> {
        depth_range(self.bounds(), view)
    }

    /// A distance that nothing in the picture of `camera` is nearer than, whatever its near and far.
    pub fn nearest_in_view(&self, camera: &Camera) -> Option<f64> {
        self.least_in_view(camera, 0, |distances| distances.start)
    }

    /// A distance that nothing in the picture of `camera` is farther than, whatever its near and far.
    pub fn farthest_in_view(&self, camera: &Camera) -> Option<f64> {
        self.least_in_view(camera, 0, |distances| -distances.end).map(|least| -least)
    }

    /// Both, and tighter: a ground of a few triangles counts only where it is in the picture.
    pub fn depths_in_view(&self, camera: &Camera) -> Option<Range<f64>> {
        const FEW_INDICES: usize = 3 * 32;
        let nearest = self.least_in_view(camera, FEW_INDICES, |distances| distances.start)?;
        Some(nearest..-self.least_in_view(camera, FEW_INDICES, |distances| -distances.end)?)
    }

    /// Boxes decide, except those that dwarf the picture. One may hold a stray, so its geometry decides, as does that of a
    /// part with up to `few_indices`.
    fn least_in_view(&self, camera: &Camera, few_indices: usize, measure: fn(Range<f64>) -> f64) -> Option<f64> {
        const DWARFING: f64 = 100.0;
        const ROUNDING: f64 = 1e-5;
        let sides = SidePlanes::new(&camera.widened_frustum(POINT_REACH), camera.view);
        let of_object = |id, bound| {
            let (bounds, is_invisible) = (self.object_bounds(id), !self.object(id).shows());
            let size = bounds.half_size().length();
            let picture = camera.projection.window_at(depth_range(bounds, &camera.view).end).size().length();
            if is_invisible || size < DWARFING * picture && self.cluster_of(self.object(id)).indices.len() > few_indices
            {
                return (!is_invisible).then_some(bound);
            }
            let elements = self.elements(id).in_runs(|run| sides.of_box(run).is_some());
            let least = elements.filter_map(|element| sides.of_element(element)).map(measure).reduce(f64::min)?;
            Some(least - ROUNDING * size)
        };
        let of_box = |aabb| sides.of_box(self.bounds_of(aabb)).map(measure);
        self.lowest_ever(of_box, of_object, f64::NEG_INFINITY)
    }

    /// The lowest score now, or at any other moment of the clips. Those go by boxes alone, which count as no less than `floor`.
    fn lowest_ever(
        &self,
        of_box: impl Fn(Aabb) -> Option<f64>,
        of_object: impl Fn(ObjectId, f64) -> Option<f64>,
        floor: f64,
    ) -> Option<f64> {
        let ever = self.sweeps.boxes.lowest(|aabb| of_box(aabb).map(|it| it.max(floor)), |_, bound| Some(bound));
        self.hierarchy.lowest(&of_box, of_object).into_iter().chain(ever).map(|best| best.score).reduce(f64::min)
    }

    /// [`nearest_in_view`](Self::nearest_in_view) for a perspective `camera`, where every halving of it costs precision.
    ///
    /// Boxes decide, except those within `closely` of the eye. The eye may be inside these, so their geometry decides.
    pub fn clearance(&self, camera: &Camera, closely: f64) -> Option<f64> {
        let (sides, eye) = (SidePlanes::new(&camera.frustum(), camera.view), camera.view.eye());
        // A point in the picture's corner is this many times farther from the eye than its distance along the gaze.
        let slant = camera.corners_at(1.0).into_iter().fold(1.0, |slant, corner| eye.distance(corner).max(slant));

        let of_box = |bounds: Bounds| {
            let gap = || bounds.distance_to(eye);
            sides.of_box(bounds).map(|distances| distances.start.max(gap() / slant))
        };
        let of_object = |id, bound: f64| {
            if bound >= closely {
                return bound;
            }
            let close = self.elements(id).in_runs(|run| of_box(run).is_some_and(|bound| bound < closely));
            let seen = close.filter(|&corners| !is_edge_on(corners, eye));
            seen.filter_map(|corners| sides.of_element(corners)).map(|it| it.start).fold(closely, f64::min)
        };
        let of_shown = |id, bound| self.object(id).shows().then(|| of_object(id, bound));
        self.lowest_ever(|aabb| of_box(self.bounds_of(aabb)), of_shown, closely)
    }
}

/// How many pixels a point or a line can reach into the picture from outside it. See `LARGEST_POINT` in `scene.wgsl`.
pub const POINT_REACH: f64 = 7.0;
pub const LINE_REACH: f64 = 2.0;

/// A triangle whose plane holds the eye covers no pixel, as a floor does when the eye is on it.
fn is_edge_on([a, b, c]: [DVec3; 3], eye: DVec3) -> bool {
    let normal = (b - a).cross(c - a);
    (eye - a).dot(normal).abs() < 1e-12 * normal.length() * eye.distance(a).max(eye.distance(b))
}
