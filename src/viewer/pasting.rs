//! Taking a camera from the clipboard.

use anyhow::Context;

use super::open_window::OpenWindow;
use crate::app::session::ImportedCameras;
use crate::explain::{Known, explain};

const LONGEST_PASTE: usize = 1 << 20;

impl OpenWindow {
    pub fn paste(&mut self) {
        self.notices.dismiss();
        if let Err(error) = self.take_pasted() {
            self.notices.trouble(format!("Cannot paste: {error:#}"));
        }
    }

    fn take_pasted(&mut self) -> anyhow::Result<()> {
        let text = self.gui.pasted().filter(|text| text.len() <= LONGEST_PASTE);
        let text = text.filter(|text| text.contains(char::is_numeric) || text.contains("--"));
        let text = text.context("the clipboard holds no matrix and no VIEW flags")?;
        let session = &mut self.model.session;
        match (self.parse_flags)(&text) {
            Some(request) => {
                session.take_flags(request?)?;
                self.notices.hint("Took the view of the pasted flags".into());
            }
            None => session.take_offer(ImportedCameras::of_paste(&explain(&[&text], Known::default())?)),
        }
        Ok(())
    }
}
