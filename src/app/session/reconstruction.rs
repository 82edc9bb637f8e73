//! Going from camera to camera of a reconstruction, with their photographs, and reading their poses another way.

use super::Session;
use super::photo::{NoPhoto, Photo, PhotoRequest};
use crate::app::camera::{CameraSpec, FlyController, PlacedGrid, Rig};
use crate::render::RenderSettings;
use crate::world::{GizmosFor, PoseOverride};

const FADE_SECONDS: f64 = 0.25;

impl Session {
    /// From the one that was last taken, to so many later. After the last comes the first.
    pub fn step_camera(&mut self, by: i8) {
        let count = self.world.scene().cameras.len() as isize;
        let index = self.last_camera.map_or(isize::from(by.min(0)), |last| last as isize + isize::from(by));
        if let Some(index) = index.checked_rem_euclid(count) {
            self.take_file_camera(index as usize);
        }
    }

    /// Back to the view from before a photograph was looked through. False if none is.
    pub fn step_outside(&mut self) -> bool {
        let is_inside = self.is_at_photograph() && self.freeze.is_none();
        if is_inside {
            let outside = self.outside.take().or_else(|| self.overview()).unwrap_or(self.rig);
            self.end_ride();
            self.restore(outside);
        }
        is_inside
    }

    pub fn is_at_photograph(&self) -> bool {
        self.ridden().is_some_and(|camera| camera.photograph.is_some())
    }

    pub fn shows_frustums(&self) -> bool {
        match self.settings.frustums {
            GizmosFor::Photographs => self.world.survey().is_some(),
            cameras => cameras == GizmosFor::All,
        }
    }

    pub fn toggle_frustums(&mut self) {
        self.settings.frustums = if self.shows_frustums() { GizmosFor::None } else { GizmosFor::All };
    }

    /// None, some, or all of it.
    pub fn next_photo_opacity(&mut self) {
        let stops = [RenderSettings::USUAL_PHOTO_OPACITY, 1.0];
        self.settings.photo_opacity = stops.into_iter().find(|&stop| stop > self.settings.photo_opacity).unwrap_or(0.0);
    }

    /// The cameras then stand elsewhere, so up and the first view are found again.
    pub fn override_poses(&mut self, pose_override: PoseOverride) {
        self.world.override_poses(pose_override);
        (self.fly_controller, self.outside) = (FlyController::new(&self.world), None);
        self.start = self.overview().unwrap_or(self.start);
        (self.shoulder, self.ground) = (self.start.over_shoulder(), PlacedGrid::under(&self.world, self.start.up));
        if self.is_at_photograph() {
            self.rig.up = self.start.up;
        } else {
            self.restore(self.start);
        }
    }

    fn overview(&self) -> Option<Rig> {
        CameraSpec::for_another_model(&self.rig.lens).rig(&self.world, self.viewport()).ok()
    }

    /// `None` while it is being read.
    pub fn photo(&self) -> Option<&Result<Photo, NoPhoto>> {
        let photograph = self.frame.photograph(&self.world)?;
        self.photo.as_ref().filter(|(request, _)| request.is_for(photograph)).map(|(_, photo)| photo)
    }

    pub fn shown_photo(&self) -> Option<&Photo> {
        self.photo()?.as_ref().ok()
    }

    /// What the window is to read next.
    pub fn wanted_photo(&self) -> Option<PhotoRequest> {
        let wanted = PhotoRequest::of(&self.world, &self.frame)?;
        self.photo.as_ref().is_none_or(|(request, _)| !request.serves(&wanted)).then_some(wanted)
    }

    pub fn receive_photo(&mut self, request: PhotoRequest, photo: Result<Photo, NoPhoto>) {
        let presence = self.shown_photo().map_or(0.0, |shown| shown.presence);
        self.photo = Some((request, photo.map(|photo| Photo { presence, ..photo })));
    }

    pub(super) fn is_fading_in(&self) -> bool {
        self.shown_photo().is_some_and(|photo| photo.presence < 1.0)
    }

    pub(super) fn advance_fade(&mut self, seconds: f64) {
        let is_shown = self.shown_photo().is_some();
        if let Some((_, Ok(photo))) = &mut self.photo {
            photo.presence = if is_shown { (photo.presence + seconds / FADE_SECONDS).min(1.0) } else { 0.0 };
        }
    }
}
