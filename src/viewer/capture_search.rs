//! Searching a RenderDoc capture for cameras on another thread.

use std::path::PathBuf;
use std::sync::Arc;
use std::thread::{self, JoinHandle};

use crate::app::Source;
use crate::explain::Known;
use crate::explain::capture::{self, Capture, CaptureError, Progress, Stage};
use crate::platform::interruption;
use crate::ui::Loading;

pub type Searched = Result<Capture, CaptureError>;

pub struct CaptureSearch {
    pub name: String,
    progress: Arc<Progress>,
    thread: Option<JoinHandle<Searched>>,
}

impl CaptureSearch {
    /// `announce` is called at the end.
    pub fn start(path: PathBuf, announce: impl FnOnce() + Send + 'static) -> Self {
        let (name, progress) = (
            Source::File(path.clone()).name(),
            Arc::new(Progress::stopped_by(interruption::listen().unwrap_or_default())),
        );
        let shared = progress.clone();
        let thread = thread::spawn(move || {
            let searched = capture::read(&path, Known::default(), &shared);
            shared.finish();
            announce();
            searched
        });
        Self { name, progress, thread: Some(thread) }
    }

    pub fn status(&self) -> Loading {
        Loading { text: format!("{}: {}", self.name, self.progress.stage()), fraction: self.progress.fraction() }
    }

    pub fn is_finished(&self) -> bool {
        self.progress.stage() == Stage::Done
    }

    /// By a signal, which was meant for the whole program.
    pub fn is_interrupted(&self) -> bool {
        self.progress.is_stopped()
    }

    pub fn outcome(mut self) -> Option<Searched> {
        self.thread.take()?.join().ok()
    }
}

/// Waits for RenderDoc to be ended and its files to be removed, which are as large as the capture.
impl Drop for CaptureSearch {
    fn drop(&mut self) {
        self.progress.stop();
        _ = self.thread.take().map(JoinHandle::join);
        interruption::stop_listening();
    }
}
