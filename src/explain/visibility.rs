//! Why a point or a box is not seen, in the same words in the terminal and in the window.

use glam::DVec3;

use crate::math::{Camera, ProjectionKind, Side};
use crate::text::short;

/// Whether `camera` sees `point`, and if not, why.
pub fn verdict(camera: &Camera, point: DVec3) -> String {
    let frustum = camera.frustum();
    let rejections = frustum.rejecting(point).map(|side| (side, -frustum.plane(side).distance(point)));
    whereabouts(camera, point, rejections)
        .map_or("The point is in view.".into(), |place| format!("The point is {place}."))
}

/// Such as `outside the left plane by 2.5`, for something around `centre`. `None` when no plane rejects it.
pub fn whereabouts(camera: &Camera, centre: DVec3, rejections: impl Iterator<Item = (Side, f64)>) -> Option<String> {
    let mut rejections: Vec<_> = rejections.collect();
    // The side planes cross at the eye, so behind it nearly all of them object, and say nothing by it.
    let is_behind = camera.projection.kind() == ProjectionKind::Perspective
        && camera.view.distance_to(centre) < 0.0
        && rejections.iter().any(|&(side, _)| side == Side::Near);
    rejections.retain(|&(side, _)| !is_behind || side == Side::Near);

    let planes: Vec<_> =
        rejections.iter().map(|&(side, distance)| format!("the {side} plane by {}", short(distance))).collect();
    let behind = if is_behind { "behind the eye, and " } else { "" };
    (!planes.is_empty()).then(|| format!("{behind}outside {}", planes.join(", and ")))
}
