//! An open device, and the few helpers that every upload shares.

use std::sync::{Arc, Mutex, PoisonError};
use std::task::Poll;

use wgpu::{BufferUsages, DownlevelFlags, InstanceFlags, TextureFormat};

use super::adapter::{Checks, DeviceChoice, describe, is_software};
use super::capture::RenderDocCapture;
use super::faults::{self, GpuError};
use super::fitness::Needs;
use super::search::{Opened, open_best};
use crate::platform::{jobs, terminal};

/// Uploads pass through staging memory. They are submitted in batches of this size, and only one batch is left under
/// way, so that the same memory is used again.
pub const STAGING_BATCH: usize = 16 << 20;

/// This is about what wgpu and the driver spend on an upload, however small it is.
const SMALLEST_STAGING: usize = 8 << 10;

#[derive(Default)]
struct Staging {
    unsubmitted_bytes: usize,
    under_way: Option<wgpu::SubmissionIndex>,
}

/// Keeps the queue of a lost device for ever. Dropping it waits for the driver and may panic, which would abort a
/// thread that is already unwinding.
struct QueueKeeper(wgpu::Queue);

impl Drop for QueueKeeper {
    fn drop(&mut self) {
        if faults::is_device_lost() {
            std::mem::forget(self.0.clone());
        }
    }
}

/// An open device. It is cheap to clone, and every clone is the same device.
#[derive(Clone)]
pub struct Gpu {
    pub instance: wgpu::Instance,
    pub adapter: wgpu::Adapter,
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    flags: InstanceFlags,
    staging: Arc<Mutex<Staging>>,
    _keeper: Arc<QueueKeeper>,
}

impl Gpu {
    /// Opens the best adapter that matches `choice` and meets `needs`.
    pub async fn open_async(choice: &DeviceChoice, needs: Needs<'_>) -> Result<Self, GpuError> {
        faults::forget();
        let flags = instance_flags(choice.checks);
        let Opened { instance, adapter, device, queue } = open_best(choice, needs, flags).await?;
        let backend = adapter.get_info().backend;
        if backend == wgpu::Backend::Vulkan {
            faults::take()?;
        } else {
            // Anything that Vulkan has said was about an adapter that was passed over.
            faults::forget();
            if choice.checks == Checks::Validate {
                terminal::warn(&format!("--validate checks nothing on {backend}: its layer needs --backend vulkan"));
            }
        }
        faults::listen_to(&device);
        let _keeper = Arc::new(QueueKeeper(queue.clone()));
        Ok(Self { instance, adapter, device, queue, flags, staging: Arc::default(), _keeper })
    }

    /// Blocks until [`Self::open_async`] has finished.
    pub fn open(choice: &DeviceChoice, needs: Needs) -> Result<Self, GpuError> {
        jobs::block_on(Self::open_async(choice, needs))
    }

    /// Returns the adapter's name and backend.
    pub fn name(&self) -> String {
        describe(&self.adapter.get_info())
    }

    pub fn is_software(&self) -> bool {
        is_software(&self.adapter.get_info())
    }

    /// Whether one call can make many draws. On OpenGL wgpu would only loop over them.
    pub(crate) fn has_multi_draw(&self) -> bool {
        let is_indirect = self.adapter.get_downlevel_capabilities().flags.contains(DownlevelFlags::INDIRECT_EXECUTION);
        is_indirect
            && self.device.features().contains(wgpu::Features::INDIRECT_FIRST_INSTANCE)
            && self.adapter.get_info().backend != wgpu::Backend::Gl
    }

    /// Runs `work` while no upload on another thread submits anything, as configuring a surface needs.
    pub fn between_uploads(&self, work: impl FnOnce()) {
        let _staging = self.staging.lock().unwrap_or_else(PoisonError::into_inner);
        work();
    }

    /// egui blends sRGB bytes as they are, so where it can, it sees a picture as plain bytes.
    pub fn ui_format(&self, picture: TextureFormat) -> TextureFormat {
        let needed = DownlevelFlags::VIEW_FORMATS | DownlevelFlags::SURFACE_VIEW_FORMATS;
        if self.adapter.get_downlevel_capabilities().flags.contains(needed) {
            picture.remove_srgb_suffix()
        } else {
            picture
        }
    }

    /// Fails if the device or the validation layer has reported an error since the last check.
    pub fn check(&self) -> Result<(), GpuError> {
        faults::take()
    }

    /// Returns when the GPU has done everything that it was given.
    pub fn wait(&self) {
        self.wait_for(self.queue.submit([]));
    }

    /// Blocks until `poll` is ready. It must be waiting for work that has been submitted, such as a read-back.
    pub fn wait_until<T>(&self, mut poll: impl FnMut() -> Poll<T>) -> T {
        loop {
            if let Poll::Ready(value) = poll() {
                return value;
            }
            self.wait();
        }
    }

    /// Runs the callbacks of the work that has finished, without waiting for the rest.
    pub(super) fn poll(&self) -> Result<(), GpuError> {
        // Polling such a device can panic.
        if faults::is_device_unusable() {
            return Err(GpuError::Lost);
        }
        // wgpu also panics if it is this poll that finds the device lost.
        faults::surviving_loss(|| {
            self.device.poll(wgpu::PollType::Poll).map(drop).map_err(|error| GpuError::Failed(error.to_string()))
        })
    }

    /// Returns a debug label. If no debugger is attached, the name is not even built.
    pub(crate) fn label(&self, name: impl FnOnce() -> String) -> Option<String> {
        self.flags.contains(InstanceFlags::DEBUG).then(name)
    }

    pub fn encoder(&self, label: &str) -> wgpu::CommandEncoder {
        self.device.create_command_encoder(&wgpu::CommandEncoderDescriptor { label: Some(label) })
    }

    /// Creates a buffer of at least `size` bytes that can be written to.
    pub(crate) fn buffer(&self, label: Option<&str>, usage: BufferUsages, size: usize) -> wgpu::Buffer {
        let (size, usage) = (size.max(64) as u64, usage | BufferUsages::COPY_DST);
        self.device.create_buffer(&wgpu::BufferDescriptor { label, size, usage, mapped_at_creation: false })
    }

    /// Writes `bytes` to `buffer`, after replacing it with a larger one if it must.
    pub(crate) fn refill(&self, buffer: &mut wgpu::Buffer, label: &str, bytes: &[u8]) {
        if buffer.size() < bytes.len() as u64 {
            let most = usize::try_from(self.device.limits().max_buffer_size).unwrap_or(usize::MAX);
            *buffer =
                self.buffer(Some(label), buffer.usage(), bytes.len().next_power_of_two().min(most).max(bytes.len()));
        }
        self.queue.write_buffer(buffer, 0, bytes);
    }

    /// Creates a buffer that holds `pieces`, one after another.
    pub(crate) fn filled_buffer(
        &self,
        usage: BufferUsages,
        pieces: &[&[u8]],
        name: impl FnOnce() -> String,
    ) -> wgpu::Buffer {
        let size = pieces.iter().map(|piece| piece.len()).sum();
        let buffer = self.buffer(self.label(name).as_deref(), usage, size);
        if size <= pieces.len() * SMALLEST_STAGING {
            self.upload(&buffer, 0, &pieces.concat());
            return buffer;
        }
        let mut offset = 0;
        for piece in pieces {
            self.upload(&buffer, offset, piece);
            offset += piece.len();
        }
        buffer
    }

    /// Writes any amount, a piece at a time.
    pub(crate) fn upload(&self, buffer: &wgpu::Buffer, offset: usize, bytes: &[u8]) {
        for (offset, piece) in (offset..).step_by(STAGING_BATCH).zip(bytes.chunks(STAGING_BATCH)) {
            self.queue.write_buffer(buffer, offset as u64, piece);
            self.note_staged(piece.len());
        }
    }

    pub(crate) fn note_staged(&self, bytes: usize) {
        let mut staging = self.staging.lock().unwrap_or_else(PoisonError::into_inner);
        staging.unsubmitted_bytes += bytes.max(SMALLEST_STAGING);
        if staging.unsubmitted_bytes >= STAGING_BATCH {
            staging.unsubmitted_bytes = 0;
            if let Some(earlier) = staging.under_way.replace(self.queue.submit([])) {
                self.wait_for(earlier);
            }
        }
    }

    fn wait_for(&self, submission: wgpu::SubmissionIndex) {
        let wait = wgpu::PollType::Wait { submission_index: Some(submission), timeout: None };
        let poll = || self.device.poll(wait).map_err(|error| GpuError::Failed(error.to_string()));
        if let Err(fault) = faults::surviving_loss(poll) {
            faults::report(fault);
        }
    }
}

fn instance_flags(checks: Checks) -> InstanceFlags {
    let mut flags = InstanceFlags::empty();
    flags.set(InstanceFlags::VALIDATION, checks == Checks::Validate);
    flags.set(InstanceFlags::DEBUG, checks == Checks::Validate || RenderDocCapture::is_present());
    flags = flags.with_env();
    flags.set(InstanceFlags::DISCARD_HAL_LABELS, !flags.contains(InstanceFlags::DEBUG));
    flags
}

/// Describes a plain 2D texture to draw into.
pub fn texture_descriptor(label: &str, size: wgpu::Extent3d, format: TextureFormat) -> wgpu::TextureDescriptor<'_> {
    wgpu::TextureDescriptor {
        label: Some(label),
        size,
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage: wgpu::TextureUsages::RENDER_ATTACHMENT,
        view_formats: &[],
    }
}
