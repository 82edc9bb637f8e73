//! Opening a model for a subcommand, with a progress bar on a terminal.

use std::sync::mpsc::{RecvTimeoutError, channel};
use std::thread;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use crate::load::Progress;

const BAR_STEPS: u64 = 1000;
/// Also how long a load must take before it gets a bar.
const BAR_INTERVAL: Duration = Duration::from_millis(150);

/// Runs `open` while another thread shows how far it has come.
pub fn with_progress<T>(name: &str, open: impl FnOnce(&Progress) -> T) -> T {
    let progress = &Progress::default();
    let (finished, has_finished) = channel::<()>();
    thread::scope(|scope| {
        scope.spawn(move || {
            let style = ProgressStyle::with_template("{prefix} {bar:30} {percent:>3}% {msg}");
            let style = style.unwrap_or_else(|_| ProgressStyle::default_bar());
            let bar = ProgressBar::new(BAR_STEPS).with_style(style).with_prefix(name.to_owned());
            while has_finished.recv_timeout(BAR_INTERVAL) == Err(RecvTimeoutError::Timeout) {
                bar.set_position((progress.fraction() * BAR_STEPS as f32) as u64);
                bar.set_message(progress.stage().to_string());
            }
            bar.finish_and_clear();
        });
        let opened = open(progress);
        drop(finished);
        opened
    })
}
