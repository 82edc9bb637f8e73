//! Measurements of a reconstruction's cameras under some pose convention: their statistics and reprojection errors.

use glam::{DAffine3, DVec2, DVec3};

use super::aim;
use super::findings::{CameraStats, PoseOverride};
use crate::math::{Distortion, View};
use crate::scene::{Bounds, Observation, Photograph, PoseConvention, Topology};
use crate::world::objects::World;
use crate::world::outliers::{Sample, inlier_sphere};

/// One observation of a reconstructed point, compared with the point's projection into that photograph.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Reprojection {
    pub camera: usize,
    pub pixel: DVec2,
    /// The error in the photograph's pixels. It is infinite behind the eye, and `None` if the distortion is not known.
    pub error: Option<f64>,
}

impl Reprojection {
    pub fn error_in_words(&self) -> String {
        match self.error {
            Some(f64::INFINITY) => "behind the eye".into(),
            Some(error) => format!("{error:.2} px off"),
            None => "unknown distortion".into(),
        }
    }
}

/// Returns the cached statistics, or `None` if the scene has no reconstruction.
pub fn camera_stats(world: &World) -> Option<&CameraStats> {
    world
        .camera_stats
        .get_or_init(|| {
            let scene = (!world.objects.is_empty()).then(|| world.current_bounds().centre());
            measure(&views_as_read(world, world.pose_override, usize::MAX), scene)
        })
        .as_ref()
}

/// Returns the convention that the poses are being read in, and then the one that their format states.
pub fn pose_conventions(world: &World) -> Option<[PoseConvention; 2]> {
    world.scene.photographs().next().map(|(_, first)| [world.pose_override.of(first), first.convention])
}

/// Returns an even sample of at most `most` cameras, with their poses read according to `pose_override`.
pub(super) fn views_as_read(world: &World, pose_override: PoseOverride, most: usize) -> Vec<(View, &Photograph)> {
    let all = world.scene.photographs();
    let some = all.clone().step_by(all.count().div_ceil(most).max(1));
    some.filter_map(|(_, photograph)| Some((view_as_read(photograph, pose_override)?, photograph))).collect()
}

pub(super) fn reprojections_as_read(
    world: &World,
    track: usize,
    pose_override: PoseOverride,
) -> impl Iterator<Item = Reprojection> {
    let point = world.scene.tracks.points[track];
    world.scene.tracks.observations.of(track).iter().filter_map(move |&Observation { camera, pixel }| {
        let (camera, pixel) = (camera as usize, pixel.as_dvec2());
        let photograph = world.scene.cameras[camera].photograph.as_deref()?;
        let error = match photograph.lens.on_plane(&view_as_read(photograph, pose_override)?, point) {
            Some(on_plane) => photograph.lens.distorted_pixel(on_plane).map(|projected| projected.distance(pixel)),
            // A panorama sees what is behind its eye, and an unknown lens may do so too.
            None if matches!(photograph.lens.distortion, Distortion::NoPinhole | Distortion::Unknown) => None,
            None => Some(f64::INFINITY),
        };
        Some(Reprojection { camera, pixel, error })
    })
}

fn view_as_read(photograph: &Photograph, pose_override: PoseOverride) -> Option<View> {
    let DAffine3 { matrix3, translation } = pose_override.of(photograph).world_from_view(photograph.pose);
    View::look_to(translation, -matrix3.z_axis, matrix3.y_axis).ok()
}

fn measure(cameras: &[(View, &Photograph)], scene_centre: Option<DVec3>) -> Option<CameraStats> {
    const SPACING_SAMPLES: usize = 64;
    let views: Vec<View> = cameras.iter().map(|&(view, _)| view).collect();
    let eyes = || views.iter().map(View::eye);
    let middle = DVec3::from([0, 1, 2].map(|axis| median(eyes().map(|eye| eye[axis])).unwrap_or(0.0)));
    let radius = median(eyes().map(|eye| eye.distance(middle)))?;
    let to_nearest = |own: DVec3| eyes().map(|eye| eye.distance(own)).filter(|&it| it > 1e-6 * radius).reduce(f64::min);
    Some(CameraStats {
        up: aim::snapped(scene_centre.and_then(|centre| aim::up_of_flyover(&views, centre)).unwrap_or(aim::up(&views))),
        gaze: aim::mean(&views, View::gaze),
        bounds: bounds_without_outliers(eyes()),
        spacing: median(eyes().step_by(views.len().div_ceil(SPACING_SAMPLES)).filter_map(to_nearest)).unwrap_or(0.0),
    })
}

fn bounds_without_outliers(points: impl Iterator<Item = DVec3> + Clone) -> Bounds {
    let samples: Vec<Sample> =
        points.clone().map(|point| Sample { triangle: [point; 3], topology: Topology::Points, count: 1.0 }).collect();
    let inliers = inlier_sphere(&samples, Bounds::around(points.clone()), |sphere| {
        samples.iter().copied().filter(move |sample| !sphere.contains(&sample.triangle))
    });
    Bounds::around(points.filter(|&point| inliers.is_none_or(|sphere| sphere.contains(&[point]))))
}

pub(super) fn median(values: impl Iterator<Item = f64>) -> Option<f64> {
    let mut values: Vec<f64> = values.collect();
    let middle = values.len().checked_sub(1)?.div_ceil(2);
    Some(*values.select_nth_unstable_by(middle, f64::total_cmp).1)
}
