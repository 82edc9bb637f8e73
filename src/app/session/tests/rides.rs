//! Riding cameras, and saving views to fly through.

use glam::Vec3;

use super::*;
use crate::scene::NodeId;
use crate::world::tests::slide;
use crate::world::{Clips, RayCaster, RayQuery, Timeline};

fn on_tour(objects: u32) -> Session {
    let mut session = session_in(World::new(crate::town::build(objects)), Viewport::new(600, 400).unwrap());
    session.next_clip();
    session.take_file_camera(session.world.scene().cameras.len() - 1);
    session
}

fn pass(session: &mut Session, seconds: f64) -> View {
    session.advance(MoveInput::default(), seconds, session.viewport());
    session.frame().resolved.camera.view
}

fn look(session: &mut Session, eye: [f64; 3], target: [f64; 3]) {
    let (eye, target) = (DVec3::from(eye), DVec3::from(target));
    (session.state.rig.view, session.state.rig.distance) =
        (View::look_at(eye, target, DVec3::Y).unwrap(), eye.distance(target));
    pass(session, 0.0);
}

#[test]
fn any_flying_input_takes_over_from_a_ride_and_nothing_else_does() {
    let flying: [fn(&mut Session); 7] = [
        |it| it.advance(MoveInput { direction: DVec3::Z, pace: Pace::Normal }, 0.01, it.viewport()),
        |it| it.look(DVec2::X * 0.01),
        |it| it.orbit(DVec3::ZERO, DVec2::X * 0.01),
        |it| it.pan(DVec3::ZERO, DVec2::X),
        |it| it.zoom(DVec2::ZERO, 0.1),
        |it| it.return_to_start(),
        |it| it.state.rig.translate(DVec3::Y),
    ];
    for input in flying {
        let session = &mut on_tour(20);
        session.toggle_projection();
        session.toggle_projection();
        session.select_at(DVec2::ONE);
        assert!(pass(session, 1.0) != pass(session, 1.0) && session.is_moving());
        input(session);
        assert!(pass(session, 9.0) == pass(session, 1.0) && session.followed_camera().is_none());
    }
}

#[test]
fn freezing_a_ride_leaves_the_observer_standing_with_the_whole_path_in_view() {
    let session = &mut on_tour(20);
    session.toggle_freeze();
    let (start, observer) = (pass(session, 1.0), *session.frame().viewing_camera());
    for _ in 0..58 {
        let eye = pass(session, 1.0).eye();
        assert!(
            eye != start.eye() && observer.frustum().contains(eye) && *session.frame().viewing_camera() == observer
        );
    }
    session.advance(MoveInput { direction: DVec3::X, pace: Pace::Normal }, 0.1, session.viewport());
    assert!(session.followed_camera().is_some());
}

#[test]
fn the_tour_plays_with_the_orrery_stays_level_and_touches_nothing() {
    let session = &mut on_tour(crate::town::DEFAULT_OBJECTS);
    assert_eq!(
        (Timeline::of(&session.world).playlist().clips, Timeline::of(&session.world).duration()),
        (Clips::All, 60.0)
    );
    let mut eye = pass(session, 0.0).eye();
    for _ in 0..610 {
        let view = pass(session, 0.1);
        assert!(
            view.right().y.abs() < 1e-5 && view.eye().distance(eye) < 4.5,
            "at {}",
            Timeline::of(&session.world).time()
        );
        let camera = session.frame().resolved.camera;
        for spot in (0..9).map(|spot| DVec2::new(f64::from(spot % 3), f64::from(spot / 3)) / 2.0) {
            let before_near =
                RayQuery::through(&camera, spot * camera.viewport.size()).between(0.0..camera.projection.near());
            assert_eq!(
                RayCaster::new(&session.world).intersect(&before_near),
                None,
                "at {}",
                Timeline::of(&session.world).time()
            );
        }
        eye = view.eye();
    }
}

#[test]
fn a_saved_view_gives_its_picture_back_in_either_projection() {
    let session = &mut small_session();
    session.state.rig.lens.shift = DVec2::new(0.1, -0.2);
    look(session, [3.0, 1.0, 0.5], [0.0; 3]);
    let cameras = [(); 2].map(|()| {
        let camera = session.frame().resolved.camera;
        session.save_view();
        session.toggle_projection();
        settle(session);
        camera
    });
    assert!(cameras[1].projection.near() < 0.0 && session.world.views().list()[1].camera.near == 0.0);
    for (index, camera) in cameras.into_iter().enumerate() {
        session.take_file_camera(index);
        pass(session, 0.0);
        assert!(
            session.frame().resolved.camera.clip_from_world().abs_diff_eq(camera.clip_from_world(), 1e-6),
            "{index}"
        );
    }
}

#[test]
fn a_flight_passes_through_each_view_level_and_swings_round_what_they_share() {
    for far_off in [DVec3::ZERO, DVec3::new(4e6, 0.0, -5e6)] {
        let (session, eyes) = (&mut small_session(), [[0.0, 1.0, 6.0], [6.0, 3.0, -1.0], [-6.0, 0.0, -0.5]]);
        for eye in eyes {
            look(session, (far_off + DVec3::from(eye)).into(), far_off.into());
            session.save_view();
        }
        session.take_file_camera(3);
        let mut path = vec![pass(session, 0.0)];
        path.extend((0..(Timeline::of(&session.world).duration() * 16.0) as u32).map(|_| pass(session, 1.0 / 16.0)));
        assert!(path.iter().all(|view| view.right().y.abs() < 1e-4 && view.eye().distance(far_off) > 5.9));
        assert!(eyes.iter().all(|&eye| path.iter().any(|view| view.eye().distance(far_off + DVec3::from(eye)) < 1e-5)));
        let steps: Vec<_> = path.array_windows().map(|[from, to]| to.eye() - from.eye()).collect();
        assert!(steps.array_windows().all(|[one, next]| one.distance(*next) < 0.06) && steps[0].length() < 0.02);
    }
}

#[test]
fn a_flight_joins_the_models_clip_and_both_outlast_a_reload() {
    let world = || {
        let mut scene = small_session().world.scene().clone();
        slide(&mut scene, "slide", NodeId(0), Vec3::Y);
        World::new(scene)
    };
    let session = &mut session_in(world(), Viewport::new(600, 400).unwrap());
    session.next_clip();
    for x in [0.0, 1.0] {
        look(session, [x, 0.0, 5.0], [x, 0.0, 0.0]);
        session.save_view();
    }
    session.take_file_camera(2);
    pass(session, 1.25);
    assert_eq!(session.world.world_from_model(0).translation.y, 0.25);

    let again = &mut Session::new(world(), session.frame().resolved, session.state.settings);
    again.resume(session.reload_state());
    assert_eq!((pass(again, 0.25), again.world.world_from_model(0).translation.y), (pass(session, 0.25), 0.5));
    again.take_file_camera(0);
    assert_eq!(
        (
            Timeline::of(&session.world).duration(),
            Timeline::of(&again.world).duration(),
            Timeline::of(&again.world).time()
        ),
        (2.0, 1.0, 0.5)
    );
}
