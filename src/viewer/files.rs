//! Opening another model, or the same one again.

use std::path::Path;

use super::loader::Purpose;
use super::open_window::OpenWindow;
use crate::app::Source;
use crate::load::browse::neighbour;

impl OpenWindow {
    /// Starting beside the model that is open.
    pub fn choose_file(&mut self) {
        let model = self.model.source.path().and_then(|path| std::path::absolute(path).ok());
        let folder = model.iter().flat_map(|path| path.ancestors().skip(1)).find(|folder| folder.is_dir());
        self.gui.inspector.choose_file(folder.unwrap_or(Path::new(".")));
        self.let_go();
    }

    /// From the last that was asked for, so that one that cannot be read is stepped past.
    pub fn step_file(&mut self, by: i8) {
        let Some(from) = self.loader.last_asked.path() else {
            return self.notices.hint("The town is in no folder. Ctrl+O opens a file".into());
        };
        match neighbour(from, by) {
            Some(path) => self.loader.start(Source::File(path), Purpose::Dropped),
            None => self.notices.hint("There is no other model in this folder".into()),
        }
    }

    /// Another model that is on its way comes first.
    pub fn reload(&mut self) {
        if self.upload.is_none() && !self.loader.awaits_another_model() {
            self.loader.start_again(self.model.source.clone(), &self.model.kept(), Purpose::Reload);
        }
    }
}
