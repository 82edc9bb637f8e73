//! Animations, skins and morph targets, in the picture and in the reports.

use std::f64::consts::FRAC_PI_2;

use clipspace::glam::{DMat4, DQuat, DVec2, DVec3, Quat, Vec3};
use serde_json::json;

use crate::desktop::Desktop;
use crate::model::{BLACK, FLAT, GREEN, Model, RED, SQUARE, WHITE, paint};
use crate::support::{Picture, Sandbox, assert_color, every_camera, matrix, numbers};

const FRONT: &str = "model.gltf --eye 0,0,10 --target 0,0,0 --size 200x200";

/// A red square, in glTF's `mode`. Its top corners follow a still joint by a quarter, and by the rest one that clip 0
/// turns a quarter about Z. Clip 1 morphs it 2 to the right. Both joints are at `place`.
fn figure(model: &mut Model, mode: u8, place: DVec3) {
    let attributes = json!({
        "POSITION": model.accessor(&SQUARE),
        "NORMAL": model.accessor(&[Vec3::Z.to_array(); 6]),
        "JOINTS_0": model.accessor(&[[0.0, 1.0, 0.0, 0.0]; 6]),
        "WEIGHTS_0": model.accessor(&SQUARE.map(|[_, y, _]| if y > 0.0 { [0.25, 0.75, 0.0, 0.0] } else { [1.0, 0.0, 0.0, 0.0] })),
    });
    let (targets, material) =
        (json!([{ "POSITION": model.accessor(&[[2.0, 0.0, 0.0]; 6]) }]), model.add("materials", paint(RED)));
    let primitive = json!({ "mode": mode, "attributes": attributes, "targets": targets, "material": material });
    let mesh = model.add("meshes", json!({ "primitives": [primitive] }));
    let joints = [(); 2].map(|()| model.add("nodes", json!({ "translation": place.to_array() })));
    let skin = model.add("skins", json!({ "joints": joints }));
    let node = model.add("nodes", json!({ "mesh": mesh, "skin": skin, "translation": [50, 0, 0] }));
    model.animate(
        "bend",
        joints[1],
        "rotation",
        &[Quat::IDENTITY, Quat::from_rotation_z(FRAC_PI_2 as f32)].map(Into::into),
    );
    model.animate("shift", node, "weights", &[[0.0], [1.0]]);
}

fn alone(mode: u8, place: DVec3) -> Sandbox {
    let mut model = Model::default();
    figure(&mut model, mode, place);
    model.in_sandbox()
}

/// The square's top right corner, with both clips playing.
fn corner_at(time: f64) -> DVec3 {
    let morphed = DVec3::new(1.0 + 2.0 * time, 1.0, 0.0);
    0.25 * morphed + 0.75 * (DQuat::from_rotation_z(FRAC_PI_2 * time) * morphed)
}

fn pixel_of(sandbox: &Sandbox, flags: &str, DVec3 { x, y, z }: DVec3) -> DVec2 {
    DVec2::from_slice(&numbers(&sandbox.json(&format!("trace {flags} --point {x},{y},{z}"))["pixel"]))
}

/// The middle of the red that is within 12 pixels of `pixel`.
fn red_around(picture: &Picture, pixel: DVec2) -> DVec2 {
    let weighted =
        picture.pixels.enumerate_pixels().map(|(x, y, it)| (DVec2::new(x.into(), y.into()) + 0.5, f64::from(it.0[0])));
    let near: Vec<_> = weighted.filter(|(at, _)| at.distance(pixel) < 12.0).collect();
    near.iter().map(|&(at, red)| at * red).sum::<DVec2>() / near.iter().map(|it| it.1).sum::<f64>()
}

#[test]
fn a_skinned_and_morphed_vertex_lands_on_its_computed_pixel() {
    let sandbox = alone(0, DVec3::ZERO);
    for (camera, time) in every_camera().chain(["--backend gl".into()]).zip([0.4, 0.75, 1.0].into_iter().cycle()) {
        let flags = format!("{FRONT} {FLAT} --animation all --time {time}");
        let pixel = pixel_of(&sandbox, &format!("{flags} {}", camera.replace("--backend gl", "")), corner_at(time));
        let drawn = red_around(&sandbox.render(&format!("{flags} {camera}")), pixel);
        assert!(drawn.distance(pixel) < 0.5, "{camera} at {time}: {drawn} is not {pixel}");
    }
}

#[test]
fn a_figure_far_from_zero_is_drawn_as_one_at_zero() {
    let flags = format!("{FLAT} --size 200x200 --animation all --time 0.6");
    let here = alone(4, DVec3::ZERO).render(&format!("model.gltf --eye 0,0,10 --target 0,0,0 {flags}"));
    let there = alone(4, DVec3::new(4e6, 0.0, -5e6))
        .render(&format!("model.gltf --eye 4e6,0,-4999990 --target 4e6,0,-5e6 {flags}"));
    assert!(here.count(RED) > 500 && here.differences(&there) <= 2);
}

#[test]
fn figures_that_share_a_mesh_are_one_draw_each_in_its_own_pose() {
    let mut model = Model::default();
    figure(&mut model, 4, DVec3::new(-3.0, 0.0, 0.0));
    for (y, weight) in [(3, 0.0), (-3, 1.0)] {
        let joint = model.add("nodes", json!({ "translation": [0, y, 0] }));
        let skin = model.add("skins", json!({ "joints": [joint, joint] }));
        model.add("nodes", json!({ "mesh": 0, "skin": skin, "weights": [weight] }));
    }
    let sandbox = model.in_sandbox();
    let picture = sandbox.render(&format!("{FRONT} {FLAT}"));
    assert_eq!(picture.report["draw_calls"], 1);
    for (x, y, color) in [(-3.0, 0.0, RED), (0.0, 3.0, RED), (2.0, -3.0, RED), (0.0, -3.0, BLACK), (2.0, 3.0, BLACK)] {
        assert_color(picture.at(pixel_of(&sandbox, FRONT, DVec3::new(x, y, 0.0))), color);
    }
}

#[test]
fn normals_turn_with_the_joints() {
    let mut model = Model::default();
    figure(&mut model, 4, DVec3::ZERO);
    model.animate("face", 0, "rotation", &[Quat::from_rotation_y(0.6).to_array()]);
    let picture = model.in_sandbox().render(&format!("{FRONT} --shading normals --animation face"));
    // At the bottom the first joint has it all.
    let expected =
        (DVec3::new(0.6_f64.sin(), 0.0, 0.6_f64.cos()) * 127.5 + 127.5).to_array().map(|it| it.round() as u8);
    assert!(picture.at(DVec2::new(100.0, 116.0)).iter().zip(expected).all(|(it, wanted)| it.abs_diff(wanted) < 5));
}

fn before_a_wall() -> Sandbox {
    let mut model = Model::default();
    figure(&mut model, 4, DVec3::ZERO);
    model.tile("wall", WHITE, DVec3::NEG_Z * 2.0, 8.0);
    model.tile("hidden at first", GREEN, DVec3::NEG_Z, 0.3);
    model.in_sandbox()
}

#[test]
fn a_shadow_follows_the_pose() {
    let (sandbox, flags) = (before_a_wall(), format!("{FRONT} --sun 0,-1.5,1 --animation shift"));
    let [left, right] = [-0.6, 2.6].map(|x| pixel_of(&sandbox, FRONT, DVec3::new(x, 3.0, -2.0)));
    let [before, after] = [0, 1].map(|time| sandbox.render(&format!("{flags} --time {time}")));
    assert!(before.light(left) < 0.8 * before.light(right) && after.light(right) < 0.8 * after.light(left));
}

#[test]
fn culling_changes_no_pixel_at_any_moment_and_near_and_far_hold_still() {
    let sandbox = before_a_wall();
    for (view, is_ever_culled) in [("--eye 3.2,1,1 --target 3.2,1,0", true), ("--eye 0,0,6 --target 0,0,0", false)] {
        let reports = [0.0, 0.35, 0.7, 1.0].map(|time| {
            let flags = format!("model.gltf {view} --size 120x120 --animation all --time {time}");
            let (culled, whole) = (sandbox.render(&flags), sandbox.render(&format!("{flags} --no-cull")));
            assert_eq!(culled.differences(&whole), 0, "{flags}");
            culled.report
        });
        assert!(reports.iter().all(|it| (&it["near"], &it["far"]) == (&reports[0]["near"], &reports[0]["far"])));
        assert_eq!(reports[0]["visible"] == 1 && reports[3]["visible"] == 2, is_ever_culled);
    }
}

#[test]
fn info_lists_the_clips_and_bounds_the_pose_that_is_asked_for() {
    let sandbox = alone(4, DVec3::ZERO);
    let info = |flags: &str| sandbox.json(&format!("info model.gltf {flags}"));
    assert_eq!(
        info("")["animations"],
        json!([{ "name": "bend", "duration": 1.0 }, { "name": "shift", "duration": 1.0 }])
    );
    for (flags, right) in [
        ("", 1.0),
        ("--animation none --time 1", 1.0),
        ("--animation 1 --time 0.5", 2.0),
        ("--animation SHIFT --time 7", 3.0),
    ] {
        assert_eq!(info(flags)["bounds"]["max"][0], right, "{flags}");
    }
    assert!((numbers(&info("--animation all --time 0.8")["bounds"]["max"])[1] - corner_at(0.8).y).abs() < 1e-6);
    assert_eq!(info("--time 0.5"), info("--time 0.5 --animation bend"));
    for command in ["info", "render -o o.png", "trace --point 0,0,0", "record -o o.gif"] {
        let error = sandbox.error(1, &format!("{command} model.gltf --animation 2"));
        assert!(
            error.contains("--animation") && error.contains("0: bend (1 s)") && error.contains("1: shift"),
            "{error}"
        );
    }
    assert!(sandbox.error(2, "info model.gltf --time -1").contains("--time"));
}

/// A red square, and a camera that clip 1 carries from 0,0,5 to 2,0,5 in two seconds. Clip 0 moves something else.
pub fn with_dolly() -> Sandbox {
    let mut model = Model::default();
    model.tile("square", RED, DVec3::ZERO, 1.0);
    let camera =
        model.add("cameras", json!({ "name": "dolly", "perspective": { "yfov": 1.0, "znear": 0.5, "zfar": 50 } }));
    let [other, node] =
        [json!({}), json!({ "camera": camera, "translation": [0, 0, 9] })].map(|it| model.add("nodes", it));
    model.animate("other", other, "translation", &[[0.0; 3], [1.0; 3]]);
    model.animate("track", node, "translation", &[0.0, 1.0, 2.0].map(|x| [x, 0.0, 5.0]));
    model.in_sandbox()
}

#[test]
fn a_camera_is_where_its_clip_has_taken_it() {
    let sandbox = with_dolly();
    let camera = &sandbox.json("info model.gltf --animation track --time 1.5")["cameras"][0];
    assert_eq!(
        json!([camera["eye"], camera["gaze"], camera["up"]]),
        json!([[1.5, 0.0, 5.0], [0.0, 0.0, -1.0], [0.0, 1.0, 0.0]])
    );
    for (flags, eye, is_warned) in
        [("", [0.0, 0.0, 9.0], false), ("--time 1.5", [1.5, 0.0, 5.0], false), ("--animation 0", [0.0, 0.0, 9.0], true)]
    {
        let picture = sandbox.render(&format!("model.gltf --camera dolly --size 40x30 {flags}"));
        assert_eq!(matrix(&picture.report["matrices"]["view_from_world"]), DMat4::from_translation(-DVec3::from(eye)));
        assert_eq!(picture.warnings.contains("--animation 1 moves it"), is_warned, "{}", picture.warnings);
    }
}

#[test]
fn the_window_plays_pauses_and_copies_flags_that_give_its_picture() {
    let desktop =
        Desktop::open(before_a_wall(), |sandbox| sandbox.command(&format!("{FRONT} {FLAT} --validate --msaa 1")));
    let first = desktop.view();
    desktop.wait_for("time to pass", |it| it.view().value("--time") != first.value("--time"));
    desktop.xdotool("key n space period period period period period");
    let (shown, flags) = (desktop.screenshot("clipspace-001.png"), desktop.view());
    assert!(flags.value("--animation") == "1" && flags == desktop.view());
    assert!(desktop.quit().render(&format!("model.gltf {} --msaa 1", flags.0)).pixels == shown);
}
