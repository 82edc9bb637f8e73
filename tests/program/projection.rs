//! Known points land on their pixels, right way up, and near and far cut where they should, in every clip space.

use clipspace::glam::{DMat4, DVec2, DVec3};

use crate::model::{BLACK, BLUE, FLAT, GREEN, Model, RED, WHITE, YELLOW, paint};
use crate::support::{Picture, Sandbox, numbers};

const CONVENTIONS: [&str; 4] = ["vulkan", "webgpu", "opengl", "textbook"];
/// At 90° and 200×100, a point (x, y) at distance d is 50·x/d pixels right of the middle and 50·y/d above it.
const CAMERA: &str = "--eye 0,0,0 --target 0,0,-1 --size 200x100 --fov 90 --near 2 --far 8";

/// Where each tile is in the picture, in half heights from the middle; its distance; and its colour.
const TILES: [(DVec2, f64, [u8; 3]); 6] = [
    (DVec2::new(-1.2, 0.6), 4.0, RED),
    (DVec2::new(1.4, -0.4), 5.0, GREEN),
    (DVec2::new(-0.6, -0.6), 2.01, BLUE),
    (DVec2::new(0.6, 0.6), 7.99, YELLOW),
    (DVec2::new(0.0, 0.0), 1.99, WHITE),
    (DVec2::new(0.6, -0.6), 8.01, WHITE),
];

/// The tiles, each ten pixels wide, for a projection that shows `half_height_at` a distance.
fn tiles(half_height_at: fn(f64) -> f64) -> Sandbox {
    let mut model = Model::default();
    for (spot, distance, color) in TILES {
        model.tile("tile", color, (spot * half_height_at(distance)).extend(-distance), 0.1 * half_height_at(distance));
    }
    model.in_sandbox()
}

/// Every pixel of the picture is compared.
fn assert_shows_tiles(picture: &Picture, far: f64, shift: DVec2, case: &str) {
    for (x, y, pixel) in picture.pixels.enumerate_pixels() {
        let centre = DVec2::new(f64::from(x) + 0.5, f64::from(y) + 0.5);
        let spot = (centre - DVec2::new(100.0, 50.0)) / DVec2::new(50.0, -50.0) + shift * DVec2::new(4.0, 2.0);
        let tile = TILES.iter().find(|(at, distance, _)| at.abs_diff_eq(spot, 0.1) && (2.0..far).contains(distance));
        assert_eq!(pixel.0, tile.map_or(BLACK, |tile| tile.2), "pixel ({x}, {y}) with {case}");
    }
}

fn clip_spaces() -> impl Iterator<Item = String> {
    CONVENTIONS.into_iter().flat_map(|name| [format!("--clip {name}"), format!("--clip {name} --reverse-z")])
}

/// Culling is off, so that it is the GPU that clips.
#[test]
fn perspective_in_every_clip_space() {
    let sandbox = tiles(|distance| distance);
    for clip in clip_spaces() {
        let picture = sandbox.render(&format!("model.gltf {FLAT} {CAMERA} {clip} --no-cull"));
        assert_shows_tiles(&picture, 8.0, DVec2::ZERO, &clip);
    }
}

#[test]
fn orthographic_in_every_clip_space() {
    let sandbox = tiles(|_| 3.0);
    for clip in clip_spaces() {
        let picture =
            sandbox.render(&format!("model.gltf {FLAT} {CAMERA} {clip} --no-cull --projection ortho --height 6"));
        assert_shows_tiles(&picture, 8.0, DVec2::ZERO, &clip);
    }
}

#[test]
fn a_shifted_lens_and_an_infinite_far_plane_in_every_clip_space() {
    let (sandbox, camera) = (tiles(|distance| distance), CAMERA.replace("--far 8", "--far inf"));
    for clip in clip_spaces() {
        let picture = sandbox.render(&format!("model.gltf {FLAT} {camera} {clip} --shift 0.05,-0.1"));
        assert_shows_tiles(&picture, f64::INFINITY, DVec2::new(0.05, -0.1), &clip);
        assert_eq!(picture.report["visible"], 5, "{clip}");
    }
}

#[test]
fn the_nearer_surface_wins_in_every_clip_space() {
    let mut model = Model::default();
    for (color, distance) in [(RED, 5.0), (GREEN, 3.0), (BLUE, 4.0)] {
        model.tile("tile", color, DVec3::NEG_Z * distance, 1.0);
    }
    let sandbox = model.in_sandbox();
    for clip in clip_spaces() {
        assert_eq!(sandbox.render(&format!("model.gltf {FLAT} {CAMERA} {clip}")).middle(), GREEN, "{clip}");
    }
}

#[test]
fn a_turned_camera_draws_a_point_where_trace_says() {
    let mut model = Model::default();
    model.tile("dot", RED, DVec3::new(1.0, 1.0, 0.0), 0.02);
    let (sandbox, camera) = (model.in_sandbox(), "--eye 3,2,5 --target 0,0,0 --size 800x600 --near 1 --far 10");
    let pixel = DVec2::from_slice(&numbers(&sandbox.json(&format!("trace --point 1,1,0 {camera}"))["pixel"]));
    assert!(pixel.abs_diff_eq(DVec2::new(483.232, 224.389), 1e-3));

    let picture = sandbox.render(&format!("model.gltf {FLAT} {camera}"));
    assert_eq!([picture.at(pixel), picture.at(pixel + 4.0), picture.at(pixel - 4.0)], [RED, BLACK, BLACK]);
}

/// Two sheets a ten-thousandth of their size apart. The hidden one is drawn last, so it would win a tie.
#[test]
fn fitted_near_and_far_suit_a_model_of_any_size_and_place() {
    for (size, place) in [(1e-7, 0.0), (1.0, 0.0), (1e9, 0.0), (1.0, 5e6)] {
        let mut model = Model::default();
        model.tile("front", GREEN, DVec3::new(place, place, 1e-4 * size), size);
        model.tile("back", RED, DVec3::new(place, place, 0.0), 0.9 * size);
        let sandbox = model.in_sandbox();
        for projection in ["perspective", "orthographic"] {
            let picture = sandbox.render(&format!("model.gltf {FLAT} --size 96x64 --projection {projection}"));
            assert_eq!(picture.count(RED), 0, "{projection}, size {size} at {place}");
            assert!(picture.count(GREEN) > 96 * 64 / 8, "{projection}, size {size} at {place}");
        }
    }
}

#[test]
fn a_camera_in_the_file_is_found_by_name_or_number() {
    let mut model = Model::default();
    let wall = model.square("wall", paint(RED));
    model.place(wall, DMat4::from_translation(DVec3::new(7.0, 0.5, 0.0)) * DMat4::from_scale(DVec3::splat(0.5)));
    let lens = serde_json::json!({ "xmag": 1, "ymag": 1, "znear": 1, "zfar": 9 });
    model.add("cameras", serde_json::json!({ "name": "Side", "type": "orthographic", "orthographic": lens }));
    model.add("nodes", serde_json::json!({ "camera": 0, "translation": [7, 0, 4] }));
    let sandbox = model.in_sandbox();
    for camera in ["Side", "0"] {
        let picture = sandbox.render(&format!("model.gltf {FLAT} --size 40x40 --camera {camera}"));
        assert_eq!((picture.count(RED), picture.at(DVec2::new(20.0, 10.0))), (400, RED));
    }
    assert!(sandbox.error(1, "render model.gltf -o x.png --camera top").contains("0: Side"));
}

#[test]
fn the_towns_panels_fight_with_a_tiny_near_plane_and_reverse_z_cures_it() {
    let sandbox = Sandbox::new();
    let render = |flags: &str| sandbox.render(&format!("--camera panels --size 320x180 --objects 2000 {FLAT} {flags}"));
    let clean = render("--near 1");
    assert!(render("--near 0.001").differences(&clean) > 500);
    assert!(render("--near 0.001 --reverse-z").differences(&clean) < 50);
}
