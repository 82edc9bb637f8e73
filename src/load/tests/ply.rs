//! PLY, as text and binary.

use glam::{Vec2, Vec3};

use super::fixtures::*;
use super::support::*;
use crate::scene::{AlphaMode, Scene};

/// The square's vertices, each with `properties` that have `values`, and then more elements and their rows.
fn square(properties: &str, values: [&str; 4], elements: &str, rows: &str) -> String {
    let vertices: String = PLY_ROWS.lines().zip(values).map(|(row, values)| format!("{row} {values}\n")).collect();
    ply_with(&format!("{PLY_VERTEX}{properties}{elements}"), &format!("{vertices}{rows}\n"))
}

fn joined_by(elements: &str, rows: &str) -> Scene {
    open("m.ply", square("", [""; 4], elements, rows))
}

fn properties(kind: &str, names: &str) -> String {
    names.split(' ').map(|name| format!("property {kind} {name}\n")).collect()
}

#[test]
fn every_type_is_read_in_both_byte_orders() {
    type Encode = fn(u8) -> Vec<u8>;
    let types: [(&str, Encode); 8] = [
        ("char", |n| vec![n]),
        ("uint8", |n| vec![n]),
        ("short", |n| i16::from(n).to_le_bytes().into()),
        ("ushort", |n| u16::from(n).to_le_bytes().into()),
        ("int32", |n| i32::from(n).to_le_bytes().into()),
        ("uint", |n| u32::from(n).to_le_bytes().into()),
        ("float", |n| f32::from(n).to_le_bytes().into()),
        ("double", |n| f64::from(n).to_le_bytes().into()),
    ];
    for ((kind, encode), order) in types.into_iter().flat_map(|kind| [(kind, "little"), (kind, "big")]) {
        let (vertex, face) = (properties(kind, "z y x"), format!("property list {kind} {kind} vertex_index"));
        let elements = format!("element vertex 3\n{vertex}element face 1\n{face}");
        let mut bytes = format!("ply\nformat binary_{order}_endian 1.0\n{elements}\nend_header\n").into_bytes();
        for number in [7, 0, 0, 7, 0, 100, 7, 50, 0, 3, 0, 1, 2].map(encode) {
            bytes.extend(if order == "big" { number.into_iter().rev().collect() } else { number });
        }
        assert_bounds(&open("m.ply", bytes), [0.0, 0.0, 7.0], [100.0, 50.0, 7.0]);
    }
}

#[test]
fn binary_data_may_begin_with_a_line_end_of_its_own() {
    for (line_end, first_byte) in ["\n", "\r\n", "\r"].into_iter().flat_map(|end| [(end, b'\n'), (end, b'\r')]) {
        assert_eq!(areas_from_above(&open("m.ply", binary_ply(line_end, first_byte))), [4.5, 4.5], "{line_end:?}");
    }
}

#[test]
fn elements_come_in_any_order_and_unknown_ones_are_skipped() {
    let unknown = "element nothing 99999999999999\nelement camera 1\nproperty list uchar float lens\n";
    let text = ply_with(&format!("{PLY_FACE}{unknown}{PLY_VERTEX}"), &format!("4 0 1 2 3\n2 0.5 0.5\n{PLY_ROWS}"));
    assert_eq!(areas_from_above(&open("m.ply", text)), [4.5, 4.5]);
}

#[test]
fn strips_keep_their_winding_and_restart_at_minus_one() {
    let scene = joined_by("element tristrips 1\nproperty list int int vertex_indices\n", "9 0 1 3 2 -1 0 1 2 -1");
    assert_eq!(areas_from_above(&scene), [4.5; 3]);
}

#[test]
fn edges_are_lines_and_unjoined_vertices_are_points() {
    let edges = format!("element edge 2\n{}", properties("int", "vertex1 vertex2"));
    assert_eq!(counts(&joined_by(&edges, "0 1\n1 2")), [0, 2, 0]);
    assert_eq!(counts(&joined_by(&format!("{edges}{PLY_FACE}"), "0 1\n1 2\n3 1 2 3")), [1, 2, 0]);
    assert_eq!(counts(&joined_by("", "")), [0, 0, 4]);
    assert_eq!(counts(&joined_by(&PLY_FACE.replace('1', "0"), "")), [0, 0, 4]);
}

#[test]
fn colours_are_read_under_any_name_and_in_any_range() {
    let cases = [
        ("uchar", "red green blue", "255 0 0"),
        ("uchar", "diffuse_red diffuse_green diffuse_blue", "255 0 0"),
        ("uchar", "Blue Green Red Alpha", "0 0 255 0"),
        ("float", "r g b alpha", "1 0 0 1"),
        ("float", "red green blue", "255 0 0"),
        ("ushort", "red green blue", "65535 0 0"),
        ("float", "f_dc_0 f_dc_1 f_dc_2", "2 -2 -2"),
    ];
    for (kind, names, values) in cases {
        let scene = open("m.ply", square(&properties(kind, names), [values; 4], "", ""));
        assert_eq!(first_primitive(&scene).colors, [RED_VERTEX; 4], "{kind} {names}");
        assert_eq!(first_material(&scene).alpha, AlphaMode::Opaque);
    }
}

#[test]
fn dark_bytes_stay_dark_and_alpha_blends() {
    let scene = open("m.ply", square(&properties("uchar", "red green blue alpha"), ["1 1 1 51"; 4], "", ""));
    assert_eq!(
        (first_primitive(&scene).colors[0], first_material(&scene).alpha),
        ([20, 20, 20, 13107], AlphaMode::Blend)
    );
}

#[test]
fn face_colours_win_unless_only_the_vertices_vary() {
    let rgb = properties("uchar", "red green blue");
    let corner_colors = |second_face: &str| {
        let faces = PLY_FACE.replace('1', "2") + &rgb;
        let vertices = ["0 0 255", "0 0 255", "0 0 255", "255 0 0"];
        let scene = open("m.ply", square(&rgb, vertices, &faces, &format!("3 0 1 2 255 0 0\n3 0 2 3 {second_face}")));
        at_corners(first_primitive(&scene), &first_primitive(&scene).colors)
    };
    assert_eq!(corner_colors("0 0 255"), [[RED_VERTEX; 3], [BLUE_VERTEX; 3]].concat());
    assert_eq!(corner_colors("255 0 0"), [&[BLUE_VERTEX; 5][..], &[RED_VERTEX]].concat());
}

#[test]
fn normals_uvs_and_a_texture_come_from_the_vertices() {
    let face = format!("comment TextureFile my scan.png\n{PLY_FACE}");
    let text = square(&properties("float", "nx ny nz s t"), ["0 1 0 0.5 0.25"; 4], &face, "3 0 1 2");
    let scene = Folder::new().with("m.ply", &text).with("my scan.png", png(&[RED])).open("m.ply");
    let primitive = first_primitive(&scene);
    assert_eq!((primitive.normals[0], primitive.uvs[0][0]), (Vec3::Y, Vec2::new(0.5, 0.75)));
    assert_eq!(base_image(&scene).bytes, RED);
    assert_warns(&open("m.ply", text), "texture \"my scan.png\" is left out");
}

#[test]
fn faces_may_have_uvs_and_textures_of_their_own() {
    let textures = "comment TextureFile a.png\ncomment TextureFile b.png\n";
    let faces = textures.to_owned()
        + &PLY_FACE.replace('1', "2")
        + "property list uchar float texcoord\nproperty int texnumber\n";
    let text = square("", [""; 4], &faces, "3 0 1 2 6 0 0 1 0 1 1 1\n3 0 2 3 6 1 1 0 0 0 1 0");
    let scene = Folder::new().with("m.ply", text).with("a.png", png(&[RED])).with("b.png", png(&[BLUE])).open("m.ply");
    let [first, second] = &scene.meshes[0].primitives[..] else { panic!("not one primitive for each texture") };
    assert_eq!(at_corners(first, &first.uvs[0]), [Vec2::X, Vec2::Y, Vec2::ZERO]);
    assert_eq!(at_corners(second, &second.uvs[0]), [Vec2::Y, Vec2::ONE, Vec2::X]);
    assert_eq!((&base_image(&scene).bytes[..], scene.images.len()), (&RED[..], 2));
}

#[test]
fn data_that_the_header_does_not_count_is_a_warning() {
    assert_warns(&joined_by(PLY_FACE, "3 0 1 2 3"), "line 15 has more numbers");
    assert_warns(&joined_by(PLY_FACE, "3 0 1 2\n3 0 2 3"), "more data after");
}

#[test]
fn faults_are_refused() {
    let cases = [
        ("4 0 1 2 3", "4 0 1 2 4", "line 15: vertex index 4 is out of range: there are 4"),
        ("4 0 1 2 3", "4 0 1 2 -1", "vertex index -1 is out of range"),
        ("4 0 1 2 3", "4 0 1 2 2.5", "not a whole number"),
        ("4 0 1 2 3", "4000000000 0 1 2 3", "line 15: \"4000000000 0 1 2 3\" has too few numbers"),
        ("4 0 1 2 3", "-4 0 1 2 3", "a list cannot have -4.0 items"),
        ("4 0 1 2 3\n", "", "declares 1 \"face\" elements, more than the file holds"),
        ("vertex 4", "vertex 4000000000", "declares 4000000000 \"vertex\" elements"),
        ("vertex 4", "vertex -4", "line 4: \"-4\" is not a possible count"),
        ("float z", "half z", "line 7: \"half\" is not a PLY type"),
        ("float z", "float w", "no `x`, `y` and `z`"),
        ("format ascii 1.0\n", "", "no `format` line"),
        ("element vertex 4\n", "", "a property comes before any element"),
        ("end_header\n", "", "before `end_header`"),
    ];
    for (right, wrong, cause) in cases {
        assert_refused("m.ply", text_ply().replace(right, wrong), cause);
    }
}

#[test]
fn a_binary_list_cannot_claim_more_than_the_file_holds() {
    let header =
        format!("ply\nformat binary_big_endian 1.0\n{PLY_VERTEX}{}end_header\n", PLY_FACE.replace("uchar", "uint"));
    assert_refused("m.ply", [header.as_bytes(), &[0; 48], &[0xFF; 16]].concat(), "face 0: the file is truncated");
}

#[test]
fn a_clouds_intensity_is_its_grey_in_any_unit_unless_it_is_even() {
    let greys = |intensities: [&str; 3]| {
        let properties = ["x", "y", "z", "intensity"].map(|name| format!("property float {name}\n")).concat();
        let rows: String =
            intensities.iter().enumerate().map(|(x, intensity)| format!("{x} 0 0 {intensity}\n")).collect();
        let scene = open("m.ply", format!("ply\nformat ascii 1.0\nelement vertex 3\n{properties}end_header\n{rows}"));
        first_primitive(&scene).colors.iter().map(|color| color[0]).collect::<Vec<_>>()
    };
    let shown = greys(["0", "1", "0.5"]);
    assert!(0 < shown[0] && shown[0] < shown[2] && shown[2] < shown[1]);
    assert_eq!([greys(["-2048", "2048", "0"]), greys(["7"; 3])], [shown, Vec::new()]);
}
