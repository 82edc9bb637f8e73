//! The real window, driven by keys and mouse.

use std::thread::sleep;
use std::time::Duration;

use clipspace::glam::DVec3;

use crate::captures::{groups, replay};
use crate::desktop::Desktop;
use crate::framing::scan;
use crate::model::{FLAT, GREEN, Model, RED, red_square};
use crate::support::{PROGRAM, Sandbox};

pub const FACING: &str = "model.gltf --eye 0,0,5 --target 0,0,0 --size 400x300";

fn open(flags: &str) -> Desktop {
    Desktop::open(red_square(), |sandbox| sandbox.command(&format!("{FACING} {FLAT} {flags}")))
}

#[test]
fn fly_toggle_resize_and_quit() {
    let desktop = open("--validate");
    assert_eq!(desktop.title(), "model.gltf — perspective — clipspace");
    let start = desktop.view();
    desktop.xdotool("keydown w sleep 0.3 keyup w");
    let flown = desktop.view_after(&start);
    assert!(flown.eye().z < 5.0 && flown.eye().truncate().length() < 1e-9, "{flown:?}");

    desktop.xdotool("key p");
    desktop.wait_for("the title", |it| it.title() == "model.gltf — orthographic — clipspace");
    let height: f64 = desktop.view().value("--height").parse().unwrap();
    assert!((height / flown.eye().z - 2.0 * 30_f64.to_radians().tan()).abs() < 1e-3);

    for size in ["1 300", "640 2", "500 240"] {
        desktop.xdotool(&format!("windowsize --sync WINDOW {size}"));
        desktop.wait_for("the new size", |it| it.view().value("--size") == size.replace(' ', "x"));
    }
    let picture = desktop.screenshot("clipspace-001.png");
    assert_eq!((picture.dimensions(), picture.get_pixel(250, 120).0), ((500, 240), RED));
    desktop.quit();
}

#[test]
fn the_mouse_looks_orbits_pans_and_zooms() {
    let desktop = open("--validate");
    let drag = |button: u8| {
        let before = desktop.view();
        let motion = "mousemove_relative 20 0 sleep 0.05 mousemove_relative 20 0";
        desktop.xdotool(&format!(
            "mousemove --window WINDOW 200 150 mousedown {button} sleep 0.2 {motion} mouseup {button}"
        ));
        (desktop.view_after(&before), before)
    };
    let (panned, start) = drag(2);
    assert!(panned.gaze() == start.gaze() && (panned.eye().x + 40.0 / 300.0 * 5.7735).abs() < 1e-3, "{panned:?}");
    let (orbited, _) = drag(1);
    assert!(
        orbited.gaze().x > 0.1 && orbited.point("--target").abs_diff_eq(panned.point("--target"), 1e-3),
        "{orbited:?}"
    );
    let (looked, _) = drag(3);
    assert!(looked.eye() == orbited.eye() && looked.gaze().x > orbited.gaze().x + 0.03, "{looked:?}");

    desktop.xdotool("mousemove --window WINDOW 200 150 click 4");
    let zoomed = desktop.view_after(&looked);
    assert!((zoomed.eye() - looked.eye()).normalize().abs_diff_eq(looked.gaze(), 1e-3), "{zoomed:?}");
    desktop.xdotool("key 7");
    assert!(desktop.view_after(&zoomed).gaze().abs_diff_eq(DVec3::NEG_Y, 1e-5));
    desktop.quit();
}

#[test]
fn it_rests_when_nothing_changes_and_when_a_held_key_loses_the_focus() {
    let desktop = open("");
    let rests = |it: &Desktop| {
        let frames = it.frames();
        it.xdotool("mousemove --window WINDOW 200 200 mousemove --window WINDOW 210 220");
        sleep(Duration::from_millis(700));
        it.frames() == frames
    };
    desktop.wait_for("rest", rests);

    let frames = desktop.frames();
    desktop.xdotool("keydown s");
    desktop.wait_for("flight", |it| it.frames() > frames + 5);
    let root = desktop.xdotool("search --maxdepth 0 --name .*");
    desktop.xdotool(&format!("windowfocus {}", root.trim()));
    desktop.wait_for("rest", rests);
    desktop.xdotool("keyup s windowfocus --sync WINDOW");
    desktop.quit();
}

#[test]
fn memory_does_not_grow_in_flight_even_while_frozen() {
    let desktop = Desktop::open(Sandbox::new(), |sandbox| sandbox.command("--objects 100 --size 200x150"));
    desktop.xdotool("key f keydown s");
    let [early, late] = [30, 100].map(|more| {
        let frames = desktop.frames();
        desktop.wait_for("flight", |it| it.frames() > frames + more);
        desktop.mebibytes()
    });
    assert!(late < early + 40, "from {early} MiB to {late}");
    desktop.quit();
}

#[test]
fn a_failed_load_says_why_and_keeps_the_scene() {
    let desktop = open("--validate");
    desktop.sandbox.write("model.gltf", "");
    desktop.xdotool("key F5");
    desktop.wait_for("the error", |it| it.errors().contains("model.gltf: the file is empty"));
    assert_eq!(desktop.screenshot("clipspace-001.png").get_pixel(200, 150).0, RED);
    assert_eq!(desktop.quit().files(), ["clipspace-001.png", "model.gltf"]);
}

/// The cursor is measured in physical pixels, whatever the display's scale factor.
#[test]
fn a_click_picks_the_surface_under_it_at_double_scale() {
    let desktop = Desktop::open(red_square(), |sandbox| {
        let mut command = sandbox.command(&format!("{FACING} {FLAT} --validate"));
        command.env("WINIT_X11_SCALE_FACTOR", "2");
        command
    });
    desktop.xdotool("mousemove --window WINDOW 230 180 click 1");
    // The marker is a pink dot, in a ring.
    desktop.wait_for("the marker", |it| it.pixel(230, 180) == [255, 110, 199]);
    assert!(
        desktop.screenshot("clipspace-001.png").pixels().all(|pixel| pixel.0[1..] == [0, 0]),
        "F2 saves the scene alone"
    );
    desktop.quit();
}

#[test]
fn f12_saves_one_capture_however_renderdoc_was_started() {
    let by_flag = open("--renderdoc");
    let by_renderdoccmd = Desktop::open(red_square(), |sandbox| {
        let mut command = sandbox.program("renderdoccmd");
        command
            .args(["capture", "-w", "-d", ".", "-c"])
            .arg(sandbox.path("chosen"))
            .arg(PROGRAM)
            .args(FACING.split(' '));
        command
    });
    for (desktop, stem) in [(by_flag, "clipspace-001"), (by_renderdoccmd, "chosen")] {
        desktop.xdotool("key F12");
        desktop.wait_for("the capture", |it| it.errors().contains(".rdc"));
        let frames = desktop.frames();
        desktop.xdotool("key s");
        desktop.wait_for("later frames", |it| it.frames() > frames + 2);

        let sandbox = desktop.quit();
        let [capture, model] = &sandbox.files()[..] else { panic!("{:?}", sandbox.files()) };
        assert!(capture.starts_with(stem) && model == "model.gltf", "{capture}");
        assert!(groups(&replay(&sandbox, capture)).contains(&"square / paint"));
    }
}

#[test]
fn a_pointer_whose_raw_motion_is_absolute_looks_by_its_steps() {
    let desktop = open("");
    let start = desktop.view();
    desktop.point_absolutely(&[[200, 150]]);
    desktop.xdotool("mousedown 3 sleep 0.2");
    desktop.point_absolutely(&[[201, 150], [202, 150], [203, 150]]);
    desktop.xdotool("mouseup 3");
    let degrees = desktop.view_after(&start).gaze().angle_between(start.gaze()).to_degrees();
    assert!((0.1..1.0).contains(&degrees), "{degrees}");
    desktop.quit();
}

#[test]
fn a_hidden_window_draws_nothing_and_goes_on_when_it_is_shown() {
    // The orrery turns, so this window never rests while it is seen.
    let desktop = Desktop::open(Sandbox::new(), |sandbox| sandbox.command("--objects 100 --size 200x150"));
    let goes_on = || {
        let frames = desktop.frames();
        desktop.wait_for("frames", |it| it.frames() > frames + 5);
    };
    goes_on();
    desktop.xdotool("windowunmap --sync WINDOW");
    desktop.wait_for_rest();
    desktop.xdotool("windowmap --sync WINDOW");
    goes_on();
    desktop.xdotool("windowfocus --sync WINDOW");
    desktop.quit();
}

#[test]
fn a_blank_window_says_why_and_home_frames_the_bulk() {
    let sandbox = Sandbox::new();
    sandbox.write("scan.obj", scan(true, &[[9000, 0, 0]]));
    let desktop = Desktop::open(sandbox, |it| it.command("scan.obj --eye 9,9,50 --target 9,9,90 --size 400x300"));
    desktop.wait_for_state("the cause", |state| state.blank.as_deref() == Some("Behind"));
    let start = desktop.view();
    desktop.xdotool("key Home");
    let framed = desktop.view_after(&start);
    assert!(
        framed.point("--target").distance(DVec3::new(14.5, 14.5, 0.0)) < 0.1 && framed.eye().length() < 60.0,
        "{framed:?}"
    );
    desktop.quit();
}

#[test]
fn a_large_cloud_is_thinned_until_the_camera_rests() {
    let sandbox = Sandbox::new();
    let header = "ply\nformat binary_little_endian 1.0\nelement vertex 200000\n\
        property float x\nproperty float y\nproperty float z\nend_header\n";
    let coordinates = (0..200_000).flat_map(|at| [at % 500, at / 500, 0]).flat_map(|it| (it as f32).to_le_bytes());
    sandbox.write("cloud.ply", header.bytes().chain(coordinates).collect::<Vec<_>>());
    let desktop = Desktop::open(sandbox, |it| it.command("cloud.ply --size 200x150"));
    desktop.wait_for("a quarter of the points, and then all", |it| {
        let percentages = it.states().into_iter().map(|state| (100.0 * state.point_share).round());
        percentages.skip_while(|&percent| percent != 25.0).any(|percent| percent == 100.0)
    });
    desktop.quit();
}

/// OpenGL's context belongs to one thread at a time.
#[test]
fn a_model_is_uploaded_from_another_thread_on_opengl_too() {
    let desktop = open("--backend gl");
    let mut green = Model::default();
    green.tile("square", GREEN, DVec3::ZERO, 1.0);
    green.tile("another", GREEN, DVec3::X * 9.0, 1.0);
    std::fs::copy(green.in_sandbox().path("model.gltf"), desktop.sandbox.path("model.gltf")).unwrap();
    desktop.xdotool("key F5");
    desktop.wait_for_state("the new model", |state| state.objects == 2);
    assert_eq!(desktop.screenshot("clipspace-001.png").get_pixel(200, 150).0, GREEN);
    desktop.quit();
}

#[test]
fn a_pasted_matrix_or_pasted_flags_become_the_camera() {
    let desktop = open("");
    let paste = |text: &str| {
        let before = desktop.view();
        desktop.copy(text);
        desktop.xdotool("key ctrl+v");
        desktop.wait_for("the paste", |it| it.view() != before);
        desktop.view()
    };
    let start = desktop.view();
    let posed = paste("0 0 1 8\n0 1 0 0\n-1 0 0 0\n0 0 0 1");
    assert_eq!((posed.eye(), posed.gaze(), posed.value("--fov")), (8.0 * DVec3::X, DVec3::NEG_X, "60"));
    let with_lens = paste("1 PINHOLE 800 600 900 700 380 310");
    assert_eq!((with_lens.eye(), with_lens.value("--intrinsics")), (posed.eye(), "450,350,190,155"));
    assert_eq!(paste(&start.0), start);

    desktop.copy("1 2 3");
    desktop.xdotool("key ctrl+v");
    desktop
        .wait_for("the complaint", |it| it.errors().contains("Cannot paste: a 4x4 matrix has 16 numbers, but found 3"));
    desktop.wait_for_state("the complaint in the window", |state| {
        state.notice.as_ref().is_some_and(|notice| notice.is_error && notice.text.starts_with("Cannot paste"))
    });
    desktop.quit();
}

#[test]
fn pasting_a_copied_view_restores_its_shading() {
    let desktop = open("");
    let press = |key: &str, shading: &str| {
        desktop.xdotool(&format!("key {key}"));
        desktop.wait_for(shading, |it| it.state().is_some_and(|state| state.shading == shading));
    };
    press("m", "normals");
    let copied = desktop.view();
    press("m", "depth");
    press("ctrl+v", "normals");
    assert_eq!(desktop.view(), copied);
    desktop.quit();
}
