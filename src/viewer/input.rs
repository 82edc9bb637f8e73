//! Routes the window's input events to the panels or to the scene.

use glam::DVec2;
use winit::event::{ElementState, KeyEvent, MouseButton, Touch, TouchPhase, WindowEvent};
use winit::keyboard::PhysicalKey;
use winit::platform::modifier_supplement::KeyEventExtModifierSupplement;
use winit::window::CursorGrabMode;

use super::window::{NextFrame, OpenWindow};
use super::{keys, pointer};
use crate::app::command::{self, Command, Key};
use crate::text::rough;

/// While the user types in a text field, these shortcuts belong to the field.
const EDITING_SHORTCUTS: [Command; 4] =
    [command::COPY_FLAGS, command::PASTE, command::PREVIOUS_FILE, command::NEXT_FILE];

impl OpenWindow {
    pub fn handle(&mut self, event: &WindowEvent) -> anyhow::Result<()> {
        self.native.on_event(event);
        // The panels should not show hover effects under a cursor that is dragging the scene.
        if !(self.mouse.is_dragging() && matches!(event, WindowEvent::CursorMoved { .. })) {
            self.gui.on_event(&self.surface.window, event);
        }
        match event {
            WindowEvent::RedrawRequested => {
                let drawn = self.redraw();
                // A view that was saved in this frame must reach the disk even if the GPU has failed.
                self.store_queued_views();
                return drawn.and_then(|()| self.serve_requests());
            }
            WindowEvent::CursorMoved { position, .. } => {
                self.cursor_moved(DVec2::new(position.x, position.y));
                return Ok(());
            }
            // Synthetic events are for keys that were already down when the focus arrived, and were meant for another window.
            WindowEvent::KeyboardInput { event, is_synthetic: false, .. } => self.key(event)?,
            WindowEvent::ModifiersChanged(modifiers) => self.keys.modifiers = modifiers.state(),
            WindowEvent::MouseInput { state, button, .. } => self.button(*button, *state),
            WindowEvent::MouseWheel { delta, .. } => {
                self.wheel(pointer::scroll_notches(*delta, self.surface.window.scale_factor()))
            }
            WindowEvent::PinchGesture { delta, .. } => self.pinch(1.0 + delta),
            WindowEvent::Touch(touch) => self.touch(touch),
            WindowEvent::Focused(false) => self.release_input(),
            WindowEvent::DroppedFile(path) => self.loader.start_dropped(path),
            WindowEvent::CloseRequested | WindowEvent::Destroyed => self.next = NextFrame::Close,
            WindowEvent::Resized(_) | WindowEvent::ScaleFactorChanged { .. } | WindowEvent::Occluded(false) => {}
            WindowEvent::KeyboardInput { .. } | WindowEvent::Ime(_) if self.gui.is_typing() => {}
            _ => return Ok(()),
        }
        self.request_redraw();
        Ok(())
    }

    /// Handles unaccelerated motion from the mouse itself, which drives mouse look.
    pub fn raw_motion(&mut self, counts: DVec2) {
        if self.mouse.is_looking() {
            let was_held = self.mouse.wants_cursor_grab();
            self.mouse.raw_motion(counts, &mut self.model.session);
            if self.mouse.wants_cursor_grab() != was_held {
                self.update_cursor_grab();
            }
            self.request_redraw();
        }
    }

    /// Releases every key, every button, every finger and the cursor.
    pub fn release_input(&mut self) {
        self.keys.release_all();
        self.mouse.cancel();
        self.touches.cancel();
        self.update_cursor_grab();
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
        let position = if event.repeat { None } else { position };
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
        self.mouse.move_to(cursor, self.surface.window.scale_factor(), &mut self.model.session);
        if self.mouse.is_dragging() || was_over_panel || self.gui.has_cursor(self.mouse.cursor()) {
            self.request_redraw();
        }
    }

    fn button(&mut self, button: MouseButton, state: ElementState) {
        if state == ElementState::Pressed && !self.gui.has_cursor(self.mouse.cursor()) {
            self.mouse.press(button, self.keys.modifiers, &self.model.session);
        } else if state == ElementState::Released {
            self.mouse.release(button, &mut self.model.session);
        }
        self.update_cursor_grab();
    }

    fn touch(&mut self, &Touch { id, phase, location, .. }: &Touch) {
        let at = DVec2::new(location.x, location.y);
        let session = &mut self.model.session;
        match phase {
            TouchPhase::Started if self.gui.has_cursor(at) => {}
            TouchPhase::Started => self.touches.press(id, at, session),
            TouchPhase::Moved => self.touches.move_to(id, at, self.surface.window.scale_factor(), session),
            TouchPhase::Ended => self.touches.release(id, session),
            TouchPhase::Cancelled => self.touches.cancel(),
        }
    }

    fn pinch(&mut self, ratio: f64) {
        let cursor = self.mouse.cursor();
        let session = &mut self.model.session;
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

    /// Grabs and hides the cursor during mouse look, and releases it afterwards.
    ///
    /// X11 can only confine a cursor and macOS can only lock it, so both are tried. Mouse look works without either.
    fn update_cursor_grab(&self) {
        let window = &self.surface.window;
        let is_held = self.mouse.wants_cursor_grab();
        let modes: &[_] =
            if is_held { &[CursorGrabMode::Locked, CursorGrabMode::Confined] } else { &[CursorGrabMode::None] };
        for &mode in modes {
            if window.set_cursor_grab(mode).is_ok() {
                break;
            }
        }
        window.set_cursor_visible(!is_held);
    }
}
