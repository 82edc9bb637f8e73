//! Explains why a camera's picture shows none of the scene.

use std::cell::Cell;

use super::depth_range::DepthRanges;
use super::geometry::{SidePlanes, Triangle};
use super::objects::{ObjectId, World};
use super::raycast::{projected_area, winding_along};
use super::triangles::Triangles;
use crate::math::Camera;
use crate::scene::AlphaMode;

/// The search stops after it has examined this many triangles in view.
const MAX_TRIANGLES: usize = 20_000;

/// The reason for a blank picture. The variants are in the order of the pipeline's stages, and the one that is reported
/// is the latest stage that any triangle reaches before it is lost.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, thiserror::Error)]
pub enum Blank {
    #[error("everything is hidden")]
    Hidden,
    #[error("everything is scaled to nothing")]
    Collapsed,
    #[error("the scene is behind the eye, outside the frustum")]
    Behind,
    #[error("everything is outside the frustum")]
    Outside,
    #[error("what is ahead is cut away by the near plane")]
    Near,
    #[error("what is ahead is beyond the far plane")]
    Far,
    #[error("what is ahead is back-face culled: it is one-sided, and faces away")]
    FacesAway,
    #[error("what is ahead is thinner than a pixel: it is too far away, or is seen edge-on")]
    Thin,
    #[error("what is ahead is wholly transparent")]
    Transparent,
    #[error("no edge of the wireframe crosses the picture")]
    BetweenEdges,
}

/// Returns the likely cause, given that `camera` has drawn nothing.
pub fn why_blank(world: &World, camera: &Camera) -> Blank {
    if world.shown_objects().next().is_none() {
        let is_clear = world.clusters().iter().any(|cluster| world.material(cluster).is_invisible());
        let cause = if is_clear { Blank::Transparent } else { Blank::Collapsed };
        return if world.hidden.count() > 0 { Blank::Hidden } else { cause };
    }
    let sides = SidePlanes::new(&camera.frustum(), camera.view);
    let (cause, left) = (Cell::new(None), Cell::new(MAX_TRIANGLES));
    let visit = |id, _| {
        for triangle in Triangles::of(world, id).in_runs(|run| left.get() > 0 && sides.of_box(run).is_some()) {
            left.set(left.get().saturating_sub(1));
            cause.set(cause.get().max(cause_for(world, id, triangle, camera, &sides)));
        }
        None
    };
    // Boxes that lie between the near and far planes are visited first.
    let (near, far) = (camera.projection.near(), camera.projection.far());
    let bound = |aabb| sides.of_box(world.bounds_of(aabb)).map(|it| (near - it.end).max(it.start - far).max(0.0));
    world.bvh.lowest(|aabb| if left.get() > 0 { bound(aabb) } else { None }, visit);

    let is_behind = DepthRanges::of(world).of_scene(&camera.view).end <= near.min(0.0);
    let cause = cause.get().filter(|&cause| cause > Blank::Near || !is_behind);
    cause.unwrap_or(if is_behind { Blank::Behind } else { Blank::Outside })
}

/// Returns the stage at which `triangle` is lost, or `None` if it is outside the picture.
fn cause_for(world: &World, id: ObjectId, triangle: Triangle, camera: &Camera, sides: &SidePlanes) -> Option<Blank> {
    if !world.object(id).shows() {
        return None;
    }
    let distances = sides.of_triangle(triangle)?;
    let area = projected_area(triangle, camera);
    let pixel = (camera.projection.window_at(distances.end).size() / camera.viewport.size()).element_product();
    let is_turned_away = world.only_winding_drawn(id).is_some_and(|drawn| winding_along(area) != drawn);
    let is_opaque = world.material(world.cluster_of(world.object(id))).alpha == AlphaMode::Opaque;
    let is_sliver = triangle[1] != triangle[2] && area.abs() < pixel;
    let stages = [
        (distances.end < camera.projection.near(), Blank::Near),
        (distances.start > camera.projection.far(), Blank::Far),
        (is_turned_away && area != 0.0, Blank::FacesAway),
        (is_opaque || is_sliver, Blank::Thin),
    ];
    Some(stages.into_iter().find(|&(is_lost, _)| is_lost).map_or(Blank::Transparent, |(_, stage)| stage))
}
