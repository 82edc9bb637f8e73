//! Changing the camera's lens.

use glam::{DVec2, DVec3};

use super::Session;
use crate::controls::{Lens, Rig, Shot};
use crate::math::{CameraError, ProjectionKind};

/// The sine of the most that a gaze is lowered by, on the way to orthographic.
const MOST_LEVELLED: f64 = 0.35;

impl Session {
    /// An impossible one is refused, and [`fault`](Self::fault) says why.
    pub fn set_lens(&mut self, lens: Lens) {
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

    /// Parallel sight lines that rise would show the floor's underside in place of what stands on it. So a gaze that is
    /// a little above level is levelled, and raised again on the way back.
    pub fn toggle_projection(&mut self) {
        let is_free = self.freeze.is_none() && self.ride.is_none();
        if self.freeze.is_none() {
            self.pilot.stop();
        }
        self.rig.toggle_projection(&self.world, self.viewport());
        self.ride.iter_mut().for_each(|ride| ride.view = self.rig.view);

        let (gaze, up) = (self.rig.view.gaze(), self.rig.up);
        let rises_from_floor = || {
            (1e-6..MOST_LEVELLED).contains(&gaze.dot(up))
                && self.eye_above_floor().is_some_and(|it| it < self.rig.lens.height / 2.0)
        };
        let levels = is_free && self.rig.lens.kind == ProjectionKind::Orthographic && rises_from_floor();
        let level = |gaze: DVec3| gaze.reject_from_normalized(up).normalize();
        let raised = std::mem::replace(&mut self.gaze_before_levelling, levels.then_some(gaze));
        let goal =
            if levels { Some(level(gaze)) } else { raised.filter(|&it| is_free && level(it).abs_diff_eq(gaze, 1e-6)) };
        match goal {
            Some(gaze) if self.walker.is_some() => {
                self.rig.look(DVec2::Y * (self.rig.view.gaze().dot(up).asin() - gaze.dot(up).asin()))
            }
            Some(gaze) => self.pilot.glide(self.rig, self.rig.turned_to(gaze)),
            None => {}
        }
    }

    /// Whether the lower part of an orthographic picture is of what is under the floor.
    pub fn sees_under_floor(&self) -> bool {
        let Shot { rig, camera } = &self.frame.shot;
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
