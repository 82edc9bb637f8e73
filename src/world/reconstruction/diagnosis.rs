//! Diagnoses a reconstruction whose cameras face the wrong way, and finds the pose convention that fixes it.
//!
//! The best available evidence decides: the observations of points if there are any, or else the scene's geometry, or
//! else the cameras alone. A capture of a room looks outward, just as an orbit with the wrong axes does, so looking
//! outward is never a fault by itself.

use std::cell::Cell;

use glam::DVec3;

use super::aim;
use super::cameras::{median, pose_conventions, reprojections_as_read, views_as_read};
use super::findings::{Diagnosis, PoseOverride, Symptom};
use crate::math::{Camera, ClipSpace, Distortion, Projection, ProjectionKind, View};
use crate::scene::{Photograph, PoseConvention};
use crate::world::geometry::SidePlanes;
use crate::world::objects::World;
use crate::world::triangles::{Triangles, samples};

/// The checks sample at most this many cameras and tracks.
const CAMERAS: usize = 64;
const TRACKS: usize = 500;

/// How well the cameras suit the scene under one pose convention.
#[derive(Clone, Copy)]
struct Fit {
    /// The fraction of the cameras that see some of the scene.
    seeing: f64,
    /// The fraction of the scene's sampled points that some camera sees.
    covered: f64,
    aim: f64,
    implausibility: f64,
}

impl Fit {
    fn sees_far_more_than(self, other: Self) -> bool {
        other.covered < 0.2 && self.covered > 2.0 * other.covered + 0.1
    }

    fn merit(self) -> f64 {
        self.seeing + 2.0 * self.covered + 0.3 * self.aim - 0.8 * self.implausibility
    }
}

/// Tries each pose convention against the evidence that a world has.
#[derive(Clone, Copy)]
pub(super) struct Diagnoser<'a> {
    world: &'a World,
}

impl<'a> Diagnoser<'a> {
    pub(super) fn of(world: &'a World) -> Self {
        Self { world }
    }

    pub(super) fn diagnosis(self) -> Option<Diagnosis> {
        *self.world.diagnosis.get_or_init(|| {
            let [current, _] = pose_conventions(self.world)?;
            let others = PoseConvention::ALL.into_iter().filter(|&other| other != current);
            match self.share_reprojected(self.world.pose_override) {
                Some(share) => self.by_observations(share, others),
                None if self.world.objects.is_empty() => self.by_cameras(others),
                None => self.by_scene(others),
            }
        })
    }

    fn by_observations(self, share: f64, others: impl Iterator<Item = PoseConvention>) -> Option<Diagnosis> {
        let cure = || best(others, |other| self.share_reprojected(other.into()).filter(|&share| share > 0.7));
        (share < 0.3).then(|| Diagnosis { symptom: Symptom::Misplaced, cure: cure(), runner_up: None })
    }

    /// Returns the fraction of sampled observations whose reprojection error is under a twentieth of the picture's
    /// width.
    fn share_reprojected(self, pose_override: PoseOverride) -> Option<f64> {
        let count = self.world.scene.tracks.points.len();
        let reprojections = (0..count)
            .step_by(count.div_ceil(TRACKS).max(1))
            .flat_map(|it| reprojections_as_read(self.world, it, pose_override).take(8));
        let width = |camera: usize| Some(self.world.scene.cameras[camera].photograph.as_ref()?.lens.size.size().x);
        share(reprojections.filter_map(|it| Some(it.error? < width(it.camera)? / 20.0)))
    }

    fn by_scene(self, others: impl Iterator<Item = PoseConvention>) -> Option<Diagnosis> {
        let points: Vec<_> = samples(self.world).iter().step_by(8).map(|(_, sample)| sample.triangle[0]).collect();
        let current = self.fit(self.world.pose_override, &points)?;
        let fits =
            others.filter_map(|other| Some((other, self.fit(other.into(), &points).filter(|it| it.seeing > 0.85)?)));
        let fits: Vec<_> = fits.collect();
        let [read, _] = pose_conventions(self.world)?;
        let shows_fault = |&(other, fit): &(PoseConvention, Fit)| {
            // Only the other direction counts, because cameras in the middle of a room always see more if turned round.
            let loses_points =
                self.has_own_points() && other.direction != read.direction && fit.sees_far_more_than(current);
            let loses_subject = || fit.covered > current.covered + 0.1 && self.misses_subject_of(other.into(), &points);
            fit.implausibility < current.implausibility + 0.3 && (loses_points || loses_subject())
        };
        if current.seeing >= 0.5 && !fits.iter().any(shows_fault) {
            return None;
        }
        let [cure, runner_up] = likeliest(fits, read);
        Some(Diagnosis { symptom: Symptom::Blind, cure, runner_up })
    }

    /// Returns whether the geometry came with the cameras. A separate mesh may reach far beyond what was photographed,
    /// but each of a reconstruction's own points was seen.
    fn has_own_points(self) -> bool {
        self.world.scene.photographs().next().is_some_and(|(index, _)| index < self.world.own_cameras())
    }

    fn fit(self, pose_override: PoseOverride, points: &[DVec3]) -> Option<Fit> {
        let (cameras, [_, stated]) = (self.sample_cameras(pose_override), pose_conventions(self.world)?);
        Some(Fit {
            seeing: share(cameras.iter().map(|camera| self.shows_something(camera)))?,
            covered: share(points.iter().map(|&point| cameras.iter().any(|camera| sees(camera, point))))?,
            aim: self.aim(pose_override).unwrap_or(0.0),
            implausibility: implausibility(&views(&cameras), stated),
        })
    }

    /// Returns whether the camera's picture holds a triangle or a line, or more points than a few outliers.
    fn shows_something(self, camera: &Camera) -> bool {
        const MAX_OUTLIERS: usize = 10;
        let sides = SidePlanes::new(&camera.frustum(), camera.view);
        let total: usize = self.world.clusters().iter().take(MAX_OUTLIERS).map(|cluster| cluster.indices.len()).sum();
        let left = Cell::new(if self.world.clusters().len() < MAX_OUTLIERS {
            MAX_OUTLIERS.min(total / 100 + 1)
        } else {
            MAX_OUTLIERS
        });
        let is_open = |bounds| left.get() > 0 && sides.of_box(bounds).is_some_and(|distances| distances.end > 0.0);
        let visit = |id, _| {
            for triangle in Triangles::of(self.world, id)
                .in_runs(is_open)
                .filter(|&it| sides.of_triangle(it).is_some_and(|it| it.end > 0.0))
            {
                left.set(if triangle[0] == triangle[1] { left.get().saturating_sub(1) } else { 0 });
            }
            None
        };
        self.world.bvh.lowest(|aabb| is_open(self.world.bounds_of(aabb)).then_some(0.0), visit);
        left.get() == 0
    }

    /// Returns whether much of the scene lies near a point that the cameras look at under the `other` convention, but
    /// miss under the current one. This catches cameras that face the wrong way and still see a background.
    fn misses_subject_of(self, other: PoseOverride, points: &[DVec3]) -> bool {
        let cameras = self.sample_cameras(other);
        let Some(focus) = aim::focus(&views(&cameras)).filter(|&focus| share_seeing(&cameras, focus) > 0.8) else {
            return false;
        };
        let reach = median(cameras.iter().map(|camera| camera.view.eye().distance(focus))).unwrap_or(0.0) / 2.0;
        let close = share(points.iter().map(|point| point.distance(focus) < reach));
        close > Some(0.15) && share_seeing(&self.sample_cameras(self.world.pose_override), focus) < 0.4
    }

    fn by_cameras(self, mut others: impl Iterator<Item = PoseConvention> + Clone) -> Option<Diagnosis> {
        let current = self.sample_cameras(self.world.pose_override);
        if current.len() < 4 || self.aim(self.world.pose_override).is_some_and(|share| share > 0.4) {
            return None;
        }
        let [_, stated] = pose_conventions(self.world)?;
        let implausibility = |pose_override| implausibility(&views(&self.sample_cameras(pose_override)), stated);
        let lead = |other: PoseConvention| {
            self.aim(other.into()).filter(|&share| share > 0.8)?;
            Some(implausibility(self.world.pose_override) - implausibility(other.into())).filter(|&lead| lead > 0.5)
        };
        let cure = best(others.clone(), lead)?;
        // The same cameras, turned round, could be a capture of a room.
        let runner_up = others.find(|&it| {
            it != cure
                && it.direction == cure.direction
                && implausibility(it.into()) < implausibility(cure.into()) + 0.2
        });
        Some(Diagnosis { symptom: Symptom::Scattered, cure: Some(cure), runner_up })
    }

    /// Returns the fraction of the cameras that see the point where their optical axes meet.
    fn aim(self, pose_override: PoseOverride) -> Option<f64> {
        let cameras = self.sample_cameras(pose_override);
        aim::focus(&views(&cameras)).map(|focus| share_seeing(&cameras, focus))
    }

    fn sample_cameras(self, pose_override: PoseOverride) -> Vec<Camera> {
        let camera = |(view, photograph): (View, &Photograph)| {
            let lens = Some(photograph.lens).filter(|lens| lens.distortion != Distortion::NoPinhole)?;
            let window = lens.intrinsics.window_at(1.0, lens.size);
            let projection = match lens.kind {
                ProjectionKind::Perspective => Projection::perspective_off_centre(window, 1.0, 2.0),
                ProjectionKind::Orthographic => Projection::orthographic_off_centre(window, 1.0, 2.0),
            };
            Some(Camera::new(view, projection.ok()?, ClipSpace::VULKAN, lens.size))
        };
        views_as_read(self.world, pose_override, CAMERAS).into_iter().filter_map(camera).collect()
    }
}

/// Returns the best convention to replace the one that is `read`, and a runner-up if that cannot be ruled out.
fn likeliest(mut fits: Vec<(PoseConvention, Fit)>, read: PoseConvention) -> [Option<PoseConvention>; 2] {
    // The commonest mistake is to get only the axes wrong, so keeping the direction earns a bonus.
    let merit =
        |&(other, fit): &(PoseConvention, Fit)| fit.merit() + 0.1 * f64::from(other.direction == read.direction);
    fits.sort_by(|one, other| merit(other).total_cmp(&merit(one)));
    let is_close = |second: &&(PoseConvention, Fit)| {
        let (best, fit) = fits[0];
        merit(second) > merit(&fits[0]) - 0.25
            || (second.0.direction == best.direction && second.1.covered > 0.7 * fit.covered)
    };
    [fits.first(), fits.get(1).filter(is_close)].map(|it| it.map(|&(convention, _)| convention))
}

/// Scores how unlike a real capture these camera poses are, whether they look inward or outward. Each sign adds about
/// 1.
fn implausibility(views: &[View], stated: PoseConvention) -> f64 {
    let (up, eye) = (aim::up(views), aim::mean(views, View::eye));
    let looks_out = aim::focus(views).is_some_and(|focus| views.iter().all(|view| view.distance_to(focus) < 0.0));
    let is_on_one_spot = views.iter().all(|view| view.eye().distance(eye) < 1e-3 * eye.length());
    let signs = [
        (8.0 * aim::roll(views)).min(2.0),
        f64::from(up.z < -0.97),
        // A world frame that COLMAP chose has y down, and may have been converted to another format.
        0.25 * f64::from(if stated == PoseConvention::NERF { up.y < -0.97 } else { up.y > 0.97 }),
        f64::from(aim::snapped(up).abs().max_element() < 1.0),
        f64::from(looks_out) * (-1.1 * aim::mean(views, View::gaze).dot(up)).max(0.0),
        // Inverting the poses of an orbit about the origin puts every eye on one spot of the z axis.
        f64::from(is_on_one_spot && eye.truncate().length() < 1e-3 * eye.length()),
    ];
    signs.into_iter().sum()
}

fn views(cameras: &[Camera]) -> Vec<View> {
    cameras.iter().map(|camera| camera.view).collect()
}

/// A point at the eye itself does not count as seen. The axes of a panorama meet there, but it is not their subject.
fn sees(camera: &Camera, point: DVec3) -> bool {
    let is_ahead = camera.view.distance_to(point) > 1e-7 * (point.length() + camera.view.eye().length());
    let share = |pixel: DVec3| pixel.truncate() / camera.viewport.size();
    is_ahead && camera.project(point).map(share).is_some_and(|it| it.min_element() > 0.0 && it.max_element() < 1.0)
}

fn share_seeing(cameras: &[Camera], point: DVec3) -> f64 {
    share(cameras.iter().map(|camera| sees(camera, point))).unwrap_or(0.0)
}

/// Returns the fraction of `outcomes` that are true, or `None` if there are none.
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
