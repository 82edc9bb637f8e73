//! What a view of the whole scene shows: all that can be seen but its outliers, its cameras, and where its clips go.

use glam::DVec3;

use super::element::{Element, area_normal};
use super::objects::{ObjectId, Winding, World};
use super::outliers::{Sample, Sphere, Subject, inlier_sphere};
use crate::scene::Bounds;

/// About how many elements speak for the scene.
const SAMPLES: usize = 4096;
/// A clip is framed whole unless it ranges over more than this many times the size of the present pose.
const SWEEPS_UP_TO: f64 = 12.0;
/// About as many points as can be visited without a pause being felt.
const MOST_POINTS: usize = 400_000;

impl World {
    /// A box around the subject. An empty scene, or one with no size, gets a unit box so that a camera can frame it.
    pub fn bounds(&self) -> Bounds {
        let bounds = self.subject().bounds;
        if bounds.min == bounds.max { Bounds { min: bounds.min - 0.5, max: bounds.max + 0.5 } } else { bounds }
    }

    /// Whether some of the scene is so far from the rest that framing leaves it out.
    pub fn has_outliers(&self) -> bool {
        self.subject().inliers.is_some()
    }

    /// The subject is kept while clips play, and this has it found again.
    pub fn forget_subject(&mut self) {
        self.subject.take();
    }

    /// Points whose hull holds the subject.
    pub fn outline(&self) -> impl Iterator<Item = DVec3> {
        let swept = if self.subject().holds_sweeps { &self.sweeps.outline[..] } else { &[] };
        let cameras = self.survey().into_iter().flat_map(|survey| self.eyes_in(survey.bounds));
        self.present_outline().chain(swept.iter().copied()).chain(cameras)
    }

    fn eyes_in(&self, bounds: Bounds) -> impl Iterator<Item = DVec3> {
        let eyes = self.scene.photographs().map(|(index, _)| self.scene.eye_of(&self.scene.cameras[index]));
        eyes.filter(move |eye| eye.clamp(bounds.min, bounds.max) == *eye)
    }

    /// The vertices, or if they are too many, the corners of boxes.
    fn present_outline(&self) -> Box<dyn Iterator<Item = DVec3> + '_> {
        let (ids, Subject { inliers, holds_sweeps, .. }) = (self.shown_objects(), *self.subject());
        if !(1..=MOST_POINTS / 8).contains(&ids.clone().count()) {
            return Box::new(self.bounds().corners().into_iter());
        }
        let are_many = ids.clone().map(|id| self.index_count(id)).sum::<usize>() > MOST_POINTS;
        Box::new(ids.filter(move |&id| !holds_sweeps || self.stays_still(id)).flat_map(
            move |id| -> Box<dyn Iterator<Item = DVec3>> {
                let corners = self.object_bounds(id).corners();
                match inliers {
                    _ if are_many && inliers.is_none_or(|it| it.holds(&corners)) => Box::new(corners.into_iter()),
                    Some(sphere) => Box::new(self.vertices_within(id, sphere)),
                    None => Box::new(self.elements(id).all().flatten()),
                }
            },
        ))
    }

    /// The corners of those of an object's elements that `sphere` holds.
    fn vertices_within(&self, id: ObjectId, sphere: Sphere) -> impl Iterator<Item = DVec3> {
        self.elements(id).in_runs(move |run| sphere.meets(run)).filter(move |element| sphere.holds(element)).flatten()
    }

    /// For each of `gazes`, the area of the subject's faces that are drawn from that side, as projected along it.
    pub fn areas_shown<const N: usize>(&self, gazes: [DVec3; N]) -> [f64; N] {
        let (inliers, mut areas) = (self.subject().inliers, [0.0; N]);
        for (object, sample) in self.samples() {
            if inliers.is_some_and(|sphere| !sphere.holds(&sample.element)) {
                continue;
            }
            for (area, gaze) in areas.iter_mut().zip(gazes) {
                let facing = -area_normal(sample.element).dot(gaze.normalize()) * sample.count;
                *area += match self.only_winding_drawn(object) {
                    None => facing.abs(),
                    Some(Winding::Anticlockwise) => facing.max(0.0),
                    Some(Winding::Clockwise) => (-facing).max(0.0),
                };
            }
        }
        areas
    }

    fn subject(&self) -> &Subject {
        self.subject.get_or_init(|| {
            let whole = self.shown_bounds();
            let samples: Vec<Sample> = self.samples().into_iter().map(|(_, sample)| sample).collect();
            let inliers = inlier_sphere(&samples, whole, |sphere| self.samples_outside(sphere));
            let bounds = inliers.map_or(whole, |sphere| self.bounds_within(sphere));
            let present = Subject { bounds, inliers, holds_sweeps: false };
            self.with_cameras(self.with_sweeps(present).unwrap_or(present))
        })
    }

    /// A reconstruction's cameras are part of what there is to see.
    fn with_cameras(&self, subject: Subject) -> Subject {
        let Some(survey) = self.survey() else { return subject };
        Subject {
            bounds: if self.objects.is_empty() { survey.bounds } else { subject.bounds.union(survey.bounds) },
            ..subject
        }
    }

    /// A subject that is the same at every moment of the clips, unless what there is to see would be small in that.
    fn with_sweeps(&self, present: Subject) -> Option<Subject> {
        let swept = Some(Bounds::around(self.sweeps.outline.iter().copied())).filter(|it| !it.is_empty())?;
        let still = self.shown_objects().filter(|&id| self.stays_still(id)).map(|id| self.object_bounds(id));
        let bounds =
            if present.inliers.is_some() { swept.union(present.bounds) } else { still.fold(swept, Bounds::union) };
        let [size, present_size] = [bounds, present.bounds].map(|it| it.half_size().length());
        let is_hidden_now = present_size == 0.0 || self.shown_objects().next().is_none();
        (is_hidden_now || size <= SWEEPS_UP_TO * present_size).then_some(Subject {
            bounds,
            holds_sweeps: true,
            ..present
        })
    }

    fn stays_still(&self, id: ObjectId) -> bool {
        self.sweeps.objects.binary_search(&id).is_err()
    }

    fn shown_bounds(&self) -> Bounds {
        let has_invisible = self.objects.iter().any(|object| !object.shows());
        let shown = has_invisible.then(|| self.shown_objects().map(|id| self.object_bounds(id)).reduce(Bounds::union));
        shown.flatten().unwrap_or(self.present_bounds())
    }

    fn bounds_within(&self, sphere: Sphere) -> Bounds {
        let mut bounds = Bounds::EMPTY;
        for id in self.shown_objects() {
            let own = self.object_bounds(id);
            if sphere.holds(&own.corners()) {
                bounds = bounds.union(own);
            } else if sphere.meets(own) {
                bounds = bounds.union(Bounds::around(self.vertices_within(id, sphere)));
            }
        }
        bounds
    }

    /// Some thousands of elements, taken evenly, each with its object.
    pub(super) fn samples(&self) -> Vec<(ObjectId, Sample)> {
        let object_step = self.objects.len().div_ceil(SAMPLES).max(1);
        let objects: Vec<_> = self.shown_objects().step_by(object_step).collect();
        let indices: usize = objects.iter().map(|&id| self.index_count(id)).sum();
        // An odd step does not keep to the same side of every box.
        let step = (indices / (2 * SAMPLES)) | 1;
        let mut samples = Vec::new();
        for id in objects {
            for (element, count) in self.elements(id).sampled(step) {
                samples.push((id, self.sample(id, element, count * object_step)));
            }
        }
        samples
    }

    /// Every element that `sphere` does not hold. Of an object that lies wholly outside it, a few stand for all.
    fn samples_outside(&self, sphere: Sphere) -> impl Iterator<Item = Sample> {
        const INDICES_PER_OBJECT: usize = 48;
        let of_object = move |id| -> Box<dyn Iterator<Item = (Element, usize)>> {
            if sphere.meets(self.object_bounds(id)) {
                let elements = self.elements(id).in_runs(move |run| !sphere.holds(&run.corners()));
                Box::new(elements.filter(move |element| !sphere.holds(element)).map(|element| (element, 1)))
            } else {
                Box::new(self.elements(id).sampled((self.index_count(id) / INDICES_PER_OBJECT) | 1))
            }
        };
        let objects = self.shown_objects().filter(move |&id| !sphere.holds(&self.object_bounds(id).corners()));
        objects.flat_map(move |id| of_object(id).map(move |(element, count)| self.sample(id, element, count)))
    }

    fn sample(&self, id: ObjectId, element: Element, count: usize) -> Sample {
        Sample { element, topology: self.primitive(self.cluster_of(self.object(id))).topology, count: count as f64 }
    }

    fn index_count(&self, id: ObjectId) -> usize {
        self.cluster_of(self.object(id)).indices.len()
    }
}
