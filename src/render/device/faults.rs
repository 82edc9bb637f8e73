//! Device errors and device loss, and the logger that catches the validation layer's messages.

use std::panic::PanicHookInfo;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::platform::jobs::guard::{is_in_another_crate, without_expected_panic};

#[derive(Debug, thiserror::Error)]
pub enum GpuError {
    #[error(
        "no graphics adapter was found. Install a Vulkan driver; on Debian or Ubuntu, \
         `apt install mesa-vulkan-drivers libvulkan1` includes one that needs no GPU. \
         `clipspace info`, `trace` and `explain` work without one"
    )]
    NoAdapter,
    #[error("no graphics adapter matches {wanted}. There are:{available}")]
    NoMatch { wanted: String, available: String },
    #[error("no graphics adapter can draw this:{reasons}")]
    NoneFit { reasons: String },
    #[error("cannot open {adapter}: {cause}")]
    Device { adapter: String, cause: wgpu::RequestDeviceError },
    #[error("{adapter} cannot {need}; choose another with --adapter or --backend")]
    Unfit { adapter: String, need: String },
    #[error("--size {width}x{height} is too large: this adapter draws at most {limit} pixels each way")]
    TooLarge { width: u32, height: u32, limit: u32 },
    #[error(
        "--validate needs the Vulkan validation layer. On Debian or Ubuntu: `apt install vulkan-validationlayers`; \
         elsewhere it comes with the Vulkan SDK"
    )]
    NoValidationLayer,
    #[error("validation failed: {0}")]
    Validation(String),
    #[error("the graphics device ran out of memory")]
    OutOfMemory,
    #[error("the graphics device was lost, as happens when its driver is reset or it is unplugged")]
    Lost,
    #[error("the graphics device failed: {0}")]
    Failed(String),
}

impl GpuError {
    /// Why an adapter was passed over, without the advice to choose another.
    pub(super) fn reason(&self) -> String {
        match self {
            Self::Unfit { adapter, need } => format!("{adapter} cannot {need}"),
            Self::Device { adapter, cause } => format!("{adapter} cannot be opened: {cause}"),
            Self::TooLarge { width, height, limit } => {
                format!(
                    "--size {width}x{height} is too large for an adapter that draws at most {limit} pixels each way"
                )
            }
            other => other.to_string(),
        }
    }
}

/// Why a device will never work again.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Loss {
    /// wgpu gives a device up when it cannot find memory for its own use.
    OutOfMemory,
    Reset,
}

struct Faults {
    /// This is the first error that nobody has taken yet.
    pending: Option<GpuError>,
    loss: Option<Loss>,
}

/// Drivers report from any thread, so what they say is kept here.
static FAULTS: Mutex<Faults> = Mutex::new(Faults { pending: None, loss: None });

fn faults() -> MutexGuard<'static, Faults> {
    FAULTS.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(super) fn report(fault: GpuError) {
    let mut faults = faults();
    // Errors after a loss are only its consequences.
    if faults.loss.is_none() {
        faults.pending.get_or_insert(fault);
    }
}

/// Takes the pending error. A device loss is returned every time.
pub(super) fn take() -> Result<(), GpuError> {
    let mut faults = faults();
    let loss = faults.loss.map(|loss| if loss == Loss::Reset { GpuError::Lost } else { GpuError::OutOfMemory });
    faults.pending.take().or(loss).map_or(Ok(()), Err)
}

/// Clears all errors, ready for a new device.
pub(super) fn forget() {
    *faults() = Faults { pending: None, loss: None };
}

/// Whether the device will never work again, for either reason.
pub(super) fn is_device_unusable() -> bool {
    faults().loss.is_some()
}

pub fn is_device_lost() -> bool {
    faults().loss == Some(Loss::Reset)
}

/// Without this, wgpu would panic at the first error.
pub(super) fn listen_to(device: &wgpu::Device) {
    device.on_uncaptured_error(Arc::new(|error| match error {
        wgpu::Error::OutOfMemory { .. } => report(GpuError::OutOfMemory),
        other => report(GpuError::Failed(other.to_string())),
    }));
    device.set_device_lost_callback(|reason, message| {
        if reason != wgpu::DeviceLostReason::Destroyed {
            let is_memory = message == wgpu::hal::DeviceError::OutOfMemory.to_string();
            faults().loss = Some(if is_memory { Loss::OutOfMemory } else { Loss::Reset });
        }
    });
}

/// Runs `work`. wgpu and egui panic on a device that is lost or out of memory, and that becomes the error.
pub fn surviving_loss<T, E: From<GpuError>>(work: impl FnOnce() -> Result<T, E>) -> Result<T, E> {
    fn follows_a_loss(panic: &PanicHookInfo) -> bool {
        let faults = faults();
        is_in_another_crate(panic) && (faults.loss.is_some() || matches!(faults.pending, Some(GpuError::OutOfMemory)))
    }
    without_expected_panic(follows_a_loss, work).unwrap_or_else(|| Err(take().err().unwrap_or(GpuError::Lost).into()))
}

/// Starts a log that is silent unless `RUST_LOG` asks, and that turns what the validation layer says into errors.
pub fn start_logging() {
    let printer = env_logger::Builder::from_env(env_logger::Env::default().default_filter_or("off")).build();
    let level = printer.filter().max(log::LevelFilter::Debug);
    if log::set_boxed_logger(Box::new(Listener { printer })).is_ok() {
        log::set_max_level(level);
    }
}

struct Listener {
    printer: env_logger::Logger,
}

impl Listener {
    /// wgpu has no other way to tell of the layer's findings, or of its absence.
    fn is_from_vulkan(metadata: &log::Metadata) -> bool {
        metadata.target() == "wgpu_hal::vulkan::instance"
    }
}

fn is_our_fault(message: &str) -> bool {
    const NOT_OURS: [&str; 2] = [
        // wgpu marks its SPIR-V as compiled from WGSL, a language that older layers have not heard of.
        "Invalid source language operand",
        // A window can be resized between asking its size and making its swapchain, which is then made again. wgpu
        // passes over this itself, under the number that newer layers give it.
        "VUID-VkSwapchainCreateInfoKHR-imageExtent-01274",
    ];
    message.starts_with("VALIDATION") && !NOT_OURS.iter().any(|known| message.contains(known))
}

impl log::Log for Listener {
    fn enabled(&self, metadata: &log::Metadata) -> bool {
        Self::is_from_vulkan(metadata) || self.printer.enabled(metadata)
    }

    fn log(&self, record: &log::Record) {
        if Self::is_from_vulkan(record.metadata()) {
            let message = record.args().to_string();
            if message.contains("unable to find layer") {
                report(GpuError::NoValidationLayer);
            } else if record.level() == log::Level::Error && is_our_fault(&message) {
                report(GpuError::Validation(message));
            }
        }
        self.printer.log(record);
    }

    fn flush(&self) {}
}
