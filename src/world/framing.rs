//! Framing: the bounds that a view of the whole scene must show.
//!
//! The framing bounds hold the visible objects without their outliers, the cameras of a reconstruction, and the places
//! that the playing clips move things to.

use std::ops::Range;

use glam::DVec3;

use super::geometry::{Triangle, area_normal};
use super::objects::{ObjectId, Winding, World};
use super::outliers::{FramingBounds, Sample, Sphere, inlier_sphere};
use super::reconstruction::cameras::camera_stats;
use super::triangles::{Triangles, sample, samples};
use crate::scene::Bounds;

/// A clip is framed whole unless it ranges over more than this many times the size of the current pose.
const MAX_SWEPT_RATIO: f64 = 12.0;
/// About this many points can be visited without a noticeable pause.
const MAX_POINTS: usize = 400_000;

/// Finds what a camera must take in to show the whole scene, or some of its objects.
#[derive(Clone, Copy)]
pub struct Framing<'a> {
    world: &'a World,
}

impl<'a> Framing<'a> {
    pub fn of(world: &'a World) -> Self {
        Self { world }
    }

    /// Returns the framing bounds. An empty scene, or one with no size, gets a unit box so that a camera can frame it.
    pub fn bounds(self) -> Bounds {
        let bounds = self.framing_bounds().bounds;
        if bounds.min == bounds.max { Bounds { min: bounds.min - 0.5, max: bounds.max + 0.5 } } else { bounds }
    }

    /// Returns whether some of the scene is so far from the rest that framing leaves it out.
    pub fn has_outliers(self) -> bool {
        self.framing_bounds().inliers.is_some()
    }

    /// Returns points whose convex hull holds everything that is framed. They give a tighter fit than the box does.
    pub fn hull_points(self) -> impl Iterator<Item = DVec3> {
        let swept = if self.framing_bounds().includes_swept { &self.world.swept.hull_points[..] } else { &[] };
        let cameras = camera_stats(self.world).into_iter().flat_map(move |stats| self.eyes_in(stats.bounds));
        self.current_hull_points().chain(swept.iter().copied()).chain(cameras)
    }

    fn eyes_in(self, bounds: Bounds) -> impl Iterator<Item = DVec3> {
        let eyes =
            self.world.scene.photographs().map(|(index, _)| self.world.scene.eye_of(&self.world.scene.cameras[index]));
        eyes.filter(move |eye| eye.clamp(bounds.min, bounds.max) == *eye)
    }

    /// Returns the vertices in the current pose, or the corners of boxes if there are too many vertices.
    fn current_hull_points(self) -> Box<dyn Iterator<Item = DVec3> + 'a> {
        let (ids, FramingBounds { inliers, includes_swept, .. }) = (self.world.shown_objects(), *self.framing_bounds());
        if !(1..=MAX_POINTS / 8).contains(&ids.clone().count()) {
            return Box::new(self.bounds().corners().into_iter());
        }
        let are_many = ids.clone().map(|id| self.world.index_count(id)).sum::<usize>() > MAX_POINTS;
        Box::new(ids.filter(move |&id| !includes_swept || self.stays_still(id)).flat_map(
            move |id| -> Box<dyn Iterator<Item = DVec3>> {
                let corners = self.world.object_bounds(id).corners();
                match inliers {
                    _ if are_many && inliers.is_none_or(|it| it.contains(&corners)) => Box::new(corners.into_iter()),
                    Some(sphere) => Box::new(self.vertices_within(id, sphere)),
                    None => Box::new(Triangles::of(self.world, id).all().flatten()),
                }
            },
        ))
    }

    /// Returns the vertices of the object's triangles that are wholly inside `sphere`.
    fn vertices_within(self, id: ObjectId, sphere: Sphere) -> impl Iterator<Item = DVec3> {
        Triangles::of(self.world, id)
            .in_runs(move |run| sphere.overlaps(run))
            .filter(move |triangle| sphere.contains(triangle))
            .flatten()
    }

    /// Returns, for each of `gazes`, the projected area of the framed faces that survive back-face culling.
    pub fn projected_areas<const N: usize>(self, gazes: [DVec3; N]) -> [f64; N] {
        let (inliers, mut areas) = (self.framing_bounds().inliers, [0.0; N]);
        for (object, sample) in samples(self.world) {
            if inliers.is_some_and(|sphere| !sphere.contains(&sample.triangle)) {
                continue;
            }
            for (area, gaze) in areas.iter_mut().zip(gazes) {
                let facing = -area_normal(sample.triangle).dot(gaze.normalize()) * sample.count;
                *area += match self.world.only_winding_drawn(object) {
                    None => facing.abs(),
                    Some(Winding::Anticlockwise) => facing.max(0.0),
                    Some(Winding::Clockwise) => (-facing).max(0.0),
                };
            }
        }
        areas
    }

    fn framing_bounds(self) -> &'a FramingBounds {
        self.world.framing.get_or_init(|| {
            let whole = self.shown_bounds();
            let samples: Vec<Sample> = samples(self.world).into_iter().map(|(_, sample)| sample).collect();
            let inliers = inlier_sphere(&samples, whole, |sphere| self.samples_outside(sphere));
            let bounds = inliers.map_or(whole, |sphere| self.bounds_within(sphere));
            let present = FramingBounds { bounds, inliers, includes_swept: false };
            self.with_cameras(self.with_swept_bounds(present).unwrap_or(present))
        })
    }

    /// Extends the bounds to the cameras of a reconstruction, which are part of what there is to see.
    fn with_cameras(self, framing: FramingBounds) -> FramingBounds {
        let Some(stats) = camera_stats(self.world) else { return framing };
        FramingBounds {
            bounds: if self.world.objects.is_empty() { stats.bounds } else { framing.bounds.union(stats.bounds) },
            ..framing
        }
    }

    /// Returns bounds that hold at every time in the clips, or `None` if nothing moves or the current pose would look
    /// too small in them.
    fn with_swept_bounds(self, present: FramingBounds) -> Option<FramingBounds> {
        let swept = Some(Bounds::around(self.world.swept.hull_points.iter().copied())).filter(|it| !it.is_empty())?;
        let still =
            self.world.shown_objects().filter(|&id| self.stays_still(id)).map(|id| self.world.object_bounds(id));
        let bounds =
            if present.inliers.is_some() { swept.union(present.bounds) } else { still.fold(swept, Bounds::union) };
        let [size, present_size] = [bounds, present.bounds].map(|it| it.half_size().length());
        let is_hidden_now = present_size == 0.0 || self.world.shown_objects().next().is_none();
        (is_hidden_now || size <= MAX_SWEPT_RATIO * present_size).then_some(FramingBounds {
            bounds,
            includes_swept: true,
            ..present
        })
    }

    fn stays_still(self, id: ObjectId) -> bool {
        self.world.swept.objects.binary_search(&id).is_err()
    }

    fn shown_bounds(self) -> Bounds {
        let has_invisible = self.world.objects.iter().any(|object| !object.shows());
        let shown = has_invisible
            .then(|| self.world.shown_objects().map(|id| self.world.object_bounds(id)).reduce(Bounds::union));
        shown.flatten().unwrap_or(self.world.current_bounds())
    }

    fn bounds_within(self, sphere: Sphere) -> Bounds {
        let mut bounds = Bounds::EMPTY;
        for id in self.world.shown_objects() {
            let own = self.world.object_bounds(id);
            if sphere.contains(&own.corners()) {
                bounds = bounds.union(own);
            } else if sphere.overlaps(own) {
                bounds = bounds.union(Bounds::around(self.vertices_within(id, sphere)));
            }
        }
        bounds
    }

    /// Returns every triangle that `sphere` does not contain. An object that is wholly outside it is only sampled.
    fn samples_outside(self, sphere: Sphere) -> impl Iterator<Item = Sample> {
        const INDICES_PER_OBJECT: usize = 48;
        let of_object = move |id| -> Box<dyn Iterator<Item = (Triangle, usize)>> {
            if sphere.overlaps(self.world.object_bounds(id)) {
                let triangles = Triangles::of(self.world, id).in_runs(move |run| !sphere.contains(&run.corners()));
                Box::new(triangles.filter(move |triangle| !sphere.contains(triangle)).map(|triangle| (triangle, 1)))
            } else {
                Box::new(Triangles::of(self.world, id).sampled((self.world.index_count(id) / INDICES_PER_OBJECT) | 1))
            }
        };
        let objects =
            self.world.shown_objects().filter(move |&id| !sphere.contains(&self.world.object_bounds(id).corners()));
        objects.flat_map(move |id| of_object(id).map(move |(triangle, count)| sample(self.world, id, triangle, count)))
    }

    /// Returns the box around the objects' vertices, or around their boxes if the vertices are too many for one frame.
    pub fn bounds_of_objects(self, objects: Range<ObjectId>) -> Bounds {
        const MAX_INDICES: usize = 60_000;
        let counts = objects.clone().take(MAX_INDICES + 1).map(|id| self.world.index_count(id));
        let is_small = counts.sum::<usize>() <= MAX_INDICES;
        let of_object = |id| {
            if is_small {
                Bounds::around(Triangles::of(self.world, id).all().flatten())
            } else {
                self.world.object_bounds(id)
            }
        };
        objects.map(of_object).fold(Bounds::EMPTY, Bounds::union)
    }

    /// Returns about `count` points that are spread over the objects.
    pub fn points_on(self, objects: Range<ObjectId>, count: usize) -> Vec<DVec3> {
        let (step, each) = (objects.len().div_ceil(count).max(1), count.div_ceil(objects.len().max(1)));
        let of_object = |id| Triangles::of(self.world, id).sampled(self.world.index_count(id).div_ceil(3 * each));
        objects.step_by(step).flat_map(of_object).map(|(corners, _)| corners.into_iter().sum::<DVec3>() / 3.0).collect()
    }
}
