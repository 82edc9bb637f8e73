//! Playing animations, and following the file's own cameras: those that move, and those that took photographs.

use super::photo::{NoPhoto, Photo, PhotoRequest};
use super::state::{Clock, Navigation, next_in};
use super::visit::Session;
use crate::app::camera::{CameraSpec, FlyController, PlacedGrid, ResolvedCamera, Rig};
use crate::math::CameraError;
use crate::render::RenderSettings;
use crate::scene::FileCamera;
use crate::world::{Animator, Clips, GizmosFor, Playlist, PoseOverride, Reconstruction, Timeline};

/// Playing animations.
impl Session {
    /// Plays or pauses. If no clip has been chosen, it starts the first.
    pub fn toggle_clock(&mut self) {
        self.state.clock = next_in(&[Clock::Running, Clock::Paused], self.state.clock);
        if Timeline::of(&self.world).playlist() == Playlist::default() {
            self.play(Timeline::of(&self.world).first_clip());
            self.state.clock = Clock::Running;
        }
    }

    /// Plays `clips` from their start. A flight through saved views that is being followed goes on beside them.
    pub fn play(&mut self, clips: Clips) {
        let flight = Timeline::of(&self.world).playlist().flight;
        Animator::new(&mut self.world).play(Playlist { clips, flight });
    }

    pub fn next_clip(&mut self) {
        let clips = self.world.scene().animations.iter().enumerate().filter(|(_, clip)| !clip.channels.is_empty());
        let playable: Vec<_> = clips.map(|(index, _)| Clips::One(index)).collect();
        if !playable.is_empty() {
            self.play(next_in(&playable, Timeline::of(&self.world).playlist().clips));
        }
    }

    /// Pauses, and moves the time by so many thirtieths of a second.
    pub fn step_time(&mut self, frames: i8) {
        self.state.clock = Clock::Paused;
        let time = ((Timeline::of(&self.world).time() * 30.0).round() + f64::from(frames)) / 30.0;
        Animator::new(&mut self.world).seek(time);
    }

    pub(super) fn advance_animation(&mut self, seconds: f64) {
        if self.state.clock == Clock::Running {
            let time = Timeline::of(&self.world).time() + self.state.speed * seconds;
            Animator::new(&mut self.world).seek_looping(time);
        }
        if matches!(self.state.navigation, Navigation::Follow { view, .. } if view != self.state.rig.view) {
            self.stop_following();
        }
        self.catch_up_with_followed_camera();
    }

    /// Whether the animation changes the picture. While it does not, no frame is drawn, and its time stands still.
    pub(super) fn shows_animation(&self) -> bool {
        if self.state.clock == Clock::Paused || Timeline::of(&self.world).duration() <= 0.0 {
            return false;
        }
        let to_sun = if self.state.settings.has_effects() { self.frame.for_renderer().sun_direction() } else { None };
        let sees_motion =
            |resolved: &ResolvedCamera| Timeline::of(&self.world).shows_motion(&resolved.camera.frustum(), to_sun);
        self.follows_moving_camera()
            || self.frame.observer.is_some_and(|observer| sees_motion(&observer.resolved))
            || sees_motion(&self.frame.resolved)
    }
}

/// Following the file's cameras.
impl Session {
    /// Takes the view and the lens of one of the file's cameras. If a clip moves it, that clip plays and the camera is
    /// followed. A camera that the file has got wrong changes nothing.
    pub fn take_file_camera(&mut self, index: usize) {
        let (camera, viewport) = (self.world.scene().cameras[index].clone(), self.viewport());
        let before = self.state.rig;
        self.state.last_camera = Some(index);
        if self.state.rig.adopt(&self.world, &camera, viewport).is_err() {
            return;
        }
        if !self.is_at_photograph() {
            self.state.before_photograph = Some(before);
        }
        self.state.navigation.stop_walking();
        self.fly_controller.stop();
        let playlist = Timeline::of(&self.world).playlist_moving(&camera, Timeline::of(&self.world).playlist());
        self.stop_following();
        if playlist != Timeline::of(&self.world).playlist() {
            Animator::new(&mut self.world).play(playlist);
        }
        if Timeline::of(&self.world).is_moving(&camera) {
            // A flight through saved views always starts from its beginning.
            if index >= self.world.own_cameras() {
                let time = Timeline::of(&self.world).start_time();
                Animator::new(&mut self.world).seek(time);
            }
            _ = self.state.rig.adopt(&self.world, &camera, viewport);
            self.follow(index);
            self.state.clock = Clock::Running;
        } else if camera.photograph.is_some() {
            return self.follow(index);
        }
        if let Ok(resolved) = self.state.rig.resolve(&self.world, viewport) {
            self.warn(resolved.file_camera_fight(&self.world));
        }
    }

    /// Takes the camera so many places after the one that was last taken. The first comes after the last.
    pub fn step_camera(&mut self, by: i8) {
        let count = self.world.scene().cameras.len() as isize;
        let index = self.state.last_camera.map_or(isize::from(by.min(0)), |last| last as isize + isize::from(by));
        if let Some(index) = index.checked_rem_euclid(count) {
            self.take_file_camera(index as usize);
        }
    }

    /// Follows the camera that `spec` names, if that moves or took a photograph. The rig must have its view already.
    pub fn follow_requested(&mut self, spec: &CameraSpec) {
        if let Some(camera) = spec.ridden(&self.world).or(spec.through(&self.world)) {
            self.follow(camera);
            self.frame = self.frame.through(Some(camera), &self.world);
        }
    }

    /// Starts to follow the camera with this number. The rig must have its view already.
    pub(super) fn follow(&mut self, camera: usize) {
        self.state.navigation = Navigation::Follow { camera, view: self.state.rig.view };
        self.state.last_camera = Some(camera);
    }

    pub fn followed_camera(&self) -> Option<&FileCamera> {
        self.state.navigation.followed().map(|camera| &self.world.scene().cameras[camera])
    }

    pub fn follows_moving_camera(&self) -> bool {
        self.followed_camera().is_some_and(|camera| Timeline::of(&self.world).is_moving(camera))
    }

    /// Makes the next frame of a scripted flight, from `rig`. A moving camera that is being followed takes its place.
    pub fn fly_to(&mut self, rig: Rig) -> Result<(), CameraError> {
        if self.follows_moving_camera() {
            self.catch_up_with_followed_camera();
        } else {
            self.state.navigation = Navigation::Free;
            self.state.rig = rig;
        }
        self.make_frame(self.viewport())
    }

    fn catch_up_with_followed_camera(&mut self) {
        if let Navigation::Follow { camera, view } = &mut self.state.navigation {
            self.state.rig.follow(&self.world, &self.world.scene().cameras[*camera]);
            *view = self.state.rig.view;
        }
    }

    /// Hands a followed camera over to the user. It is levelled, because the mouse cannot take a roll out.
    pub(super) fn take_over(&mut self) {
        if self.state.freeze.is_none() && self.state.navigation.followed().is_some() {
            let viewport = self.viewport();
            self.stop_following();
            self.state.rig.level();
            self.state.rig.focus(&self.world, viewport);
        }
    }

    pub(super) fn stop_following(&mut self) {
        if self.state.navigation.followed().is_some() {
            self.state.navigation = Navigation::Free;
            if Timeline::of(&self.world).playlist().flight.is_some() {
                Animator::new(&mut self.world).end_flight();
            }
        }
    }
}

/// Looking through the cameras of a reconstruction.
impl Session {
    pub fn is_at_photograph(&self) -> bool {
        self.followed_camera().is_some_and(|camera| camera.photograph.is_some())
    }

    /// Returns to the view from before a photograph was looked through. The answer is false if none is being.
    pub fn leave_photograph(&mut self) -> bool {
        let is_inside = self.is_at_photograph() && self.state.freeze.is_none();
        if is_inside {
            let outside = self.state.before_photograph.take().or_else(|| self.overview()).unwrap_or(self.state.rig);
            self.stop_following();
            self.restore(outside);
        }
        is_inside
    }

    /// The photograph of the camera that is being looked through. It is `None` while that is being read.
    pub fn current_photo(&self) -> Option<&Result<Photo, NoPhoto>> {
        self.photo.current(&self.world, &self.frame)
    }

    /// The photograph that the window should read next, if any.
    pub fn wanted_photo(&self) -> Option<PhotoRequest> {
        self.photo.wanted(&self.world, &self.frame)
    }

    pub fn receive_photo(&mut self, request: PhotoRequest, photo: Result<Photo, NoPhoto>) {
        self.photo.receive(&self.world, &self.frame, request, photo);
    }

    pub fn shown_photo(&self) -> Option<&Photo> {
        self.current_photo()?.as_ref().ok()
    }

    /// Steps from no photograph, to some of it, to all of it.
    pub fn next_photo_opacity(&mut self) {
        let opacity = &mut self.state.settings.photo_opacity;
        *opacity = [RenderSettings::USUAL_PHOTO_OPACITY, 1.0].into_iter().find(|stop| stop > opacity).unwrap_or(0.0);
    }

    pub fn shows_frustums(&self) -> bool {
        match self.state.settings.frustums {
            GizmosFor::Photographs => Reconstruction::of(&self.world).camera_stats().is_some(),
            cameras => cameras == GizmosFor::All,
        }
    }

    pub fn toggle_frustums(&mut self) {
        self.state.settings.frustums = if self.shows_frustums() { GizmosFor::None } else { GizmosFor::All };
    }

    /// Reads the poses in another convention. The cameras then stand elsewhere, so the up axis and the first view are
    /// found again.
    pub fn override_poses(&mut self, pose_override: PoseOverride) {
        self.world.override_poses(pose_override);
        self.fly_controller = FlyController::new(&self.world);
        let start = self.overview().unwrap_or(self.state.start);
        self.state.before_photograph = None;
        self.state.start = start;
        self.state.default_sun = start.over_shoulder();
        self.grid = PlacedGrid::under(&self.world, start.up);
        if self.is_at_photograph() {
            self.state.rig.up = start.up;
        } else {
            self.restore(start);
        }
    }

    fn overview(&self) -> Option<Rig> {
        CameraSpec::for_another_model(&self.state.rig.lens).rig(&self.world, self.viewport()).ok()
    }
}
