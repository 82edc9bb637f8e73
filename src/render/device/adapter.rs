//! Choosing a backend and an adapter, by flag or by wgpu's environment variables.

use wgpu::{AdapterInfo, Backends, DeviceType, PowerPreference};

use super::faults::GpuError;
use crate::platform::process;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Backend {
    Vulkan,
    Gl,
    Metal,
    Dx12,
}

impl From<Backend> for wgpu::Backend {
    fn from(backend: Backend) -> Self {
        match backend {
            Backend::Vulkan => Self::Vulkan,
            Backend::Gl => Self::Gl,
            Backend::Metal => Self::Metal,
            Backend::Dx12 => Self::Dx12,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Checks {
    /// Only wgpu's own checks run.
    Usual,
    /// The backend's validation layer runs too.
    Validate,
}

/// The user's choice of device. Where it is silent, `WGPU_BACKEND`, `WGPU_ADAPTER_NAME` and `WGPU_POWER_PREF` decide.
#[derive(Clone, Debug)]
pub struct DeviceChoice {
    pub backend: Option<Backend>,
    /// This is part of an adapter's name, in any case, or its index in the list of adapters.
    pub adapter: Option<String>,
    pub checks: Checks,
}

impl DeviceChoice {
    /// Returns `None` when nothing was asked for.
    pub(super) fn backends(&self) -> Option<Backends> {
        let named = self.backend.map(|backend| wgpu::Backend::from(backend).into()).or_else(Backends::from_env);
        named.or_else(|| self.adapter_name().map(|_| Backends::all()))
    }

    /// Returns those of `adapters` that match this choice, the best first.
    pub(super) fn ranked(&self, adapters: Vec<wgpu::Adapter>) -> impl Iterator<Item = wgpu::Adapter> {
        let name = self.adapter_name().map(|name| name.to_lowercase());
        let number: Option<usize> =
            name.as_ref().and_then(|name| name.parse().ok()).filter(|number| *number < LARGEST_NUMBER);
        let fits = |(index, adapter): &(usize, wgpu::Adapter)| match (number, &name) {
            (Some(number), _) => *index == number,
            (None, Some(name)) => adapter.get_info().name.to_lowercase().contains(name),
            (None, None) => true,
        };
        let mut fitting: Vec<_> = adapters.into_iter().enumerate().filter(fits).map(|(_, adapter)| adapter).collect();
        fitting.sort_by_key(|adapter| rank(&adapter.get_info()));
        fitting.into_iter()
    }

    /// Explains why nothing was chosen, given every adapter that there is.
    pub(super) fn failure(&self, adapters: &[wgpu::Adapter]) -> GpuError {
        let variable = |name: &str| process::variable(name).map(|value| format!("{name}={value}"));
        let backend = self.backend.map(|backend| format!("--backend {}", wgpu::Backend::from(backend)));
        let adapter = self.adapter.as_ref().map(|name| format!("--adapter {name:?}"));
        let wishes = [backend.or_else(|| variable("WGPU_BACKEND")), adapter.or_else(|| variable("WGPU_ADAPTER_NAME"))];
        let wanted = wishes.into_iter().flatten().collect::<Vec<_>>().join(" with ");
        if adapters.is_empty() || wanted.is_empty() {
            return GpuError::NoAdapter;
        }
        let lines = adapters.iter().enumerate().map(|(index, it)| format!("\n  {index}: {}", describe(&it.get_info())));
        GpuError::NoMatch { wanted, available: lines.collect() }
    }

    fn adapter_name(&self) -> Option<String> {
        self.adapter.clone().or_else(|| process::variable("WGPU_ADAPTER_NAME"))
    }
}

/// A larger number is part of a name, as in `--adapter 4090`.
const LARGEST_NUMBER: usize = 16;

pub(super) fn describe(info: &AdapterInfo) -> String {
    format!("{} on {}", info.name, info.backend)
}

/// OpenGL does not report the device type, so wgpu goes by the name, and it misses these names.
pub(super) fn is_software(info: &AdapterInfo) -> bool {
    const NAMES: [&str; 4] = ["softpipe", "Software Rasterizer", "Software Renderer", "Basic Render Driver"];
    info.device_type == DeviceType::Cpu || NAMES.iter().any(|name| info.name.contains(name))
}

/// Adapters with a lower rank are tried first.
fn rank(info: &AdapterInfo) -> u8 {
    let saves_power = PowerPreference::from_env() == Some(PowerPreference::LowPower);
    match info.device_type {
        _ if is_software(info) => 4,
        DeviceType::IntegratedGpu if saves_power => 0,
        DeviceType::DiscreteGpu => 1,
        DeviceType::IntegratedGpu => 2,
        DeviceType::Other | DeviceType::VirtualGpu => 3,
        DeviceType::Cpu => 4,
    }
}
