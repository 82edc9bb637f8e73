//! Every node's `world_from_model`. They stay on the GPU, and only those that move are sent again.

use std::ops::Range;

use glam::Mat4;

use crate::render::device::faults::GpuError;
use crate::render::device::gpu::Gpu;
use crate::world::World;

/// Matrices are made and sent this many at a time, so that a million nodes need no second copy.
const BATCH: u32 = 1 << 14;

pub struct Transforms {
    pub buffer: wgpu::Buffer,
}

impl Transforms {
    pub fn upload(gpu: &Gpu, world: &World) -> Result<Self, GpuError> {
        let nodes = world.scene().all_nodes();
        let size = nodes.len() * size_of::<Mat4>();
        if size as u64 > gpu.device.limits().max_storage_buffer_binding_size {
            return Err(gpu.unfit(format!("hold the matrices of {} nodes", nodes.len())));
        }
        let transforms = Self { buffer: gpu.buffer(Some("world_from_model"), wgpu::BufferUsages::STORAGE, size) };
        transforms.write(gpu, world, nodes);
        Ok(transforms)
    }

    pub fn update(&self, gpu: &Gpu, world: &mut World) {
        for nodes in world.take_moved() {
            self.write(gpu, world, nodes);
        }
    }

    fn write(&self, gpu: &Gpu, world: &World, nodes: Range<u32>) {
        for first in nodes.clone().step_by(BATCH as usize) {
            let batch = world.model_matrices(first..nodes.end.min(first + BATCH));
            let matrices: Vec<Mat4> = batch.map(|(_, matrix)| matrix.into()).collect();
            gpu.upload(&self.buffer, first as usize * size_of::<Mat4>(), bytemuck::cast_slice(&matrices));
        }
    }
}
