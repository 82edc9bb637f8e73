//! Choosing near and far: as tight as they can be around what is in view, since that is what saves depth precision.

use std::ops::Range;

use glam::DVec2;

use super::lens::LensSettings;
use crate::math::{Camera, ProjectionKind};
use crate::world::{RayQuery, World};

/// The room left before the nearest thing and beyond the farthest, as a share of the distance.
const MARGIN: f64 = 0.05;

/// More than `f32` can lose of a distance, as a share of it.
const ROUNDING: f64 = 1e-5;

/// As shares of far: the distance within which boxes are too coarse a guide, and the nearest that near may come.
const CLOSE: f64 = 2e-3;
const CLOSEST: f64 = 1e-9;

/// Near and far for `camera`, whose own are ignored, and which a dolly zoom has drawn `pullback` behind the eye.
///
/// A given distance that this kind of projection cannot have (a negative near, an infinite far) is fitted instead.
pub fn clip_range(world: &World, camera: &Camera, lens: &LensSettings, pullback: f64) -> Range<f64> {
    let (near, far) = (lens.near.map(|near| near + pullback), lens.far.map(|far| far + pullback));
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
    // A given plane may lie beyond the other's fit, which then gives way.
    let span = fitted.end - fitted.start;
    match (near, far) {
        (Some(near), _) => near..fitted.end.max(near + near.abs().max(MARGIN * span)),
        (None, Some(far)) if fitted.start < far => fitted.start..far,
        (None, Some(far)) => far - (if far > 0.0 { far / 2.0 } else { span })..far,
        (None, None) => fitted,
    }
}

fn perspective_range(world: &World, camera: &Camera, pullback: f64) -> Range<f64> {
    let farthest = world.farthest_in_view(camera).unwrap_or_else(|| world.depth_range(&camera.view).end);
    let far = if farthest > 0.0 { farthest * (1.0 + MARGIN) } else { world.bounds().half_size().length() };
    let clearance = world.clearance(camera, CLOSE * far).unwrap_or(CLOSE * far);
    // An outlier in the distance must not push the near plane through the model.
    let model_reach = camera.view.eye().distance(world.bounds().centre()) + world.bounds().half_size().length();
    let near = (clearance * (1.0 - MARGIN)).max(CLOSEST * far.min(model_reach));
    let near = if pullback > near && is_covered_from_behind(world, camera, pullback) { pullback } else { near };
    near..far.max(near * (1.0 + MARGIN))
}

/// Orthographic sight lines start nowhere, so all that they meet is shown, unless that would let a wall behind the eye
/// cover the middle of the view. The near plane is then at the eye.
fn orthographic_range(world: &World, camera: &Camera) -> Range<f64> {
    let in_view = world.nearest_in_view(camera).zip(world.farthest_in_view(camera));
    let scene = in_view.map_or_else(|| world.depth_range(&camera.view), |(nearest, farthest)| nearest..farthest);
    let size = (scene.end - scene.start).max(camera.projection.window_at(0.0).size().y);
    let margin = (MARGIN * size).max(ROUNDING * (camera.view.eye().distance(world.origin()) + scene.end.abs()));
    let starts_at_eye = scene.end <= 0.0 || (scene.start < 0.0 && is_covered_from_behind(world, camera, 0.0));
    let near = if starts_at_eye { 0.0 } else { scene.start - margin };
    near..scene.end.max(0.0) + margin
}

/// Looks at the picture's middle and above it: lower sight lines would meet the floor and take it for a wall.
fn is_covered_from_behind(world: &World, camera: &Camera, eye_distance: f64) -> bool {
    let from = match camera.projection.kind() {
        ProjectionKind::Perspective => 0.0,
        ProjectionKind::Orthographic => f64::NEG_INFINITY,
    };
    let spots = [0.5, 0.3].into_iter().flat_map(|down| [0.5, 0.35, 0.65].map(|across| DVec2::new(across, down)));
    spots
        .map(|spot| spot * camera.viewport.size())
        .any(|pixel| world.pick(&RayQuery::through(camera, pixel).between(from..eye_distance)).is_some())
}
