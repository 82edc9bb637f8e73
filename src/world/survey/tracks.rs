//! A reconstructed point, and how well each photograph that saw it agrees.

use glam::{DVec2, DVec3};
use rayon::prelude::*;

use super::view_as_read;
use crate::math::Distortion;
use crate::scene::Observation;
use crate::world::findings::PoseOverride;
use crate::world::objects::World;

/// One observation, beside the point's projection.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Reprojection {
    pub camera: usize,
    pub pixel: DVec2,
    /// In the photograph's pixels. It is infinite behind the eye, and `None` if the distortion is not known.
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

impl World {
    /// The number of the reconstructed point that is nearest to `point`, if it is within `reach`.
    pub fn track_near(&self, point: DVec3, reach: f64) -> Option<usize> {
        let distances = self.scene.tracks.points.par_iter().map(|own| own.distance_squared(point)).enumerate();
        distances
            .filter(|&(_, distance)| distance <= reach * reach)
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .map(|(track, _)| track)
    }

    /// The same, for a point that has been typed, with six digits or so.
    pub fn track_at(&self, point: DVec3) -> Option<usize> {
        self.track_near(point, 1e-4 * self.bounds().half_size().length())
    }

    pub fn reprojections(&self, track: usize) -> impl Iterator<Item = Reprojection> {
        self.reprojections_as_read(track, self.pose_override)
    }

    pub(super) fn reprojections_as_read(
        &self,
        track: usize,
        pose_override: PoseOverride,
    ) -> impl Iterator<Item = Reprojection> {
        let point = self.scene.tracks.points[track];
        self.scene.tracks.observations.of(track).iter().filter_map(move |&Observation { camera, pixel }| {
            let (camera, pixel) = (camera as usize, pixel.as_dvec2());
            let photograph = self.scene.cameras[camera].photograph.as_deref()?;
            let error = match photograph.lens.on_plane(&view_as_read(photograph, pose_override)?, point) {
                Some(on_plane) => photograph.lens.distorted_pixel(on_plane).map(|projected| projected.distance(pixel)),
                // A panorama sees what is behind its eye, and a lens that is not known may do so too.
                None if matches!(photograph.lens.distortion, Distortion::NoPinhole | Distortion::Unknown) => None,
                None => Some(f64::INFINITY),
            };
            Some(Reprojection { camera, pixel, error })
        })
    }
}
