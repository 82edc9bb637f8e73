//! Doing what a key asks for.

use std::io::Write;
use std::path::PathBuf;

use super::first_launch;
use super::keys::Action;
use super::open_window::{Next, OpenWindow};
use crate::app::FrameState;
use crate::app::session::{Hiding, Selection};
use crate::platform::output::Output;
use crate::render::{OffscreenTarget, is_device_lost};
use crate::ui::UiRenderer;
use crate::ui::{Wish, guides_alone};

impl OpenWindow {
    pub fn act(&mut self, action: Action) -> anyhow::Result<()> {
        let session = &mut self.model.session;
        match action {
            Action::ToggleProjection => session.toggle_projection(),
            Action::FrameAll => session.frame_all(),
            Action::FramePick => session.frame_pick(),
            Action::Turn(side) => session.look_along(side.gaze(session.rig.up)),
            Action::NextUp => session.next_up(),
            Action::ToggleGrid => session.toggle_grid(),
            Action::ToggleWalking => session.toggle_walking(),
            Action::ToggleMeasuring => session.toggle_measuring(),
            Action::HidePick => session.hide_pick(Hiding::Pick),
            Action::IsolatePick => session.hide_pick(Hiding::AllElse),
            Action::ShowAll => session.world.show_all(),
            Action::ChooseFile => self.choose_file(),
            Action::StepFile(by) => self.step_file(by),
            Action::ReturnToStart => session.return_to_start(),
            Action::ToggleCulling => session.toggle_culling(),
            Action::ToggleOcclusion => session.toggle_occlusion(),
            Action::ToggleFreeze => session.toggle_freeze(),
            Action::SlideSpaces(spaces) => session.freeze.iter_mut().for_each(|freeze| freeze.slide_by(spaces)),
            Action::ToggleReverseZ => session.toggle_reverse_z(),
            Action::NextConvention => session.next_convention(),
            Action::NextShading => session.next_shading(),
            Action::ToggleClock => session.toggle_clock(),
            Action::NextClip => session.next_clip(),
            Action::StepTime(frames) => session.step_time(frames),
            Action::StepCamera(by) => session.step_camera(by),
            Action::ToggleFrustums => session.toggle_frustums(),
            Action::NextPhotoOpacity => session.next_photo_opacity(),
            Action::SaveView => self.save_view(),
            Action::WriteViews => self.export_views(),
            Action::TogglePanel => self.gui.inspector.shows_panel ^= true,
            Action::ToggleHelp => self.gui.inspector.shows_help ^= true,
            Action::Screenshot => {
                let saved = self.screenshot();
                self.report(saved);
            }
            Action::Capture => self.capture(),
            Action::Reload => self.reload(),
            Action::CopyView => self.copy_view(),
            Action::Paste => self.paste(),
            Action::Escape => self.back_out(),
            Action::Quit => self.next = Next::Close,
        }
        Ok(self.screen.gpu.check()?)
    }

    /// Does what the panels have asked for.
    pub fn grant_wishes(&mut self) -> anyhow::Result<()> {
        for wish in std::mem::take(&mut self.gui.inspector.wishes) {
            match wish {
                Wish::ChooseFile => self.act(Action::ChooseFile)?,
                Wish::Screenshot => self.act(Action::Screenshot)?,
                Wish::Capture => self.act(Action::Capture)?,
                Wish::Open(path) => self.loader.start_dropped(&path),
                Wish::NoMoreHints => first_launch::end_hints(),
            }
            self.wake();
        }
        Ok(())
    }

    /// Undoes the topmost thing: a held cursor, the list of keys, or something of the session's.
    fn back_out(&mut self) {
        self.notices.dismiss();
        if self.mouse.is_dragging() {
            self.let_go();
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

    pub fn report(&mut self, saved: anyhow::Result<PathBuf>) {
        match saved {
            Ok(path) => self.notices.news(format!("Saved {}", std::path::absolute(&path).unwrap_or(path).display())),
            // That ends the program, which says so then.
            Err(_) if is_device_lost() => {}
            Err(error) => self.notices.trouble(format!("{error:#}")),
        }
    }

    /// The scene alone, with any frozen frustum or photograph.
    fn screenshot(&mut self) -> anyhow::Result<PathBuf> {
        let (gpu, format) = (self.screen.gpu.clone(), self.screen.format);
        let (target, output) =
            (OffscreenTarget::new(&gpu, self.model.session.viewport(), format)?, Output::numbered("clipspace", "png"));
        let frame = FrameState { ground: None, ..*self.model.session.frame() };
        self.model.draw(&target.texture, &frame);
        let session = &self.model.session;
        let guides = guides_alone(&session.world, &frame, &Selection::default(), session.shown_photo());
        UiRenderer::new(&gpu, format).paint(guides, &target.texture);
        target.read(&gpu, frame.settings.background)?.save(&output)?;
        Ok(output.path().to_owned())
    }
}
