//! The cameras of a reconstruction, among a scene's.

use std::fmt;
use std::path::PathBuf;
use std::sync::Arc;

use glam::{DAffine3, DMat3, DVec2, DVec3, Vec2};

use super::ragged::Ragged;
use crate::math::{Axes, Camera, Direction, Distortion, Intrinsics, ProjectionKind, View, Viewport};

/// What the numbers of a pose mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PoseConvention {
    pub direction: Direction,
    pub axes: Axes,
}

impl PoseConvention {
    pub const COLMAP: Self = Self { direction: Direction::ViewFromWorld, axes: Axes::OpenCv };
    pub const NERF: Self = Self { direction: Direction::WorldFromView, axes: Axes::OpenGl };
    pub const SPLAT: Self = Self { direction: Direction::WorldFromView, axes: Axes::OpenCv };
    /// Those for a right-handed world.
    pub const ALL: [Self; 4] = [Self::NERF, Self::SPLAT, Self::COLMAP, Self { axes: Axes::OpenGl, ..Self::COLMAP }];

    /// With a file camera's axes, which are OpenGL's.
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

/// A lens as it was calibrated.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Calibration {
    pub kind: ProjectionKind,
    pub size: Viewport,
    /// An orthographic lens has its pixels per unit in place of focal lengths.
    pub intrinsics: Intrinsics,
    pub distortion: Distortion,
}

impl Calibration {
    /// Of a point of the plane one unit ahead, with x right and y down.
    pub fn pinhole_pixel(&self, point: DVec2) -> DVec2 {
        (self.intrinsics.matrix() * point.extend(1.0)).truncate()
    }

    /// The same, through the real lens. `None` if its distortion is not known.
    pub fn distorted_pixel(&self, point: DVec2) -> Option<DVec2> {
        self.distortion.apply(point).map(|bent| self.pinhole_pixel(bent))
    }

    /// Where the pinhole shows a point of the world on that plane. `None` at or behind a perspective eye.
    pub fn on_plane(&self, view: &View, point: DVec3) -> Option<DVec2> {
        let offset = point - view.eye();
        let across = DVec2::new(offset.dot(view.right()), -offset.dot(view.up()));
        let distance = if self.kind == ProjectionKind::Perspective { view.distance_to(point) } else { 1.0 };
        (distance > 0.0).then(|| across / distance)
    }

    /// Where this lens bends a point to, in the picture of `camera`, which is its pinhole at any size.
    pub fn project_distorted(&self, camera: &Camera, point: DVec3) -> Option<DVec2> {
        let view = Some(&camera.view).filter(|_| camera.projection.kind() == self.kind)?;
        let bent = self.distortion.apply(self.on_plane(view, point)?)?;
        camera.project(off_plane(view, bent)).map(DVec3::truncate)
    }

    /// The top left and bottom right corners of its picture, one unit ahead of `view`.
    pub fn corners(&self, view: &View) -> [DVec3; 2] {
        let Intrinsics { fx, fy, cx, cy } = self.intrinsics;
        [DVec2::ZERO, self.size.size()].map(|pixel| off_plane(view, (pixel - DVec2::new(cx, cy)) / DVec2::new(fx, fy)))
    }
}

fn off_plane(view: &View, point: DVec2) -> DVec3 {
    view.eye() + view.gaze() + point.x * view.right() - point.y * view.up()
}

#[derive(Clone, Debug, PartialEq)]
pub struct Photograph {
    /// As the reconstruction names it.
    pub file: String,
    /// Where that may be, the likeliest first.
    pub folders: Arc<[PathBuf]>,
    pub lens: Calibration,
    /// As it is in the file, whose format gives it the `convention`. It can be inverted.
    pub pose: DAffine3,
    pub convention: PoseConvention,
}

#[derive(Clone, Debug, Default)]
pub struct Tracks {
    /// As the file numbers the points.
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
