//! Some objects as sorted draws, with what the GPU reads of them.

use bytemuck::cast_slice;
use wgpu::BufferUsages;
use wgpu::util::DrawIndexedIndirectArgs;

use super::device::gpu::Gpu;
use super::draw_list::{Draw, DrawList};
use super::draw_states::DrawStates;
use super::frame::{Frame, Shading};
use crate::math::Camera;
use crate::scene::Topology;
use crate::world::{ObjectId, World};

/// Fewer draws in a row are made one by one, which costs no more, and lets a capture name each.
pub const FEWEST_IN_MULTI_DRAW: usize = 4;

pub struct Batch {
    pub list: DrawList,
    pub instances: wgpu::Buffer,
    /// One for each draw, where the device has multi-draw.
    pub arguments: Option<wgpu::Buffer>,
    staged_arguments: Vec<DrawIndexedIndirectArgs>,
}

impl Batch {
    pub fn new(gpu: &Gpu) -> Self {
        Self {
            list: DrawList::default(),
            instances: gpu.buffer(Some("node of each instance"), BufferUsages::VERTEX, 0),
            arguments: gpu.has_multi_draw().then(|| gpu.buffer(Some("draws"), BufferUsages::INDIRECT, 0)),
            staged_arguments: Vec::new(),
        }
    }

    /// `sorter` is the camera that says what is near.
    pub fn build(
        &mut self,
        gpu: &Gpu,
        world: &World,
        states: &DrawStates,
        ids: &[ObjectId],
        frame: &Frame,
        sorter: &Camera,
    ) {
        self.list.build(world, states, ids, sorter, frame.most_points);
        refill(gpu, &mut self.instances, "node of each instance", cast_slice(self.list.instances()));
        if let Some(buffer) = self.arguments.as_mut().filter(|_| self.list.draws().len() >= FEWEST_IN_MULTI_DRAW) {
            self.staged_arguments.clear();
            self.staged_arguments
                .extend(self.list.draws().iter().map(|draw| arguments(draw, states, frame.style.shading)));
            refill(gpu, buffer, "draws", cast_slice(&self.staged_arguments));
        }
    }
}

/// A wireframe's edges have two indices for each of its triangles'.
pub fn arguments(draw: &Draw, states: &DrawStates, shading: Shading) -> DrawIndexedIndirectArgs {
    let is_outlined =
        shading == Shading::Wireframe && states.states[draw.state as usize].topology == Topology::Triangles;
    let scale = 1 + u32::from(is_outlined);
    DrawIndexedIndirectArgs {
        first_index: scale * draw.indices.start,
        index_count: scale * draw.indices.len() as u32,
        first_instance: draw.instances.start,
        instance_count: draw.instances.len() as u32,
        base_vertex: 0,
    }
}

fn refill(gpu: &Gpu, buffer: &mut wgpu::Buffer, label: &str, bytes: &[u8]) {
    if buffer.size() < bytes.len() as u64 {
        *buffer = gpu.buffer(Some(label), buffer.usage(), bytes.len().next_power_of_two());
    }
    gpu.queue.write_buffer(buffer, 0, bytes);
}
