//! Light and its effects in the real window.

use clipspace::glam::DMat4;

use crate::captures::replay;
use crate::desktop::Desktop;
use crate::model::{red_square, square_of};
use crate::support::{Sandbox, linear, numbers};
use crate::window::FACING;

#[test]
fn a_slow_adapter_sheds_effects_in_flight_and_restores_them_at_rest() {
    let desktop = Desktop::open(Sandbox::new(), |sandbox| sandbox.command("--objects 300 --size 400x300 --validate"));
    let start = desktop.view();
    desktop.xdotool(
        "key space mousemove --window WINDOW 200 150 mousedown 1 sleep 0.2 mousemove_relative 90 0 sleep 0.2 mouseup 1",
    );
    let turned = desktop.view_after(&start);
    desktop.wait_for("effects to be shed, and then restored", |it| {
        let states = it.states();
        states.iter().any(|state| !state.has_all_effects) && states.last().is_some_and(|state| state.has_all_effects)
    });
    // The sun has stayed where the first view put it.
    assert!(!start.0.contains("--sun") && turned.point("--sun").y > 0.0, "{turned:?}");
    desktop.quit();
}

#[test]
fn the_window_is_lit_by_its_environment_and_its_screenshot_can_be_transparent() {
    let sandbox = red_square();
    sandbox.write_environment("even.hdr", |_, _| [0.5; 3]);
    let flags = format!("{FACING} --environment even.hdr --sun none --background transparent");
    let expected = sandbox.render(&flags).middle();
    let desktop = Desktop::open(sandbox, |sandbox| sandbox.command(&format!("{flags} --validate")));
    assert_eq!(desktop.view().value("--environment"), "even.hdr");
    assert_eq!(desktop.screenshot("clipspace-001.png").get_pixel(200, 150).0, expected);
    assert_eq!(image::open(desktop.sandbox.path("clipspace-001.png")).unwrap().into_rgba8().get_pixel(0, 0).0[3], 0);
    desktop.quit();
}

#[test]
fn on_a_software_adapter_a_filter_smooths_the_windows_edges() {
    let white = serde_json::json!({ "extensions": { "KHR_materials_unlit": {} } });
    let sandbox = square_of(|_| white, DMat4::from_rotation_z(0.1));
    let desktop = Desktop::open(sandbox, |it| {
        it.command(&format!("{FACING} --background 000000 --adapter llvmpipe --renderdoc"))
    });
    desktop.xdotool("key F12");
    desktop.wait_for("the capture", |it| it.errors().contains(".rdc"));
    let replayed = replay(&desktop.quit(), "clipspace-001.rdc");
    let filtered = replayed["draws"].as_array().unwrap().iter().find(|draw| !draw["reds"].is_null()).unwrap();
    // Steps that are ten pixels long become ramps from black to white.
    let lights: Vec<_> = numbers(&filtered["reds"]).into_iter().map(|byte| linear(byte as u8)).collect();
    assert!(lights.len() > 8 && lights.array_windows().all(|[one, next]| next - one < 0.15), "{lights:?}");
}

/// Typing an environment map's path in the inspector loads it in the same way as dropping the file.
#[test]
fn a_bad_environment_changes_nothing_and_a_good_one_is_taken() {
    const CAMERA_HEADER: u32 = 55;
    const LIGHT_HEADER: u32 = 255;
    const PATH_FIELD: u32 = 404;
    let sandbox = red_square();
    sandbox.write("bad.hdr", "#?RADIANCE");
    sandbox.write_environment("good.exr", |_, _| [0.5; 3]);
    let desktop = Desktop::open(sandbox, |it| it.command("model.gltf --size 800x600 --shading unlit"));
    let act = |line: &str| {
        let frames = desktop.frames();
        desktop.xdotool(line);
        desktop.wait_for("a frame", |it| it.frames() > frames);
    };
    let click = |x, y| format!("mousemove --window WINDOW {x} {y} sleep 0.2 click 1");
    for step in ["key Tab".into(), click(480, CAMERA_HEADER), click(480, LIGHT_HEADER)] {
        act(&step);
        desktop.wait_for_rest();
    }
    for (path, says) in [("good.exr", "Lit by good.exr"), ("bad.hdr", "bad.hdr: it is truncated")] {
        // The field gets the keyboard focus only after a frame has seen the click.
        act(&format!("{} sleep 0.5", click(620, PATH_FIELD)));
        act("key ctrl+a");
        act(&format!("type {path}"));
        act("key Return");
        desktop.wait_for(says, |it| it.errors().contains(says));
        assert_eq!(desktop.view().value("--environment"), "good.exr");
    }
    desktop.quit();
}
