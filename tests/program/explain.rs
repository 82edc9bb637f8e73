//! `clipspace explain`

use std::fs::File;
use std::process::Command;

use clipspace::glam::{DMat4, DVec2, DVec3};
use serde_json::{Value, json};

use crate::support::{Sandbox, fail, matrix, numbers, succeed};

const VULKAN: &str = "1.299038 0 0 0  0 -1.732051 0 0  0 0 -1.111111 -1  0 0 -1.111111 0";

/// The `clip_from_world` that `trace` builds from VIEW flags.
fn traced(sandbox: &Sandbox, flags: &str) -> DMat4 {
    let matrices = &sandbox.json(&format!("trace --point 0,0,0 {flags}"))["matrices"];
    matrix(&matrices["clip_from_view"]) * matrix(&matrices["view_from_world"])
}

fn from_standard_input(sandbox: &Sandbox, line: &str, bytes: impl AsRef<[u8]>) -> Command {
    sandbox.write("input", bytes);
    let mut command = sandbox.command(line);
    command.stdin(File::open(sandbox.path("input")).unwrap());
    command
}

#[test]
fn json_has_the_documented_fields() {
    let answer = Sandbox::new().json(&format!("explain {VULKAN}"));
    assert_eq!((&answer["kind"], &answer["layout"]), (&json!("perspective"), &json!("column-major")));
    assert_eq!(answer["problems"], json!([]));
    let expected = json!({
        "clip": "vulkan", "handedness": "right", "reverse_z": false, "near": 1.0, "far": 10.0, "fov_y": 60.0,
        "shift": [0.0, 0.0], "eye": [0.0, 0.0, 0.0], "gaze": [0.0, 0.0, -1.0],
    });
    for (field, value) in expected.as_object().unwrap() {
        assert_eq!(&answer["readings"][0][field], value, "{field}");
    }
}

#[test]
fn the_printed_flags_rebuild_the_matrix_in_every_reading() {
    let sandbox = Sandbox::new();
    let cameras = [
        "--eye 3,2,5 --target 0,0,0 --near 1 --far 10 --size 800x600",
        "--eye -40.3,7.77,12.1 --target 3,1,-9 --up 0.3,1,0.2 --fov 37.3 --shift 0.2,-0.35 --clip opengl --size 1001x733",
        "--eye 2,-6,3 --target 0,0,1 --up z --far inf --reverse-z --clip webgpu",
        "--eye 0,9,0 --target 0,0,0 --clip textbook --fov 100",
        "--projection ortho --height 8 --near -2 --far 30 --shift 0.25,0.1 --clip opengl",
        "--projection ortho --height 12 --eye 10,10,10 --target 0,1,0 --shift 0.25,0 --reverse-z",
    ];
    for camera in cameras {
        let original = traced(&sandbox, camera);
        let answer = sandbox.json(&format!("explain {}", original.as_mat4()));
        for reading in answer["readings"].as_array().unwrap() {
            let z = if reading["handedness"] == "left" { -1.0 } else { 1.0 };
            let rebuilt =
                traced(&sandbox, reading["flags"].as_str().unwrap()) * DMat4::from_scale(DVec3::new(1.0, 1.0, z));
            assert!(rebuilt.abs_diff_eq(original, 2e-4), "{camera}\n{reading}\n{rebuilt}\n{original}");
        }
    }
}

#[test]
fn the_matrix_may_come_as_one_word_as_many_or_on_standard_input() {
    let sandbox = Sandbox::new();
    let pasted = "-1.0f, 0.0f, 0.0f, 0.0f, 0.0f, 1.0f, 0.0f, 0.0f, 0.0f, 0.0f, -1.0f, 0.0f, 0.0f, 0.0f, −5.0f, 1.0f";
    let expected = sandbox.text(&format!("explain --point -1,0,0 {pasted} --json"));
    assert_eq!(serde_json::from_str::<Value>(&expected).unwrap()["readings"][0]["eye"], json!([0.0, 0.0, -5.0]));

    assert_eq!(succeed(sandbox.command("explain --json").arg(pasted).args(["--point", "-1,0,0"])), expected);
    let utf16: Vec<u8> = format!("\u{feff}{pasted}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [pasted.into(), format!("\u{feff}{pasted}\r\n").into(), utf16] {
        for line in ["explain --json --point -1,0,0", "explain - --json --point -1,0,0"] {
            assert_eq!(succeed(&mut from_standard_input(&sandbox, line, &bytes)), expected);
        }
    }
}

#[test]
fn a_point_gets_its_pixel_or_the_plane_that_rejects_it() {
    let sandbox = Sandbox::new();
    let inside = sandbox.json(&format!("explain {VULKAN} --point 0.857493,0.778981,-5.353307 --size 800x600"));
    assert!(DVec2::from_slice(&numbers(&inside["point"]["pixel"])).abs_diff_eq(DVec2::new(483.232, 224.389), 1e-3));
    assert_eq!(inside["point"]["outside"], json!([]));

    let text = sandbox.text(&format!("explain {VULKAN} --point 0,0,-12"));
    assert!(text.contains("is clipped") && text.contains("the far plane, by 2"), "{text}");
}

#[test]
fn clip_chooses_the_reading_and_shows_its_faults() {
    let answer = Sandbox::new().json(&format!("explain {VULKAN} --clip d3d"));
    assert_eq!(answer["readings"].as_array().unwrap().len(), 1);
    assert_eq!(answer["readings"][0]["clip"], "webgpu");
    assert!(answer["problems"][0].as_str().unwrap().contains("upside down"));
}

#[test]
fn bad_input_gets_a_message_with_the_cause() {
    let sandbox = Sandbox::new();
    assert!(sandbox.error(1, "explain 1 2 3 --json").contains("16 numbers, but found 3"));
    assert!(sandbox.error(1, &format!("explain {}", "0 ".repeat(16))).contains("singular"));
    assert!(sandbox.error(2, &format!("explain {VULKAN} --point 1,2")).contains("--point"));
    assert!(sandbox.error(2, &format!("explain {VULKAN} --jsno")).contains("--jsno"));
    assert!(fail(1, &mut from_standard_input(&sandbox, "explain", "")).contains("found 0"));
    assert!(fail(1, &mut from_standard_input(&sandbox, "explain", "1 ".repeat(1 << 20))).contains("over 1 MiB"));
}

#[test]
fn a_rigid_matrix_lists_its_readings_and_each_lines_flags_choose_that_one() {
    let (sandbox, pose) = (Sandbox::new(), "0 0 1 8  0 1 0 0  -1 0 0 0  0 0 0 1");
    let (text, all) = (sandbox.text(&format!("explain {pose}")), sandbox.json(&format!("explain {pose}")));
    assert!(!text.contains("No problems") && text.contains("a guess"), "{text}");
    let first = &all["readings"][0];
    assert_eq!(
        [&first["direction"], &first["axes"], &first["eye"]],
        [&json!("world_from_view"), &json!("opengl"), &json!([8.0, 0.0, 0.0])]
    );

    let choices: Vec<_> = text.lines().filter(|line| line.starts_with("  --")).collect();
    assert_eq!(choices.len() + 1, all["readings"].as_array().unwrap().len());
    for (index, line) in choices.into_iter().enumerate() {
        let flags = line.trim().split("  ").next().unwrap();
        assert_eq!(sandbox.json(&format!("explain {pose} {flags}"))["readings"], json!([all["readings"][index + 1]]));
    }
}

#[test]
fn intrinsics_give_flags_and_a_projection_that_keep_the_pinhole_formula() {
    let sandbox = Sandbox::new();
    let answer = sandbox
        .json("explain 800 0 -300 1500  0 -600 -260 1300  0 0 -1 5 --size 640x480 --clip opengl --near 1 --far 9");
    let reading = &answer["readings"][0];
    assert_eq!(
        [&answer["kind"], &reading["eye"], &reading["near"]],
        [&json!("intrinsics"), &json!([0.0, 0.0, 5.0]), &Value::Null]
    );

    let flags = reading["flags"].as_str().unwrap();
    let traced = sandbox.json(&format!("trace --point 1,0.5,1 {flags} --clip opengl"));
    assert!(DVec2::from_slice(&numbers(&traced["pixel"])).abs_diff_eq(DVec2::new(300.0 + 200.0, 260.0 - 75.0), 1e-9));
    assert!(
        matrix(&traced["matrices"]["clip_from_view"])
            .abs_diff_eq(matrix(&reading["intrinsics"]["clip_from_view"]), 1e-12)
    );
    assert!(sandbox.error(2, "trace --point 0,0,0 --intrinsics 1,1,0,0 --fov 40").contains("--fov"));
    assert!(sandbox.error(2, "trace --point 0,0,0 --intrinsics 0,1,0,0").contains("--intrinsics"));
}

#[test]
fn two_matrices_come_as_words_or_as_files_and_are_compared_or_joined() {
    let sandbox = Sandbox::new();
    sandbox.write("mine.txt", VULKAN.replace("-1.732051", "1.732051"));
    sandbox.write("view", "1 0 0 0  0 1 0 0  0 0 1 0  0 0 -5 1");
    let answer = |second: &str| {
        serde_json::from_str::<Value>(&succeed(sandbox.command("explain --json").args([VULKAN, second]))).unwrap()
    };
    let compared = answer("mine.txt");
    assert_eq!(compared["matrices"][0], sandbox.json(&format!("explain {VULKAN}")));
    assert!(
        matches!(&compared["differences"].as_array().unwrap()[..], [only] if only.as_str().unwrap().starts_with("Y is flipped"))
    );

    let joined = answer("view");
    assert_eq!([&joined["readings"][0]["eye"], &joined["differences"]], [&json!([0.0, 0.0, 5.0]), &json!([])]);
    assert!(
        sandbox.json("explain mine.txt view --to unity")["converted"]
            .as_str()
            .unwrap()
            .contains("Vector3(0f, 0f, -5f)")
    );
    assert!(sandbox.error(1, "explain mine.txt mine.txt --to unity").contains("--to"));
    assert!(sandbox.error(1, "explain mine.txt absent.txt").contains("absent.txt"));
}
