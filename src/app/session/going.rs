//! Going to another view of the scene.

use glam::DVec3;

use super::Session;
use crate::app::camera::Rig;

impl Session {
    /// Looking the same way, unless it all faces away.
    pub fn frame_all(&mut self) {
        self.world.forget_subject();
        let (from, aspect) = (*self.flown(), self.viewport().aspect());
        let [ahead, behind] = self.world.areas_shown([from.view.gaze(), -from.view.gaze()]);
        let turned = (ahead == 0.0 && behind > 0.0).then(|| Rig::framing(&self.world, from.up, from.lens, aspect).ok());
        self.glide_to(turned.flatten().unwrap_or_else(|| from.framed(&self.world, aspect)));
    }

    pub fn frame_pick(&mut self) {
        if let Some(objects) = self.selection.node.map(|picked| picked.objects()).filter(|it| !it.is_empty()) {
            let from = *self.flown();
            self.glide_to(from.approaching(&self.world, objects, self.viewport(), self.uncovered));
        }
    }

    /// It keeps the target and the zoom.
    pub fn look_along(&mut self, gaze: DVec3) {
        let goal = self.flown().turned_to(gaze);
        self.glide_to(goal);
    }

    /// Stands the scene that way up, and shows all of it, with the sun above.
    pub fn set_up(&mut self, up: DVec3) {
        if let Ok(goal) = Rig::framing(&self.world, up, self.rig.lens, self.viewport().aspect()) {
            self.start_afresh(goal);
        }
    }

    /// Of the six, those that files usually have come first.
    pub fn next_up(&mut self) {
        self.set_up(super::next(
            &[DVec3::Y, DVec3::Z, DVec3::NEG_Y, DVec3::NEG_Z, DVec3::X, DVec3::NEG_X],
            self.rig.up,
        ));
    }

    /// With its lens, its up and its sun.
    pub fn return_to_start(&mut self) {
        self.start_afresh(self.start);
    }

    fn start_afresh(&mut self, goal: Rig) {
        (self.freeze, self.shoulder, self.rig.lens.clip) = (None, goal.over_shoulder(), goal.lens.clip);
        self.end_ride();
        self.restore(goal);
    }

    /// Takes the lens and the up of `goal` at once, and glides to its place. While frozen, the camera jumps.
    pub(super) fn restore(&mut self, mut goal: Rig) {
        goal.lens.clip = self.rig.lens.clip;
        (self.rig, self.walker) = (Rig { view: self.rig.view, distance: self.rig.distance, ..goal }, None);
        if self.freeze.is_some() { self.rig = goal } else { self.fly_controller.glide(self.rig, goal) }
    }

    /// A fixed near or far that would cut away the new target is let go.
    pub(super) fn glide_to(&mut self, goal: Rig) {
        self.walker.take_if(|_| self.freeze.is_none());
        let lens = &mut self.flown().lens;
        lens.near.take_if(|near| *near >= goal.distance);
        lens.far.take_if(|far| *far <= goal.distance);
        let from = *self.flown();
        self.fly_controller.glide(from, goal);
    }
}
