//! Captures, replayed in RenderDoc itself.

use clipspace::glam::{DVec3, DVec4};
use serde_json::{Value, json};

use crate::model::{GREEN, Model, RED, red_square};
use crate::support::{Sandbox, fail, matrix, numbers, succeed};

const CAMERA: &str = "--eye 3,2,5 --target 0,0,0 --size 160x120 --near 1 --far 10";

/// The first vertex of `seen` is at (1, 1, 0).
fn two_tiles() -> Sandbox {
    let mut model = Model::default();
    model.tile("seen", RED, DVec3::new(1.5, 1.5, 0.0), 0.5);
    model.tile("behind", GREEN, DVec3::new(6.0, 4.0, 10.0), 0.5);
    model.in_sandbox()
}

/// Debian's own Python is the one that has RenderDoc's module.
pub fn replay(sandbox: &Sandbox, capture: &str) -> Value {
    serde_json::from_str(&succeed(sandbox.program("/usr/bin/python3").args(["-c", include_str!("replay.py"), capture])))
        .unwrap()
}

/// The draws of the pass `scene`, which come after those of the effects.
fn scene_draws(replayed: &Value) -> impl Iterator<Item = &Value> {
    replayed["draws"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|draw| draw["groups"].as_array().unwrap().contains(&json!("scene")))
}

/// The innermost group of each of those.
pub fn groups(replayed: &Value) -> Vec<&str> {
    scene_draws(replayed).map(|draw| draw["groups"].as_array().unwrap().last().unwrap().as_str().unwrap()).collect()
}

#[test]
fn a_capture_holds_the_cpus_matrices_and_a_vertex_that_agrees_with_trace() {
    let sandbox = two_tiles();
    let in_wgpu =
        DVec4::from_slice(&numbers(&sandbox.json(&format!("trace --point 1,1,0 {CAMERA} --clip webgpu"))["clip"]));
    for clip in ["vulkan", "textbook"] {
        let report =
            sandbox.json(&format!("capture model.gltf -o frame.rdc {CAMERA} --clip {clip} --background 000000"));
        let replayed = replay(&sandbox, "frame.rdc");
        let draw = scene_draws(&replayed).next().unwrap();
        for name in ["view_from_world", "clip_from_view"] {
            assert_eq!(
                matrix(&draw["uniforms"][name]).as_mat4(),
                matrix(&report["matrices"][name]).as_mat4(),
                "{clip} {name}"
            );
        }

        let traced = numbers(&sandbox.json(&format!("trace --point 1,1,0 {CAMERA} --clip {clip}"))["clip"]);
        let output = DVec4::from_slice(&numbers(&draw["first_position"]));
        assert!(
            output.abs_diff_eq(matrix(&draw["uniforms"]["wgpu_from_clip"]) * DVec4::from_slice(&traced), 1e-5),
            "{clip}"
        );
        assert!(output.abs_diff_eq(in_wgpu, 1e-5), "{clip}");
        assert_eq!(draw["viewport_height"], -120.0);
    }
}

#[test]
fn culled_objects_are_absent_and_everything_has_a_name() {
    let sandbox = two_tiles();
    sandbox.text(&format!("capture model.gltf -o culled.rdc {CAMERA}"));
    sandbox.text(&format!("capture model.gltf -o whole.rdc {CAMERA} --no-cull"));
    let [culled, whole] = ["culled.rdc", "whole.rdc"].map(|capture| replay(&sandbox, capture));
    assert_eq!(groups(&culled), ["seen / paint", "backdrop"]);
    assert_eq!(groups(&whole), ["behind / paint", "seen / paint", "backdrop"]);

    let names = culled["names"].to_string();
    for name in ["camera", "world_from_model", "seen: vertices", "seen: indices", "material: paint", "depth", "picture"]
    {
        assert!(names.contains(&format!("\"{name}\"")), "no {name} among {names}");
    }
    assert!(names.contains("lit triangles"), "{names}");
}

#[test]
fn awkward_paths_stay_paths() {
    let sandbox = red_square();
    let (model, capture) = ("it's a \"model\" \\ é.gltf", "a b; $(touch x) 'c'.cap");
    std::fs::rename(sandbox.path("model.gltf"), sandbox.path(model)).unwrap();
    succeed(sandbox.command("capture --size 8x8").args([model, "-o", capture]));
    assert_eq!(sandbox.files(), [capture, model]);
    assert!(std::fs::read(sandbox.path(capture)).unwrap().starts_with(b"RDOC"));
}

#[test]
fn a_failure_under_renderdoc_or_without_it_exits_1_and_writes_nothing() {
    let sandbox = red_square();
    assert!(sandbox.error(1, "capture absent.glb -o frame.rdc --json").contains("absent.glb"));
    assert!(sandbox.error(2, "capture -o frame.rdc --near 2 --far 1").contains("--near"));
    let message = fail(1, sandbox.command("capture model.gltf -o frame.rdc").env("PATH", sandbox.path(".")));
    assert!(message.contains("apt install renderdoc"), "{message}");
    assert_eq!(sandbox.files(), ["model.gltf"]);
}
