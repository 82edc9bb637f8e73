//! Drivers that are reset, run out of memory or wait for the display, played by a stand-in for Vulkan's loader.

use std::path::Path;
use std::process::Command;
use std::sync::OnceLock;

use image::RgbImage;

use crate::desktop::Desktop;
use crate::model::red_square;
use crate::support::{Sandbox, fail, succeed};

const FACING: &str = "--eye 0,0,5 --target 0,0,0 --size 200x150";

fn with_stand_in(sandbox: &Sandbox, line: &str) -> Command {
    const FOLDER: &str = env!("CARGO_TARGET_TMPDIR");
    static BUILT: OnceLock<String> = OnceLock::new();
    BUILT.get_or_init(|| {
        let real = succeed(Command::new("g++").arg("-print-file-name=libvulkan.so.1"));
        let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/program/stand_in_loader.cpp");
        let flags = ["-shared", "-fPIC", "-o", "libvulkan.so.1", &format!("-DREAL_LOADER={:?}", real.trim())];
        succeed(Command::new("g++").current_dir(FOLDER).args(flags).arg(source).arg("-ldl"))
    });
    let mut command = sandbox.command(&format!("{line} --backend vulkan"));
    command.env("LD_LIBRARY_PATH", FOLDER);
    command
}

#[track_caller]
fn assert_reports_loss(message: &str, eye: &str) {
    assert!(message.contains("device was lost") && message.contains(&format!("--eye {eye}")), "{message}");
    assert!(!message.contains("panicked"), "{message}");
}

#[test]
fn a_lost_device_is_an_error_that_gives_the_view_and_leaves_no_file() {
    let sandbox = red_square();
    sandbox.write("reset", "");
    for command in ["render -o out.png", "bench --frames 3"] {
        assert_reports_loss(&fail(1, &mut with_stand_in(&sandbox, &format!("{command} model.gltf {FACING}"))), "0,0,5");
    }
    assert_eq!(sandbox.files(), ["model.gltf", "reset"]);
}

#[test]
fn a_window_that_loses_its_device_gives_the_view_that_was_flown_to() {
    for keys in ["key c sleep 0.2 key c sleep 0.2 key c", "key F2", "key F5"] {
        let desktop = Desktop::open(red_square(), |sandbox| with_stand_in(sandbox, &format!("model.gltf {FACING}")));
        let start = desktop.view();
        desktop.xdotool("key 3");
        let flown = desktop.view_after(&start);
        desktop.sandbox.write("reset", "");
        desktop.xdotool(keys);
        assert_reports_loss(&desktop.failure(), flown.value("--eye"));
    }
}

/// Writes a model with `pairs` pairs of textures. Each pair takes 43 MiB with its mipmaps.
fn heavy_model(sandbox: &Sandbox, pairs: usize) {
    RgbImage::from_pixel(2048, 2048, [255, 0, 0].into()).save(sandbox.path("0.bmp")).unwrap();
    let (mut obj, mut mtl) = ("mtllib m.mtl\nv -1 -1 0\nv 1 -1 0\nv 0 1 0\nvt 0 0\n".to_owned(), String::new());
    for image in 1..=2 * pairs {
        _ = std::fs::hard_link(sandbox.path("0.bmp"), sandbox.path(format!("{image}.bmp")));
        mtl += &format!("newmtl {image}\nmap_Kd {image}.bmp\n");
        obj += &format!("usemtl {image}\nf 1/1 2/1 3/1\n");
    }
    sandbox.write("m.obj", obj);
    sandbox.write("m.mtl", mtl);
}

#[test]
fn a_model_that_fills_the_gpu_can_be_reloaded_and_one_that_overfills_it_is_named() {
    let sandbox = Sandbox::new();
    heavy_model(&sandbox, 5);
    let desktop = Desktop::open(sandbox, |sandbox| {
        let mut command = with_stand_in(sandbox, &format!("m.obj {FACING}"));
        command.env("MEMORY_MIB", "400");
        command
    });
    let reload = |pairs, objects: usize| {
        heavy_model(&desktop.sandbox, pairs);
        let points = "p 1\n".to_owned() + &"o more\np 1\n".repeat(objects - 2 * pairs - 1);
        desktop.sandbox.write("m.obj", std::fs::read_to_string(desktop.sandbox.path("m.obj")).unwrap() + &points);
        desktop.xdotool("key F5");
    };
    reload(5, 31);
    desktop.wait_for_state("the model again", |state| state.objects == 31);
    assert!(!desktop.errors().contains("memory"), "{}", desktop.errors());

    reload(10, 32);
    desktop.wait_for("the error", |it| it.errors().contains("m.obj: the graphics device ran out of memory"));
    reload(1, 33);
    desktop.wait_for_state("a smaller model", |state| state.objects == 33);
    desktop.quit();
}

#[test]
fn a_frames_time_leaves_out_the_wait_for_the_display() {
    const VSYNC_MS: u32 = 500;
    let desktop = Desktop::open(red_square(), |sandbox| {
        let mut command = with_stand_in(sandbox, &format!("model.gltf {FACING}"));
        command.env("VSYNC_MS", VSYNC_MS.to_string());
        command
    });
    desktop.xdotool("keydown s");
    desktop.wait_for_state("a frame with no wait in it", |state| state.milliseconds < f64::from(VSYNC_MS));
    desktop.xdotool("keyup s");
    desktop.quit();
}
