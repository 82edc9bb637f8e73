//! Reconstructions: their pixels, their frustums, and their photographs over the scene.

use clipspace::glam::{DVec2, DVec3};
use serde_json::json;

use crate::desktop::Desktop;
use crate::model::{BLACK, BLUE, FLAT, GREEN, Model, RED, WHITE};
use crate::support::{Sandbox, assert_color, numbers, succeed};

/// The point (2, 1, 0) is at (0.4, 0.2) on the plane, which this lens enlarges by 1 + 0.5 · 0.2. The pinhole has it at
/// (230, 130), and the photograph has a green spot where the lens puts it: (238, 133).
fn colmap() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("cameras.txt", "1 OPENCV 320 200 200 150 150 100 0.5 0 0 0\n");
    sandbox.write("images.txt", "1 1 0 0 0 0 0 5 1 a.png\n238 136 4\n");
    sandbox.write("points3D.txt", "4 2 1 0 255 0 0 0 1 0\n5 -1 0 0 0 0 255 0\n");
    let is_spot = |x: u32, y: u32| (235..241).contains(&x) && (130..136).contains(&y);
    image::RgbImage::from_fn(320, 200, |x, y| image::Rgb(if is_spot(x, y) { GREEN } else { WHITE }))
        .save(sandbox.path("a.png"))
        .unwrap();
    sandbox
}

#[test]
fn info_and_trace_give_the_pose_and_both_pixels() {
    let sandbox = colmap();
    let camera = &sandbox.json("info .")["cameras"][0];
    assert_eq!(
        [&camera["name"], &camera["size"], &camera["near"]],
        [&json!("a.png"), &json!([320, 200]), &json!(null)]
    );
    assert_eq!(
        [&camera["eye"], &camera["gaze"], &camera["up"]].map(numbers),
        [[0.0, 0.0, -5.0], [0.0, 0.0, 1.0], [0.0, -1.0, 0.0]]
    );
    for (flags, scale, margin) in
        [("", 1.0, 0.0), ("--size 640x400", 2.0, 0.0), ("--size 400x200 --clip opengl", 1.0, 40.0)]
    {
        let trace = sandbox.json(&format!("trace images.txt --camera a --point 2,1,0 {flags}"));
        for (field, expected) in [("pixel", DVec2::new(230.0, 130.0)), ("pixel_distorted", DVec2::new(238.0, 133.0))] {
            let pixel = DVec2::from_slice(&numbers(&trace[field]));
            assert!(pixel.abs_diff_eq(scale * expected + margin * DVec2::X, 1e-9), "{flags}: {field} is {pixel}");
        }
        assert!(trace["point_id"] == 4 && (trace["observations"][0]["error"].as_f64().unwrap() - 3.0).abs() < 1e-9);
    }
    assert!(sandbox.json("trace . --camera 0 --point 0,0,-9")["pixel_distorted"].is_null());
}

#[test]
fn a_photograph_lies_over_the_points_with_its_distortion_removed() {
    let (sandbox, point) = (colmap(), DVec2::new(230.0, 130.0));
    let [scene, half, photo] =
        [0.0, 0.5, 1.0].map(|opacity| sandbox.render(&format!(". --camera a.png {FLAT} --photo {opacity}")));
    assert_eq!((scene.pixels.dimensions(), scene.at(point), photo.at(point)), ((320, 200), RED, GREEN));
    assert_color(half.at(point), [128, 128, 0]);
    // The lens saw nothing of the pinhole's corners.
    assert_eq!([DVec2::new(238.0, 133.0), DVec2::ONE].map(|pixel| photo.at(pixel)), [WHITE, BLACK]);
    assert_eq!(sandbox.render(&format!(". {}", half.report["flags"].as_str().unwrap())).differences(&half), 0);

    assert_eq!(sandbox.render(&format!(". --camera a.png {FLAT}")).differences(&scene), 0);
    assert!(sandbox.render(". --camera a.png --fov 20").report["flags"].as_str().unwrap().contains("--eye 0,0,-5"));

    std::fs::remove_file(sandbox.path("a.png")).unwrap();
    let without = sandbox.render(&format!(". --camera a.png {FLAT} --photo 1"));
    assert!(without.differences(&scene) == 0 && without.warnings.contains("\"a.png\" was not found"));
}

#[test]
fn a_frustum_has_its_up_side_marked_in_every_convention() {
    let (sandbox, from_behind) =
        (colmap(), format!(". {FLAT} --eye 0,0,-7 --target 0,0,0 --up -y --fov 12 --size 200x200"));
    for flags in ["", "--clip opengl", "--clip textbook --reverse-z", "--backend gl", "--projection ortho --height 0.5"]
    {
        let picture = sandbox.render(&format!("{from_behind} {flags}"));
        let rows: Vec<_> = picture.pixels.enumerate_pixels().filter(|it| it.2[0] > 100).map(|it| it.1).collect();
        let (above, below) = (100 - rows.iter().min().unwrap(), rows.iter().max().unwrap() - 100);
        assert!(below > 10 && 2 * above > 3 * below, "{flags}: it reaches {above} up and {below} down");
    }
    assert_eq!(sandbox.render(&format!("{from_behind} --no-frustums")).count(BLACK), 200 * 200);
}

fn recorded(flags: &str) -> Sandbox {
    let mut model = Model::default();
    model.tile("red", RED, DVec3::ZERO, 1.0);
    model.tile("blue", BLUE, DVec3::new(1.0, 0.8, 0.5), 0.4);
    let sandbox = model.in_sandbox();
    sandbox.text(&format!("record model.gltf -o shots/ --frames 8 --size 160x120 --msaa 1 {FLAT} {flags}"));
    sandbox
}

#[test]
fn each_recorded_picture_lies_exactly_over_its_scene() {
    for flags in ["", "--projection ortho --shift 0.1,0", "--intrinsics 150,120,70,65"] {
        let sandbox = recorded(flags);
        let info = sandbox.json("info shots");
        assert_eq!((info["cameras"].as_array().unwrap().len(), &info["warnings"]), (8, &json!([])), "{flags}");
        for frame in [0, 1] {
            let own = image::open(sandbox.path(format!("shots/frame_00000{frame}.png"))).unwrap().into_rgb8();
            assert!(own.pixels().any(|pixel| pixel.0 == RED));
            for opacity in [0, 1] {
                let line = format!("model.gltf --views shots --camera {frame} --msaa 1 {FLAT} --photo {opacity}");
                assert!(sandbox.render(&line).pixels == own, "{flags}: {line}");
            }
        }
    }
}

#[test]
fn info_names_the_reading_that_mends_wrong_axes() {
    let sandbox = recorded("");
    let warnings = sandbox.json("info model.gltf --views shots --axes opencv")["warnings"].to_string();
    assert!(
        warnings.contains("face away") && warnings.contains("--direction world_from_view --axes opengl"),
        "{warnings}"
    );
}

#[test]
fn the_window_steps_into_a_photograph_and_out_again() {
    let desktop =
        Desktop::open(colmap(), |sandbox| sandbox.command(&format!(". --size 640x400 --validate --photo 1 {FLAT}")));
    let outside = desktop.view();
    desktop.xdotool("key bracketright");
    let (inside, mut taken) = (desktop.view_after(&outside), 0);
    assert_eq!(inside.value("--camera"), "a.png");
    desktop.wait_for("the photograph", |it| {
        taken += 1;
        it.screenshot(&format!("clipspace-{taken:03}.png")).get_pixel(460, 260).0 == GREEN
    });
    desktop.xdotool("key Escape");
    assert!(desktop.view_after(&inside).eye().abs_diff_eq(outside.eye(), 1e-4));
    desktop.quit();
}

#[test]
fn copied_flags_return_to_the_same_camera_whatever_it_is_called() {
    let (sandbox, names) = (colmap(), ["l/1.png", "r/1.png", "-a.png", "it's $x", "1", "0", "same", "same", "7", "+7"]);
    let line = |(index, name)| format!("{} 1 0 0 0 0.{index} 0 5 1 {name}\n\n", index + 1);
    sandbox.write("images.txt", names.into_iter().enumerate().map(line).collect::<String>());
    sandbox.write("points3D.txt", "1 0 0 0 9 9 9 0\n");
    for index in 0..names.len() {
        let first = sandbox.json(&format!("render . -o o.png --size 8x8 --quality draft --camera +00{index}"));
        let flags = shlex::split(first["flags"].as_str().unwrap()).unwrap();
        let again = succeed(sandbox.command("trace . --point 0,0,0 --json").args(&flags));
        let view = &serde_json::from_str::<serde_json::Value>(&again).unwrap()["matrices"]["view_from_world"];
        assert!(flags[0].starts_with("--camera") && *view == first["matrices"]["view_from_world"], "{flags:?}");
        assert!((view[0][3].as_f64().unwrap() - index as f64 / 10.0).abs() < 1e-9);
    }
}

#[test]
fn a_panorama_is_not_blamed_for_the_points_behind_it() {
    let sandbox = colmap();
    sandbox.write("cameras.txt", "1 EQUIRECTANGULAR 2048 1024 2048 1024\n");
    sandbox.write("images.txt", "1 1 0 0 0 0 0 0 1 a.png\n1024 512 1 0 512 2\n");
    sandbox.write("points3D.txt", "1 0 0 4 9 9 9 0 1 0\n2 0 0 -4 9 9 9 0 1 1\n");
    let warnings = &sandbox.json("info .")["warnings"];
    assert!(warnings.as_array().unwrap().len() == 1 && warnings[0].as_str().unwrap().contains("EQUIRECTANGULAR"));
}

#[test]
fn a_bracket_that_is_typed_with_alt_gr_steps_to_a_camera() {
    let desktop = Desktop::open(colmap(), |sandbox| sandbox.command(&format!(". --size 320x200 {FLAT}")));
    desktop.set_keyboard_layout("fr");
    let outside = desktop.view();
    // These are the codes of AltGr and of the 5.
    desktop.xdotool("keydown 108 key 14 keyup 108");
    assert_eq!(desktop.view_after(&outside).value("--camera"), "a.png");
}
