//! Cascade splits: where a frame's frustum is sliced for its cascaded shadow maps (CSM).
//!
//! Near and far change whenever the camera moves, and slices that followed them would shimmer. So slices end at a fixed
//! geometric series of distances, and the view only chooses which terms of it to use.

use std::ops::Range;

use super::frame::{Frame, Viewpoint};
use crate::math::{Camera, Cascade, ProjectionKind};
use crate::scene::{Lighting, Topology};
use crate::world::{DepthRanges, Framing, World};

pub const MOST_CASCADES: usize = 4;
/// A slice fades into the next over this share of its length.
pub const OVERLAP: f64 = 0.125;

/// Each split is this many times as far away as the one before.
const SPLIT_RATIO: f64 = 4.0;
/// A frustum that is this narrow for its length is nearly a box.
const NARROW: f64 = 0.5;

impl Frame {
    /// Returns the cascades from near to far. There are none if no shadow can be seen.
    pub fn cascades(&self, world: &World) -> Vec<Cascade> {
        let Some(to_sun) = self.sun_direction() else { return Vec::new() };
        if !self.shades_surfaces(world) {
            return Vec::new();
        }
        let (camera, scene) = (&self.viewpoint.camera, world.whole_bounds());
        let fit = |slice| Cascade::fit(camera, slice, to_sun, [scene.min, scene.max], texels(camera)).ok();
        let mut cascades: Vec<Cascade> = Vec::new();
        for cascade in slices(world, &self.viewpoint).unwrap_or_default().into_iter().filter_map(fit) {
            match cascades.last_mut() {
                Some(last) if last.camera == cascade.camera => last.end = cascade.end,
                _ => cascades.push(cascade),
            }
        }
        cascades
    }

    /// Whether shadows and ambient occlusion are wanted, and have something to fall on.
    pub(super) fn shades_surfaces(&self, world: &World) -> bool {
        let is_any_lit = || world.scene().materials.iter().any(|material| material.lighting == Lighting::Lit);
        self.settings.has_effects() && world.has(Topology::Triangles) && is_any_lit()
    }
}

/// Returns the side of a shadow map. At the far end of a slice, a texel is then about as large as a pixel.
fn texels(camera: &Camera) -> u32 {
    (camera.viewport.size().element_product().sqrt() as u32 * 2).next_multiple_of(512).clamp(1024, 3072)
}

/// Returns each slice's range of distances, or `None` if nothing is in view.
fn slices(world: &World, viewpoint @ Viewpoint { camera, .. }: &Viewpoint) -> Option<Vec<Range<f64>>> {
    let depths = DepthRanges::of(world).in_view(camera)?;
    let (nearest, farthest) = (depths.start.max(camera.projection.near()), depths.end.min(camera.projection.far()));
    let width = camera.projection.window_at(farthest).size().length();
    let is_box = camera.projection.kind() == ProjectionKind::Orthographic
        || width < NARROW * farthest && farthest < SPLIT_RATIO * nearest;
    let (first, ends) = if is_box {
        (nearest, even_splits(nearest..farthest, width))
    } else {
        (0.0, cascade_splits(world, viewpoint, nearest..farthest))
    };
    let slice = |start: &mut f64, end: f64| Some(std::mem::replace(start, end - OVERLAP * (end - *start))..end);
    (nearest <= farthest).then(|| ends.into_iter().scan(first, slice).filter(|slice| slice.end > nearest).collect())
}

/// Splits a box-like frustum evenly, because in it every pixel is as large as every other. The last slice reaches past
/// the scene, to fade out there.
fn even_splits(depths: Range<f64>, width: f64) -> Vec<f64> {
    let depth = (depths.end - depths.start) * (1.0 + OVERLAP);
    let length = (depth / MOST_CASCADES as f64).max(width / 2.0).log2().ceil().exp2();
    let count = ((depth / length + OVERLAP).ceil() as usize).clamp(1, MOST_CASCADES);
    (1..=count).map(|slice| depths.start + slice as f64 * length).collect()
}

fn cascade_splits(world: &World, viewpoint: &Viewpoint, depths: Range<f64>) -> Vec<f64> {
    // An outdoor scene has no edge, and its shadows end where the haze has paled them.
    let haze = world.scene().setting.map(|setting| setting.haze_distance / 2.0);
    let unit = haze.unwrap_or_else(|| 2.0 * Framing::of(world).bounds().half_size().length());
    let reach = haze.map_or(f64::INFINITY, |haze| haze.max(8.0 * depths.start));
    let top = unit * SPLIT_RATIO.powf(((depths.end / (1.0 - OVERLAP)).min(reach) / unit).log(SPLIT_RATIO).ceil());
    // When the focus is a small thing in a vast scene, splits are skipped so that the nearest still fit that thing.
    let focus = unit * (1.5 * viewpoint.focus_distance.max(depths.start) / unit).log2().ceil().exp2();
    match [3, 2, 1, 0].map(|below| top / SPLIT_RATIO.powi(below)) {
        splits if splits[0] <= focus => splits.into(),
        _ => vec![focus, SPLIT_RATIO * focus, (SPLIT_RATIO * focus * top).sqrt(), top],
    }
}
