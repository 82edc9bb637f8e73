//! A frozen camera: the user flies an observer around it, and a slider carries the scene through its spaces.
//!
//! The frozen camera stays where it is, unless it is following one of the file's that moves.

use glam::DVec3;

use crate::app::camera::{ObserverStage, ResolvedCamera, Rig, Space, SpaceMorph};
use crate::app::frame::Observer;
use crate::math::CameraError;
use crate::render::Inset;
use crate::scene::Bounds;
use crate::world::World;

const SECONDS_PER_SPACE: f64 = 0.9;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Freeze {
    pub observer: Rig,
    observer_stage: ObserverStage,
    /// The slider's position, from 0 for world space to 5 for the flat picture.
    position: f64,
    /// The position that the slider is moving to.
    goal: f64,
}

impl Freeze {
    /// Places the observer where the frustum is seen best. A camera that moves has a `path`, which is shown whole.
    pub fn from_best_viewpoint(
        frozen: &ResolvedCamera,
        world: &World,
        path: Option<Bounds>,
    ) -> Result<Self, CameraError> {
        let observer_stage = ObserverStage::around(frozen, world);
        let observer_stage = path.map_or(observer_stage, |path| observer_stage.amid(path, &frozen.rig));
        Self::facing(observer_stage, observer_stage.best_viewpoint(&frozen.rig), frozen)
    }

    pub fn from_viewpoint(eye: DVec3, frozen: &ResolvedCamera, world: &World) -> Result<Self, CameraError> {
        Self::facing(ObserverStage::before(frozen, world), eye, frozen)
    }

    fn facing(observer_stage: ObserverStage, eye: DVec3, frozen: &ResolvedCamera) -> Result<Self, CameraError> {
        let observer_stage = observer_stage.seen_from(eye, &frozen.rig);
        Ok(Self { observer: observer_stage.observer_at(eye, &frozen.rig)?, observer_stage, position: 0.0, goal: 0.0 })
    }

    pub fn observe(&self, frozen: &ResolvedCamera, world: &World) -> Result<Observer, CameraError> {
        Ok(Observer {
            resolved: self.observer_stage.resolve_observer(self.observer, frozen.camera.viewport)?,
            morph: SpaceMorph::new(frozen, world, self.observer_stage, self.position),
            inset: Inset::of(frozen.camera.viewport, frozen.picture_aspect()),
        })
    }

    pub fn space(&self) -> Space {
        Space::ALL[self.position.round() as usize]
    }

    pub fn position(&self) -> f64 {
        self.position
    }

    pub fn jump_to(&mut self, position: f64) {
        self.position = position;
        self.goal = position;
    }

    pub fn slide_to(&mut self, space: Space) {
        self.goal = space.position();
    }

    /// Slides so many spaces down the chain, or back up it.
    pub fn slide_by(&mut self, spaces: i8) {
        let from = if spaces > 0 { self.goal.floor() } else { self.goal.ceil() };
        self.goal = (from + f64::from(spaces)).clamp(0.0, Space::Picture.position());
    }

    pub(super) fn is_sliding(&self) -> bool {
        self.position != self.goal
    }

    pub(super) fn advance(&mut self, seconds: f64) {
        let step = seconds / SECONDS_PER_SPACE;
        self.position = self.goal.clamp(self.position - step, self.position + step);
    }
}
