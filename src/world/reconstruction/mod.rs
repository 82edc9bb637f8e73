//! Checks on a photogrammetric reconstruction: where its cameras are, which way is up, and whether its poses are being
//! read in the right convention.

mod aim;
pub(super) mod cameras;
mod diagnosis;
pub(super) mod findings;

use glam::DVec3;
use rayon::prelude::*;

use self::cameras::{Reprojection, camera_stats, pose_conventions, reprojections_as_read};
use self::diagnosis::Diagnoser;
use self::findings::{CameraStats, Diagnosis};
use super::framing::Framing;
use super::objects::World;
use crate::scene::PoseConvention;

/// Answers questions about the cameras and points of a photogrammetric reconstruction.
#[derive(Clone, Copy)]
pub struct Reconstruction<'a> {
    world: &'a World,
}

impl<'a> Reconstruction<'a> {
    pub fn of(world: &'a World) -> Self {
        Self { world }
    }

    /// Returns `None` if the scene has no reconstruction.
    pub fn camera_stats(self) -> Option<&'a CameraStats> {
        camera_stats(self.world)
    }

    /// Returns the convention that the poses are being read in, and then the one that their format states.
    pub fn pose_conventions(self) -> Option<[PoseConvention; 2]> {
        pose_conventions(self.world)
    }

    /// Returns what is wrong if the poses seem to be read in the wrong convention.
    pub fn diagnosis(self) -> Option<Diagnosis> {
        Diagnoser::of(self.world).diagnosis()
    }

    /// Returns the up direction that the cameras suggest, or without a reconstruction, that of the file's format.
    pub fn up(self) -> DVec3 {
        camera_stats(self.world).map_or(self.world.scene.up.direction(), |stats| stats.up)
    }

    /// Returns the index of the reconstructed point that is nearest to `point`, if it is within `reach`.
    pub fn track_near(self, point: DVec3, reach: f64) -> Option<usize> {
        let distances = self.world.scene.tracks.points.par_iter().map(|own| own.distance_squared(point)).enumerate();
        distances
            .filter(|&(_, distance)| distance <= reach * reach)
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .map(|(track, _)| track)
    }

    /// Like [`track_near`](Self::track_near), for coordinates that were typed with about six digits.
    pub fn track_at(self, point: DVec3) -> Option<usize> {
        self.track_near(point, 1e-4 * Framing::of(self.world).bounds().half_size().length())
    }

    pub fn reprojections(self, track: usize) -> impl Iterator<Item = Reprojection> {
        reprojections_as_read(self.world, track, self.world.pose_override)
    }
}
