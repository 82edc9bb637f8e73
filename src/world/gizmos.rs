//! Camera gizmos: the small frustums that mark where the scene's cameras are.

use glam::{DVec2, DVec3};

use super::framing::Framing;
use super::objects::World;
use super::reconstruction::cameras::camera_stats;
use crate::math::{Camera, View};
use crate::scene::{Bounds, FileCamera, FileLens};

/// Which cameras get a gizmo.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum GizmosFor {
    #[default]
    Photographs,
    All,
    None,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct GizmoStyle {
    pub cameras: GizmosFor,
    /// A factor on the default size, which is chosen to suit the scene.
    pub scale: f64,
}

impl Default for GizmoStyle {
    fn default() -> Self {
        Self { cameras: GizmosFor::default(), scale: 1.0 }
    }
}

/// A pyramid from a camera's eye to a rectangle in the shape of its picture.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CameraGizmo {
    pub camera: usize,
    pub eye: DVec3,
    /// The vector from the eye to the rectangle's centre. `right` and `up` lead from there to its edges.
    pub ahead: DVec3,
    pub right: DVec3,
    pub up: DVec3,
}

impl CameraGizmo {
    /// Returns the rectangle's corners: bottom left, bottom right, top right and top left.
    pub fn corners(&self) -> [DVec3; 4] {
        [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)]
            .map(|(x, y)| self.eye + self.ahead + x * self.right + y * self.up)
    }

    /// A long lens gives a thin pyramid and a wide lens a flat one, but each is about `size` across.
    fn new(index: usize, camera: &FileCamera, view: &View, size: f64) -> Self {
        let half_height = if let FileLens::Perspective { fov_y } = camera.lens { (fov_y / 2.0).tan() } else { 0.4 };
        let half = half_height * DVec2::new(camera.aspect.unwrap_or(1.5), 1.0);
        let depth = size * (0.6 / half.length()).min(1.5);
        let (right, up) = (depth * half.x * view.right(), depth * half.y * view.up());
        let [x, y] = camera.handling.shift.map(|shift| 2.0 * shift.clamp(-1.0, 1.0));
        Self { camera: index, eye: view.eye(), ahead: depth * view.gaze() + x * right + y * up, right, up }
    }

    /// Returns whether the gizmo's bounding rectangle on screen is within `reach` pixels of `pixel`.
    fn is_under(&self, camera: &Camera, pixel: DVec2, reach: f64) -> bool {
        let on_screen: Option<Vec<_>> =
            self.corners().into_iter().chain([self.eye]).map(|it| camera.project(it)).collect();
        let around = on_screen.map(|points| Bounds::around(points).grown(reach));
        around.is_some_and(|it| pixel.cmpge(it.min.truncate()).all() && pixel.cmple(it.max.truncate()).all())
    }
}

/// Builds and picks the gizmos of the cameras in a world.
#[derive(Clone, Copy)]
pub struct CameraGizmos<'a> {
    world: &'a World,
}

impl<'a> CameraGizmos<'a> {
    pub fn of(world: &'a World) -> Self {
        Self { world }
    }

    /// Returns the gizmos that `style` asks for, except any that `viewer` is inside or very close to.
    pub fn all(self, style: GizmoStyle, viewer: DVec3) -> impl Iterator<Item = CameraGizmo> {
        let is_wanted = move |camera: &FileCamera| {
            style.cameras == GizmosFor::All || (style.cameras == GizmosFor::Photographs && camera.photograph.is_some())
        };
        let mut wanted =
            self.world.scene.cameras.iter().enumerate().filter(move |(_, camera)| is_wanted(camera)).peekable();
        let size = if wanted.peek().is_some() { style.scale * self.size() } else { 0.0 };
        let gizmos = wanted.filter_map(move |(index, it)| {
            Some(CameraGizmo::new(index, it, &self.world.scene.view_through(it).ok()?, size))
        });
        gizmos.filter(move |gizmo| gizmo.eye.distance(viewer) > 2.0 * size)
    }

    /// Returns the gizmo under `pixel`. If there are several, the one whose centre is nearest wins.
    pub fn pick(self, style: GizmoStyle, camera: &Camera, pixel: DVec2) -> Option<CameraGizmo> {
        const REACH: f64 = 3.0;
        let miss = |gizmo: &CameraGizmo| {
            camera.project(gizmo.eye + 0.7 * gizmo.ahead).map_or(f64::INFINITY, |it| it.truncate().distance(pixel))
        };
        let under = self.all(style, camera.view.eye()).filter(|gizmo| gizmo.is_under(camera, pixel, REACH));
        under.min_by(|a, b| miss(a).total_cmp(&miss(b)))
    }

    /// Chooses a size at which neighbouring gizmos do not overlap, and none is too small to see in the scene.
    fn size(self) -> f64 {
        let scene = 2.0 * Framing::of(self.world).bounds().half_size().length();
        let (count, room) =
            (self.world.scene.cameras.len() as f64, if self.world.objects.is_empty() { 2.0 } else { 1.0 });
        let least = (0.15 / count.sqrt()).min(0.015) * room * scene;
        let most = if self.world.objects.is_empty() { (0.3 / count.sqrt()).max(0.04) } else { 0.04 } * scene;
        let spacing = camera_stats(self.world).map(|stats| stats.spacing).filter(|&spacing| spacing > 0.0);
        (0.6 * spacing.unwrap_or(scene)).clamp(least, most)
    }
}
