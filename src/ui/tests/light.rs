//! The Light and Shadows sections.

use glam::DVec3;

use super::assert_shows;
use super::hand::Hand;
use crate::app::session::Selection;
use crate::render::{CascadeDisplay, Edges, Quality, Sun};
use crate::world::tests::squares;

#[test]
fn every_light_control_reaches_the_frame() {
    let hand = &mut Hand::new();
    hand.click("Light");
    hand.type_in("sun azimuth", "90");
    hand.type_in("sun elevation", "30");
    let expected = DVec3::new(0.75_f64.sqrt(), 0.5, 0.0);
    assert!(hand.session.frame().for_renderer().sun_direction().unwrap().abs_diff_eq(expected, 1e-5));
    hand.click("shines");
    assert_eq!(hand.session.frame().settings.sun, Sun::Off);
    hand.click("shines");
    hand.type_in("sun z", "2");
    assert!(hand.session.frame().for_renderer().sun_as_given().unwrap().abs_diff_eq(expected.with_z(2.0), 1e-5));

    hand.type_in("environment path", " 'a sky.hdr' ");
    assert_eq!(hand.session.requests, [crate::app::session::WindowRequest::LoadEnvironment("a sky.hdr".into())]);
    hand.drag("exposure", |slider| (slider.center(), slider.right_center()));
    ["draft", "edges"].into_iter().for_each(|control| hand.click(control));
    let settings = hand.session.frame().settings;
    assert!(
        settings.exposure > 0.0 && (settings.quality, settings.edges) == (Quality::Draft, Edges::Drawn),
        "{settings:?}"
    );
}

#[test]
fn a_point_is_traced_into_its_map_and_what_shadows_it_is_named() {
    let hand = &mut Hand::new();
    hand.session.world = squares(&[([0.0; 3], 2.0), ([9.0, 0.0, 9.0], 0.5)]);
    hand.session.state.settings.sun = Sun::Toward(DVec3::new(1.0, 0.0, 1.0));
    ["Camera", "Shadows", "boxes and tint"].into_iter().for_each(|control| hand.click(control));
    assert_eq!(hand.session.frame().cascade_display, CascadeDisplay::Tinted);
    for (x, verdict) in [(0.4, "In the shadow of square 1"), (0.6, "In the sun")] {
        hand.session.selection = Selection::at(&hand.session.world, DVec3::X * x);
        hand.settle();
        assert_shows(hand, verdict);
    }
    assert_shows(hand, "clip_from_sun");
}
