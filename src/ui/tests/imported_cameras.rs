//! Tests of the card for imported cameras.

use glam::DVec3;

use super::harness::Harness;
use crate::app::ImportedCameras;
use crate::explain::{Known, explain};

pub fn pasted(text: &str) -> Harness {
    let mut harness = Harness::new();
    harness.session.import_cameras(ImportedCameras::of_paste(&explain(&[text], Known::default()).unwrap()));
    harness.settle();
    harness
}

#[test]
fn another_reading_is_one_click_away() {
    let mut harness = pasted("0 0 1 8  0 1 0 0  -1 0 0 0  0 0 0 1");
    assert!(
        harness.text().contains("A camera's pose") && harness.text().contains("it is a guess"),
        "{}",
        harness.text()
    );
    assert_eq!(harness.session.state.rig.view.eye(), 8.0 * DVec3::X);
    harness.click("view_from_world · opengl");
    assert_eq!(harness.session.state.rig.view.eye(), -8.0 * DVec3::Z);
    harness.click("close the camera's card");
    assert!(!harness.text().contains("Pasted camera"));
}

#[test]
fn freezing_shows_the_pasted_frustum_and_not_the_windows() {
    let mut harness = pasted("0.8 0 0.1 0  0 -1.6 0 0  0 0 -1.002002 -0.2002002  0 0 -1 0");
    assert!(harness.text().contains("looks like an OpenGL matrix"), "{}", harness.text());
    let pasted = harness.session.imported.as_ref().unwrap().chosen().explanation.matrix;
    let widened = harness.session.frame().resolved.camera.clip_from_view();
    assert!((widened.x_axis.x - 0.8).abs() < 1e-9 && widened.y_axis.y > -1.5);

    harness.session.toggle_freeze();
    harness.settle();
    assert!(harness.session.frame().resolved.camera.clip_from_view().abs_diff_eq(pasted, 1e-5));
    let inset = harness.session.frame().observer.unwrap().inset.unwrap();
    assert_eq!(inset.size.x, 2 * inset.size.y);
}

#[test]
fn an_impossible_camera_is_explained_and_not_taken() {
    let harness = pasted("1.3 0 0 0  0 1.7 0 0  0 0 -0.998002 0.1998002  0 0 -1 0");
    assert!(
        harness.text().contains("near plane is negative") && harness.text().contains("has not changed"),
        "{}",
        harness.text()
    );
    assert_eq!(harness.session.state.rig, Harness::new().session.state.rig);
}
