//! Occlusion culling drops what is hidden, and never a pixel.

use clipspace::glam::{DMat4, DQuat, DVec3};
use serde_json::{Value, json};

use crate::model::{BLUE, FLAT, GREEN, Model, RED, paint};
use crate::support::{Picture, Sandbox};

const FACING: &str = "--eye 0,0,10 --target 0,0,0 --size 200x150";

/// Returns the picture with occlusion culling.
fn assert_same_without_occlusion(sandbox: &Sandbox, arguments: &str) -> Picture {
    let [culled, whole] = ["", "--no-occlusion"].map(|flag| sandbox.render(&format!("{arguments} {flag}")));
    assert_eq!(culled.differences(&whole), 0, "{arguments}");
    let count = |picture: &Picture, name: &str| picture.report[name].as_u64().unwrap();
    assert_eq!(count(&whole, "occluded"), 0);
    assert_eq!(count(&culled, "visible") + count(&culled, "occluded"), count(&whole, "visible"));
    culled
}

/// Twenty-five green tiles, behind whatever `build` puts at z = 0.
fn tiles_behind(build: impl FnOnce(&mut Model)) -> Sandbox {
    let mut model = Model::default();
    build(&mut model);
    let tile = model.square("tile", paint(GREEN));
    for at in 0..25 {
        model.place(tile, DMat4::from_translation(2.0 * DVec3::new((at % 5 - 2).into(), (at / 5 - 2).into(), -4.0)));
    }
    model.in_sandbox()
}

fn wall(model: &mut Model, material: Value, turn: DQuat) {
    let mesh = model.square("wall", material);
    model.place(mesh, DMat4::from_scale_rotation_translation(DVec3::splat(7.0), turn, DVec3::ZERO));
}

#[test]
fn a_wall_hides_what_is_behind_it_in_every_convention_and_projection() {
    let sandbox = tiles_behind(|model| wall(model, paint(RED), DQuat::IDENTITY));
    for camera in [
        "--clip vulkan",
        "--clip opengl --reverse-z --far inf",
        "--clip textbook --projection ortho --height 20",
        "--clip webgpu --reverse-z --projection ortho --height 20 --near -5",
    ] {
        let report = assert_same_without_occlusion(&sandbox, &format!("model.gltf {FLAT} {FACING} {camera}")).report;
        assert_eq!([&report["occluded"], &report["visible"], &report["triangles_drawn"]], [25, 1, 2], "{camera}");
    }
    assert_eq!(sandbox.render(&format!("model.gltf {FACING} --no-cull")).report["occluded"], 0);
}

#[test]
fn a_vast_wall_hides_nothing_at_the_edges_that_a_gpu_clips_it_short_of() {
    let mut model = Model::default();
    model.tile("wall", RED, DVec3::ZERO, 300_000.0);
    let tile = model.square("tile", paint(GREEN));
    for at in 0..400 {
        model
            .place(tile, DMat4::from_translation(2.0 * DVec3::new((at % 20 - 10).into(), (at / 20 - 10).into(), -9.0)));
    }
    let sandbox = model.in_sandbox();
    for view in ["--eye 0.4,0.1,2 --up -0.8,1,0", "--eye 0.7,-0.3,1.5 --up 0.8,1,0", "--eye -0.2,0.5,3 --up 0.1,1,0"] {
        let arguments = format!("model.gltf {FLAT} {view} --target 0,0,0 --size 200x150");
        assert!(assert_same_without_occlusion(&sandbox, &arguments).report["occluded"].as_u64() > Some(0), "{view}");
    }
}

#[test]
fn a_line_that_is_lifted_through_a_wall_is_kept_and_one_far_behind_is_not() {
    let mut model = Model::default();
    wall(&mut model, paint(RED), DQuat::IDENTITY);
    for z in [-0.1, -4.0] {
        let ends = model.accessor(&[[-1.0, 0.3, z], [1.0, -0.2, z]]);
        let line = model.mesh("line", 1, json!({ "POSITION": ends }), paint(GREEN));
        model.place(line, DMat4::IDENTITY);
    }
    assert_eq!(
        assert_same_without_occlusion(&model.in_sandbox(), &format!("model.gltf {FLAT} {FACING}")).report["occluded"],
        1
    );
}

#[test]
fn glass_cut_outs_back_faces_and_wireframes_hide_nothing() {
    let holes = image::RgbaImage::from_fn(2, 2, |x, y| image::Rgba([255, 0, 0, if x == y { 255 } else { 0 }]));
    let see_through = |mode: &'static str| {
        tiles_behind(|model| {
            let surface = json!({ "baseColorTexture": model.texture(&holes) });
            wall(model, json!({ "alphaMode": mode, "pbrMetallicRoughness": surface }), DQuat::IDENTITY);
        })
    };
    let turned = |turn| tiles_behind(|model| wall(model, paint(RED), DQuat::from_rotation_y(turn)));
    for (sandbox, shading) in [
        (see_through("BLEND"), "unlit"),
        (see_through("MASK"), "unlit"),
        (turned(3.0), "unlit"),
        (turned(0.0), "wireframe"),
    ] {
        let picture = assert_same_without_occlusion(&sandbox, &format!("model.gltf {FACING} --shading {shading}"));
        assert_eq!(picture.report["occluded"], 0);
    }
}

#[test]
fn what_near_cuts_from_a_wall_is_seen_through() {
    let sandbox = tiles_behind(|model| wall(model, paint(RED), DQuat::from_rotation_y(0.4)));
    let picture = assert_same_without_occlusion(&sandbox, &format!("model.gltf {FLAT} {FACING} --near 10"));
    assert!(picture.count(GREEN) > 1000 && picture.report["occluded"].as_u64() >= Some(5), "{}", picture.report);
}

/// The slit leans, so that it passes over samples however they lie.
#[test]
fn a_slit_of_a_twentieth_of_a_pixel_shows_what_is_behind_it() {
    let sandbox = tiles_behind(|model| {
        let half = model.square("half", paint(BLUE));
        for side in [-1.0, 1.0] {
            let aside = DMat4::from_translation(DVec3::X * side * 7.002) * DMat4::from_scale(DVec3::splat(7.0));
            model.place(half, DMat4::from_rotation_z(0.13) * aside);
        }
    });
    let picture = assert_same_without_occlusion(&sandbox, &format!("model.gltf {FLAT} {FACING}"));
    assert!(picture.pixels.pixels().any(|pixel| pixel.0[1] > 0));
    assert_eq!(picture.report["occluded"], 20);
}

#[test]
fn an_orthographic_target_far_behind_the_scene_costs_no_precision() {
    let mut model = Model::default();
    wall(&mut model, paint(RED), DQuat::IDENTITY);
    model.tile("just behind", GREEN, DVec3::NEG_Z * 0.002, 1.0);
    let view = "--eye 0,0,10 --target 0,0,-1e6 --projection ortho --height 20 --size 200x150";
    assert_eq!(assert_same_without_occlusion(&model.in_sandbox(), &format!("model.gltf {FLAT} {view}")).middle(), RED);
}

#[test]
fn a_heap_of_squares_looks_the_same_from_anywhere() {
    let (mut model, mut random) = (Model::default(), fastrand::Rng::with_seed(11));
    let mut point = |reach: f64| DVec3::from([(); 3].map(|()| (2.0 * random.f64() - 1.0) * reach));
    let meshes = [RED, GREEN, BLUE].map(|color| model.square("square", paint(color)));
    for at in 0..300 {
        let (size, turn) = (DVec3::splat(if at % 6 == 0 { 5.0 } else { 0.3 }), DQuat::from_scaled_axis(point(3.0)));
        model.place(meshes[at / 6 % 3], DMat4::from_scale_rotation_translation(size, turn, point(8.0)));
    }
    let sandbox = model.in_sandbox();
    let occluded = ["", "--near 4", "--projection ortho", "--clip opengl --reverse-z"].map(|camera| {
        let DVec3 { x, y, z } = point(12.0);
        let view = format!("model.gltf {FLAT} --eye {x},{y},{z} --target 0,0,0 --size 200x150 {camera}");
        assert_same_without_occlusion(&sandbox, &view).report["occluded"].as_u64().unwrap()
    });
    assert!(occluded.iter().sum::<u64>() > 100, "{occluded:?}");
}

#[test]
fn most_of_the_town_is_hidden_from_a_street() {
    let picture = assert_same_without_occlusion(&Sandbox::new(), "--eye 60,1.7,40 --target 60,3,-40 --size 640x360");
    assert!(picture.report["occluded"].as_u64().unwrap() > 3 * picture.report["visible"].as_u64().unwrap());
}

#[test]
fn an_observer_sees_an_occluded_object_as_a_green_ghost() {
    let mut model = Model::default();
    wall(&mut model, paint(RED), DQuat::IDENTITY);
    let two_sided = json!({ "doubleSided": true, "pbrMetallicRoughness": { "baseColorFactor": [0, 0, 1, 1] } });
    let hidden = model.square("hidden", two_sided);
    model.place(hidden, DMat4::from_translation(DVec3::NEG_Z * 8.0));
    let (sandbox, view) =
        (model.in_sandbox(), format!("model.gltf {FLAT} {FACING} --near 1 --far 20 --observer 14,3,-4"));
    let is_green = |pixel: &&image::Rgb<u8>| pixel.0[1] > pixel.0[0].max(pixel.0[2]).saturating_add(8);
    let green = |flag| sandbox.render(&format!("{view} {flag}")).pixels.pixels().filter(is_green).count();
    // The Y axis is green in both.
    assert!(green("") > green("--no-occlusion") + 30);
}
