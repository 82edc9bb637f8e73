//! All that is laid over the picture: the overlay, the inspector, and the lines and labels that stand in the scene.
//!
//! It is plain egui, so it runs in the window, in `render --observer` and in tests alike.

mod camera_bar;
mod gizmos;
mod guides;
mod help;
mod hud;
mod offer;
mod panel;
mod photo;
mod plot;
mod slider;
#[cfg(test)]
mod tests;
mod theme;
mod timeline;
mod widgets;

use crate::render::{Culler, Frame, Overlay};
use crate::session::{Freeze, Photo, Selection, Session};
use crate::world::World;

pub use hud::{Loading, Notice, Readout};
use panel::Panel;

pub struct Inspector {
    pub shows_panel: bool,
    pub shows_help: bool,
    panel: Panel,
}

impl Inspector {
    /// Also sets the look of `context`.
    pub fn new(context: &egui::Context) -> Self {
        theme::apply(context);
        Self { shows_panel: false, shows_help: false, panel: Panel::default() }
    }

    /// Forgets what was being edited, for another world.
    pub fn reset(&mut self) {
        self.panel = Panel::default();
    }

    pub fn show(&mut self, context: &egui::Context, session: &mut Session, culler: Option<&Culler>, readout: &Readout) {
        photo::draw(context, &session.world, session.frame(), session.shown_photo());
        guides::draw(context, &session.world, session.frame(), &session.selection);
        if session.freeze.is_none() && (session.offer.is_some() || session.frame().through.is_some()) {
            guides::dim_around_frame(context, &session.frame().shot);
        }
        let free = if self.shows_panel { self.panel.show(context, session, culler) } else { context.content_rect() };
        let free = offer::show(context, session, free);
        if let Some(freeze) = &mut session.freeze {
            keep_clear_of_panel(context, freeze, free);
        }
        hud::show(context, session, readout, free);
        if let Some(room) = slider::room(context, session.frame(), free) {
            let above = timeline::float(context, session, room);
            let above = camera_bar::float(context, session, above);
            slider::float(context, session, above);
        }
        if self.shows_help {
            help::show(context);
        }
    }
}

/// Shifts the observer's lens, so that what it looks at is in the middle of the part of the window that is `free`.
fn keep_clear_of_panel(context: &egui::Context, freeze: &mut Freeze, free: egui::Rect) {
    let window = context.content_rect();
    let shift = f64::from((window.center().x - free.center().x) / window.width()).min(0.25);
    if std::mem::replace(&mut freeze.observer.lens.shift.x, shift) != shift {
        context.request_repaint();
    }
}

/// The photograph, the frustum, the axes and the labels, for a picture that has no window.
pub fn guides_alone(world: &World, frame: &Frame, selection: &Selection, photo: Option<&Photo>) -> Overlay {
    const POINTS_HIGH: f32 = 720.0;
    let context = egui::Context::default();
    theme::apply(&context);
    let size = frame.shot.camera.viewport.size().as_vec2();
    let scale = (size.min_element() / POINTS_HIGH).clamp(1.0, 4.0);
    let screen = egui::Rect::from_min_size(egui::Pos2::ZERO, egui::vec2(size.x, size.y) / scale);
    let mut input = egui::RawInput { screen_rect: Some(screen), ..Default::default() };
    input.viewports.entry(input.viewport_id).or_default().native_pixels_per_point = Some(scale);
    let mut output = context.run_ui(input, |ui| {
        photo::draw(ui.ctx(), world, frame, photo);
        guides::draw(ui.ctx(), world, frame, selection);
        guides::caption(ui.ctx(), frame);
    });
    Overlay::new(&context, &mut output)
}
