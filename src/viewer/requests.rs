//! Serves the session's requests, which are the actions that need a file, the GPU, the clipboard or the user's attention.

use std::io::Write;
use std::path::PathBuf;

use anyhow::Context;

use super::gui;
use super::window::{NextFrame, OpenWindow};
use crate::app::session::{Selection, WindowRequest};
use crate::app::{FrameState, ImportedCameras};
use crate::explain::{Known, explain};
use crate::platform::files::{self, output::Output};
use crate::render::{OffscreenTarget, is_device_lost};
use crate::ui::{UiRenderer, guides_alone};

/// Clipboard text of more bytes than this is not searched for a camera.
const LONGEST_PASTE: usize = 1 << 20;

impl OpenWindow {
    /// Serves every request, including those that serving one gives rise to.
    pub fn serve_requests(&mut self) -> anyhow::Result<()> {
        if let Some(request) = self.model.session.wanted_photo() {
            self.loader.start_photo(request);
        }
        while !self.model.session.requests.is_empty() {
            self.gui.inspector.serve_requests(&mut self.model.session);
            let warnings = self.model.session.take_warnings();
            for request in std::mem::take(&mut self.model.session.requests) {
                self.serve(request);
            }
            if !warnings.is_empty() {
                self.notices.warnings(&self.model.source.name(), &warnings);
            }
            self.request_redraw();
        }
        Ok(self.surface.gpu.check()?)
    }

    fn serve(&mut self, request: WindowRequest) {
        match request {
            WindowRequest::ChooseFile => self.choose_file(),
            WindowRequest::Open(path) => self.loader.start_dropped(&path),
            WindowRequest::StepFile(by) => self.step_file(by),
            WindowRequest::Reload => self.reload(),
            WindowRequest::LoadEnvironment(path) => self.loader.start_environment(path),
            WindowRequest::Screenshot => {
                let saved = self.screenshot();
                self.report(saved);
            }
            WindowRequest::Capture => self.capture(),
            WindowRequest::CopyFlags => self.copy_view(),
            WindowRequest::Paste => {
                self.notices.dismiss();
                if let Err(error) = self.paste() {
                    self.notices.error(format!("Cannot paste: {error:#}"));
                }
            }
            WindowRequest::StoreView(view) => self.store_view(&view),
            WindowRequest::RemoveView(view) => self.remove_view(&view),
            WindowRequest::ExportViews => self.export_views(),
            WindowRequest::BackOut => self.back_out(),
            WindowRequest::EndHints => gui::remember_hint_seen(),
            WindowRequest::Hint(text) => self.notices.hint(text),
            WindowRequest::Refuse(refusal) => self.notices.refusal(refusal),
            WindowRequest::Fail(text) => self.notices.error(text),
            WindowRequest::Quit => self.next = NextFrame::Close,
            // `serve_requests` has already handled these and removed them from the queue.
            WindowRequest::ToggleInspector | WindowRequest::ToggleHelp | WindowRequest::Warn(_) => {}
        }
    }

    /// Takes a camera from the clipboard, which may hold VIEW flags or a matrix.
    fn paste(&mut self) -> anyhow::Result<()> {
        let text = self.gui.pasted().filter(|text| text.len() <= LONGEST_PASTE);
        let text = text.filter(|text| text.contains(char::is_numeric) || text.contains("--"));
        let text = text.context("the clipboard holds no matrix and no VIEW flags")?;
        let session = &mut self.model.session;
        match (self.parse_flags)(&text) {
            Some(flags) => {
                session.take_flags(flags?)?;
                self.notices.hint("Took the view of the pasted flags".into());
            }
            None => session.import_cameras(ImportedCameras::of_paste(&explain(&[&text], Known::default())?)),
        }
        Ok(())
    }

    /// Handles Escape. It cancels a drag, or else closes the help, or else lets the session cancel something.
    fn back_out(&mut self) {
        self.notices.dismiss();
        if self.mouse.is_dragging() {
            self.release_input();
        } else if !std::mem::take(&mut self.gui.inspector.shows_help) {
            self.model.session.back_out();
        }
    }

    fn copy_view(&mut self) {
        let flags = self.model.flags();
        // The clipboard still gets them if standard output is closed.
        _ = writeln!(std::io::stdout(), "{flags}");
        self.gui.copy(flags);
        self.notices.hint("Copied this view as flags".into());
    }

    /// Tells the user where a file was saved, or why it was not.
    pub fn report(&mut self, saved: anyhow::Result<PathBuf>) {
        match saved {
            Ok(path) => self.notices.info(format!("Saved {}", files::absolute(&path).unwrap_or(path).display())),
            // A lost device ends the program, which reports the error on its way out.
            Err(_) if is_device_lost() => {}
            Err(error) => self.notices.error(format!("{error:#}")),
        }
    }

    /// Saves the scene with any frozen frustum or photograph, but without the panels, the grid or the selection.
    fn screenshot(&mut self) -> anyhow::Result<PathBuf> {
        let gpu = self.surface.gpu.clone();
        let format = self.surface.format;
        let target = OffscreenTarget::new(&gpu, self.model.session.viewport(), format)?;
        let output = Output::numbered("clipspace", "png");
        let frame = FrameState { ground: None, ..*self.model.session.frame() };
        self.model.draw(&target.texture, &frame);
        let session = &self.model.session;
        let guides = guides_alone(&session.world, &frame, &Selection::default(), session.shown_photo());
        UiRenderer::new(&gpu, format).paint(guides, &target.texture);
        target.read(&gpu, frame.settings.background)?.save(&output)?;
        Ok(output.path().to_owned())
    }
}
