//! Tests of the basic controls: the toolbar, the axis gizmo, the pick bar, the node tree and the file chooser.

use glam::{DAffine3, DVec3};

use super::harness::Harness;
use crate::app::session::tests::session_in;
use crate::app::session::{Refusal, Tool, WindowRequest};
use crate::math::ProjectionKind;
use crate::render::Shading;
use crate::scene::NodeId;
use crate::ui::Hint;
use crate::world::tests::tree_of_squares;

fn without_panel() -> Harness {
    let mut harness = Harness::new();
    harness.click("Inspector");
    assert!(!harness.inspector.shows_panel);
    harness
}

#[test]
fn every_button_of_the_toolbar_does_its_job_and_the_hint_goes_when_it_is_followed() {
    let harness = &mut without_panel();
    harness.inspector.hint = Some(Hint::default());
    harness.settle();
    harness.assert_shows("vulkan clip space");
    harness.assert_shows("to change the projection");
    harness.click("Projection");
    assert!(!harness.text().contains("to change the projection") && harness.text().contains("to freeze the camera"));
    for name in ["Shading", "normals", "Freeze"] {
        harness.click(name);
    }
    let session = &harness.session;
    assert_eq!(
        (session.state.rig.lens.kind, session.state.settings.shading, session.state.freeze.is_some()),
        (ProjectionKind::Orthographic, Shading::Normals, true)
    );
    for name in ["Walk", "Open", "Screenshot", "Capture", "Keys"] {
        harness.click(name);
    }
    assert_eq!(
        harness.session.requests,
        [WindowRequest::EndHints, WindowRequest::ChooseFile, WindowRequest::Screenshot, WindowRequest::Capture]
    );
    assert!(
        harness.session.tool == Tool::Land
            && harness.text().contains("Click the floor")
            && harness.text().contains("Get around")
    );
}

#[test]
fn the_gizmo_looks_from_an_axis_and_its_menu_chooses_up() {
    let harness = &mut without_panel();
    for gaze in [DVec3::NEG_X, DVec3::X] {
        harness.click("look from +X");
        assert!(
            harness.session.state.rig.view.gaze().abs_diff_eq(gaze, 1e-9)
                && harness.session.state.rig.target().length() < 1e-9
        );
    }
    for name in ["up", "−Z"] {
        harness.click(name);
    }
    assert!(harness.session.state.rig.up == DVec3::NEG_Z && harness.session.state.rig.view.up().z < -0.5);
}

#[test]
fn a_click_names_and_sizes_its_node_and_the_bar_measures_hides_and_traces() {
    let harness = &mut without_panel();
    harness.click_point([-2.5, 0.5, 0.0]);
    assert!(
        !harness.inspector.shows_panel && harness.text().contains("square 1") && harness.text().contains("2 × 2 × 0")
    );
    harness.click("Measure");
    harness.click_point([-0.1, -0.2, 0.0]);
    let labels: Vec<_> = harness.labels.iter().map(|label| label.0.as_str()).collect();
    assert_eq!(labels, ["distance 2.5", "world (-0.1, -0.2, 0)"]);
    harness.click("Hide");
    harness.assert_shows("2 nodes hidden");
    harness.click("Show all");
    harness.click_point([0.0; 3]);
    harness.click("Trace");
    harness.assert_shows("Drawn: its bounding box");
}

#[test]
fn the_tree_unfolds_hides_and_finds_and_lays_out_only_the_rows_in_sight() {
    let (harness, mut nodes) = (&mut Harness::new(), vec![(None, DAffine3::IDENTITY); 2]);
    nodes.extend((0..20_000).map(|at| (Some(1), DAffine3::from_translation(DVec3::X * f64::from(at)))));
    harness.session = session_in(tree_of_squares(&nodes), harness.session.viewport());
    harness.click("Nodes");
    assert!(harness.text().contains("20001 × 2 × 0") && !harness.text().contains("square 2"));
    for name in ["unfold square 1", "hide square 3"] {
        harness.click(name);
    }
    assert!(
        harness.session.world.hidden().has(NodeId(3))
            && harness.text().contains("square 9")
            && !harness.text().contains("square 30")
    );
    harness.type_in("find", "are 19876");
    assert!(harness.session.selection.node.unwrap().id == NodeId(19_876) && harness.text().contains("square 19877"));
    harness.click("Isolate");
    assert_eq!(harness.session.world.hidden().count(), 20_001);
}

#[test]
fn a_search_offers_the_name_that_matched() {
    let harness = &mut Harness::new();
    let mut scene = tree_of_squares(&[(None, DAffine3::IDENTITY), (Some(0), DAffine3::IDENTITY)]).scene().clone();
    scene.nodes[0].name = Some("tower".into());
    scene.nodes[0].mesh = None;
    scene.meshes[0].name = "lower wall".into();
    harness.session = session_in(crate::world::World::new(scene), harness.session.viewport());
    harness.click("Nodes");
    harness.click("find");
    harness.type_text("ower");
    for text in ["2 nodes found", "tower", "lower wall (in square 1)"] {
        harness.assert_shows(text);
    }
}

#[test]
fn the_chooser_lists_what_can_be_opened_and_takes_a_click_or_a_typed_path() {
    let (harness, folder) = (&mut Harness::new(), tempfile::tempdir().unwrap());
    let root = folder.path().canonicalize().unwrap();
    std::fs::create_dir(root.join("parts")).unwrap();
    for name in ["parts/gear.stl", "house.obj", "house.mtl"] {
        std::fs::write(root.join(name), "").unwrap();
    }
    harness.inspector.choose_file(&root);
    harness.settle();
    assert!(harness.text().contains("house.obj") && !harness.text().contains("house.mtl"));
    for name in ["parts/", "folder above", "house.obj"] {
        harness.click(name);
    }
    harness.inspector.choose_file(std::path::Path::new("."));
    harness.settle();
    harness.type_in("file name", &format!("{}/parts/GEA", root.display()));
    assert_eq!(
        harness.session.requests,
        ["house.obj", "parts/gear.stl"].map(|name| WindowRequest::Open(root.join(name)))
    );
    assert!(!harness.inspector.is_choosing_file());
}

#[test]
fn a_click_on_the_sky_is_refused_with_no_warning_about_the_file() {
    let harness = &mut without_panel();
    harness.click("Walk");
    harness.click_point([0.0, 2.5, 0.0]);
    assert_eq!(harness.session.tool, Tool::Land);
    assert_eq!(harness.session.requests, [WindowRequest::Refuse(Refusal::NoSurface)]);
}

#[test]
fn a_section_unfolds_at_a_click_far_from_its_name() {
    let harness = &mut Harness::new();
    harness.drag("Nodes", |header| [header.left_center() + egui::vec2(280.0, 0.0); 2].into());
    harness.assert_shows("square 0");
}
