//! An open device, and the few helpers that every upload shares.

use std::sync::{Arc, Mutex, PoisonError};

use wgpu::{Backends, BufferUsages, InstanceDescriptor, InstanceFlags};
use winit::window::Window;

use super::adapter::{Checks, DeviceChoice, describe};
use super::capture::Recorder;
use super::faults::{self, GpuError};

/// Uploads pass through staging memory. They are submitted in batches of this size, and only one batch is left under
/// way, so that the same memory is used again.
pub const STAGING_BATCH: usize = 16 << 20;

/// About what wgpu and the driver spend on an upload, however small it is.
const SMALLEST_STAGING: usize = 8 << 10;

#[derive(Default)]
struct Staging {
    unsubmitted_bytes: usize,
    under_way: Option<wgpu::SubmissionIndex>,
}

/// Cheap to clone: every clone is the same device.
#[derive(Clone)]
pub struct Gpu {
    pub instance: wgpu::Instance,
    pub adapter: wgpu::Adapter,
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    flags: InstanceFlags,
    staging: Arc<Mutex<Staging>>,
}

impl Gpu {
    /// Opens the chosen device; given a window, one that can draw in it.
    pub fn open(choice: &DeviceChoice, window: Option<&Arc<Window>>) -> Result<Self, GpuError> {
        let flags = instance_flags(choice.checks);
        let in_backends = |backends| {
            let (instance, adapters) = adapters_of(backends, flags, window);
            choice.choose(adapters).map(|adapter| (instance, adapter))
        };
        let chosen = choice.backend_sets().into_iter().find_map(in_backends);
        let (instance, adapter) =
            chosen.ok_or_else(|| choice.failure(&adapters_of(Backends::all(), flags, window).1))?;
        let (device, queue) = open_device(&adapter)?;
        faults::take()?;
        Ok(Self { instance, adapter, device, queue, flags, staging: Arc::default() })
    }

    /// The adapter's name and backend.
    pub fn name(&self) -> String {
        describe(&self.adapter.get_info())
    }

    pub fn is_software(&self) -> bool {
        self.adapter.get_info().device_type == wgpu::DeviceType::Cpu
    }

    /// Fails if the device or the validation layer has reported an error since the last check.
    pub fn check(&self) -> Result<(), GpuError> {
        faults::take()
    }

    /// Returns when the GPU has done everything that it was given.
    pub fn wait(&self) {
        self.wait_for(self.queue.submit([]));
    }

    /// A name for a debugger to show. With none attached, the name is not even made.
    pub(super) fn label(&self, name: impl FnOnce() -> String) -> Option<String> {
        self.flags.contains(InstanceFlags::DEBUG).then(name)
    }

    pub(super) fn encoder(&self, label: &str) -> wgpu::CommandEncoder {
        self.device.create_command_encoder(&wgpu::CommandEncoderDescriptor { label: Some(label) })
    }

    /// A buffer of at least `size` bytes that can be written to.
    pub(super) fn buffer(&self, label: Option<&str>, usage: BufferUsages, size: usize) -> wgpu::Buffer {
        let (size, usage) = (size.max(64) as u64, usage | BufferUsages::COPY_DST);
        self.device.create_buffer(&wgpu::BufferDescriptor { label, size, usage, mapped_at_creation: false })
    }

    /// A buffer that holds `pieces`, one after another.
    pub(super) fn filled_buffer(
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
    pub(super) fn upload(&self, buffer: &wgpu::Buffer, offset: usize, bytes: &[u8]) {
        for (offset, piece) in (offset..).step_by(STAGING_BATCH).zip(bytes.chunks(STAGING_BATCH)) {
            self.queue.write_buffer(buffer, offset as u64, piece);
            self.note_staged(piece.len());
        }
    }

    pub(super) fn note_staged(&self, bytes: usize) {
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
        if let Err(error) = self.device.poll(wgpu::PollType::Wait { submission_index: Some(submission), timeout: None })
        {
            faults::report(GpuError::Failed(error.to_string()));
        }
    }

    pub(super) fn unfit(&self, need: String) -> GpuError {
        GpuError::Unfit { adapter: self.name(), need }
    }
}

fn instance_flags(checks: Checks) -> InstanceFlags {
    let mut flags = InstanceFlags::empty();
    flags.set(InstanceFlags::VALIDATION, checks == Checks::Validate);
    flags.set(InstanceFlags::DEBUG, checks == Checks::Validate || Recorder::is_present());
    flags = flags.with_env();
    flags.set(InstanceFlags::DISCARD_HAL_LABELS, !flags.contains(InstanceFlags::DEBUG));
    flags
}

fn adapters_of(
    backends: Backends,
    flags: InstanceFlags,
    window: Option<&Arc<Window>>,
) -> (wgpu::Instance, Vec<wgpu::Adapter>) {
    let descriptor =
        InstanceDescriptor { backends, flags, ..InstanceDescriptor::new_without_display_handle_from_env() };
    let instance = wgpu::Instance::new(match window {
        Some(window) => descriptor.with_display_handle(Box::new(window.clone())),
        None => descriptor,
    });
    let mut adapters = pollster::block_on(instance.enumerate_adapters(backends));
    if let Some(window) = window {
        let surface = instance.create_surface(window.clone());
        adapters.retain(|adapter| surface.as_ref().is_ok_and(|surface| adapter.is_surface_supported(surface)));
    }
    (instance, adapters)
}

fn open_device(adapter: &wgpu::Adapter) -> Result<(wgpu::Device, wgpu::Queue), GpuError> {
    let descriptor = wgpu::DeviceDescriptor {
        label: Some("clipspace"),
        required_features: adapter.features() & wgpu::Features::TIMESTAMP_QUERY,
        required_limits: adapter.limits(),
        ..Default::default()
    };
    let (device, queue) = pollster::block_on(adapter.request_device(&descriptor))
        .map_err(|cause| GpuError::Device { adapter: describe(&adapter.get_info()), cause })?;
    // wgpu would panic.
    device.on_uncaptured_error(Arc::new(|error| faults::report(GpuError::Failed(error.to_string()))));
    device.set_device_lost_callback(|reason, message| {
        if reason != wgpu::DeviceLostReason::Destroyed {
            faults::report(GpuError::Failed(message));
        }
    });
    Ok((device, queue))
}
