//! A new user's first session: the toolbar with only a mouse, the first-launch hint, and files that change on disk.

use clipspace::glam::{DMat4, DVec3};
use serde_json::json;

use crate::captures::{groups, replay};
use crate::desktop::Desktop;
use crate::model::{BLUE, FLAT, GREEN, Model, RED, paint, red_square};
use crate::support::Sandbox;

const SIZE: [usize; 2] = [900, 500];
/// The x coordinates of the toolbar's buttons.
const OPEN: usize = 45;
const FREEZE: usize = 215;
const WALK: usize = 370;
const CAPTURE: usize = 540;

/// A green floor, and a red wall in front of a blue one. The model has Z up, which glTF does not expect.
fn yard() -> Sandbox {
    let mut model = Model::default();
    model.tile("floor", GREEN, DVec3::ZERO, 10.0);
    for (name, color, y) in [("gate", RED, 7.0), ("wall", BLUE, 9.0)] {
        let mut material = paint(color);
        material["doubleSided"] = json!(true);
        let standing = DMat4::from_rotation_x(90_f64.to_radians()) * DMat4::from_scale(DVec3::new(10.0, 1.5, 1.0));
        let mesh = model.square(name, material);
        model.place(mesh, DMat4::from_translation(DVec3::new(0.0, y, 1.5)) * standing);
    }
    model.in_sandbox()
}

#[test]
fn with_the_mouse_alone_one_opens_stands_up_walks_in_hides_sees_the_squish_and_captures() {
    let [width, height] = SIZE;
    let desktop =
        Desktop::open(yard(), |it| it.command(&format!("--objects 1 --animation none --size {width}x{height} {FLAT}")));
    let (press, middle) = (|x| desktop.click(x, 25), [width / 2, height / 2]);
    press(OPEN);
    desktop.click(300, 107);
    desktop.wait_for("the model", |it| it.title().starts_with("model.gltf"));

    desktop.wait_for_rest();
    desktop.click(width - 48, 103);
    desktop.click(width - 97, 151);
    assert_eq!(desktop.view().point("--up"), DVec3::Z);

    press(WALK);
    desktop.click(middle[0], middle[1] + 40);
    let standing = desktop.view();
    assert!((standing.eye().z - 1.7).abs() < 1e-3 && standing.gaze().z.abs() < 1e-6, "{standing:?}");
    desktop.xdotool("keydown w sleep 0.3 keyup w");
    let walked = desktop.view_after(&standing);
    assert!((walked.eye().z - 1.7).abs() < 1e-3 && walked.eye().y > standing.eye().y, "{walked:?}");

    let beside = |it: &Desktop| it.pixel(middle[0] + 100, middle[1] + 8);
    assert_eq!(beside(&desktop), RED);
    desktop.click(middle[0], middle[1]);
    desktop.click(501, height - 60);
    desktop.wait_for("the wall behind the gate", |it| beside(it) == BLUE);

    press(FREEZE);
    desktop.click(529, height - 26);
    desktop.wait_for_state("the squish", |state| state.space.as_deref() == Some("squished"));

    press(CAPTURE);
    desktop.wait_for("the capture", |it| it.errors().contains("clipspace-001.rdc"));
    assert!(groups(&replay(&desktop.quit(), "clipspace-001.rdc")).contains(&"wall / paint"));
}

#[test]
fn a_change_on_disk_is_shown_from_the_same_place_and_keys_step_past_a_broken_neighbour() {
    let sandbox = red_square();
    let square = |color: &str| {
        [
            ("m.mtl", format!("newmtl a\nKd {color}\n")),
            ("m.obj", "mtllib m.mtl\nusemtl a\nv -1 -1 0\nv 1 -1 0\nv 0 1 0\nf 1 2 3\n".into()),
        ]
    };
    for (name, text) in square("0 0 1") {
        sandbox.write(name, text);
    }
    sandbox.write("ma.stl", "");
    let desktop =
        Desktop::open(sandbox, |it| it.command(&format!("m.obj --eye 0.1,0,4 --target 0,0,0 --size 400x300 {FLAT}")));
    let view = desktop.view();
    desktop.sandbox.write("m.mtl", &square("0 1 0")[0].1);
    desktop.wait_for("the new paint", |it| it.pixel(200, 170) == GREEN);
    assert_eq!(desktop.view(), view);

    desktop.xdotool("key ctrl+Right");
    desktop.wait_for("the error", |it| it.errors().contains("ma.stl: the file is empty"));
    desktop.xdotool("key ctrl+Right");
    desktop.wait_for("the next model", |it| it.title().starts_with("model.gltf"));
    desktop.quit();
}

#[test]
fn the_grid_is_under_a_model_in_the_window_alone_and_the_hint_is_remembered() {
    let state = Sandbox::new();
    let desktop = Desktop::open(red_square(), |it| {
        let mut command = it.command("model.gltf --eye 0,0,5 --target 0,0,0 --size 401x300 --quality draft --validate");
        command.env("XDG_STATE_HOME", state.path(""));
        command
    });
    // One of the grid's lines runs along x = 0, toward the eye.
    let has_line = |on: [u8; 3], off: [u8; 3]| on[2] > off[2] + 5;
    desktop.wait_for("the grid", |it| has_line(it.pixel(200, 215), it.pixel(203, 215)));
    let saved = desktop.screenshot("clipspace-001.png");
    assert_eq!(saved.get_pixel(200, 215), saved.get_pixel(203, 215));
    desktop.xdotool("key x");
    desktop.wait_for("no grid", |it| it.pixel(200, 215) == it.pixel(203, 215));

    assert!(state.files().is_empty());
    desktop.xdotool("key p key f");
    desktop.wait_for("the hint to be done with", |_| state.path("clipspace/hint-seen").exists());
    desktop.quit();
}
