//! The command line's promises: its flags, its JSON fields and its exit statuses. Scripts lean on all three.

use std::process::Stdio;

use clipspace::glam::{DVec3, DVec4};
use serde_json::{Value, json};

use crate::model::{Model, RED, red_square};
use crate::support::{Sandbox, matrix, numbers, succeed};

const VIEW: &str = "--no-grid --frustum-size --direction --axes --frustums --no-frustums --photo \
    --eye --target --up --camera --projection --fov --fov-x --height --shift --near --far --clip \
    --reverse-z --size --no-cull --shading --background --msaa --objects --no-occlusion --quality --sun --environment \
    --exposure --edges --animation --time --views --intrinsics";
const DEVICE: &str = "--backend --adapter --validate";
const FRAME_FIELDS: &str = "objects visible occluded draw_calls triangles_drawn adapter near far flags \
    matrices/view_from_world/3/3 matrices/clip_from_view/3/3";

#[track_caller]
fn assert_has(report: &Value, fields: &str) {
    for field in fields.split_whitespace() {
        assert!(report.pointer(&format!("/{field}")).is_some(), "no {field} in {report}");
    }
}

#[test]
fn every_flag_is_still_there_and_every_help_has_examples() {
    for (command, flags) in [
        ("", format!("{VIEW} {DEVICE} --renderdoc --version")),
        ("render", format!("{VIEW} {DEVICE} --json -o, --output --observer --space --point")),
        ("capture", format!("{VIEW} {DEVICE} --json -o, --output")),
        ("record", format!("{VIEW} {DEVICE} --json -o, --output --frames --fps")),
        ("bench", format!("{VIEW} {DEVICE} --json --frames")),
        ("trace", "--eye --target --up --projection --fov --fov-x --height --shift --near --far --clip --reverse-z --size --json --point --camera --animation --time --views --intrinsics --direction --axes".into()),
        ("info", "--json --objects --animation --time --views --direction --axes".into()),
        ("explain", "--json --clip --point --layout --size --direction --axes --reverse-z --no-reverse-z --near --far --to --up --camera".into()),
        ("completions", "--json".into()),
    ] {
        let help = Sandbox::new().text(&format!("{command} --help"));
        assert!(help.contains("Examples:"), "{command}");
        for flag in flags.split_whitespace() {
            assert!(help.split_whitespace().any(|word| word == flag), "{command} has lost {flag}");
        }
    }
}

#[test]
fn every_spelling_of_a_value_is_still_taken() {
    let sandbox = Sandbox::new();
    let trace = |flags: &str| sandbox.json(&format!("trace --point 1,2,-3 --target 1,1,-1 {flags}"));
    for same in [
        &["--clip webgpu", "--clip d3d", "--clip metal"][..],
        &["--projection orthographic", "--projection ortho"],
        &[
            "",
            "--projection perspective",
            "--projection persp",
            "--clip vulkan",
            "--up y",
            "--fov 60",
            "--size 1280x720",
        ],
        &[
            "",
            "--shading lit",
            "--shading unlit",
            "--shading normals",
            "--shading depth",
            "--shading wireframe",
            "--msaa 4",
        ],
        &["--clip opengl", "--clip gl"],
        &["", "--no-cull", "--no-occlusion", "--background #fff", "--background 00aa11", "--objects 5"],
        &["--eye 4,5,6", "--eye (4,5,6)", "--eye [4,5,6]"],
        &["--up z", "--up 0,0,2"],
        &["--up -x", "--up -1,0,0"],
        &["--eye -1,-2,-3 --shift -0.1,0", "--eye=-1,-2,-3 --shift=-0.1,0"],
    ] {
        same[1..].iter().for_each(|flags| assert_eq!(trace(flags), trace(same[0]), "{flags}"));
    }
}

#[test]
fn every_json_field_is_still_there() {
    let sandbox = red_square();
    assert_has(&sandbox.json("render model.gltf -o out.png --size 8x8"), FRAME_FIELDS);
    assert_has(&sandbox.json("capture model.gltf -o out.rdc --size 8x8"), FRAME_FIELDS);
    assert_has(
        &sandbox.json("info --objects 100"),
        "triangles lines points objects bounds/min/2 bounds/max/2 warnings \
         cameras/0/name cameras/0/projection cameras/0/fov_y cameras/0/near cameras/0/far cameras/0/eye/2 \
         cameras/0/gaze/2 cameras/0/up/2 animations/0/name animations/0/duration",
    );
    assert_has(
        &sandbox.json("trace --point 0,0,-1"),
        "world/3 view/3 clip/3 ndc/2 pixel/1 outside \
         matrices/view_from_world/3/3 matrices/clip_from_view/3/3 matrices/pixel_from_ndc/3/3",
    );
    assert_has(
        &sandbox.json("explain 1,0,0,0,0,-1,0,0,0,0,-1.25,-2.5,0,0,-1,0"),
        "kind layout problems includes_view matrix notes point readings/0/clip readings/0/handedness readings/0/reverse_z \
         readings/0/near readings/0/far readings/0/fov_y readings/0/aspect readings/0/shift readings/0/eye \
         readings/0/gaze readings/0/up readings/0/flags",
    );
    assert_has(&sandbox.json("record model.gltf -o out.gif --size 8x8 --frames 1"), "kind frames fps adapter");
    assert_has(&sandbox.json("completions zsh"), "shell script");
}

#[test]
fn bench_reports_each_stage() {
    let report = Sandbox::new().json("bench --objects 300 --size 64x36 --frames 5 --validate");
    assert_eq!((&report["frames"], &report["objects"]), (&json!(5), &json!(300)));
    assert_has(&report, "adapter pose_ms/median pose_ms/p99");
    for stage in ["cull_ms", "encode_ms", "frame_ms", "visible"] {
        let [median, p99] = ["median", "p99"].map(|name| report[stage][name].as_f64().unwrap());
        assert!(0.0 < median && median <= p99, "{stage}");
    }
}

#[test]
fn trace_gives_the_worked_example_and_its_own_matrices() {
    let line = "trace --point 1,1,0 --eye 3,2,5 --target 0,0,0 --size 800x600 --near 1 --far 10";
    let report = Sandbox::new().json(line);
    let clip = DVec4::from_slice(&numbers(&report["clip"]));
    assert!(clip.abs_diff_eq(DVec4::new(1.113_916, -1.349_234, 4.837_008, 5.353_307), 1e-6));
    let [projection, view] = ["clip_from_view", "view_from_world"].map(|name| matrix(&report["matrices"][name]));
    assert!((projection * view * DVec4::new(1.0, 1.0, 0.0, 1.0)).abs_diff_eq(clip, 1e-12));
    assert!(Sandbox::new().text(line).contains("483.231992"));
}

#[test]
fn trace_names_the_planes_and_survives_the_eyes_own_plane() {
    let trace = |point: &str| Sandbox::new().json(&format!("trace --point {point}"));
    assert_eq!(trace("0,50,-5")["outside"], json!(["top"]));
    assert_eq!(trace("-900,0,-101")["outside"], json!(["left", "far"]));
    let beside_the_eye = trace("1,0,0");
    assert_eq!((&beside_the_eye["ndc"], &beside_the_eye["pixel"]), (&Value::Null, &Value::Null));
}

#[test]
fn the_printed_flags_bring_the_same_picture_back() {
    let sandbox = Sandbox::new();
    let first =
        sandbox.render("--objects 400 --size 96x64 --camera aerial --projection ortho --shift 0.1,0 --clip opengl --shading normals --background 0a0b0c");
    let again = sandbox.render(&format!("--objects 400 {}", first.report["flags"].as_str().unwrap()));
    assert!(first.differences(&again) < 20);
}

#[test]
fn an_eye_alone_may_be_in_the_middle_of_the_model() {
    let report = red_square().json("render model.gltf -o out.png --size 8x8 --eye 0,0,0");
    assert!(report["flags"].as_str().unwrap().starts_with("--eye 0,0,0 --target -"));
}

#[test]
fn a_model_too_large_for_f32_is_refused_by_name() {
    let mut model = Model::default();
    model.tile("vast", RED, DVec3::ZERO, 1e30);
    assert!(model.in_sandbox().error(1, "render model.gltf -o out.png").contains("model.gltf: it spans more than"));
}

#[test]
fn wrong_usage_exits_2_and_names_the_flag() {
    let sandbox = red_square();
    for (flags, named) in [
        ("--near 5 --far 5", "--near"),
        ("--near 0", "--near"),
        ("--near nan", "--near"),
        ("--near 1e-50", "--near"),
        ("--far 1e300 --projection ortho", "--far"),
        ("--height 1e-50 --projection ortho", "--height"),
        ("--far -1", "--far"),
        ("--far inf --projection ortho", "--far"),
        ("--fov 180", "--fov"),
        ("--fov 60 --fov-x 60", "--fov"),
        ("--height -2", "--height"),
        ("--eye 1,2,3 --target 1,2,3", "--eye"),
        ("--eye 1,2", "--eye"),
        ("--up 0,0,0", "--up"),
        ("--size 0x10", "--size"),
        ("--background red", "--background"),
        ("--msaa 2", "--msaa"),
        ("--objects 0", "--objects"),
        ("--clip glide", "--clip"),
        ("--space ndc", "--observer"),
    ] {
        let message = sandbox.error(2, &format!("render model.gltf -o out.png --json {flags}"));
        assert!(message.contains(named), "{flags}: {message}");
    }
    assert_eq!(sandbox.files(), ["model.gltf"]);
}

#[test]
fn a_misspelt_or_misplaced_subcommand_is_explained() {
    for line in ["rendr model.glb", "rendr model.glb -o out.png", "--size 8x8 render model.glb -o out.png"] {
        assert!(Sandbox::new().error(2, line).contains("a subcommand comes first"), "{line}");
    }
}

#[test]
fn a_failure_exits_1_and_leaves_the_old_picture() {
    let sandbox = red_square();
    sandbox.write("out.png", "old");
    assert!(sandbox.error(1, "render absent.glb -o out.png").contains("absent.glb"));
    assert!(sandbox.error(1, "render model.gltf -o out.png --size 99999x10").contains("--size"));
    assert!(sandbox.error(1, "render model.gltf -o nowhere/out.png").contains("nowhere/out.png"));
    assert!(sandbox.error(1, "render model.gltf -o ./model.gltf").contains("the model itself"));
    assert!(sandbox.error(1, "model.gltf").contains("clipspace render"));
    assert_eq!(sandbox.files(), ["model.gltf", "out.png"]);
    assert_eq!(std::fs::read(sandbox.path("out.png")).unwrap(), b"old");
}

#[test]
fn a_closed_pipe_is_no_failure() {
    for line in ["trace --point 0,0,-1", "info --objects 10 --json", "completions bash", "--help"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = Sandbox::new().command(line).stdout(writer).stderr(Stdio::piped()).output().unwrap();
        assert!(output.status.success() && output.stderr.is_empty(), "{line}: {output:?}");
    }
}

#[test]
fn bash_completes_a_subcommands_flags() {
    let sandbox = Sandbox::new();
    sandbox.write("script", sandbox.text("completions bash"));
    let ask = "source ./script; COMP_WORDS=(clipspace render --rev); COMP_CWORD=2; _clipspace clipspace --rev render; echo $COMPREPLY";
    assert_eq!(succeed(sandbox.program("bash").args(["-c", ask])), "--reverse-z\n");
}
