//! Why a point or a box is not seen, in the same words in the terminal and in the window.

use glam::DVec3;

use crate::math::{Camera, ProjectionKind, Side};
use crate::text::short;

/// Such as `the left plane by 2.5, and the near plane by 0.1`.
pub fn planes_and_distances(rejections: impl Iterator<Item = (Side, f64)>) -> String {
    let each: Vec<_> = rejections.map(|(side, distance)| format!("the {side} plane by {}", short(distance))).collect();
    each.join(", and ")
}

/// Whether `camera` sees `point`, and if not, why.
pub fn verdict(camera: &Camera, point: DVec3) -> String {
    let frustum = camera.frustum();
    let planes =
        planes_and_distances(frustum.rejecting(point).map(|side| (side, -frustum.plane(side).distance(point))));
    let is_behind = camera.projection.kind() == ProjectionKind::Perspective && camera.view.distance_to(point) < 0.0;
    match (planes.is_empty(), is_behind) {
        (true, _) => "The point is in view.".into(),
        (false, false) => format!("The point is outside {planes}."),
        (false, true) => {
            format!("The point is behind the eye, so its pixel is a mirror image. It is outside {planes}.")
        }
    }
}
