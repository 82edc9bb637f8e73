//! Colours of vertices and edges, in ranges that no file declares.

use super::fixtures::{PLY_ROWS, PLY_VERTEX, ply_with};
use super::support::*;
use crate::scene::Color;

fn in_obj_and_ply(colors: [&str; 4]) -> [Vec<Color>; 2] {
    let rows = |start: &str| {
        PLY_ROWS.lines().zip(colors).map(|(row, color)| format!("{start}{row} {color}\n")).collect::<String>()
    };
    let ply =
        ply_with(&format!("{PLY_VERTEX}property float red\nproperty float green\nproperty float blue\n"), &rows(""));
    [open("m.obj", rows("v ")), open("m.ply", ply)].map(|scene| first_primitive(&scene).colors.clone())
}

#[test]
fn one_colour_that_overshoots_is_clamped_and_leaves_the_rest_alone() {
    for (red, overshoot) in
        [("1 0 0", "0 0 2.1"), ("1 0 0", "0 0 255"), ("255 0 0", "0 0 300"), ("65535 0 0", "0 0 1e9")]
    {
        for colors in in_obj_and_ply([red, red, "0 0 0", overshoot]) {
            assert_eq!(colors, [RED_VERTEX, RED_VERTEX, [0, 0, 0, u16::MAX], BLUE_VERTEX], "{red} and {overshoot}");
        }
    }
}

#[test]
fn dark_bytes_are_not_taken_for_fractions() {
    for colors in in_obj_and_ply(["1 1 1", "3 2 4", "0 0 0", "255 0 0"]) {
        assert!(colors[0][0] < 30 && colors[3] == RED_VERTEX, "{colors:?}");
    }
}

#[test]
fn each_edge_has_its_own_colour() {
    let edges = "element edge 2\nproperty int vertex1\nproperty int vertex2\n";
    let header = format!("{PLY_VERTEX}{edges}property uchar red\nproperty uchar green\nproperty uchar blue\n");
    let scene = open("m.ply", ply_with(&header, &format!("{PLY_ROWS}0 1 255 0 0\n1 2 0 0 255\n")));
    let lines = first_primitive(&scene);
    assert_eq!(at_corners(lines, &lines.colors), [RED_VERTEX, RED_VERTEX, BLUE_VERTEX, BLUE_VERTEX]);
    assert_bounds(&scene, [-1.5, -1.5, 0.0], [1.5, 1.5, 0.0]);
}

#[test]
fn one_large_integer_shows_that_all_are_of_sixteen_bits() {
    let rgb = "property ushort red\nproperty ushort green\nproperty ushort blue\n";
    let rows = PLY_ROWS.replace('\n', " 200 200 200\n").replacen("200 200 200", "65535 0 0", 1);
    let colors = first_primitive(&open("m.ply", ply_with(&format!("{PLY_VERTEX}{rgb}"), &rows))).colors.clone();
    assert!(colors[0] == RED_VERTEX && colors[1][0] < 30, "{colors:?}");
}
