//! What the mouse and fingers do. Positions are in the picture's own pixels, so the display's scale does not come into it.

use glam::{DVec2, DVec3};

use super::Session;
use crate::app::camera::ZOOM_PER_NOTCH;
use crate::world::RayQuery;

impl Session {
    /// What a drag or the wheel takes hold of at `pixel`: a surface, or the air as far away as the target.
    pub fn point_under(&self, pixel: DVec2) -> DVec3 {
        let camera = self.frame.viewing_camera();
        self.surface_under(pixel).unwrap_or_else(|| camera.ray(pixel).at(camera.view.distance_to(self.target())))
    }

    /// What to orbit: the surface at `pixel`, or failing that the target.
    pub fn pivot_under(&self, pixel: DVec2) -> DVec3 {
        self.surface_under(pixel).unwrap_or_else(|| self.target())
    }

    pub fn look(&mut self, angles: DVec2) {
        self.fly_controller.stop_gliding();
        self.flown().look(angles);
    }

    /// On foot, it looks instead; and there is no panning and no zooming.
    pub fn orbit(&mut self, pivot: DVec3, angles: DVec2) {
        if self.is_walking() {
            return self.look(angles / 2.0);
        }
        self.fly_controller.stop_gliding();
        self.flown().orbit(pivot, angles);
    }

    pub fn pan(&mut self, held: DVec3, pixels: DVec2) {
        if !self.is_walking() {
            self.fly_controller.stop_gliding();
            let viewport = self.viewport();
            self.flown().pan(held, pixels, viewport);
        }
    }

    pub fn zoom(&mut self, pixel: DVec2, notches: f64) {
        self.zoom_toward(self.point_under(pixel), notches);
    }

    /// Makes what is at `held` look `ratio` times as large. Fingers that meet give no ratio, and change nothing.
    pub fn magnify(&mut self, held: DVec3, ratio: f64) {
        self.zoom_toward(held, ratio.ln() / ZOOM_PER_NOTCH);
    }

    fn zoom_toward(&mut self, held: DVec3, notches: f64) {
        if notches.is_finite() && !self.is_walking() {
            self.take_over();
            self.fly_controller.zoom_toward(held, notches);
        }
    }

    /// Returns the new speed, in units a second.
    pub fn change_speed(&mut self, notches: f64) -> f64 {
        self.fly_controller.change_speed(notches);
        self.fly_controller.speed(&self.frame.viewing().rig)
    }

    fn target(&self) -> DVec3 {
        let rig = self.frame.viewing().rig;
        if self.shows_world_in_place() { rig.with_useful_target(&self.world, self.viewport()) } else { rig }.target()
    }

    fn surface_under(&self, pixel: DVec2) -> Option<DVec3> {
        let query = self.shows_world_in_place().then(|| RayQuery::through(self.frame.viewing_camera(), pixel))?;
        self.world.pick(&query).map(|hit| hit.point)
    }

    pub(super) fn shows_world_in_place(&self) -> bool {
        self.freeze.is_none_or(|freeze| freeze.position() == 0.0)
    }
}
