//! Handles Ctrl+C and other termination signals, so that a command can remove its partial output before it exits.

use std::io;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, LazyLock};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

/// While this is set, a signal has its default effect of ending the process.
static ENDS_AT_ONCE: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// Makes SIGINT, SIGTERM and SIGHUP set the returned flag instead of ending the process.
pub fn listen() -> io::Result<Arc<AtomicBool>> {
    let is_interrupted = Arc::new(AtomicBool::new(false));
    ENDS_AT_ONCE.store(false, Relaxed);
    for signal in [SIGINT, SIGTERM].into_iter().chain(hangup()) {
        flag::register_conditional_default(signal, ENDS_AT_ONCE.clone())?;
        flag::register(signal, is_interrupted.clone())?;
    }
    Ok(is_interrupted)
}

/// Makes those signals end the process again.
pub fn stop_listening() {
    ENDS_AT_ONCE.store(true, Relaxed);
}

/// Returns SIGHUP, which a closing terminal sends, unless the process ignores it, as it does under `nohup`.
///
/// Only Linux reveals that without `unsafe`, so on other systems the signal is left alone.
fn hangup() -> Option<i32> {
    const SIGHUP: i32 = 1;
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let ignored = u64::from_str_radix(status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?.trim(), 16).ok()?;
    (ignored >> (SIGHUP - 1) & 1 == 0).then_some(SIGHUP)
}
