//! The window under Wayland, in a weston of the test's own.

use crate::desktop::Desktop;
use crate::model::{FLAT, RED, red_square};
use crate::support::fail;

fn open(scale: u32) -> Desktop {
    let sandbox = red_square();
    let mut command = sandbox.command(&format!("model.gltf --eye 0,0,5 --target 0,0,0 --size 400x300 {FLAT}"));
    // The library then logs each request to the compositor.
    command.env("WAYLAND_DEBUG", "client");
    Desktop::open_in_weston(sandbox, scale, command)
}

#[test]
fn it_opens_under_its_name_flies_and_quits() {
    let desktop = open(1);
    for request in [r#"set_app_id("clipspace")"#, r#"set_title("model.gltf — perspective — clipspace")"#] {
        desktop.wait_for(request, |it| it.errors().contains(request));
    }
    let start = desktop.view();
    desktop.xdotool("keydown w sleep 0.3 keyup w");
    let flown = desktop.view_after(&start);
    assert!(flown.eye().z < 5.0 && flown.eye().truncate().length() < 1e-9, "{flown:?}");
    desktop.quit();
}

#[test]
fn ctrl_o_opens_a_file() {
    let desktop = open(1);
    desktop.sandbox.write("other.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
    desktop.view();
    desktop.xdotool("key ctrl+o");
    desktop.wait_for_rest();
    desktop.xdotool("key o key t key h key Return");
    desktop.wait_for("the other model", |it| it.errors().contains(r#"set_title("other.obj"#));
    desktop.quit();
}

#[test]
fn size_is_in_the_displays_own_pixels_at_double_scale() {
    let desktop = open(2);
    desktop.wait_for("the scale", |it| it.errors().contains("set_buffer_scale(2)"));
    desktop.wait_for("the size", |it| it.view().value("--size") == "400x300");
    let picture = desktop.screenshot("clipspace-001.png");
    assert_eq!((picture.dimensions(), picture.get_pixel(200, 150).0), ((400, 300), RED));
    desktop.quit();
}

#[test]
fn renderdoc_says_that_it_needs_x11() {
    let sandbox = red_square();
    let message = fail(1, sandbox.command("model.gltf --renderdoc").env("WAYLAND_DISPLAY", sandbox.path("wayland")));
    assert!(message.contains("RenderDoc needs X11"), "{message}");
}
