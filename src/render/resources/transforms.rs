//! Every node's `world_from_model`. They stay on the GPU, and only those that move are sent again.

use std::ops::Range;

use bytemuck::cast_slice;
use glam::{DVec3, Mat4, Vec3, Vec4};
use wgpu::BufferUsages;

use crate::render::device::faults::GpuError;
use crate::render::device::gpu::Gpu;
use crate::world::World;

/// Matrices are made and sent this many at a time, so that a million nodes need no second copy.
const BATCH: u32 = 1 << 14;

pub struct Transforms {
    pub matrices: wgpu::Buffer,
    /// Of each matrix's translation.
    pub remainders: wgpu::Buffer,
}

/// What `f32` loses of a position. With it, a position has twice the digits.
pub fn remainder(position: DVec3) -> Vec3 {
    (position - position.as_vec3().as_dvec3()).as_vec3()
}

impl Transforms {
    pub fn upload(gpu: &Gpu, world: &World) -> Result<Self, GpuError> {
        let nodes = world.scene().all_nodes();
        if (nodes.len() * size_of::<Mat4>()) as u64 > gpu.device.limits().max_storage_buffer_binding_size {
            return Err(gpu.unfit(format!("hold the matrices of {} nodes", nodes.len())));
        }
        let buffer = |label, bytes_each| gpu.buffer(Some(label), BufferUsages::STORAGE, nodes.len() * bytes_each);
        let transforms = Self {
            matrices: buffer("world_from_model", size_of::<Mat4>()),
            remainders: buffer("translation_remainder", size_of::<Vec4>()),
        };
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
            let (matrices, remainders): (Vec<Mat4>, Vec<Vec4>) =
                batch.map(|(_, it)| (Mat4::from(it.as_affine3a()), remainder(it.translation).extend(0.0))).unzip();
            gpu.upload(&self.matrices, first as usize * size_of::<Mat4>(), cast_slice(&matrices));
            gpu.upload(&self.remainders, first as usize * size_of::<Vec4>(), cast_slice(&remainders));
        }
    }
}
