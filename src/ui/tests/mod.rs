//! The inspector's controls, and what they do to the frame.

mod finding;
mod hand;
mod light;
mod motion;
mod offer;
mod reconstruction;
mod small_windows;
mod teaching;

use glam::{DMat4, DVec2, DVec3};

use crate::app::camera::Space;
use crate::app::session::Session;
use crate::math::{Camera, ClipSpace, Convention, DepthOrder, Fov, Projection, ProjectionKind, View, Viewport};
use crate::town;
use crate::world::World;
use crate::world::tests::{at, tree_of_squares};
use hand::Hand;

fn camera(hand: &Hand) -> Camera {
    hand.session.frame().resolved.camera
}

#[track_caller]
fn assert_shows(hand: &Hand, text: &str) {
    assert!(hand.text().contains(text), "no {text:?} in {}", hand.text());
}

#[test]
fn every_camera_control_reaches_the_frame() {
    let hand = &mut Hand::new();
    for (field, text) in [
        ("eye x", "3"),
        ("target y", "−1"),
        ("field of view", "40"),
        ("near", "0.5"),
        ("far", "20"),
        ("shift x", "0.25"),
    ] {
        hand.type_in(field, text);
    }
    hand.click("opengl");
    hand.click("reverse-Z");

    let view = View::look_at(DVec3::new(3.0, 0.0, 5.0), DVec3::NEG_Y, DVec3::Y).unwrap();
    let projection = Projection::perspective(Fov::Vertical(40_f64.to_radians()), 4.0 / 3.0, 0.5, 20.0).unwrap();
    let clip = ClipSpace::new(Convention::OpenGl, DepthOrder::Reversed);
    let expected = projection.shifted(DVec2::new(0.25, 0.0)).unwrap().clip_from_view(clip) * view.view_from_world();
    assert!(camera(hand).clip_from_world().abs_diff_eq(expected, 1e-9));

    hand.click("infinite");
    hand.click("fit near");
    assert!(camera(hand).projection.far().is_infinite() && camera(hand).projection.near() > 1.0);
    hand.click("orthographic");
    hand.type_in("height", "7");
    assert_eq!(
        (camera(hand).projection.kind(), camera(hand).projection.window().size().y),
        (ProjectionKind::Orthographic, 7.0)
    );
}

#[test]
fn a_camera_is_taken_from_the_file() {
    let hand = &mut Hand::new();
    let world = World::new(town::build(50));
    let index = world.scene().cameras.iter().position(|camera| camera.name == "isometric").unwrap();
    let eye = world.scene().world_from_node(world.scene().cameras[index].node).translation;
    hand.session = Session::new(world, hand.session.frame().resolved, hand.session.state.settings);
    hand.settle();
    hand.click("file cameras");
    hand.click(&format!("{index}: isometric"));
    assert_eq!((camera(hand).projection.kind(), camera(hand).view.eye()), (ProjectionKind::Orthographic, eye));
}

#[test]
fn an_impossible_edit_is_explained_and_is_not_kept() {
    let hand = &mut Hand::new();
    hand.type_in("far", "10");
    hand.type_in("near", "12");
    assert_shows(hand, "near (12) must be less than far (10)");
    assert_eq!(hand.session.state.rig.lens.near, None);
    hand.type_in("far", "30");
    hand.type_in("near", "12");
    assert_eq!((camera(hand).projection.near(), camera(hand).projection.far()), (12.0, 30.0));
    hand.type_in("near", "0");
    assert_shows(hand, "That was not taken");
    assert_eq!(hand.session.state.rig.lens.near, Some(12.0));
}

#[test]
fn matrices_and_planes_are_the_frames_and_a_copy_reads_back() {
    let hand = &mut Hand::new();
    hand.type_in("near", "1");
    hand.type_in("far", "10");
    for section in ["Camera", "Matrices", "Planes"] {
        hand.click(section);
    }
    for row in ["0.0000 -1.7321 0.0000 0.0000", "0.0000 0.0000 11.0000 10.0000", "near 0.0000 0.0000 -1.0000 4.0000"] {
        assert_shows(hand, row);
    }

    let expected = camera(hand).clip_from_view();
    for language in ["Rust", "WGSL", "GLSL"] {
        hand.click(&format!("Copy clip_from_view as {language}"));
        let lines = hand.clipboard.lines().skip(1).take(4);
        let columns: Vec<f64> =
            lines.flat_map(|line| line.split(',').filter_map(|number| number.trim().parse().ok())).collect();
        assert!(DMat4::from_cols_slice(&columns).abs_diff_eq(expected, 1e-6), "{}", hand.clipboard);
    }
    hand.click("Copy clip_from_view as JSON");
    assert!(
        DMat4::from_cols_array_2d(&serde_json::from_str(&hand.clipboard).unwrap())
            .transpose()
            .abs_diff_eq(expected, 1e-12)
    );
}

#[test]
fn a_typed_point_is_traced_and_a_culled_object_is_found_and_blamed_on_its_plane() {
    let hand = &mut Hand::new();
    hand.click("Trace");
    hand.type_in("point y", "1");
    assert_shows(hand, "view 0.0000 1.0000 -5.0000 1.0000");
    assert_shows(hand, "pixel 800.0000 392.1539");

    hand.click("Nodes");
    hand.type_in("find", "ARE 2");
    // The right plane passes through the eye at atan(4/3 · tan 30°) from the gaze, and the box's edge is at x = 8.
    assert_shows(hand, "Culled: its box is outside the right plane by 3.289");
    hand.click("go to");
    assert_shows(hand, "Drawn: its bounding box");
}

#[test]
fn a_point_behind_a_surface_and_an_object_seen_from_behind_are_explained() {
    let hand = &mut Hand::new();
    hand.click("Trace");
    hand.type_in("point z", "-0.1");
    assert_shows(hand, "But it is behind square 0.");

    hand.click("Nodes");
    hand.type_in("find", "square 1");
    assert!(!hand.text().contains("faces away") && !hand.text().contains("is behind"));
    hand.type_in("eye z", "-5");
    assert_shows(hand, "every triangle faces away");
}

#[test]
fn editing_a_parent_moves_its_child_and_reset_puts_it_back() {
    let hand = &mut Hand::new();
    hand.session.select_at(camera(hand).project(DVec3::new(-2.5, 0.5, 0.0)).unwrap().truncate());
    hand.settle();
    for control in ["Camera", "Model", "square 0", "mirror x"] {
        hand.click(control);
    }
    for (field, text) in [("translation y", "30"), ("rotation z", "90"), ("scale y", "2"), ("shear xy", "0.5")] {
        hand.type_in(field, text);
    }
    // (−2.5, 0.5) is mirrored and scaled to (2.5, 1), sheared to (3, 1), turned to (−1, 3), and raised.
    assert_shows(hand, "world -1.0000 33.0000 0.0000");
    assert_shows(hand, "Culled: its box is outside the top plane");

    hand.click("axis and angle");
    hand.type_in("angle", "180");
    assert_shows(hand, "world -3.0000 29.0000 0.0000");
    hand.click("reset");
    assert_shows(hand, "world -2.5000 0.5000 0.0000");
}

#[test]
fn the_depth_table_follows_the_near_plane() {
    let hand = &mut Hand::new();
    hand.type_in("far", "100");
    hand.type_in("near", "0.01");
    hand.click("Depth");
    // At distance 5, a step of 1/65535 is 25 / 0.01 / 65535 long.
    assert_shows(hand, "0.0381");
}

#[test]
fn freezing_shows_a_slider_that_reaches_each_space() {
    let hand = &mut Hand::new();
    hand.click("freeze");
    let space = |hand: &Hand| hand.session.frame().observer.unwrap().morph.nearest_space();
    hand.click("NDC");
    assert_eq!(space(hand), (Space::Ndc, 1.0));
    assert_shows(hand, "Y is down, and depth runs from 0 to 1");
    hand.drag("space", |rail| (rail.center(), rail.right_center()));
    assert_eq!(space(hand), (Space::Picture, 1.0));

    hand.type_in("far", "6");
    let far_corner = hand.session.frame().observer.unwrap().morph.corners()[4];
    assert!((far_corner.z + 1.0).abs() < 1e-9);
}

#[test]
fn a_sliver_of_a_window_lays_out() {
    for (width, height) in [(1, 1), (30, 900), (900, 12)] {
        let hand = &mut Hand::in_window(Viewport::new(width, height).unwrap());
        hand.session.toggle_freeze();
        hand.settle();
        assert!(hand.session.frame().observer.unwrap().inset.is_none());
    }
}

#[test]
fn an_occluded_object_is_counted_and_blamed_on_what_hides_it() {
    let hand = &mut Hand::new();
    let world = tree_of_squares(&[(None, at([0.0; 3])), (None, at([0.0, 0.0, -9.0]))]);
    let resolved = hand.session.frame().resolved.rig.resolve(&world, hand.session.viewport()).unwrap();
    hand.session = Session::new(world, resolved, hand.session.state.settings);
    for section in ["Nodes", "Camera", "Trace", "Occlusion"] {
        hand.click(section);
    }
    hand.type_in("find", "square 1");
    assert_shows(hand, "1 of the 2 objects in the frustum are occluded");
    assert_shows(hand, "Occluded: its bounding box is behind square 0.");
    hand.click("occlusion culling");
    assert_shows(hand, "Drawn: its bounding box is in the frustum.");
}
