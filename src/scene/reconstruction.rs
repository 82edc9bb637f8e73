//! The data of a photogrammetric reconstruction: its photographs with their calibrations and poses, and its point
//! tracks.

use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;

use glam::{DAffine3, DMat3, DVec2, DVec3, Vec2};

use super::ragged::Ragged;
use crate::math::{Axes, Camera, Direction, Distortion, Intrinsics, ProjectionKind, View, Viewport};

/// How to read a pose matrix: the direction of the transform, and the camera's axes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PoseConvention {
    pub direction: Direction,
    pub axes: Axes,
}

impl PoseConvention {
    pub const COLMAP: Self = Self { direction: Direction::ViewFromWorld, axes: Axes::OpenCv };
    pub const NERF: Self = Self { direction: Direction::WorldFromView, axes: Axes::OpenGl };
    pub const SPLAT: Self = Self { direction: Direction::WorldFromView, axes: Axes::OpenCv };
    /// All the conventions for a right-handed world.
    pub const ALL: [Self; 4] = [Self::NERF, Self::SPLAT, Self::COLMAP, Self { axes: Axes::OpenGl, ..Self::COLMAP }];

    /// Converts `pose` to a camera-to-world transform with OpenGL's axes, which are those of a file's camera.
    pub fn world_from_view(self, pose: DAffine3) -> DAffine3 {
        let [right, up, gaze] = self.axes.right_up_gaze();
        let world_from_own = if self.direction == Direction::WorldFromView { pose } else { pose.inverse() };
        world_from_own * DAffine3::from_mat3(DMat3::from_cols(right, up, -gaze))
    }
}

impl fmt::Display for PoseConvention {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let direction = if self.direction == Direction::WorldFromView { "camera-to-world" } else { "world-to-camera" };
        write!(f, "{direction} with {} axes", if self.axes == Axes::OpenCv { "OpenCV's" } else { "OpenGL's" })
    }
}

/// The calibration of a real lens: its image size, intrinsics and distortion.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Calibration {
    pub kind: ProjectionKind,
    pub size: Viewport,
    /// An orthographic lens has pixels per unit in place of focal lengths.
    pub intrinsics: Intrinsics,
    pub distortion: Distortion,
}

impl Calibration {
    /// Returns the pixel of a point on the normalised image plane, which is one unit ahead, with x right and y down.
    pub fn pinhole_pixel(&self, point: DVec2) -> DVec2 {
        (self.intrinsics.matrix() * point.extend(1.0)).truncate()
    }

    /// Like [`pinhole_pixel`](Self::pinhole_pixel), but with distortion. Returns `None` if the distortion is not known.
    pub fn distorted_pixel(&self, point: DVec2) -> Option<DVec2> {
        self.distortion.apply(point).map(|bent| self.pinhole_pixel(bent))
    }

    /// Projects a world point onto the normalised image plane. Returns `None` if it is at or behind a perspective eye.
    pub fn on_plane(&self, view: &View, point: DVec3) -> Option<DVec2> {
        let offset = point - view.eye();
        let across = DVec2::new(offset.dot(view.right()), -offset.dot(view.up()));
        let distance = if self.kind == ProjectionKind::Perspective { view.distance_to(point) } else { 1.0 };
        (distance > 0.0).then(|| across / distance)
    }

    /// Projects a world point, with distortion, into the picture of `camera`, which is this lens's pinhole at any size.
    pub fn project_distorted(&self, camera: &Camera, point: DVec3) -> Option<DVec2> {
        if camera.projection.kind() != self.kind {
            return None;
        }
        let view = &camera.view;
        let bent = self.distortion.apply(self.on_plane(view, point)?)?;
        camera.project(off_plane(view, bent)).map(DVec3::truncate)
    }

    /// Returns the top left and bottom right corners of the picture, one unit ahead of `view`.
    pub fn corners(&self, view: &View) -> [DVec3; 2] {
        let Intrinsics { fx, fy, cx, cy } = self.intrinsics;
        [DVec2::ZERO, self.size.size()].map(|pixel| off_plane(view, (pixel - DVec2::new(cx, cy)) / DVec2::new(fx, fy)))
    }
}

fn off_plane(view: &View, point: DVec2) -> DVec3 {
    view.eye() + view.gaze() + point.x * view.right() - point.y * view.up()
}

/// One photograph of a reconstruction, with the camera that took it.
#[derive(Clone, Debug, PartialEq)]
pub struct Photograph {
    /// The image's file name, as the reconstruction gives it.
    pub file: String,
    /// The folders that may hold the image, with the likeliest first.
    pub folders: Arc<[PathBuf]>,
    pub lens: Calibration,
    /// The pose as the file has it, to be read in the format's `convention`. It is invertible.
    pub pose: DAffine3,
    pub convention: PoseConvention,
}

/// Which photographs saw each reconstructed point, and at which pixels.
#[derive(Clone, Debug, Default)]
pub struct Tracks {
    /// The id that the file gives each point.
    pub ids: Vec<u64>,
    pub points: Vec<DVec3>,
    pub observations: Ragged<Observation>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Observation {
    /// An index into [`Scene::cameras`](super::Scene::cameras).
    pub camera: u32,
    pub pixel: Vec2,
}
