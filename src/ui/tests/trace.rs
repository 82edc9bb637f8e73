//! Tests of the space slider with its labels, and of the problems that the Trace section reports.

use glam::{DAffine3, DVec3};

use super::harness::Harness;
use crate::app::camera::Space;
use crate::app::session::tests::session_in;
use crate::math::Viewport;
use crate::ui::scene_painter::cards;
use crate::world::tests::{at, tree_of_squares};

#[test]
fn each_stop_lights_its_row_and_its_matrix_and_every_label_can_be_read() {
    let harness = &mut Harness::in_window(Viewport::new(1280, 720).unwrap());
    harness.click_point([0.5, 0.25, 0.0]);
    harness.click("Freeze");
    let matrices =
        ["world_from_model", "view_from_world", "box_from_view", "clip_from_box", "divide", "pixel_from_ndc"];
    for (space, matrix) in Space::ALL.into_iter().zip(matrices) {
        harness.click(space.name());
        harness.assert_shows(&format!("lit: {}", space.name()));
        harness.assert_shows(&format!("lit: {matrix}"));
        harness.assert_shows("x y z w");
        let labelled = |start: &str| harness.labels.iter().any(|label| label.0.starts_with(start));
        assert!(labelled(&format!("{} (", space.name())) && labelled("pixel (702.35, 328.82)"), "{:?}", harness.labels);
        assert_eq!(labelled("eye ("), space.position() < 2.0);
        for (index, (text, rect)) in harness.labels.iter().enumerate() {
            let mut others = harness.labels[..index].iter().map(|label| label.1).chain(cards(&harness.context));
            assert!(others.all(|other| !other.intersects(*rect)), "{text} is covered in {space:?}");
        }
    }
}

#[test]
fn a_pick_on_a_turned_surface_shows_no_rounding_noise() {
    let harness = &mut Harness::new();
    let turned = DAffine3::from_rotation_z(0.3) * DAffine3::from_rotation_x(std::f32::consts::TAU.into());
    harness.session = session_in(tree_of_squares(&[(None, turned)]), harness.session.viewport());
    harness.click_point([0.5, 0.25, 0.0]);
    harness.assert_shows("world 0.5000 0.2500 0.0000 1.0000");
    assert!(!harness.text().replace("reverse-Z", "").contains("e-"), "{}", harness.text());
}

#[test]
fn a_node_that_is_scaled_to_nothing_is_said_to_be() {
    let harness = &mut Harness::new();
    harness.click_point([-2.5, 0.5, 0.0]);
    for name in ["Camera", "Model"] {
        harness.click(name);
    }
    for name in ["scale x", "scale y"] {
        harness.type_in(name, "0");
    }
    harness.assert_shows("It is scaled to nothing.");
}

#[test]
fn z_fighting_is_named_with_its_rival_and_either_cure_ends_it() {
    for cure in ["use reverse-Z", "move near out to 4.75"] {
        let harness = &mut Harness::new();
        harness.session = session_in(
            tree_of_squares(&[(None, at([0.0; 3])), (None, at([0.0, 0.0, -1e-3]))]),
            harness.session.viewport(),
        );
        harness.type_in("near", "0.0001");
        harness.click_point(DVec3::ZERO.into());
        harness.assert_shows("square 0 z-fights with square 1");
        harness.click(cure);
        assert!(!harness.text().contains("z-fights"));
    }
}
