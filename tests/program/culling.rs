//! Culling saves work, and never changes a pixel.

use clipspace::glam::{DMat3, DMat4, DVec3};
use serde_json::json;

use crate::model::{BLACK, BLUE, FLAT, GREEN, Model, RED, SQUARE, YELLOW, paint};
use crate::support::{Picture, Sandbox};

fn assert_same_without_culling(sandbox: &Sandbox, arguments: &str) -> Picture {
    let [culled, whole] = ["", "--no-cull"].map(|flag| sandbox.render(&format!("{arguments} {flag}")));
    assert_eq!(culled.differences(&whole), 0, "{arguments}");
    assert_eq!(whole.report["visible"], whole.report["objects"]);
    assert!(culled.report["visible"].as_u64() < whole.report["visible"].as_u64(), "nothing was culled: {arguments}");
    culled
}

/// Sheared and mirrored squares, glass, lines and points, all around the eye and through it.
fn clutter() -> Sandbox {
    let mut random = fastrand::Rng::with_seed(7);
    let mut vector = move || DVec3::new(random.f64(), random.f64(), random.f64()) * 2.0 - 1.0;
    let mut model = Model::default();
    let glass = json!({ "alphaMode": "BLEND", "pbrMetallicRoughness": { "baseColorFactor": [1, 1, 1, 0.3] } });
    let corners = json!({ "POSITION": model.accessor(&SQUARE) });
    let meshes = [
        model.square("red", paint(RED)),
        model.square("green", paint(GREEN)),
        model.square("glass", glass),
        model.mesh("lines", 1, corners.clone(), paint(BLUE)),
        model.mesh("points", 0, corners, paint(YELLOW)),
    ];
    for &mesh in meshes.iter().cycle().take(600) {
        let linear = DMat3::from_cols(2.0 * vector(), 0.5 * vector(), vector());
        model.place(mesh, DMat4::from_mat3_translation(linear, 12.0 * vector()));
    }
    model.in_sandbox()
}

#[test]
fn the_picture_is_the_same_under_shear_and_mirroring() {
    let sandbox = clutter();
    for camera in [
        "--eye 0,0,0 --target 1,0.2,-1",
        "--eye 3,1,-2 --target 3,9,-2 --clip textbook --near 0.5 --far 7",
        "--eye -4,0,5 --target 0,0,0 --clip opengl --reverse-z --far inf --shift 0.4,-0.3 --fov 25",
        "--eye 1,2,3 --target 0,0,0 --clip webgpu --projection ortho --height 6 --near -3 --far 5 --msaa 4",
    ] {
        let picture =
            assert_same_without_culling(&sandbox, &format!("model.gltf --size 160x120 --background 000000 {camera}"));
        assert!(picture.count(BLACK) < 160 * 120 * 9 / 10, "{camera}");
    }
}

#[test]
fn the_town_is_the_same_and_its_draws_are_instanced() {
    let report = assert_same_without_culling(&Sandbox::new(), "--size 320x180 --objects 3000").report;
    assert_eq!(report["objects"], 3000);
    assert!(report["draw_calls"].as_u64().unwrap() * 5 < report["visible"].as_u64().unwrap());
}

#[test]
fn a_point_just_outside_the_picture_still_reaches_into_it() {
    let mut model = Model::default();
    let attributes = json!({ "POSITION": model.accessor(&[[0.0; 3]]) });
    let point = model.mesh("point", 0, attributes, paint(RED));
    for x in [1.005, 9.0] {
        model.place(point, DMat4::from_translation(DVec3::X * x));
    }
    let camera = "--eye 0,0,5 --target 0,0,0 --size 100x100 --projection ortho --height 2";
    assert!(assert_same_without_culling(&model.in_sandbox(), &format!("model.gltf {FLAT} {camera}")).count(RED) > 0);
}

#[test]
fn thousands_of_meshes_share_buffers_and_each_keeps_its_own_vertices() {
    let (mut model, material) = (Model::default(), paint(RED));
    for (x, y) in (0..40_u8).flat_map(|x| (0..40_u8).map(move |y| (x, y))).filter(|(x, y)| (x + y) % 4 != 0) {
        let square = SQUARE.map(|[dx, dy, z]| [2.0 * f32::from(x) + dx, 2.0 * f32::from(y) + dy, z]);
        let attributes = json!({ "POSITION": model.accessor(&square) });
        let mesh = model.mesh("square", 4, attributes, material.clone());
        model.place(mesh, DMat4::IDENTITY);
    }
    let camera = "--eye 39,39,5 --target 39,39,0 --size 40x40 --projection ortho --height 80";
    for (x, y, pixel) in model.in_sandbox().render(&format!("model.gltf {FLAT} {camera}")).pixels.enumerate_pixels() {
        assert_eq!(pixel.0, if (x + 39 - y) % 4 == 0 { BLACK } else { RED }, "({x}, {y})");
    }
}

#[test]
fn one_large_mesh_is_culled_in_clusters_that_merge_into_few_draws() {
    let cells = (0..100_u8).flat_map(|x| (0..100_u8).map(move |y| [2.0 * f32::from(x), 2.0 * f32::from(y)]));
    let floor: Vec<_> = cells.flat_map(|[dx, dy]| SQUARE.map(|[x, y, z]| [x + dx, y + dy, z])).collect();
    let mut model = Model::default();
    let attributes = json!({ "POSITION": model.accessor(&floor) });
    let mesh = model.mesh("floor", 4, attributes, paint(RED));
    model.place(mesh, DMat4::IDENTITY);
    let sandbox = model.in_sandbox();

    let corner = assert_same_without_culling(
        &sandbox,
        &format!("model.gltf {FLAT} --size 64x64 --eye 30,30,20 --target 30,30,0"),
    );
    assert_eq!(corner.count(RED), 64 * 64);
    assert!(corner.report["triangles_drawn"].as_u64().unwrap() < 20_000 / 5);
    let whole = sandbox.render("model.gltf --size 64x64").report;
    assert_eq!((&whole["draw_calls"], &whole["triangles_drawn"]), (&json!(1), &json!(20_000)));
}
