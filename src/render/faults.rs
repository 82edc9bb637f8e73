//! What can go wrong with a device, and the log that hears of it.

use std::sync::{Mutex, PoisonError};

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
    #[error("the graphics device failed: {0}")]
    Failed(String),
}

/// The first fault that nobody has asked about. Drivers report from any thread, so it is kept here.
static PENDING: Mutex<Option<GpuError>> = Mutex::new(None);

pub(super) fn report(fault: GpuError) {
    PENDING.lock().unwrap_or_else(PoisonError::into_inner).get_or_insert(fault);
}

pub(super) fn take() -> Result<(), GpuError> {
    PENDING.lock().unwrap_or_else(PoisonError::into_inner).take().map_or(Ok(()), Err)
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
