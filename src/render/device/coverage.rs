//! Whether the camera's picture has any of the scene in it, by an occlusion query around the scene's draws.

use wgpu::BufferUsages;

use super::capture::RenderDocCapture;
use super::gpu::Gpu;

/// Of what is solid, and of what is blended.
type Counts = [u64; 2];

pub struct Coverage {
    pub query: wgpu::QuerySet,
    resolved: wgpu::Buffer,
    readable: wgpu::Buffer,
}

impl Coverage {
    /// `None` under RenderDoc. The query is no part of the picture, and replaying its read-back can crash.
    pub fn new(gpu: &Gpu) -> Option<Self> {
        let label = Some("samples drawn");
        let buffer = |usage| gpu.buffer(label, usage, size_of::<Counts>());
        let query = wgpu::QuerySetDescriptor { label, ty: wgpu::QueryType::Occlusion, count: 2 };
        (!RenderDocCapture::is_present()).then(|| Self {
            query: gpu.device.create_query_set(&query),
            resolved: buffer(BufferUsages::QUERY_RESOLVE | BufferUsages::COPY_SRC),
            readable: buffer(BufferUsages::MAP_READ),
        })
    }

    /// Waits for the latest frame. `None` if the device has failed.
    pub fn samples(&self, gpu: &Gpu) -> Option<u64> {
        let bytes = size_of::<Counts>() as u64;
        let mut encoder = gpu.encoder("samples drawn");
        encoder.resolve_query_set(&self.query, 0..2, &self.resolved, 0);
        encoder.copy_buffer_to_buffer(&self.resolved, 0, &self.readable, 0, bytes);
        gpu.queue.submit([encoder.finish()]);
        self.readable.map_async(wgpu::MapMode::Read, .., |_| {});
        gpu.wait();
        let [solid, blended]: Counts = bytemuck::pod_read_unaligned(&self.readable.get_mapped_range(..bytes).ok()?);
        self.readable.unmap();
        Some(solid + blended)
    }
}
