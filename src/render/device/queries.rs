//! GPU queries: timestamps that time a frame, and an occlusion query that tells whether it shows any of the scene.

use std::task::Poll;
use std::time::Duration;

use wgpu::BufferUsages;

use super::capture::RenderDocCapture;
use super::gpu::Gpu;
use super::readback::Readback;

/// The results of a query set. Both kinds of set have two queries.
type Results = [u64; 2];
const RESULT_BYTES: usize = size_of::<Results>();

fn poll_results(readback: &Readback, gpu: &Gpu) -> Poll<Option<Results>> {
    readback.poll(gpu, |bytes| bytemuck::pod_read_unaligned(&bytes[..RESULT_BYTES])).map(Result::ok)
}

/// Counts the samples that the scene's opaque surfaces cover in query 0, and its transparent ones in query 1.
pub struct OcclusionQuery {
    pub queries: wgpu::QuerySet,
    resolved: wgpu::Buffer,
}

/// An occlusion query's count, on its way back from the GPU.
pub struct PendingSamples(Readback);

impl OcclusionQuery {
    const LABEL: &str = "samples drawn";

    /// Returns `None` under RenderDoc. The query is no part of the picture, and replaying its read-back can crash.
    pub fn new(gpu: &Gpu) -> Option<Self> {
        let label = Some(Self::LABEL);
        let queries = wgpu::QuerySetDescriptor { label, ty: wgpu::QueryType::Occlusion, count: 2 };
        (!RenderDocCapture::is_present()).then(|| Self {
            queries: gpu.device.create_query_set(&queries),
            resolved: gpu.buffer(label, BufferUsages::QUERY_RESOLVE | BufferUsages::COPY_SRC, RESULT_BYTES),
        })
    }

    /// Starts reading the count of the latest frame.
    pub fn start_read(&self, gpu: &Gpu) -> PendingSamples {
        let readable = gpu.buffer(Some(Self::LABEL), BufferUsages::MAP_READ, RESULT_BYTES);
        let mut encoder = gpu.encoder(Self::LABEL);
        encoder.resolve_query_set(&self.queries, 0..2, &self.resolved, 0);
        encoder.copy_buffer_to_buffer(&self.resolved, 0, &readable, 0, RESULT_BYTES as u64);
        gpu.queue.submit([encoder.finish()]);
        PendingSamples(Readback::start(readable))
    }
}

impl PendingSamples {
    /// The count is `None` if the device has failed.
    pub fn poll(&self, gpu: &Gpu) -> Poll<Option<u64>> {
        poll_results(&self.0, gpu).map(|counts| counts.map(|[opaque, transparent]| opaque + transparent))
    }
}

/// Measures the time from the start of a frame's first pass to the end of its last. It never waits for the GPU.
pub struct Timer {
    pub queries: wgpu::QuerySet,
    resolved: wgpu::Buffer,
    readable: wgpu::Buffer,
    /// While `readable` is being read back, later frames are not copied to it.
    readback: Option<Readback>,
    latest: Option<Duration>,
}

impl Timer {
    /// Returns `None` if the device has no timestamp queries.
    pub fn new(gpu: &Gpu) -> Option<Self> {
        let label = Some("timestamps");
        let buffer = |usage| gpu.buffer(label, usage, RESULT_BYTES);
        let queries = wgpu::QuerySetDescriptor { label, ty: wgpu::QueryType::Timestamp, count: 2 };
        gpu.device.features().contains(wgpu::Features::TIMESTAMP_QUERY).then(|| Self {
            queries: gpu.device.create_query_set(&queries),
            resolved: buffer(BufferUsages::QUERY_RESOLVE | BufferUsages::COPY_SRC),
            readable: buffer(BufferUsages::MAP_READ),
            readback: None,
            latest: None,
        })
    }

    /// Call this after the frame's last pass.
    pub fn resolve(&self, encoder: &mut wgpu::CommandEncoder) {
        if self.readback.is_none() {
            encoder.resolve_query_set(&self.queries, 0..2, &self.resolved, 0);
            encoder.copy_buffer_to_buffer(&self.resolved, 0, &self.readable, 0, RESULT_BYTES as u64);
        }
    }

    /// Call this after the frame is submitted.
    pub fn submitted(&mut self) {
        self.readback.get_or_insert_with(|| Readback::start(self.readable.clone()));
    }

    /// Returns the time of the latest frame whose timestamps have come back.
    pub fn latest(&mut self, gpu: &Gpu) -> Option<Duration> {
        if let Some(readback) = &self.readback
            && let Poll::Ready(stamps) = poll_results(readback, gpu)
        {
            self.readback = None;
            self.latest = stamps.and_then(|stamps| elapsed(stamps, gpu.queue.get_timestamp_period()));
        }
        self.latest
    }
}

/// Returns `None` for a reading that cannot be right. Some Metal drivers leave a timestamp at zero (gfx-rs/wgpu#9414).
fn elapsed([start, end]: Results, nanoseconds_per_tick: f32) -> Option<Duration> {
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
