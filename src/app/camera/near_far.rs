//! Fits the near and far planes tightly around what is in view, which makes the best use of the depth buffer's
//! precision.

use std::ops::Range;

use glam::DVec2;

use super::lens::LensSettings;
use crate::math::{Camera, ProjectionKind};
use crate::world::{DepthRanges, Framing, RayCaster, RayQuery, World};

/// The gap left before the nearest surface and beyond the farthest, as a fraction of the distance.
const MARGIN: f64 = 0.05;

/// An upper bound on the relative error of a distance in `f32`.
const ROUNDING: f64 = 1e-5;

/// Within this fraction of far, bounding boxes are too coarse to place the near plane by.
const EXACT_WITHIN: f64 = 2e-3;
/// The smallest near distance, as a fraction of far.
const MIN_NEAR: f64 = 1e-9;

/// Returns the near and far distances for `camera`, whose own are ignored. `pullback` is how far a dolly zoom has moved
/// the camera behind the rig's eye.
///
/// Distances that `lens` gives are kept, unless this kind of projection cannot have them. A negative perspective near
/// or an infinite orthographic far is fitted instead.
pub fn clip_range(world: &World, camera: &Camera, lens: &LensSettings, pullback: f64) -> Range<f64> {
    let near = lens.near.map(|near| near + pullback);
    let far = lens.far.map(|far| far + pullback);
    let kind = camera.projection.kind();
    let (near, far) = match kind {
        ProjectionKind::Perspective => (near.filter(|&near| near > 0.0), far.filter(|&far| far > 0.0)),
        ProjectionKind::Orthographic => (near, far.filter(|far| far.is_finite())),
    };
    if let (Some(near), Some(far)) = (near, far) {
        return near..far;
    }
    let fitted = match kind {
        ProjectionKind::Perspective => perspective_range(world, camera, pullback),
        ProjectionKind::Orthographic => orthographic_range(world, camera),
    };
    // A given plane may lie beyond the fitted place of the other plane. The fitted one then moves.
    let span = fitted.end - fitted.start;
    match (near, far) {
        (Some(near), _) => near..fitted.end.max(near + near.abs().max(MARGIN * span)),
        (None, Some(far)) if fitted.start < far => fitted.start..far,
        (None, Some(far)) => far - (if far > 0.0 { far / 2.0 } else { span })..far,
        (None, None) => fitted,
    }
}

/// Puts near just before the nearest visible surface, and far just beyond the farthest.
fn perspective_range(world: &World, camera: &Camera, pullback: f64) -> Range<f64> {
    let depths = DepthRanges::of(world);
    let bounds = Framing::of(world).bounds();
    let farthest = depths.farthest_in_view(camera).unwrap_or_else(|| depths.of_scene(&camera.view).end);
    let far = if farthest > 0.0 { farthest * (1.0 + MARGIN) } else { bounds.half_size().length() };
    let nearest = depths.nearest_surface(camera, EXACT_WITHIN * far).unwrap_or(EXACT_WITHIN * far);
    // An outlier in the distance must not push the near plane through the model.
    let model_reach = camera.view.eye().distance(bounds.centre()) + bounds.half_size().length();
    let near = (nearest * (1.0 - MARGIN)).max(MIN_NEAR * far.min(model_reach));
    let near = if pullback > near && is_blocked_behind_eye(world, camera, pullback) { pullback } else { near };
    near..far.max(near * (1.0 + MARGIN))
}

/// Orthographic rays have no origin, so the range covers all that they hit, even behind the eye. The exception is when
/// a wall behind the eye would cover the middle of the view. The near plane is then put at the eye.
fn orthographic_range(world: &World, camera: &Camera) -> Range<f64> {
    let depths = DepthRanges::of(world);
    let in_view = depths.nearest_in_view(camera).zip(depths.farthest_in_view(camera));
    let scene = in_view.map_or_else(|| depths.of_scene(&camera.view), |(nearest, farthest)| nearest..farthest);
    let size = (scene.end - scene.start).max(camera.projection.window_at(0.0).size().y);
    let margin = (MARGIN * size).max(ROUNDING * (camera.view.eye().distance(world.origin()) + scene.end.abs()));
    let starts_at_eye = scene.end <= 0.0 || (scene.start < 0.0 && is_blocked_behind_eye(world, camera, 0.0));
    let near = if starts_at_eye { 0.0 } else { scene.start - margin };
    near..scene.end.max(0.0) + margin
}

/// Returns whether a surface behind the eye, which is `eye_distance` in front of `camera`, would block the view.
///
/// It casts rays only through the middle of the image and above, because lower rays would mistake the floor for a wall.
fn is_blocked_behind_eye(world: &World, camera: &Camera, eye_distance: f64) -> bool {
    let from = match camera.projection.kind() {
        ProjectionKind::Perspective => 0.0,
        ProjectionKind::Orthographic => f64::NEG_INFINITY,
    };
    let samples = [0.5, 0.3].into_iter().flat_map(|down| [0.5, 0.35, 0.65].map(|across| DVec2::new(across, down)));
    samples.map(|sample| sample * camera.viewport.size()).any(|pixel| {
        RayCaster::new(world).intersect(&RayQuery::through(camera, pixel).between(from..eye_distance)).is_some()
    })
}
