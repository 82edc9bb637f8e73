//! What is framed and fitted is what can be seen, and a blank picture says why.

use std::f64::consts::PI;
use std::fmt::Write;

use clipspace::glam::{DMat4, DVec2, DVec3};
use serde_json::{Value, json};

use crate::model::{BLACK, BLUE, FLAT, GREEN, Model, RED, paint, red_square};
use crate::support::{Sandbox, matrix, numbers};

const FIRST_VIEW: &str = "--size 96x64";

/// A rolling sheet, as points or as faces, with or without a few `strays` of the same kind.
pub fn scan(has_faces: bool, strays: &[[i32; 3]]) -> String {
    const SIDE: usize = 30;
    let mut obj = String::new();
    for (x, y) in (0..SIDE * SIDE).map(|vertex| (vertex % SIDE, vertex / SIDE)) {
        writeln!(obj, "v {x} {y} {}", (x as f64 / 4.0).sin()).unwrap();
        if has_faces && x > 0 && y > 0 {
            writeln!(obj, "f -1 -2 -{} -{}", SIDE + 2, SIDE + 1).unwrap();
        }
    }
    for [x, y, z] in strays {
        writeln!(obj, "v {x} {y} {z}\nv {} {y} {z}\nv {x} {} {z}", x + 1, y + 1).unwrap();
        obj += if has_faces { "f -3 -2 -1\n" } else { "" };
    }
    obj
}

#[test]
fn the_bulk_is_framed_and_the_bounds_still_hold_the_strays() {
    let sandbox = Sandbox::new();
    for has_faces in [false, true] {
        sandbox.write("clean.obj", scan(has_faces, &[]));
        sandbox.write("dirty.obj", scan(has_faces, &[[9000, 0, 0], [-50, 4000, 700]]));
        let [clean, dirty] = ["clean", "dirty"].map(|name| sandbox.render(&format!("{name}.obj {FLAT} {FIRST_VIEW}")));
        let [clean, dirty] = [clean, dirty].map(|picture| 96 * 64 - picture.count(BLACK));
        assert!(clean > 1000 && clean.abs_diff(dirty) < clean / 20, "{clean} and {dirty} pixels");
        assert_eq!(numbers(&sandbox.json("info dirty.obj")["bounds"]["max"]), [9001.0, 4001.0, 700.0]);
    }
}

#[test]
fn what_is_scaled_to_nothing_is_neither_bounded_nor_framed() {
    let mut model = Model::default();
    model.tile("shown", RED, DVec3::ZERO, 1.0);
    model.tile("parked", GREEN, DVec3::NEG_Y * 1000.0, 0.0);
    let sandbox = model.in_sandbox();
    assert_eq!(numbers(&sandbox.json("info model.gltf")["bounds"]["min"]), [-1.0, -1.0, 0.0]);
    let [with, without] = [sandbox, red_square()].map(|it| it.render(&format!("model.gltf {FLAT} {FIRST_VIEW}")));
    assert_eq!(with.differences(&without), 0);
}

#[test]
fn what_is_wholly_transparent_is_not_framed() {
    let mut model = Model::default();
    model.tile("shown", RED, DVec3::ZERO, 1.0);
    let clear = json!({ "alphaMode": "BLEND", "pbrMetallicRoughness": { "baseColorFactor": [1, 1, 1, 0] } });
    let collider = model.square("collider", clear);
    model.place(collider, DMat4::from_scale(DVec3::splat(100.0)));
    let [with, without] =
        [model.in_sandbox(), red_square()].map(|it| it.render(&format!("model.gltf {FLAT} {FIRST_VIEW}")));
    assert_eq!(with.count(RED), without.count(RED));
}

#[test]
fn a_long_beam_is_framed_whole() {
    let sandbox = Sandbox::new();
    let corners: String = (0..8).map(|at| format!("v {} {} {}\n", (at >> 2) * 1000, at >> 1 & 1, at & 1)).collect();
    sandbox.write("beam.obj", corners + "f 1 2 4 3\nf 5 7 8 6\nf 1 5 6 2\nf 3 4 8 7\nf 1 3 7 5\nf 2 6 8 4\n");
    let picture = sandbox.render(&format!("beam.obj {FLAT} {FIRST_VIEW}"));
    assert!(picture.report["far"].as_f64().unwrap() > 500.0 && picture.warnings.is_empty(), "{}", picture.warnings);
}

#[test]
fn a_one_sided_thing_is_first_seen_from_the_side_that_shows() {
    let turns = [DMat4::from_rotation_y(PI), DMat4::from_rotation_y(-PI / 2.0), DMat4::from_rotation_x(PI / 2.0)];
    for turn in turns {
        let mut model = Model::default();
        let mesh = model.square("sign", paint(RED));
        model.place(mesh, turn);
        let picture = model.in_sandbox().render(&format!("model.gltf {FLAT} {FIRST_VIEW}"));
        assert!(picture.count(RED) > 500 && picture.warnings.is_empty(), "{turn}");
    }
}

/// A green sheet just before a red one, which is drawn later and so wins a tie.
fn sheets(gap: f64) -> Model {
    let mut model = Model::default();
    model.tile("sheet", GREEN, DVec3::Z * gap, 20.0);
    model.tile("wall", RED, DVec3::ZERO, 20.0);
    model
}

#[test]
fn near_and_far_ignore_a_remote_thing_that_is_out_of_view() {
    let mut model = sheets(0.001);
    model.tile("remote", BLUE, DVec3::new(0.0, 0.0, -1e7), 1.0);
    let sandbox = model.in_sandbox();
    for projection in ["ortho --height 8", "perspective --fov 4"] {
        let view = format!("--eye 60,40,80 --target 0,0,0 --size 32x32 --projection {projection}");
        let picture = sandbox.render(&format!("model.gltf {FLAT} {view}"));
        assert_eq!(picture.count(GREEN), 32 * 32, "{projection}");
        assert!(picture.report["far"].as_f64().unwrap() < 200.0, "{projection}");
    }
}

fn with_camera(mut model: Model, kind: &str, lens: Value, distance: f64) -> Sandbox {
    model.add("cameras", json!({ "type": kind, kind: lens }));
    model.add("nodes", json!({ "camera": 0, "translation": [0, 0, distance] }));
    model.in_sandbox()
}

#[test]
fn a_files_camera_that_z_fights_gets_a_warning_whose_cure_works() {
    let sandbox =
        with_camera(sheets(0.01), "perspective", json!({ "yfov": 0.3, "znear": 0.0001, "zfar": 1000 }), 100.0);
    let render = |flags: &str| sandbox.render(&format!("model.gltf {FLAT} --size 32x32 --camera 0 {flags}"));
    let warning = render("").warnings;
    assert!(warning.contains("near of 1e-4") && warning.contains("z-fights"), "{warning}");

    let (near, reverse_z) = warning.split_once("give ").unwrap().1.split_once(", or ").unwrap();
    for cured in [near, reverse_z].map(render) {
        assert_eq!((cured.count(GREEN), cured.warnings.as_str()), (32 * 32, ""));
    }
}

#[test]
fn all_that_a_files_camera_frames_is_shown_in_a_picture_of_any_shape() {
    let lenses = [
        ("orthographic", json!({ "xmag": 2, "ymag": 1, "znear": 0.5, "zfar": 9 })),
        ("perspective", json!({ "yfov": PI / 2.0, "aspectRatio": 2, "znear": 0.5 })),
    ];
    for (kind, lens) in lenses {
        let mut model = Model::default();
        model.tile("left", RED, DVec3::NEG_X, 1.0);
        model.tile("right", GREEN, DVec3::X, 1.0);
        let sandbox = with_camera(model, kind, lens, 1.0);
        for (size, side) in [("40x40", 20), ("40x20", 20), ("120x30", 30)] {
            let picture = sandbox.render(&format!("model.gltf {FLAT} --camera 0 --size {size}"));
            assert_eq!([RED, GREEN].map(|color| picture.count(color)), [side * side; 2], "{kind} at {size}");
        }
    }
}

#[test]
fn a_blank_picture_says_why() {
    let sandbox = red_square();
    for (view, cause) in [
        ("--eye 0,0,5 --target 0,0,9", "behind the eye"),
        ("--eye 9,0,5 --target 9,0,0", "outside the frustum"),
        ("--eye 0,0,5 --target 0,0,0 --near 6", "near plane"),
        ("--eye 0,0,5 --target 0,0,0 --far 4", "far plane"),
        ("--eye 0,0,-5 --target 0,0,0", "back-face culled"),
        ("--eye 0,0,1e5 --target 300,300,0", "thinner than a pixel"),
        ("--eye 0.5,-0.5,0.1 --target 0.5,-0.5,0 --shading wireframe", "no edge"),
    ] {
        let picture = sandbox.render(&format!("model.gltf --background 000000 --size 32x32 {view}"));
        assert_eq!(picture.count(BLACK), 32 * 32, "{view}");
        assert!(picture.warnings.contains(cause), "{view}: {}", picture.warnings);
    }
    let seen = sandbox.render(&format!("model.gltf {FLAT} --size 32x32 --eye 0,0,5 --target 0,0,0"));
    assert_eq!((seen.at(DVec2::splat(16.0)), seen.warnings.as_str()), (RED, ""));
}

#[test]
fn a_model_that_cannot_be_seen_at_all_says_why() {
    let clear = json!({ "alphaMode": "BLEND", "pbrMetallicRoughness": { "baseColorFactor": [1, 1, 1, 0] } });
    for (material, scale, cause) in [(clear, 1.0, "transparent"), (paint(RED), 0.0, "scaled to nothing")] {
        let mut model = Model::default();
        let mesh = model.square("unseen", material);
        model.place(mesh, DMat4::from_scale(DVec3::splat(scale)));
        let warnings = model.in_sandbox().render(&format!("model.gltf {FIRST_VIEW}")).warnings;
        assert!(warnings.contains(cause), "{warnings}");
    }
}

#[test]
fn specks_that_are_all_far_apart_are_not_framed_into_a_blank_picture() {
    let mut model = Model::default();
    let mesh = model.square("speck", paint(RED));
    (0..900).for_each(|at| {
        model.place(mesh, DMat4::from_translation(DVec3::new((at % 30).into(), (at / 30).into(), 0.0) * 5e3))
    });
    let picture = model.in_sandbox().render(&format!("model.gltf {FLAT} {FIRST_VIEW}"));
    assert!(picture.count(RED) > 500 && picture.warnings.contains("far from the rest"));
}

#[test]
fn a_tail_that_is_joined_to_the_bulk_is_framed_with_it() {
    let sandbox = Sandbox::new();
    sandbox.write("kite.obj", scan(true, &[]) + "v 0 -200 0\nf 1 2 -1\n");
    assert_eq!(sandbox.render(&format!("kite.obj {FIRST_VIEW}")).warnings, "");
}

#[test]
fn one_far_triangle_or_vertex_leaves_the_first_view_as_it_was() {
    let (sandbox, view) = (Sandbox::new(), format!("{FLAT} {FIRST_VIEW}"));
    sandbox.write("clean.obj", scan(true, &[]));
    let clean = sandbox.render(&format!("clean.obj {view}"));
    let speck = |x: f64| format!("v {x} 0 0\nv {x} 0.1 0\nv {x} 0 0.1\nf -3 -2 -1\n");
    let spike = |x: f64| format!("v {x} 0 0\nf 435 465 -1\n");
    let behind_it =
        "v -6e13 -4.5e13 -1e14\nv -6e13 -4.5001e13 -1e14\nv -6.001e13 -4.5e13 -1e14\nf -3 -2 -1\n".to_owned();
    for (far, is_first) in
        [(behind_it, false), (speck(200.0), true), (speck(1e4), false), (speck(-1e9), true), (spike(1e6), false)]
    {
        sandbox.write("m.obj", if is_first { far.clone() + &scan(true, &[]) } else { scan(true, &[]) + &far });
        let picture = sandbox.render(&format!("m.obj {view}"));
        let [view, clean_view] = [&picture, &clean].map(|it| matrix(&it.report["matrices"]["view_from_world"]));
        assert!(view.abs_diff_eq(clean_view, 1e-4), "{far}");
        assert!(picture.differences(&clean) < 100 && picture.warnings.contains("far from the rest"), "{far}");
    }
}

#[test]
fn a_plain_room_is_framed_with_the_intricate_thing_in_it_but_not_with_a_far_speck() {
    let mut model = Model::default();
    for _ in 0..20 {
        model.ball(paint(RED));
    }
    model.tile("wall", GREEN, DVec3::NEG_Z * 50.0, 50.0);
    model.tile("speck", BLUE, DVec3::X * 1e6, 1.0);
    let picture = model.in_sandbox().render(&format!("model.gltf {FLAT} {FIRST_VIEW}"));
    assert!(picture.count(GREEN) > 500 && picture.count(BLACK) > 500 && picture.count(RED) < 50);
}

#[test]
fn a_plain_model_is_framed_and_not_the_debris_that_has_more_triangles() {
    let (sandbox, view) = (Sandbox::new(), format!("{FLAT} {FIRST_VIEW}"));
    let square = "v 0 0 0\nv 2 0 0\nv 2 2 0\nv 0 2 0\nf 1 2 3 4\n";
    sandbox.write("clean.obj", square);
    let clean = sandbox.render(&format!("clean.obj {view}"));
    for (x, size) in [(-1e4, 0.01), (1e4, 0.01), (500.0, 0.01), (-5e3, 0.0)] {
        let speck = |y: i32| format!("v {x} {y} 0\nv {x} {y} {size}\nv {x} {} 0\nf -3 -2 -1\n", f64::from(y) + size);
        sandbox.write("m.obj", square.to_owned() + &(0..20).map(speck).collect::<String>());
        assert!(sandbox.render(&format!("m.obj {view}")).differences(&clean) < 20, "{x}");
    }
}
