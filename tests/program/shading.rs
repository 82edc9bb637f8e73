//! Colour, light and the sides of a surface.

use clipspace::glam::{DMat4, DVec2, DVec3};
use image::{Rgba, RgbaImage};
use serde_json::json;

use crate::model::{BLACK, FLAT, Model, RED, SQUARE, WHITE, paint, red_square, square_of};
use crate::support::{Picture, assert_color};

const FACING: &str = "model.gltf --eye 0,0,5 --target 0,0,0 --size 32x32 --projection ortho --height 2";

fn normal_shown(picture: &Picture) -> DVec3 {
    DVec3::from(picture.middle().map(f64::from)) / 127.5 - 1.0
}

#[test]
fn a_linear_colour_is_encoded_and_a_background_is_kept() {
    let grey = json!({ "pbrMetallicRoughness": { "baseColorFactor": [0.5, 0.2, 0.01, 1] } });
    let sandbox = square_of(|_| grey, DMat4::from_scale(DVec3::splat(0.5)));
    let picture = sandbox.render(&format!("{FACING} --shading unlit --background 123456"));
    assert_color(picture.middle(), [188, 124, 25]);
    assert_eq!(picture.at(DVec2::ZERO), [0x12, 0x34, 0x56]);
}

#[test]
fn a_distant_chequer_is_half_the_light_and_not_half_the_bytes() {
    let chequer = RgbaImage::from_fn(256, 256, |x, y| Rgba([if (x + y) % 2 == 0 { 255 } else { 0 }; 4]));
    let material =
        |model: &mut Model| json!({ "pbrMetallicRoughness": { "baseColorTexture": model.texture(&chequer) } });
    assert_color(square_of(material, DMat4::IDENTITY).render(&format!("{FACING} {FLAT}")).middle(), [188; 3]);
}

#[test]
fn multisampling_averages_light_at_an_edge() {
    // The right edge runs through the middle of a column of pixels.
    let sandbox = square_of(|_| paint(WHITE), DMat4::from_translation(DVec3::X * (0.5 / 16.0 - 1.0)));
    assert_color(sandbox.render(&format!("{FACING} --shading unlit --background 000000 --msaa 4")).middle(), [188; 3]);
}

#[test]
fn only_the_front_is_drawn_even_in_a_mirror() {
    for (scale, is_seen) in [([1, 1, 1], true), ([-1, 1, 1], true), ([1, 1, -1], false), ([-1, 1, -1], false)] {
        let sandbox = square_of(|_| paint(RED), DMat4::from_scale(scale.map(f64::from).into()));
        assert_eq!(
            sandbox.render(&format!("{FACING} {FLAT}")).middle(),
            if is_seen { RED } else { BLACK },
            "{scale:?}"
        );
    }
}

#[test]
fn a_normal_stays_square_to_its_surface_under_stretch_and_mirror() {
    // Stretching along x tips a surface that is turned by 45° back toward +Z.
    let stretched = DMat4::from_scale(DVec3::new(-3.0, 1.0, 1.0)) * DMat4::from_rotation_y(45_f64.to_radians());
    let picture = square_of(|_| paint(RED), stretched).render(&format!("{FACING} --shading normals"));
    assert!(normal_shown(&picture).abs_diff_eq(DVec3::new(-1.0, 0.0, 3.0).normalize(), 0.02));
}

#[test]
fn the_back_of_a_double_sided_surface_and_one_without_normals_face_the_eye() {
    let turned = DMat4::from_rotation_x(150_f64.to_radians());
    let mut bare = Model::default();
    let attributes = json!({ "POSITION": bare.accessor(&SQUARE) });
    let mesh = bare.mesh("bare", 4, attributes, json!({ "doubleSided": true }));
    bare.place(mesh, turned);
    for sandbox in [bare.in_sandbox(), square_of(|_| json!({ "doubleSided": true }), turned)] {
        let normal = normal_shown(&sandbox.render(&format!("{FACING} --shading normals")));
        assert!(normal.abs_diff_eq(turned.transform_vector3(DVec3::NEG_Z), 0.02), "{normal}");
    }
}

#[test]
fn a_normal_maps_red_is_toward_u_and_its_green_toward_the_images_top() {
    let tilted = RgbaImage::from_pixel(2, 2, Rgba([166, 204, 222, 255]));
    for mirror in [1.0, -1.0] {
        let material = |model: &mut Model| json!({ "normalTexture": model.texture(&tilted) });
        let sandbox = square_of(material, DMat4::from_scale(DVec3::new(mirror, 1.0, 1.0)));
        let normal = normal_shown(&sandbox.render(&format!("{FACING} --shading normals")));
        assert!(normal.abs_diff_eq(DVec3::new(0.3 * mirror, 0.6, 0.74), 0.02), "{normal}");
    }
}

#[test]
fn blended_surfaces_are_drawn_from_back_to_front() {
    let mut model = Model::default();
    for (color, z) in [([1, 0, 0], 1.0), ([0, 0, 1], 0.0)] {
        let [r, g, b] = color;
        let glass = json!({ "alphaMode": "BLEND", "pbrMetallicRoughness": { "baseColorFactor": [r, g, b, 0.5] } });
        let mesh = model.square("glass", glass);
        model.place(mesh, DMat4::from_translation(DVec3::Z * z));
    }
    // Half of the light is red, and a quarter blue.
    assert_color(model.in_sandbox().render(&format!("{FACING} {FLAT}")).middle(), [188, 0, 137]);
}

#[test]
fn a_mask_cuts_where_alpha_is_below_its_cutoff() {
    let halves = RgbaImage::from_fn(32, 32, |x, _| Rgba([255, 0, 0, if x < 16 { 140 } else { 170 }]));
    let material = |model: &mut Model| json!({ "alphaMode": "MASK", "alphaCutoff": 0.6, "pbrMetallicRoughness": { "baseColorTexture": model.texture(&halves) } });
    let picture = square_of(material, DMat4::IDENTITY).render(&format!("{FACING} {FLAT}"));
    assert_eq!([picture.at(DVec2::new(8.0, 16.0)), picture.at(DVec2::new(24.0, 16.0))], [BLACK, RED]);
}

#[test]
fn light_comes_from_above_and_leaves_nothing_black() {
    for metallic in [0, 1] {
        let material = json!({ "doubleSided": true, "pbrMetallicRoughness": { "metallicFactor": metallic, "roughnessFactor": 0.4 } });
        let floor = square_of(|_| material, DMat4::from_rotation_x(-90_f64.to_radians()));
        let [above, below] =
            [3, -3].map(|y| floor.render(&format!("model.gltf --size 32x32 --eye 0,{y},1")).middle()[1]);
        assert!(above > below + 30 && below > 60, "metallic {metallic}: {above} from above, {below} from below");
    }
}

#[test]
fn depth_shading_shows_the_buffer_and_wireframe_only_edges() {
    let sandbox = red_square();
    let depth = |flags| sandbox.render(&format!("{FACING} --shading depth --near 4 --far 8 {flags}")).middle();
    assert_color(depth(""), [64; 3]);
    assert_color(depth("--reverse-z"), [191; 3]);

    let wires = sandbox.render(&format!("{FACING}.2 --shading wireframe --background 000000 --msaa 1"));
    assert!((120..160).contains(&(32 * 32 - wires.count(BLACK))), "four sides and a diagonal, of 29 pixels each");
}

#[test]
fn a_texture_wider_than_the_device_allows_is_scaled_down() {
    let strip = RgbaImage::from_fn(32_768, 1, |x, _| Rgba([if x < 16_384 { 255 } else { 0 }, 0, 0, 255]));
    let material = |model: &mut Model| json!({ "pbrMetallicRoughness": { "baseColorTexture": model.texture(&strip) } });
    let picture = square_of(material, DMat4::IDENTITY).render(&format!("{FACING} {FLAT}"));
    assert_eq!([picture.at(DVec2::new(8.0, 16.0)), picture.at(DVec2::new(24.0, 16.0))], [RED, BLACK]);
}
