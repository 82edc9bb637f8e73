//! `clipspace record`: its frames, its three kinds of output, and what it leaves when it cannot finish.

use std::fs::{self, File};
use std::io::BufReader;
use std::os::unix::fs::PermissionsExt;
use std::process::{Command, Stdio};
use std::thread::sleep;
use std::time::Duration;

use clipspace::glam::{DMat4, DQuat, DVec2, DVec3};
use image::AnimationDecoder;
use serde_json::{Value, json};

use crate::lost_work::VIDEOS;
use crate::model::{BLACK, FLAT, GREEN, Model, RED, paint, red_square, square_of};
use crate::motion::with_dolly;
use crate::support::{PROGRAM, Sandbox, fail, matrix, succeed};

const SMALL: &str = "model.gltf --eye 0,0,5 --target 0,0,0 --size 64x48 --msaa 1 --validate";

fn transforms(sandbox: &Sandbox) -> Value {
    serde_json::from_slice(&fs::read(sandbox.path("out/transforms.json")).unwrap()).unwrap()
}

fn eyes(transforms: &Value) -> Vec<DVec3> {
    transforms["frames"]
        .as_array()
        .unwrap()
        .iter()
        .map(|it| matrix(&it["transform_matrix"]).w_axis.truncate())
        .collect()
}

fn names_in_out(sandbox: &Sandbox) -> Vec<String> {
    let mut names: Vec<_> =
        fs::read_dir(sandbox.path("out")).unwrap().map(|it| it.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

#[test]
fn a_turntables_cameras_circle_the_target_and_project_onto_its_pictures() {
    let (mut model, spot) = (Model::default(), DVec3::new(0.8, 0.2, -0.5));
    let mesh = model.square("spot", paint(GREEN));
    let flat = DMat4::from_rotation_x(-std::f64::consts::FRAC_PI_2);
    model.place(mesh, DMat4::from_translation(spot) * flat * DMat4::from_scale(DVec3::splat(0.15)));
    let sandbox = model.in_sandbox();
    for lens in ["--fov 40 --shift 0.1,-0.05", "--projection ortho --clip opengl"] {
        sandbox.text(&format!(
            "record model.gltf -o out/ --eye 0,4,3 --target 0,0,0 --size 160x120 --frames 6 {FLAT} {lens}"
        ));
        let json = transforms(&sandbox);
        let [focal, centre] =
            [["fl_x", "fl_y"], ["cx", "cy"]].map(|it| DVec2::from(it.map(|name| json[name].as_f64().unwrap())));
        for ((frame, eye), sixths) in json["frames"].as_array().unwrap().iter().zip(eyes(&json)).zip(0..) {
            let turn = DQuat::from_rotation_y(-f64::from(sixths) * 60_f64.to_radians());
            assert!(eye.abs_diff_eq(turn * DVec3::new(0.0, 4.0, 3.0), 1e-9), "{eye}");
            let seen = matrix(&frame["transform_matrix"]).inverse().transform_point3(spot);
            let depth = if json["camera_model"] == "PINHOLE" { -seen.z } else { 1.0 };
            let pixel = centre + focal * DVec2::new(seen.x, -seen.y) / depth;
            let picture =
                image::open(sandbox.path("out").join(frame["file_path"].as_str().unwrap())).unwrap().into_rgb8();
            assert_eq!(picture.get_pixel(pixel.x as u32, pixel.y as u32).0, GREEN, "{lens}, frame {sixths}");
        }
    }
}

#[test]
fn a_turntable_with_no_eye_given_never_crops_a_long_model() {
    let mut model = Model::default();
    let mesh = model.square("plank", paint(GREEN));
    let lying = DMat4::from_rotation_y(0.5) * DMat4::from_rotation_x(-1.5);
    model.place(mesh, lying * DMat4::from_scale(DVec3::new(0.3, 4.0, 1.0)));
    let sandbox = model.in_sandbox();
    sandbox.text(&format!("record model.gltf -o out/ --size 60x80 --frames 12 {FLAT}"));
    for name in names_in_out(&sandbox).iter().filter(|name| name.ends_with("png")) {
        let picture = image::open(sandbox.path("out").join(name)).unwrap().into_rgb8();
        assert!(picture.enumerate_pixels().all(|(x, y, it)| it.0 == BLACK || x % 59 > 0 && y % 79 > 0), "{name}");
    }
}

#[test]
fn a_ride_keeps_time_and_a_second_recording_replaces_only_the_first() {
    let sandbox = with_dolly();
    let ride = |flags: &str| {
        sandbox.text(&format!("record model.gltf --camera dolly --size 32x24 -o out/ {flags}"));
        eyes(&transforms(&sandbox)).iter().map(|eye| eye.x).collect::<Vec<_>>()
    };
    assert_eq!(ride("--fps 2"), [0.0, 0.5, 1.0, 1.5]);
    sandbox.write("out/notes.txt", "mine");
    assert_eq!(ride("--fps 4 --frames 3 --time 1"), [1.0, 1.25, 1.5]);
    assert_eq!(ride("--frames 2"), [0.0, 1.0]);
    assert_eq!(names_in_out(&sandbox), ["frame_000000.png", "frame_000001.png", "notes.txt", "transforms.json"]);

    sandbox.write("out/transforms.json", "{}");
    assert!(sandbox.error(1, "record model.gltf -o out").contains("is not from an earlier recording"));
}

#[test]
fn a_gif_has_its_frames_its_colours_and_its_length() {
    let sandbox = red_square();
    for (background, corner) in [("000000", [0, 0, 0, 255]), ("transparent", [0; 4])] {
        sandbox.text(&format!("record {SMALL} --shading unlit --background {background} -o o.gif --frames 6 --fps 30"));
        let decoder = image::codecs::gif::GifDecoder::new(BufReader::new(File::open(sandbox.path("o.gif")).unwrap()));
        let frames = decoder.unwrap().into_frames().collect_frames().unwrap();
        assert_eq!(
            frames.iter().map(|frame| Duration::from(frame.delay())).sum::<Duration>(),
            Duration::from_millis(200)
        );
        // Half a turn on, the square faces away.
        let middles = [0, 3].map(|frame| frames[frame].buffer().get_pixel(32, 24).0);
        assert_eq!(
            (frames.len(), middles, frames[0].buffer().get_pixel(0, 0).0),
            (6, [[255, 0, 0, 255], corner], corner)
        );
    }
}

#[test]
fn a_video_decodes_to_what_was_drawn_whatever_its_name_and_size() {
    let sandbox = red_square();
    sandbox.text(&format!("record {} {FLAT} --output=-a:b.mp4 --frames 4", SMALL.replace("64x48", "63x48")));
    let mut decode = sandbox.program("ffmpeg");
    succeed(decode.args("-loglevel error -i ./-a:b.mp4 %d.png".split(' ')));
    assert_eq!(sandbox.files(), ["-a:b.mp4", "1.png", "2.png", "3.png", "4.png", "model.gltf"]);
    for (name, color) in [("1.png", RED), ("3.png", BLACK)] {
        let middle = image::open(sandbox.path(name)).unwrap().into_rgb8().get_pixel(31, 24).0;
        assert!(middle.iter().zip(color).all(|(it, wanted)| it.abs_diff(wanted) < 12), "{middle:?}");
    }
}

#[test]
fn every_kind_of_video_keeps_its_colours() {
    let sandbox = red_square();
    // ffmpeg cannot read an animated WebP.
    for extension in VIDEOS.into_iter().filter(|&extension| extension != "webp") {
        sandbox.text(&format!("record {SMALL} --background 00c800 -o o.{extension} --frames 2"));
        let decode = format!("-loglevel error -y -i o.{extension} -frames:v 1 first.png");
        succeed(sandbox.program("ffmpeg").args(decode.split(' ')));
        let corner = image::open(sandbox.path("first.png")).unwrap().into_rgb8().get_pixel(2, 2).0;
        assert!(corner.iter().zip([0, 200, 0]).all(|(it, wanted)| it.abs_diff(wanted) <= 3), "{extension}: {corner:?}");
    }
}

#[test]
fn a_transparent_gif_warns_of_what_is_translucent_but_not_of_smooth_edges() {
    let glass = json!({ "alphaMode": "BLEND", "pbrMetallicRoughness": { "baseColorFactor": [1, 0, 0, 0.3] } });
    for (material, warnings) in [(glass, 1), (paint(RED), 0)] {
        let sandbox = square_of(|_| material, DMat4::from_rotation_z(0.3));
        let flags = "--eye 0,0,5 --target 0,0,0 --size 64x48 --msaa 4 --background transparent --frames 1";
        let report = sandbox.json(&format!("record model.gltf {flags} -o o.gif"));
        assert_eq!(report["warnings"].to_string().matches("translucent").count(), warnings);
    }
}

#[test]
fn a_clip_whose_first_key_is_late_starts_and_loops_there() {
    let mut model = Model::default();
    model.tile("square", RED, DVec3::ZERO, 1.0);
    model.add("cameras", json!({ "type": "perspective", "perspective": { "yfov": 1, "znear": 0.1 } }));
    let node = model.add("nodes", json!({ "camera": 0 }));
    let (input, output) = (model.accessor(&[[8.0], [10.0]]), model.accessor(&[[0.0, 0.0, 5.0], [2.0, 0.0, 5.0]]));
    let channels = json!([{ "sampler": 0, "target": { "node": node, "path": "translation" } }]);
    model.add("animations", json!({ "samplers": [{ "input": input, "output": output }], "channels": channels }));
    let sandbox = model.in_sandbox();
    for (flags, expected) in [
        ("--fps 2", &[0.0, 0.5, 1.0, 1.5][..]),
        ("--fps 1 --frames 5", &[0.0, 1.0, 2.0, 1.0, 2.0]),
        ("--fps 1 --time 7", &[0.0, 0.0, 1.0]),
    ] {
        sandbox.text(&format!("record model.gltf --camera 0 --size 16x16 --quality draft -o out/ {flags}"));
        assert_eq!(eyes(&transforms(&sandbox)).iter().map(|eye| eye.x).collect::<Vec<_>>(), expected, "{flags}");
    }
}

#[test]
fn with_no_ffmpeg_or_a_failing_one_the_old_file_stays() {
    let (sandbox, tools) = (red_square(), Sandbox::new());
    sandbox.write("o.mp4", "old");
    let record =
        |model: &str| fail(1, sandbox.command(&format!("record {model} -o o.mp4")).env("PATH", tools.path("")));
    assert!(record("absent.gltf").contains("a video needs ffmpeg, which is not on the PATH"));

    let script = "printf '#!/bin/sh\\nfor last; do :; done\\n[ $# = 1 ] || echo half > $last\\necho no codec >&2; exit 3' > ffmpeg";
    succeed(tools.program("sh").args(["-c", script]));
    fs::set_permissions(tools.path("ffmpeg"), fs::Permissions::from_mode(0o755)).unwrap();
    assert!(record(SMALL).contains("no codec"));
    assert_eq!(
        (sandbox.files(), fs::read(sandbox.path("o.mp4")).unwrap()),
        (vec!["model.gltf".into(), "o.mp4".into()], b"old".into())
    );
    for (output, cause) in
        [("o.png", "a recording is a .gif"), ("no/o.gif", "does not exist"), ("model.gltf/", "not a folder")]
    {
        assert!(sandbox.error(1, &format!("record {SMALL} -o {output}")).contains(cause), "{output}");
    }
}

#[test]
fn an_interrupted_recording_leaves_nothing() {
    let sandbox = red_square();
    for (output, signal) in [("o.gif", "INT"), ("o.mp4", "TERM"), ("out/", "TERM")] {
        let mut command = sandbox.command(&format!("record {SMALL} -o {output} --frames 1000000"));
        let mut process = command.stderr(Stdio::piped()).spawn().unwrap();
        while sandbox.files().len() == 1 && process.try_wait().unwrap().is_none() {
            sleep(Duration::from_millis(20));
        }
        succeed(
            Command::new("sh").args(["-c", &format!("kill -{signal} {0}; kill -{signal} {0}; true", process.id())]),
        );
        assert!(String::from_utf8(process.wait_with_output().unwrap().stderr).unwrap().contains("interrupted"));
        assert_eq!(sandbox.files(), ["model.gltf"]);
    }
}

#[test]
fn ten_times_the_frames_take_no_more_memory() {
    const PEAK: &str = "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True, stdout=2); \
                        print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)";
    let sandbox = red_square();
    let [_, few, many] = [1, 30, 300].map(|frames| {
        let line = format!("record model.gltf {FLAT} --size 320x240 --msaa 1 -o out/ --frames {frames}");
        let mut measured = sandbox.program("/usr/bin/python3");
        succeed(measured.args(["-c", PEAK, PROGRAM]).args(line.split(' '))).trim().parse::<u64>().unwrap()
    });
    // In KiB. The extra frames hold 60,000.
    assert!(many < few + 10_000, "{few}, then {many}");
}
