//! Taking a camera from outside: a pasted matrix, one of a capture's cameras, or pasted VIEW flags.

use std::path::PathBuf;

use super::requests::WindowRequest;
use super::state::Clock;
use super::visit::Session;
use crate::app::camera::{Autoplay, CameraSpec, CameraSpecError, Rig};
use crate::app::imported_cameras::ImportedCameras;
use crate::render::{GivenFlag, RenderSettings, Sun};
use crate::world::PoseOverride;

/// What a line of VIEW flags asks for.
#[derive(Clone, Debug, Default)]
pub struct PastedFlags {
    /// This is `None` if the line has only view options.
    pub spec: Option<CameraSpec>,
    /// The flags of the view options that it gives. Each has a valid value.
    pub options: Vec<GivenFlag>,
    pub environment: Option<PathBuf>,
}

impl Session {
    /// Shows the card of these cameras, and takes the likeliest reading of the first.
    pub fn import_cameras(&mut self, cameras: ImportedCameras) {
        self.imported = Some(cameras);
        self.choose_imported(0, 0);
    }

    pub fn choose_imported(&mut self, camera: usize, reading: usize) {
        let Some(cameras) = self.imported.take() else { return };
        let mut cameras = ImportedCameras { camera, reading, refusal: None, ..cameras };
        match cameras.chosen_reading().map(|reading| self.state.rig.as_read(reading, &self.world, self.viewport())) {
            Some(Ok(rig)) => self.jump_to(rig),
            Some(Err(CameraSpecError::Impossible(cause))) => cameras.refusal = Some(cause.to_string()),
            Some(Err(error)) => cameras.refusal = Some(error.to_string()),
            None => {}
        }
        self.imported = Some(cameras);
    }

    /// Takes the camera, the moment and the view options that these flags would start the window with.
    ///
    /// Flags that place the camera describe a whole view, so an option that they leave out returns to its default.
    /// Any other flags leave the camera where it is, and change only the options that they name.
    pub fn take_flags(&mut self, flags: PastedFlags) -> Result<(), CameraSpecError> {
        let PastedFlags { spec, options, environment } = flags;
        let is_whole_view = spec.as_ref().is_some_and(places_camera);
        if let Some(spec) = spec {
            self.take_camera_spec(spec)?;
        }

        let settings =
            if is_whole_view { RenderSettings::from_flags(&options) } else { self.state.settings.with_flags(&options) };
        self.state.settings = settings.unwrap_or(self.state.settings);
        if is_whole_view {
            match self.state.settings.sun {
                // Copied flags spell out the automatic sun. It stays automatic, so that the next model gets its own.
                Sun::Toward(sun) if sun.abs_diff_eq(self.state.default_sun, 1e-9) => {
                    self.state.settings.sun = Sun::OverShoulder
                }
                _ => self.state.default_sun = self.state.rig.over_shoulder(),
            }
        }
        let has_it = self.world.environment.as_ref().map(|map| &map.path) == environment.as_ref();
        match environment {
            Some(path) if !has_it => self.request(WindowRequest::LoadEnvironment(path)),
            None if is_whole_view => self.world.environment = None,
            _ => {}
        }
        Ok(())
    }

    fn take_camera_spec(&mut self, spec: CameraSpec) -> Result<(), CameraSpecError> {
        if ![PoseOverride::default(), self.world.pose_override()].contains(&spec.staging.pose_override) {
            self.override_poses(spec.staging.pose_override);
        }
        let spec = if places_camera(&spec) { spec } else { self.state.rig.in_place(spec) };
        let viewport = self.viewport();
        let mut rig = spec.rig(&self.world, viewport)?;
        if spec.staging.animation.is_some() || spec.staging.time.is_some() {
            let (resolved, warnings) = spec.stage(&mut self.world, viewport, Autoplay::FirstClip)?;
            self.state.clock = if spec.staging.time.is_some() { Clock::Paused } else { Clock::Running };
            self.warn(warnings);
            rig = resolved.rig;
        }
        self.jump_to(rig);
        self.follow_requested(&spec);
        self.imported = None;
        Ok(())
    }

    fn jump_to(&mut self, rig: Rig) {
        if self.state.freeze.is_none() {
            self.fly_controller.stop();
        }
        self.stop_following();
        self.state.navigation.stop_walking();
        self.state.rig = rig;
    }
}

fn places_camera(spec: &CameraSpec) -> bool {
    spec.eye.is_some() || spec.target.is_some() || spec.camera.is_some()
}
