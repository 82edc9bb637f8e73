//! Turning, hiding, approaching, and the first sight of a frozen frustum.

use glam::{DAffine3, DVec2, DVec3};

use super::{session_in, settle, small_session};
use crate::app::camera::{CameraSpec, Space, StandardView};
use crate::app::command;
use crate::app::session::{Hiding, Selection, Session, WindowRequest};
use crate::math::{ProjectionKind, View, Viewport};
use crate::render::{Culler, Rasterizer};
use crate::scene::{NodeId, Scene};
use crate::town;
use crate::world::tests::{at, tree_of_squares};
use crate::world::{Framing, MeshSplit, NodeVisibility, RayCaster, RayQuery, World, split_into_components};

fn in_town(eye: [f64; 3], target: [f64; 3]) -> Session {
    let mut session = session_in(World::new(town::build(2000)), Viewport::new(1280, 720).unwrap());
    session.state.rig.view = View::look_at(eye.into(), target.into(), DVec3::Y).unwrap();
    settle(&mut session);
    session
}

#[test]
fn the_standard_views_keep_the_target_and_the_zoom() {
    let session = &mut small_session();
    session.pan(DVec3::ZERO, DVec2::new(50.0, 20.0));
    session.toggle_projection();
    let before = session.state.rig;
    for (side, gaze, right) in [
        (StandardView::Right, DVec3::NEG_X, DVec3::NEG_Z),
        (StandardView::Top, DVec3::NEG_Y, DVec3::X),
        (StandardView::Bottom, DVec3::Y, DVec3::X),
        (StandardView::Back, DVec3::Z, DVec3::NEG_X),
    ] {
        session.look_along(side.gaze(DVec3::Y));
        settle(session);
        let rig = session.state.rig;
        assert!(rig.view.gaze().abs_diff_eq(gaze, 1e-9) && rig.view.right().abs_diff_eq(right, 1e-9), "{side:?}");
        assert!(
            rig.target().abs_diff_eq(before.target(), 1e-9)
                && (rig.distance, rig.lens) == (before.distance, before.lens)
        );
    }
}

#[test]
fn each_of_six_ups_stands_the_picture_that_way_and_0_restores_the_whole_first_view() {
    let (session, mut ups) = (&mut small_session(), Vec::new());
    let first = session.frame().flags(&session.world);
    for _ in 0..5 {
        session.next_up();
        settle(session);
        let (rig, ground) = (session.state.rig, session.frame().ground.unwrap());
        assert!(rig.view.right().dot(rig.up).abs() < 1e-9 && rig.view.up().dot(rig.up) > 0.5 && !ups.contains(&rig.up));
        assert!(Framing::of(&session.world).hull_points().all(|point| (point - ground.centre).dot(rig.up) > 0.0));
        ups.push(rig.up);
    }
    session.toggle_projection();
    (command::NEXT_CONVENTION.run)(session);
    session.toggle_freeze();
    session.return_to_start();
    settle(session);
    assert_eq!(session.frame().flags(&session.world), first);
}

#[test]
fn what_is_hidden_is_not_drawn_or_picked_and_hides_nothing() {
    let world = tree_of_squares(&[(None, at([0.0; 3])), (Some(0), at([0.5, 0.0, 0.1])), (None, at([0.0, 0.0, -9.0]))]);
    let session = &mut session_in(world, Viewport::new(600, 400).unwrap());
    let drawn = |session: &mut Session| {
        let mut culler = Culler::new(Rasterizer::Hardware);
        settle(session);
        culler.cull(&session.world, &session.frame().for_renderer());
        culler.visible().to_vec()
    };
    assert!(!drawn(session).contains(&2));
    session.selection = Selection::of_node(&session.world, NodeId(0));
    session.hide_pick(Hiding::Pick);
    assert_eq!((drawn(session), session.world.hidden().count()), (vec![2], 2));
    session.select_at(DVec2::new(300.0, 200.0));
    assert_eq!(session.selection.object, Some(2));
    session.selection = Selection::of_node(&session.world, NodeId(1));
    session.hide_pick(Hiding::AllElse);
    assert_eq!(drawn(session), [1]);
}

#[test]
fn going_to_something_finds_a_side_from_which_it_is_seen() {
    let wall = at([0.0, 0.0, 1.0]) * DAffine3::from_scale(DVec3::new(1.5, 9.0, 1.0));
    let session = &mut session_in(
        tree_of_squares(&[(None, wall), (None, at([0.0, 0.0, -1.0]))]),
        Viewport::new(600, 400).unwrap(),
    );
    session.selection = Selection::of_node(&session.world, NodeId(1));
    session.frame_pick();
    settle(session);
    let camera = session.frame().resolved.camera;
    let seen = |point: DVec3| {
        RayCaster::new(&session.world)
            .intersect(&RayQuery::through(&camera, camera.project(point).unwrap().truncate()))
            .unwrap()
            .object
    };
    assert_eq!(Framing::of(&session.world).points_on(1..2, 2).into_iter().map(seen).collect::<Vec<_>>(), [1, 1]);
}

#[test]
fn a_gaze_that_rises_from_the_ground_is_levelled_for_orthographic_and_the_blank_below_is_explained() {
    let session = &mut in_town([60.0, 1.7, 40.0], [60.0, 8.7, -40.0]);
    let before = session.state.rig.view;
    session.toggle_projection();
    settle(session);
    assert!(session.state.rig.view.gaze().y.abs() < 1e-9 && session.sees_under_floor());
    session.toggle_projection();
    settle(session);
    assert!(
        session.state.rig.view.view_from_world().abs_diff_eq(before.view_from_world(), 1e-6)
            && !session.sees_under_floor()
    );
}

#[test]
fn the_first_freeze_shows_the_whole_frustum_and_view_space_is_turned_from_the_world() {
    let mut model = small_session();
    model.state.rig = CameraSpec { kind: Some(ProjectionKind::Orthographic), ..CameraSpec::default() }
        .rig(&model.world, model.viewport())
        .unwrap();
    for mut session in
        [small_session(), model, in_town([0.0, 9.0, 40.0], [0.0, 9.0, 0.0]), in_town([0.0, 300.0, 1.0], [0.0; 3])]
    {
        session.toggle_freeze();
        let [world, view] = [Space::World, Space::View].map(|space| {
            session.slide_to(space);
            settle(&mut session);
            let (observer, frozen) = (session.frame().observer.unwrap(), session.frame().resolved.camera);
            let shown = |point| observer.morph.shown_from_world().project_point3(point);
            assert!(
                observer.morph.corners().into_iter().all(|corner| observer
                    .resolved
                    .camera
                    .frustum()
                    .contains(shown(corner)))
            );
            (shown(frozen.view.eye() + frozen.view.gaze()) - shown(frozen.view.eye())).normalize()
        });
        assert!(world.angle_between(view) > 1.0);
    }
}

/// As the window does it, with the model that `scene` now is.
fn read_again(session: &Session, mut scene: Scene) -> Session {
    let kept = session.reload_state();
    if kept.state.pieces == MeshSplit::ConnectedComponents {
        split_into_components(&mut scene);
    }
    let mut again = session_in(World::new(scene), session.viewport());
    again.resume(kept);
    again
}

#[test]
fn a_reload_keeps_the_pick_and_hides_the_same_names_in_any_order() {
    let session = &mut small_session();
    NodeVisibility::new(&mut session.world).set_hidden(NodeId(2), true);
    session.select_at(DVec2::new(300.0, 200.0));
    let mut scene = session.world.scene().clone();
    scene.nodes.rotate_right(1);
    scene.nodes[2].parent = Some(NodeId(1));
    let again = read_again(session, scene);
    assert_eq!([0, 1, 2].map(|node| again.world.hidden().has(NodeId(node))), [true, false, false]);
    assert_eq!(again.world.name(again.selection.object.unwrap()), "square 0");
}

#[test]
fn hiding_in_a_model_that_is_one_node_hides_the_loose_piece_that_was_clicked() {
    let mut scene = tree_of_squares(&[(None, at([0.0, 0.0, 1.0]))]).scene().clone();
    let mut behind = scene.meshes[0].primitives[0].clone();
    behind.positions.iter_mut().for_each(|position| position.z -= 2.0);
    scene.meshes[0].primitives.push(behind);
    let session = &mut session_in(World::new(scene.clone()), Viewport::new(600, 400).unwrap());
    session.select_at(DVec2::new(310.0, 200.0));
    session.hide_pick(Hiding::Pick);
    assert!(session.requests.contains(&WindowRequest::Reload) && session.world.hidden().count() == 0);

    let again = &mut read_again(session, scene);
    again.select_at(DVec2::new(310.0, 200.0));
    assert_eq!((again.world.hidden().count(), again.selection.tidy_point(&again.world).unwrap().z), (1, -1.0));
}

#[test]
fn p_twice_returns_the_eye_though_the_levelled_view_has_something_close_before_it() {
    let lying = DAffine3::from_rotation_x(-90_f64.to_radians()) * DAffine3::from_scale(DVec3::splat(30.0));
    let (wall, lamp) = (at([0.0, 0.0, -15.0]) * DAffine3::from_scale(DVec3::splat(9.0)), at([0.0, 2.4, 4.0]));
    let session = &mut session_in(
        tree_of_squares(&[(None, at([0.0, -1.7, 0.0]) * lying), (None, wall), (None, lamp)]),
        Viewport::new(600, 400).unwrap(),
    );
    session.look(DVec2::NEG_Y * 5_f64.to_radians());
    let before = session.state.rig.view;
    for _ in 0..2 {
        session.toggle_projection();
        settle(session);
    }
    assert!(session.state.rig.view.view_from_world().abs_diff_eq(before.view_from_world(), 1e-9));
}
