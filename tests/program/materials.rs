//! Materials as exporters write them, from the file to the picture.

use clipspace::glam::{DMat4, DVec2};
use image::RgbaImage;
use serde_json::{Value, json};

use crate::model::{BLUE, Model, RED};
use crate::support::{Picture, Sandbox, assert_color};

/// A square of side 2 exactly fills the picture.
const FACING: &str = "--eye 0,0,5 --target 0,0,0 --projection ortho --height 2 --size 64x64 --background 0000ff";
const OBLIQUE: &str = "--eye 1,1,2 --target 0,0,0 --size 32x32";
const CLEAR: [u8; 4] = [0; 4];
const SOLID_RED: [u8; 4] = [255, 0, 0, 255];

fn square(material: impl FnOnce(&mut Model) -> Value) -> Picture {
    let mut model = Model::default();
    let material = material(&mut model);
    let mesh = model.square("square", material);
    model.place(mesh, DMat4::IDENTITY);
    model.in_sandbox().render(&format!("model.gltf {OBLIQUE}"))
}

#[test]
fn specular_glossiness_is_drawn_as_the_same_metal_or_paint_would_be() {
    // 231 and 124 are 0.8 and 0.2 in sRGB.
    let (gold, gold_texel) = ([1.0, 0.8, 0.2], [255, 231, 124, 153]);
    let older = |factors: Value| json!({ "extensions": { "KHR_materials_pbrSpecularGlossiness": factors } });
    let newer = |metallic: u8| {
        let factors =
            json!({ "baseColorFactor": [1.0, 0.8, 0.2, 1], "metallicFactor": metallic, "roughnessFactor": 0.4 });
        square(|_| json!({ "pbrMetallicRoughness": factors })).middle()
    };
    let by_factors = json!({ "diffuseFactor": [0, 0, 0, 1], "specularFactor": gold, "glossinessFactor": 0.6 });
    assert_color(square(|_| older(by_factors)).middle(), newer(1));

    let by_map = square(|model| {
        let map = model.texture(&RgbaImage::from_pixel(2, 2, gold_texel.into()));
        older(json!({ "diffuseFactor": [0, 0, 0, 1], "specularGlossinessTexture": map }))
    });
    assert_color(by_map.middle(), newer(1));

    let paint =
        json!({ "diffuseFactor": [1.0, 0.8, 0.2, 1], "specularFactor": [0.04, 0.04, 0.04], "glossinessFactor": 0.6 });
    assert_color(square(|_| older(paint)).middle(), newer(0));
}

/// Each image is given as its left and its right half. The answer is the picture's four columns.
fn mtl_columns(statements: &str, images: &[(&str, u32, [[u8; 4]; 2])]) -> [[u8; 3]; 4] {
    let sandbox = Sandbox::new();
    for &(name, side, halves) in images {
        RgbaImage::from_fn(side, side, |x, _| halves[(2 * x / side) as usize].into()).save(sandbox.path(name)).unwrap();
    }
    let corners = "v -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\n";
    sandbox.write("m.obj", format!("mtllib m.mtl\n{corners}usemtl paint\nf 1/1 2/2 3/3 4/4\n"));
    sandbox.write("m.mtl", format!("newmtl paint\n{statements}\n"));
    let picture = sandbox.render(&format!("m.obj {FACING} --shading unlit"));
    [8.0, 24.0, 40.0, 56.0].map(|x| picture.at(DVec2::new(x, 32.0)))
}

#[test]
fn an_opacity_map_changes_only_opacity() {
    let mask = ("mask.png", 16, [[0, 0, 0, 255], CLEAR]);
    assert_eq!(mtl_columns("Kd 1 0 0\nmap_d mask.png", &[mask]), [RED, RED, BLUE, BLUE]);
}

#[test]
fn each_map_keeps_its_own_options_and_size() {
    let images = [("red.png", 2, [SOLID_RED; 2]), ("mask.png", 64, [[255; 4], [0, 0, 0, 255]])];
    assert_eq!(mtl_columns("map_Kd -s 4 4 red.png\nmap_d mask.png", &images), [RED, RED, BLUE, BLUE]);
    assert_eq!(mtl_columns("map_Kd red.png\nmap_d mask.png -s 2 2", &images), [RED, BLUE, RED, BLUE]);
}

#[test]
fn a_colour_maps_alpha_cuts_a_leaf_out_and_blends_a_window() {
    assert_eq!(
        mtl_columns("Kd 0.6 0.6 0.6\nmap_Kd t.png", &[("t.png", 16, [SOLID_RED, CLEAR])]),
        [RED, RED, BLUE, BLUE]
    );
    let [wall, .., window] = mtl_columns("map_Kd t.png\nmap_d t.png", &[("t.png", 16, [SOLID_RED, [255, 0, 0, 102]])]);
    assert_eq!(wall, RED);
    // 0.4 and 0.6 in sRGB.
    assert_color(window, [170, 0, 203]);
}
