//! An open device, and the few helpers that every upload shares.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use wgpu::{Backends, BufferUsages, InstanceDescriptor, InstanceFlags};
use winit::window::Window;

use super::adapter::{Checks, DeviceChoice, describe};
use super::capture::Recorder;
use super::faults::{self, GpuError};

/// Uploads are copied to staging memory first. Past this much of it, they are waited for, so that it is freed.
const STAGING_BUDGET: usize = 16 << 20;

/// Cheap to clone: every clone is the same device.
#[derive(Clone)]
pub struct Gpu {
    pub instance: wgpu::Instance,
    pub adapter: wgpu::Adapter,
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    flags: InstanceFlags,
    staged_bytes: Arc<AtomicUsize>,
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
        Ok(Self { instance, adapter, device, queue, flags, staged_bytes: Arc::default() })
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
        self.queue.submit([]);
        if let Err(error) = self.device.poll(wgpu::PollType::wait_indefinitely()) {
            faults::report(GpuError::Failed(error.to_string()));
        }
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

    /// Writes any amount, a piece at a time.
    pub(super) fn upload(&self, buffer: &wgpu::Buffer, offset: usize, bytes: &[u8]) {
        for (offset, piece) in (offset..).step_by(STAGING_BUDGET).zip(bytes.chunks(STAGING_BUDGET)) {
            self.queue.write_buffer(buffer, offset as u64, piece);
            self.note_staged(piece.len());
        }
    }

    pub(super) fn note_staged(&self, bytes: usize) {
        if self.staged_bytes.fetch_add(bytes, Relaxed) + bytes >= STAGING_BUDGET {
            self.staged_bytes.store(0, Relaxed);
            self.wait();
        }
    }

    pub(super) fn unfit(&self, need: String) -> GpuError {
        GpuError::Unfit { adapter: self.name(), need }
    }
}

fn instance_flags(checks: Checks) -> InstanceFlags {
    let mut flags = InstanceFlags::empty();
    flags.set(InstanceFlags::VALIDATION, checks == Checks::Validate);
    flags.set(InstanceFlags::DEBUG, checks == Checks::Validate || Recorder::attach().is_some());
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
        memory_hints: wgpu::MemoryHints::MemoryUsage,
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
