//! Saved views, which people keep. The files in `stored` were written by the window, and are never edited.

use std::fs;
use std::path::Path;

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

/// A window on `model`, whose user keeps their data in `data`.
fn open_with_data(sandbox: Sandbox, model: &str, data: &Path) -> Desktop {
    Desktop::open(sandbox, |sandbox| {
        let mut command = sandbox.command(&format!("{model} --size 400x300 {FLAT} --msaa 1"));
        command.env("XDG_DATA_HOME", data);
        command
    })
}

/// Returns where the eye was. A key is answered only after the one before it, so by then the view has been written.
fn save_view(desktop: &Desktop) -> DVec3 {
    desktop.xdotool("key b");
    desktop.view().eye()
}

/// The name and the eye of each still camera in the file that Ctrl+S writes.
fn export(desktop: &Desktop) -> Vec<(String, DVec3)> {
    desktop.xdotool("key ctrl+s");
    desktop.wait_for("the export", |it| it.errors().contains("-views-001.gltf"));
    let file = desktop.sandbox.files().into_iter().find(|name| name.ends_with("-views-001.gltf")).unwrap();
    let info = desktop.sandbox.json(&format!("info --objects 1 --views {file}"));
    let cameras = info["cameras"].as_array().unwrap().iter();
    let cameras = cameras.map(|it| (it["name"].as_str().unwrap().to_owned(), DVec3::from_slice(&numbers(&it["eye"]))));
    cameras.filter(|(name, _)| name.starts_with("view ")).collect()
}

#[test]
fn the_views_of_two_killed_windows_come_back_with_the_model() {
    let (home, name) = (red_square(), format!("{}.gltf", "L".repeat(246)));
    fs::rename(home.path("model.gltf"), home.path(&name)).unwrap();
    let (model, data) = (home.path(&name).display().to_string(), home.path("data"));
    let [one, other] = [1, 2].map(|z| open_with_data(Sandbox::new(), &format!("{model} --eye 0,0,{z}"), &data));
    let saved = [save_view(&one), save_view(&other), save_view(&one)];
    assert!(one.kill().files().is_empty() && other.kill().files().is_empty());

    let views = export(&open_with_data(Sandbox::new(), &model, &data));
    assert_eq!(views.iter().map(|(name, _)| name.as_str()).collect::<Vec<_>>(), ["view 1", "view 2", "view 3"]);
    assert!(views.iter().zip(saved).all(|((_, eye), saved)| eye.abs_diff_eq(saved, 1e-5)), "{views:?}");
}

#[test]
fn the_window_says_at_once_that_a_view_cannot_be_written() {
    let sandbox = red_square();
    let no_folder = sandbox.path("model.gltf");
    let desktop = open_with_data(sandbox, "model.gltf", &no_folder);
    save_view(&desktop);
    assert!(desktop.errors().contains("error: \"view 1\" is not on disk"), "{}", desktop.errors());
    assert_eq!(export(&desktop).len(), 1);
}

#[test]
fn a_file_of_views_that_is_opened_joins_the_model() {
    let (sandbox, data) = (with_stored_views(), Sandbox::new());
    let desktop = open_with_data(sandbox, "lighthouse.glb", &data.path(""));
    let own = save_view(&desktop);
    desktop.xdotool("key ctrl+o sleep 0.5 type views.gltf");
    desktop.wait_for_rest();
    desktop.xdotool("key Return");
    desktop.wait_for("the views", |it| it.errors().contains("lighthouse.glb has the 3 views of views.gltf"));
    let views = export(&open_with_data(desktop.kill(), "lighthouse.glb", &data.path("")));
    assert!(views.len() == 4 && views[0].1.abs_diff_eq(own, 1e-3), "{views:?}");
    assert!(views[1].1.abs_diff_eq(DVec3::new(14.0, 14.0, 24.0), 1e-3), "{views:?}");
}
