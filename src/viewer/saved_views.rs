//! Writes the user's saved views to disk. Each goes to the data folder at once, and all are exported to a glTF file on
//! request or when the model is closed.

use std::path::{Path, PathBuf};

use anyhow::ensure;

use super::window::OpenWindow;
use crate::app::session::WindowRequest;
use crate::app::{Source, command};
use crate::platform::files::output::Output;
use crate::platform::terminal;
use crate::save::{StoreError, ViewStore, write_cameras};
use crate::scene::SavedView;
use crate::text::counted;
use crate::ui::Notice;

impl OpenWindow {
    /// Writes a view to the user's data folder, and says so if it cannot.
    pub fn store_view(&mut self, view: &SavedView) {
        if let Err(error) = self.view_store().and_then(|store| store.add(view)) {
            self.notices.error(format!(
                "\"{}\" is not on disk: {error}. It will not come back with the model, so export it with {}",
                view.camera.name,
                command::EXPORT_VIEWS.shortcut()
            ));
        }
    }

    /// Removes a view from the user's data folder, and says so if it cannot.
    pub fn remove_view(&mut self, view: &SavedView) {
        if let Err(error) = self.view_store().and_then(|store| store.remove(view)) {
            let name = &view.camera.name;
            self.notices.error(format!("\"{name}\" is still on disk: {error}. It will come back with the model"));
        }
    }

    fn view_store(&self) -> Result<ViewStore, StoreError> {
        ViewStore::of(self.model.session.world.scene().path.as_deref())
    }

    /// Adds the cameras of a file that was opened or dropped to the model, once any pending load has finished.
    pub fn join_views(&mut self) {
        while let Some((path, views)) = self.loader.accept_views() {
            match views {
                Ok(views) => {
                    let cameras = views.imported.cameras.len() + views.list().len();
                    let warnings = [views.imported.warnings.clone(), views.saved.warnings.clone()].concat();
                    let name = Source::File(path).name();
                    self.model.session.join_views(views);
                    self.notices.warnings(&name, &warnings);
                    let model = self.model.source.name();
                    let news = format!("{model} has the {} of {name}", counted(cameras as u64, "view"));
                    // The views are announced only once they are on disk. An error in storing them stays in the window.
                    self.store_queued_views();
                    match self.notices.current() {
                        Some((Notice::Trouble(_), _)) => terminal::note(&news),
                        _ => self.notices.info(news),
                    }
                }
                Err(error) => self.notices.error(error.to_string()),
            }
        }
    }

    /// Serves the requests that store or remove a view, and leaves the others. It needs no GPU, so it works after a
    /// frame has failed.
    pub fn store_queued_views(&mut self) {
        for request in std::mem::take(&mut self.model.session.requests) {
            match request {
                WindowRequest::StoreView(view) => self.store_view(&view),
                WindowRequest::RemoveView(view) => self.remove_view(&view),
                other => self.model.session.request(other),
            }
        }
    }

    /// Exports the views if they have changed since the last export. Call this before their model is closed.
    pub fn export_changed_views(&mut self) {
        self.store_queued_views();
        let reload_state = self.model.reload_state();
        if reload_state.state.has_unexported_views && !reload_state.views.saved.cameras.is_empty() {
            match self.write_views_file() {
                Ok(path) => self.report(Ok(path)),
                // This is only a note: the user did not ask for the file, and has been told of any view that was not stored.
                Err(error) => terminal::note(&format!("The views were not exported: {error}")),
            }
        }
    }

    pub fn export_views(&mut self) {
        self.model.session.state.has_unexported_views = true;
        let written = self.write_views_file();
        self.report(written);
    }

    /// Writes the views to a new numbered file, and never replaces an existing one.
    fn write_views_file(&mut self) -> anyhow::Result<PathBuf> {
        /// File systems allow 255 bytes in a name, and `-views-001.gltf` takes 15 of them.
        const LONGEST_STEM: usize = 240;
        let reload_state = self.model.reload_state();
        let name = self.model.source.name();
        ensure!(
            !reload_state.views.saved.cameras.is_empty(),
            "There are no views to write: {} saves one",
            command::SAVE_VIEW.shortcut()
        );
        let stem = Path::new(&name).file_stem().map_or("model".into(), |stem| stem.to_string_lossy());
        let output = Output::numbered(&format!("{}-views", &stem[..stem.floor_char_boundary(LONGEST_STEM)]), "gltf");
        write_cameras(&reload_state.views.saved, &output)?;
        self.model.session.state.has_unexported_views = false;
        Ok(output.path().to_owned())
    }
}
