//! The depth range of the scene as a camera sees it, which is what the near and far planes are fitted to.
//!
//! A depth is a distance along the gaze. Fits include the swept bounds, so they hold still while clips play.

use std::ops::Range;

use glam::DVec3;

use super::framing::Framing;
use super::geometry::{SidePlanes, depth_range_of};
use super::objects::{ObjectId, World};
use super::triangles::Triangles;
use crate::cull::Aabb;
use crate::math::{Camera, Frustum, Side, View};
use crate::scene::Bounds;

/// How many pixels a point can reach into the picture from outside it. See `LARGEST_POINT` in the shaders.
pub const POINT_REACH: f64 = 7.0;
/// How many pixels a line can reach into the picture from outside it.
pub const LINE_REACH: f64 = 2.0;

/// Measures how near and how far the scene lies along the gaze of a camera.
#[derive(Clone, Copy)]
pub struct DepthRanges<'a> {
    world: &'a World,
}

impl<'a> DepthRanges<'a> {
    pub fn of(world: &'a World) -> Self {
        Self { world }
    }

    /// Returns the depths that the framing bounds span. Depths behind the eye are negative.
    pub fn of_scene(self, view: &View) -> Range<f64> {
        depth_range_of(Framing::of(self.world).bounds(), view)
    }

    /// Returns a lower bound on the depth of everything in the picture of `camera`, ignoring its near and far planes.
    pub fn nearest_in_view(self, camera: &Camera) -> Option<f64> {
        self.minimum_in_view(camera, 0, |distances| distances.start)
    }

    /// Returns an upper bound on the depth of everything in the picture of `camera`, ignoring its near and far planes.
    pub fn farthest_in_view(self, camera: &Camera) -> Option<f64> {
        self.minimum_in_view(camera, 0, |distances| -distances.end).map(|least| -least)
    }

    /// Returns both bounds, but tighter: an object of a few triangles, such as a ground plane, is clipped to the
    /// picture.
    pub fn in_view(self, camera: &Camera) -> Option<Range<f64>> {
        const FEW_INDICES: usize = 3 * 32;
        let nearest = self.minimum_in_view(camera, FEW_INDICES, |distances| distances.start)?;
        Some(nearest..-self.minimum_in_view(camera, FEW_INDICES, |distances| -distances.end)?)
    }

    /// Returns the minimum of `measure` over the depth ranges of the objects in view.
    ///
    /// Most objects are measured by their boxes. Triangles are measured instead if the object has at most
    /// `few_indices`, or if its box is huge beside the picture, because such a box may be stretched by an outlier.
    fn minimum_in_view(self, camera: &Camera, few_indices: usize, measure: fn(Range<f64>) -> f64) -> Option<f64> {
        const HUGE_IN_PICTURES: f64 = 100.0;
        const ROUNDING: f64 = 1e-5;
        let sides = SidePlanes::new(&camera.widened_frustum(POINT_REACH), camera.view);
        let of_object = |id, bound| {
            let (bounds, is_invisible) = (self.world.object_bounds(id), !self.world.object(id).shows());
            let size = bounds.half_size().length();
            let picture = camera.projection.window_at(depth_range_of(bounds, &camera.view).end).size().length();
            if is_invisible || size < HUGE_IN_PICTURES * picture && self.world.index_count(id) > few_indices {
                return (!is_invisible).then_some(bound);
            }
            let triangles = Triangles::of(self.world, id).in_runs(|run| sides.of_box(run).is_some());
            let least = triangles.filter_map(|triangle| sides.of_triangle(triangle)).map(measure).reduce(f64::min)?;
            Some(least - ROUNDING * size)
        };
        let of_box = |aabb| sides.of_box(self.world.bounds_of(aabb)).map(measure);
        self.minimum_over_clips(of_box, of_object, f64::NEG_INFINITY)
    }

    /// Returns the lowest score in the current pose or at any other time in the clips. Other times are scored by their
    /// swept boxes alone, and those scores are raised to at least `floor`.
    fn minimum_over_clips(
        self,
        of_box: impl Fn(Aabb) -> Option<f64>,
        of_object: impl Fn(ObjectId, f64) -> Option<f64>,
        floor: f64,
    ) -> Option<f64> {
        let ever = self.world.swept.boxes.lowest(|aabb| of_box(aabb).map(|it| it.max(floor)), |_, bound| Some(bound));
        self.world.bvh.lowest(&of_box, of_object).into_iter().chain(ever).map(|best| best.score).reduce(f64::min)
    }

    /// A tighter [`nearest_in_view`](Self::nearest_in_view) for a perspective `camera`, where every halving of the near
    /// distance costs depth precision.
    ///
    /// Objects are measured by their boxes, except within `exact_within` of the eye. The eye may be inside those boxes,
    /// so their triangles are measured.
    pub fn nearest_surface(self, camera: &Camera, exact_within: f64) -> Option<f64> {
        let (sides, eye) = (SidePlanes::new(&camera.frustum(), camera.view), camera.view.eye());
        // A point in the picture's corner is this many times farther from the eye than its depth.
        let slant = camera.corners_at(1.0).into_iter().fold(1.0, |slant, corner| eye.distance(corner).max(slant));

        let of_box = |bounds: Bounds| {
            let gap = || bounds.distance_to(eye);
            sides.of_box(bounds).map(|distances| distances.start.max(gap() / slant))
        };
        let of_object = |id, bound: f64| {
            if bound >= exact_within {
                return bound;
            }
            let close =
                Triangles::of(self.world, id).in_runs(|run| of_box(run).is_some_and(|bound| bound < exact_within));
            let seen = close.filter(|&corners| !is_edge_on(corners, eye));
            seen.filter_map(|corners| sides.of_triangle(corners)).map(|it| it.start).fold(exact_within, f64::min)
        };
        let of_shown = |id, bound| self.world.object(id).shows().then(|| of_object(id, bound));
        self.minimum_over_clips(|aabb| of_box(self.world.bounds_of(aabb)), of_shown, exact_within)
    }
}

/// Returns each plane of `frustum` that has the object's whole box outside it, with the distance to the box.
pub fn rejecting_planes(world: &World, id: ObjectId, frustum: &Frustum) -> impl Iterator<Item = (Side, f64)> {
    let bounds = world.object_bounds(id);
    let outside_by = move |side| (side, -frustum.plane(side).box_distance(bounds.centre(), bounds.half_size()));
    Side::ALL.into_iter().map(outside_by).filter(|&(_, distance)| distance > 0.0)
}

/// A triangle whose plane holds the eye covers no pixel, as a floor does when the eye is on it.
fn is_edge_on([a, b, c]: [DVec3; 3], eye: DVec3) -> bool {
    let normal = (b - a).cross(c - a);
    (eye - a).dot(normal).abs() < 1e-12 * normal.length() * eye.distance(a).max(eye.distance(b))
}
