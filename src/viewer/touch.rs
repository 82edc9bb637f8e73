//! What fingers mean: one is the left button, and two pan and pinch.

use glam::{DVec2, DVec3};
use winit::event::MouseButton;
use winit::keyboard::ModifiersState;

use super::mouse::Mouse;
use crate::app::session::Session;

#[derive(Clone, Copy)]
struct Finger {
    id: u64,
    /// In the picture's pixels.
    at: DVec2,
}

#[derive(Default)]
pub struct Fingers {
    /// Two at most.
    down: Vec<Finger>,
    /// Follows a finger that came down alone.
    pointer: Mouse,
    /// The point of the scene between two fingers.
    held: DVec3,
}

impl Fingers {
    pub fn press(&mut self, id: u64, at: DVec2, session: &mut Session) {
        match self.down[..] {
            [] => {
                self.pointer = Mouse::at(at);
                self.pointer.press(MouseButton::Left, ModifiersState::empty(), session);
            }
            [first] => {
                self.pointer.cancel();
                self.held = session.point_under(first.at.midpoint(at));
            }
            _ => return,
        }
        self.down.push(Finger { id, at });
    }

    pub fn move_to(&mut self, id: u64, to: DVec2, pixels_per_point: f64, session: &mut Session) {
        let Some(index) = self.down.iter().position(|finger| finger.id == id) else { return };
        let from = std::mem::replace(&mut self.down[index].at, to);
        match self.down.get(1 - index) {
            Some(other) => {
                session.pan(self.held, (to - from) / 2.0);
                session.magnify(self.held, to.distance(other.at) / from.distance(other.at));
            }
            None => self.pointer.move_to(to, pixels_per_point, session),
        }
    }

    /// A tap picks what is under it.
    pub fn release(&mut self, id: u64, session: &mut Session) {
        if self.down.extract_if(.., |finger| finger.id == id).count() > 0 {
            self.pointer.release(MouseButton::Left, session);
        }
    }

    pub fn are_down(&self) -> bool {
        !self.down.is_empty()
    }

    pub fn cancel(&mut self) {
        *self = Self::default();
    }
}
