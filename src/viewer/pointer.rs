//! Mouse, touchpad and touch gestures: mouse look, orbit, pan, zoom and picking.
//!
//! Positions are in physical pixels. A "point" is a logical pixel, which keeps speeds the same at any display scale.

use glam::{DVec2, DVec3};
use winit::event::{MouseButton, MouseScrollDelta};
use winit::keyboard::ModifiersState;

use crate::app::session::Session;

const LOOK_RADIANS_PER_COUNT: f64 = 0.0025;
const ORBIT_RADIANS_PER_POINT: f64 = 0.006;
/// A press that moves less than this many points is a click.
const DRAG_THRESHOLD: f64 = 4.0;
/// Raw motion up to this size must be relative, unless the cursor is so near the corner that a position is as small.
const SMALL_STEP: f64 = 32.0;
/// A touchpad scrolls in pixels. This many points count as one notch of a wheel.
const POINTS_PER_NOTCH: f64 = 50.0;

/// Which input drives mouse look.
///
/// Raw motion is better, because it continues at the edge of the screen. But some displays send none, and a tablet, a
/// virtual machine or a remote desktop sends absolute positions in its place. So the cursor is used until the raw
/// motion has proved to be relative.
#[derive(Clone, Copy, Debug, PartialEq)]
enum LookSource {
    /// The button is down, and nothing has moved yet.
    Begun,
    /// The cursor has moved, but no raw motion has arrived.
    ByCursor,
    /// Raw motion has arrived, but it could be an absolute position, so the cursor is still used.
    MaybeAbsolute,
    ByRawMotion,
}

impl LookSource {
    /// Raw motion is known to be relative if its first value is small, or if any value is negative.
    fn after_raw_motion(self, counts: DVec2, cursor: DVec2) -> Self {
        let is_small = counts.max_element() <= SMALL_STEP && cursor.max_element() > 2.0 * SMALL_STEP;
        match self {
            Self::Begun | Self::ByCursor if is_small => Self::ByRawMotion,
            _ if self == Self::ByRawMotion || counts.min_element() < 0.0 => Self::ByRawMotion,
            _ => Self::MaybeAbsolute,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Drag {
    /// The left button is down, but the cursor has not moved far enough to rule out a click.
    Pressed {
        at: DVec2,
    },
    Orbit {
        pivot: DVec3,
    },
    Pan {
        anchor: DVec3,
    },
    Look(LookSource),
}

#[derive(Default)]
pub struct Mouse {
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

    /// The cursor is grabbed only once raw motion drives mouse look. Until then it must be free to move.
    pub fn wants_cursor_grab(&self) -> bool {
        matches!(self.drag, Some((_, Drag::Look(LookSource::ByRawMotion))))
    }

    pub fn press(&mut self, button: MouseButton, modifiers: ModifiersState, session: &Session) {
        let drag = match button {
            MouseButton::Left if !modifiers.shift_key() => Drag::Pressed { at: self.cursor },
            MouseButton::Left | MouseButton::Middle => Drag::Pan { anchor: session.point_under(self.cursor) },
            MouseButton::Right => Drag::Look(LookSource::Begun),
            _ => return,
        };
        self.drag.get_or_insert((button, drag));
    }

    /// Ends a drag. If it was only a click, it picks the object under the cursor.
    pub fn release(&mut self, button: MouseButton, session: &mut Session) {
        if let Some((_, Drag::Pressed { at })) = self.drag.take_if(|(pressed, _)| *pressed == button) {
            session.select_at(at);
        }
    }

    /// Ends any drag that is anchored to a point in the scene. Mouse look has no anchor, so it continues.
    pub fn cancel_scene_drag(&mut self) {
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
            Drag::Pressed { at } if at.distance(cursor) > DRAG_THRESHOLD * pixels_per_point => {
                let pivot = session.pivot_under(at);
                session.orbit(pivot, angles(at));
                *drag = Drag::Orbit { pivot };
            }
            Drag::Orbit { pivot } => session.orbit(pivot, angles(from)),
            Drag::Pan { anchor } => session.pan(anchor, cursor - from),
            Drag::Pressed { .. } | Drag::Look(LookSource::ByRawMotion) => {}
            Drag::Look(look) => {
                session.look((cursor - from) / pixels_per_point * LOOK_RADIANS_PER_COUNT);
                if look == LookSource::Begun {
                    *drag = Drag::Look(LookSource::ByCursor);
                }
            }
        }
    }

    pub fn raw_motion(&mut self, counts: DVec2, session: &mut Session) {
        let Some((_, Drag::Look(look))) = &mut self.drag else { return };
        let before = std::mem::replace(look, look.after_raw_motion(counts, self.cursor));
        // If the cursor was in use until now, it may already have applied this same motion.
        if *look == LookSource::ByRawMotion && matches!(before, LookSource::Begun | LookSource::ByRawMotion) {
            session.look(counts * LOOK_RADIANS_PER_COUNT);
        }
    }
}

#[derive(Clone, Copy)]
struct Finger {
    id: u64,
    at: DVec2,
}

/// Touch input. One finger acts as the left mouse button, and two fingers pan and pinch.
#[derive(Default)]
pub struct Touches {
    /// The fingers on the screen. Any after the first two are ignored.
    down: Vec<Finger>,
    /// The emulated mouse that follows a single finger.
    pointer: Mouse,
    /// The point of the scene between two fingers.
    anchor: DVec3,
}

impl Touches {
    pub fn press(&mut self, id: u64, at: DVec2, session: &mut Session) {
        match self.down[..] {
            [] => {
                self.pointer = Mouse::at(at);
                self.pointer.press(MouseButton::Left, ModifiersState::empty(), session);
            }
            [first] => {
                self.pointer.cancel();
                self.anchor = session.point_under(first.at.midpoint(at));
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
                session.pan(self.anchor, (to - from) / 2.0);
                session.magnify(self.anchor, to.distance(other.at) / from.distance(other.at));
            }
            None => self.pointer.move_to(to, pixels_per_point, session),
        }
    }

    /// Lifts a finger. If it only tapped, it picks the object under it.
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

/// Converts a wheel's or a touchpad's scrolling to wheel notches.
pub fn scroll_notches(delta: MouseScrollDelta, pixels_per_point: f64) -> f64 {
    match delta {
        MouseScrollDelta::LineDelta(_, notches) => notches.into(),
        MouseScrollDelta::PixelDelta(pixels) => pixels.y / pixels_per_point / POINTS_PER_NOTCH,
    }
}

#[cfg(test)]
mod tests {
    use glam::dvec2;

    use super::*;
    use crate::app::camera::MoveInput;
    use crate::math::Viewport;

    const MIDDLE: DVec2 = dvec2(300.0, 200.0);

    fn session() -> Session {
        crate::app::session::tests::session(Viewport::new(600, 400).unwrap())
    }

    fn settle(session: &mut Session) {
        session.advance(MoveInput::default(), 10.0, session.viewport());
    }

    fn pixel_of(session: &Session, point: DVec3) -> DVec2 {
        session.frame().resolved.camera.project(point).unwrap().truncate()
    }

    fn degrees_turned(session: &Session) -> f64 {
        session.state.rig.view.gaze().angle_between(DVec3::NEG_Z).to_degrees()
    }

    fn looking(at: DVec2, session: &Session) -> Mouse {
        let mut mouse = Mouse::at(at);
        mouse.press(MouseButton::Right, ModifiersState::empty(), session);
        mouse
    }

    #[test]
    fn absolute_raw_motion_is_not_believed_even_in_the_corner_of_the_screen() {
        for (start, units_per_pixel) in [(MIDDLE, 1.0), (MIDDLE, 40.0), (dvec2(8.0, 9.0), 1.0)] {
            let session = &mut session();
            let mut mouse = looking(start, session);
            for cursor in [1.0, 2.0, 3.0].map(|x| start + dvec2(x, 0.0)) {
                mouse.raw_motion(cursor * units_per_pixel, session);
                mouse.move_to(cursor, 1.0, session);
            }
            assert!((0.3..1.0).contains(&degrees_turned(session)) && !mouse.wants_cursor_grab(), "{start}");
        }
    }

    #[test]
    fn relative_raw_motion_takes_over_and_no_motion_counts_twice() {
        let (by_raw, by_cursor) = (&mut session(), &mut session());
        looking(MIDDLE, by_cursor).move_to(MIDDLE + dvec2(220.0, 0.0), 2.0, by_cursor);
        let mut mouse = looking(MIDDLE, by_raw);
        mouse.move_to(MIDDLE + dvec2(10.0, 0.0), 1.0, by_raw);
        mouse.raw_motion(dvec2(10.0, 0.0), by_raw);
        mouse.raw_motion(dvec2(100.0, 0.0), by_raw);
        mouse.move_to(MIDDLE + dvec2(110.0, 0.0), 1.0, by_raw);
        assert!(mouse.wants_cursor_grab() && (degrees_turned(by_raw) - degrees_turned(by_cursor)).abs() < 1e-6);

        let mut flicked = looking(MIDDLE, by_raw);
        let grabs = [dvec2(90.0, 0.0), dvec2(2.0, 0.0), dvec2(80.0, -1.0)].map(|counts| {
            flicked.raw_motion(counts, by_raw);
            flicked.wants_cursor_grab()
        });
        assert_eq!(grabs, [false, false, true]);
    }

    #[test]
    fn shift_and_the_left_button_pan() {
        let (session, mut mouse) = (&mut session(), Mouse::at(MIDDLE));
        mouse.press(MouseButton::Left, ModifiersState::SHIFT, session);
        mouse.move_to(dvec2(340.0, 170.0), 1.0, session);
        mouse.release(MouseButton::Left, session);
        assert_eq!(session.selection.object, None);
        settle(session);
        assert!(degrees_turned(session) < 1e-6 && pixel_of(session, DVec3::ZERO).distance(dvec2(340.0, 170.0)) < 1e-6);
    }

    #[test]
    fn scrolling_has_one_speed_at_any_scale() {
        let stroke = |scale: f64| scroll_notches(MouseScrollDelta::PixelDelta((0.0, 100.0 * scale).into()), scale);
        assert_eq!([1.0, 1.5, 2.0].map(stroke), [2.0; 3]);
        assert_eq!(scroll_notches(MouseScrollDelta::LineDelta(0.0, 1.0), 2.0), 1.0);
    }

    #[test]
    fn a_pinch_magnifies_by_its_own_ratio_in_either_projection() {
        let session = &mut session();
        for ratio in [1.5, 0.5] {
            let size = |session: &Session| pixel_of(session, DVec3::X).distance(MIDDLE);
            let before = size(session);
            for factor in [ratio, 0.0, -1.0, f64::NAN, f64::INFINITY] {
                session.magnify(DVec3::ZERO, factor);
            }
            settle(session);
            assert!((size(session) / before - ratio).abs() < 1e-6);
            session.toggle_projection();
            settle(session);
        }
    }

    #[test]
    fn a_tap_picks_and_one_finger_orbits() {
        let (session, mut touches) = (&mut session(), Touches::default());
        touches.press(7, MIDDLE, session);
        let picks = [8, 7].map(|finger| {
            touches.release(finger, session);
            std::mem::take(&mut session.selection).object
        });
        assert_eq!(picks, [None, Some(0)]);

        touches.press(9, MIDDLE, session);
        touches.move_to(9, MIDDLE + dvec2(50.0, 0.0), 1.0, session);
        touches.release(9, session);
        assert_eq!(session.selection.object, None);
        settle(session);
        assert!(degrees_turned(session) > 10.0 && pixel_of(session, DVec3::ZERO).distance(MIDDLE) < 1e-6);
    }

    #[test]
    fn the_scene_stays_under_two_fingers() {
        let (session, mut touches) = (&mut session(), Touches::default());
        let moves = [(1, DVec3::NEG_X / 2.0, dvec2(280.0, 150.0)), (2, DVec3::X / 2.0, dvec2(420.0, 150.0))];
        for (id, point, _) in moves {
            touches.press(id, pixel_of(session, point), session);
        }
        touches.press(3, MIDDLE, session);
        touches.move_to(3, DVec2::ZERO, 1.0, session);
        for (id, _, to) in moves {
            touches.move_to(id, to, 1.0, session);
        }
        for finger in [1, 2] {
            touches.release(finger, session);
        }
        assert_eq!(session.selection.object, None);
        settle(session);
        assert!(moves.iter().all(|&(_, point, to)| pixel_of(session, point).distance(to) < 1e-3));
    }
}
