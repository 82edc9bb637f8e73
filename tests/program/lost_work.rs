//! No command replaces a file that it reads, or leaves a broken file in place of a good one.

use std::fs;

use serde_json::json;

use crate::model::{FLAT, red_square};
use crate::support::{PROGRAM, Sandbox, fail};

pub const VIDEOS: [&str; 9] = ["mp4", "m4v", "mov", "mkv", "webm", "avi", "ogv", "webp", "apng"];
const SMALL: &str = "--size 32x24 --msaa 1 --quality draft";

/// The command must fail with this `cause`, and leave `file` and the folder's list of names as they were.
#[track_caller]
fn assert_kept(sandbox: &Sandbox, file: &str, line: &str, cause: &str) {
    let before = (fs::read(sandbox.path(file)).unwrap(), sandbox.files());
    let error = sandbox.error(1, &format!("{line} {SMALL}"));
    assert!(error.contains(cause), "{line}: {error}");
    assert!((fs::read(sandbox.path(file)).unwrap(), sandbox.files()) == before, "{line}");
}

fn write_picture(sandbox: &Sandbox, name: &str) {
    image::RgbImage::from_pixel(4, 3, image::Rgb([200, 30, 30])).save(sandbox.path(name)).unwrap();
}

#[test]
fn no_output_replaces_a_side_file_by_any_of_its_names() {
    let sandbox = Sandbox::new();
    sandbox.write("chair.obj", "mtllib m.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nusemtl a\nf 1/1 2/1 3/1\n");
    sandbox.write("m.mtl", "newmtl a\nmap_Kd C:\\art\\Chair.PNG\nmap_Ke glow.gif\nnewmtl unused\nmap_Ks shine.png\n");
    write_picture(&sandbox, "shine.png");
    write_picture(&sandbox, "chair.png");
    write_picture(&sandbox, "glow.gif");
    sandbox.write_environment("sky.hdr", |_, _| [1.0; 3]);
    std::os::unix::fs::symlink("chair.png", sandbox.path("link.png")).unwrap();
    for (file, line, cause) in [
        ("chair.png", "render chair.obj -o chair.png", "files that this command reads"),
        ("chair.png", "render . -o ./link.png", "files that this command reads"),
        ("chair.png", "capture chair.obj -o chair.png", "files that this command reads"),
        ("shine.png", "render chair.obj -o shine.png", "that the model names"),
        ("m.mtl", "render chair.obj -o m.mtl", "files that this command reads"),
        ("glow.gif", "record chair.obj -o glow.gif --frames 2", "files that this command reads"),
        ("sky.hdr", "render chair.obj --environment sky.hdr -o sky.hdr", "the environment map"),
    ] {
        assert_kept(&sandbox, file, line, cause);
    }
}

#[test]
fn no_output_replaces_a_photograph_even_if_it_is_not_shown() {
    let sandbox = red_square();
    sandbox.write("cameras.txt", "1 PINHOLE 4 3 5 5 2 1.5\n");
    sandbox.write("images.txt", "1 1 0 0 0 0 0 5 1 a.png\n\n2 1 0 0 0 1 0 5 1 b.png\n\n");
    write_picture(&sandbox, "a.png");
    write_picture(&sandbox, "b.png");
    for line in ["images.txt --camera a.png", "images.txt --camera b.png", "model.gltf --views images.txt"] {
        assert_kept(&sandbox, "a.png", &format!("render {line} -o a.png"), "the photograph of one of the cameras");
    }
}

#[test]
fn a_recording_replaces_only_what_the_earlier_one_lists_and_never_its_own_input() {
    let sandbox = red_square();
    let record = |frames: u32| format!("record model.gltf -o shots/ --frames {frames}");
    sandbox.text(&format!("{} {SMALL}", record(3)));
    assert_kept(&sandbox, "shots/transforms.json", "record shots -o shots/ --frames 2", "the model itself");
    assert_kept(&sandbox, "shots/frame_000000.png", &format!("{} --views shots", record(2)), "the file of views");

    sandbox.write("shots/frame_000004.png", "mine");
    assert_kept(&sandbox, "shots/frame_000004.png", &record(5), "frame_000004.png is there already");
    // A list that has been edited may name anything.
    let list = fs::read_to_string(sandbox.path("shots/transforms.json")).unwrap();
    sandbox.write("shots/transforms.json", list.replace("frame_000001.png", "../model.gltf"));
    sandbox.text(&format!("{} {SMALL}", record(1)));
    let is_there = [0, 1, 2, 4].map(|frame| sandbox.path(format!("shots/frame_00000{frame}.png")).exists());
    assert_eq!((is_there, sandbox.path("model.gltf").exists()), ([true, true, false, true], true));
}

#[test]
fn a_full_disk_is_an_error_and_keeps_the_old_file_of_every_kind() {
    let sandbox = red_square();
    for extension in VIDEOS.into_iter().chain(["gif"]) {
        let name = format!("out.{extension}");
        let line = format!("record model.gltf -o {name} --frames 4 {FLAT} {SMALL}");
        sandbox.text(&line);
        let (whole, files) = (fs::read(sandbox.path(&name)).unwrap(), sandbox.files());
        // The limit falls in the last bytes, which are written only as the file is closed.
        let mut limited = sandbox.program("env");
        limited.args(["--ignore-signal=XFSZ", "MESA_SHADER_CACHE_DISABLE=true", "prlimit"]);
        limited.arg(format!("--fsize={}", whole.len() - 1)).arg(PROGRAM).args(line.split(' '));
        assert!(fail(1, &mut limited).contains(&format!("cannot write {name}")), "{name}");
        assert!(fs::read(sandbox.path(&name)).unwrap() == whole && sandbox.files() == files, "{name}");
    }
}

#[test]
fn every_warning_is_in_the_json_too() {
    let sandbox = red_square();
    let mirrored = json!([[-1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 4], [0, 0, 0, 1]]);
    let frames = json!([{ "file_path": "a", "transform_matrix": mirrored }]);
    sandbox.write("transforms.json", json!({ "fl_x": 9, "w": 8, "h": 8, "frames": frames }).to_string());
    for command in
        ["info", "trace --point 0,0,0", "render -o o.png --size 8x8", "record -o o.gif --size 8x8 --frames 1"]
    {
        let line = format!("{command} model.gltf --views transforms.json --time 3 --objects 5 --json");
        let output = sandbox.command(&line).output().unwrap();
        let report: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
        let (printed, listed) = (String::from_utf8(output.stderr).unwrap(), report["warnings"].as_array().unwrap());
        let printed: Vec<_> = printed.lines().filter(|line| line.starts_with("warning: ")).collect();
        assert!(printed.len() >= 3 && printed.len() == listed.len(), "{command}: {printed:?} and {listed:?}");
        assert!(printed.iter().zip(listed).all(|(line, warning)| line.ends_with(warning.as_str().unwrap())));
    }
}
