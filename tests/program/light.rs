//! The surroundings, the file's own lights, exposure and tone mapping.

use std::f64::consts::PI;

use clipspace::glam::{DMat4, DVec2, DVec3};
use serde_json::{Value, json};

use crate::model::{Model, WHITE, paint, red_square, square_of};
use crate::support::{Sandbox, assert_color, every_camera, linear};

const FURNACE: &str = "model.gltf --size 48x48 --environment even.hdr --sun none --background environment";
/// What the tone mapper takes from every radiance between 0.08 and 0.8.
const BLACK_LEVEL: f64 = 0.04;

fn ball_in_furnace(material: Value) -> Sandbox {
    let mut model = Model::default();
    model.ball(material);
    let sandbox = model.in_sandbox();
    sandbox.write_environment("even.hdr", |_, _| [0.5; 3]);
    sandbox
}

#[track_caller]
fn assert_vanishes(sandbox: &Sandbox, flags: &str) {
    let picture = sandbox.render(&format!("{FURNACE} {flags}"));
    let background = picture.at(DVec2::ZERO);
    assert!((linear(background[1]) - (0.5 - BLACK_LEVEL)).abs() < 0.01, "{background:?}");
    picture.pixels.pixels().for_each(|pixel| assert_color(pixel.0, background));
}

#[test]
fn white_metal_of_any_roughness_vanishes_in_an_even_light() {
    for (step, camera) in every_camera().enumerate() {
        let surface = json!({ "metallicFactor": 1, "roughnessFactor": step as f64 / 7.0 });
        assert_vanishes(&ball_in_furnace(json!({ "pbrMetallicRoughness": surface })), &camera);
    }
}

#[test]
fn so_does_anything_else_that_is_white() {
    for extensions in [
        json!({}),
        json!({ "KHR_materials_clearcoat": { "clearcoatFactor": 1 } }),
        json!({ "KHR_materials_sheen": { "sheenColorFactor": [1, 1, 1], "sheenRoughnessFactor": 0.5 } }),
        json!({ "KHR_materials_specular": { "specularFactor": 0.4 }, "KHR_materials_ior": { "ior": 2.4 } }),
        json!({ "KHR_materials_transmission": { "transmissionFactor": 1 } }),
    ] {
        let surface = json!({ "metallicFactor": 0.2, "roughnessFactor": 0.3 });
        assert_vanishes(&ball_in_furnace(json!({ "pbrMetallicRoughness": surface, "extensions": extensions })), "");
    }
}

#[test]
fn each_stop_doubles_the_light_and_the_brightest_is_not_clipped() {
    let sandbox = ball_in_furnace(paint(WHITE));
    let shown = |stops: i8| linear(sandbox.render(&format!("{FURNACE} --exposure {stops}")).middle()[1]);
    assert!((shown(-1) - (0.25 - BLACK_LEVEL)).abs() < 0.01);
    // Past its shoulder, Khronos PBR Neutral gives 1 − 0.24² / (peak − 0.52).
    assert!((shown(2) - (1.0 - 0.24 * 0.24 / (2.0 - BLACK_LEVEL - 0.52))).abs() < 0.01);
}

#[test]
fn an_environment_has_up_at_its_top_and_x_in_its_middle_in_either_format() {
    let mirror = json!({ "pbrMetallicRoughness": { "roughnessFactor": 0 } });
    let sandbox = square_of(|_| mirror, DMat4::IDENTITY);
    for name in ["quarters.hdr", "quarters.exr"] {
        let near = |share: f32, middle: f32| 0.5 * f32::from((share - middle).abs() < 0.1);
        sandbox.write_environment(name, |across, down| [near(across, 0.5), near(down, 0.0), near(across, 0.75)]);
        let seen = |view: &str| {
            let flags = format!("--environment {name} --sun none --background environment --size 9x9 --fov 5");
            sandbox.render(&format!("model.gltf {view} {flags}")).middle().map(|channel| channel > 100)
        };
        assert_eq!(seen("--eye 5,0,0 --target 9,0,0"), [true, false, false]);
        assert_eq!(seen("--eye -5,0,0 --target -6,0,9 --up z"), [false, true, false]);
        assert_eq!(
            seen("--eye 0,0,5 --target 0,0,0"),
            [false, false, true],
            "+Z is behind the eye, and so in the mirror"
        );
    }
}

#[test]
fn a_matt_surface_takes_the_cosine_weighted_mean_of_its_sky() {
    let sandbox = ball_in_furnace(paint(WHITE));
    sandbox.write_environment("even.hdr", |_, down| [if down < 0.5 { 0.75 } else { 0.25 }; 3]);
    let picture = sandbox.render(&format!("{FURNACE} --eye 0,0,5 --target 0,0,0 --projection ortho --height 2"));
    for row in [4.5, 14.5, 23.5, 40.5] {
        let expected = 0.5 + 0.25 * (1.0 - row / 24.0) - BLACK_LEVEL;
        assert!((picture.light(DVec2::new(24.0, row)) - expected).abs() < 0.015, "row {row}");
    }
}

#[test]
fn a_files_lights_are_as_strong_as_it_says() {
    let lit_by = |light: Value, x: f64| {
        let mut model = Model::default();
        let wall = json!({ "pbrMetallicRoughness": { "metallicFactor": 0 }, "extensions": { "KHR_materials_specular": { "specularFactor": 0 } } });
        let wall = model.square("wall", wall);
        model.place(wall, DMat4::IDENTITY);
        model.light(light, DMat4::from_translation(DVec3::new(x, 0.0, 2.0)));
        let sandbox = model.in_sandbox();
        sandbox.write_environment("dark.hdr", |_, _| [0.0; 3]);
        let view = "--eye 0,0,9 --target 0,0,0 --fov 1 --size 9x9";
        linear(sandbox.render(&format!("model.gltf {view} --sun none --environment dark.hdr")).middle()[1])
    };
    let spot = json!({ "type": "spot", "intensity": 8, "spot": { "innerConeAngle": 0.2, "outerConeAngle": 0.4 } });
    for (light, x, lux) in [
        (json!({ "type": "directional", "intensity": 1.5 }), 7.0, 1.5),
        (json!({ "type": "point", "intensity": 8 }), 0.0, 8.0 / 4.0),
        (json!({ "type": "point", "intensity": 8 }), 1.5, 8.0 / 6.25 * 0.8),
        (json!({ "type": "point", "intensity": 8, "range": 2.5 }), 0.0, 2.0 * (1.0 - 0.8_f64.powi(4))),
        (spot.clone(), 0.0, 2.0),
        (spot, 1.5, 0.0),
    ] {
        let (shown, expected) = (lit_by(light.clone(), x), (lux / PI - BLACK_LEVEL).max(0.0));
        assert!((shown - expected).abs() < 0.01, "{light} at {x}: {shown}, and not {expected}");
    }
}

#[test]
fn a_colour_keeps_the_hue_and_the_saturation_that_were_authored() {
    let [red, other] = [200, 30].map(linear);
    let material = json!({ "pbrMetallicRoughness": { "baseColorFactor": [red, other, other, 1], "metallicFactor": 0, "roughnessFactor": 0.7 } });
    let [red, green, blue] = square_of(|_| material, DMat4::IDENTITY).render("model.gltf --size 32x32").middle();
    let saturation = 1.0 - f64::from(green) / f64::from(red);
    assert!(green == blue && (saturation - 0.85).abs() < 0.04 && red.abs_diff(200) < 20, "{red}, {green}, {blue}");
}

#[test]
fn no_light_or_effect_touches_another_shading() {
    let sandbox = ball_in_furnace(paint(WHITE));
    for shading in ["unlit", "normals", "depth", "wireframe"] {
        let [plain, with_all] = ["--quality draft", "--environment even.hdr --sun 1,0,0 --exposure 2 --edges"]
            .map(|flags| sandbox.render(&format!("model.gltf --size 40x40 --shading {shading} {flags}")));
        assert_eq!(plain.differences(&with_all), 0, "{shading}");
        assert!(with_all.warnings.contains("--edges does nothing"));
    }
}

#[test]
fn the_flags_that_are_reported_bring_the_light_back() {
    let sandbox = ball_in_furnace(paint(WHITE));
    let first = sandbox
        .render("model.gltf --size 40x40 --environment even.hdr --sun -1,2,3 --exposure -1.5 --edges --quality draft");
    let again = sandbox.render(&format!("model.gltf {}", first.report["flags"].as_str().unwrap()));
    assert!(first.report["flags"] == again.report["flags"] && first.greatest_difference(&again) <= 1);
}

#[test]
fn a_bad_environment_or_value_is_named_and_nothing_is_written() {
    let sandbox = red_square();
    sandbox.write("cut.hdr", "#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 32 +X 64\n");
    for (status, flags, words) in [
        (1, "--environment absent.hdr", ["absent.hdr", "no such file"]),
        (1, "--environment cut.hdr", ["cut.hdr", "truncated"]),
        (1, "--environment model.gltf", ["--environment", "not a Radiance"]),
        (2, "--sun 0,0,0", ["--sun", "zero"]),
        (2, "--sun high", ["--sun", "none"]),
        (2, "--exposure nan", ["--exposure", "finite"]),
        (2, "--exposure 1000", ["--exposure", "stops"]),
        (2, "--quality best", ["--quality", "draft"]),
        (2, "--background clear", ["--background", "transparent"]),
    ] {
        let message = sandbox.error(status, &format!("render model.gltf -o out.png {flags}"));
        assert!(words.iter().all(|word| message.contains(word)), "{message}");
    }
    assert_eq!(sandbox.files(), ["cut.hdr", "model.gltf"]);
}
