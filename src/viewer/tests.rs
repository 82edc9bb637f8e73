//! The mouse, the touchpad and fingers, with no window.

use glam::{DVec2, DVec3, dvec2};
use winit::event::{MouseButton, MouseScrollDelta};
use winit::keyboard::ModifiersState;

use super::mouse::Mouse;
use super::scroll::notches;
use super::touch::Fingers;
use crate::app::camera::MoveInput;
use crate::app::session::Session;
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
        assert!((0.3..1.0).contains(&degrees_turned(session)) && !mouse.wants_cursor_held(), "{start}");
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
    assert!(mouse.wants_cursor_held() && (degrees_turned(by_raw) - degrees_turned(by_cursor)).abs() < 1e-6);

    let mut flicked = looking(MIDDLE, by_raw);
    let held = [dvec2(90.0, 0.0), dvec2(2.0, 0.0), dvec2(80.0, -1.0)].map(|counts| {
        flicked.raw_motion(counts, by_raw);
        flicked.wants_cursor_held()
    });
    assert_eq!(held, [false, false, true]);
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
    let stroke = |scale: f64| notches(MouseScrollDelta::PixelDelta((0.0, 100.0 * scale).into()), scale);
    assert_eq!([1.0, 1.5, 2.0].map(stroke), [2.0; 3]);
    assert_eq!(notches(MouseScrollDelta::LineDelta(0.0, 1.0), 2.0), 1.0);
}

#[test]
fn a_pinch_magnifies_by_its_own_ratio_in_either_projection() {
    let session = &mut session();
    for ratio in [1.5, 0.5] {
        let size = |session: &Session| pixel_of(session, DVec3::X).distance(MIDDLE);
        let before = size(session);
        [ratio, 0.0, -1.0, f64::NAN, f64::INFINITY].into_iter().for_each(|it| session.magnify(DVec3::ZERO, it));
        settle(session);
        assert!((size(session) / before - ratio).abs() < 1e-6);
        session.toggle_projection();
        settle(session);
    }
}

#[test]
fn a_tap_picks_and_one_finger_orbits() {
    let (session, mut fingers) = (&mut session(), Fingers::default());
    fingers.press(7, MIDDLE, session);
    let picks = [8, 7].map(|finger| {
        fingers.release(finger, session);
        std::mem::take(&mut session.selection).object
    });
    assert_eq!(picks, [None, Some(0)]);

    fingers.press(9, MIDDLE, session);
    fingers.move_to(9, MIDDLE + dvec2(50.0, 0.0), 1.0, session);
    fingers.release(9, session);
    assert_eq!(session.selection.object, None);
    settle(session);
    assert!(degrees_turned(session) > 10.0 && pixel_of(session, DVec3::ZERO).distance(MIDDLE) < 1e-6);
}

#[test]
fn the_scene_stays_under_two_fingers() {
    let (session, mut fingers) = (&mut session(), Fingers::default());
    let moves = [(1, DVec3::NEG_X / 2.0, dvec2(280.0, 150.0)), (2, DVec3::X / 2.0, dvec2(420.0, 150.0))];
    moves.iter().for_each(|&(id, point, _)| fingers.press(id, pixel_of(session, point), session));
    fingers.press(3, MIDDLE, session);
    fingers.move_to(3, DVec2::ZERO, 1.0, session);
    moves.iter().for_each(|&(id, _, to)| fingers.move_to(id, to, 1.0, session));
    [1, 2].into_iter().for_each(|finger| fingers.release(finger, session));
    assert_eq!(session.selection.object, None);
    settle(session);
    assert!(moves.iter().all(|&(_, point, to)| pixel_of(session, point).distance(to) < 1e-3));
}
