//! Carrying the scene down a frozen camera's chain, to where an observer can watch.
//!
//! Each space is shown upright on a [`ObserverStage`] in front of the frozen eye. World and view space keep their true size.
//! The later spaces are boxes far smaller than the scene, so each is stretched to fill the pedestal.

use glam::{DMat4, DVec2, DVec3};

use super::observer_stage::{ObserverStage, drawn_far};
use super::rig::{ResolvedCamera, ease};
use super::space::Space;
use crate::math::{Corners, box_map};
use crate::world::World;

/// The scene at one position of the slider.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SpaceMorph {
    frozen: ResolvedCamera,
    observer_stage: ObserverStage,
    position: f64,
    drawn_far: f64,
}

impl SpaceMorph {
    /// `position` runs from 0 for [`Space::World`] to 5 for [`Space::Picture`].
    pub fn new(frozen: &ResolvedCamera, world: &World, observer_stage: ObserverStage, position: f64) -> Self {
        let drawn_far = drawn_far(frozen, world);
        Self { frozen: *frozen, observer_stage, position: position.clamp(0.0, Space::Picture.position()), drawn_far }
    }

    /// Where the vertex shader puts a point of the world, in homogeneous coordinates.
    pub fn shown_from_world(&self) -> DMat4 {
        let from = (self.position as usize).min(Space::Ndc as usize);
        let t = ease(self.position - from as f64);
        if from == Space::World as usize {
            return self.shown_from_view(t) * self.frozen.camera.view_from_world();
        }
        // With w = 1 at the pedestal in both, a blend keeps w positive for all that is in front of the eye.
        let [before, after] = [Space::ALL[from], Space::ALL[from + 1]].map(|space| {
            let matrix = self.shown_from(space) * space.chain(&self.frozen.camera);
            matrix / (matrix * self.observer_stage.on_gaze(&self.frozen.rig).extend(1.0)).w
        });
        before * (1.0 - t) + after * t
    }

    /// Where a point of `space` is shown when the slider rests there.
    pub fn shown_from(&self, space: Space) -> DMat4 {
        let ResolvedCamera { rig, camera } = &self.frozen;
        let Some(visible) = space.visible_box(camera) else {
            return if space == Space::World { DMat4::IDENTITY } else { self.shown_from_view(1.0) };
        };
        let picture = DVec2::new(self.frozen.picture_aspect(), 1.0) / self.frozen.picture_aspect().max(1.0);
        let size = match space {
            Space::Clip | Space::Ndc => 0.34 * visible.size().abs(),
            Space::Picture => 1.3 * picture.extend(0.0),
            _ => 0.9 * picture.extend(0.8),
        };
        let corner = DVec3::new(0.5, 0.5, -0.5) * size * self.observer_stage.size;
        let on_stand = box_map(visible, Corners { left_bottom_near: -corner, right_top_far: corner });
        DMat4::from_rotation_translation(self.observer_stage.rotation(rig, space), self.observer_stage.centre(rig))
            * on_stand
    }

    /// Swings the frozen camera, and the world with it, about the pedestal until it is level.
    fn shown_from_view(&self, t: f64) -> DMat4 {
        let ResolvedCamera { rig, camera } = &self.frozen;
        let held = self.observer_stage.on_gaze(rig);
        let rotation = camera.view.rotation().slerp(self.observer_stage.rotation(rig, Space::View), t);
        DMat4::from_rotation_translation(rotation, held + t * (self.observer_stage.centre(rig) - held))
            * DMat4::from_translation(DVec3::Z * camera.view.distance_to(held))
    }

    /// The space that the slider is nearest to, and how near: 1 when it rests there, and 0 halfway to the next.
    pub fn nearest_space(&self) -> (Space, f64) {
        (Space::ALL[self.position.round() as usize], 1.0 - 2.0 * (self.position - self.position.round()).abs())
    }

    /// How much of what the frozen camera clips has been cut away: none up to view space, and all once it is squished.
    pub fn clipping(&self) -> f64 {
        ease((self.position - Space::View.position()).clamp(0.0, 1.0))
    }

    pub fn is_flat(&self) -> bool {
        self.position > Space::Picture.position() - 0.02
    }

    pub fn observer_stage(&self) -> ObserverStage {
        self.observer_stage
    }

    /// The frustum's cross-section in the world, a `share` of the way from near to far.
    pub fn section(&self, share: f64) -> [DVec3; 4] {
        let near = self.frozen.camera.projection.near();
        self.frozen.camera.corners_at(near + share * (self.drawn_far - near))
    }

    /// The frustum's corners in the world: near, then far.
    pub fn corners(&self) -> [DVec3; 8] {
        let sections = [self.section(0.0), self.section(1.0)];
        std::array::from_fn(|index| sections[index / 4][index % 4])
    }
}
