//! Which side of a surface is seen, and what shows on things that have no sides.

use clipspace::glam::{DMat4, DVec3};
use image::{Rgba, RgbaImage};
use serde_json::{Value, json};

use crate::model::{BLACK, BLUE, FLAT, GREEN, Model, RED, SQUARE, paint};
use crate::support::{Picture, Sandbox, assert_color};

const VIEW: &str = "--target 0,0,0 --up y --size 48x48 --fov 12";
const FRONT: &str = "--eye 1,1,6";
const BACK: &str = "--eye 1,1,-6";

fn two_sided(mut material: Value) -> Value {
    material["doubleSided"] = json!(true);
    material
}

#[track_caller]
fn assert_plain(picture: &Picture, color: [u8; 3]) {
    picture.pixels.pixels().for_each(|pixel| assert_color(pixel.0, color));
}

fn as_color(normal: DVec3) -> [u8; 3] {
    (normal.normalize() * 127.5 + 127.5).round().to_array().map(|channel| channel as u8)
}

#[test]
fn an_authored_normal_is_kept_on_the_front_and_turned_on_the_back_wherever_it_points() {
    for normal in [DVec3::Y, DVec3::NEG_Z, DVec3::new(-1.0, 0.0, 0.1)] {
        let mut model = Model::default();
        let normals = model.accessor(&[normal.as_vec3().to_array(); 6]);
        let attributes = json!({ "POSITION": model.accessor(&SQUARE), "NORMAL": normals });
        let mesh = model.mesh("leaf", 4, attributes, two_sided(paint(GREEN)));
        model.place(mesh, DMat4::IDENTITY);
        let sandbox = model.in_sandbox();
        for (eye, shown) in [(FRONT, normal), (BACK, -normal)] {
            assert_plain(&sandbox.render(&format!("model.gltf {VIEW} {eye} --shading normals")), as_color(shown));
        }
    }
}

#[test]
fn a_bump_on_the_front_is_a_dent_on_the_back_with_or_without_normals() {
    for has_normals in [true, false] {
        let mut model = Model::default();
        let tilted = model.texture(&RgbaImage::from_pixel(2, 2, Rgba([166, 204, 222, 255])));
        let uvs = model.accessor(&SQUARE.map(|[x, y, _]| [x, -y]));
        let mut attributes = json!({ "POSITION": model.accessor(&SQUARE), "TEXCOORD_0": uvs });
        if has_normals {
            attributes["NORMAL"] = model.accessor(&[[0.0, 0.0, 1.0]; 6]).into();
        }
        let mesh = model.mesh("sheet", 4, attributes, two_sided(json!({ "normalTexture": tilted })));
        model.place(mesh, DMat4::IDENTITY);
        let picture = model.in_sandbox().render(&format!("model.gltf {VIEW} {BACK} --shading normals"));
        assert_plain(&picture, as_color(-DVec3::new(0.3, 0.6, 0.74)));
    }
}

#[test]
fn of_two_faces_back_to_back_the_one_that_faces_the_eye_is_drawn() {
    let sandbox = Sandbox::new();
    sandbox.write("card.mtl", "newmtl red\nKd 1 0 0\nnewmtl blue\nKd 0 0 1\n");
    let corners = "mtllib card.mtl\nv -1 -1 0.1\nv 1 -1 -0.2\nv 1 1 -0.1\nv -1 1 0.2\n";
    // The back is cut along either diagonal or around its middle, and may have vertices of its own.
    let backs = [
        "f 4 3 2 1",
        "f 1 4 3 2",
        "f 3 2 1\nf 4 3 1",
        "v -1 1 0.2\nv 1 1 -0.1\nf 5 6 2 1",
        "v 0 0 0\nf 2 1 5\nf 3 2 5\nf 4 3 5\nf 1 4 5",
    ];
    for back in backs.map(|faces| format!("usemtl blue\n{faces}\n")) {
        let front = "usemtl red\nf 1 2 3 4\n";
        for faces in [format!("{front}{back}"), format!("{back}{front}")] {
            sandbox.write("card.obj", format!("{corners}{faces}"));
            for (eye, color) in [(FRONT, RED), (BACK, BLUE)] {
                assert_plain(&sandbox.render(&format!("card.obj {FLAT} {VIEW} {eye}")), color);
            }
        }
    }
}

#[test]
fn two_nodes_back_to_back_do_not_fight() {
    let mut model = Model::default();
    let mut reversed = SQUARE;
    reversed.reverse();
    for (color, corners) in [(RED, SQUARE), (BLUE, reversed)] {
        let attributes = json!({ "POSITION": model.accessor(&corners) });
        let mesh = model.mesh("side", 4, attributes, two_sided(paint(color)));
        model.place(mesh, DMat4::from_rotation_y(0.3));
    }
    let sandbox = model.in_sandbox();
    for (eye, color) in [(FRONT, RED), (BACK, BLUE)] {
        assert_plain(&sandbox.render(&format!("model.gltf {FLAT} {VIEW} {eye}")), color);
    }
}

#[test]
fn the_halves_of_a_tetrahedron_are_no_twins_and_it_shows_from_inside() {
    let sandbox = Sandbox::new();
    sandbox.write("solid.obj", "v 9 9 9\nv 9 -9 -9\nv -9 9 -9\nv -9 -9 9\nf 1 2 3\nf 1 3 4\nf 2 4 3\nf 2 1 4\n");
    assert_eq!(sandbox.render(&format!("solid.obj {FLAT} {VIEW} --eye 0,0,1")).count(BLACK), 0);
}

#[test]
fn where_a_blended_mesh_is_solid_its_order_does_not_matter() {
    let mut model = Model::default();
    let [near, far] = [1.0, -1.0].map(|z| SQUARE.map(|[x, y, _]| [2.0 * x, 2.0 * y, z]));
    let colors = model.accessor(&[[[1.0, 0.0, 0.0]; 6], [[0.0, 0.0, 1.0]; 6]].concat());
    let attributes = json!({ "POSITION": model.accessor(&[near, far].concat()), "COLOR_0": colors });
    let mesh = model.mesh("both", 4, attributes, json!({ "alphaMode": "BLEND" }));
    model.place(mesh, DMat4::IDENTITY);
    assert_plain(&model.in_sandbox().render(&format!("model.gltf {FLAT} {VIEW} {FRONT}")), RED);
}

#[test]
fn points_and_lines_emit_light() {
    for mode in [0, 1] {
        let mut model = Model::default();
        let mut glowing = paint(BLACK);
        glowing["emissiveFactor"] = json!([0, 1, 0]);
        let attributes = json!({ "POSITION": model.accessor(&SQUARE) });
        let mesh = model.mesh("wire", mode, attributes, glowing);
        model.place(mesh, DMat4::IDENTITY);
        let picture = model.in_sandbox().render("model.gltf --size 64x64 --background 000000");
        let brightest = picture.pixels.pixels().max_by_key(|pixel| pixel.0[1]).unwrap();
        assert_color(brightest.0, GREEN);
    }
}
