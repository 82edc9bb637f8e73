//! The bar of a reconstruction, and its points' tracks.

use super::hand::Hand;
use crate::app::camera::CameraSpec;
use crate::app::session::{NoPhoto, Session};
use crate::render::RenderSettings;
use crate::scene::PoseConvention;
use crate::world::tests::{Shoot, photographed};
use crate::world::{CameraGizmos, Reconstruction};

pub fn opened(written: PoseConvention) -> Hand {
    let (mut hand, world) = (Hand::new(), photographed(Shoot::Orbit, written));
    let viewport = hand.session.viewport();
    let resolved = CameraSpec::default().rig(&world, viewport).unwrap().resolve(&world, viewport).unwrap();
    hand.session = Session::new(world, resolved, RenderSettings::default());
    hand.settle();
    hand
}

#[test]
fn one_click_tries_the_cure_and_another_undoes_it() {
    let mut hand = opened(PoseConvention::COLMAP);
    assert!(
        hand.text().contains("reading their poses as world-to-camera with OpenCV's axes mends that"),
        "{}",
        hand.text()
    );
    hand.click("try it");
    assert!(
        Reconstruction::of(&hand.session.world).diagnosis().is_none()
            && hand.text().contains("The poses are read as world-to-camera")
    );
    assert!(hand.session.frame().flags(&hand.session.world).contains("--direction view_from_world --axes opencv"));
    hand.click("undo");
    assert!(hand.text().contains("face away"));
}

#[test]
fn a_click_looks_through_a_camera_and_the_bar_steps_on_and_outside() {
    let mut hand = opened(PoseConvention::NERF);
    let (before, session) = (hand.session.state.rig, &mut hand.session);
    let gizmo =
        CameraGizmos::of(&session.world).all(session.state.settings.gizmos(), before.view.eye()).nth(19).unwrap();
    session.select_at(session.frame().resolved.camera.project(gizmo.eye + 0.7 * gizmo.ahead).unwrap().truncate());
    hand.settle();
    assert_eq!((hand.session.frame().through, hand.session.state.rig.view.eye()), (Some(19), gizmo.eye));

    let request = hand.session.wanted_photo().unwrap();
    hand.session.receive_photo(request.clone(), request.open());
    hand.settle();
    assert!(
        matches!(hand.session.current_photo(), Some(Err(NoPhoto::Missing(_)))) && hand.session.wanted_photo().is_none()
    );
    assert!(hand.text().contains("20 / 20") && hand.text().contains("no photograph"), "{}", hand.text());
    hand.click("next camera");
    assert!(hand.session.frame().through == Some(0) && hand.session.wanted_photo().is_some());
    hand.click("step outside");
    assert!(
        hand.session.state.rig.view.eye().abs_diff_eq(before.view.eye(), 1e-9)
            && hand.session.state.rig.lens.fov == before.lens.fov
    );
}

#[test]
fn a_picked_point_lists_the_photographs_that_saw_it() {
    let mut hand = opened(PoseConvention::NERF);
    let session = &mut hand.session;
    session
        .select_at(session.frame().resolved.camera.project(session.world.scene().tracks.points[0]).unwrap().truncate());
    hand.settle();
    let track = hand.session.selection.track.unwrap();
    assert!(hand.text().contains(&format!("Point {} was seen in 20 photographs", 100 + track)), "{}", hand.text());
    hand.click("2.png: 1.00 px off");
    assert!(hand.session.frame().through == Some(2) && hand.text().contains("640×480 pixels"));
}
