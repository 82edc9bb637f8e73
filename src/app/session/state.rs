//! The plain state of a session: what the user has chosen, as one value that can be copied.

use glam::DVec3;

use super::freeze::Freeze;
use crate::app::camera::{Rig, Walker};
use crate::math::View;
use crate::render::RenderSettings;
use crate::world::MeshSplit;

/// How the model is being looked at. All of it is kept when the model is reloaded.
#[derive(Clone, Debug)]
pub struct ViewState {
    /// The camera that is inspected, and that culls.
    pub rig: Rig,
    pub navigation: Navigation,
    pub settings: RenderSettings,
    /// The direction toward the sun, unless the settings give another. The first view places it over the shoulder.
    pub default_sun: DVec3,
    /// While this is set, the user flies an observer and looks at the camera from outside.
    pub freeze: Option<Freeze>,
    pub clock: Clock,
    /// How many seconds of the animation pass in a real second.
    pub speed: f64,
    /// Whether saved views have changed since they were last exported to a file.
    pub has_unexported_views: bool,
    /// Whether the model is split into its connected pieces, so that one of them can be hidden.
    pub pieces: MeshSplit,
    /// What is to be hidden as soon as the model has been reloaded in pieces.
    pub(super) pending_hiding: Option<Hiding>,
    /// The first view, which the user can return to.
    pub(super) start: Rig,
    /// The view from before a reconstruction's camera was looked through.
    pub(super) before_photograph: Option<Rig>,
    /// The number of the file's camera that was last taken. Stepping goes on from there.
    pub(super) last_camera: Option<usize>,
    /// The eye height for walking, once the user has chosen one.
    pub(super) eye_height: Option<f64>,
}

impl ViewState {
    pub(super) fn new(rig: Rig, settings: RenderSettings) -> Self {
        Self {
            rig,
            navigation: Navigation::Free,
            settings,
            default_sun: rig.over_shoulder(),
            freeze: None,
            clock: Clock::Running,
            speed: 1.0,
            has_unexported_views: false,
            pieces: MeshSplit::AsInFile,
            pending_hiding: None,
            start: rig,
            before_photograph: None,
            last_camera: None,
            eye_height: None,
        }
    }
}

/// What moves the camera.
#[derive(Clone, Copy, Debug)]
pub enum Navigation {
    /// The user orbits and flies.
    Free,
    /// The user walks on the model's surfaces.
    Walk(Walker),
    /// The camera stays with one of the file's: one that is animated, or one that took a photograph.
    Follow {
        camera: usize,
        /// Where following last put the rig. If the rig is anywhere else, the user has taken over.
        view: View,
    },
}

impl Navigation {
    pub fn walker(self) -> Option<Walker> {
        if let Self::Walk(walker) = self { Some(walker) } else { None }
    }

    /// The number of the file's camera that is being followed.
    pub fn followed(self) -> Option<usize> {
        if let Self::Follow { camera, .. } = self { Some(camera) } else { None }
    }

    pub fn stop_walking(&mut self) {
        if let Self::Walk(_) = self {
            *self = Self::Free;
        }
    }
}

/// Whether the animation's time passes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Clock {
    Running,
    Paused,
}

/// What the next click does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Tool {
    #[default]
    Pick,
    Measure,
    /// The click chooses where a walk starts.
    Land,
}

/// Which side of the picked node is hidden.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hiding {
    Pick,
    AllElse,
}

/// The item after `current` in `cycle`. The first comes after the last, and after one that is not there.
pub fn next_in<T: Copy + PartialEq>(cycle: &[T], current: T) -> T {
    cycle[cycle.iter().position(|&item| item == current).map_or(0, |index| (index + 1) % cycle.len())]
}
