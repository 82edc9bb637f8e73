//! The card of a pasted camera.

use glam::DVec3;

use super::hand::Hand;
use crate::app::ImportedCameras;
use crate::explain::{Known, explain};

pub fn pasted(text: &str) -> Hand {
    let mut hand = Hand::new();
    hand.session.import_cameras(ImportedCameras::of_paste(&explain(&[text], Known::default()).unwrap()));
    hand.settle();
    hand
}

#[test]
fn another_reading_is_one_click_away() {
    let mut hand = pasted("0 0 1 8  0 1 0 0  -1 0 0 0  0 0 0 1");
    assert!(hand.text().contains("A camera's pose") && hand.text().contains("it is a guess"), "{}", hand.text());
    assert_eq!(hand.session.state.rig.view.eye(), 8.0 * DVec3::X);
    hand.click("view_from_world · opengl");
    assert_eq!(hand.session.state.rig.view.eye(), -8.0 * DVec3::Z);
    hand.click("close the camera's card");
    assert!(!hand.text().contains("Pasted camera"));
}

#[test]
fn freezing_shows_the_pasted_frustum_and_not_the_windows() {
    let mut hand = pasted("0.8 0 0.1 0  0 -1.6 0 0  0 0 -1.002002 -0.2002002  0 0 -1 0");
    assert!(hand.text().contains("looks like an OpenGL matrix"), "{}", hand.text());
    let pasted = hand.session.imported.as_ref().unwrap().chosen().explanation.matrix;
    let widened = hand.session.frame().resolved.camera.clip_from_view();
    assert!((widened.x_axis.x - 0.8).abs() < 1e-9 && widened.y_axis.y > -1.5);

    hand.session.toggle_freeze();
    hand.settle();
    assert!(hand.session.frame().resolved.camera.clip_from_view().abs_diff_eq(pasted, 1e-5));
    let inset = hand.session.frame().observer.unwrap().inset.unwrap();
    assert_eq!(inset.size.x, 2 * inset.size.y);
}

#[test]
fn an_impossible_camera_is_explained_and_not_taken() {
    let hand = pasted("1.3 0 0 0  0 1.7 0 0  0 0 -0.998002 0.1998002  0 0 -1 0");
    assert!(
        hand.text().contains("near plane is negative") && hand.text().contains("has not changed"),
        "{}",
        hand.text()
    );
    assert_eq!(hand.session.state.rig, Hand::new().session.state.rig);
}
