//! The frozen camera, seen from outside.

use clipspace::glam::{DMat4, DVec2, DVec3};
use image::GenericImageView;
use serde_json::json;

use crate::model::{BLACK, FLAT, GREEN, Model, RED, paint};
use crate::support::{Picture, Sandbox};

/// The observer stands on the frozen camera's axis, behind it, and looks the same way.
const FROZEN: &str =
    "model.gltf --size 480x360 --eye 0,0,0 --target 0,0,-5 --fov 60 --near 2 --far 10 --observer 0,0,12";

/// Two tiles of one size in the frozen picture, at its upper left and upper right; and a third behind the eye.
fn sandbox() -> Sandbox {
    let mut model = Model::default();
    model.tile("near", RED, DVec3::new(-1.2, 0.9, -3.0), 0.4);
    model.tile("far", GREEN, DVec3::new(3.6, 2.7, -9.0), 1.2);
    model.tile("behind", [0, 0, 255], DVec3::new(3.0, -2.0, 3.0), 1.0);
    model.in_sandbox()
}

/// The frustum's glass tints what is seen through it.
fn is_tinted(pixel: [u8; 3], color: [u8; 3]) -> bool {
    pixel.into_iter().zip(color).all(|(seen, pure)| seen.abs_diff(pure) < 80)
}

/// The mean position and the number of the pixels of a colour, leaving out the inset at the bottom left.
fn patch(picture: &Picture, color: [u8; 3]) -> (DVec2, f64) {
    let found =
        picture.pixels.enumerate_pixels().filter(|&(x, y, pixel)| is_tinted(pixel.0, color) && (x > 140 || y < 250));
    let (sum, count) = found
        .fold((DVec2::ZERO, 0.0), |(sum, count), (x, y, _)| (sum + DVec2::new(x.into(), y.into()) + 0.5, count + 1.0));
    (sum / count, count)
}

#[test]
fn kept_objects_are_as_usual_culled_ones_are_ghosts_and_the_inset_is_the_frozen_picture() {
    let picture = sandbox().render(&format!("{FROZEN} {FLAT}"));
    let pixel_of = |point: DVec3| {
        DVec2::new(240.0, 180.0) + DVec2::new(point.x, -point.y) * 180.0 / 30_f64.to_radians().tan() / (12.0 - point.z)
    };
    assert_eq!(picture.report["visible"], 2);
    assert!(patch(&picture, GREEN).0.abs_diff_eq(pixel_of(DVec3::new(3.6, 2.7, -9.0)), 3.0));

    let ghost = picture.at(pixel_of(DVec3::new(3.8, -2.8, 3.0)));
    assert!(ghost != BLACK && ghost[2] < 128, "{ghost:?}");
    let inset = picture.pixels.view(0, 250, 140, 110);
    let in_inset = |color| inset.pixels().filter(|(_, _, pixel)| pixel.0 == color).count() as f64;
    assert!(in_inset(RED) > 400.0 && (in_inset(RED) / in_inset(GREEN) - 1.0).abs() < 0.15);
}

#[test]
fn the_flat_picture_shows_each_tile_at_its_size_and_place_in_the_frozen_one() {
    for clip in ["vulkan", "opengl --reverse-z", "textbook"] {
        let picture = sandbox().render(&format!("{FROZEN} {FLAT} --space picture --clip {clip}"));
        let [(red, red_area), (green, green_area)] = [RED, GREEN].map(|color| patch(&picture, color));
        assert!((red_area / green_area - 1.0).abs() < 0.1, "{clip}: {red_area} and {green_area}");
        assert!(red.x < 200.0 && red.y < 160.0 && green.abs_diff_eq(DVec2::new(480.0 - red.x, red.y), 2.0), "{clip}");
    }
}

#[test]
fn glass_is_sorted_for_the_observer() {
    let mut model = Model::default();
    for (color, z) in [([1.0, 0.0, 0.0, 0.9], -4.0), ([0.0, 1.0, 0.0, 0.9], -6.0)] {
        let glass =
            json!({ "alphaMode": "BLEND", "doubleSided": true, "pbrMetallicRoughness": { "baseColorFactor": color } });
        let mesh = model.square("glass", glass);
        model.place(mesh, DMat4::from_translation(DVec3::Z * z));
    }
    let from_beyond = model.in_sandbox().render(&format!("{} {FLAT}", FROZEN.replace("0,0,12", "0,0,-14")));
    let [red, green, _] = from_beyond.at(DVec2::new(262.0, 204.0));
    assert!(green > 200 && red < 128, "{red}, {green}");
}

#[test]
fn a_floor_that_runs_behind_the_eye_does_not_smear() {
    let mut model = Model::default();
    let mut material = paint(RED);
    material["doubleSided"] = json!(true);
    let floor = model.square("floor", material);
    let lying = DMat4::from_rotation_x(-90_f64.to_radians()) * DMat4::from_scale(DVec3::splat(50.0));
    model.place(floor, DMat4::from_translation(DVec3::NEG_Y) * lying);
    let sandbox = model.in_sandbox();
    for space in ["squished", "ndc"] {
        let picture = sandbox.render(&format!("{FROZEN} {FLAT} --space {space}"));
        let red =
            picture.pixels.enumerate_pixels().filter(|&(x, y, pixel)| is_tinted(pixel.0, RED) && (x > 140 || y < 250));
        let spots: Vec<_> = red.map(|(x, y, _)| (x, y)).collect();
        assert!(spots.len() > 1000, "{space}");
        assert!(spots.iter().all(|&(x, y)| (100..380).contains(&x) && (180..300).contains(&y)), "{space}");
    }
}
