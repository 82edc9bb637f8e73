//! Standing outside a camera, which stays where it is or goes on with its ride.

use glam::DVec3;

use crate::app::Observer;
use crate::app::camera::{ObserverStage, ResolvedCamera, Rig, Space, SpaceMorph};
use crate::math::CameraError;
use crate::render::Inset;
use crate::scene::Bounds;
use crate::world::World;

const SECONDS_PER_SPACE: f64 = 0.9;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Freeze {
    pub observer: Rig,
    observer_stage: ObserverStage,
    /// Of the slider, and where it is sliding to.
    position: f64,
    goal: f64,
}

impl Freeze {
    /// A camera that is moving has a `path`.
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
        (self.position, self.goal) = (position, position);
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
