//! The moves that a mouse makes, each of them exact and instant.

use std::f64::consts::FRAC_PI_2;
use std::ops::RangeInclusive;

use glam::{DQuat, DVec2, DVec3};

use super::rig::Rig;
use crate::math::{ProjectionKind, View, Viewport};

impl Rig {
    pub fn translate(&mut self, by: DVec3) {
        self.view = self.view.relative_to(-by);
    }

    /// Turns in place, right and down by `angles`.
    pub fn look(&mut self, angles: DVec2) {
        self.orbit(self.view.eye(), angles);
    }

    /// Turns right and down by `angles`, and swings round `pivot` so that it stays where it is in the picture.
    /// The turn stops at straight up and straight down.
    pub fn orbit(&mut self, pivot: DVec3, angles: DVec2) {
        let elevation = self.view.gaze().dot(self.up).atan2(self.view.up().dot(self.up));
        let raised = (elevation - angles.y).clamp(elevation.min(-FRAC_PI_2), elevation.max(FRAC_PI_2));
        let pitch = DQuat::from_axis_angle(self.view.right(), raised - elevation);
        let turn = DQuat::from_axis_angle(self.up, -angles.x) * pitch;
        self.place(pivot + turn * (self.view.eye() - pivot), turn * self.view.rotation());
    }

    /// Slides so that `held` moves across the picture by `pixels`.
    pub fn pan(&mut self, held: DVec3, pixels: DVec2, viewport: Viewport) {
        let height = self.lens.height_at(self.view.distance_to(held), viewport.aspect());
        let by = pixels * height / viewport.size().y;
        self.translate(by.y * self.view.up() - by.x * self.lens.pixel_aspect * self.view.right());
    }

    /// Magnifies `point` by `1 / scale`, leaving it where it is in the picture, while the view's size stays in `limits`.
    ///
    /// Perspective flies toward it. Orthographic shrinks the window and leaves the eye's plane where it is, so that it
    /// neither slices the surface ahead nor backs through a wall behind.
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

    /// Does nothing if either is not finite.
    pub(super) fn place(&mut self, eye: DVec3, rotation: DQuat) {
        self.view = View::look_to(eye, rotation * DVec3::NEG_Z, rotation * DVec3::Y).unwrap_or(self.view);
    }
}
