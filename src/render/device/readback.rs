//! Reading a buffer back from the GPU without blocking: start the read, then poll until it is ready.
//!
//! A caller that may block passes its poll to [`Gpu::wait_until`].

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::task::Poll;

use super::faults::GpuError;
use super::gpu::Gpu;

/// A buffer that is being mapped for reading.
pub struct Readback {
    buffer: wgpu::Buffer,
    has_ended: Arc<AtomicBool>,
}

impl Readback {
    /// Starts mapping `buffer`. The commands that fill it must have been submitted.
    pub fn start(buffer: wgpu::Buffer) -> Self {
        let has_ended = Arc::new(AtomicBool::new(false));
        let flag = has_ended.clone();
        // A failure to map shows when the mapped range is asked for.
        buffer.map_async(wgpu::MapMode::Read, .., move |_| flag.store(true, Ordering::Release));
        Self { buffer, has_ended }
    }

    /// Passes the bytes to `read` if they have arrived, and then unmaps the buffer. Do not poll again after that.
    pub fn poll<T>(&self, gpu: &Gpu, read: impl FnOnce(&[u8]) -> T) -> Poll<Result<T, GpuError>> {
        let has_ended = || self.has_ended.load(Ordering::Acquire);
        if !has_ended() {
            gpu.poll()?;
        }
        if !has_ended() {
            return Poll::Pending;
        }
        let bytes = self.buffer.get_mapped_range(..).map_err(|error| GpuError::Failed(error.to_string()))?;
        let value = read(&bytes);
        drop(bytes);
        self.buffer.unmap();
        Poll::Ready(Ok(value))
    }
}
