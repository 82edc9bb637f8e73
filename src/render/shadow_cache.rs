//! The shadow map cache, which tracks what each map holds and so which part of it must be redrawn.

use glam::{DVec2, UVec2};

use super::frame::Effects;
use crate::math::{Camera, Cascade};
use crate::scene::Bounds;
use crate::world::{Revision, World};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Redraw {
    Nothing,
    /// Something has moved in the texels between these two corners.
    Region([UVec2; 2]),
    Whole,
}

/// A cascade, and the layer of the shadow map array that holds it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Slot {
    /// While effects are shed, its camera may be an earlier frame's.
    pub cascade: Cascade,
    pub layer: usize,
    pub redraw: Redraw,
}

#[derive(Clone, Copy)]
struct Contents {
    camera: Camera,
    revision: Revision,
    /// This is the frame in which the layer got this camera.
    since: u64,
}

pub struct ShadowCache {
    layers: Vec<Option<Contents>>,
    frame: u64,
}

impl ShadowCache {
    pub fn new(layers: usize) -> Self {
        Self { layers: vec![None; layers], frame: 0 }
    }

    /// Finds a layer for each of `wanted`. The caller must then do the redraws that the slots ask for.
    pub fn update(&mut self, world: &World, wanted: &[Cascade], effects: Effects) -> Vec<Slot> {
        self.frame += 1;
        let assigned: Vec<(Cascade, usize)> = wanted.iter().copied().zip(self.assign(wanted)).collect();
        let displaced = |&(cascade, layer): &(Cascade, usize)| {
            let held = self.layers[layer].filter(|held| held.camera != cascade.camera)?;
            is_alike(&held.camera, &cascade.camera).then_some((held.since, layer))
        };
        let mut may_wait: Vec<_> = match effects {
            Effects::Reduced => assigned.iter().filter_map(displaced).collect(),
            Effects::All => Vec::new(),
        };
        may_wait.sort_unstable();
        let slot = |(mut cascade, layer): (Cascade, usize)| {
            let waits = may_wait.iter().skip(1).any(|&(_, waiting)| waiting == layer);
            let kept = self.layers[layer].filter(|held| waits || held.camera == cascade.camera);
            let (camera, since) = kept.map_or((cascade.camera, self.frame), |held| (held.camera, held.since));
            self.layers[layer] = Some(Contents { camera, revision: world.moves().revision(), since });
            cascade.camera = camera;
            Slot { cascade, layer, redraw: kept.map_or(Redraw::Whole, |held| outdated(world, &held)) }
        };
        assigned.into_iter().map(slot).collect()
    }

    /// Each cascade takes the layer that has its own camera; failing that one with a camera like it; failing that any.
    fn assign(&self, wanted: &[Cascade]) -> Vec<usize> {
        let preferences: [fn(Option<Contents>, &Camera) -> bool; 3] = [
            |held, camera| held.is_some_and(|held| held.camera == *camera),
            |held, camera| held.is_some_and(|held| is_alike(&held.camera, camera)),
            |_, _| true,
        ];
        let mut layers = vec![None; wanted.len()];
        for suits in preferences {
            for (index, cascade) in wanted.iter().enumerate() {
                let is_choice =
                    |&layer: &usize| !layers.contains(&Some(layer)) && suits(self.layers[layer], &cascade.camera);
                layers[index] = layers[index].or((0..self.layers.len()).find(is_choice));
            }
        }
        layers.into_iter().flatten().collect()
    }
}

/// Returns whether the two cameras differ only in position.
fn is_alike(one: &Camera, other: &Camera) -> bool {
    (one.view.gaze(), one.projection.window()) == (other.view.gaze(), other.projection.window())
}

fn outdated(world: &World, held: &Contents) -> Redraw {
    let Some(moves) = world.moves().since(held.revision) else { return Redraw::Whole };
    let regions = moves.filter_map(|swept| texels_under(&held.camera, swept));
    regions.reduce(|[a, b], [c, d]| [a.min(c), b.max(d)]).map_or(Redraw::Nothing, Redraw::Region)
}

/// Returns the corners of the texels that `bounds` covers, or `None` if the map does not show it.
fn texels_under(camera: &Camera, bounds: Bounds) -> Option<[UVec2; 2]> {
    let seen = Bounds::around(bounds.corners().into_iter().filter_map(|corner| camera.project(corner)));
    let [min, max] = [seen.min.truncate() - 1.0, seen.max.truncate() + 2.0]
        .map(|corner| corner.clamp(DVec2::ZERO, camera.viewport.size()).as_uvec2());
    (min.cmplt(max).all() && seen.max.z >= 0.0).then_some([min, max])
}
