//! Background jobs that read models, environment maps, photographs and captures while the window keeps drawing.
//!
//! Each job sends a [`JobResult`] to the event loop. Sending fails only when the window has closed, so such a failure
//! is ignored.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{RecvTimeoutError, Sender, channel};

use winit::event_loop::EventLoopProxy;

use crate::app::camera::CameraSpec;
use crate::app::session::{NoPhoto, Photo, PhotoRequest, ReloadState};
use crate::app::{OpenError, Source};
use crate::explain::Known;
use crate::explain::capture::{self, Capture, CaptureError, is_capture};
use crate::load::{LoadError, Progress, environment, has_only_cameras, is_model_or_bundle, open_cameras};
use crate::platform::clock::Duration;
use crate::platform::files::Stamps;
use crate::platform::jobs::guard::without_panic;
use crate::platform::jobs::{self, JobHandle};
use crate::platform::process::interruption;
use crate::scene::{EnvironmentMap, Views};
use crate::ui::Loading;
use crate::world::{Animator, MeshSplit, World};

/// Why a model is being loaded. This decides its first view, and what happens if the load fails.
#[derive(Clone, Debug)]
pub enum LoadPurpose {
    /// The command line named the model. There is no earlier scene to fall back on.
    First(Box<CameraSpec>),
    /// The user opened another model: by dropping it, choosing it or stepping through its folder.
    Opened,
    /// The same model is loaded again, and the view is kept.
    Reload,
    /// The previous model is reloaded, because it was unloaded to make room for one whose upload then failed.
    Restore,
}

/// What a background job sends to the event loop.
pub enum JobResult {
    Read(LoadResult),
    Uploaded,
    /// The search of a capture for cameras has ended.
    Searched,
    /// The model's files changed on disk.
    Changed,
    Saved(anyhow::Result<PathBuf>),
    Photo(PhotoRequest, Result<Photo, NoPhoto>),
    Environment(PathBuf, Result<EnvironmentMap, LoadError>),
    Views(PathBuf, Box<Result<Views, LoadError>>),
}

/// The result of a model load, which a later load may have superseded.
pub struct LoadResult {
    /// The address of this identifies the load.
    progress: Arc<Progress>,
    world: Box<Result<World, OpenError>>,
}

/// The result of the load that the window was waiting for.
pub struct FinishedLoad {
    pub source: Source,
    pub purpose: LoadPurpose,
    pub world: Result<World, OpenError>,
}

struct PendingLoad {
    source: Source,
    purpose: LoadPurpose,
    progress: Arc<Progress>,
}

pub struct Loader {
    pub proxy: EventLoopProxy<JobResult>,
    pending: Option<PendingLoad>,
    pending_environment: Option<PathBuf>,
    search: Option<CaptureSearch>,
    /// Camera files that have been read, but not yet added to a model.
    pub views: VecDeque<(PathBuf, Result<Views, LoadError>)>,
    /// Only one photograph is read at a time, so that stepping quickly through cameras does not start a job for each.
    pub is_reading_photo: bool,
    /// The label of the save that is in progress.
    pub task: Option<&'static str>,
    /// The model that was requested last, whether or not it loaded.
    pub last_requested: Source,
    watcher: Option<FileWatcher>,
}

impl Loader {
    pub fn new(proxy: EventLoopProxy<JobResult>, last_requested: Source) -> Self {
        Self {
            proxy,
            pending: None,
            pending_environment: None,
            search: None,
            views: VecDeque::new(),
            is_reading_photo: false,
            task: None,
            last_requested,
            watcher: None,
        }
    }

    /// Starts loading a model. It supersedes any load in progress, whose result will be ignored.
    pub fn start(&mut self, source: Source, purpose: LoadPurpose) {
        self.start_with_views(source, None, MeshSplit::AsInFile, purpose);
    }

    /// Starts reloading a model, together with the camera file that was added to it.
    pub fn start_reload(&mut self, source: Source, reload_state: &ReloadState, purpose: LoadPurpose) {
        self.start_with_views(source, reload_state.views.imported_from.clone(), reload_state.state.pieces, purpose);
    }

    fn start_with_views(&mut self, source: Source, views: Option<PathBuf>, pieces: MeshSplit, purpose: LoadPurpose) {
        let progress = Arc::new(Progress::default());
        self.last_requested = source.clone();
        self.pending = Some(PendingLoad { source: source.clone(), purpose, progress: progress.clone() });
        self.spawn(move || {
            let open = || {
                let mut world = source.open(&progress, pieces)?;
                if let Some(path) = views {
                    Animator::new(&mut world).set_views(Views::read(open_cameras(&path)?, &path));
                }
                Ok(world)
            };
            let world = without_panic(open).unwrap_or(Err(OpenError::Panicked { name: source.name() }));
            JobResult::Read(LoadResult { world: Box::new(world), progress })
        });
    }

    /// Runs `job` in the background, and sends its result to the event loop.
    fn spawn(&self, job: impl FnOnce() -> JobResult + Send + 'static) {
        let proxy = self.proxy.clone();
        jobs::spawn(move || _ = proxy.send_event(job()));
    }

    pub fn start_environment(&mut self, path: PathBuf) {
        self.pending_environment = Some(path.clone());
        self.spawn(move || JobResult::Environment(path.clone(), environment::open(&path)));
    }

    /// Returns false if a later request has superseded this environment map.
    pub fn accept_environment(&mut self, path: &Path) -> bool {
        self.pending_environment.take_if(|awaited| awaited == path).is_some()
    }

    /// Starts reading a photograph, unless another is being read.
    pub fn start_photo(&mut self, request: PhotoRequest) {
        if !self.is_reading_photo {
            self.is_reading_photo = true;
            self.spawn(move || JobResult::Photo(request.clone(), request.open()));
        }
    }

    /// Starts a job that saves a file, unless another is running.
    pub fn start_task(&mut self, name: &'static str, save: impl FnOnce() -> anyhow::Result<PathBuf> + Send + 'static) {
        if self.task.replace(name).is_none() {
            self.spawn(move || JobResult::Saved(save()));
        }
    }

    /// Watches these files for changes, and stops watching any others.
    pub fn watch(&mut self, files: Stamps) {
        let proxy = self.proxy.clone();
        self.watcher =
            (files.present() > 0).then(|| FileWatcher::start(files, move || _ = proxy.send_event(JobResult::Changed)));
    }

    pub fn awaits_another_model(&self) -> bool {
        matches!(self.pending, Some(PendingLoad { purpose: LoadPurpose::First(_) | LoadPurpose::Opened, .. }))
    }

    pub fn start_capture(&mut self, path: &Path) {
        let proxy = self.proxy.clone();
        // The old search must end first, because dropping it stops listening for Ctrl+C.
        self.search = None;
        self.search = Some(CaptureSearch::start(path.to_owned(), move || _ = proxy.send_event(JobResult::Searched)));
    }

    /// Takes a finished search. It is held back while a model is loading, because its cameras are for that model.
    pub fn accept_search(&mut self) -> Option<CaptureSearch> {
        self.search.take_if(|search| search.is_finished() && (self.pending.is_none() || search.is_interrupted()))
    }

    fn start_views(&mut self, path: PathBuf) {
        self.spawn(move || {
            let views = open_cameras(&path).map(|cameras| Views::read(cameras, &path));
            JobResult::Views(path, Box::new(views))
        });
    }

    /// Takes the next camera file. While a model is loading they are held back, because they are for that model.
    pub fn accept_views(&mut self) -> Option<(PathBuf, Result<Views, LoadError>)> {
        if self.pending.is_some() { None } else { self.views.pop_front() }
    }

    /// Opens a dropped or chosen file according to its kind.
    ///
    /// Files that are dropped together arrive one at a time, so a model's side files must not supersede the model.
    pub fn start_dropped(&mut self, path: &Path) {
        if environment::has_extension(path) {
            self.start_environment(path.to_owned());
        } else if is_capture(path) {
            self.start_capture(path);
        } else if has_only_cameras(path) {
            self.start_views(path.to_owned());
        } else if is_model_or_bundle(path)
            || !matches!(self.pending, Some(PendingLoad { purpose: LoadPurpose::Opened, .. }))
        {
            self.start(Source::File(path.to_owned()), LoadPurpose::Opened);
        }
    }

    pub fn awaits(&self, loaded: &LoadResult) -> bool {
        self.pending.as_ref().is_some_and(|pending| Arc::ptr_eq(&pending.progress, &loaded.progress))
    }

    /// Returns `None` if a later load has superseded this one.
    pub fn accept(&mut self, loaded: LoadResult) -> Option<FinishedLoad> {
        if !self.awaits(&loaded) {
            return None;
        }
        let PendingLoad { source, purpose, .. } = self.pending.take()?;
        Some(FinishedLoad { source, purpose, world: *loaded.world })
    }

    /// Returns what the progress bar should show.
    pub fn status(&self) -> Option<Loading> {
        let Some(PendingLoad { source, progress, .. }) = &self.pending else {
            let task = self.task.map(|name| Loading { text: name.into(), fraction: 0.5 });
            return self.search.as_ref().map(CaptureSearch::status).or(task);
        };
        Some(Loading { text: format!("{}: {}", source.name(), progress.stage()), fraction: progress.fraction() })
    }
}

/// A background search of a RenderDoc capture for cameras.
pub struct CaptureSearch {
    pub name: String,
    progress: Arc<capture::Progress>,
    job: Option<JobHandle<Result<Capture, CaptureError>>>,
}

impl CaptureSearch {
    fn start(path: PathBuf, on_finish: impl FnOnce() + Send + 'static) -> Self {
        let name = Source::File(path.clone()).name();
        let progress = Arc::new(capture::Progress::stopped_by(interruption::listen().unwrap_or_default()));
        let shared = progress.clone();
        let job = jobs::spawn(move || {
            let searched = capture::read(&path, Known::default(), &shared);
            shared.finish();
            on_finish();
            searched
        });
        Self { name, progress, job: Some(job) }
    }

    fn status(&self) -> Loading {
        Loading { text: format!("{}: {}", self.name, self.progress.stage()), fraction: self.progress.fraction() }
    }

    fn is_finished(&self) -> bool {
        self.progress.stage() == capture::Stage::Done
    }

    /// Whether a signal such as Ctrl+C stopped the search. The signal was meant to end the whole program.
    pub fn is_interrupted(&self) -> bool {
        self.progress.is_stopped()
    }

    /// Waits for the result, and returns `None` if the search panicked.
    pub fn outcome(mut self) -> Option<Result<Capture, CaptureError>> {
        self.job.take()?.try_join()
    }
}

/// Stops the search, and waits until it has ended RenderDoc and removed its temporary files, which are as large as the
/// capture.
impl Drop for CaptureSearch {
    fn drop(&mut self) {
        self.progress.stop();
        if let Some(job) = self.job.take() {
            job.try_join();
        }
        interruption::stop_listening();
    }
}

/// Watches a model's files for changes, until it is dropped.
///
/// It polls their lengths and modification times. Unlike the system's change notifications, that works on network
/// drives, and when an editor saves by renaming.
struct FileWatcher {
    /// Dropping this disconnects the channel, which ends the job.
    _alive: Sender<()>,
}

impl FileWatcher {
    const POLL_INTERVAL: Duration = Duration::from_millis(400);
    /// A missing file may be about to be written again, so it is reported only after this many polls.
    const POLLS_FOR_MISSING_FILE: u64 = 5;

    /// Calls `on_change` when the files have changed and then stayed the same, so that none is read half written.
    fn start(mut known: Stamps, on_change: impl Fn() + Send + 'static) -> Self {
        let (_alive, dropped) = channel();
        jobs::spawn(move || {
            let mut latest = known.clone();
            let mut stable_polls = 0;
            while dropped.recv_timeout(Self::POLL_INTERVAL) == Err(RecvTimeoutError::Timeout) {
                let previous = std::mem::replace(&mut latest, known.again());
                stable_polls = if latest == previous { stable_polls + 1 } else { 0 };
                let polls_needed = if latest.present() < known.present() { Self::POLLS_FOR_MISSING_FILE } else { 1 };
                if latest != known && stable_polls >= polls_needed {
                    known = previous;
                    on_change();
                }
            }
        });
        Self { _alive }
    }
}
