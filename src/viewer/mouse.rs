//! What the mouse means: look, orbit, pan, zoom and pick.

use glam::{DVec2, DVec3};
use winit::event::MouseButton;
use winit::keyboard::ModifiersState;

use crate::app::session::Session;

const LOOK_RADIANS_PER_COUNT: f64 = 0.0025;
const ORBIT_RADIANS_PER_POINT: f64 = 0.006;
/// A press that moves less than this many points is a click.
const CLICK_SLACK: f64 = 4.0;
/// Raw motion no larger than this is a step and not a position, unless the cursor is near the screen's corner.
const SMALL_STEP: f64 = 32.0;

/// Raw motion goes on at the screen's edge, so it is the better to look by. But some displays have none, and from a
/// tablet, a virtual machine or a remote desktop it is a position. The cursor is used until it has proved to be steps.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Look {
    Begun,
    /// No raw motion has come yet.
    ByCursor,
    /// Raw motion has come that could be a position.
    Doubtful,
    ByRawMotion,
}

impl Look {
    fn after_raw_motion(self, counts: DVec2, cursor: DVec2) -> Self {
        let is_small = counts.max_element() <= SMALL_STEP && cursor.max_element() > 2.0 * SMALL_STEP;
        match self {
            Self::Begun | Self::ByCursor if is_small => Self::ByRawMotion,
            _ if self == Self::ByRawMotion || counts.min_element() < 0.0 => Self::ByRawMotion,
            _ => Self::Doubtful,
        }
    }
}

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
    Look(Look),
}

#[derive(Default)]
pub struct Mouse {
    /// In the picture's pixels.
    cursor: DVec2,
    drag: Option<(MouseButton, Drag)>,
}

impl Mouse {
    pub fn at(cursor: DVec2) -> Self {
        Self { cursor, drag: None }
    }

    pub fn cursor(&self) -> DVec2 {
        self.cursor
    }

    pub fn is_dragging(&self) -> bool {
        self.drag.is_some()
    }

    pub fn is_looking(&self) -> bool {
        matches!(self.drag, Some((_, Drag::Look(_))))
    }

    /// A cursor that is looked by must be free to move.
    pub fn wants_cursor_held(&self) -> bool {
        matches!(self.drag, Some((_, Drag::Look(Look::ByRawMotion))))
    }

    pub fn press(&mut self, button: MouseButton, modifiers: ModifiersState, session: &Session) {
        let drag = match button {
            MouseButton::Left if !modifiers.shift_key() => Drag::Pressed { at: self.cursor },
            MouseButton::Left | MouseButton::Middle => Drag::Pan { held: session.point_under(self.cursor) },
            MouseButton::Right => Drag::Look(Look::Begun),
            _ => return,
        };
        self.drag.get_or_insert((button, drag));
    }

    /// A click picks what is under it.
    pub fn release(&mut self, button: MouseButton, session: &mut Session) {
        if let Some((_, Drag::Pressed { at })) = self.drag.take_if(|(pressed, _)| *pressed == button) {
            session.select_at(at);
        }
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
            Drag::Pressed { .. } | Drag::Look(Look::ByRawMotion) => {}
            Drag::Look(look) => {
                session.look((cursor - from) / pixels_per_point * LOOK_RADIANS_PER_COUNT);
                if look == Look::Begun {
                    *drag = Drag::Look(Look::ByCursor);
                }
            }
        }
    }

    pub fn raw_motion(&mut self, counts: DVec2, session: &mut Session) {
        let Some((_, Drag::Look(look))) = &mut self.drag else { return };
        let before = std::mem::replace(look, look.after_raw_motion(counts, self.cursor));
        // Where the cursor has been in use, it may have given this very step.
        if *look == Look::ByRawMotion && matches!(before, Look::Begun | Look::ByRawMotion) {
            session.look(counts * LOOK_RADIANS_PER_COUNT);
        }
    }
}
