//! The session itself, and how it makes a frame.

use glam::DVec3;

use super::photo::PhotoOverlay;
use super::requests::WindowRequest;
use super::selection::Selection;
use super::state::{Tool, ViewState};
use crate::app::camera::{FlyController, MoveInput, PlacedGrid, ResolvedCamera, Rig};
use crate::app::frame::FrameState;
use crate::app::imported_cameras::ImportedCameras;
use crate::math::{CameraError, Viewport};
use crate::render::{CascadeDisplay, RenderSettings};
use crate::world::{Framing, World};

pub struct Session {
    pub world: World,
    pub state: ViewState,
    pub selection: Selection,
    pub tool: Tool,
    /// The cameras of a paste or of a capture, while their card is shown.
    pub imported: Option<ImportedCameras>,
    pub(super) photo: PhotoOverlay,
    /// The inspector sets this while its section on shadows is open.
    pub cascade_display: CascadeDisplay,
    /// The share of the picture's width, about its middle, that no panel covers.
    pub uncovered_width: f64,
    /// What the window has yet to do, in order.
    pub requests: Vec<WindowRequest>,
    pub(super) fly_controller: FlyController,
    /// The perspective view that was levelled on the way to orthographic, and the orthographic view that it became.
    pub(super) levelled: Option<[Rig; 2]>,
    /// The size of the whole model, whatever has been hidden since.
    pub(super) model_size: DVec3,
    pub(super) grid: Option<PlacedGrid>,
    pub(super) frame: FrameState,
    pub(super) lens_error: Option<CameraError>,
}

impl Session {
    pub fn new(world: World, first_view: ResolvedCamera, settings: RenderSettings) -> Self {
        Self {
            state: ViewState::new(first_view.rig, settings),
            selection: Selection::default(),
            tool: Tool::Pick,
            imported: None,
            photo: PhotoOverlay::default(),
            cascade_display: CascadeDisplay::Nothing,
            uncovered_width: 1.0,
            requests: Vec::new(),
            fly_controller: FlyController::new(&world),
            levelled: None,
            model_size: 2.0 * Framing::of(&world).bounds().half_size(),
            grid: PlacedGrid::under(&world, first_view.rig.up),
            frame: FrameState::new(first_view, settings),
            lens_error: None,
            world,
        }
    }

    /// The latest frame. The inspector reads everything that it shows from this.
    pub fn frame(&self) -> &FrameState {
        &self.frame
    }

    /// Why the last change of the lens was refused.
    pub fn lens_error(&self) -> Option<CameraError> {
        self.lens_error
    }

    pub fn viewport(&self) -> Viewport {
        self.frame.resolved.camera.viewport
    }

    pub fn request(&mut self, request: WindowRequest) {
        self.requests.push(request);
    }

    pub fn warn(&mut self, warnings: impl IntoIterator<Item = String>) {
        self.requests.extend(warnings.into_iter().map(WindowRequest::Warn));
    }

    /// Takes the warnings out of the requests, so that they can be shown together.
    pub fn take_warnings(&mut self) -> Vec<String> {
        let mut warnings = Vec::new();
        for request in std::mem::take(&mut self.requests) {
            match request {
                WindowRequest::Warn(warning) => warnings.push(warning),
                other => self.requests.push(other),
            }
        }
        warnings
    }

    /// Lets `seconds` pass, and makes the next frame.
    pub fn advance(&mut self, input: MoveInput, seconds: f64, viewport: Viewport) {
        let old_aspect = self.viewport().aspect();
        let state = &mut self.state;
        for rig in [&mut state.rig, &mut state.start].into_iter().chain(&mut state.before_photograph) {
            rig.lens.reshape(old_aspect, viewport.aspect());
        }
        state.rig.advance_dolly(seconds);
        if let Some(freeze) = &mut state.freeze {
            freeze.advance(seconds);
        }
        self.advance_navigation(input, seconds);
        self.advance_animation(seconds);
        if self.grid.is_some_and(|grid| grid.is_outdated(&self.world, self.state.rig.up)) {
            self.grid = PlacedGrid::under(&self.world, self.state.rig.up);
        }
        // If the rig has become impossible, it goes back to that of the last frame.
        if let Err(error) = self.make_frame(viewport) {
            self.state.rig = self.frame.resolved.rig;
            self.lens_error = Some(error);
            if self.make_frame(viewport).is_err() {
                self.frame.resize(viewport);
            }
        }
        self.photo.advance_fade(&self.world, &self.frame, seconds);
    }

    pub(super) fn make_frame(&mut self, viewport: Viewport) -> Result<(), CameraError> {
        let ViewState { rig, freeze, settings, default_sun, navigation, .. } = self.state;
        // From outside, a frustum is shown as it was given, and is not widened to the window's shape.
        let resolved = match freeze {
            Some(_) => rig.resolve_cropped(&self.world, viewport)?,
            None => rig.resolve(&self.world, viewport)?,
        };
        self.frame = FrameState {
            observer: freeze.map(|freeze| freeze.observe(&resolved, &self.world)).transpose()?,
            default_sun,
            ground: self.grid.map(|placed| placed.grid),
            cascade_display: self.cascade_display,
            ..FrameState::new(resolved, settings).through(navigation.followed(), &self.world)
        };
        Ok(())
    }

    /// Whether the next frame would differ from this one even with no input.
    pub fn is_moving(&self) -> bool {
        let is_settling = self.is_walking() && self.state.navigation.walker().is_some_and(|it| it.is_settling());
        self.shows_animation()
            || self.shown_photo().is_some_and(|photo| photo.fade < 1.0)
            || is_settling
            || self.fly_controller.is_moving()
            || self.state.rig.is_dollying()
            || self.state.freeze.is_some_and(|freeze| freeze.is_sliding())
    }
}
