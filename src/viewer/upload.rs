//! The background job that uploads a model to the GPU while the window keeps drawing.

use winit::event_loop::EventLoopProxy;

use super::loader::{JobResult, LoadPurpose, LoadResult};
use super::model::OpenModel;
use crate::platform::clock::{Duration, Instant};
use crate::platform::jobs::{self, JobHandle};
use crate::render::{Gpu, GpuError, TargetFormat};
use crate::ui::Loading;

/// The window keeps its last picture for this long, so that a small model appears without an empty frame before it.
const GRACE_PERIOD: Duration = Duration::from_millis(200);

pub struct Upload {
    pub purpose: LoadPurpose,
    /// A GPU error that the window saw during the upload. Errors belong to the whole device, so the window may be the
    /// first to see one that the upload caused.
    pub fault: Option<GpuError>,
    /// A later model that finished loading during this upload, and is waiting for its turn.
    pub waiting: Option<LoadResult>,
    name: String,
    started: Instant,
    job: Option<JobHandle<(OpenModel, Result<(), GpuError>)>>,
}

/// Notifies the window when the job ends, even by a panic.
struct NotifyOnDrop(EventLoopProxy<JobResult>);

impl Drop for NotifyOnDrop {
    fn drop(&mut self) {
        _ = self.0.send_event(JobResult::Uploaded);
    }
}

impl Upload {
    pub fn start(
        mut model: OpenModel,
        purpose: LoadPurpose,
        gpu: Gpu,
        format: TargetFormat,
        proxy: EventLoopProxy<JobResult>,
    ) -> Self {
        let name = model.source.name();
        let job = jobs::spawn(move || {
            let _notify = NotifyOnDrop(proxy);
            let outcome = model.upload(&gpu, format);
            (model, outcome)
        });
        Self { purpose, fault: None, waiting: None, name, started: Instant::now(), job: Some(job) }
    }

    pub fn grace_period_end(&self) -> Instant {
        self.started + GRACE_PERIOD
    }

    pub fn status(&self) -> Loading {
        Loading { text: format!("{}: uploading", self.name), fraction: 1.0 }
    }

    /// Waits for the job, and returns the model with the result of its upload. A second call returns `None`.
    pub fn finish(&mut self) -> Option<(OpenModel, Result<(), GpuError>)> {
        let (model, outcome) = self.job.take()?.join();
        Some((model, self.fault.take().map_or(outcome, Err)))
    }
}

/// Waits for the job, because a driver may crash if the program exits while a thread is inside it.
impl Drop for Upload {
    fn drop(&mut self) {
        if let Some(job) = self.job.take() {
            job.try_join();
        }
    }
}
