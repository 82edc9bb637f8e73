//! Becoming a camera from outside: a pasted matrix, one of a capture's, or VIEW flags.

use super::{Clock, Session};
use crate::app::camera::{Autoplay, CameraSpec, CameraSpecError, Rig};
use crate::explain::capture::{Capture, Found};
use crate::explain::{Answer, Explanation, Reading};
use crate::world::PoseOverride;

/// Cameras to choose from, each with its readings.
#[derive(Clone, Debug)]
pub struct ImportedCameras {
    pub title: String,
    pub cameras: Vec<ImportedCamera>,
    /// Of two pasted matrices.
    pub differences: Vec<String>,
    pub camera: usize,
    pub reading: usize,
    /// Why the viewer has not become the chosen one.
    pub refusal: Option<String>,
}

#[derive(Clone, Debug)]
pub struct ImportedCamera {
    pub name: String,
    /// In a capture.
    pub place: Option<String>,
    pub explanation: Explanation,
}

impl ImportedCameras {
    fn new(title: String, cameras: Vec<ImportedCamera>) -> Self {
        Self { title, cameras, differences: Vec::new(), camera: 0, reading: 0, refusal: None }
    }

    pub fn of_paste(answer: &Answer) -> Self {
        let offered = |(name, it): (&str, &Explanation)| ImportedCamera {
            name: name.into(),
            place: None,
            explanation: it.clone(),
        };
        match answer {
            Answer::Two(pair) if pair.camera.is_none() => Self {
                differences: pair.differences.iter().map(ToString::to_string).collect(),
                ..Self::new(
                    "Two pasted matrices".into(),
                    ["first", "second"].into_iter().zip(&pair.matrices).map(offered).collect(),
                )
            },
            _ => Self::new("Pasted camera".into(), answer.camera().map(|it| offered(("", it))).into_iter().collect()),
        }
    }

    pub fn of_capture(name: String, capture: Capture) -> Self {
        let offered = |(index, Found { place, explanation, .. })| ImportedCamera {
            name: format!("camera {index}"),
            place: Some(place),
            explanation,
        };
        Self::new(name, capture.cameras.into_iter().enumerate().map(offered).collect())
    }

    pub fn chosen(&self) -> &ImportedCamera {
        &self.cameras[self.camera]
    }

    /// `None` for a matrix that is no camera.
    pub fn chosen_reading(&self) -> Option<&Reading> {
        self.chosen().explanation.readings.get(self.reading)
    }
}

impl Session {
    /// Shows it, and becomes its likeliest camera.
    pub fn take_offer(&mut self, offer: ImportedCameras) {
        self.offer = Some(offer);
        self.choose_offered(0, 0);
    }

    pub fn choose_offered(&mut self, camera: usize, reading: usize) {
        let Some(mut offer) = self.offer.take() else { return };
        (offer.camera, offer.reading, offer.refusal) = (camera, reading, None);
        match offer.chosen_reading().map(|reading| self.rig.as_read(reading, &self.world, self.viewport())) {
            Some(Ok(rig)) => self.jump_to(rig),
            Some(Err(CameraSpecError::Impossible(cause))) => offer.refusal = Some(cause.to_string()),
            Some(Err(error)) => offer.refusal = Some(error.to_string()),
            None => {}
        }
        self.offer = Some(offer);
    }

    /// The camera and the moment that the flags would start the window with. Those of a lens alone leave it in place.
    pub fn take_flags(&mut self, request: CameraSpec) -> Result<(), CameraSpecError> {
        if ![PoseOverride::default(), self.world.pose_override()].contains(&request.staging.pose_override) {
            self.override_poses(request.staging.pose_override);
        }
        let is_placed = request.eye.or(request.target).is_some() || request.camera.is_some();
        let request = if is_placed { request } else { self.rig.in_place(request) };
        let mut rig = request.rig(&self.world, self.viewport())?;
        if request.staging.animation.is_some() || request.staging.time.is_some() {
            let viewport = self.viewport();
            let (resolved, warnings) = request.stage(&mut self.world, viewport, Autoplay::FirstClip)?;
            self.clock = if request.staging.time.is_some() { Clock::Paused } else { Clock::Running };
            (rig, self.warnings) = (resolved.rig, warnings);
        }
        self.jump_to(rig);
        self.ride_requested(&request);
        self.offer = None;
        Ok(())
    }

    fn jump_to(&mut self, rig: Rig) {
        if self.freeze.is_none() {
            self.fly_controller.stop();
        }
        self.end_ride();
        (self.rig, self.walker) = (rig, None);
    }
}
