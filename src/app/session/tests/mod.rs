//! Freezing, picking and recovering, with no window.

mod looking;
mod rides;
mod walking;

use glam::{DVec2, DVec3};

use super::*;
use crate::app::camera::{LensSettings, MoveInput, Pace, Rig};
use crate::app::{FrameState, command};
use crate::math::{CameraError, ProjectionKind, View, Viewport};
use crate::render::RenderSettings;
use crate::world::tests::{at, tree_of_squares};
use crate::world::{NodeVisibility, World};

/// Square 0 is ahead with square 1 as its child, and square 2 is far off to the right.
pub fn session(viewport: Viewport) -> Session {
    let world = tree_of_squares(&[(None, at([0.0; 3])), (Some(0), at([-2.5, 0.0, 0.0])), (None, at([9.0, 0.0, 0.0]))]);
    session_in(world, viewport)
}

pub fn session_in(world: World, viewport: Viewport) -> Session {
    let rig =
        Rig::new(View::look_at(DVec3::Z * 5.0, DVec3::ZERO, DVec3::Y).unwrap(), DVec3::Y, 5.0, LensSettings::default());
    let resolved = rig.resolve(&world, viewport).unwrap();
    Session::new(world, resolved, RenderSettings::default())
}

pub fn small_session() -> Session {
    session(Viewport::new(600, 400).unwrap())
}

pub fn settle(session: &mut Session) {
    session.advance(MoveInput::default(), 10.0, session.viewport());
    assert!(!session.is_moving());
}

#[test]
fn a_frozen_camera_stays_while_the_observer_flies_and_thawing_returns_to_it() {
    let session = &mut small_session();
    let before = session.frame().resolved;
    session.toggle_freeze();
    settle(session);
    let observer = *session.frame().viewing_camera();
    assert!(observer.frustum().contains(before.rig.view.eye()));

    session.advance(MoveInput { direction: DVec3::X, pace: Pace::Normal }, 1.0, session.viewport());
    assert!(session.frame().resolved == before && *session.frame().viewing_camera() != observer);
    session.toggle_projection();
    settle(session);
    assert_eq!(session.frame().resolved.camera.projection.kind(), ProjectionKind::Orthographic);

    session.toggle_freeze();
    settle(session);
    assert_eq!(session.frame().viewing_camera().view, before.camera.view);
}

#[test]
fn a_click_picks_through_the_observer_or_through_the_inset() {
    let (session, point) = (&mut small_session(), DVec3::new(-2.2, 0.4, 0.0));
    session.toggle_freeze();
    settle(session);
    let FrameState { resolved, observer: Some(observer), .. } = *session.frame() else { panic!() };
    let inset = observer.inset.unwrap();
    let share = resolved.camera.project(point).unwrap().truncate() / session.viewport().size();
    let in_inset = inset.corner.as_dvec2() + share * inset.size.as_dvec2();

    for pixel in [observer.resolved.camera.project(point).unwrap().truncate(), in_inset] {
        session.select_at(pixel);
        assert_eq!(session.selection.object, Some(1));
        assert!(session.selection.model_point(&session.world).unwrap().abs_diff_eq(DVec3::new(0.3, 0.4, 0.0), 1e-9));
        session.select_at(DVec2::ONE);
        assert_eq!(session.selection, Selection::default());
    }
}

#[test]
fn an_impossible_lens_keeps_the_last_camera_at_the_new_size() {
    let (session, wider) = (&mut small_session(), Viewport::new(900, 400).unwrap());
    (session.state.rig.lens.near, session.state.rig.lens.far) = (Some(9.0), Some(2.0));
    session.advance(MoveInput::default(), 0.1, wider);
    assert_eq!(session.lens_error(), Some(CameraError::NearNotBeforeFar { near: 9.0, far: 2.0 }));
    assert_eq!((session.state.rig.lens.near, session.state.rig.lens.far), (None, None));
    assert!(session.viewport() == wider && session.frame().resolved.camera.frustum().contains(DVec3::ZERO));
}

#[test]
fn after_a_deep_zoom_and_a_flight_back_the_background_is_still_a_handle() {
    let session = &mut small_session();
    session.zoom(session.viewport().size() / 2.0, 50.0);
    settle(session);
    session.advance(MoveInput { direction: DVec3::NEG_Z, pace: Pace::Fast }, 3.0, session.viewport());
    settle(session);
    let eye = session.state.rig.view.eye();
    assert!(eye.z > 3.0 && session.pivot_under(DVec2::ONE).abs_diff_eq(DVec3::ZERO, 1e-6));
    assert!(session.point_under(DVec2::ONE).distance(eye) > eye.z);
}

#[test]
fn framing_all_levels_the_view_and_lets_go_of_a_far_plane_that_would_hide_everything() {
    let session = &mut small_session();
    let start = session.state.rig.view;
    session.state.rig.view = View::look_at(DVec3::Z * 5.0, DVec3::ZERO, DVec3::ONE).unwrap();
    session.state.rig.lens.far = Some(2.0);
    session.frame_all();
    settle(session);
    let camera = session.frame().resolved.camera;
    assert!(camera.view.up().abs_diff_eq(DVec3::Y, 1e-9) && camera.frustum().contains(DVec3::X * 9.0));

    session.return_to_start();
    settle(session);
    assert!(session.state.rig.view.view_from_world().abs_diff_eq(start.view_from_world(), 1e-9));
}

#[test]
fn random_use_always_leaves_a_camera() {
    let (session, random) = (&mut small_session(), &mut fastrand::Rng::with_seed(9));
    for step in 0..4000 {
        let viewport = Viewport::new(random.u32(1..900), random.u32(1..900)).unwrap();
        let (pixel, amount) = (DVec2::new(random.f64(), random.f64()) * viewport.size(), 8.0 * random.f64() - 4.0);
        match random.u8(..28) {
            0 => session.toggle_projection(),
            1 => session.toggle_freeze(),
            2 => (command::NEXT_CONVENTION.run)(session),
            3 => (command::TOGGLE_REVERSE_Z.run)(session),
            4 => session.frame_all(),
            5 => session.look(DVec2::new(amount, -amount)),
            6 => session.orbit(session.pivot_under(pixel), DVec2::splat(amount)),
            7 => session.pan(session.point_under(pixel), DVec2::splat(40.0 * amount)),
            8 => session.zoom(pixel, 10.0 * amount),
            9 => session.select_at(pixel),
            10 => session.state.freeze.iter_mut().for_each(|freeze| freeze.slide_by(amount as i8)),
            11 if session.world.views().list().len() < 4 => session.save_view(),
            11 => session.forget_view(random.usize(..4)),
            12 if !session.world.scene().cameras.is_empty() => {
                session.take_file_camera(random.usize(..session.world.scene().cameras.len()));
            }
            13 => session.next_clip(),
            14 => session.look_along(DVec3::AXES[random.usize(..3)] * amount.signum()),
            15 => session.next_up(),
            16 => session.toggle_walking(),
            17 => session.toggle_measuring(),
            18 => session.hide_pick(Hiding::Pick),
            19 => NodeVisibility::new(&mut session.world).show_all(),
            20 => session.frame_pick(),
            21 => session.return_to_start(),
            22 => session.back_out(),
            _ => {}
        }
        let direction = DVec3::from([(); 3].map(|()| f64::from(random.i8(-1..=1))));
        session.advance(MoveInput { direction, pace: Pace::Normal }, 0.2 * random.f64(), viewport);
        assert_eq!(session.lens_error(), None, "step {step}");
        assert!(session.frame().viewing_camera().clip_from_world().as_mat4().is_finite(), "step {step}");
    }
}

#[test]
fn framing_all_goes_round_to_the_side_that_shows() {
    let session = &mut small_session();
    session.state.rig.view = View::look_at(DVec3::NEG_Z * 5.0, DVec3::ZERO, DVec3::Y).unwrap();
    session.frame_all();
    settle(session);
    assert!(session.state.rig.view.eye().z > 0.0 && session.state.rig.view.gaze().z < 0.0);
}

#[test]
fn the_picture_moves_while_only_the_shadow_of_something_that_spins_is_in_it() {
    let (world, viewport) = (World::new(crate::town::build(300)), Viewport::new(600, 400).unwrap());
    let view = View::look_at(DVec3::new(0.0, 6.0, -12.0), DVec3::new(0.0, 0.0, -12.0), DVec3::Y).unwrap();
    let resolved = Rig::new(view, DVec3::Y, 6.0, LensSettings::default()).resolve(&world, viewport).unwrap();
    let session = &mut Session::new(world, resolved, RenderSettings::default());
    session.next_clip();
    for (x, is_moving) in [(-1.25, true), (1.25, false)] {
        session.state.settings.sun = crate::render::Sun::Toward(DVec3::new(x, 1.0, 0.0));
        session.advance(MoveInput::default(), 0.1, viewport);
        assert_eq!(session.is_moving(), is_moving);
    }
}
