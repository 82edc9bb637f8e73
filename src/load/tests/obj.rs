//! OBJ geometry.

use glam::{Vec2, Vec3};

use super::fixtures::{OBJ_VERTICES, painted_obj};
use super::support::*;
use crate::scene::{Scene, Sides, UpAxis};

fn square_with(statements: &str) -> Scene {
    open("m.obj", format!("{OBJ_VERTICES}{statements}\n"))
}

#[test]
fn a_plain_face_is_flat_grey_and_two_sided() {
    let scene = square_with("f 1 2 3 4");
    assert!(first_primitive(&scene).normals.is_empty());
    assert_eq!((first_material(&scene).sides, scene.up), (Sides::Both, UpAxis::Y));
    assert!((first_material(&scene).base_color.x - 0.6).abs() < 0.01);
}

#[test]
fn corners_are_read_in_every_form() {
    let faces = [
        "f -4 -3 -2 -1",
        "F +1 2 3 4 # a comment",
        "v 0 0 0#a comment\nf 1 2 3 4#and another",
        "f 1/ 2/ 3/ 4/",
        "f 1/1 2/1 3/1 4/-1",
        "f 1//1 2//1 3//1 4//-1",
        "f 1/1/1 2/1/ 3/0/1 4",
        "f 1 2 \\\n 3 \\ \r\n4",
        "# from C:\\models\\\nf 1 2 3 4",
    ];
    for face in faces {
        let scene = square_with(&format!("vt 0\nvn 0 0 1\n{face}"));
        assert_eq!((areas_from_above(&scene), scene.warnings), (vec![4.5, 4.5], vec![]), "{face}");
    }
}

#[test]
fn negative_indices_count_back_from_where_they_stand() {
    assert_bounds(&square_with("f -4 -3 -2\nv 9 9 9"), [-1.5, -1.5, 0.0], [1.5, 1.5, 0.0]);
}

#[test]
fn faces_may_come_before_their_vertices() {
    assert_eq!(areas_from_above(&open("m.obj", format!("f 1 2 3 4\n{OBJ_VERTICES}"))), [4.5, 4.5]);
}

#[test]
fn lines_and_points_mix_with_faces() {
    assert_eq!(counts(&square_with("l 1 2 3 4\np 1 2\nf 1 2 3\nl 1/1 3/1\nvt 0 0")), [1, 4, 2]);
}

#[test]
fn bare_vertices_are_a_point_cloud() {
    let scene = square_with(&"vn 0 1 0\n".repeat(4));
    assert_eq!((counts(&scene), &first_primitive(&scene).normals), ([0, 0, 4], &vec![Vec3::Y; 4]));
    assert_warns(&scene, "shown as points");
}

#[test]
fn a_vertex_is_split_only_where_its_corners_differ() {
    let vertices = |faces| first_primitive(&square_with(&format!("vn 0 0 1\nvn 0 1 0\n{faces}"))).positions.len();
    assert_eq!(vertices("f 1//1 2//1 3//1\nf 1//1 3//1 4//1"), 4);
    assert_eq!(vertices("f 1//1 2//1 3//1\nf 1//2 3//1 4//1"), 5);
}

#[test]
fn uvs_are_turned_to_run_down_the_image() {
    let folder = Folder::new().with("m.mtl", "newmtl paint\nmap_Kd t.png").with("t.png", png(&[RED]));
    let scene = folder.with("m.obj", painted_obj("m.mtl")).open("m.obj");
    assert_eq!(first_primitive(&scene).uvs[0], [Vec2::Y, Vec2::ONE, Vec2::X, Vec2::ZERO]);
}

#[test]
fn vertex_colours_are_srgb_fractions_or_bytes() {
    for (full, half) in [("1", "0.502"), ("255", "128")] {
        let scene = open("m.obj", format!("v 0 0 0 {full} 0 0\nv 1 0 0 0 {half} 0\nv 0 1 0 1.0\nf 1 2 3\n"));
        let colors = &first_primitive(&scene).colors;
        assert_eq!(colors[0], RED_VERTEX);
        assert!((f32::from(colors[1][1]) / 65535.0 - 0.216).abs() < 0.001);
        assert_eq!(first_material(&scene).base_color, glam::Vec4::ONE);
    }
}

#[test]
fn vertex_colours_stand_in_for_a_texture_only_if_it_is_missing() {
    let folder = Folder::new().with("m.obj", painted_obj("m.mtl").replace(" 1.5 0\n", " 1.5 0 1 0 0\n"));
    let folder = folder.with("m.mtl", "newmtl paint\nmap_Kd t.png");
    assert_eq!(first_primitive(&folder.open("m.obj")).colors[2], RED_VERTEX);
    assert!(first_primitive(&folder.with("t.png", png(&[RED])).open("m.obj")).colors.is_empty());
}

#[test]
fn a_smoothing_group_shares_normals_even_across_objects() {
    let normal_on_ridge = |first: &str, second: &str| {
        let roof = format!("v 0 0 1\nv 0 1 1\nv 1 0 0\nv -1 0 0\n{first}\nf 1 3 2\no other\n{second}\nf 1 2 4\n");
        first_primitive(&open("m.obj", roof)).normals.first().copied()
    };
    assert!(normal_on_ridge("s 1", "").unwrap().abs_diff_eq(Vec3::Z, 1e-6));
    assert!(normal_on_ridge("s on", "s 2").unwrap().abs_diff_eq(Vec3::new(1.0, 0.0, 1.0).normalize(), 1e-6));
    assert_eq!(normal_on_ridge("s off", "s 1"), None);
    assert_eq!(normal_on_ridge("s 0", "s 0"), None);
}

#[test]
fn stated_normals_win_over_smoothing() {
    assert_eq!(first_primitive(&square_with("vn 1 0 0\ns 1\nf 1//1 2//1 3//1")).normals, [Vec3::X; 3]);
}

#[test]
fn objects_and_groups_become_named_meshes() {
    let scene = square_with("p 1\no left door\np 1\ng knob\np 2\ng hinge\np 3\ng knob\np 4\no left door\np 1\no empty");
    let meshes: Vec<_> =
        scene.meshes.iter().map(|mesh| (mesh.name.as_str(), mesh.primitives[0].indices.len())).collect();
    assert_eq!(meshes, [("m", 1), ("left door", 1), ("knob", 2), ("hinge", 1), ("left door", 1)]);
}

#[test]
fn what_is_skipped_is_said() {
    let cases = [
        ("f 1 2", "1 face with fewer than three corners"),
        ("surf 0 1 0 1 1 2 3 4", "free-form"),
        ("vertex 1 2 3", "line 6: \"vertex 1 2 3\" is not OBJ"),
        ("f 1/7 2/8 3/9", "line 6 refers to a texture coordinate, but the file has none"),
        ("usemtl brass\nf 1 2 3", "material \"brass\" is not in any library"),
    ];
    for (statement, warning) in cases {
        assert_warns(&square_with(&format!("f 1 2 3\n{statement}")), warning);
    }
}

#[test]
fn faults_are_refused_with_their_line() {
    let cases = [
        ("f 1 2 5\n", "line 5: vertex index 5 is out of range: there are 4"),
        ("f 1 2 -5\n", "line 5: vertex index -5 is out of range"),
        ("f 0 1 2\n", "line 5: vertex index 0 is out of range"),
        ("f 1 2 4294967296\n", "out of range"),
        ("f 1 2 99999999999999999999999\n", "out of range"),
        ("vn 0 0 1\nf 1//1 2//2 3//1\n", "line 6: normal index 2 is out of range"),
        ("f 1 2 x\n", "line 5: \"x\" is not a vertex reference"),
        ("f 1 2 3/1/1/1\n", "not a vertex reference"),
        ("v 1 2\n", "line 5: \"v 1 2\" has too few numbers"),
        ("v 1 2", "truncated"),
        ("f 1 2 3\nf 1 2", "truncated"),
        ("vn 0 0 1\nf 1//1 2//1 3/", "truncated"),
        ("f 1 2 3 \\\n", "truncated"),
        ("f 1 2\n", "nothing to draw"),
    ];
    for (statements, cause) in cases {
        assert_refused("m.obj", format!("{OBJ_VERTICES}{statements}"), cause);
    }
}

#[test]
fn normals_that_oppose_a_clockwise_surface_are_turned_to_its_front() {
    for (face, z) in [("1//1 2//1 3//1", 1.0), ("3//1 2//1 1//1", -1.0)] {
        let scene = open("m.obj", format!("{OBJ_VERTICES}vn 0 0 1\nf {face}\n"));
        assert_eq!(first_primitive(&scene).normals[0].z, z);
    }
}
