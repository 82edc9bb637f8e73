//! Walking through a small house.

use glam::{DAffine3, DQuat, DVec3};

use super::{session_in, settle};
use crate::app::camera::{MoveInput, Pace, Walker};
use crate::app::session::{Session, Tool};
use crate::math::{View, Viewport};
use crate::scene::NodeId;
use crate::world::NodeVisibility;
use crate::world::tests::tree_of_squares;

/// A floor 20 square; a wall across it at z = −3, as far as x = 2; and from z = 3, six steps up toward +z.
fn house(place: DAffine3) -> Session {
    let lying = DQuat::from_rotation_x(-90_f64.to_radians());
    let slab = |half: [f64; 2], turn, at: [f64; 3]| {
        DAffine3::from_scale_rotation_translation(DVec3::new(half[0], half[1], 1.0), turn, at.into())
    };
    let step = |at: f64| {
        [
            slab([1.0, 0.14], lying, [0.0, 0.18 * (at + 1.0), 3.0 + 0.28 * (at + 0.5)]),
            slab([1.0, 0.09], DQuat::IDENTITY, [0.0, 0.18 * at + 0.09, 3.0 + 0.28 * at]),
        ]
    };
    let parts = [slab([10.0; 2], lying, [0.0; 3]), slab([6.0, 1.5], DQuat::IDENTITY, [-4.0, 1.5, -3.0])];
    let parts: Vec<_> =
        parts.into_iter().chain((0..6).map(f64::from).flat_map(step)).map(|part| (None, place * part)).collect();
    let mut session = session_in(tree_of_squares(&parts), Viewport::new(600, 400).unwrap());
    session.state.rig.up = place.transform_vector3(DVec3::Y).normalize();
    let [eye, target] = [DVec3::new(0.0, 6.0, 2.0), DVec3::ZERO].map(|it| place.transform_point3(it));
    session.state.rig.view = View::look_at(eye, target, session.state.rig.up).unwrap();
    settle(&mut session);
    session
}

fn land(session: &mut Session, point: DVec3) {
    session.toggle_walking();
    session.select_at(session.frame().resolved.camera.project(point).unwrap().truncate());
    settle(session);
}

/// Right and forward, for so many frames. Returns where the eye has got to in each.
fn walk(session: &mut Session, [x, z]: [f64; 2], pace: Pace, frames: usize, seconds: f64) -> Vec<DVec3> {
    let stride = |_| {
        session.advance(MoveInput { direction: DVec3::new(x, 0.0, z), pace }, seconds, session.viewport());
        session.state.rig.view.eye()
    };
    (0..frames).map(stride).collect()
}

#[test]
fn it_stands_where_the_click_was_in_any_unit_and_with_any_up() {
    for (metre, turn) in [(1.0, 0.0), (100.0, 90.0), (1000.0, 180.0)] {
        let place = DAffine3::from_rotation_x(f64::to_radians(turn)) * DAffine3::from_scale(DVec3::splat(metre));
        let session = &mut house(place);
        assert_eq!(Walker::likely_eye_height(session.model_size, session.state.rig.up), 1.7 * metre);
        land(session, place.transform_point3(DVec3::X));
        assert!(
            session.state.rig.view.eye().abs_diff_eq(place.transform_point3(DVec3::new(1.0, 1.7, 0.0)), 1e-4 * metre)
        );
        assert!(session.state.rig.view.gaze().dot(session.state.rig.up).abs() < 1e-9 && session.tool == Tool::Pick);
    }
}

#[test]
fn a_wall_stops_a_run_at_any_frame_rate_and_a_slanting_walk_slides_along_it_to_the_way_through() {
    for seconds in [0.01, 0.5] {
        let (session, frames) = (&mut house(DAffine3::IDENTITY), |time: f64| (time / seconds) as usize);
        land(session, DVec3::ZERO);
        let stopped = *walk(session, [0.0, 1.0], Pace::Fast, frames(2.0), seconds).last().unwrap();
        assert!(stopped.abs_diff_eq(DVec3::new(0.0, 1.7, -2.76), 0.01), "{stopped}");
        let slid = walk(session, [1.0, 1.0], Pace::Normal, frames(3.0), seconds);
        assert!(slid.iter().all(|eye| eye.z > -2.9 || eye.x > 2.0) && slid.last().unwrap().z < -4.0, "{slid:?}");
    }
}

#[test]
fn it_climbs_stairs_smoothly_falls_off_their_end_and_stops_at_the_edge_of_the_world() {
    let session = &mut house(DAffine3::IDENTITY);
    land(session, DVec3::ZERO);
    let path = walk(session, [0.0, -1.0], Pace::Normal, 700, 0.01);
    let highest = path.iter().map(|eye| eye.y).fold(0.0, f64::max);
    assert!((highest - 1.7 - 6.0 * 0.18).abs() < 0.06, "{highest}");
    assert!(path.array_windows().all(|[before, after]| (after.y - before.y).abs() < 0.05));
    assert!(path[699].abs_diff_eq(DVec3::new(0.0, 1.7, 10.1), 0.03), "{}", path[699]);
}

#[test]
fn a_click_on_a_wall_stands_before_it_a_hidden_wall_lets_through_and_framing_ends_the_walk() {
    let session = &mut house(DAffine3::IDENTITY);
    land(session, DVec3::new(0.0, 1.0, -3.0));
    assert!(session.state.rig.view.eye().abs_diff_eq(DVec3::new(0.0, 1.7, -2.76), 0.01));
    assert!(session.state.rig.view.gaze().z > -1e-9, "it has turned from the wall");
    session.state.rig.view = View::look_to(session.state.rig.view.eye(), DVec3::NEG_Z, DVec3::Y).unwrap();
    NodeVisibility::new(&mut session.world).set_hidden(NodeId(1), true);
    assert!(walk(session, [0.0, 1.0], Pace::Normal, 10, 0.1)[9].z < -4.0);
    session.frame_all();
    assert!(!session.is_walking());
}
