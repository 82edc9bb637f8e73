//! Frustum culling and occlusion culling, which choose the objects that a frame submits. Both run on the CPU.

use std::collections::HashSet;
use std::ops::RangeInclusive;
use std::time::Duration;

use super::frame::Frame;
use super::settings::{Culling, Shading};
use crate::cull::{Aabb, OcclusionBuffer};
use crate::math::{Camera, Frustum};
use crate::scene::Topology;
use crate::world::{LINE_REACH, ObjectId, POINT_REACH, World};

/// The occlusion buffer has one cell for this much of the time budget, so it is finer when there is more to gain.
const NANOSECONDS_PER_CELL: u128 = 20;
const CELLS: RangeInclusive<u128> = 160 * 90..=1280 * 720;

/// What draws the picture, which decides what there is to gain by culling.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rasterizer {
    Software,
    Hardware,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CullResult {
    Submitted,
    Occluded,
    OutsideFrustum,
}

pub struct Culler {
    rasterizer: Rasterizer,
    /// Both lists are in the BVH's order.
    in_frustum: Vec<ObjectId>,
    visible: Vec<ObjectId>,
    /// This is `None` unless the latest frame used occlusion culling.
    buffer: Option<OcclusionBuffer>,
}

impl Culler {
    pub fn new(rasterizer: Rasterizer) -> Self {
        Self { rasterizer, in_frustum: Vec::new(), visible: Vec::new(), buffer: None }
    }

    pub fn cull(&mut self, world: &World, frame: &Frame) {
        let (mut camera, margin) = (frame.viewpoint.camera, margin(world, frame));
        camera.view = camera.view.relative_to(world.origin());
        cull_to_frustum(world, &camera.widened_frustum(margin), frame.settings.culling, &mut self.in_frustum);
        let is_wanted = [frame.settings.culling, frame.settings.occlusion] == [Culling::On; 2];
        if !(is_wanted && frame.settings.shading != Shading::Wireframe && world.has(Topology::Triangles)) {
            self.buffer = None;
            return;
        }
        let budget = self.budget(world, &camera);
        let cells = (budget.as_nanos() / NANOSECONDS_PER_CELL).clamp(*CELLS.start(), *CELLS.end()) as u32;
        let buffer = self.buffer.get_or_insert_with(|| OcclusionBuffer::new(&camera, cells));
        buffer.clear(&camera, cells);
        buffer.set_margin(margin);
        world.bvh().cull_occluded(buffer, budget, |id, most| world.occluder(id, most), &mut self.visible);
        drop_hidden(world, &mut self.visible);
        if frame.lifts_lines(world) && self.visible.len() < self.in_frustum.len() {
            self.visible = with_lines_that_may_show(world, buffer, &camera, &self.in_frustum, &self.visible);
        }
    }

    pub fn visible(&self) -> &[ObjectId] {
        if self.buffer.is_some() { &self.visible } else { &self.in_frustum }
    }

    pub fn in_frustum(&self) -> &[ObjectId] {
        &self.in_frustum
    }

    pub fn occluded_count(&self) -> usize {
        self.in_frustum.len().saturating_sub(self.visible().len())
    }

    pub fn buffer(&self) -> Option<&OcclusionBuffer> {
        self.buffer.as_ref()
    }

    pub fn result(&self, id: ObjectId) -> CullResult {
        if self.visible().contains(&id) {
            CullResult::Submitted
        } else if self.in_frustum.contains(&id) {
            CullResult::Occluded
        } else {
            CullResult::OutsideFrustum
        }
    }

    /// Returns the time budget for occlusion culling. It is a small share of what drawing all that is in the frustum
    /// would take, so that an open view loses little.
    fn budget(&self, world: &World, camera: &Camera) -> Duration {
        const SAMPLES: usize = 256;
        const LEAST: Duration = Duration::from_micros(120);
        let (objects, step) = (self.in_frustum.len(), (self.in_frustum.len() / SAMPLES) | 1);
        let indices = self.in_frustum.iter().step_by(step).map(|&id| world.cluster_of(world.object(id)).indices.len());
        let (triangles, pixels) =
            (indices.sum::<usize>() * step / 3, camera.viewport.size().element_product() as usize);
        let nanoseconds = match self.rasterizer {
            Rasterizer::Software => {
                let geometry = 150 * triangles + 300 * objects;
                ((10 * pixels + geometry) / 30).min(geometry / 8)
            }
            // A small GPU takes about a nanosecond for a triangle, and encoding about 50 for an object.
            Rasterizer::Hardware => ((triangles + 50 * objects) / 10).min(1_000_000),
        };
        Duration::from_nanos(nanoseconds as u64).max(LEAST)
    }
}

/// `frustum` is relative to the world's origin. With culling off, every object is kept.
pub(super) fn cull_to_frustum(world: &World, frustum: &Frustum, culling: Culling, kept: &mut Vec<ObjectId>) {
    match culling {
        Culling::On => world.bvh().cull(frustum, kept),
        Culling::Off => world.bvh().ids().clone_into(kept),
    }
    drop_hidden(world, kept);
}

fn drop_hidden(world: &World, objects: &mut Vec<ObjectId>) {
    if world.hidden().count() > 0 {
        objects.retain(|&id| !world.object(id).is_hidden);
    }
}

/// Adds the lines that are only just hidden, because a line is drawn nearer than its box. `visible` is a subset of
/// `in_frustum`.
fn with_lines_that_may_show(
    world: &World,
    buffer: &OcclusionBuffer,
    camera: &Camera,
    in_frustum: &[ObjectId],
    visible: &[ObjectId],
) -> Vec<ObjectId> {
    /// This matches `forward.wgsl`.
    const LINE_LIFT: f64 = 3.0;
    let may_show = |id| {
        let Aabb { centre, half_size } = world.bvh().get(id);
        let farthest = camera.view.distance_to(centre.as_dvec3()) + f64::from(half_size.length());
        let lift = LINE_LIFT * camera.projection.window_at(farthest).size().y / camera.viewport.size().y;
        !buffer.hides(Aabb { centre, half_size: half_size + lift.abs() as f32 })
    };
    let visible: HashSet<_> = visible.iter().collect();
    let is_line = |id| world.topology(id) == Topology::Lines;
    in_frustum.iter().copied().filter(|&id| visible.contains(&id) || is_line(id) && may_show(id)).collect()
}

/// Returns how many pixels a point or a line can reach beyond its box.
fn margin(world: &World, frame: &Frame) -> f64 {
    let has_lines = world.has(Topology::Lines) || frame.settings.shading == Shading::Wireframe;
    if world.has(Topology::Points) { POINT_REACH } else { f64::from(has_lines) * LINE_REACH }
}
