//! Reading a model, an environment map, a photograph or a capture on another thread, while the window goes on drawing.

use std::collections::VecDeque;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::thread;

use winit::event_loop::EventLoopProxy;

use super::capture_search::CaptureSearch;
use super::watcher::Watcher;
use crate::app::camera::CameraSpec;
use crate::app::session::{NoPhoto, Photo, PhotoRequest, ReloadState};
use crate::app::{OpenError, Source};
use crate::explain::capture::is_capture;
use crate::load::{LoadError, Progress, environment, has_only_cameras, is_model_or_download, open_cameras};
use crate::platform::guard::without_panic;
use crate::platform::stamp::Stamps;
use crate::scene::{EnvironmentMap, Views};
use crate::ui::Loading;
use crate::world::{Animator, MeshSplit, World};

/// Why a model is read, which decides its first view and what a failure means.
#[derive(Clone, Debug)]
pub enum Purpose {
    /// From the command line. There is no scene to fall back on.
    First(Box<CameraSpec>),
    Dropped,
    /// The same model again, seen from the same place.
    Reload,
    /// As `Reload`, after it made room on the GPU for one that failed there.
    Restore,
}

/// Sent to the event loop when a thread has finished.
pub enum JobResult {
    Read(Loaded),
    Uploaded,
    Searched,
    /// The model's files have.
    Changed,
    Saved(anyhow::Result<PathBuf>),
    Photo(PhotoRequest, Result<Photo, NoPhoto>),
    Environment(PathBuf, Result<EnvironmentMap, LoadError>),
    Views(PathBuf, Box<Result<Views, LoadError>>),
}

pub struct Loaded {
    progress: Arc<Progress>,
    world: Box<Result<World, OpenError>>,
}

pub struct Finished {
    pub source: Source,
    pub purpose: Purpose,
    pub world: Result<World, OpenError>,
}

pub struct Loader {
    pub proxy: EventLoopProxy<JobResult>,
    awaited: Option<(Source, Purpose, Arc<Progress>)>,
    awaited_environment: Option<PathBuf>,
    search: Option<CaptureSearch>,
    /// Files of views that have been read, and have yet to join a model.
    pub views: VecDeque<(PathBuf, Result<Views, LoadError>)>,
    /// One is read at a time, so that stepping past a hundred starts no hundred threads.
    pub is_reading_photo: bool,
    /// What is being saved.
    pub task: Option<&'static str>,
    pub last_asked: Source,
    watcher: Option<Watcher>,
}

impl Loader {
    pub fn new(proxy: EventLoopProxy<JobResult>, last_asked: Source) -> Self {
        Self {
            proxy,
            awaited: None,
            awaited_environment: None,
            search: None,
            views: VecDeque::new(),
            is_reading_photo: false,
            task: None,
            last_asked,
            watcher: None,
        }
    }

    /// A load that is under way is no longer waited for.
    pub fn start(&mut self, source: Source, purpose: Purpose) {
        self.start_with_views(source, None, MeshSplit::AsInFile, purpose);
    }

    /// The same model, and the cameras that were added to it.
    pub fn start_again(&mut self, source: Source, kept: &ReloadState, purpose: Purpose) {
        self.start_with_views(source, kept.views.imported_from.clone(), kept.state.pieces, purpose);
    }

    fn start_with_views(&mut self, source: Source, views: Option<PathBuf>, pieces: MeshSplit, purpose: Purpose) {
        let (proxy, progress) = (self.proxy.clone(), Arc::new(Progress::default()));
        self.last_asked = source.clone();
        self.awaited = Some((source.clone(), purpose, progress.clone()));
        thread::spawn(move || {
            let open = || {
                let mut world = source.open(&progress, pieces)?;
                if let Some(path) = views {
                    Animator::new(&mut world).set_views(Views::read(open_cameras(&path)?, &path));
                }
                Ok(world)
            };
            let world = without_panic(open).unwrap_or(Err(OpenError::Panicked { name: source.name() }));
            // Sending fails only when the window has closed.
            _ = proxy.send_event(JobResult::Read(Loaded { world: Box::new(world), progress }));
        });
    }

    pub fn start_environment(&mut self, path: PathBuf) {
        let proxy = self.proxy.clone();
        self.awaited_environment = Some(path.clone());
        thread::spawn(move || _ = proxy.send_event(JobResult::Environment(path.clone(), environment::open(&path))));
    }

    /// False for one that another has overtaken.
    pub fn accept_environment(&mut self, path: &Path) -> bool {
        self.awaited_environment.take_if(|awaited| awaited == path).is_some()
    }

    /// It does nothing while another is being read.
    pub fn start_photo(&mut self, request: PhotoRequest) {
        if !std::mem::replace(&mut self.is_reading_photo, true) {
            let proxy = self.proxy.clone();
            thread::spawn(move || _ = proxy.send_event(JobResult::Photo(request.clone(), request.open())));
        }
    }

    /// It does nothing while another is under way.
    pub fn start_task(&mut self, name: &'static str, save: impl FnOnce() -> anyhow::Result<PathBuf> + Send + 'static) {
        if self.task.replace(name).is_none() {
            let proxy = self.proxy.clone();
            thread::spawn(move || _ = proxy.send_event(JobResult::Saved(save())));
        }
    }

    /// In place of any that were being watched.
    pub fn watch(&mut self, files: Stamps) {
        let proxy = self.proxy.clone();
        self.watcher =
            (files.present() > 0).then(|| Watcher::start(files, move || _ = proxy.send_event(JobResult::Changed)));
    }

    pub fn awaits_another_model(&self) -> bool {
        matches!(self.awaited, Some((_, Purpose::First(_) | Purpose::Dropped, _)))
    }

    pub fn start_capture(&mut self, path: &Path) {
        let proxy = self.proxy.clone();
        self.search = None;
        self.search = Some(CaptureSearch::start(path.to_owned(), move || _ = proxy.send_event(JobResult::Searched)));
    }

    /// It waits while a model is on its way, since its cameras are for that one.
    pub fn accept_search(&mut self) -> Option<CaptureSearch> {
        self.search.take_if(|search| search.is_finished() && (self.awaited.is_none() || search.is_interrupted()))
    }

    fn start_views(&mut self, path: PathBuf) {
        let proxy = self.proxy.clone();
        thread::spawn(move || {
            let views = open_cameras(&path).map(|cameras| Views::read(cameras, &path));
            _ = proxy.send_event(JobResult::Views(path, Box::new(views)));
        });
    }

    /// They wait while a model is on its way, since they are for that one.
    pub fn accept_views(&mut self) -> Option<(PathBuf, Result<Views, LoadError>)> {
        if self.awaited.is_some() { None } else { self.views.pop_front() }
    }

    /// Files that are dropped together come one by one, and a model's side files must not overtake it.
    pub fn start_dropped(&mut self, path: &Path) {
        if environment::has_extension(path) {
            self.start_environment(path.to_owned());
        } else if is_capture(path) {
            self.start_capture(path);
        } else if has_only_cameras(path) {
            self.start_views(path.to_owned());
        } else if is_model_or_download(path) || !matches!(self.awaited, Some((_, Purpose::Dropped, _))) {
            self.start(Source::File(path.to_owned()), Purpose::Dropped);
        }
    }

    pub fn awaits(&self, loaded: &Loaded) -> bool {
        self.awaited.as_ref().is_some_and(|(_, _, progress)| Arc::ptr_eq(progress, &loaded.progress))
    }

    /// `None` for a load that another has overtaken.
    pub fn accept(&mut self, loaded: Loaded) -> Option<Finished> {
        let (source, purpose, _) = self.awaits(&loaded).then(|| self.awaited.take())??;
        Some(Finished { source, purpose, world: *loaded.world })
    }

    pub fn status(&self) -> Option<Loading> {
        let Some((source, _, progress)) = &self.awaited else {
            let task = self.task.map(|name| Loading { text: name.into(), fraction: 0.5 });
            return self.search.as_ref().map(CaptureSearch::status).or(task);
        };
        Some(Loading { text: format!("{}: {}", source.name(), progress.stage()), fraction: progress.fraction() })
    }
}
