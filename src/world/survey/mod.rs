//! The cameras of a reconstruction as a whole: where they stand, which way is up, and how their poses are read.

mod aim;
mod diagnosis;
mod tracks;

use glam::{DAffine3, DVec3};

pub use self::tracks::Reprojection;
use super::findings::{PoseOverride, Survey};
use super::objects::World;
use super::outliers::{Sample, inlier_sphere};
use crate::math::View;
use crate::scene::{Bounds, Photograph, PoseConvention, Topology};

impl World {
    /// `None` with no reconstruction.
    pub fn survey(&self) -> Option<&Survey> {
        self.survey
            .get_or_init(|| {
                let scene = (!self.objects.is_empty()).then(|| self.present_bounds().centre());
                Survey::of(&self.views_as_read(self.pose_override, usize::MAX), scene)
            })
            .as_ref()
    }

    /// The reconstruction's, or else the format's.
    pub fn up(&self) -> DVec3 {
        self.survey().map_or(self.scene.up.direction(), |survey| survey.up)
    }

    /// How the reconstruction's poses are being read, and how its format has them.
    pub fn pose_conventions(&self) -> Option<[PoseConvention; 2]> {
        self.scene.photographs().next().map(|(_, first)| [self.pose_override.of(first), first.convention])
    }

    pub fn pose_override(&self) -> PoseOverride {
        self.pose_override
    }

    pub fn override_poses(&mut self, pose_override: PoseOverride) {
        self.pose_override = pose_override;
        for camera in &self.scene.cameras {
            let Some(photograph) = &camera.photograph else { continue };
            self.scene.nodes[camera.node.0 as usize].parent_from_node =
                pose_override.of(photograph).world_from_view(photograph.pose);
        }
        if self.survey.take().flatten().is_some() || self.scene.photographs().next().is_some() {
            self.diagnosis.take();
            self.forget_subject();
        }
    }

    /// At most so many of the cameras, taken evenly.
    fn views_as_read(&self, pose_override: PoseOverride, most: usize) -> Vec<(View, &Photograph)> {
        let all = self.scene.photographs();
        let some = all.clone().step_by(all.count().div_ceil(most).max(1));
        some.filter_map(|(_, photograph)| Some((view_as_read(photograph, pose_override)?, photograph))).collect()
    }
}

fn view_as_read(photograph: &Photograph, pose_override: PoseOverride) -> Option<View> {
    let DAffine3 { matrix3, translation } = pose_override.of(photograph).world_from_view(photograph.pose);
    View::look_to(translation, -matrix3.z_axis, matrix3.y_axis).ok()
}

impl Survey {
    fn of(cameras: &[(View, &Photograph)], scene_centre: Option<DVec3>) -> Option<Self> {
        const SPACING_SAMPLES: usize = 64;
        let views: Vec<View> = cameras.iter().map(|&(view, _)| view).collect();
        let eyes = || views.iter().map(View::eye);
        let middle = DVec3::from([0, 1, 2].map(|axis| median(eyes().map(|eye| eye[axis])).unwrap_or(0.0)));
        let radius = median(eyes().map(|eye| eye.distance(middle)))?;
        let to_nearest =
            |own: DVec3| eyes().map(|eye| eye.distance(own)).filter(|&it| it > 1e-6 * radius).reduce(f64::min);
        Some(Self {
            up: aim::snapped(
                scene_centre.and_then(|centre| aim::up_of_flyover(&views, centre)).unwrap_or(aim::up(&views)),
            ),
            gaze: aim::mean(&views, View::gaze),
            bounds: bounds_without_outliers(eyes()),
            spacing: median(eyes().step_by(views.len().div_ceil(SPACING_SAMPLES)).filter_map(to_nearest))
                .unwrap_or(0.0),
        })
    }
}

fn bounds_without_outliers(points: impl Iterator<Item = DVec3> + Clone) -> Bounds {
    let samples: Vec<Sample> =
        points.clone().map(|point| Sample { element: [point; 3], topology: Topology::Points, count: 1.0 }).collect();
    let inliers = inlier_sphere(&samples, Bounds::around(points.clone()), |sphere| {
        samples.iter().copied().filter(move |sample| !sphere.holds(&sample.element))
    });
    Bounds::around(points.filter(|&point| inliers.is_none_or(|sphere| sphere.holds(&[point]))))
}

fn median(values: impl Iterator<Item = f64>) -> Option<f64> {
    let mut values: Vec<f64> = values.collect();
    let middle = values.len().checked_sub(1)?.div_ceil(2);
    Some(*values.select_nth_unstable_by(middle, f64::total_cmp).1)
}
