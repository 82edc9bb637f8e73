//! What a view of the whole scene is a view of: its bulk, without strays that would shrink it to a dot.

use glam::DVec3;

use super::bulk::{Ball, Sample, Subject, bulk_of, farthest};
use super::element::area_normal;
use super::objects::{ObjectId, Winding, World};
use crate::scene::Extent;

/// About how many elements speak for the scene.
const SAMPLES: usize = 4096;
/// Nothing is a stray unless the scene reaches this many times as far as its bulk does.
const STRAYS_FROM: f64 = 4.0;
/// Nor if, framed whole, it would still be easy to see: if its area is this share of its reach squared.
const AMPLE_AREA: f64 = 0.25;
/// What is joined to the bulk, as a string is to a balloon, is no stray unless it reaches this many times as far.
const JOINED_STRAYS_FROM: f64 = 20.0;
/// A clip is framed whole unless it ranges over more than this many times the size of the present pose.
const SWEEPS_UP_TO: f64 = 12.0;
/// About as many points as can be visited without a pause being felt.
const MOST_POINTS: usize = 400_000;

impl World {
    /// A box around the subject. An empty scene, or one with no size, gets a unit box so that a camera can frame it.
    pub fn extent(&self) -> Extent {
        let extent = self.subject().extent;
        if extent.min == extent.max { Extent { min: extent.min - 0.5, max: extent.max + 0.5 } } else { extent }
    }

    /// Whether some of the scene is so far from the rest that framing leaves it out.
    pub fn has_strays(&self) -> bool {
        self.subject().bulk.is_some()
    }

    /// The subject is kept while clips play, and this has it found again.
    pub fn forget_subject(&mut self) {
        self.subject.take();
    }

    /// Points whose hull holds the subject.
    pub fn outline(&self) -> impl Iterator<Item = DVec3> {
        let swept = if self.subject().holds_sweeps { &self.sweeps.outline[..] } else { &[] };
        let cameras = self.survey().into_iter().flat_map(|survey| self.eyes_in(survey.extent));
        self.present_outline().chain(swept.iter().copied()).chain(cameras)
    }

    fn eyes_in(&self, extent: Extent) -> impl Iterator<Item = DVec3> {
        let eyes = self.scene.photographs().map(|(index, _)| self.scene.eye_of(&self.scene.cameras[index]));
        eyes.filter(move |eye| eye.clamp(extent.min, extent.max) == *eye)
    }

    /// The vertices, or if they are too many, the corners of boxes.
    fn present_outline(&self) -> Box<dyn Iterator<Item = DVec3> + '_> {
        let (ids, Subject { bulk, holds_sweeps, .. }) = (self.shown_objects(), *self.subject());
        if !(1..=MOST_POINTS / 8).contains(&ids.clone().count()) {
            return Box::new(self.extent().corners().into_iter());
        }
        let are_many = ids.clone().map(|id| self.part_of(self.object(id)).indices.len()).sum::<usize>() > MOST_POINTS;
        Box::new(ids.filter(move |&id| !holds_sweeps || self.stays_still(id)).flat_map(
            move |id| -> Box<dyn Iterator<Item = DVec3>> {
                let (corners, elements) = (self.object_extent(id).corners(), self.elements(id));
                match bulk {
                    _ if are_many && bulk.is_none_or(|bulk| bulk.holds(&corners)) => Box::new(corners.into_iter()),
                    Some(bulk) => Box::new(
                        elements.in_runs(move |run| bulk.meets(run)).filter(move |it| bulk.holds(it)).flatten(),
                    ),
                    None => Box::new(elements.all().flatten()),
                }
            },
        ))
    }

    /// For each of `gazes`, the area of the subject's faces that are drawn from that side, as projected along it.
    pub fn areas_shown<const N: usize>(&self, gazes: [DVec3; N]) -> [f64; N] {
        let (bulk, mut areas) = (self.subject().bulk, [0.0; N]);
        for sample in self.samples().iter().filter(|it| bulk.is_none_or(|bulk| bulk.holds(&it.element))) {
            for (area, gaze) in areas.iter_mut().zip(gazes) {
                let facing = -area_normal(sample.element).dot(gaze.normalize()) * sample.count;
                *area += match self.only_winding_drawn(sample.object) {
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
            let (whole, samples) = (self.shown_extent(), self.samples());
            let reach_from = |centre| farthest(&whole.corners(), centre);
            let bulk = bulk_of(&samples).filter(|bulk| reach_from(bulk.centre) > STRAYS_FROM * bulk.radius);
            let cropped = bulk.and_then(|Ball { centre, radius }| {
                let bulk = Ball { centre, radius: 1.5 * radius };
                (!bulk.is_an_end(&samples)).then(|| self.without_strays(bulk, &samples, reach_from(centre)))?
            });
            let present = cropped.unwrap_or(Subject { extent: whole, bulk: None, holds_sweeps: false });
            self.with_cameras(self.with_sweeps(present).unwrap_or(present))
        })
    }

    /// A reconstruction's cameras are part of what there is to see.
    fn with_cameras(&self, subject: Subject) -> Subject {
        let Some(survey) = self.survey() else { return subject };
        Subject {
            extent: if self.objects.is_empty() { survey.extent } else { subject.extent.union(survey.extent) },
            ..subject
        }
    }

    /// A subject that is the same at every moment of the clips, unless what there is to see would be small in that.
    fn with_sweeps(&self, present: Subject) -> Option<Subject> {
        let swept = Some(Extent::around(self.sweeps.outline.iter().copied())).filter(|it| !it.is_empty())?;
        let still = self.shown_objects().filter(|&id| self.stays_still(id)).map(|id| self.object_extent(id));
        let extent =
            if present.bulk.is_some() { swept.union(present.extent) } else { still.fold(swept, Extent::union) };
        let [size, present_size] = [extent, present.extent].map(|it| it.half_size().length());
        let is_hidden_now = present_size == 0.0 || self.shown_objects().next().is_none();
        (is_hidden_now || size <= SWEEPS_UP_TO * present_size).then_some(Subject {
            extent,
            holds_sweeps: true,
            ..present
        })
    }

    fn stays_still(&self, id: ObjectId) -> bool {
        self.sweeps.objects.binary_search(&id).is_err()
    }

    fn shown_extent(&self) -> Extent {
        let has_invisible = self.objects.iter().any(|object| !object.shows());
        let shown = has_invisible.then(|| self.shown_objects().map(|id| self.object_extent(id)).reduce(Extent::union));
        shown.flatten().unwrap_or(self.present_extent())
    }

    pub(super) fn samples(&self) -> Vec<Sample> {
        let objects: Vec<_> = self.shown_objects().step_by(self.objects.len().div_ceil(SAMPLES).max(1)).collect();
        let indices: usize = objects.iter().map(|&id| self.part_of(self.object(id)).indices.len()).sum();
        // An odd step does not keep to the same side of every box.
        let step = (indices / (2 * SAMPLES)) | 1;
        let of_object = |object| {
            self.elements(object).sampled(step).map(move |(element, count)| Sample {
                object,
                element,
                count: count as f64,
            })
        };
        objects.into_iter().flat_map(of_object).collect()
    }

    /// `None` if there is ample to see without leaving anything out, as in a plain room around an intricate ornament.
    /// A sample can miss the room's few triangles, so here every one that is not in the bulk is visited.
    fn without_strays(&self, bulk: Ball, samples: &[Sample], reach: f64) -> Option<Subject> {
        let mut area: f64 = samples.iter().filter(|it| bulk.holds(&it.element)).map(Sample::area).sum();
        let mut extent = Extent::EMPTY;
        for id in self.shown_objects() {
            let own = self.object_extent(id);
            if bulk.holds(&own.corners()) {
                extent = extent.union(own);
            } else if bulk.meets(own) || own.half_size().length() > reach / 100.0 {
                for element in self.elements(id).all() {
                    if bulk.holds(&element) {
                        extent = extent.union(Extent::around(element));
                    } else if reach < JOINED_STRAYS_FROM * bulk.radius && element.iter().any(|&it| bulk.holds(&[it])) {
                        return None;
                    } else {
                        area += area_normal(element).length();
                    }
                }
            }
        }
        (area < AMPLE_AREA * reach * reach && !extent.is_empty()).then_some(Subject {
            extent,
            bulk: Some(bulk),
            holds_sweeps: false,
        })
    }
}
