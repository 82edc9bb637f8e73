//! Setting foot in the scene, and walking about in it.

use glam::DVec3;

use super::{Refusal, Session, Tool};
use crate::app::camera::{EYE_HEIGHT, MoveInput, Rig, Walker};
use crate::math::{ProjectionKind, View};
use crate::scene::Topology;

impl Session {
    /// The next click then says where to stand. From a freeze in the middle of a walk, it goes back to that.
    pub fn toggle_walking(&mut self) {
        if self.walker.is_some() && self.freeze.is_some() {
            self.toggle_freeze();
        } else if !self.world.has(Topology::Triangles) {
            self.refusal = Some(Refusal::NoTriangles);
        } else if self.walker.take().is_some() || self.tool == Tool::Land {
            self.tool = Tool::Pick;
            self.fly_controller.stop();
            self.rig.focus(&self.world, self.viewport());
        } else {
            (self.tool, self.freeze) = (Tool::Land, None);
            self.fly_controller.stop();
        }
    }

    pub fn is_walking(&self) -> bool {
        self.walker.is_some() && self.freeze.is_none()
    }

    /// Glides there, to look level the way that it was looking, unless that is at a wall.
    pub(super) fn land_at(&mut self, point: DVec3) {
        let (from, up) = (*self.flown(), self.rig.up);
        let eye_height = self
            .eye_height
            .or(self.world.scene().setting.map(|_| EYE_HEIGHT))
            .unwrap_or(Walker::likely_eye_height(self.size, up));
        let Some(walker) = Walker::land(&self.world, point, &from, eye_height) else {
            self.refusal = Some(Refusal::NoFloor);
            return;
        };
        let view = View::look_to(
            walker.eye(),
            walker.open_heading(&self.world, up.cross(from.view.right()).normalize_or_zero()),
            up,
        )
        .unwrap_or(from.view);
        if self.rig.lens.kind == ProjectionKind::Orthographic {
            self.rig.toggle_projection(&self.world, self.viewport());
        }
        self.glide_to(Rig { view, distance: 3.0 * eye_height, ..self.rig });
        (self.walker, self.tool) = (Some(walker), Tool::Pick);
    }

    /// It holds for the next walk too.
    pub fn set_eye_height(&mut self, height: f64) {
        self.eye_height = Some(height);
        self.walker.iter_mut().for_each(|walker| walker.eye_height = height);
    }

    pub(super) fn walk(&mut self, move_input: MoveInput, seconds: f64) {
        if let Some(walker) = self.walker.as_mut().filter(|_| !self.fly_controller.is_gliding()) {
            walker.advance(&self.world, move_input, self.rig.view.right(), seconds);
            self.eye_height = Some(walker.eye_height).filter(|_| move_input.direction.y != 0.0).or(self.eye_height);
            self.rig.translate(walker.eye() - self.rig.view.eye());
        }
    }
}
