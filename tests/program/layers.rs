//! Glass, coats, sheen and stored tangents.

use clipspace::glam::{DMat4, DVec2, DVec3};
use image::{Rgba, RgbaImage};
use serde_json::{Value, json};

use crate::model::{BLACK, Model, SQUARE, square_of};
use crate::support::{Picture, linear};

const FACING: &str = "model.gltf --eye 0,0,5 --target 0,0,0 --size 64x64 --projection ortho --height 2";
const IN_THE_DARK: &str = "--sun none --environment dark.hdr --background 000000";
/// What one face of glass lets in, head on.
const CLEAR: f64 = 0.96;

fn glass(color: [f64; 3], roughness: f64, volume: Value) -> Value {
    let [red, green, blue] = color;
    json!({
        "pbrMetallicRoughness": { "baseColorFactor": [red, green, blue, 1], "metallicFactor": 0, "roughnessFactor": roughness },
        "extensions": { "KHR_materials_transmission": { "transmissionFactor": 1 }, "KHR_materials_volume": volume },
    })
}

/// A white light fills the left half of the picture, behind a pane.
fn through(pane: impl FnOnce(&mut Model) -> Value, world_from_pane: DMat4, flags: &str) -> Picture {
    let mut model = Model::default();
    let pane = pane(&mut model);
    let [pane, lamp] =
        [pane, json!({ "extensions": { "KHR_materials_unlit": {} } })].map(|it| model.square("square", it));
    model.place(pane, world_from_pane);
    model.place(lamp, DMat4::from_translation(DVec3::new(-2.0, 0.0, -3.0)) * DMat4::from_scale(DVec3::splat(2.0)));
    let sandbox = model.in_sandbox();
    sandbox.write_environment("dark.hdr", |_, _| [0.0; 3]);
    sandbox.render(&format!("{FACING} {IN_THE_DARK} {flags}"))
}

fn left(picture: &Picture) -> DVec3 {
    picture.at(DVec2::new(12.0, 32.0)).map(linear).into()
}

#[test]
fn glass_tints_what_is_behind_it_and_hides_nothing() {
    for flags in ["", "--quality draft", "--backend gl"] {
        let picture = through(|_| glass([1.0, 0.5, 0.1], 0.0, json!({})), DMat4::IDENTITY, flags);
        assert!(left(&picture).abs_diff_eq(CLEAR * DVec3::new(1.0, 0.5, 0.1), 0.015), "{flags}: {}", left(&picture));
        assert_eq!(picture.at(DVec2::new(50.0, 32.0)), BLACK);
        assert_eq!([&picture.report["visible"], &picture.report["draw_calls"]], [2, 2]);
    }
}

#[test]
fn a_volume_absorbs_by_its_thickness_in_the_world() {
    let volume = json!({ "thicknessFactor": 0.5, "attenuationDistance": 0.5, "attenuationColor": [1, 0.5, 0.8] });
    for flags in ["", "--quality draft", "--backend gl"] {
        let picture = through(|_| glass([1.0; 3], 0.0, volume.clone()), DMat4::from_scale(DVec3::splat(2.0)), flags);
        assert!(left(&picture).abs_diff_eq(CLEAR * DVec3::new(1.0, 0.25, 0.64), 0.015), "{flags}: {}", left(&picture));
    }
}

#[test]
fn a_thick_pane_bends_light_by_snells_law_and_a_rough_one_blurs_it() {
    let edge = |picture: &Picture| {
        (12..52).map(|x| picture.light(DVec2::new(x.into(), 32.0)) / left(picture).y).sum::<f64>() + 12.0
    };
    let (turn, thickness) = (0.6_f64, 1.0);
    let bent =
        through(|_| glass([1.0; 3], 0.0, json!({ "thicknessFactor": thickness })), DMat4::from_rotation_y(turn), "");
    let aside = thickness * (turn - (turn.sin() / 1.5).asin()).sin();
    assert!((edge(&bent) - 32.0 * (1.0 + aside)).abs() < 1.0, "{}", edge(&bent));

    let frosted = through(|_| glass([1.0; 3], 0.6, json!({})), DMat4::IDENTITY, "");
    let [inside, outside] = [29.0, 34.0].map(|x| frosted.light(DVec2::new(x, 32.0)));
    assert!(inside < 0.85 && outside > 0.1 && inside > outside, "{inside} and {outside}");
}

#[test]
fn a_veil_dims_once_whether_it_is_before_thick_glass_or_behind_it() {
    for z in [1.0, -1.0] {
        let veiled = |model: &mut Model| {
            let veil = json!({ "alphaMode": "BLEND", "pbrMetallicRoughness": { "baseColorFactor": [0, 0, 0, 0.5] } });
            let veil = model.square("veil", veil);
            model.place(veil, DMat4::from_translation(DVec3::Z * z));
            glass([1.0; 3], 0.0, json!({ "thicknessFactor": 0.01 }))
        };
        let shown = left(&through(veiled, DMat4::IDENTITY, ""));
        assert!((shown.y - 0.5 * CLEAR).abs() < 0.015, "at {z}: {shown}");
    }
}

#[test]
fn a_transmission_map_leaves_a_frame_solid() {
    let upper_half = RgbaImage::from_fn(32, 32, |_, y| Rgba([if y < 16 { 255 } else { 0 }, 0, 0, 255]));
    let framed = |model: &mut Model| {
        let mut material = glass([1.0; 3], 0.0, json!({}));
        material["extensions"]["KHR_materials_transmission"]["transmissionTexture"] = model.texture(&upper_half);
        material
    };
    let picture = through(framed, DMat4::IDENTITY, "");
    assert!(picture.light(DVec2::new(12.0, 16.0)) > 0.9 && picture.at(DVec2::new(12.0, 48.0)) == BLACK);
}

/// Black paint shows only what it mirrors.
#[test]
fn each_layer_mirrors_its_share_of_an_even_light() {
    let radiance = 4.0;
    for (extensions, share) in [
        (json!({}), DVec3::splat(0.04)),
        (json!({ "KHR_materials_ior": { "ior": 2 } }), DVec3::splat(1.0 / 9.0)),
        (json!({ "KHR_materials_specular": { "specularColorFactor": [4, 2, 1] } }), DVec3::new(0.16, 0.08, 0.04)),
        (json!({ "KHR_materials_clearcoat": { "clearcoatFactor": 1 } }), DVec3::splat(0.04 + 0.96 * 0.04)),
        (
            json!({ "KHR_materials_sheen": { "sheenColorFactor": [0.5, 0, 0], "sheenRoughnessFactor": 1 } }),
            DVec3::X * 0.1 + 0.036,
        ),
    ] {
        let surface = json!({ "baseColorFactor": [0, 0, 0, 1], "metallicFactor": 0 });
        let sandbox =
            square_of(|_| json!({ "pbrMetallicRoughness": surface, "extensions": extensions }), DMat4::IDENTITY);
        sandbox.write_environment("even.hdr", |_, _| [radiance as f32; 3]);
        let shown =
            DVec3::from(sandbox.render(&format!("{FACING} --sun none --environment even.hdr")).middle().map(linear));
        assert!(shown.abs_diff_eq(share * radiance - 0.04, 0.01), "{extensions}: {shown}");
    }
}

#[test]
fn stored_tangents_win_over_the_uvs_even_in_a_mirror() {
    for (mirror, handedness) in [(1.0, 1.0), (-1.0, 1.0), (1.0, -1.0)] {
        let mut model = Model::default();
        let attributes = json!({
            "POSITION": model.accessor(&SQUARE),
            "NORMAL": model.accessor(&[[0.0, 0.0, 1.0]; 6]),
            "TANGENT": model.accessor(&[[0.0, 1.0, 0.0, handedness as f32]; 6]),
            "TEXCOORD_0": model.accessor(&SQUARE.map(|[x, y, _]| [x, -y])),
        });
        let material =
            json!({ "normalTexture": model.texture(&RgbaImage::from_pixel(2, 2, Rgba([166, 204, 222, 255]))) });
        let mesh = model.mesh("square", 4, attributes, material);
        model.place(mesh, DMat4::from_scale(DVec3::new(mirror, 1.0, 1.0)));
        let shown = model.in_sandbox().render(&format!("{FACING} --shading normals")).middle();
        let normal = DVec3::from(shown.map(f64::from)) / 127.5 - 1.0;
        assert!(normal.abs_diff_eq(DVec3::new(-0.6 * handedness * mirror, 0.3, 0.74), 0.02), "{normal}");
    }
}
