//! Tests that the panel's controls change the frame, and that its sections report what the frame used.

use glam::{DMat4, DVec2, DVec3};

use super::harness::Harness;
use crate::app::camera::Space;
use crate::app::session::{Selection, Session, WindowRequest};
use crate::math::{Camera, ClipSpace, Convention, DepthOrder, Fov, Projection, ProjectionKind, View, Viewport};
use crate::render::{CascadeDisplay, Edges, Quality, Sun};
use crate::town;
use crate::world::World;
use crate::world::tests::{at, squares, tree_of_squares};

fn camera(harness: &Harness) -> Camera {
    harness.session.frame().resolved.camera
}

#[test]
fn every_camera_control_reaches_the_frame() {
    let harness = &mut Harness::new();
    for (field, text) in [
        ("eye x", "3"),
        ("target y", "−1"),
        ("field of view", "40"),
        ("near", "0.5"),
        ("far", "20"),
        ("shift x", "0.25"),
    ] {
        harness.type_in(field, text);
    }
    harness.click("opengl");
    harness.click("reverse-Z");

    let view = View::look_at(DVec3::new(3.0, 0.0, 5.0), DVec3::NEG_Y, DVec3::Y).unwrap();
    let projection = Projection::perspective(Fov::Vertical(40_f64.to_radians()), 4.0 / 3.0, 0.5, 20.0).unwrap();
    let clip = ClipSpace::new(Convention::OpenGl, DepthOrder::Reversed);
    let expected = projection.shifted(DVec2::new(0.25, 0.0)).unwrap().clip_from_view(clip) * view.view_from_world();
    assert!(camera(harness).clip_from_world().abs_diff_eq(expected, 1e-9));

    harness.click("infinite");
    harness.click("fit near");
    assert!(camera(harness).projection.far().is_infinite() && camera(harness).projection.near() > 1.0);
    harness.click("orthographic");
    harness.type_in("height", "7");
    assert_eq!(
        (camera(harness).projection.kind(), camera(harness).projection.window().size().y),
        (ProjectionKind::Orthographic, 7.0)
    );
}

#[test]
fn a_camera_is_taken_from_the_file() {
    let harness = &mut Harness::new();
    let world = World::new(town::build(50));
    let index = world.scene().cameras.iter().position(|camera| camera.name == "isometric").unwrap();
    let eye = world.scene().world_from_node(world.scene().cameras[index].node).translation;
    harness.session = Session::new(world, harness.session.frame().resolved, harness.session.state.settings);
    harness.settle();
    harness.click("file cameras");
    harness.click(&format!("{index}: isometric"));
    assert_eq!((camera(harness).projection.kind(), camera(harness).view.eye()), (ProjectionKind::Orthographic, eye));
}

#[test]
fn an_impossible_edit_is_explained_and_is_not_kept() {
    let harness = &mut Harness::new();
    harness.type_in("far", "10");
    harness.type_in("near", "12");
    harness.assert_shows("near (12) must be less than far (10)");
    assert_eq!(harness.session.state.rig.lens.near, None);
    harness.type_in("far", "30");
    harness.type_in("near", "12");
    assert_eq!((camera(harness).projection.near(), camera(harness).projection.far()), (12.0, 30.0));
    harness.type_in("near", "0");
    harness.assert_shows("That was not taken");
    assert_eq!(harness.session.state.rig.lens.near, Some(12.0));
}

#[test]
fn matrices_and_planes_are_the_frames_and_a_copy_reads_back() {
    let harness = &mut Harness::new();
    harness.type_in("near", "1");
    harness.type_in("far", "10");
    for section in ["Camera", "Matrices", "Planes"] {
        harness.click(section);
    }
    for row in ["0.0000 -1.7321 0.0000 0.0000", "0.0000 0.0000 11.0000 10.0000", "near 0.0000 0.0000 -1.0000 4.0000"] {
        harness.assert_shows(row);
    }

    let expected = camera(harness).clip_from_view();
    for language in ["Rust", "WGSL", "GLSL"] {
        harness.click(&format!("Copy clip_from_view as {language}"));
        let lines = harness.clipboard.lines().skip(1).take(4);
        let columns: Vec<f64> =
            lines.flat_map(|line| line.split(',').filter_map(|number| number.trim().parse().ok())).collect();
        assert!(DMat4::from_cols_slice(&columns).abs_diff_eq(expected, 1e-6), "{}", harness.clipboard);
    }
    harness.click("Copy clip_from_view as JSON");
    assert!(
        DMat4::from_cols_array_2d(&serde_json::from_str(&harness.clipboard).unwrap())
            .transpose()
            .abs_diff_eq(expected, 1e-12)
    );
}

#[test]
fn a_typed_point_is_traced_and_a_culled_object_is_found_and_blamed_on_its_plane() {
    let harness = &mut Harness::new();
    harness.click("Trace");
    harness.type_in("point y", "1");
    harness.assert_shows("view 0.0000 1.0000 -5.0000 1.0000");
    harness.assert_shows("pixel 800.0000 392.1539");

    harness.click("Nodes");
    harness.type_in("find", "ARE 2");
    // The right plane passes through the eye at atan(4/3 · tan 30°) from the gaze, and the box's edge is at x = 8.
    harness.assert_shows("Culled: its box is outside the right plane by 3.289");
    harness.click("go to");
    harness.assert_shows("Drawn: its bounding box");
}

#[test]
fn a_point_behind_a_surface_and_an_object_seen_from_behind_are_explained() {
    let harness = &mut Harness::new();
    harness.click("Trace");
    harness.type_in("point z", "-0.1");
    harness.assert_shows("But it is behind square 0.");

    harness.click("Nodes");
    harness.type_in("find", "square 1");
    assert!(!harness.text().contains("faces away") && !harness.text().contains("is behind"));
    harness.type_in("eye z", "-5");
    harness.assert_shows("every triangle faces away");
}

#[test]
fn editing_a_parent_moves_its_child_and_reset_puts_it_back() {
    let harness = &mut Harness::new();
    harness.session.select_at(camera(harness).project(DVec3::new(-2.5, 0.5, 0.0)).unwrap().truncate());
    harness.settle();
    for control in ["Camera", "Model", "square 0", "mirror x"] {
        harness.click(control);
    }
    for (field, text) in [("translation y", "30"), ("rotation z", "90"), ("scale y", "2"), ("shear xy", "0.5")] {
        harness.type_in(field, text);
    }
    // (−2.5, 0.5) is mirrored and scaled to (2.5, 1), sheared to (3, 1), turned to (−1, 3), and raised.
    harness.assert_shows("world -1.0000 33.0000 0.0000");
    harness.assert_shows("Culled: its box is outside the top plane");

    harness.click("axis and angle");
    harness.type_in("angle", "180");
    harness.assert_shows("world -3.0000 29.0000 0.0000");
    harness.click("reset");
    harness.assert_shows("world -2.5000 0.5000 0.0000");
}

#[test]
fn the_depth_table_follows_the_near_plane() {
    let harness = &mut Harness::new();
    harness.type_in("far", "100");
    harness.type_in("near", "0.01");
    harness.click("Depth");
    // At distance 5, a step of 1/65535 is 25 / 0.01 / 65535 long.
    harness.assert_shows("0.0381");
}

#[test]
fn freezing_shows_a_slider_that_reaches_each_space() {
    let harness = &mut Harness::new();
    harness.click("freeze");
    let space = |harness: &Harness| harness.session.frame().observer.unwrap().morph.nearest_space();
    harness.click("NDC");
    assert_eq!(space(harness), (Space::Ndc, 1.0));
    harness.assert_shows("Y is down, and depth runs from 0 to 1");
    harness.drag("space", |rail| (rail.center(), rail.right_center()));
    assert_eq!(space(harness), (Space::Picture, 1.0));

    harness.type_in("far", "6");
    let far_corner = harness.session.frame().observer.unwrap().morph.corners()[4];
    assert!((far_corner.z + 1.0).abs() < 1e-9);
}

#[test]
fn a_sliver_of_a_window_lays_out() {
    for (width, height) in [(1, 1), (30, 900), (900, 12)] {
        let harness = &mut Harness::in_window(Viewport::new(width, height).unwrap());
        harness.session.toggle_freeze();
        harness.settle();
        assert!(harness.session.frame().observer.unwrap().inset.is_none());
    }
}

#[test]
fn an_occluded_object_is_counted_and_blamed_on_what_hides_it() {
    let harness = &mut Harness::new();
    let world = tree_of_squares(&[(None, at([0.0; 3])), (None, at([0.0, 0.0, -9.0]))]);
    let resolved = harness.session.frame().resolved.rig.resolve(&world, harness.session.viewport()).unwrap();
    harness.session = Session::new(world, resolved, harness.session.state.settings);
    for section in ["Nodes", "Camera", "Trace", "Occlusion"] {
        harness.click(section);
    }
    harness.type_in("find", "square 1");
    harness.assert_shows("1 of the 2 objects in the frustum are occluded");
    harness.assert_shows("Occluded: its bounding box is behind square 0.");
    harness.click("occlusion culling");
    harness.assert_shows("Drawn: its bounding box is in the frustum.");
}

#[test]
fn every_light_control_reaches_the_frame() {
    let harness = &mut Harness::new();
    harness.click("Light");
    harness.type_in("sun azimuth", "90");
    harness.type_in("sun elevation", "30");
    let expected = DVec3::new(0.75_f64.sqrt(), 0.5, 0.0);
    assert!(harness.session.frame().for_renderer().sun_direction().unwrap().abs_diff_eq(expected, 1e-5));
    harness.click("shines");
    assert_eq!(harness.session.frame().settings.sun, Sun::Off);
    harness.click("shines");
    harness.type_in("sun z", "2");
    assert!(harness.session.frame().for_renderer().sun_as_given().unwrap().abs_diff_eq(expected.with_z(2.0), 1e-5));

    harness.type_in("environment path", " 'a sky.hdr' ");
    assert_eq!(harness.session.requests, [WindowRequest::LoadEnvironment("a sky.hdr".into())]);
    harness.drag("exposure", |slider| (slider.center(), slider.right_center()));
    for control in ["draft", "edges"] {
        harness.click(control);
    }
    let settings = harness.session.frame().settings;
    assert!(
        settings.exposure > 0.0 && (settings.quality, settings.edges) == (Quality::Draft, Edges::Drawn),
        "{settings:?}"
    );
}

#[test]
fn a_point_is_traced_into_its_map_and_what_shadows_it_is_named() {
    let harness = &mut Harness::new();
    harness.session.world = squares(&[([0.0; 3], 2.0), ([9.0, 0.0, 9.0], 0.5)]);
    harness.session.state.settings.sun = Sun::Toward(DVec3::new(1.0, 0.0, 1.0));
    for control in ["Camera", "Shadows", "boxes and tint"] {
        harness.click(control);
    }
    assert_eq!(harness.session.frame().cascade_display, CascadeDisplay::Tinted);
    for (x, verdict) in [(0.4, "In the shadow of square 1"), (0.6, "In the sun")] {
        harness.session.selection = Selection::at(&harness.session.world, DVec3::X * x);
        harness.settle();
        harness.assert_shows(verdict);
    }
    harness.assert_shows("clip_from_sun");
}
