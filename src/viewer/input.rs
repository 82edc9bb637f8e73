//! Sharing a window's events between the panels and the scene.

use glam::DVec2;
use winit::event::{ElementState, KeyEvent, MouseButton, Touch, TouchPhase, WindowEvent};
use winit::keyboard::PhysicalKey;
use winit::platform::modifier_supplement::KeyEventExtModifierSupplement;
use winit::window::CursorGrabMode;

use super::keys;
use super::open_window::{Next, OpenWindow};
use super::scroll;
use crate::app::command::{self, Command, Key};
use crate::text::rough;

/// While the user types in a text field, these shortcuts belong to the field.
const EDITING_SHORTCUTS: [Command; 4] =
    [command::COPY_FLAGS, command::PASTE, command::PREVIOUS_FILE, command::NEXT_FILE];

impl OpenWindow {
    pub fn handle(&mut self, event: &WindowEvent) -> anyhow::Result<()> {
        self.shell.on_event(event);
        // The panels do not light up under a cursor that is dragging the scene.
        if !(self.mouse.is_dragging() && matches!(event, WindowEvent::CursorMoved { .. })) {
            self.gui.on_event(&self.screen.window, event);
        }
        match event {
            WindowEvent::RedrawRequested => return self.redraw().and_then(|()| self.serve_requests()),
            WindowEvent::CursorMoved { position, .. } => {
                self.cursor_moved(DVec2::new(position.x, position.y));
                return Ok(());
            }
            // Keys that are down when the focus arrives were pressed for another window.
            WindowEvent::KeyboardInput { event, is_synthetic: false, .. } => self.key(event)?,
            WindowEvent::ModifiersChanged(modifiers) => self.keys.modifiers = modifiers.state(),
            WindowEvent::MouseInput { state, button, .. } => self.button(*button, *state),
            WindowEvent::MouseWheel { delta, .. } => {
                self.wheel(scroll::notches(*delta, self.screen.window.scale_factor()))
            }
            WindowEvent::PinchGesture { delta, .. } => self.pinch(1.0 + delta),
            WindowEvent::Touch(touch) => self.touch(touch),
            WindowEvent::Focused(false) => self.let_go(),
            WindowEvent::DroppedFile(path) => self.loader.start_dropped(path),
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
            let was_held = self.mouse.wants_cursor_held();
            self.mouse.raw_motion(counts, &mut self.model.session);
            if self.mouse.wants_cursor_held() != was_held {
                self.hold_cursor_while_looking();
            }
            self.wake();
        }
    }

    /// Releases every key, every button, every finger and the cursor.
    pub fn let_go(&mut self) {
        self.keys.release_all();
        self.mouse.cancel();
        self.fingers.cancel();
        self.hold_cursor_while_looking();
    }

    fn key(&mut self, event: &KeyEvent) -> anyhow::Result<()> {
        let position = if let PhysicalKey::Code(code) = event.physical_key { Some(code) } else { None };
        if event.state == ElementState::Released {
            if let Some(code) = position {
                self.keys.release(code);
            }
            return Ok(());
        }
        let is_typing = self.gui.is_typing();
        let is_function_key = matches!(keys::named(&event.logical_key), Some(Key::Function(_)));
        if is_typing && !is_function_key && !self.keys.modifiers.control_key() {
            return Ok(());
        }
        let position = position.filter(|_| !event.repeat);
        let Some(command) = self.keys.press(position, &event.logical_key, &event.key_without_modifiers()) else {
            return Ok(());
        };
        if (event.repeat && !command.repeats) || (is_typing && EDITING_SHORTCUTS.contains(command)) {
            return Ok(());
        }
        (command.run)(&mut self.model.session);
        self.serve_requests()
    }

    fn cursor_moved(&mut self, cursor: DVec2) {
        let was_over_panel = self.gui.has_cursor(self.mouse.cursor());
        self.mouse.move_to(cursor, self.screen.window.scale_factor(), &mut self.model.session);
        if self.mouse.is_dragging() || was_over_panel || self.gui.has_cursor(self.mouse.cursor()) {
            self.wake();
        }
    }

    fn button(&mut self, button: MouseButton, state: ElementState) {
        if state == ElementState::Pressed && !self.gui.has_cursor(self.mouse.cursor()) {
            self.mouse.press(button, self.keys.modifiers, &self.model.session);
        } else if state == ElementState::Released {
            self.mouse.release(button, &mut self.model.session);
        }
        self.hold_cursor_while_looking();
    }

    fn touch(&mut self, &Touch { id, phase, location, .. }: &Touch) {
        let (at, session) = (DVec2::new(location.x, location.y), &mut self.model.session);
        match phase {
            TouchPhase::Started if self.gui.has_cursor(at) => {}
            TouchPhase::Started => self.fingers.press(id, at, session),
            TouchPhase::Moved => self.fingers.move_to(id, at, self.screen.window.scale_factor(), session),
            TouchPhase::Ended => self.fingers.release(id, session),
            TouchPhase::Cancelled => self.fingers.cancel(),
        }
    }

    fn pinch(&mut self, ratio: f64) {
        let (cursor, session) = (self.mouse.cursor(), &mut self.model.session);
        if !self.gui.has_cursor(cursor) {
            session.magnify(session.point_under(cursor), ratio);
        }
    }

    fn wheel(&mut self, notches: f64) {
        if self.mouse.is_looking() {
            let speed = self.model.session.change_speed(notches);
            self.notices.hint(format!("Speed: {} units a second", rough(speed)));
        } else if !self.gui.has_cursor(self.mouse.cursor()) {
            self.model.session.zoom(self.mouse.cursor(), notches);
        }
    }

    /// X11 can only confine a cursor, and macOS only lock it. Where neither works, looking still does.
    fn hold_cursor_while_looking(&self) {
        let (window, is_held) = (&self.screen.window, self.mouse.wants_cursor_held());
        let modes: &[_] =
            if is_held { &[CursorGrabMode::Locked, CursorGrabMode::Confined] } else { &[CursorGrabMode::None] };
        _ = modes.iter().any(|&mode| window.set_cursor_grab(mode).is_ok());
        window.set_cursor_visible(!is_held);
    }
}
