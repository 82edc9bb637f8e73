//! Changing the window's model: starting a load, uploading its result, and recovering if the GPU cannot hold it.
//!
//! A model is read by a [`Loader`](super::loader::Loader) job. The old model is then freed, an [`Upload`] job puts the
//! new one on the GPU, and it replaces the placeholder that was shown meanwhile.

use std::path::Path;
use std::sync::Arc;

use anyhow::Context;

use super::loader::{JobResult, LoadPurpose, LoadResult};
use super::model::OpenModel;
use super::upload::Upload;
use super::window::{NextFrame, OpenWindow, Options};
use crate::app::command;
use crate::app::{ImportedCameras, Source};
use crate::load::LoadError;
use crate::load::browse::neighbour;
use crate::platform::{files, process};
use crate::render::GpuError;
use crate::scene::EnvironmentMap;

/// An upload failed after the previous model had already been freed to make room for it.
pub struct UploadFailure {
    purpose: LoadPurpose,
    error: anyhow::Error,
}

impl OpenWindow {
    /// Opens the file chooser in the folder of the current model.
    pub fn choose_file(&mut self) {
        let model = self.model.source.path().and_then(|path| files::absolute(path).ok());
        let folder = model.iter().flat_map(|path| path.ancestors().skip(1)).find(|folder| files::is_folder(folder));
        self.gui.inspector.choose_file(folder.unwrap_or(Path::new(".")));
        self.release_input();
    }

    /// Opens a neighbouring model in the folder. It counts from the last one requested, so that the user can step past
    /// a file that fails to load.
    pub fn step_file(&mut self, by: i8) {
        let Some(from) = self.loader.last_requested.path() else {
            return self
                .notices
                .hint(format!("The town is in no folder. {} opens a file", command::CHOOSE_FILE.shortcut()));
        };
        match neighbour(from, by) {
            Some(path) => self.loader.start(Source::File(path), LoadPurpose::Opened),
            None => self.notices.hint("There is no other model in this folder".into()),
        }
    }

    /// Reloads the current model, unless a model is uploading or a different one is loading.
    pub fn reload(&mut self) {
        if self.upload.is_none() && !self.loader.awaits_another_model() {
            self.loader.start_reload(self.model.source.clone(), &self.model.reload_state(), LoadPurpose::Reload);
        }
    }

    /// Handles the result of a background job. If it returns a failure, the caller must pass that to [`Self::recover`].
    pub fn receive(&mut self, result: JobResult) -> anyhow::Result<Option<UploadFailure>> {
        self.request_redraw();
        let mut failure = None;
        match (result, &mut self.upload) {
            (JobResult::Read(loaded), Some(upload)) if self.loader.awaits(&loaded) => upload.waiting = Some(loaded),
            (JobResult::Read(loaded), _) => self.start_upload(loaded)?,
            (JobResult::Uploaded, _) => failure = self.finish_upload()?,
            (JobResult::Searched, _) => {}
            (JobResult::Views(path, views), _) => self.loader.views.push_back((path, *views)),
            (JobResult::Changed, _) => self.reload(),
            (JobResult::Saved(saved), _) => {
                self.loader.task = None;
                self.report_child_capture(saved);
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
        }
        Ok(failure)
    }

    fn offer_captured_cameras(&mut self) {
        let Some(search) = self.loader.accept_search() else { return };
        if search.is_interrupted() {
            self.next = NextFrame::Close;
            return;
        }
        let name = search.name.clone();
        match search.outcome() {
            Some(Ok(capture)) => self.model.session.import_cameras(ImportedCameras::of_capture(name, capture)),
            Some(Err(error)) => self.notices.error(error.to_string()),
            None => {}
        }
    }

    /// If the environment map could not be read, the current one stays.
    fn receive_environment(&mut self, path: &Path, map: Result<EnvironmentMap, LoadError>) {
        if !self.loader.accept_environment(path) {
            return;
        }
        match map {
            Ok(map) => {
                self.model.session.world.environment = Some(Arc::new(map));
                self.notices.info(format!("Lit by {}", Source::File(path.to_owned()).name()));
            }
            Err(error) => self.notices.error(error.to_string()),
        }
    }

    /// Holds back a GPU error until the end of the upload that may have caused it.
    pub fn defer_gpu_error(&mut self, error: anyhow::Error) {
        if let Some(upload) = &mut self.upload
            && upload.fault.is_none()
        {
            upload.fault = error.downcast().ok();
        }
    }

    /// Rebuilds the window on a new device, because wgpu may invalidate a device that has run out of memory.
    pub fn recover(self, UploadFailure { purpose, error }: UploadFailure, options: &Options) -> anyhow::Result<Self> {
        let placeholder = self.model.placeholder()?;
        let frame_count = self.frame_count;
        let (native, loader) = self.without_device();
        let mut window = Self::new(native, placeholder, loader, options).with_context(|| format!("{error:#}"))?;
        window.frame_count = frame_count;
        if let LoadPurpose::Opened = purpose {
            window.notices.error(format!("{error:#}. Going back to {}", window.model.source.name()));
            window.loader.start_reload(window.model.source.clone(), &window.model.reload_state(), LoadPurpose::Restore);
        } else {
            window.notices.error(format!("{error:#}. {} tries again", command::RELOAD.shortcut()));
        }
        window.request_redraw();
        Ok(window)
    }

    /// Frees the current model and starts uploading the new one, because the GPU may not have room for both.
    ///
    /// If the load failed, the current model stays. If there is none yet, the error ends the program.
    fn start_upload(&mut self, loaded: LoadResult) -> anyhow::Result<()> {
        let Some(finished) = self.loader.accept(loaded) else { return Ok(()) };
        let purpose = finished.purpose.clone();
        let gpu = self.surface.gpu.clone();
        match self.model.successor(finished, self.surface.viewport().unwrap_or(self.model.session.viewport())) {
            Ok(model) => {
                if let LoadPurpose::Opened = purpose {
                    self.export_changed_views();
                }
                self.model.unload(&gpu, self.format)?;
                self.upload = Some(Upload::start(model, purpose, gpu, self.format, self.loader.proxy.clone()));
            }
            Err(error) if matches!(purpose, LoadPurpose::First(_)) => return Err(error),
            Err(error) => self.notices.error(format!("{error:#}")),
        }
        Ok(())
    }

    fn finish_upload(&mut self) -> anyhow::Result<Option<UploadFailure>> {
        let Some(mut upload) = self.upload.take() else { return Ok(None) };
        let Some((model, outcome)) = upload.finish() else { return Ok(None) };
        let purpose = upload.purpose.clone();
        if let Some(loaded) = upload.waiting.take() {
            _ = self.loader.proxy.send_event(JobResult::Read(loaded));
        }
        let Err(fault) = outcome else {
            self.show(model, &purpose);
            return Ok(None);
        };
        let is_caused_by_model = matches!(fault, GpuError::OutOfMemory | GpuError::Unfit { .. } | GpuError::Failed(_));
        let error = anyhow::Error::new(fault).context(model.source.name());
        if let LoadPurpose::First(_) = purpose {
            self.model = model;
            return Err(error);
        }
        if is_caused_by_model { Ok(Some(UploadFailure { purpose, error })) } else { Err(error) }
    }

    /// Makes an uploaded model the current one.
    fn show(&mut self, mut model: OpenModel, purpose: &LoadPurpose) {
        if !matches!(purpose, LoadPurpose::Restore) {
            let view_warnings = model.session.take_warnings();
            self.notices.warnings(
                &model.source.name(),
                &[view_warnings, model.session.world.scene().warnings.clone()].concat(),
            );
        }
        let world = &model.session.world;
        self.loader.watch(world.scene().files.clone().with(&world.views().imported.files));
        match purpose {
            _ if self.notices.current().is_some() => {}
            LoadPurpose::Opened => self.notices.hint(model.source.name()),
            LoadPurpose::Reload => self.notices.hint(format!("Reloaded {}", model.source.name())),
            LoadPurpose::First(_) | LoadPurpose::Restore => {}
        }
        model.session.state.settings = self.model.session.state.settings;
        model.session.world.environment = self.model.session.world.environment.take();
        self.model = model;
        process::trim_memory();
        if let LoadPurpose::Opened = purpose {
            self.gui.inspector.reset()
        } else {
            self.gui.inspector.forget_edits()
        }
        self.mouse.cancel_scene_drag();
        self.touches.cancel();
    }
}
