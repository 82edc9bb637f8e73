//! The egui integration, which feeds window events to the inspector and paints it over the scene.

use std::path::PathBuf;

use glam::DVec2;
use winit::event::WindowEvent;
use winit::window::Window;

use super::model::OpenModel;
use super::surface::WindowSurface;
use crate::platform::clock::Duration;
use crate::platform::files;
use crate::ui::{Hint, Inspector, Overlay, Readout, UiRenderer};

pub struct Gui {
    pub inspector: Inspector,
    state: egui_winit::State,
    painter: UiRenderer,
}

impl Gui {
    pub fn new(surface: &WindowSurface) -> Self {
        let context = egui::Context::default();
        let mut inspector = Inspector::new(&context);
        inspector.hint = is_first_launch().then(Hint::default);
        Self {
            inspector,
            state: egui_winit::State::new(context, egui::ViewportId::ROOT, &surface.window, None, None, None),
            painter: UiRenderer::new(&surface.gpu, surface.format),
        }
    }

    /// Queues `event` for egui's next frame. Key presses reach egui only while the user is typing in a field.
    pub fn on_event(&mut self, window: &Window, event: &WindowEvent) {
        match event {
            WindowEvent::KeyboardInput { event, .. } if event.state.is_pressed() && !self.is_typing() => return,
            // Moving the cursor over the scene draws no frame, so keep only the latest move, or the queue would grow.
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

    /// Draws the interface over `target`, and returns how soon egui wants to be drawn again.
    pub fn draw(
        &mut self,
        window: &Window,
        model: &mut OpenModel,
        readout: &Readout,
        target: &wgpu::Texture,
    ) -> Duration {
        let context = self.state.egui_ctx().clone();
        let input = self.state.take_egui_input(window);
        let (session, culler) = model.inspected();
        let mut output = context.run_ui(input, |ui| self.inspector.show(ui.ctx(), session, culler, readout));
        let overlay = Overlay::new(&context, &mut output);
        if overlay.shows_shadow_previews()
            && let Some(previews) = model.shadow_previews()
        {
            self.painter.set_shadow_previews(&previews);
        }
        self.painter.paint(overlay, target);
        self.state.handle_platform_output(window, output.platform_output);
        output.viewport_output.get(&egui::ViewportId::ROOT).map_or(Duration::MAX, |root| root.repaint_delay)
    }
}

/// Returns the path of the empty file which records that the user has seen the first-launch hint.
fn hint_marker() -> Option<PathBuf> {
    Some(files::state_folder()?.join("clipspace/hint-seen"))
}

fn is_first_launch() -> bool {
    hint_marker().is_none_or(|marker| !files::exists(&marker))
}

/// Keeps the first-launch hint from showing again. A failure is ignored, because the hint then merely comes back.
pub fn remember_hint_seen() {
    if let Some(marker) = hint_marker() {
        _ = files::create_folders(files::folder_of(&marker));
        _ = files::write(&marker, b"");
    }
}
