//! `clipspace explain` on real captures.

use std::fs;
use std::thread::sleep;
use std::time::Duration;

use serde_json::{Value, json};

use crate::desktop::Desktop;
use crate::model::red_square;
use crate::support::{Sandbox, fail};

const CAMERA: &str = "--eye 3,2,5 --target 0,0,0 --fov 40 --near 1 --far 20 --size 160x100";

fn assert_has(reading: &Value, expected: &Value) {
    for (field, value) in expected.as_object().unwrap() {
        assert_eq!(&reading[field], value, "{field} of {reading}");
    }
}

#[test]
fn vkcubes_camera_comes_first_with_its_opengl_depth() {
    let desktop =
        Desktop::run(Sandbox::new(), "renderdoccmd capture --wait-for-exit -c cube vkcube --width 300 --height 300");
    // RenderDoc looks at the keys once in each frame.
    desktop.wait_for("the capture", |it| {
        it.xdotool("keydown F12 sleep 0.2 keyup F12");
        sleep(Duration::from_millis(300));
        !it.sandbox.files().is_empty()
    });
    desktop.xdotool("mousemove 150 150 key Escape");
    let sandbox = desktop.end();

    let answer = sandbox.json(&format!("explain {}", sandbox.files()[0]));
    let [camera] = &answer["cameras"].as_array().unwrap()[..] else { panic!("{answer}") };
    assert_has(&camera["readings"][0], &json!({ "clip": "vulkan", "fov_y": 45.0, "far": 100.0 }));
    let problems = camera["problems"].to_string();
    assert!(problems.contains("OpenGL matrix (depth -1 to 1) with near 0.1"), "{problems}");
    assert!(camera["where"].as_str().unwrap().ends_with("offset 0"), "{camera}");
    assert_eq!((&answer["api"], &camera["size"]), (&json!("Vulkan"), &json!([300, 300])));
}

#[test]
fn clipspaces_own_camera_comes_first_on_vulkan_and_on_opengl() {
    let sandbox = red_square();
    let cameras = [
        ("", json!({ "clip": "vulkan", "fov_y": 40.0, "reverse_z": false })),
        ("--clip opengl", json!({ "clip": "opengl", "fov_y": 40.0 })),
        ("--clip textbook", json!({ "clip": "textbook", "fov_y": 40.0 })),
        (
            "--clip webgpu --reverse-z --projection ortho --height 4",
            json!({ "clip": "webgpu", "height": 4.0, "reverse_z": true }),
        ),
    ];
    for backend in ["vulkan", "gl"] {
        for (flags, lens) in &cameras {
            sandbox.text(&format!("capture model.gltf -o frame.rdc {CAMERA} {flags} --backend {backend}"));
            let camera = &sandbox.json("explain frame.rdc")["cameras"][0];
            assert_has(&camera["readings"][0], lens);
            assert_has(
                &camera["readings"][0],
                &json!({ "eye": [3.0, 2.0, 5.0], "near": 1.0, "far": 20.0, "aspect": 1.6 }),
            );
            assert_eq!(camera["problems"], json!([]), "{backend} {flags}");
            assert!(camera["where"].as_str().unwrap().contains("\"camera\", offset 64; view:"), "{camera}");
        }
    }
}

#[test]
fn a_damaged_capture_and_a_missing_renderdoc_each_get_a_message() {
    let sandbox = red_square();
    sandbox.text(&format!("capture model.gltf -o frame.rdc {CAMERA} --quality draft"));
    let whole = fs::read(sandbox.path("frame.rdc")).unwrap();
    sandbox.write("cut.rdc", &whole[..whole.len() / 2]);
    sandbox.write("text.rdc", "hello");
    for (name, cause) in
        [("cut.rdc", "damaged"), ("text.rdc", "no RenderDoc capture"), ("absent.rdc", "cannot be read")]
    {
        let message = sandbox.error(1, &format!("explain {name} --json"));
        assert!(message.contains(name) && message.contains(cause), "{message}");
    }
    let files = sandbox.files();
    let message =
        fail(1, sandbox.command("explain frame.rdc").env("PATH", sandbox.path(".")).env("TMPDIR", sandbox.path(".")));
    assert!(message.contains("apt install renderdoc"), "{message}");
    assert_eq!(sandbox.files(), files);
}

#[test]
fn the_window_takes_a_captures_camera() {
    let sandbox = red_square();
    sandbox.text(&format!("capture model.gltf -o frame.rdc {CAMERA} --quality draft"));
    let desktop = Desktop::open(sandbox, |it| it.command("frame.rdc --objects 50 --quality draft --size 480x300"));
    desktop.wait_for("the capture's camera", |it| it.view().0.starts_with("--eye 3,2,5 "));
    assert_eq!([desktop.view().value("--fov"), desktop.view().value("--far")], ["40", "20"]);
    desktop.quit();
}
