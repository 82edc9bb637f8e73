//! Putting a model on the GPU from another thread, while the window goes on drawing.

use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use winit::event_loop::EventLoopProxy;

use super::loader::{JobResult, Loaded, Purpose};
use super::open_model::OpenModel;
use crate::render::{Gpu, GpuError, TargetFormat};
use crate::ui::Loading;

/// For this long the window keeps its last picture, so that a small model comes in without a blink.
const UNNOTICED: Duration = Duration::from_millis(200);

pub struct Upload {
    pub purpose: Purpose,
    /// Faults are the device's, so the window's thread may hear first of one that the upload caused.
    pub fault: Option<GpuError>,
    /// A later model, that has been read meanwhile.
    pub waiting: Option<Loaded>,
    name: String,
    started: Instant,
    thread: Option<JoinHandle<(OpenModel, Result<(), GpuError>)>>,
}

/// Tells the window however the thread ends.
struct NotifyOnDrop(EventLoopProxy<JobResult>);

impl Drop for NotifyOnDrop {
    fn drop(&mut self) {
        _ = self.0.send_event(JobResult::Uploaded);
    }
}

impl Upload {
    pub fn start(
        mut model: OpenModel,
        purpose: Purpose,
        gpu: Gpu,
        format: TargetFormat,
        proxy: EventLoopProxy<JobResult>,
    ) -> Self {
        let name = model.source.name();
        let thread = thread::spawn(move || {
            let _notify = NotifyOnDrop(proxy);
            let outcome = model.upload(&gpu, format);
            (model, outcome)
        });
        Self { purpose, fault: None, waiting: None, name, started: Instant::now(), thread: Some(thread) }
    }

    pub fn noticed_at(&self) -> Instant {
        self.started + UNNOTICED
    }

    pub fn status(&self) -> Loading {
        Loading { text: format!("{}: uploading", self.name), fraction: 1.0 }
    }

    /// Waits for the thread. `None` the second time.
    pub fn finish(&mut self) -> Option<(OpenModel, Result<(), GpuError>)> {
        let (model, outcome) = self.thread.take()?.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
        Some((model, self.fault.take().map_or(outcome, Err)))
    }
}

/// A driver may crash if the program ends while a thread is in it.
impl Drop for Upload {
    fn drop(&mut self) {
        self.thread.take().map(JoinHandle::join);
    }
}
