//! One point, followed through every space.

use glam::{DVec2, DVec3, DVec4};

use super::camera::Camera;
use super::frustum::Side;

/// A point in each space of the chain. Made by [`Camera::trace`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Trace {
    /// The point in world space, with `w` = 1.
    pub world: DVec4,
    /// The point in view space.
    pub view: DVec4,
    /// The point in clip space, as a vertex shader returns it.
    pub clip: DVec4,
    /// The normalized device coordinates, after the perspective divide. `None` when `w` is zero.
    pub ndc: Option<DVec3>,
    /// The pixel coordinates, from the picture's top left. `None` when `w` is zero.
    pub pixel: Option<DVec2>,
    /// The frustum planes that the point is outside of. It is empty when the point is in view.
    pub outside: Vec<Side>,
}

impl Camera {
    /// Follows a world point to its pixel. Unlike [`project`](Self::project), it does the arithmetic behind the eye too.
    pub fn trace(&self, point: DVec3) -> Trace {
        let world = point.extend(1.0);
        let view = self.view_from_world() * world;
        let clip = self.clip_from_view() * view;
        let ndc = (clip.w != 0.0).then(|| clip.truncate() / clip.w);
        let pixel = ndc.map(|ndc| self.pixel_from_ndc().transform_point3(ndc).truncate());
        Trace { world, view, clip, ndc, pixel, outside: self.frustum().rejecting(point).collect() }
    }
}
