//! Model files, from the command line to the picture. The readers' own tests cover each format in detail.

use std::fs;
use std::path::Path;

use clipspace::glam::DVec2;
use image::RgbImage;

use crate::support::{Sandbox, assert_color, numbers};

const SQUARE: &str = "v -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\n";
/// The square exactly fills the picture.
const FACING: &str = "--eye 0,0,5 --target 0,0,0 --up y --projection ortho --height 2";
const FLAT: &str = "--size 64x64 --shading unlit --background ff00ff";
const BACKGROUND: [u8; 3] = [255, 0, 255];
const QUARTERS: [DVec2; 4] = [DVec2::splat(16.0), DVec2::new(48.0, 16.0), DVec2::new(16.0, 48.0), DVec2::splat(48.0)];

#[test]
fn each_sample_opens_without_a_warning_and_is_drawn() {
    let sandbox = Sandbox::new();
    let samples = Path::new(env!("CARGO_MANIFEST_DIR")).join("assets/samples");
    for name in ["chess.mtl", "chess.png", "chess.obj", "lighthouse.glb", "gear.stl", "shell.ply"] {
        sandbox.write(name, fs::read(samples.join(name)).unwrap());
    }
    for model in ["chess.obj", "lighthouse.glb", "gear.stl", "shell.ply"] {
        assert_eq!(sandbox.json(&format!("info {model}"))["warnings"], serde_json::json!([]), "{model}");
        let picture = sandbox.render(&format!("{model} {FLAT}"));
        assert!(picture.pixels.pixels().filter(|pixel| pixel.0 != BACKGROUND).count() > 100, "{model}");
    }
}

#[test]
fn an_obj_texture_is_drawn_upright_and_in_its_own_colours() {
    let colors = [[200, 0, 0], [0, 120, 0], [0, 0, 40], [250, 250, 250]];
    let sandbox = Sandbox::new();
    let texture = RgbImage::from_fn(16, 16, |x, y| colors[(x / 8 + y / 8 * 2) as usize].into());
    texture.save(sandbox.path("Four Colours.png")).unwrap();
    sandbox.write("m.mtl", "newmtl paint\r\nmap_Kd C:\\art\\four colours.PNG\r\n");
    let face = "vt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\nusemtl paint\nf 1/1 2/2 3/3 4/4\n";
    sandbox.write("m.obj", format!("mtllib m.mtl\n{SQUARE}{face}"));

    let picture = sandbox.render(&format!("m.obj {FACING} {FLAT}"));
    QUARTERS.into_iter().zip(colors).for_each(|(quarter, color)| assert_color(picture.at(quarter), color));
}

#[test]
fn a_concave_face_leaves_its_notch_open_and_is_seen_from_behind() {
    let sandbox = Sandbox::new();
    sandbox.write("m.obj", format!("{SQUARE}v 1 0 0\nv 0 0 0\nv 0 1 0\nf 5 2 1 4 7 6\n"));
    let picture = sandbox.render(&format!("m.obj {FACING} {FLAT}"));
    assert_eq!(QUARTERS.map(|quarter| picture.at(quarter) == BACKGROUND), [false, true, false, false]);
}

#[test]
fn a_few_centimetres_at_survey_coordinates_are_measured_and_drawn() {
    let sandbox = Sandbox::new();
    let properties = "property double x\nproperty double y\nproperty double z\n";
    let face = "element face 1\nproperty list uchar int vertex_indices\n";
    let rgb = "property uchar red\nproperty uchar green\nproperty uchar blue\n";
    let rows = "500000.01 4000000.01 0\n500000.05 4000000.01 0\n500000.05 4000000.05 0\n500000.01 4000000.05 0\n";
    let header = format!("ply\nformat ascii 1.0\nelement vertex 4\n{properties}{face}{rgb}end_header\n");
    sandbox.write("m.ply", format!("{header}{rows}4 0 1 2 3 30 90 180\n"));

    let min = numbers(&sandbox.json("info m.ply")["bounds"]["min"]);
    assert!((min[0] - 500_000.01).abs() < 1e-6 && (min[1] - 4_000_000.01).abs() < 1e-6, "{min:?}");
    let over_corner = "--eye 500000.05,4000000.05,1 --target 500000.05,4000000.05,0 --projection ortho --height 0.08";
    let picture = sandbox.render(&format!("m.ply {over_corner} {FLAT}"));
    assert_eq!(QUARTERS.map(|quarter| picture.at(quarter) == BACKGROUND), [true, true, false, true]);
    assert_color(picture.at(QUARTERS[2]), [30, 90, 180]);
}

#[test]
fn a_missing_library_is_a_warning_in_plain_text() {
    let sandbox = Sandbox::new();
    sandbox.write("m.obj", format!("mtllib \x1B[2Jgone.mtl\n{SQUARE}f 1 2 3 4\n"));
    let output = sandbox.command("info m.obj").output().unwrap();
    let said = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    assert!(output.status.success() && said.contains("gone.mtl") && !said.contains('\x1B'), "{said}");
}

#[test]
fn a_bad_file_exits_with_its_name_and_the_cause() {
    let sandbox = Sandbox::new();
    let cases = [
        ("empty.stl", String::new(), "empty"),
        ("pointer.glb", "version https://git-lfs.github.com/spec/v1\n".into(), "Git LFS"),
        ("index.obj", format!("{SQUARE}f 1 2 9\n"), "line 5: vertex index 9 is out of range"),
        (
            "count.ply",
            "ply\nformat ascii 1.0\nelement vertex 999999999\nproperty float x\nend_header\n".into(),
            "holds",
        ),
        ("loop.gltf", r#"{"asset": {"version": "2.0"}, "nodes": [{"children": [0]}]}"#.into(), "cycle"),
    ];
    for (name, contents, cause) in cases {
        sandbox.write(name, contents);
        for command in ["info --json", "render -o out.png"] {
            let message = sandbox.error(1, &format!("{command} {name}"));
            assert!(message.split_once(name).is_some_and(|(_, after)| after.contains(cause)), "{message}");
        }
    }
    assert!(!sandbox.path("out.png").exists());
}

#[test]
fn the_model_in_a_folder_is_not_written_over() {
    let sandbox = Sandbox::new();
    sandbox.write("m.obj", format!("{SQUARE}f 1 2 3 4\n"));
    assert!(sandbox.error(1, "render . -o m.obj").contains("the model itself"));
    assert_eq!(sandbox.render(". --size 8x8").report["objects"], 1);
}
