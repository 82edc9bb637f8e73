//! Sharing a window's events between the panels and the scene.

use glam::DVec2;
use winit::event::{ElementState, KeyEvent, MouseButton, MouseScrollDelta, WindowEvent};
use winit::keyboard::{Key, NamedKey, PhysicalKey};
use winit::window::CursorGrabMode;

use super::keys::Action;
use super::loader::Purpose;
use super::open_window::OpenWindow;
use crate::text::short;
use crate::world::Source;

/// A touchpad scrolls in pixels. This many count as one notch of a wheel.
const PIXELS_PER_NOTCH: f64 = 50.0;
/// A pinch gives the share by which it has grown.
const NOTCHES_PER_PINCH: f64 = 6.0;

impl OpenWindow {
    pub fn handle(&mut self, event: &WindowEvent) -> anyhow::Result<()> {
        self.tell_egui(event);
        match event {
            WindowEvent::RedrawRequested => return self.redraw(),
            WindowEvent::CursorMoved { position, .. } => {
                self.cursor_moved(DVec2::new(position.x, position.y));
                return Ok(());
            }
            // Keys that are down when the focus arrives were pressed for another window.
            WindowEvent::KeyboardInput { event, is_synthetic: false, .. } if !event.repeat => self.key(event)?,
            WindowEvent::ModifiersChanged(modifiers) => self.keys.modifiers = modifiers.state(),
            WindowEvent::MouseInput { state, button, .. } => self.button(*button, *state),
            WindowEvent::MouseWheel { delta: MouseScrollDelta::LineDelta(_, notches), .. } => {
                self.wheel((*notches).into())
            }
            WindowEvent::MouseWheel { delta: MouseScrollDelta::PixelDelta(by), .. } => {
                self.wheel(by.y / PIXELS_PER_NOTCH)
            }
            WindowEvent::PinchGesture { delta, .. } if delta.is_finite() => self.wheel(delta * NOTCHES_PER_PINCH),
            WindowEvent::Focused(false) => self.let_go(),
            WindowEvent::DroppedFile(path) => self.loader.start(Source::File(path.clone()), Purpose::Dropped),
            WindowEvent::CloseRequested | WindowEvent::Destroyed => self.is_closing = true,
            WindowEvent::Resized(_) | WindowEvent::ScaleFactorChanged { .. } | WindowEvent::Occluded(false) => {}
            WindowEvent::KeyboardInput { .. } | WindowEvent::Ime(_) if self.is_typing() => {}
            _ => return Ok(()),
        }
        self.wake();
        Ok(())
    }

    pub fn raw_motion(&mut self, counts: DVec2) {
        if self.mouse.is_looking() {
            self.mouse.raw_motion(counts, &mut self.session);
            self.wake();
        }
    }

    /// Releases every key, every button and the cursor.
    pub fn let_go(&mut self) {
        self.keys.release_all();
        self.mouse.cancel();
        self.hold_cursor_while_looking();
    }

    /// egui gets keys only while a field is being typed in, and no motion while the scene is being dragged.
    fn tell_egui(&mut self, event: &WindowEvent) {
        let is_for_scene = match event {
            WindowEvent::KeyboardInput { event, .. } => !self.is_typing() && event.state.is_pressed(),
            WindowEvent::CursorMoved { .. } => self.mouse.is_dragging(),
            _ => false,
        };
        if !is_for_scene {
            // Motion over the scene draws no frame, so only the last of it is kept for the next.
            let waiting = &mut self.egui.egui_input_mut().events;
            waiting.pop_if(|last| {
                matches!((last, event), (egui::Event::PointerMoved(_), WindowEvent::CursorMoved { .. }))
            });
            _ = self.egui.on_window_event(&self.screen.window, event);
        }
    }

    fn is_typing(&self) -> bool {
        self.egui.egui_ctx().egui_wants_keyboard_input()
    }

    fn is_over_panel(&self) -> bool {
        let context = self.egui.egui_ctx();
        let point = self.mouse.cursor().as_vec2() / context.pixels_per_point();
        context.layer_id_at(egui::pos2(point.x, point.y)).is_some_and(|layer| layer.order != egui::Order::Background)
    }

    fn key(&mut self, event: &KeyEvent) -> anyhow::Result<()> {
        let position = if let PhysicalKey::Code(code) = event.physical_key { Some(code) } else { None };
        if event.state == ElementState::Released {
            position.inspect(|&code| self.keys.release(code));
            return Ok(());
        }
        let (is_typing, is_function_key) = (self.is_typing(), is_function_key(&event.logical_key));
        if is_typing && !is_function_key && !self.keys.modifiers.control_key() {
            return Ok(());
        }
        let action = self.keys.press(position, &event.logical_key);
        action.filter(|&action| !(is_typing && action == Action::CopyView)).map_or(Ok(()), |action| self.act(action))
    }

    fn cursor_moved(&mut self, cursor: DVec2) {
        let was_over_panel = self.is_over_panel();
        self.mouse.move_to(cursor, self.screen.window.scale_factor(), &mut self.session);
        if self.mouse.is_dragging() || was_over_panel || self.is_over_panel() || self.egui.is_any_pointer_button_down()
        {
            self.wake();
        }
    }

    fn button(&mut self, button: MouseButton, state: ElementState) {
        if state == ElementState::Pressed && !self.is_over_panel() {
            self.mouse.press(button, &self.session);
        } else if state == ElementState::Released && self.mouse.release(button, &mut self.session) {
            self.inspector.shows_panel |= self.session.selection.object.is_some();
        }
        self.hold_cursor_while_looking();
    }

    fn wheel(&mut self, notches: f64) {
        if self.mouse.is_looking() {
            self.session.pilot.change_speed(notches);
            self.notices.hint(format!("Speed: {} units a second", short(self.session.pilot.speed())));
        } else if !self.is_over_panel() {
            self.session.zoom(self.mouse.cursor(), notches);
        }
    }

    /// X11 can only confine a cursor, and macOS only lock it. Where neither works, looking still does.
    fn hold_cursor_while_looking(&self) {
        let (window, is_looking) = (&self.screen.window, self.mouse.is_looking());
        let modes: &[_] =
            if is_looking { &[CursorGrabMode::Locked, CursorGrabMode::Confined] } else { &[CursorGrabMode::None] };
        _ = modes.iter().any(|&mode| window.set_cursor_grab(mode).is_ok());
        window.set_cursor_visible(!is_looking);
    }
}

fn is_function_key(key: &Key) -> bool {
    matches!(key, Key::Named(NamedKey::F1 | NamedKey::F2 | NamedKey::F5 | NamedKey::F12))
}
