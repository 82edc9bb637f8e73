//! What a first-time user finds with no manual: the toolbar, the gizmo, the pick's bar, the tree and the chooser.

use glam::{DAffine3, DVec3};

use super::assert_shows;
use super::hand::Hand;
use crate::app::session::WindowRequest;
use crate::app::session::tests::session_in;
use crate::app::session::{Refusal, Tool};
use crate::math::ProjectionKind;
use crate::render::Shading;
use crate::scene::NodeId;
use crate::ui::Hint;
use crate::world::tests::tree_of_squares;

fn without_panel() -> Hand {
    let mut hand = Hand::new();
    hand.click("Inspector");
    assert!(!hand.inspector.shows_panel);
    hand
}

#[test]
fn every_button_of_the_toolbar_does_its_job_and_the_hint_goes_when_it_is_followed() {
    let hand = &mut without_panel();
    hand.inspector.hint = Some(Hint::default());
    hand.settle();
    assert_shows(hand, "vulkan clip space");
    assert_shows(hand, "to change the projection");
    hand.click("Projection");
    assert!(!hand.text().contains("to change the projection") && hand.text().contains("to freeze the camera"));
    ["Shading", "normals", "Freeze"].into_iter().for_each(|name| hand.click(name));
    let session = &hand.session;
    assert_eq!(
        (session.state.rig.lens.kind, session.state.settings.shading, session.state.freeze.is_some()),
        (ProjectionKind::Orthographic, Shading::Normals, true)
    );
    ["Walk", "Open", "Screenshot", "Capture", "Keys"].into_iter().for_each(|name| hand.click(name));
    assert_eq!(
        hand.session.requests,
        [WindowRequest::EndHints, WindowRequest::ChooseFile, WindowRequest::Screenshot, WindowRequest::Capture]
    );
    assert!(
        hand.session.tool == Tool::Land
            && hand.text().contains("Click the floor")
            && hand.text().contains("Get around")
    );
}

#[test]
fn the_gizmo_looks_from_an_axis_and_its_menu_chooses_up() {
    let hand = &mut without_panel();
    for gaze in [DVec3::NEG_X, DVec3::X] {
        hand.click("look from +X");
        assert!(
            hand.session.state.rig.view.gaze().abs_diff_eq(gaze, 1e-9)
                && hand.session.state.rig.target().length() < 1e-9
        );
    }
    ["up", "−Z"].into_iter().for_each(|name| hand.click(name));
    assert!(hand.session.state.rig.up == DVec3::NEG_Z && hand.session.state.rig.view.up().z < -0.5);
}

#[test]
fn a_click_names_and_sizes_its_node_and_the_bar_measures_hides_and_traces() {
    let hand = &mut without_panel();
    hand.click_point([-2.5, 0.5, 0.0]);
    assert!(!hand.inspector.shows_panel && hand.text().contains("square 1") && hand.text().contains("2 × 2 × 0"));
    hand.click("Measure");
    hand.click_point([-0.1, -0.2, 0.0]);
    let labels: Vec<_> = hand.labels.iter().map(|label| label.0.as_str()).collect();
    assert_eq!(labels, ["distance 2.5", "world (-0.1, -0.2, 0)"]);
    hand.click("Hide");
    assert_shows(hand, "2 nodes hidden");
    hand.click("Show all");
    hand.click_point([0.0; 3]);
    hand.click("Trace");
    assert_shows(hand, "Drawn: its bounding box");
}

#[test]
fn the_tree_unfolds_hides_and_finds_and_lays_out_only_the_rows_in_sight() {
    let (hand, mut nodes) = (&mut Hand::new(), vec![(None, DAffine3::IDENTITY); 2]);
    nodes.extend((0..20_000).map(|at| (Some(1), DAffine3::from_translation(DVec3::X * f64::from(at)))));
    hand.session = session_in(tree_of_squares(&nodes), hand.session.viewport());
    hand.click("Nodes");
    assert!(hand.text().contains("20001 × 2 × 0") && !hand.text().contains("square 2"));
    ["unfold square 1", "hide square 3"].into_iter().for_each(|name| hand.click(name));
    assert!(
        hand.session.world.hidden().has(NodeId(3))
            && hand.text().contains("square 9")
            && !hand.text().contains("square 30")
    );
    hand.type_in("find", "are 19876");
    assert!(hand.session.selection.node.unwrap().id == NodeId(19_876) && hand.text().contains("square 19877"));
    hand.click("Isolate");
    assert_eq!(hand.session.world.hidden().count(), 20_001);
}

#[test]
fn a_search_offers_the_name_that_matched() {
    let hand = &mut Hand::new();
    let mut scene = tree_of_squares(&[(None, DAffine3::IDENTITY), (Some(0), DAffine3::IDENTITY)]).scene().clone();
    (scene.nodes[0].name, scene.nodes[0].mesh, scene.meshes[0].name) =
        (Some("tower".into()), None, "lower wall".into());
    hand.session = session_in(crate::world::World::new(scene), hand.session.viewport());
    hand.click("Nodes");
    hand.click("find");
    hand.type_text("ower");
    ["2 nodes found", "tower", "lower wall (in square 1)"].into_iter().for_each(|text| assert_shows(hand, text));
}

#[test]
fn the_chooser_lists_what_can_be_opened_and_takes_a_click_or_a_typed_path() {
    let (hand, folder) = (&mut Hand::new(), tempfile::tempdir().unwrap());
    let root = folder.path().canonicalize().unwrap();
    std::fs::create_dir(root.join("parts")).unwrap();
    for name in ["parts/gear.stl", "house.obj", "house.mtl"] {
        std::fs::write(root.join(name), "").unwrap();
    }
    hand.inspector.choose_file(&root);
    hand.settle();
    assert!(hand.text().contains("house.obj") && !hand.text().contains("house.mtl"));
    ["parts/", "folder above", "house.obj"].into_iter().for_each(|name| hand.click(name));
    hand.inspector.choose_file(std::path::Path::new("."));
    hand.settle();
    hand.type_in("file name", &format!("{}/parts/GEA", root.display()));
    assert_eq!(hand.session.requests, ["house.obj", "parts/gear.stl"].map(|name| WindowRequest::Open(root.join(name))));
    assert!(!hand.inspector.is_choosing_file());
}

#[test]
fn a_click_on_the_sky_is_refused_with_no_warning_about_the_file() {
    let hand = &mut without_panel();
    hand.click("Walk");
    hand.click_point([0.0, 2.5, 0.0]);
    assert_eq!(hand.session.tool, Tool::Land);
    assert_eq!(hand.session.requests, [WindowRequest::Refuse(Refusal::NoSurface)]);
}

#[test]
fn a_section_unfolds_at_a_click_far_from_its_name() {
    let hand = &mut Hand::new();
    hand.drag("Nodes", |header| [header.left_center() + egui::vec2(280.0, 0.0); 2].into());
    assert_shows(hand, "square 0");
}
