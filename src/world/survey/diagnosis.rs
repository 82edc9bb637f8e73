//! Whether the cameras face the wrong way, and which reading of their poses mends that.
//!
//! The best evidence decides: observations, if there are any; or else the scene; or else the cameras alone. A capture of
//! a room looks outward, just as an orbit with the wrong axes does, so that alone is never a fault.

use std::cell::Cell;

use glam::DVec3;

use super::{aim, median};
use crate::math::{Camera, ClipSpace, Projection, ProjectionKind, View};
use crate::scene::{Photograph, PoseConvention};
use crate::util::distortion::Distortion;
use crate::world::findings::{Diagnosis, Rereading, Symptom};
use crate::world::objects::World;
use crate::world::side_planes::SidePlanes;

/// So many speak for all.
const CAMERAS: usize = 64;
const TRACKS: usize = 500;

impl World {
    pub fn diagnosis(&self) -> Option<Diagnosis> {
        *self.diagnosis.get_or_init(|| {
            let [current, _] = self.pose_conventions()?;
            let others = PoseConvention::ALL.into_iter().filter(|&other| other != current);
            match self.share_reprojected(self.rereading) {
                Some(share) => self.by_observations(share, others),
                None if self.objects.is_empty() => self.by_cameras(others),
                None => self.by_scene(others),
            }
        })
    }

    fn by_observations(&self, share: f64, others: impl Iterator<Item = PoseConvention>) -> Option<Diagnosis> {
        let cure = || best(others, |other| self.share_reprojected(other.into()).filter(|&share| share > 0.7));
        (share < 0.3).then(|| Diagnosis { symptom: Symptom::Misplaced, cure: cure() })
    }

    /// Of some observations, those within a twentieth of the picture of their point's projection.
    fn share_reprojected(&self, rereading: Rereading) -> Option<f64> {
        let count = self.scene.tracks.points.len();
        let sightings = (0..count)
            .step_by(count.div_ceil(TRACKS).max(1))
            .flat_map(|it| self.sightings_as_read(it, rereading).take(8));
        let width = |camera: usize| Some(self.scene.cameras[camera].photograph.as_ref()?.lens.size.size().x);
        share(sightings.filter_map(|it| Some(it.error? < width(it.camera)? / 20.0)))
    }

    fn by_scene(&self, others: impl Iterator<Item = PoseConvention> + Clone) -> Option<Diagnosis> {
        let seeing =
            |rereading| share(self.sample_cameras(rereading).iter().map(|camera| self.shows_something(camera)));
        let cure = if seeing(self.rereading)? < 0.5 {
            let worth = |other: PoseConvention| {
                Some(seeing(other.into()).filter(|&share| share > 0.85)? + self.aim(other.into()).unwrap_or(0.0))
            };
            best(others, worth)
        } else {
            Some(best(others, |other| self.subject_missed(other.into()))?)
        };
        Some(Diagnosis { symptom: Symptom::Blind, cure })
    }

    /// Whether a triangle is in its picture, or more points than a few strays.
    fn shows_something(&self, camera: &Camera) -> bool {
        const STRAYS: usize = 10;
        let sides = SidePlanes::new(&camera.frustum(), camera.view);
        let total: usize = self.parts().iter().take(STRAYS).map(|part| part.indices.len()).sum();
        let left = Cell::new(if self.parts().len() < STRAYS { STRAYS.min(total / 100 + 1) } else { STRAYS });
        let is_open = |extent| left.get() > 0 && sides.of_box(extent).is_some_and(|distances| distances.end > 0.0);
        let visit = |id, _| {
            for element in
                self.elements(id).in_runs(is_open).filter(|&it| sides.of_element(it).is_some_and(|it| it.end > 0.0))
            {
                left.set(if element[0] == element[1] { left.get().saturating_sub(1) } else { 0 });
            }
            None
        };
        self.hierarchy.lowest(|aabb| is_open(self.extent_of(aabb)).then_some(0.0), visit);
        left.get() == 0
    }

    /// How much of the scene is close about a point that the `other` reading's cameras look at, where that is much and the
    /// present ones miss it. A background lets those see something all the same.
    fn subject_missed(&self, other: Rereading) -> Option<f64> {
        let cameras = self.sample_cameras(other);
        let focus = aim::focus(&views(&cameras)).filter(|&focus| share_seeing(&cameras, focus) > 0.8)?;
        let reach = median(cameras.iter().map(|camera| camera.view.eye().distance(focus)))? / 2.0;
        let close = share(self.samples().iter().map(|sample| sample.element[0].distance(focus) < reach))?;
        (close > 0.15 && share_seeing(&self.sample_cameras(self.rereading), focus) < 0.4).then_some(close)
    }

    fn by_cameras(&self, others: impl Iterator<Item = PoseConvention>) -> Option<Diagnosis> {
        let current = self.sample_cameras(self.rereading);
        if current.len() < 4 || self.aim(self.rereading).is_some_and(|share| share > 0.4) {
            return None;
        }
        let [_, stated] = self.pose_conventions()?;
        let strangeness = |rereading| strangeness(&views(&self.sample_cameras(rereading)), stated);
        let lead = |other: PoseConvention| {
            self.aim(other.into()).filter(|&share| share > 0.8)?;
            Some(strangeness(self.rereading) - strangeness(other.into())).filter(|&lead| lead > 0.5)
        };
        Some(Diagnosis { symptom: Symptom::Scattered, cure: Some(best(others, lead)?) })
    }

    /// The share of the cameras that see the point where their axes meet.
    fn aim(&self, rereading: Rereading) -> Option<f64> {
        let cameras = self.sample_cameras(rereading);
        aim::focus(&views(&cameras)).map(|focus| share_seeing(&cameras, focus))
    }

    fn sample_cameras(&self, rereading: Rereading) -> Vec<Camera> {
        let camera = |(view, photograph): (View, &Photograph)| {
            let lens = Some(photograph.lens).filter(|lens| lens.distortion != Distortion::NoPinhole)?;
            let window = lens.intrinsics.window_at(1.0, lens.size);
            let projection = match lens.kind {
                ProjectionKind::Perspective => Projection::perspective_off_centre(window, 1.0, 2.0),
                ProjectionKind::Orthographic => Projection::orthographic_off_centre(window, 1.0, 2.0),
            };
            Some(Camera::new(view, projection.ok()?, ClipSpace::VULKAN, lens.size))
        };
        self.views_as_read(rereading, CAMERAS).into_iter().filter_map(camera).collect()
    }
}

/// How unlike any capture it is to hold cameras so, whether they look in or out. Each sign counts about 1.
fn strangeness(views: &[View], stated: PoseConvention) -> f64 {
    let (up, eye) = (aim::up(views), aim::mean(views, View::eye));
    // A world that COLMAP has chosen has y down.
    let is_upside_down = (if stated == PoseConvention::NERF { up.y } else { -up.y }).min(up.z) < -0.97;
    let looks_out = aim::focus(views).is_some_and(|focus| views.iter().all(|view| view.distance_to(focus) < 0.0));
    let is_on_one_spot = views.iter().all(|view| view.eye().distance(eye) < 1e-3 * eye.length());
    let signs = [
        is_upside_down,
        aim::snapped(up).abs().max_element() < 1.0,
        looks_out && aim::mean(views, View::gaze).dot(up) < -0.45,
        // That is what inverting an orbit about the origin leaves.
        is_on_one_spot && eye.truncate().length() < 1e-3 * eye.length(),
    ];
    (8.0 * aim::roll(views)).min(2.0) + signs.into_iter().map(f64::from).sum::<f64>()
}

fn views(cameras: &[Camera]) -> Vec<View> {
    cameras.iter().map(|camera| camera.view).collect()
}

/// A point at an eye is where the axes of a panorama meet, and is no subject.
fn share_seeing(cameras: &[Camera], point: DVec3) -> f64 {
    let sees = |camera: &Camera| {
        let is_ahead = camera.view.distance_to(point) > 1e-4 * (point.length() + camera.view.eye().length());
        let pixel = camera.project(point).filter(|_| is_ahead).map(|pixel| pixel.truncate() / camera.viewport.size());
        pixel.is_some_and(|share| share.min_element() > 0.0 && share.max_element() < 1.0)
    };
    share(cameras.iter().map(sees)).unwrap_or(0.0)
}

/// `None` of nothing.
fn share(outcomes: impl Iterator<Item = bool>) -> Option<f64> {
    let (hits, count) = outcomes.fold((0.0, 0.0), |(hits, count), is_hit| (hits + f64::from(is_hit), count + 1.0));
    (count > 0.0).then(|| hits / count)
}

fn best(
    choices: impl Iterator<Item = PoseConvention>,
    worth: impl Fn(PoseConvention) -> Option<f64>,
) -> Option<PoseConvention> {
    choices
        .filter_map(|choice| Some((choice, worth(choice)?)))
        .max_by(|a, b| a.1.total_cmp(&b.1))
        .map(|(choice, _)| choice)
}
