//! How long the GPU takes over a frame, by timestamp queries that are read without waiting.

use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use wgpu::BufferUsages;

use super::gpu::Gpu;

/// The first pass's start, and the last one's end.
type Stamps = [u64; 2];

pub struct Timer {
    pub queries: wgpu::QuerySet,
    resolved: wgpu::Buffer,
    readable: wgpu::Buffer,
    /// While `readable` is on its way back, later frames are not copied to it.
    mapping: Option<Receiver<Result<(), wgpu::BufferAsyncError>>>,
    latest: Option<Duration>,
}

impl Timer {
    /// `None` where the device has no timestamps.
    pub fn new(gpu: &Gpu) -> Option<Self> {
        let label = Some("timestamps");
        let buffer = |usage| gpu.buffer(label, usage, size_of::<Stamps>());
        let queries = wgpu::QuerySetDescriptor { label, ty: wgpu::QueryType::Timestamp, count: 2 };
        gpu.device.features().contains(wgpu::Features::TIMESTAMP_QUERY).then(|| Self {
            queries: gpu.device.create_query_set(&queries),
            resolved: buffer(BufferUsages::QUERY_RESOLVE | BufferUsages::COPY_SRC),
            readable: buffer(BufferUsages::MAP_READ),
            mapping: None,
            latest: None,
        })
    }

    pub fn resolve(&self, encoder: &mut wgpu::CommandEncoder) {
        if self.mapping.is_none() {
            encoder.resolve_query_set(&self.queries, 0..2, &self.resolved, 0);
            encoder.copy_buffer_to_buffer(&self.resolved, 0, &self.readable, 0, size_of::<Stamps>() as u64);
        }
    }

    pub fn submitted(&mut self) {
        if self.mapping.is_none() {
            let (sender, receiver) = channel();
            self.readable.map_async(wgpu::MapMode::Read, .., move |mapped| _ = sender.send(mapped));
            self.mapping = Some(receiver);
        }
    }

    pub fn latest(&mut self, gpu: &Gpu) -> Option<Duration> {
        gpu.device.poll(wgpu::PollType::Poll).ok()?;
        if let Some(mapped) = self.mapping.as_ref().and_then(|mapping| mapping.try_recv().ok()) {
            self.mapping = None;
            self.latest = mapped.ok().and_then(|()| self.read(gpu));
        }
        self.latest
    }

    fn read(&self, gpu: &Gpu) -> Option<Duration> {
        let bytes = self.readable.get_mapped_range(..size_of::<Stamps>() as u64).ok()?;
        let stamps: Stamps = bytemuck::pod_read_unaligned(&bytes);
        drop(bytes);
        self.readable.unmap();
        elapsed(stamps, gpu.queue.get_timestamp_period())
    }
}

/// `None` for a reading that cannot be right. Some Metal drivers leave a timestamp at zero (gfx-rs/wgpu#9414).
fn elapsed([start, end]: Stamps, nanoseconds_per_tick: f32) -> Option<Duration> {
    if start == 0 || end < start {
        return None;
    }
    Some(Duration::from_nanos(((end - start) as f64 * f64::from(nanoseconds_per_tick)) as u64))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_timestamp_of_zero_is_no_reading() {
        assert_eq!(elapsed([1000, 4000], 2.0), Some(Duration::from_micros(6)));
        assert_eq!([[0, 0], [0, 4000], [4000, 0]].map(|stamps| elapsed(stamps, 2.0)), [None; 3]);
    }
}
