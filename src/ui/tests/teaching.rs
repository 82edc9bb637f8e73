//! The slider with its numbers and labels, and what Trace says is wrong.

use glam::{DAffine3, DVec3};

use super::assert_shows;
use super::hand::Hand;
use crate::app::camera::Space;
use crate::app::session::tests::session_in;
use crate::math::Viewport;
use crate::ui::labels::cards;
use crate::world::tests::{at, tree_of_squares};

#[test]
fn each_stop_lights_its_row_and_its_matrix_and_every_label_can_be_read() {
    let hand = &mut Hand::in_window(Viewport::new(1280, 720).unwrap());
    hand.click_point([0.5, 0.25, 0.0]);
    hand.click("Freeze");
    let matrices =
        ["world_from_model", "view_from_world", "box_from_view", "clip_from_box", "divide", "pixel_from_ndc"];
    for (space, matrix) in Space::ALL.into_iter().zip(matrices) {
        hand.click(space.name());
        [format!("lit: {}", space.name()), format!("lit: {matrix}"), "x y z w".into()]
            .iter()
            .for_each(|it| assert_shows(hand, it));
        let labelled = |start: &str| hand.labels.iter().any(|label| label.0.starts_with(start));
        assert!(labelled(&format!("{} (", space.name())) && labelled("pixel (702.35, 328.82)"), "{:?}", hand.labels);
        assert_eq!(labelled("eye ("), space.position() < 2.0);
        for (index, (text, rect)) in hand.labels.iter().enumerate() {
            let mut others = hand.labels[..index].iter().map(|label| label.1).chain(cards(&hand.context));
            assert!(others.all(|other| !other.intersects(*rect)), "{text} is covered in {space:?}");
        }
    }
}

#[test]
fn a_pick_on_a_turned_surface_shows_no_rounding_noise() {
    let hand = &mut Hand::new();
    let turned = DAffine3::from_rotation_z(0.3) * DAffine3::from_rotation_x(std::f32::consts::TAU.into());
    hand.session = session_in(tree_of_squares(&[(None, turned)]), hand.session.viewport());
    hand.click_point([0.5, 0.25, 0.0]);
    assert_shows(hand, "world 0.5000 0.2500 0.0000 1.0000");
    assert!(!hand.text().replace("reverse-Z", "").contains("e-"), "{}", hand.text());
}

#[test]
fn a_node_that_is_scaled_to_nothing_is_said_to_be() {
    let hand = &mut Hand::new();
    hand.click_point([-2.5, 0.5, 0.0]);
    ["Camera", "Model"].into_iter().for_each(|name| hand.click(name));
    ["scale x", "scale y"].into_iter().for_each(|name| hand.type_in(name, "0"));
    assert_shows(hand, "It is scaled to nothing.");
}

#[test]
fn z_fighting_is_named_with_its_rival_and_either_cure_ends_it() {
    for cure in ["use reverse-Z", "move near out to 4.75"] {
        let hand = &mut Hand::new();
        hand.session = session_in(
            tree_of_squares(&[(None, at([0.0; 3])), (None, at([0.0, 0.0, -1e-3]))]),
            hand.session.viewport(),
        );
        hand.type_in("near", "0.0001");
        hand.click_point(DVec3::ZERO.into());
        assert_shows(hand, "square 0 z-fights with square 1");
        hand.click(cure);
        assert!(!hand.text().contains("z-fights"));
    }
}
