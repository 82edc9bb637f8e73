//! Trying adapters from the best down, until one is fit and opens.

use wgpu::{Backends, Features, InstanceDescriptor, InstanceFlags};

use super::adapter::{DeviceChoice, describe, is_software};
use super::faults::GpuError;
use super::fitness::Needs;
use crate::platform::{jobs, terminal};

/// Each feature is used where the adapter has it, and none is needed.
const USEFUL_FEATURES: Features = Features::TIMESTAMP_QUERY
    .union(Features::INDIRECT_FIRST_INSTANCE)
    .union(Features::TEXTURE_COMPRESSION_BC)
    .union(Features::TEXTURE_COMPRESSION_ASTC)
    .union(Features::TEXTURE_COMPRESSION_ETC2);

pub struct Opened {
    pub instance: wgpu::Instance,
    pub adapter: wgpu::Adapter,
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
}

struct Candidate {
    instance: wgpu::Instance,
    adapter: wgpu::Adapter,
}

pub async fn open_best(choice: &DeviceChoice, needs: Needs<'_>, flags: InstanceFlags) -> Result<Opened, GpuError> {
    let mut search = Search { choice, needs, flags, refusals: Vec::new() };
    let found = match choice.backends() {
        Some(backends) => search.first_to_open(search.candidates(backends).await).await,
        None => search.hardware_first().await,
    };
    let Some(opened) = found else { return Err(search.failure().await) };
    for refusal in &search.refusals {
        terminal::warn(&format!("using {}, as {}", describe(&opened.adapter.get_info()), refusal.reason()));
    }
    Ok(opened)
}

struct Search<'a> {
    choice: &'a DeviceChoice,
    needs: Needs<'a>,
    flags: InstanceFlags,
    /// Why each adapter that was tried was passed over.
    refusals: Vec<GpuError>,
}

impl Search<'_> {
    /// OpenGL is slow to start, so it is left alone when another backend has hardware that will do.
    async fn hardware_first(&mut self) -> Option<Opened> {
        let (software, hardware) = self.software_and_hardware(Backends::PRIMARY).await;
        if let Some(opened) = self.first_to_open(hardware).await {
            return Some(opened);
        }
        if wgpu::Instance::enabled_backend_features().contains(Backends::GL) {
            self.opengl_or(software).await
        } else {
            self.first_to_open(software).await
        }
    }

    /// Most machines that come this far have no GPU at all, so a `software` adapter is opened on another thread while
    /// OpenGL starts. This is the only step that blocks, and a build without OpenGL never takes it.
    async fn opengl_or(&mut self, software: Vec<Candidate>) -> Option<Opened> {
        let mut spare = Search { refusals: Vec::new(), ..*self };
        let mut software = software.into_iter();
        let fit = software.find(|candidate| spare.accepts(candidate));
        let (fallback, (gl_software, gl_hardware)) = jobs::side_by_side(
            || fit.map(|candidate| jobs::block_on(candidate.open())),
            || jobs::block_on(self.software_and_hardware(Backends::SECONDARY)),
        );
        if let Some(opened) = self.first_to_open(gl_hardware).await {
            return Some(opened);
        }
        self.refusals.append(&mut spare.refusals);
        if let Some(opened) = fallback.and_then(|outcome| self.unless_refused(outcome)) {
            return Some(opened);
        }
        self.first_to_open(software.chain(gl_software).collect()).await
    }

    async fn first_to_open(&mut self, candidates: Vec<Candidate>) -> Option<Opened> {
        for candidate in candidates {
            if self.accepts(&candidate)
                && let Some(opened) = self.unless_refused(candidate.open().await)
            {
                return Some(opened);
            }
        }
        None
    }

    fn accepts(&mut self, candidate: &Candidate) -> bool {
        self.unless_refused(self.needs.check(&candidate.instance, &candidate.adapter)).is_some()
    }

    fn unless_refused<T>(&mut self, outcome: Result<T, GpuError>) -> Option<T> {
        outcome.map_err(|refusal| self.refusals.push(refusal)).ok()
    }

    async fn software_and_hardware(&self, backends: Backends) -> (Vec<Candidate>, Vec<Candidate>) {
        self.candidates(backends).await.into_iter().partition(|candidate| is_software(&candidate.adapter.get_info()))
    }

    /// Returns the matching adapters, with the best first.
    async fn candidates(&self, backends: Backends) -> Vec<Candidate> {
        let (instance, adapters) = self.adapters_of(backends).await;
        self.choice.ranked(adapters).map(|adapter| Candidate { instance: instance.clone(), adapter }).collect()
    }

    async fn adapters_of(&self, backends: Backends) -> (wgpu::Instance, Vec<wgpu::Adapter>) {
        let usual = InstanceDescriptor::new_without_display_handle_from_env();
        let descriptor = InstanceDescriptor { backends, flags: self.flags, ..usual };
        let instance = wgpu::Instance::new(match self.needs.window() {
            Some(window) => descriptor.with_display_handle(Box::new(window.clone())),
            None => descriptor,
        });
        let mut adapters = instance.enumerate_adapters(backends).await;
        if let Some(window) = self.needs.window() {
            let surface = instance.create_surface(window.clone());
            adapters.retain(|adapter| surface.as_ref().is_ok_and(|surface| adapter.is_surface_supported(surface)));
        }
        (instance, adapters)
    }

    async fn failure(mut self) -> GpuError {
        let mut reasons: Vec<_> = self.refusals.iter().map(|refusal| format!("\n  {}", refusal.reason())).collect();
        reasons.dedup();
        match reasons.len() {
            0 => self.choice.failure(&self.adapters_of(Backends::all()).await.1),
            1 => self.refusals.remove(0),
            _ => GpuError::NoneFit { reasons: reasons.concat() },
        }
    }
}

impl Candidate {
    async fn open(self) -> Result<Opened, GpuError> {
        let Self { instance, adapter } = self;
        let descriptor = wgpu::DeviceDescriptor {
            label: Some("clipspace"),
            required_features: adapter.features() & USEFUL_FEATURES,
            required_limits: adapter.limits(),
            ..Default::default()
        };
        let (device, queue) = adapter
            .request_device(&descriptor)
            .await
            .map_err(|cause| GpuError::Device { adapter: describe(&adapter.get_info()), cause })?;
        Ok(Opened { instance, adapter, device, queue })
    }
}
