//! What the mouse and fingers do. Positions are in the picture's own pixels, so the display's scale does not come into it.

use glam::{DVec2, DVec3};

use super::{Selection, Session};
use crate::controls::ZOOM_PER_NOTCH;
use crate::scene::Topology;
use crate::world::{Hit, Probe};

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
        self.pilot.stop_gliding();
        self.flown().look(angles);
    }

    pub fn orbit(&mut self, pivot: DVec3, angles: DVec2) {
        self.pilot.stop_gliding();
        self.flown().orbit(pivot, angles);
    }

    pub fn pan(&mut self, held: DVec3, pixels: DVec2) {
        self.pilot.stop_gliding();
        let viewport = self.viewport();
        self.flown().pan(held, pixels, viewport);
    }

    pub fn zoom(&mut self, pixel: DVec2, notches: f64) {
        self.take_over();
        self.pilot.zoom_toward(self.point_under(pixel), notches);
    }

    /// Makes what is at `held` look `ratio` times as large. Fingers that meet give no ratio, and change nothing.
    pub fn magnify(&mut self, held: DVec3, ratio: f64) {
        let notches = ratio.ln() / ZOOM_PER_NOTCH;
        if notches.is_finite() {
            self.take_over();
            self.pilot.zoom_toward(held, notches);
        }
    }

    /// Returns the new speed, in units a second.
    pub fn change_speed(&mut self, notches: f64) -> f64 {
        self.pilot.change_speed(notches);
        self.pilot.speed(&self.frame.viewing_shot().rig)
    }

    /// Selects the surface at `pixel`, or nothing; or takes the camera there. In the inset, it is the frozen camera's pixel.
    pub fn select_at(&mut self, pixel: DVec2) {
        let inset = self.frame.observer.and_then(|observer| observer.inset);
        let probe = match inset.and_then(|inset| inset.share_at(pixel)) {
            Some(share) => Probe::through(&self.frame.shot.camera, share * self.viewport().size()),
            None if let Some(camera) = self.camera_under(pixel) => return self.take_file_camera(camera),
            None if self.shows_world_in_place() => Probe::through(self.frame.viewing_camera(), pixel),
            None => return,
        };
        let select = |hit: Hit| {
            Selection::on_track(&self.world, hit.object, hit.point, 1.01 * probe.reach_abreast_of(hit.point))
        };
        self.selection = self.world.pick(&probe).map(select).unwrap_or_default();
    }

    /// The number of the camera whose frustum is seen at `pixel`. It shows through a cloud, and not through a wall.
    pub fn camera_under(&self, pixel: DVec2) -> Option<usize> {
        let camera =
            Some(self.frame.viewing_camera()).filter(|_| self.frame.shows_glyphs() && self.shows_world_in_place())?;
        let glyph = self.world.glyph_at(self.style.glyphs, camera, pixel)?;
        let cover = self.world.solid_cover(camera, glyph.eye + glyph.ahead / 2.0);
        cover.is_none_or(|cover| self.world.topology(cover) != Topology::Triangles).then_some(glyph.camera)
    }

    fn target(&self) -> DVec3 {
        let rig = self.frame.viewing_shot().rig;
        if self.shows_world_in_place() { rig.with_useful_target(&self.world, self.viewport()) } else { rig }.target()
    }

    fn surface_under(&self, pixel: DVec2) -> Option<DVec3> {
        let probe = self.shows_world_in_place().then(|| Probe::through(self.frame.viewing_camera(), pixel))?;
        self.world.pick(&probe).map(|hit| hit.point)
    }

    fn shows_world_in_place(&self) -> bool {
        self.freeze.is_none_or(|freeze| freeze.position() == 0.0)
    }
}
