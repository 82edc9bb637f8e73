//! Sharing a window's events between the panels and the scene.

use glam::DVec2;
use winit::event::{ElementState, KeyEvent, MouseButton, MouseScrollDelta, WindowEvent};
use winit::keyboard::{Key, NamedKey, PhysicalKey};
use winit::window::CursorGrabMode;

use super::keys::Action;
use super::loader::Purpose;
use super::open_window::{Next, OpenWindow};
use crate::text::rough;
use crate::world::Source;

/// A touchpad scrolls in pixels. This many count as one notch of a wheel.
const PIXELS_PER_NOTCH: f64 = 50.0;
/// A pinch gives the share by which it has grown.
const NOTCHES_PER_PINCH: f64 = 6.0;

impl OpenWindow {
    pub fn handle(&mut self, event: &WindowEvent) -> anyhow::Result<()> {
        // The panels do not light up under a cursor that is dragging the scene.
        if !(self.mouse.is_dragging() && matches!(event, WindowEvent::CursorMoved { .. })) {
            self.gui.hear(&self.screen.window, event);
        }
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
            WindowEvent::CloseRequested | WindowEvent::Destroyed => self.next = Next::Close,
            WindowEvent::Resized(_) | WindowEvent::ScaleFactorChanged { .. } | WindowEvent::Occluded(false) => {}
            WindowEvent::KeyboardInput { .. } | WindowEvent::Ime(_) if self.gui.is_typing() => {}
            _ => return Ok(()),
        }
        self.wake();
        Ok(())
    }

    pub fn raw_motion(&mut self, counts: DVec2) {
        if self.mouse.is_looking() {
            self.mouse.raw_motion(counts, &mut self.exhibit.session);
            self.wake();
        }
    }

    /// Releases every key, every button and the cursor.
    pub fn let_go(&mut self) {
        self.keys.release_all();
        self.mouse.cancel();
        self.hold_cursor_while_looking();
    }

    fn key(&mut self, event: &KeyEvent) -> anyhow::Result<()> {
        let position = if let PhysicalKey::Code(code) = event.physical_key { Some(code) } else { None };
        if event.state == ElementState::Released {
            position.inspect(|&code| self.keys.release(code));
            return Ok(());
        }
        let (is_typing, is_function_key) = (self.gui.is_typing(), is_function_key(&event.logical_key));
        if is_typing && !is_function_key && !self.keys.modifiers.control_key() {
            return Ok(());
        }
        let action = self.keys.press(position, &event.logical_key);
        action.filter(|&action| !(is_typing && action == Action::CopyView)).map_or(Ok(()), |action| self.act(action))
    }

    fn cursor_moved(&mut self, cursor: DVec2) {
        let was_over_panel = self.gui.has_cursor(self.mouse.cursor());
        self.mouse.move_to(cursor, self.screen.window.scale_factor(), &mut self.exhibit.session);
        if self.mouse.is_dragging() || was_over_panel || self.gui.has_cursor(self.mouse.cursor()) {
            self.wake();
        }
    }

    fn button(&mut self, button: MouseButton, state: ElementState) {
        if state == ElementState::Pressed && !self.gui.has_cursor(self.mouse.cursor()) {
            self.mouse.press(button, &self.exhibit.session);
        } else if state == ElementState::Released && self.mouse.release(button, &mut self.exhibit.session) {
            self.gui.inspector.shows_panel |= self.exhibit.session.selection.object.is_some();
        }
        self.hold_cursor_while_looking();
    }

    fn wheel(&mut self, notches: f64) {
        if self.mouse.is_looking() {
            let speed = self.exhibit.session.change_speed(notches);
            self.notices.hint(format!("Speed: {} units a second", rough(speed)));
        } else if !self.gui.has_cursor(self.mouse.cursor()) {
            self.exhibit.session.zoom(self.mouse.cursor(), notches);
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
