//! Choosing a backend and an adapter, and having none.

use crate::model::{FLAT, RED, red_square};
use crate::support::{Sandbox, fail};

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
