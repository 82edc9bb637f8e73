//! The orbit controller: the moves that a mouse makes, which are orbit, look, pan and zoom.
//!
//! Each move is instant, and exact in that the point under the cursor stays under it.

use std::f64::consts::FRAC_PI_2;
use std::ops::RangeInclusive;

use glam::{DQuat, DVec2, DVec3};

use super::rig::Rig;
use crate::math::{ProjectionKind, View, Viewport};

impl Rig {
    /// Moves the eye and the target by a vector in world space.
    pub fn translate(&mut self, by: DVec3) {
        self.view = self.view.relative_to(-by);
    }

    /// Turns the camera about its own eye, as mouse look does: right by `angles.x` and down by `angles.y`.
    pub fn look(&mut self, angles: DVec2) {
        self.orbit(self.view.eye(), angles);
    }

    /// Turns right by `angles.x` and down by `angles.y`, swinging round `pivot` so that it keeps its place in the
    /// image.
    ///
    /// This is a turntable: yaw is about the world's up axis and pitch about the camera's right, so no roll builds up.
    /// The pitch stops at straight up and straight down.
    pub fn orbit(&mut self, pivot: DVec3, angles: DVec2) {
        let elevation = self.view.gaze().dot(self.up).atan2(self.view.up().dot(self.up));
        let raised = (elevation - angles.y).clamp(elevation.min(-FRAC_PI_2), elevation.max(FRAC_PI_2));
        let pitch = DQuat::from_axis_angle(self.view.right(), raised - elevation);
        let turn = DQuat::from_axis_angle(self.up, -angles.x) * pitch;
        self.place(pivot + turn * (self.view.eye() - pivot), turn * self.view.rotation());
    }

    /// Moves the camera parallel to the image plane, so that the world point `held` moves by `pixels` in the image.
    pub fn pan(&mut self, held: DVec3, pixels: DVec2, viewport: Viewport) {
        let height = self.lens.height_at(self.view.distance_to(held), viewport.aspect());
        let by = pixels * height / viewport.size().y;
        self.translate(by.y * self.view.up() - by.x * self.lens.pixel_aspect * self.view.right());
    }

    /// Magnifies the view by `1 / scale` about `point`, which keeps its place in the image.
    ///
    /// A perspective camera dollies toward the point, and its distance stays within `limits`. An orthographic camera
    /// shrinks its window instead, whose height stays within `limits`. It does not move along its gaze, so it neither
    /// slices the surface ahead nor backs through a wall behind.
    pub fn zoom(&mut self, point: DVec3, scale: f64, limits: RangeInclusive<f64>) {
        let toward = point - self.view.eye();
        let limited = |size: f64| scale.clamp((limits.start() / size).min(1.0), (limits.end() / size).max(1.0));
        match self.lens.kind {
            ProjectionKind::Perspective => {
                let scale = limited(toward.length());
                self.translate(toward * (1.0 - scale));
                self.distance *= scale;
            }
            ProjectionKind::Orthographic => {
                let scale = limited(self.lens.height);
                self.translate(toward.reject_from_normalized(self.view.gaze()) * (1.0 - scale));
                self.lens.height *= scale;
            }
        }
    }

    /// Sets the eye's position and orientation. It does nothing if either is not finite.
    pub(super) fn place(&mut self, eye: DVec3, rotation: DQuat) {
        self.view = View::look_to(eye, rotation * DVec3::NEG_Z, rotation * DVec3::Y).unwrap_or(self.view);
    }
}
