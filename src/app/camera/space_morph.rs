//! Morphs the scene through the coordinate spaces of a frozen camera, while a second camera, the observer, watches.
//!
//! Each space is shown upright on an [`ObserverStage`] in front of the frozen eye. World and view space keep their true
//! size. The later spaces are boxes far smaller than the scene, so each is scaled to fill the stage. "Shown"
//! coordinates are the world coordinates at which the observer sees the result.

use glam::{DMat4, DVec2, DVec3};

use super::observer_stage::{ObserverStage, drawn_far};
use super::rig::{ResolvedCamera, smoothstep};
use super::space::Space;
use crate::math::{Corners, box_map};
use crate::world::World;

/// The transform of the scene at one position of the slider, which may lie between two spaces.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SpaceMorph {
    frozen: ResolvedCamera,
    observer_stage: ObserverStage,
    position: f64,
    /// The distance at which the far plane is drawn, which is finite even if far is not.
    drawn_far: f64,
}

impl SpaceMorph {
    /// `position` runs from 0 for [`Space::World`] to 5 for [`Space::Picture`].
    pub fn new(frozen: &ResolvedCamera, world: &World, observer_stage: ObserverStage, position: f64) -> Self {
        let drawn_far = drawn_far(frozen, world);
        Self { frozen: *frozen, observer_stage, position: position.clamp(0.0, Space::Picture.position()), drawn_far }
    }

    /// Returns the matrix that the vertex shader applies to a world point. Its result is homogeneous.
    pub fn shown_from_world(&self) -> DMat4 {
        let from = (self.position as usize).min(Space::Ndc as usize);
        let t = smoothstep(self.position - from as f64);
        if from == Space::World as usize {
            return self.shown_from_view(t) * self.frozen.camera.view_from_world();
        }
        // Both matrices are scaled so that w = 1 at the stage. Blending them then keeps w positive for all that is in
        // front of the eye.
        let [before, after] = [Space::ALL[from], Space::ALL[from + 1]].map(|space| {
            let matrix = self.shown_from(space) * space.chain(&self.frozen.camera);
            matrix / (matrix * self.observer_stage.on_gaze(&self.frozen.rig).extend(1.0)).w
        });
        before * (1.0 - t) + after * t
    }

    /// Returns the matrix that puts a point of `space` on the stage, when the slider rests at that space.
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
        let on_stage = box_map(visible, Corners { left_bottom_near: -corner, right_top_far: corner });
        DMat4::from_rotation_translation(self.observer_stage.rotation(rig, space), self.observer_stage.centre(rig))
            * on_stage
    }

    /// Rotates the frozen camera, and the world with it, about the stage. At `t` = 1 the camera is level.
    fn shown_from_view(&self, t: f64) -> DMat4 {
        let ResolvedCamera { rig, camera } = &self.frozen;
        let pivot = self.observer_stage.on_gaze(rig);
        let rotation = camera.view.rotation().slerp(self.observer_stage.rotation(rig, Space::View), t);
        DMat4::from_rotation_translation(rotation, pivot + t * (self.observer_stage.centre(rig) - pivot))
            * DMat4::from_translation(DVec3::Z * camera.view.distance_to(pivot))
    }

    /// Returns the space nearest to the slider, and a weight that is 1 at that space and 0 halfway to the next.
    pub fn nearest_space(&self) -> (Space, f64) {
        (Space::ALL[self.position.round() as usize], 1.0 - 2.0 * (self.position - self.position.round()).abs())
    }

    /// Returns how much of the geometry outside the frozen frustum is cut away: 0 up to view space, and 1 from the
    /// squished space on.
    pub fn clipping(&self) -> f64 {
        smoothstep((self.position - Space::View.position()).clamp(0.0, 1.0))
    }

    /// Returns whether the scene has been flattened into the image.
    pub fn is_flat(&self) -> bool {
        self.position > Space::Picture.position() - 0.02
    }

    pub fn observer_stage(&self) -> ObserverStage {
        self.observer_stage
    }

    /// Returns the world corners of the frustum's cross-section, at the fraction `share` of the way from near to far.
    pub fn section(&self, share: f64) -> [DVec3; 4] {
        let near = self.frozen.camera.projection.near();
        self.frozen.camera.corners_at(near + share * (self.drawn_far - near))
    }

    /// Returns the frustum's corners in the world: the near four, then the far four.
    pub fn corners(&self) -> [DVec3; 8] {
        let sections = [self.section(0.0), self.section(1.0)];
        std::array::from_fn(|index| sections[index / 4][index % 4])
    }
}
