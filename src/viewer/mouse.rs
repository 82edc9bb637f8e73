//! What the mouse means: look, orbit, pan, zoom and pick.

use glam::{DVec2, DVec3};
use winit::event::MouseButton;

use crate::session::Session;

const LOOK_RADIANS_PER_COUNT: f64 = 0.0025;
const ORBIT_RADIANS_PER_POINT: f64 = 0.006;
/// A press that moves less than this many points is a click.
const CLICK_SLACK: f64 = 4.0;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Drag {
    /// The left button is down, and may yet be a click.
    Pressed {
        at: DVec2,
    },
    Orbit {
        pivot: DVec3,
    },
    Pan {
        held: DVec3,
    },
    /// Raw motion goes on at the screen's edge. Until some arrives the cursor's is used, as some displays have none.
    LookByCursor,
    LookByRawMotion,
}

#[derive(Default)]
pub struct Mouse {
    /// In the picture's pixels.
    cursor: DVec2,
    drag: Option<(MouseButton, Drag)>,
}

impl Mouse {
    pub fn cursor(&self) -> DVec2 {
        self.cursor
    }

    pub fn is_dragging(&self) -> bool {
        self.drag.is_some()
    }

    pub fn is_looking(&self) -> bool {
        matches!(self.drag, Some((_, Drag::LookByCursor | Drag::LookByRawMotion)))
    }

    pub fn press(&mut self, button: MouseButton, session: &Session) {
        let drag = match button {
            MouseButton::Left => Drag::Pressed { at: self.cursor },
            MouseButton::Middle => Drag::Pan { held: session.point_under(self.cursor) },
            MouseButton::Right => Drag::LookByCursor,
            _ => return,
        };
        self.drag.get_or_insert((button, drag));
    }

    /// Returns whether it was a click, which has picked what is under it.
    pub fn release(&mut self, button: MouseButton, session: &mut Session) -> bool {
        let Some((_, Drag::Pressed { at })) = self.drag.take_if(|(pressed, _)| *pressed == button) else {
            return false;
        };
        session.select_at(at);
        true
    }

    /// Ends a drag that holds a point of the scene. Looking holds none.
    pub fn let_go_of_scene(&mut self) {
        if !self.is_looking() {
            self.cancel();
        }
    }

    pub fn cancel(&mut self) {
        self.drag = None;
    }

    pub fn move_to(&mut self, cursor: DVec2, pixels_per_point: f64, session: &mut Session) {
        let from = std::mem::replace(&mut self.cursor, cursor);
        let Some((_, drag)) = &mut self.drag else { return };
        let angles = |from: DVec2| (cursor - from) / pixels_per_point * ORBIT_RADIANS_PER_POINT;
        match *drag {
            Drag::Pressed { at } if at.distance(cursor) > CLICK_SLACK * pixels_per_point => {
                let pivot = session.pivot_under(at);
                session.orbit(pivot, angles(at));
                *drag = Drag::Orbit { pivot };
            }
            Drag::Orbit { pivot } => session.orbit(pivot, angles(from)),
            Drag::Pan { held } => session.pan(held, cursor - from),
            Drag::LookByCursor => session.look((cursor - from) * LOOK_RADIANS_PER_COUNT),
            Drag::Pressed { .. } | Drag::LookByRawMotion => {}
        }
    }

    pub fn raw_motion(&mut self, counts: DVec2, session: &mut Session) {
        if let Some((_, drag @ (Drag::LookByCursor | Drag::LookByRawMotion))) = &mut self.drag {
            *drag = Drag::LookByRawMotion;
            session.look(counts * LOOK_RADIANS_PER_COUNT);
        }
    }
}
