//! Changing the camera's lens.

use glam::DVec2;

use super::Session;
use crate::app::camera::{LensSettings, ResolvedCamera, Rig};
use crate::math::{CameraError, ProjectionKind};

/// The sine of the most that a gaze is lowered by, on the way to orthographic.
const MOST_LEVELLED: f64 = 0.35;

impl Session {
    /// An impossible one is refused, and [`fault`](Self::fault) says why.
    pub fn set_lens(&mut self, lens: LensSettings) {
        let typed = [(lens.near, self.rig.lens.near), (lens.far, self.rig.lens.far)]
            .map(|(new, old)| new.filter(|_| new != old));
        let behind_eye = typed.into_iter().flatten().find(|&it| it <= 0.0 && lens.kind == ProjectionKind::Perspective);
        let rig = Rig { lens, ..self.rig };
        self.fault =
            behind_eye.map(CameraError::NearNotPositive).or_else(|| rig.camera(&self.world, self.viewport()).err());
        if self.fault.is_none() {
            self.rig = rig;
        }
    }

    pub fn toggle_projection(&mut self) {
        let (before, was_gliding) = (self.rig, self.fly_controller.is_gliding());
        if self.freeze.is_none() {
            self.fly_controller.stop();
        }
        let is_free = self.freeze.is_none() && self.ride.is_none();
        let is_at = |rig: &Rig| {
            rig.lens == before.lens
                && (was_gliding
                    || rig.view.view_from_world().abs_diff_eq(before.view.view_from_world(), 1e-9 * rig.distance))
        };
        if let Some([raised, _]) = self.levelled.take().filter(|[_, level]| is_free && is_at(level)) {
            self.rig.lens.kind = ProjectionKind::Perspective;
            return self.fly_controller.glide(self.rig, Rig { lens: self.rig.lens, ..raised });
        }
        self.rig.toggle_projection(&self.world, self.viewport());
        self.ride.iter_mut().for_each(|ride| ride.view = self.rig.view);
        if let Some(level) = self.level_for_orthographic().filter(|_| is_free) {
            self.levelled = Some([self.rig, level]);
            self.fly_controller.glide(self.rig, level);
        }
    }

    /// Parallel sight lines that rise would show the floor's underside in place of what stands on it. So a gaze that is
    /// a little above level is levelled, and raised again on the way back.
    fn level_for_orthographic(&self) -> Option<Rig> {
        let Rig { view, up, lens, .. } = self.rig;
        let rises = lens.kind == ProjectionKind::Orthographic && (1e-6..MOST_LEVELLED).contains(&view.gaze().dot(up));
        let mut level =
            Some(self.rig).filter(|_| rises && self.eye_above_floor().is_some_and(|it| it < lens.height / 2.0))?;
        level.orbit(
            if self.walker.is_some() { view.eye() } else { level.target() },
            DVec2::Y * view.gaze().dot(up).asin(),
        );
        Some(level)
    }

    /// Whether the lower part of an orthographic picture is of what is under the floor.
    pub fn sees_under_floor(&self) -> bool {
        let ResolvedCamera { rig, camera } = &self.frame.resolved;
        let low = || camera.ray(DVec2::new(0.5, 0.85) * camera.viewport.size()).at(camera.projection.near());
        let is_under = |height: f64| (rig.view.eye() - low()).dot(rig.up) > height;
        camera.projection.kind() == ProjectionKind::Orthographic
            && self.freeze.is_none()
            && self.eye_above_floor().is_some_and(is_under)
    }

    fn eye_above_floor(&self) -> Option<f64> {
        self.world.surface_along(self.rig.view.eye(), -self.rig.up)
    }
}
