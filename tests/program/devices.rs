//! Choosing a backend and an adapter, and having none.

use crate::model::{FLAT, RED, red_square};
use crate::support::{Sandbox, fail, succeed};

const SMALL: &str = "render model.gltf -o out.png --size 8x8";

#[test]
fn the_gl_backend_draws_the_same_picture() {
    let sandbox = Sandbox::new();
    let [vulkan, gl] =
        ["vulkan", "gl"].map(|backend| sandbox.render(&format!("--size 160x90 --objects 500 --backend {backend}")));
    assert!(gl.report["adapter"].as_str().unwrap().ends_with("on gl"));
    let far_apart = |(a, b): (&u8, &u8)| a.abs_diff(*b) > 24;
    assert!(vulkan.pixels.iter().zip(gl.pixels.iter()).filter(|&pair| far_apart(pair)).count() < 160 * 90 * 3 / 50);
}

#[test]
fn an_adapter_is_chosen_by_number_or_by_part_of_its_name() {
    let sandbox = red_square();
    let first = sandbox.render(&format!("model.gltf {FLAT} --size 8x8 --adapter 0"));
    assert_eq!(first.middle(), RED);
    let word = first.report["adapter"].as_str().unwrap().split(' ').next().unwrap().to_uppercase();
    assert_eq!(sandbox.json(&format!("{SMALL} --backend vulkan --adapter {word}"))["adapter"], first.report["adapter"]);
}

#[test]
fn a_wrong_choice_lists_what_there_is() {
    let sandbox = red_square();
    for (message, wish) in [
        (sandbox.error(1, &format!("{SMALL} --adapter voodoo")), "--adapter \"voodoo\""),
        (sandbox.error(1, &format!("{SMALL} --backend dx12")), "--backend dx12"),
        (fail(1, sandbox.command(SMALL).env("WGPU_ADAPTER_NAME", "voodoo")), "WGPU_ADAPTER_NAME=voodoo"),
        (fail(1, sandbox.command(SMALL).env("WGPU_BACKEND", "glide")), "WGPU_BACKEND=glide"),
    ] {
        assert!(message.contains(wish) && message.contains("\n  0: "), "{message}");
    }
    assert_eq!(sandbox.files(), ["model.gltf"]);
}

#[test]
fn with_no_driver_it_says_what_to_install_and_the_maths_still_works() {
    let sandbox = red_square();
    let without_drivers = |line: &str| {
        let mut command = sandbox.command(line);
        command.envs(
            ["VK_ICD_FILENAMES", "VK_DRIVER_FILES", "__EGL_VENDOR_LIBRARY_FILENAMES"].map(|name| (name, "none.json")),
        );
        command
    };
    assert!(fail(1, &mut without_drivers(SMALL)).contains("mesa-vulkan-drivers"));
    for line in ["info model.gltf", "trace --point 0,0,-1"] {
        assert!(without_drivers(line).output().unwrap().status.success(), "{line}");
    }
}

#[test]
fn validate_refuses_to_pass_without_the_layer() {
    let sandbox = red_square();
    let message = fail(1, sandbox.command(&format!("{SMALL} --validate")).env("VK_LAYER_PATH", sandbox.path(".")));
    assert!(message.contains("vulkan-validationlayers"), "{message}");
}

/// Mesa can rename its OpenGL device, which then passes for hardware.
const AS_HARDWARE: (&str, &str) = ("force_gl_renderer", "Voodoo");
const AS_OLD: [(&str, &str); 2] = [("MESA_GL_VERSION_OVERRIDE", "4.1"), ("MESA_GLSL_VERSION_OVERRIDE", "410")];

#[test]
fn hardware_with_opengl_alone_is_preferred_to_software_unless_it_is_too_old() {
    let sandbox = red_square();
    let command = || {
        let mut command = sandbox.command(&format!("{SMALL} --json"));
        command.envs([AS_HARDWARE]);
        command
    };
    assert!(succeed(&mut command()).contains("Voodoo on gl"));
    assert!(succeed(command().envs(AS_OLD)).contains("on vulkan"));
}

#[test]
fn old_opengl_is_refused_with_the_version_that_is_needed() {
    let sandbox = red_square();
    let message = fail(1, sandbox.command(&format!("{SMALL} --backend gl")).envs(AS_OLD));
    assert!(message.contains("needs OpenGL 4.3") && message.contains("it has 4.1"), "{message}");
    assert_eq!(sandbox.files(), ["model.gltf"]);
}

#[test]
fn validate_says_when_it_checks_nothing() {
    let warnings = |backend| red_square().render(&format!("model.gltf --size 8x8 --backend {backend}")).warnings;
    assert!(warnings("gl").contains("--validate checks nothing on gl") && warnings("vulkan").is_empty());
}
