//! Text as editors, exporters and other locales save it.

use encoding_rs::WINDOWS_1252;

use super::fixtures::{self, OBJ_VERTICES};
use super::support::*;

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

fn variants(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let marked = format!("\u{FEFF}{text}");
    vec![
        ("byte-order mark", marked.clone().into()),
        ("UTF-16 LE", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16 BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16 with no mark", utf16(text, u16::to_le_bytes)),
        ("Latin-1", WINDOWS_1252.encode(text).0.into()),
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("CRLF twice over", text.replace('\n', "\r\r\n").into()),
        ("tabs", text.replace(' ', "\t").into()),
        ("blank lines and indents", format!("\n  {}", text.replace('\n', " \n\n  ")).into()),
        ("no last line end", text.trim_end().into()),
        ("Ctrl-Z", format!("{text}\x1A").into()),
        ("padded with zeros", format!("{text}\0\0\0").into()),
    ]
}

#[test]
fn every_way_of_saving_gives_the_same_scene() {
    for (name, text) in fixtures::texts() {
        let clean = open(name, &text);
        for (variant, bytes) in variants(&text) {
            let scene = open(name, bytes);
            assert_eq!((&scene.meshes, &scene.warnings), (&clean.meshes, &Vec::new()), "{name}, {variant}");
        }
    }
}

#[test]
fn a_library_may_be_saved_differently_from_its_model() {
    let model = fixtures::painted_obj("m.mtl").replace("paint", "crème");
    for (variant, bytes) in variants("newmtl crème\nKd 1 0 0\n") {
        let scene = Folder::new().with("m.obj", &model).with("m.mtl", bytes).open("m.obj");
        assert_eq!(first_material(&scene).base_color.to_array(), [1.0, 0.0, 0.0, 1.0], "{variant}");
    }
}

#[test]
fn numbers_are_read_however_they_are_spelled() {
    for (name, text) in &fixtures::texts()[..3] {
        for spelling in ["-1,5", "-1,500", "-15e-1", "-1.5E+000", "-0,15e1", "-.15D1", "\u{2212}1.5", "-1.5,"] {
            let text = text.replace("-1.5", "negative").replace("1.5", "+1,5").replace("negative", spelling);
            assert_bounds(&open(name, text), [-1.5, -1.5, 0.0], [1.5, 1.5, 0.0]);
        }
    }
}

#[test]
fn an_ambiguous_comma_is_refused_with_its_line() {
    for vertex in ["v 1,2,3", "v 1,234.5 0 0", "v 1.234,5 0 0", "v 1,234 0.5 0", "v 1,2 3"] {
        let text = format!("{OBJ_VERTICES}{vertex}\nf 1 2 3\n");
        for cause in ["line 5", "comma"] {
            assert_refused("m.obj", &text, cause);
        }
    }
}

#[test]
fn a_no_break_space_is_a_space_unless_it_may_group_thousands() {
    let text = fixtures::obj().replace(' ', "\u{A0}");
    assert_eq!(areas_from_above(&open("m.obj", text)), [4.5; 2]);
    assert_eq!(counts(&open("m.ply", fixtures::text_ply().replace("element ", "element\u{A0}"))), [2, 0, 0]);
    assert_refused("m.obj", "v 1\u{A0}234.5 0 0\n", "line 1: \"1\u{A0}234.5\" is not a number");
}

#[test]
fn lines_are_counted_alike_whatever_ends_them() {
    for (_, bytes) in variants(&format!("{OBJ_VERTICES}v 1 2 three\n")).into_iter().take(9) {
        assert_refused("m.obj", bytes, "line 5: \"three\" is not a number");
    }
}

#[test]
fn lines_survive_the_seams_between_the_pieces_that_are_read() {
    let rows = (0..10_000).map(|row| format!("v {row} 0 0\r\np -1\r\n")).collect::<String>();
    for shift in 0..20 {
        let text = format!("{}{rows}v\r\n", " ".repeat(shift));
        assert_refused("m.obj", text, "line 20001:");
    }
    assert_bounds(&open("m.obj", rows), [0.0; 3], [9_999.0, 0.0, 0.0]);
}

#[test]
fn non_finite_vertices_are_dropped_with_a_warning() {
    for (name, text) in &fixtures::texts()[..3] {
        for spelling in ["nan", "-inf", "1e39", "1e999", "-1.#IND00", "1.#QNAN", "-nan(ind)"] {
            let scene = open(name, text.replace("-1.5 1.5 0", &format!("-1.5 {spelling} 0")));
            assert_eq!(areas_from_above(&scene), [4.5], "{name}, {spelling}");
            assert_warns(&scene, "1 non-finite vertex");
        }
    }
}

#[test]
fn survey_coordinates_keep_their_centimetres() {
    for (name, text) in &fixtures::texts()[..3] {
        let text = text.replace("-1.5", "4000000.01").replace("1.5", "4000000.09");
        assert_bounds(&open(name, text), [4_000_000.01, 4_000_000.01, 0.0], [4_000_000.09, 4_000_000.09, 0.0]);
    }
}

#[test]
fn names_cannot_command_a_terminal() {
    let scene = open("m.obj", fixtures::obj().replace("o façade", "o a\x1B[2Jb\u{202E}c\nusemtl \x1B]0;x\x07y"));
    assert_eq!(scene.meshes[0].name, "a\u{FFFD}[2Jb\u{FFFD}c");
    assert_warns(&scene, "is not in any library");
}
