//! Saved views, which people keep. The files in `stored` were written by the window, and are never edited.

use std::fs;

use clipspace::glam::DVec3;
use serde_json::{Value, json};

use crate::desktop::Desktop;
use crate::model::{FLAT, red_square};
use crate::support::{Sandbox, matrix, numbers};
use crate::window::FACING;

const LIGHTHOUSE: &[u8] = include_bytes!("../../assets/samples/lighthouse.glb");

fn with_stored_views() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("lighthouse.glb", LIGHTHOUSE);
    sandbox.write("views.gltf", include_bytes!("stored/views.gltf"));
    sandbox
}

#[test]
fn stored_views_give_the_cameras_that_were_saved() {
    let sandbox = with_stored_views();
    let chain = |flags: &str| {
        let matrices = &sandbox.json(&format!("trace lighthouse.glb --point 0,0,0 --size 600x400 {flags}"))["matrices"];
        matrix(&matrices["clip_from_view"]) * matrix(&matrices["view_from_world"])
    };
    for (camera, flags) in [
        ("1", "--eye 14,14,24 --target 0,5,0 --fov 40"),
        ("2", "--eye 38.24168,4.540004,0 --target 0,4.540004,0 --fov 40"),
        ("3", "--eye 0,45.0653,0 --target 0,0,0 --up -z --projection ortho --height 32.83258"),
    ] {
        let (stored, given) =
            (format!("--views views.gltf --camera {camera}"), format!("{flags} --shift 0.1,0 --near 2"));
        assert!(chain(&stored).abs_diff_eq(chain(&given), 1e-4), "{camera}");
    }
}

#[test]
fn a_stored_flight_flies_as_it_did() {
    let sandbox = with_stored_views();
    for (time, eye) in [(0.0, [14.0, 14.0, 24.0]), (4.5, [39.09341, 5.99429, 1.72053]), (9.0, [0.0, 45.0653, 0.0])] {
        let info = sandbox.json(&format!("info lighthouse.glb --views views.gltf --time {time}"));
        let names: Value = info["cameras"].as_array().unwrap().iter().map(|camera| camera["name"].clone()).collect();
        assert_eq!(names, json!(["from the sea", "view 1", "view 2", "view 3", "flight"]));
        assert_eq!(info["animations"], json!([{ "name": "flight", "duration": 9.0 }]));
        assert!(DVec3::from_slice(&numbers(&info["cameras"][4]["eye"])).abs_diff_eq(eye.into(), 1e-4), "{time}");
    }
    let report =
        sandbox.json("record lighthouse.glb --views views.gltf --camera flight -o o.gif --fps 0.5 --size 16x16");
    assert_eq!((&report["kind"], &report["frames"]), (&json!("ride"), &json!(5)));
}

#[test]
fn a_flight_sets_the_length_of_its_recording_whatever_the_model_plays() {
    let sandbox = with_stored_views();
    for flags in ["", "--animation none", "--animation all"] {
        let report = sandbox.json(&format!("record --objects 20 --views views.gltf --camera flight -o o.gif --fps 1 --size 16x16 --quality draft {flags}"));
        assert_eq!((&report["kind"], &report["frames"]), (&json!("ride"), &json!(9)), "{flags}");
    }
}

#[test]
fn a_wrong_file_of_views_is_named() {
    let sandbox = red_square();
    sandbox.write("views.gltf", include_bytes!("stored/views.gltf"));
    for (line, cause) in [
        ("info --views model.gltf", "--views: model.gltf: it has no cameras"),
        ("info --views absent.gltf", "--views: absent.gltf: no such file"),
        ("info views.gltf", "give it to --views"),
        ("render --views views.gltf -o views.gltf", "that is the file of views"),
    ] {
        assert!(sandbox.error(1, line).contains(cause), "{line}");
    }
}

#[test]
fn the_window_saves_views_to_a_new_file_and_adds_to_those_that_it_has_read() {
    let sandbox = red_square();
    sandbox.write("model-views-001.gltf", "mine");
    let desktop = Desktop::open(sandbox, |sandbox| sandbox.command(&format!("{FACING} {FLAT} --msaa 1")));
    let start = desktop.view();
    desktop.xdotool("key b keydown d sleep 0.2 keyup d");
    desktop.view_after(&start);
    let shown = desktop.screenshot("clipspace-001.png");
    desktop.xdotool("key b key ctrl+s");
    desktop.wait_for("the file", |it| it.errors().contains("model-views-002.gltf"));
    let sandbox = desktop.quit();
    assert_eq!(fs::read(sandbox.path("model-views-001.gltf")).unwrap(), b"mine");
    let flags = format!("model.gltf --views model-views-002.gltf --size 400x300 {FLAT} --msaa 1 --camera");
    assert!(sandbox.render(&format!("{flags} 1")).pixels == shown);

    let desktop = Desktop::open(sandbox, |sandbox| sandbox.command(&format!("{flags} flight")));
    desktop.wait_for("the ride", |it| it.view().eye().x > 0.01);
    // Quitting writes what has not been written.
    desktop.xdotool("key b");
    let cameras = &desktop.quit().json("info model.gltf --views model-views-003.gltf")["cameras"];
    assert_eq!([&cameras[2]["name"], &cameras[3]["name"]], ["view 3", "flight"]);
}
