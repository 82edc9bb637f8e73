//! A batch: a sorted draw list, with its instance and indirect buffers on the GPU.

use bytemuck::{Pod, Zeroable, cast_slice};
use glam::DVec3;
use wgpu::BufferUsages;
use wgpu::util::DrawIndexedIndirectArgs;

use super::device::gpu::Gpu;
use super::draw_list::{Draw, DrawList};
use super::draw_states::DrawStates;
use super::resources::deformations::PoseStart;
use super::settings::Shading;
use crate::scene::Topology;
use crate::world::World;

/// Runs of fewer draws than this are made one by one, which costs no more, and lets a capture name each.
pub const FEWEST_IN_MULTI_DRAW: usize = 4;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Instance {
    /// These are the rows of the camera-relative model matrix.
    rows: [[f32; 4]; 3],
    pose: PoseStart,
}

pub struct Batch {
    pub list: DrawList,
    pub instances: wgpu::Buffer,
    /// This holds the indirect arguments of each draw, if the device has multi-draw.
    pub arguments: Option<wgpu::Buffer>,
    staged_instances: Vec<Instance>,
    staged_arguments: Vec<DrawIndexedIndirectArgs>,
}

impl Batch {
    pub fn new(gpu: &Gpu) -> Self {
        Self {
            list: DrawList::default(),
            instances: gpu.buffer(Some("world_from_model"), BufferUsages::VERTEX, 0),
            arguments: gpu.has_multi_draw().then(|| gpu.buffer(Some("draws"), BufferUsages::INDIRECT, 0)),
            staged_instances: Vec::new(),
            staged_arguments: Vec::new(),
        }
    }

    /// Uploads `list`, for a view whose positions are measured from `render_origin`.
    pub fn upload(&mut self, gpu: &Gpu, world: &World, states: &DrawStates, shading: Shading, render_origin: DVec3) {
        self.staged_instances.clear();
        self.staged_instances.extend(self.list.instances().iter().map(|&node| Instance {
            rows: world.placement(node).rows_from(render_origin).map(Into::into),
            pose: world.scene().deformer_of(node).map_or_else(PoseStart::default, |id| states.poses[id.0 as usize]),
        }));
        gpu.refill(&mut self.instances, "world_from_model", cast_slice(&self.staged_instances));
        if let Some(buffer) = &mut self.arguments
            && self.list.draws().len() >= FEWEST_IN_MULTI_DRAW
        {
            self.staged_arguments.clear();
            self.staged_arguments.extend(self.list.draws().iter().map(|draw| arguments(draw, states, shading)));
            gpu.refill(buffer, "draws", cast_slice(&self.staged_arguments));
        }
    }
}

/// Returns a draw's indirect arguments. A wireframe has two edge indices for each triangle index.
pub fn arguments(draw: &Draw, states: &DrawStates, shading: Shading) -> DrawIndexedIndirectArgs {
    let is_outlined =
        shading == Shading::Wireframe && states.states[draw.state as usize].geometry.topology == Topology::Triangles;
    let scale = 1 + u32::from(is_outlined);
    DrawIndexedIndirectArgs {
        first_index: scale * draw.indices.start,
        index_count: scale * draw.indices.len() as u32,
        first_instance: draw.instances.start,
        instance_count: draw.instances.len() as u32,
        base_vertex: 0,
    }
}
