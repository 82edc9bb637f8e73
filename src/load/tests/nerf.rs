//! NeRF's `transforms.json`, and Gaussian splatting's `cameras.json`.

use glam::DVec3;
use serde_json::{Value, json};

use super::colmap::{eyes, photograph};
use super::support::{Folder, RED, assert_refused, assert_warns, counts, open, png};
use crate::math::Distortion;
use crate::math::Intrinsics;

const CLOUD: &str = "ply\nformat ascii 1.0\nelement vertex 1\nproperty float x\nproperty float y\nproperty float z\nend_header\n0 0 0\n";

fn frame(name: &str) -> Value {
    json!({ "file_path": name, "transform_matrix": [[0, 0, 1, 4], [1, 0, 0, 5], [0, 1, 0, 6], [0, 0, 0, 1]] })
}

pub fn nerfstudio() -> Value {
    let mut own = frame("images/b.jpg");
    (own["fl_x"], own["w"], own["camera_model"]) = (json!(70), json!(100), json!("OPENCV_FISHEYE"));
    json!({
        "fl_x": 50, "fl_y": 60, "cx": 31, "cy": 22, "w": 64.0, "h": 48, "k1": 0.1, "p2": 0.2, "camera_model": "OPENCV",
        "ply_file_path": "sparse_pc.ply", "frames": [frame("images/a.jpg"), own],
    })
}

pub fn splat_cameras() -> Value {
    let rotation = [[0, 0, 1], [1, 0, 0], [0, 1, 0]];
    json!([{ "id": 0, "img_name": "a", "width": 64, "height": 48, "position": [4, 5, 6], "rotation": rotation, "fx": 50, "fy": 60 }])
}

#[test]
fn blenders_sets_take_their_size_from_a_picture_that_is_named_with_no_extension() {
    let transforms =
        json!({ "camera_angle_x": 90_f64.to_radians(), "frames": [frame("./train/gone"), frame("./train/r_0")] });
    let folder = Folder::new().with("lego/transforms_train.json", transforms.to_string());
    assert_warns(&folder.open("lego"), "taken to be 800x800");
    let scene = folder.with("lego/train/r_0.png", png(&[RED; 6])).with("lego/transforms_test.json", "{}").open("lego");
    assert_warns(&scene, "and not transforms_test.json");
    let (view, Intrinsics { fx, fy, cx, cy }) =
        (scene.view_through(&scene.cameras[0]).unwrap(), photograph(&scene, 0).lens.intrinsics);
    assert_eq!([view.eye(), view.gaze(), view.up()], [DVec3::new(4.0, 5.0, 6.0), DVec3::NEG_X, DVec3::Z]);
    assert!((fx - 3.0).abs() < 1e-12 && (fy, cx, cy) == (fx, 3.0, 0.5) && scene.cameras[1].name == "./train/r_0");
}

#[test]
fn a_frames_own_lens_wins_over_the_shared_one_and_the_cloud_comes_along() {
    let folder = Folder::new().with("d/transforms.json", nerfstudio().to_string());
    assert_warns(&folder.open("d"), "\"sparse_pc.ply\" is left out");
    let scene = folder.with("d/sparse_pc.ply", CLOUD).open("d");
    let [shared, own] = [0, 1].map(|index| photograph(&scene, index).lens);
    assert_eq!((counts(&scene), shared.size.width(), own.size.width()), ([0, 0, 1], 64, 100));
    assert_eq!(shared.intrinsics, Intrinsics { fx: 50.0, fy: 60.0, cx: 31.0, cy: 22.0 });
    assert_eq!(own.intrinsics, Intrinsics { fx: 70.0, fy: 70.0, ..shared.intrinsics });
    assert_eq!(
        shared.distortion,
        Distortion::Radial { over: [0.1, 0.0, 0.0, 0.0], under: [0.0; 3], tangential: [0.0, 0.2] }
    );
    assert_eq!(own.distortion, Distortion::Fisheye([0.1, 0.0, 0.0, 0.0]));
}

#[test]
fn a_splats_cameras_are_camera_to_world_with_opencvs_axes() {
    let folder = Folder::new().with("o/cameras.json", splat_cameras().to_string()).with("o/input.ply", CLOUD);
    let scene = folder.with("o/point_cloud/iteration_7000/point_cloud.ply", CLOUD).open("o");
    let view = scene.view_through(&scene.cameras[0]).unwrap();
    assert_eq!((eyes(&scene), view.gaze(), view.up()), (vec![[4.0, 5.0, 6.0]], DVec3::X, DVec3::NEG_Z));
    assert_eq!(
        (counts(&scene), photograph(&scene, 0).lens.intrinsics),
        ([0, 0, 1], Intrinsics { fx: 50.0, fy: 60.0, cx: 32.0, cy: 24.0 })
    );
    assert_eq!(open("renamed.json", splat_cameras().to_string()).cameras.len(), 1);
}

#[test]
fn a_folder_opens_its_cameras_beside_a_ply_and_its_model_beside_cameras() {
    let folder = Folder::new()
        .with("d/transforms.json", nerfstudio().to_string().replace("sparse_pc", "own"))
        .with("d/own.ply", CLOUD);
    assert!(folder.open("d").warnings.is_empty());
    let folder = folder.with("d/dense/fused.ply", CLOUD);
    assert_eq!(folder.open("d").cameras.len(), 2);
    assert_warns(&folder.open("d"), "to see dense/fused.ply with these cameras");

    let folder = Folder::new().with("d/transforms.json", nerfstudio().to_string()).with("d/m.obj", "v 0 0 0\n");
    assert!(folder.open("d").cameras.is_empty());
    assert_warns(&folder.open("d"), "--views adds them");
}

#[test]
fn faults_are_named() {
    let whole = nerfstudio().to_string();
    for (text, cause) in [
        (whole[..whole.len() / 2].to_owned(), "the middle of its JSON"),
        (whole.replace("[0,0,0,1]", "[4,5,6,1]"), "frame 0: the last row"),
        (whole.replace("[0,0,1,4]", "[0,0,0,4]"), "has no rotation"),
        (whole.replace("[0,0,1,4]", "[0,0,1]"), "frames[0]"),
        (whole.replace("fl_", "f"), "no fl_x and no camera_angle_x"),
        (whole.replace("\"h\":48", "\"h\":1e9"), "limit of 1000000 pixels"),
        (whole.replace("fl_x", "camera_angle_x"), "50 is not in radians"),
        (whole.replace("0.1", "NaN"), "NaN"),
        (r#"{"frames": []}"#.into(), "no cameras"),
    ] {
        assert_refused("transforms.json", text, cause);
    }
    assert_refused("cameras.json", splat_cameras().to_string().replace("fy", "f"), "missing field `fy`");
}

#[test]
fn cameras_that_were_lost_are_left_out_with_a_warning() {
    let whole = json!({ "fl_x": 9, "w": 8, "h": 8, "frames": [frame("a"), frame("NaN"), frame("c")] }).to_string();
    for lost in ["NaN", "Infinity", "-Infinity", "null"] {
        let scene = open("transforms.json", whole.replacen("[0,0,1,4]", &format!("[0,0,1,{lost}]"), 1));
        assert_eq!(scene.cameras.iter().map(|camera| camera.name.as_str()).collect::<Vec<_>>(), ["NaN", "c"]);
        assert_warns(&scene, "1 of its 3 cameras is left out");
        assert_refused("transforms.json", whole.replace("[0,0,1,4]", &format!("[{lost},0,1,4]")), "every camera");
    }
    let pose = frame("")["transform_matrix"].to_string();
    for lost in ["null", "[[0,0,0,0],[0,0,0,0],[0,0,0,0],[0,0,0,0]]", &format!("{pose}, \"k1\": NaN")] {
        assert_eq!(open("transforms.json", whole.replacen(&pose, lost, 1)).cameras.len(), 2, "{lost}");
    }
    assert_eq!(open("transforms.json", whole.replace("\"file", "\"transform\": [1], \"file")).cameras.len(), 3);
    let two = json!([splat_cameras()[0], splat_cameras()[0]]).to_string();
    assert_warns(&open("cameras.json", two.replacen("[4,5,6]", "[NaN,5,6]", 1)), "1 of its 2 cameras");
}

#[test]
fn instant_ngps_comments_are_passed_over_and_its_field_of_view_comes_first() {
    let frames = json!([frame("http://host/a")]);
    let text = format!(
        "// By hand.\n{{ /* \" */ \"x_fov\": 90, \"fl_x\": 800, \"w\": 800, \"h\": 600, \"frames\": {frames} }}"
    );
    for name in ["transforms.json", "renamed.json"] {
        let scene = open(name, &text);
        let Intrinsics { fx, fy, .. } = photograph(&scene, 0).lens.intrinsics;
        assert!((fx - 400.0).abs() < 1e-9 && fy == fx && scene.cameras[0].name == "http://host/a");
    }
}

#[test]
fn nerfstudios_exported_cameras_open_with_their_cloud() {
    let cameras = json!([{ "file_path": "a.png", "transform": [[0, 0, 1, 4], [1, 0, 0, 5], [0, 1, 0, 6]] }]);
    let folder = Folder::new().with("e/transforms_train.json", cameras.to_string()).with("e/point_cloud.ply", CLOUD);
    let scene = folder.open("e");
    assert_eq!((eyes(&scene), counts(&scene)), (vec![[4.0, 5.0, 6.0]], [0, 0, 1]));
    assert_warns(&scene, "it states no lens");
}
