//! What keeps a surface readable: coverage, smooth edges, sharp textures, outlines, and shade on bare points.

use std::fmt::Write;

use clipspace::glam::{DMat4, DVec2, DVec3};
use image::{Rgba, RgbaImage};
use serde_json::json;

use crate::model::{BLACK, FLAT, Model, RED, SQUARE, WHITE, paint, square_of};
use crate::support::{Sandbox, assert_color, every_camera, linear};

const FACING: &str = "model.gltf --eye 0,0,5 --target 0,0,0 --projection ortho";

#[test]
fn a_fence_covers_as_much_from_afar_whatever_its_alphas() {
    for [hole, wire] in [[0, 255], [100, 160]] {
        let fence =
            RgbaImage::from_fn(
                512,
                512,
                |x, _| if x % 32 < 8 { Rgba([255, 255, 255, wire]) } else { Rgba([0, 0, 0, hole]) },
            );
        let material = |model: &mut Model| json!({ "alphaMode": "MASK", "pbrMetallicRoughness": { "baseColorTexture": model.texture(&fence) } });
        let sandbox = square_of(material, DMat4::IDENTITY);
        for side in [512, 24, 16] {
            let picture = sandbox.render(&format!("{FACING} --height 2 {FLAT} --size {side}x{side}"));
            let covered = picture.pixels.pixels().map(|pixel| linear(pixel.0[1])).sum::<f64>() / f64::from(side * side);
            assert!((covered - 0.25).abs() < 0.06, "alphas {hole} and {wire} at {side}: {covered}");
        }
    }
}

#[test]
fn a_solid_thing_that_is_marked_as_blended_is_drawn_and_shadowed_as_an_opaque_one() {
    let [opaque, blended] = ["OPAQUE", "BLEND"].map(|mode| {
        let mut model = Model::default();
        let near_then_far = [0.5, -0.5].map(|z| SQUARE.map(|[x, y, _]| [x + z, y + z, z]));
        let attributes = json!({ "POSITION": model.accessor(near_then_far.as_flattened()) });
        let mesh = model.mesh(
            "two",
            4,
            attributes,
            json!({ "alphaMode": mode, "pbrMetallicRoughness": { "metallicFactor": 0 } }),
        );
        model.place(mesh, DMat4::IDENTITY);
        model.in_sandbox().render("model.gltf --size 80x60 --sun 1,1,1")
    });
    assert!(opaque.greatest_difference(&blended) <= 2, "{}", opaque.greatest_difference(&blended));
}

#[test]
fn lines_that_lie_on_a_face_are_whole() {
    let [on_face, alone] = [0.0, -0.5].map(|z| {
        let mut model = Model::default();
        model.tile("face", WHITE, DVec3::Z * z, 1.0);
        let ends = model.accessor(&[[-0.9, -0.7, 0.0], [0.9, 0.5, 0.0], [-0.3, 0.9, 0.0], [0.1, -0.9, 0.0]]);
        let lines = model.mesh("lines", 1, json!({ "POSITION": ends }), paint(RED));
        model.place(lines, DMat4::IDENTITY);
        model.in_sandbox()
    });
    for camera in every_camera() {
        let flags =
            format!("model.gltf --eye 3,2,2 --target 0,0,0 --size 120x90 --shading unlit --background ffffff {camera}");
        let drawn = on_face.render(&flags);
        assert!(drawn.count(WHITE) < 120 * 90 - 40 && drawn.differences(&alone.render(&flags)) == 0, "{camera}");
    }
}

#[test]
fn a_cloud_with_no_colour_shows_where_one_part_stands_before_another() {
    let (sandbox, mut obj) = (Sandbox::new(), String::new());
    for (x, y) in (-40..=40_i8).flat_map(|x| (-40..=40_i8).map(move |y| (x, y))) {
        writeln!(obj, "v {x} {y} {}", if x.abs().max(y.abs()) < 15 { 20 } else { 0 }).unwrap();
    }
    sandbox.write("model.obj", obj);
    for camera in every_camera() {
        let view = "--eye 0,0,900 --target 0,0,0 --fov 5 --size 160x160";
        let picture = sandbox.render(&format!("model.obj {view} {camera}"));
        let [top, beside, away] = [80.0, 112.0, 140.0].map(|x| picture.light(DVec2::new(x, 80.0)));
        assert!((top - away).abs() < 0.02 && beside < 0.6 * top, "{camera}: {top}, {beside}, {away}");
    }
}

#[test]
fn a_block_shows_on_a_plate_of_its_own_colour_from_straight_above() {
    let mut model = Model::default();
    model.tile("plate", WHITE, DVec3::ZERO, 5.0);
    model.tile("block", WHITE, DVec3::Z, 1.0);
    let sandbox = model.in_sandbox();
    let picture = sandbox.render(&format!("{FACING} --height 8 --size 80x80 --up z"));
    let darkest = picture.pixels.pixels().map(|pixel| pixel.0[1]).min().unwrap();
    assert!(darkest + 40 < picture.middle()[1], "{darkest}");
}

#[test]
fn edges_darken_outlines_and_creases_and_leave_faces_alone() {
    let mut model = Model::default();
    for side in [-1.0, 1.0] {
        let mesh = model.square("leaf", paint(WHITE));
        model.place(mesh, DMat4::from_rotation_y(0.5 * side) * DMat4::from_translation(DVec3::X * side));
    }
    let sandbox = model.in_sandbox();
    for camera in every_camera() {
        let view = format!(
            "model.gltf --eye 0,0,5 --target 0,0,0 --size 101x101 --background ffffff --quality draft {camera}"
        );
        let [plain, edged] = ["", "--edges"].map(|flag| sandbox.render(&format!("{view} {flag}")));
        let is_darkened = |x: u8, y: u8| {
            edged.light(DVec2::new(x.into(), y.into())) < 0.5 * plain.light(DVec2::new(x.into(), y.into()))
        };
        assert!(is_darkened(50, 50) && (28..38).any(|y| is_darkened(60, y)), "{camera}");
        assert!((54..70).all(|x| (42..58).all(|y| !is_darkened(x, y))), "{camera}");
    }
}

#[test]
fn a_saved_picture_has_smooth_edges_by_default_and_no_fringe_on_a_transparent_background() {
    let orange = json!({ "pbrMetallicRoughness": { "baseColorFactor": [0.8, 0.3, 0.1, 1] }, "extensions": { "KHR_materials_unlit": {} } });
    let sandbox = square_of(|_| orange, DMat4::from_rotation_z(0.2));
    sandbox.text(&format!("render -o out.png {FACING} --height 4 --size 64x64 --background transparent --validate"));
    let image::DynamicImage::ImageRgba8(picture) = image::open(sandbox.path("out.png")).unwrap() else {
        panic!("no alpha")
    };
    let [red, green, blue, alpha] = picture.get_pixel(32, 32).0;
    assert_eq!([alpha, picture.get_pixel(0, 0).0[3]], [255, 0]);
    let partial: Vec<_> = picture.pixels().filter(|pixel| (1..255).contains(&pixel.0[3])).collect();
    assert!(partial.len() > 60);
    for &&Rgba([r, g, b, _]) in &partial {
        assert_color([r, g, b], [red, green, blue]);
    }
    let area = picture.pixels().map(|pixel| f64::from(pixel.0[3]) / 255.0).sum::<f64>();
    assert!((area - 32.0 * 32.0).abs() < 4.0, "{area}");
}

#[test]
fn stripes_that_run_into_the_distance_stay_sharp() {
    let stripes = RgbaImage::from_fn(256, 256, |x, _| Rgba([if x % 16 < 8 { 255 } else { 0 }, 0, 0, 255]));
    let material = |model: &mut Model| json!({ "pbrMetallicRoughness": { "baseColorTexture": model.texture(&stripes) }, "extensions": { "KHR_materials_unlit": {} } });
    // A pixel spans 2 texels across the stripes, and 8 along them.
    let picture = square_of(material, DMat4::from_rotation_x(-0.25_f64.acos()))
        .render(&format!("{FACING} --height 2 --size 128x128"));
    assert_color(picture.at(DVec2::new(65.0, 64.0)), RED);
    assert_color(picture.at(DVec2::new(69.0, 64.0)), BLACK);
}
