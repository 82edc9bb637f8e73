//! The sun's shadows and ambient occlusion, where geometry says that they fall.

use std::f64::consts::FRAC_PI_2;

use clipspace::glam::{DMat4, DQuat, DVec2, DVec3};
use image::{Rgba, RgbaImage};
use serde_json::{Value, json};

use crate::captures::replay;
use crate::model::{Model, WHITE, paint, square_of};
use crate::support::{Picture, Sandbox, every_camera, numbers};

/// A caster at height h throws its shadow h along −X.
const SUN: &str = "--sun 1,1,0";
const ABOVE: &str = "--eye 0,9,3 --target 0,0,0 --size 200x150";

fn level(centre: DVec3, half_size: f64) -> DMat4 {
    DMat4::from_translation(centre) * DMat4::from_rotation_x(-FRAC_PI_2) * DMat4::from_scale(DVec3::splat(half_size))
}

/// Under a square roof of side 2, whose shadow is to be centred on the origin.
fn ground_under(height: f64, world_from_scene: DMat4, roof: impl FnOnce(&mut Model) -> Value) -> Sandbox {
    let mut model = Model::default();
    let roof = roof(&mut model);
    let [ground, roof] =
        [("ground", paint(WHITE)), ("roof", roof)].map(|(name, material)| model.square(name, material));
    model.place(ground, world_from_scene * level(DVec3::ZERO, 40.0));
    model.place(roof, world_from_scene * level(DVec3::new(height, height, 0.0), 1.0));
    model.in_sandbox()
}

fn pixel_of(sandbox: &Sandbox, view: &str, DVec3 { x, y, z }: DVec3) -> DVec2 {
    DVec2::from_slice(&numbers(&sandbox.json(&format!("trace --point {x},{y},{z} {view}"))["pixel"]))
}

/// Along a row from a sunlit pixel to a shaded one, the light adds up to where the edge is.
fn edge_between(picture: &Picture, lit: DVec2, pixels: u8) -> f64 {
    let light = |step: u8| picture.light(lit + DVec2::X * f64::from(step));
    let (bright, dark) = (light(0), light(pixels));
    assert!(bright > 1.3 * dark, "no shadow: {bright} and {dark}");
    lit.x.floor() + (0..pixels).map(|step| (light(step) - dark) / (bright - dark)).sum::<f64>()
}

#[test]
fn a_shadows_edge_is_on_its_pixel_though_its_caster_is_out_of_view() {
    let sandbox = ground_under(30.0, DMat4::IDENTITY, |_| paint(WHITE));
    for camera in every_camera() {
        let view = format!("{ABOVE} {camera}");
        let picture = sandbox.render(&format!("model.gltf {view} {SUN} --exposure -0.5"));
        assert_eq!([&picture.report["visible"], &picture.report["triangles_drawn"]], [1, 2], "{camera}");
        let expected = pixel_of(&sandbox, &view, DVec3::NEG_X);
        let found = edge_between(&picture, expected - DVec2::X * 12.0, 24);
        assert!((found - expected.x).abs() < 1.5, "{camera}: at {found}, and not {}", expected.x);
        assert_eq!(
            picture.differences(&sandbox.render(&format!("model.gltf {view} {SUN} --exposure -0.5 --no-cull"))),
            0
        );
    }
}

#[test]
fn the_picture_is_the_same_at_any_scale_and_far_from_zero() {
    let [usual, others @ ..] = [(1.0, 0.0), (1e-4, 0.0), (1e5, 0.0), (1.0, 1e6)].map(|(scale, x): (f64, f64)| {
        let placed = DMat4::from_translation(DVec3::X * x) * DMat4::from_scale(DVec3::splat(scale));
        let view = format!("--eye {x},{},{} --target {x},0,0 --size 200x150", 9.0 * scale, 3.0 * scale);
        ground_under(3.0, placed, |_| paint(WHITE)).render(&format!("model.gltf {view} {SUN}"))
    });
    for other in others {
        // Only the shadow's edge may differ, as its texels do.
        let unlike = usual.pixels.iter().zip(other.pixels.iter()).filter(|(a, b)| a.abs_diff(**b) > 3).count() / 3;
        assert!(unlike < 600 && usual.middle() == other.middle(), "{unlike} pixels");
    }
}

#[test]
fn a_shadow_stays_sharp_on_a_vast_ground_through_any_lens() {
    let mut model = Model::default();
    let square = model.square("square", paint(WHITE));
    model.place(square, level(DVec3::ZERO, 5000.0));
    model.place(square, level(DVec3::new(30.0, 30.0, 0.0), 1.0));
    let sandbox = model.in_sandbox();
    for lens in ["--eye 0,4,9", "--eye 0,30,60 --fov 10", "--eye 0,300,600 --fov 1"] {
        let view = format!("{lens} --target 0,0,0 --size 200x150");
        let (picture, edge) =
            (sandbox.render(&format!("model.gltf {view} {SUN}")), pixel_of(&sandbox, &view, DVec3::NEG_X));
        let [outside, inside] = [-3.0, 3.0].map(|x| picture.light(edge + DVec2::X * x));
        assert!(outside > 1.5 * inside, "{lens}: {outside} and {inside}");
    }
}

#[test]
fn no_sunlight_leaks_into_the_corners_of_a_sealed_room() {
    let mut model = Model::default();
    let wall = model.square("wall", paint(WHITE));
    for inward in DVec3::AXES.into_iter().flat_map(|axis| [axis, -axis]) {
        model.place(wall, DMat4::from_rotation_translation(DQuat::from_rotation_arc(DVec3::Z, inward), -inward));
    }
    let sandbox = model.in_sandbox();
    sandbox.write_environment("even.hdr", |_, _| [0.5; 3]);
    let view = "model.gltf --eye -0.3,0.1,0.9 --target 0.2,-0.1,-1 --fov 90 --size 200x150 --environment even.hdr";
    let [sunny, dull] = ["-1,1,-0.6", "none"].map(|sun| sandbox.render(&format!("{view} --sun {sun}")));
    assert!(sunny.greatest_difference(&dull) < 20, "{}", sunny.greatest_difference(&dull));
}

#[test]
fn glass_casts_an_even_shadow_that_is_darker_the_more_it_absorbs() {
    let [clear, smoked] = [1.0, 0.05].map(|left| {
        let volume = json!({ "thicknessFactor": 1, "attenuationDistance": 1, "attenuationColor": [left, left, left] });
        let extensions =
            json!({ "KHR_materials_transmission": { "transmissionFactor": 1 }, "KHR_materials_volume": volume });
        let glass =
            json!({ "pbrMetallicRoughness": { "metallicFactor": 0, "roughnessFactor": 0 }, "extensions": extensions });
        ground_under(30.0, DMat4::IDENTITY, |_| glass).render(&format!("model.gltf {ABOVE} {SUN} --exposure -0.5"))
    });
    let row = |picture: &Picture| (92..108).map(|x| picture.light(DVec2::new(x.into(), 75.0))).collect::<Vec<_>>();
    let (open, clear, smoked) = (clear.light(DVec2::new(40.0, 75.0)), row(&clear), row(&smoked));
    assert!(
        clear
            .iter()
            .zip(smoked)
            .all(|(&it, smoked)| smoked + 0.1 < it && it < open - 0.05 && (it - clear[0]).abs() < 0.02)
    );
}

#[test]
fn a_surface_does_not_shadow_itself_however_low_the_sun() {
    // With no highlight, a draft of it differs in nothing but shadows and ambient occlusion.
    let mut chalk = paint(WHITE);
    chalk["extensions"] = json!({ "KHR_materials_specular": { "specularFactor": 0 } });
    let sandbox = square_of(|_| chalk, DMat4::from_rotation_z(0.1) * level(DVec3::ZERO, 40.0));
    for sun in ["0,1,0", "1,1,0.3", "1,0.2,0.5", "-1,0.02,0.2"] {
        let [full, draft] = ["full", "draft"].map(|quality| {
            sandbox.render(&format!(
                "model.gltf --eye 0,2,9 --target 0,0,6 --size 200x150 --sun {sun} --quality {quality}"
            ))
        });
        assert!(full.greatest_difference(&draft) <= 1, "{sun}: {}", full.greatest_difference(&draft));
    }
}

#[test]
fn a_cut_out_casts_its_holes_and_what_is_blended_a_paler_shadow() {
    let halves = RgbaImage::from_fn(32, 32, |x, _| Rgba([255, 255, 255, if x < 16 { 255 } else { 0 }]));
    let cut_out = ground_under(
        30.0,
        DMat4::IDENTITY,
        |model| json!({ "alphaMode": "MASK", "pbrMetallicRoughness": { "baseColorTexture": model.texture(&halves) } }),
    );
    let veil = ground_under(
        30.0,
        DMat4::IDENTITY,
        |_| json!({ "alphaMode": "BLEND", "pbrMetallicRoughness": { "baseColorFactor": [1, 1, 1, 0.5] } }),
    );
    let [open, left, right] = [-3.0, -0.5, 0.5].map(|x| pixel_of(&veil, ABOVE, DVec3::X * x));
    let [cut_out, veil] = [cut_out, veil].map(|it| it.render(&format!("model.gltf {ABOVE} {SUN} --exposure -0.5")));
    let (sunlit, shaded) = (cut_out.light(open), cut_out.light(left));
    assert!(sunlit > 1.3 * shaded && (cut_out.light(right) - sunlit).abs() < 0.02);
    assert!((veil.light(left) - sunlit.midpoint(shaded)).abs() < 0.03);
}

#[test]
fn a_crease_is_darker_and_a_thing_far_in_front_has_no_halo() {
    let mut model = Model::default();
    let square = model.square("square", paint(WHITE));
    model.place(square, level(DVec3::Z * 20.0, 20.0));
    model.place(square, DMat4::from_translation(DVec3::Y * 20.0) * DMat4::from_scale(DVec3::splat(20.0)));
    model.place(square, DMat4::from_translation(DVec3::new(0.0, 5.5, 5.0)) * DMat4::from_scale(DVec3::splat(0.3)));
    let sandbox = model.in_sandbox();
    for camera in every_camera() {
        let view = format!("--eye 0,5,9 --target 0,3,0 --size 160x160 {camera}");
        let [full, draft] =
            ["full", "draft"].map(|it| sandbox.render(&format!("model.gltf {view} --sun none --quality {it}")));
        let share = |pixel| full.light(pixel) / draft.light(pixel);
        let [crease, beside] =
            [DVec3::new(2.0, 0.15, 0.0), DVec3::new(0.45, 5.5, 5.0)].map(|it| pixel_of(&sandbox, &view, it));
        assert!(share(crease) < 0.8 && share(beside) > 0.98, "{camera}: {} and {}", share(crease), share(beside));
        let along: Vec<_> = (0..16).map(|x| full.at(crease + DVec2::new(x.into(), -4.0))[1]).collect();
        assert!(along.array_windows().all(|[one, next]| one.abs_diff(*next) <= 2), "{camera}: noise in {along:?}");
    }
}

#[test]
fn a_capture_names_each_pass_and_a_draft_has_one() {
    let sandbox = ground_under(2.0, DMat4::IDENTITY, |_| {
        let extensions = json!({ "KHR_materials_transmission": { "transmissionFactor": 1 } });
        json!({ "pbrMetallicRoughness": { "metallicFactor": 0 }, "extensions": extensions })
    });
    let passes = |flags| {
        sandbox.text(&format!("capture model.gltf -o frame.rdc --eye 0,9,3 --target 0,0,0 --size 8x8 {flags}"));
        let draws = replay(&sandbox, "frame.rdc")["draws"].as_array().unwrap().clone();
        let named = |draw: &Value| {
            let groups = draw["groups"].as_array().unwrap().iter().map(|group| group.as_str().unwrap().to_owned());
            groups
                .rev()
                .find(|group| ["shadow", "depth", "ambient", "behind", "scene"].iter().any(|it| group.starts_with(it)))
        };
        let mut passes: Vec<_> = draws.iter().map(|draw| named(draw).unwrap()).collect();
        passes.dedup();
        passes.join(", ")
    };
    let (full, occlusion) =
        (passes(""), "ambient occlusion, ambient occlusion: blur across, ambient occlusion: blur down");
    assert!(full.starts_with("shadow cascade 0"), "{full}");
    assert!(
        full.ends_with(&format!("depth prepass, {occlusion}, behind glass, behind glass: mipmap, scene")),
        "{full}"
    );
    assert_eq!([passes("--quality draft"), passes("--shading unlit")], ["scene", "scene"]);
}
