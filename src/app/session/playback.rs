//! Playing clips, and riding a camera: one that they move, or one whose photograph is looked through.

use super::{Session, next};
use crate::app::camera::{CameraSpec, ResolvedCamera};
use crate::math::View;
use crate::scene::FileCamera;
use crate::world::{Clips, Playlist};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Clock {
    Running,
    Paused,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct FollowCamera {
    pub camera: usize,
    /// Where it last put the rig. If the rig is elsewhere, someone has taken over.
    pub view: View,
}

impl Session {
    pub fn toggle_clock(&mut self) {
        self.clock = next(&[Clock::Running, Clock::Paused], self.clock);
        if self.world.playlist() == Playlist::default() {
            self.play(self.world.first_clip());
            self.clock = Clock::Running;
        }
    }

    /// From the beginning. A flight that is being ridden goes on beside them.
    pub fn play(&mut self, clips: Clips) {
        let flight = self.world.playlist().flight;
        self.world.play(Playlist { clips, flight });
    }

    /// After the last comes the first.
    pub fn next_clip(&mut self) {
        let clips = self.world.scene().animations.iter().enumerate().filter(|(_, clip)| !clip.channels.is_empty());
        let playable: Vec<_> = clips.map(|(index, _)| Clips::One(index)).collect();
        if !playable.is_empty() {
            self.play(next(&playable, self.world.playlist().clips));
        }
    }

    /// Pauses, and moves by so many thirtieths of a second.
    pub fn step_time(&mut self, frames: i8) {
        self.clock = Clock::Paused;
        self.world.seek(((self.world.time() * 30.0).round() + f64::from(frames)) / 30.0);
    }

    /// If any clip moves the camera, that is played and the camera is ridden. One that the file has got wrong changes nothing.
    pub fn take_file_camera(&mut self, index: usize) {
        let (camera, viewport) = (self.world.scene().cameras[index].clone(), self.viewport());
        let before = self.rig;
        self.last_camera = Some(index);
        if self.rig.adopt(&self.world, &camera, viewport).is_err() {
            return;
        }
        if !self.is_at_photograph() {
            self.outside = Some(before);
        }
        self.walker = None;
        self.fly_controller.stop();
        let playlist = self.world.playlist_moving(&camera, self.world.playlist());
        self.end_ride();
        if playlist != self.world.playlist() {
            self.world.play(playlist);
        }
        if self.world.is_moving(&camera) {
            self.set_off(index, &camera);
        } else if camera.photograph.is_some() {
            return self.ride(index);
        }
        let resolved = self.rig.resolve(&self.world, viewport);
        self.warnings.extend(resolved.ok().and_then(|resolved| resolved.file_camera_fight(&self.world)));
    }

    /// The camera that `request` names, if it moves or took a photograph.
    pub fn ride_requested(&mut self, request: &CameraSpec) {
        if let Some(camera) = request.ridden(&self.world).or(request.through(&self.world)) {
            self.ride(camera);
        }
    }

    /// The rig has that camera's view already.
    pub fn ride(&mut self, camera: usize) {
        (self.ride, self.last_camera) = (Some(FollowCamera { camera, view: self.rig.view }), Some(camera));
    }

    pub fn ridden(&self) -> Option<&FileCamera> {
        self.ride.map(|ride| &self.world.scene().cameras[ride.camera])
    }

    /// Hands a ridden camera to whoever is flying, level, as the mouse cannot take a roll out.
    pub(super) fn take_over(&mut self) {
        if self.freeze.is_none() && self.ride.is_some() {
            self.end_ride();
            self.rig.level();
            self.rig.focus(&self.world, self.viewport());
        }
    }

    pub(super) fn advance_clips(&mut self, seconds: f64) {
        if self.clock == Clock::Running {
            self.world.seek_repeating(self.world.time() + self.speed * seconds);
        }
        if self.ride.is_some_and(|ride| ride.view != self.rig.view) {
            self.end_ride();
        }
        if let Some(ride) = &mut self.ride {
            self.rig.follow(&self.world, &self.world.scene().cameras[ride.camera]);
            ride.view = self.rig.view;
        }
    }

    /// Whether the clips change the picture. While they do not, nothing is drawn, and their time waits.
    pub(super) fn shows_playing(&self) -> bool {
        let to_sun = self.frame.for_renderer().sun_direction().filter(|_| self.settings.has_effects());
        let shows_motion = |resolved: &ResolvedCamera| self.world.shows_motion(&resolved.camera.frustum(), to_sun);
        let mut shots = self.frame.observer.iter().map(|observer| &observer.resolved).chain([&self.frame.resolved]);
        let is_carried = || self.ridden().is_some_and(|camera| self.world.is_moving(camera));
        self.clock == Clock::Running && self.world.duration() > 0.0 && (is_carried() || shots.any(shows_motion))
    }

    pub(super) fn end_ride(&mut self) {
        if self.ride.take().is_some() && self.world.playlist().flight.is_some() {
            self.world.end_flight();
        }
    }

    fn set_off(&mut self, index: usize, camera: &FileCamera) {
        if index >= self.world.own_cameras() {
            self.world.seek(self.world.start_time());
        }
        _ = self.rig.adopt(&self.world, camera, self.viewport());
        self.ride(index);
        self.clock = Clock::Running;
    }
}
