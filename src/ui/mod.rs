//! Everything that is drawn over the rendered image: the toolbar, the HUD, the inspector panel, and the lines and
//! labels that annotate the scene.
//!
//! It is plain egui, so the same code runs in the window, in `render --observer` and in tests.
//! Layout passes a rectangle along: each card takes its place in the free part of the window, and returns what is left.

mod annotations;
mod axis_gizmo;
mod file_chooser;
mod help;
mod hint;
mod hud;
mod icons;
mod imported_cameras;
mod panel;
mod pick_bar;
mod reconstruction_bar;
mod renderer;
mod scene_painter;
mod space_slider;
#[cfg(test)]
mod tests;
mod theme;
mod timeline;
mod toolbar;
mod viewfinder;
mod widgets;

use std::path::Path;

use egui::Rect;

use crate::app::session::{Freeze, Photo, Selection, Session, WindowRequest};
use crate::app::{FrameState, command};
use crate::render::Culler;
use crate::world::World;

use file_chooser::{ChooserOutcome, FileChooser};
pub use hint::Hint;
pub use hud::{Loading, Notice, Readout};
use panel::Panel;
pub use renderer::{Overlay, UiRenderer};

/// The state of the whole user interface that lasts from frame to frame.
pub struct Inspector {
    pub shows_panel: bool,
    pub shows_help: bool,
    pub hint: Option<Hint>,
    chooser: Option<FileChooser>,
    panel: Panel,
}

impl Inspector {
    /// Creates the interface with everything closed, and applies the theme to `context`.
    pub fn new(context: &egui::Context) -> Self {
        theme::apply(context);
        Self { shows_panel: false, shows_help: false, hint: None, chooser: None, panel: Panel::default() }
    }

    /// Resets the panel. Call this when another model is opened.
    pub fn reset(&mut self) {
        self.panel = Panel::default();
    }

    /// Drops the transform that is being edited. Call this when the same model is reloaded.
    pub fn forget_edits(&mut self) {
        self.panel.forget_edits();
    }

    /// Opens the file chooser in `folder`.
    pub fn choose_file(&mut self, folder: &Path) {
        self.chooser = Some(FileChooser::new(folder));
    }

    pub fn is_choosing_file(&self) -> bool {
        self.chooser.is_some()
    }

    /// Lays out one frame of the interface, and applies the user's edits to `session`.
    pub fn show(&mut self, context: &egui::Context, session: &mut Session, culler: Option<&Culler>, readout: &Readout) {
        viewfinder::draw_photo(context, &session.world, session.frame(), session.shown_photo());
        let labels = annotations::draw(context, &session.world, session.frame(), &session.selection);
        if session.state.freeze.is_none() && (session.imported.is_some() || session.frame().through.is_some()) {
            viewfinder::dim_around_frame(context, &session.frame().resolved);
        }
        let free = if self.shows_panel { self.panel.show(context, session, culler) } else { context.content_rect() };
        let free = imported_cameras::show(context, session, free);
        session.uncovered_width = f64::from(2.0 * free.right() / context.content_rect().width() - 1.0).max(0.3);
        if let Some(freeze) = &mut session.state.freeze {
            keep_clear_of_panel(context, freeze, free);
        }
        self.along_top(context, session, readout, free);
        self.along_bottom(context, session, free);
        labels.paint(context, viewfinder::inset(context, session.frame()));
        if self.shows_help {
            help::show(context);
        }
        if let Some(choice) = self.chooser.as_mut().and_then(|chooser| chooser.show(context)) {
            self.chooser = None;
            if let ChooserOutcome::Open(path) = choice {
                session.request(WindowRequest::Open(path));
            }
        }
    }

    /// Serves the requests that concern the panels, and leaves the others for the window.
    pub fn serve_requests(&mut self, session: &mut Session) {
        for request in std::mem::take(&mut session.requests) {
            match request {
                WindowRequest::ToggleInspector => self.shows_panel = !self.shows_panel,
                WindowRequest::ToggleHelp => self.shows_help = !self.shows_help,
                other => session.request(other),
            }
        }
    }

    fn along_top(&mut self, context: &egui::Context, session: &mut Session, readout: &Readout, free: Rect) {
        const ROOM_FOR_HINT: egui::Vec2 = egui::vec2(520.0, 320.0);
        let mut open = Vec::new();
        if self.shows_panel {
            open.push(command::TOGGLE_INSPECTOR);
        }
        if self.shows_help {
            open.push(command::TOGGLE_HELP);
        }
        let below = toolbar::show(context, session, free, &open);
        self.serve_requests(session);
        axis_gizmo::show(context, session, free);
        hud::show(context, session, readout, below);
        let has_room = below.width() > ROOM_FOR_HINT.x && below.height() > ROOM_FOR_HINT.y && readout.notice.is_none();
        let place = has_room.then(|| hud::notice_room(below).center_top());
        if let Some(hint) = &mut self.hint
            && hint.show(context, session, place)
        {
            self.hint = None;
            session.request(WindowRequest::EndHints);
        }
    }

    /// Stacks the bars upward from the bottom of `free`.
    fn along_bottom(&mut self, context: &egui::Context, session: &mut Session, free: Rect) {
        let Some(room) = space_slider::room(context, session.frame(), free) else { return };
        let room = timeline::show_bar(context, session, room);
        let room = reconstruction_bar::show_bar(context, session, room);
        let room = space_slider::show_bar(context, session, room);
        if pick_bar::show_bars(context, session, room) {
            self.shows_panel = true;
            self.panel.unfold_trace();
        }
    }
}

/// Shifts the observer's lens, so that what it looks at is in the middle of the part of the window that is `free`.
fn keep_clear_of_panel(context: &egui::Context, freeze: &mut Freeze, free: Rect) {
    let window = context.content_rect();
    let shift = f64::from((window.center().x - free.center().x) / window.width()).min(0.25);
    if std::mem::replace(&mut freeze.observer.lens.shift.x, shift) != shift {
        context.request_repaint();
    }
}

/// Lays out only the photograph and the scene's annotations, for an image that is rendered offscreen.
pub fn guides_alone(world: &World, frame: &FrameState, selection: &Selection, photo: Option<&Photo>) -> Overlay {
    const POINTS_HIGH: f32 = 720.0;
    let context = egui::Context::default();
    theme::apply(&context);
    let size = frame.resolved.camera.viewport.size().as_vec2();
    let scale = (size.min_element() / POINTS_HIGH).clamp(1.0, 4.0);
    let screen = egui::Rect::from_min_size(egui::Pos2::ZERO, egui::vec2(size.x, size.y) / scale);
    let mut input = egui::RawInput { screen_rect: Some(screen), ..Default::default() };
    input.viewports.entry(input.viewport_id).or_default().native_pixels_per_point = Some(scale);
    let mut output = context.run_ui(input, |ui| {
        viewfinder::draw_photo(ui.ctx(), world, frame, photo);
        let labels = annotations::draw(ui.ctx(), world, frame, selection);
        if let Some(caption) = annotations::caption(frame) {
            labels.add(caption);
        }
        labels.paint(ui.ctx(), viewfinder::inset(ui.ctx(), frame));
    });
    Overlay::new(&context, &mut output)
}
