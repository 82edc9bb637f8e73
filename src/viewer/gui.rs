//! The inspector in a real window: egui's events in, and its picture out.

use std::time::Duration;

use glam::DVec2;
use winit::event::WindowEvent;
use winit::window::Window;

use super::first_launch;
use super::open_model::OpenModel;
use super::screen::Screen;
use crate::ui::{Hint, Inspector, Readout};
use crate::ui::{Overlay, UiRenderer};

pub struct Gui {
    pub inspector: Inspector,
    state: egui_winit::State,
    painter: UiRenderer,
}

impl Gui {
    pub fn new(screen: &Screen) -> Self {
        let context = egui::Context::default();
        let mut inspector = Inspector::new(&context);
        inspector.hint = first_launch::wants_hint().then(Hint::default);
        Self {
            inspector,
            state: egui_winit::State::new(context, egui::ViewportId::ROOT, &screen.window, None, None, None),
            painter: UiRenderer::new(&screen.gpu, screen.format),
        }
    }

    /// Keeps `event` for the next frame. Keys are pressed for the scene, unless a field is being typed in.
    pub fn on_event(&mut self, window: &Window, event: &WindowEvent) {
        match event {
            WindowEvent::KeyboardInput { event, .. } if event.state.is_pressed() && !self.is_typing() => return,
            // Motion over the scene draws no frame, so only the last of it is kept.
            WindowEvent::CursorMoved { .. } => {
                self.state.egui_input_mut().events.pop_if(|last| matches!(last, egui::Event::PointerMoved(_)));
            }
            _ => {}
        }
        _ = self.state.on_window_event(window, event);
    }

    pub fn is_typing(&self) -> bool {
        self.state.egui_ctx().egui_wants_keyboard_input() || self.inspector.is_choosing_file()
    }

    /// Whether the cursor, at `pixel`, is over a panel or is dragging one of its controls.
    pub fn has_cursor(&self, pixel: DVec2) -> bool {
        let context = self.state.egui_ctx();
        let point = pixel.as_vec2() / context.pixels_per_point();
        let layer = context.layer_id_at(egui::pos2(point.x, point.y));
        layer.is_some_and(|layer| layer.order != egui::Order::Background) || context.egui_is_using_pointer()
    }

    pub fn copy(&mut self, text: String) {
        self.state.set_clipboard_text(text);
    }

    pub fn pasted(&mut self) -> Option<String> {
        self.state.clipboard_text()
    }

    /// Draws over `target`, and returns how soon it wants to draw again.
    pub fn draw(
        &mut self,
        window: &Window,
        model: &mut OpenModel,
        readout: &Readout,
        target: &wgpu::Texture,
    ) -> Duration {
        let (context, input) = (self.state.egui_ctx().clone(), self.state.take_egui_input(window));
        let (session, culler) = model.inspected();
        let mut output = context.run_ui(input, |ui| self.inspector.show(ui.ctx(), session, culler, readout));
        let overlay = Overlay::new(&context, &mut output);
        if let Some(previews) = overlay.shows_shadow_previews().then(|| model.shadow_previews()).flatten() {
            self.painter.set_shadow_previews(&previews);
        }
        self.painter.paint(overlay, target);
        self.state.handle_platform_output(window, output.platform_output);
        output.viewport_output.get(&egui::ViewportId::ROOT).map_or(Duration::MAX, |root| root.repaint_delay)
    }
}
