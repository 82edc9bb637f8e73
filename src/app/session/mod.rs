//! A visit to one world: all that the window shows and changes, with no window or GPU in it.

mod effect_budget;
mod freeze;
mod gestures;
mod going;
mod kept;
mod lens;
mod offer;
mod photo;
mod picking;
mod playback;
mod point_budget;
mod reconstruction;
mod refusal;
mod selection;
#[cfg(test)]
pub mod tests;
mod views;
mod walking;

use std::path::PathBuf;

use glam::DVec3;

use crate::app::FrameState;
use crate::app::camera::{FlyController, LensSettings, MoveInput, PlacedGrid, ResolvedCamera, Rig, Space, Walker};
use crate::math::{CameraError, Convention, DepthOrder, Viewport};
use crate::render::{CascadeDisplay, Culling, Grid, RenderSettings, Shading};
use crate::world::{Pieces, World};

pub use effect_budget::EffectBudget;
pub use freeze::Freeze;
pub use kept::Kept;
pub use offer::{ImportedCamera, ImportedCameras};
pub use photo::{LONGEST_PHOTOGRAPH, NoPhoto, Photo, PhotoRequest};
pub use picking::Hiding;
pub use playback::Clock;
use playback::FollowCamera;
pub use point_budget::{Motion, PointBudget};
pub use refusal::Refusal;
pub use selection::{PickedNode, Selection};
pub use views::{ViewChange, ViewsFile};

/// What the next click does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tool {
    #[default]
    Pick,
    Measure,
    /// Starts a walk.
    Land,
}

pub struct Session {
    pub world: World,
    /// The camera that is inspected, and that culls.
    pub rig: Rig,
    pub settings: RenderSettings,
    /// Toward the sun, as the first view placed it.
    pub shoulder: DVec3,
    /// An environment map that has been asked for, until the window starts to read it.
    pub wanted_environment: Option<PathBuf>,
    /// Until the window starts to.
    pub wants_reload: bool,
    /// The share of the picture's width, about its middle, that no panel covers.
    pub uncovered: f64,
    pub cascade_display: CascadeDisplay,
    pub freeze: Option<Freeze>,
    pub selection: Selection,
    pub tool: Tool,
    pub walker: Option<Walker>,
    pub offer: Option<ImportedCameras>,
    pub clock: Clock,
    /// The clips' seconds that pass in a real one.
    pub speed: f64,
    pub views_file: ViewsFile,
    pub view_changes: Vec<ViewChange>,
    /// About the view that was last taken, until the window has shown them.
    pub warnings: Vec<String>,
    /// Until the window has shown it.
    pub refusal: Option<Refusal>,
    fly_controller: FlyController,
    ride: Option<FollowCamera>,
    last_camera: Option<usize>,
    /// The view from before a photograph was looked through.
    outside: Option<Rig>,
    photo: Option<(PhotoRequest, Result<Photo, NoPhoto>)>,
    /// As someone has set it.
    eye_height: Option<f64>,
    /// The perspective view that P has levelled, and the orthographic one that it has become.
    levelled: Option<[Rig; 2]>,
    pieces: Pieces,
    awaiting_pieces: Option<Hiding>,
    /// Of the whole model, whatever is hidden.
    size: DVec3,
    ground: Option<PlacedGrid>,
    start: Rig,
    frame: FrameState,
    fault: Option<CameraError>,
}

impl Session {
    pub fn new(world: World, resolved: ResolvedCamera, settings: RenderSettings) -> Self {
        Self {
            rig: resolved.rig,
            settings,
            shoulder: resolved.rig.over_shoulder(),
            wanted_environment: None,
            cascade_display: CascadeDisplay::Nothing,
            freeze: None,
            selection: Selection::default(),
            tool: Tool::Pick,
            walker: None,
            eye_height: None,
            levelled: None,
            pieces: Pieces::AsInFile,
            awaiting_pieces: None,
            wants_reload: false,
            uncovered: 1.0,
            size: 2.0 * world.bounds().half_size(),
            ground: PlacedGrid::under(&world, resolved.rig.up),
            offer: None,
            clock: Clock::Running,
            speed: 1.0,
            views_file: ViewsFile::UpToDate,
            view_changes: Vec::new(),
            ride: None,
            last_camera: None,
            outside: None,
            photo: None,
            warnings: Vec::new(),
            refusal: None,
            fly_controller: FlyController::new(&world),
            start: resolved.rig,
            frame: FrameState::new(resolved, settings),
            fault: None,
            world,
        }
    }

    /// The latest frame. Everything that the inspector shows is read from it.
    pub fn frame(&self) -> &FrameState {
        &self.frame
    }

    /// Why the last change of the lens was refused.
    pub fn fault(&self) -> Option<CameraError> {
        self.fault
    }

    pub fn viewport(&self) -> Viewport {
        self.frame.resolved.camera.viewport
    }

    /// Lets `seconds` pass, and makes the next frame.
    pub fn advance(&mut self, move_input: MoveInput, seconds: f64, viewport: Viewport) {
        let before = self.viewport().aspect();
        let rigs = [&mut self.rig, &mut self.start].into_iter().chain(&mut self.outside);
        rigs.for_each(|rig| rig.lens.reshape(before, viewport.aspect()));
        self.rig.advance_dolly(seconds);
        self.freeze.iter_mut().for_each(|freeze| freeze.advance(seconds));
        self.advance_rig(move_input, seconds);
        self.advance_clips(seconds);
        if self.ground.is_some_and(|ground| ground.is_outdated(&self.world, self.rig.up)) {
            self.ground = PlacedGrid::under(&self.world, self.rig.up);
        }
        if let Err(fault) = self.make_frame(viewport) {
            (self.rig, self.fault) = (self.frame.resolved.rig, Some(fault));
            self.make_frame(viewport).unwrap_or_else(|_| self.frame.resize(viewport));
        }
        self.advance_fade(seconds);
    }

    fn advance_rig(&mut self, move_input: MoveInput, seconds: f64) {
        if move_input.direction != DVec3::ZERO {
            self.take_over();
        }
        let flying = if self.is_walking() { MoveInput::default() } else { move_input };
        let flown = self.freeze.as_mut().map_or(&mut self.rig, |freeze| &mut freeze.observer);
        self.fly_controller.advance(flown, flying, seconds);
        if self.is_walking() {
            self.walk(move_input, seconds);
        }
    }

    fn make_frame(&mut self, viewport: Viewport) -> Result<(), CameraError> {
        // From outside, a frustum is shown as it was given, and not widened to the window's shape.
        let resolved = if self.freeze.is_some() {
            self.rig.resolve_cropped(&self.world, viewport)
        } else {
            self.rig.resolve(&self.world, viewport)
        }?;
        let observer = self.freeze.map(|freeze| freeze.observe(&resolved, &self.world)).transpose()?;
        let frame = FrameState::new(resolved, self.settings).through(self.ride.map(|ride| ride.camera), &self.world);
        self.frame = FrameState {
            observer,
            shoulder: self.shoulder,
            ground: self.ground.map(|placed| placed.grid),
            cascade_display: self.cascade_display,
            ..frame
        };
        Ok(())
    }

    /// Whether the next frame would differ from this one with no input.
    pub fn is_moving(&self) -> bool {
        self.shows_playing()
            || self.is_fading_in()
            || (self.is_walking() && self.walker.is_some_and(|walker| walker.is_settling()))
            || self.fly_controller.is_moving()
            || self.rig.is_dollying()
            || self.freeze.is_some_and(|it| it.is_sliding())
    }

    /// The rig that the keys and the mouse move.
    fn flown(&mut self) -> &mut Rig {
        self.take_over();
        self.freeze.as_mut().map_or(&mut self.rig, |freeze| &mut freeze.observer)
    }

    /// Freezing steps back to where the frustum is seen well. Thawing returns to the frozen camera.
    pub fn toggle_freeze(&mut self) {
        self.fly_controller.stop();
        if self.freeze.take().is_some() {
            return;
        }
        self.tool = Tool::Pick;
        let Ok(mut focused) = self.rig.resolve_cropped(&self.world, self.viewport()) else { return };
        focused.rig.focus(&self.world, self.viewport());
        let path = self.ridden().and_then(|camera| self.world.path_of(camera));
        let Ok(freeze) = Freeze::from_best_viewpoint(&focused, &self.world, path) else { return };
        let lens = LensSettings { fov: self.rig.lens.fov, ..freeze.observer.lens };
        self.fly_controller.glide(
            Rig { view: self.rig.view, distance: focused.rig.distance, lens, ..freeze.observer },
            freeze.observer,
        );
        self.freeze = Some(freeze);
    }

    /// It freezes the camera if it must.
    pub fn slide_to(&mut self, space: Space) {
        if self.freeze.is_none() {
            self.toggle_freeze();
        }
        self.freeze.iter_mut().for_each(|freeze| freeze.slide_to(space));
    }

    pub fn toggle_grid(&mut self) {
        self.settings.grid = next(&[Grid::Drawn, Grid::Hidden], self.settings.grid);
    }

    pub fn toggle_culling(&mut self) {
        self.settings.culling = next(&[Culling::On, Culling::Off], self.settings.culling);
    }

    pub fn toggle_occlusion(&mut self) {
        self.settings.occlusion = next(&[Culling::On, Culling::Off], self.settings.occlusion);
    }

    pub fn toggle_reverse_z(&mut self) {
        let clip = &mut self.rig.lens.clip;
        clip.depth_order = next(&[DepthOrder::Standard, DepthOrder::Reversed], clip.depth_order);
    }

    pub fn next_convention(&mut self) {
        let clip = &mut self.rig.lens.clip;
        clip.convention = next(Convention::ALL, clip.convention);
    }

    pub fn next_shading(&mut self) {
        self.settings.shading = next(&Shading::ALL, self.settings.shading);
    }
}

fn next<T: Copy + PartialEq>(cycle: &[T], current: T) -> T {
    cycle[cycle.iter().position(|&item| item == current).map_or(0, |index| (index + 1) % cycle.len())]
}
