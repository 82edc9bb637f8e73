//! Putting a model that has been read on show, and going back when the GPU cannot hold it.

use std::path::Path;
use std::sync::Arc;

use anyhow::Context;

use super::loader::{JobResult, Loaded, Purpose};
use super::open_model::OpenModel;
use super::open_window::{Next, OpenWindow};
use super::options::Options;
use super::upload::Upload;
use crate::app::ImportedCameras;
use crate::app::Source;
use crate::load::LoadError;
use crate::platform::memory;
use crate::render::GpuError;
use crate::scene::EnvironmentMap;

/// A model has failed on the GPU, after the one before it had made room.
pub struct UploadFailure {
    purpose: Purpose,
    error: anyhow::Error,
}

impl OpenWindow {
    pub fn receive(&mut self, arrival: JobResult) -> anyhow::Result<Option<UploadFailure>> {
        self.wake();
        let mut setback = None;
        match (arrival, &mut self.upload) {
            (JobResult::Read(loaded), Some(upload)) if self.loader.awaits(&loaded) => upload.waiting = Some(loaded),
            (JobResult::Read(loaded), _) => self.start_upload(loaded)?,
            (JobResult::Uploaded, _) => setback = self.finish_upload()?,
            (JobResult::Searched, _) => {}
            (JobResult::Views(path, views), _) => self.loader.views.push_back((path, *views)),
            (JobResult::Changed, _) => self.reload(),
            (JobResult::Saved(saved), _) => {
                self.loader.task = None;
                self.report_capture_apart(saved);
            }
            (JobResult::Photo(request, photo), _) => {
                self.loader.is_reading_photo = false;
                self.model.session.receive_photo(request, photo);
            }
            (JobResult::Environment(path, map), _) => self.receive_environment(&path, map),
        }
        if self.upload.is_none() {
            self.offer_captured_cameras();
            self.join_views();
            self.serve_requests()?;
        }
        Ok(setback)
    }

    fn offer_captured_cameras(&mut self) {
        let Some(search) = self.loader.accept_search() else { return };
        match (search.name.clone(), search.is_interrupted(), search.outcome()) {
            (_, true, _) => self.next = Next::Close,
            (name, _, Some(Ok(capture))) => {
                self.model.session.import_cameras(ImportedCameras::of_capture(name, capture))
            }
            (_, _, Some(Err(error))) => self.notices.trouble(error.to_string()),
            (_, _, None) => {}
        }
    }

    /// One that cannot be read changes nothing.
    fn receive_environment(&mut self, path: &Path, map: Result<EnvironmentMap, LoadError>) {
        match map {
            _ if !self.loader.accept_environment(path) => {}
            Ok(map) => {
                self.model.session.world.environment = Some(Arc::new(map));
                self.notices.news(format!("Lit by {}", Source::File(path.to_owned()).name()));
            }
            Err(error) => self.notices.trouble(error.to_string()),
        }
    }

    /// Keeps a fault of the device until the upload that may have caused it has ended.
    pub fn blame_upload(&mut self, error: anyhow::Error) {
        if let Some(upload) = self.upload.as_mut().filter(|upload| upload.fault.is_none()) {
            upload.fault = error.downcast().ok();
        }
    }

    /// Starts again on a new device, as wgpu may give up one that has run out of memory.
    pub fn recover(self, UploadFailure { purpose, error }: UploadFailure, options: &Options) -> anyhow::Result<Self> {
        let stand_in = self.model.stand_in()?;
        let (shell, loader) = self.without_device();
        let mut window = Self::new(shell, stand_in, loader, options).with_context(|| format!("{error:#}"))?;
        if let Purpose::Dropped = purpose {
            window.notices.trouble(format!("{error:#}. Going back to {}", window.model.source.name()));
            window.loader.start_again(window.model.source.clone(), &window.model.kept(), Purpose::Restore);
        } else {
            window.notices.trouble(format!("{error:#}. F5 tries again"));
        }
        window.wake();
        Ok(window)
    }

    /// A model that cannot be read leaves the scene that was there, unless there was none. One that can first takes
    /// that scene's place, since the GPU may have room for only one of the two.
    fn start_upload(&mut self, loaded: Loaded) -> anyhow::Result<()> {
        let Some(finished) = self.loader.accept(loaded) else { return Ok(()) };
        let (purpose, gpu) = (finished.purpose.clone(), self.screen.gpu.clone());
        match self.model.successor(finished, self.screen.viewport().unwrap_or(self.model.session.viewport())) {
            Ok(model) => {
                if let Purpose::Dropped = purpose {
                    self.export_changed_views();
                }
                self.model.make_room(&gpu, self.format)?;
                self.upload = Some(Upload::start(model, purpose, gpu, self.format, self.loader.proxy.clone()));
            }
            Err(error) if matches!(purpose, Purpose::First(_)) => return Err(error),
            Err(error) => self.notices.trouble(format!("{error:#}")),
        }
        Ok(())
    }

    fn finish_upload(&mut self) -> anyhow::Result<Option<UploadFailure>> {
        let Some(mut upload) = self.upload.take() else { return Ok(None) };
        let (Some((model, outcome)), purpose) = (upload.finish(), upload.purpose.clone()) else { return Ok(None) };
        if let Some(loaded) = upload.waiting.take() {
            _ = self.loader.proxy.send_event(JobResult::Read(loaded));
        }
        let Err(fault) = outcome else {
            self.show(model, &purpose);
            return Ok(None);
        };
        let is_the_models = matches!(fault, GpuError::OutOfMemory | GpuError::Unfit { .. } | GpuError::Failed(_));
        let error = anyhow::Error::new(fault).context(model.source.name());
        if let Purpose::First(_) = purpose {
            self.model = model;
            return Err(error);
        }
        if is_the_models { Ok(Some(UploadFailure { purpose, error })) } else { Err(error) }
    }

    fn show(&mut self, mut model: OpenModel, purpose: &Purpose) {
        if !matches!(purpose, Purpose::Restore) {
            let of_view = model.session.take_warnings();
            self.notices
                .warnings(&model.source.name(), &[of_view, model.session.world.scene().warnings.clone()].concat());
        }
        let world = &model.session.world;
        self.loader.watch(world.scene().files.clone().with(&world.views().imported.files));
        match purpose {
            _ if self.notices.current().is_some() => {}
            Purpose::Dropped => self.notices.hint(model.source.name()),
            Purpose::Reload => self.notices.hint(format!("Reloaded {}", model.source.name())),
            Purpose::First(_) | Purpose::Restore => {}
        }
        model.session.state.settings = self.model.session.state.settings;
        model.session.world.environment = self.model.session.world.environment.take();
        self.model = model;
        memory::trim();
        if let Purpose::Dropped = purpose {
            self.gui.inspector.reset()
        } else {
            self.gui.inspector.forget_edits()
        }
        self.mouse.let_go_of_scene();
        self.fingers.cancel();
    }
}
