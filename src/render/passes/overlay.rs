//! The instance buffer of an overlay, such as the grid or the camera gizmos, which is drawn in one call.

use glam::{DVec3, Vec3};

use super::commands::Commands;
use crate::render::device::gpu::Gpu;
use crate::render::pipelines::description::{Pipeline, Vertices};

/// Each instance is four vectors, whose meaning is up to the shader.
pub struct OverlayInstances {
    label: &'static str,
    buffer: wgpu::Buffer,
    count: u32,
}

impl OverlayInstances {
    pub const VERTICES: Vertices = Vertices::Instanced(wgpu::VertexBufferLayout {
        array_stride: 4 * wgpu::VertexFormat::Float32x3.size(),
        step_mode: wgpu::VertexStepMode::Instance,
        attributes: &wgpu::vertex_attr_array![0 => Float32x3, 1 => Float32x3, 2 => Float32x3, 3 => Float32x3],
    });

    pub fn new(gpu: &Gpu, label: &'static str) -> Self {
        Self { label, buffer: gpu.buffer(Some(label), wgpu::BufferUsages::VERTEX, 0), count: 0 }
    }

    /// Replaces the instances. Positions must be measured from the render origin, as model matrices are.
    pub fn upload(&mut self, gpu: &Gpu, instances: impl IntoIterator<Item = [DVec3; 4]>) {
        let instances: Vec<[Vec3; 4]> = instances.into_iter().map(|vectors| vectors.map(DVec3::as_vec3)).collect();
        self.count = instances.len() as u32;
        if self.count > 0 {
            gpu.refill(&mut self.buffer, self.label, bytemuck::cast_slice(&instances));
        }
    }

    pub fn draw<'a>(&'a self, commands: &mut Commands<'a>, pipeline: impl Pipeline, vertices_each: u32) {
        if self.count > 0 {
            commands.bind_vertices(0, self.buffer.slice(..));
            commands.draw_generated(pipeline, vertices_each, self.count);
        }
    }
}
