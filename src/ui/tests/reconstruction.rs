//! Tests of the reconstruction bar, and of the list of photographs that observed a point.

use super::harness::Harness;
use crate::app::camera::CameraSpec;
use crate::app::session::{NoPhoto, Session};
use crate::render::RenderSettings;
use crate::scene::PoseConvention;
use crate::world::tests::{Shoot, photographed};
use crate::world::{CameraGizmos, Reconstruction};

pub fn opened(written: PoseConvention) -> Harness {
    let (mut harness, world) = (Harness::new(), photographed(Shoot::Orbit, written));
    let viewport = harness.session.viewport();
    let resolved = CameraSpec::default().rig(&world, viewport).unwrap().resolve(&world, viewport).unwrap();
    harness.session = Session::new(world, resolved, RenderSettings::default());
    harness.settle();
    harness
}

#[test]
fn one_click_tries_the_cure_and_another_undoes_it() {
    let mut harness = opened(PoseConvention::COLMAP);
    assert!(
        harness.text().contains("reading their poses as world-to-camera with OpenCV's axes mends that"),
        "{}",
        harness.text()
    );
    harness.click("try it");
    assert!(
        Reconstruction::of(&harness.session.world).diagnosis().is_none()
            && harness.text().contains("The poses are read as world-to-camera")
    );
    assert!(
        harness.session.frame().flags(&harness.session.world).contains("--direction view_from_world --axes opencv")
    );
    harness.click("undo");
    assert!(harness.text().contains("face away"));
}

#[test]
fn a_click_looks_through_a_camera_and_the_bar_steps_on_and_outside() {
    let mut harness = opened(PoseConvention::NERF);
    let (before, session) = (harness.session.state.rig, &mut harness.session);
    let gizmo =
        CameraGizmos::of(&session.world).all(session.state.settings.gizmos(), before.view.eye()).nth(19).unwrap();
    session.select_at(session.frame().resolved.camera.project(gizmo.eye + 0.7 * gizmo.ahead).unwrap().truncate());
    harness.settle();
    assert_eq!((harness.session.frame().through, harness.session.state.rig.view.eye()), (Some(19), gizmo.eye));

    let request = harness.session.wanted_photo().unwrap();
    harness.session.receive_photo(request.clone(), request.open());
    harness.settle();
    assert!(
        matches!(harness.session.current_photo(), Some(Err(NoPhoto::Missing(_))))
            && harness.session.wanted_photo().is_none()
    );
    assert!(harness.text().contains("20 / 20") && harness.text().contains("no photograph"), "{}", harness.text());
    harness.click("next camera");
    assert!(harness.session.frame().through == Some(0) && harness.session.wanted_photo().is_some());
    harness.click("step outside");
    assert!(
        harness.session.state.rig.view.eye().abs_diff_eq(before.view.eye(), 1e-9)
            && harness.session.state.rig.lens.fov == before.lens.fov
    );
}

#[test]
fn a_picked_point_lists_the_photographs_that_saw_it() {
    let mut harness = opened(PoseConvention::NERF);
    let session = &mut harness.session;
    session
        .select_at(session.frame().resolved.camera.project(session.world.scene().tracks.points[0]).unwrap().truncate());
    harness.settle();
    let track = harness.session.selection.track.unwrap();
    assert!(
        harness.text().contains(&format!("Point {} was seen in 20 photographs", 100 + track)),
        "{}",
        harness.text()
    );
    harness.click("2.png: 1.00 px off");
    assert!(harness.session.frame().through == Some(2) && harness.text().contains("640×480 pixels"));
}
