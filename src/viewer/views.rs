//! Keeping the user's saved views: in their data folder at once, and in an exported file when they ask or leave.

use std::path::{Path, PathBuf};

use anyhow::ensure;

use super::open_window::OpenWindow;
use crate::app::Source;
use crate::app::session::{ViewChange, ViewsFile};
use crate::platform::output::Output;
use crate::platform::terminal;
use crate::save::{ViewStore, write_cameras};
use crate::text::counted;

impl OpenWindow {
    pub fn save_view(&mut self) {
        let whose = if self.model.session.freeze.is_some() { "the frozen camera as " } else { "" };
        match self.model.session.save_view() {
            Ok(name) => self.notices.hint(format!("Saved {whose}{name}. It is under Views in the inspector")),
            Err(error) => self.notices.trouble(format!("This view cannot be saved: {error}")),
        }
        self.store_view_changes();
    }

    /// Writes what has been saved or forgotten to the user's data folder, and says so if it cannot.
    pub fn store_view_changes(&mut self) {
        for change in std::mem::take(&mut self.model.session.view_changes) {
            let store = ViewStore::of(self.model.session.world.scene().path.as_deref());
            let stored = store.and_then(|store| match &change {
                ViewChange::Saved(view) => store.add(view),
                ViewChange::Forgotten(view) => store.remove(view),
            });
            if let Err(error) = stored {
                self.notices.trouble(match change {
                    ViewChange::Saved(view) => format!(
                        "\"{}\" is not on disk: {error}. It will not come back with the model, so export it with Ctrl+S",
                        view.camera.name
                    ),
                    ViewChange::Forgotten(view) => {
                        format!("\"{}\" is still on disk: {error}. It will come back with the model", view.camera.name)
                    }
                });
                self.wake();
            }
        }
    }

    /// Adds the cameras of a file that was opened or dropped to the model, once any model on its way has arrived.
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
                    self.notices.news(format!("{model} has the {} of {name}", counted(cameras as u64, "view")));
                    self.store_view_changes();
                }
                Err(error) => self.notices.trouble(error.to_string()),
            }
        }
    }

    /// Exports views that have changed since the last export, before their model goes.
    pub fn export_changed_views(&mut self) {
        self.store_view_changes();
        let kept = self.model.kept();
        if kept.views_file != ViewsFile::UpToDate && !kept.saved_views().cameras.is_empty() {
            match self.write_views_file() {
                Ok(path) => self.report(Ok(path)),
                // Nobody asked for this file, and if a view is not in the data folder, the window has said so.
                Err(error) => terminal::note(&format!("The views were not exported: {error}")),
            }
        }
    }

    pub fn export_views(&mut self) {
        self.model.session.views_file = ViewsFile::Outdated;
        let written = self.write_views_file();
        self.report(written);
    }

    /// Always writes a new file.
    fn write_views_file(&mut self) -> anyhow::Result<PathBuf> {
        /// File systems allow 255 bytes in a name, and `-views-001.gltf` takes 15 of them.
        const LONGEST_STEM: usize = 240;
        let (kept, name) = (self.model.kept(), self.model.source.name());
        ensure!(!kept.saved_views().cameras.is_empty(), "There are no views to write: B saves one");
        let stem = Path::new(&name).file_stem().map_or("model".into(), |stem| stem.to_string_lossy());
        let output = Output::numbered(&format!("{}-views", &stem[..stem.floor_char_boundary(LONGEST_STEM)]), "gltf");
        write_cameras(kept.saved_views(), &output)?;
        self.model.session.views_file = ViewsFile::UpToDate;
        Ok(output.path().to_owned())
    }
}
