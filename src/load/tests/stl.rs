//! STL, as text and binary.

use super::fixtures::{binary_stl, text_stl};
use super::support::*;
use crate::scene::UpAxis;

fn with_count(count: u32) -> Vec<u8> {
    let mut bytes = binary_stl(b"solid part", [0; 2]);
    bytes[80..84].copy_from_slice(&count.to_le_bytes());
    bytes
}

#[test]
fn facets_share_their_vertices_and_z_is_up() {
    for scene in [open("m.stl", text_stl()), open("m.stl", with_count(2))] {
        assert_eq!((first_primitive(&scene).positions.len(), scene.up), (4, UpAxis::Z));
    }
}

#[test]
fn a_binary_header_may_say_anything() {
    let headers: [&[u8]; 7] =
        [b"solid a\nfacet normal", b"ply\n", b"glTF", b"{", b"\xFF\xFEs\0", b"v 1 2 3\n", &[0; 80]];
    for header in headers {
        assert_eq!(areas_from_above(&open("m.stl", binary_stl(header, [0; 2]))), [4.5, 4.5]);
    }
}

#[test]
fn a_wrong_count_is_refused_or_warned_of() {
    assert_refused("m.stl", with_count(3), "declares 3 triangles, more than the file holds");
    assert_refused("m.stl", with_count(u32::MAX), "declares 4294967295 triangles");
    for (count, read, warning) in [(0, 2, "counts no triangles"), (1, 1, "more data after")] {
        let scene = open("m.stl", with_count(count));
        assert_eq!(counts(&scene)[0], read);
        assert_warns(&scene, warning);
    }
    assert!(open("m.stl", [with_count(2), b"\r\n".to_vec()].concat()).warnings.is_empty());
}

#[test]
fn facet_colours_follow_each_convention() {
    let colors = |header: &[u8], spare| {
        let scene = open("m.stl", binary_stl(header, spare));
        let primitive = first_primitive(&scene);
        (!primitive.colors.is_empty()).then(|| at_corners(primitive, &primitive.colors))
    };
    let red_then_blue = Some([[RED_VERTEX; 3], [BLUE_VERTEX; 3]].concat());
    assert_eq!(colors(b"", [0xFC00, 0x801F]), red_then_blue);
    assert_eq!(colors(b"COLOR=\0\0\xFF\xFF", [0x001F, 0x8000]), red_then_blue);
    let meshlab = b"COLOR=\x7F\x7F\x7F MATERIAL=\x7F\x7F\x7F \x7F\x7F\x7F \x7F\x7F\x7F";
    assert_eq!(colors(meshlab, [0x801F; 2]).unwrap(), [RED_VERTEX; 6]);
    assert_eq!(colors(b"COLOR=\0\0\0\0", [0x801F, 0xFC00]), red_then_blue);
    assert_eq!(colors(b"COLOR=\0\0\xFF\xFF,MATERIAL=", [0xFFFF; 2]).unwrap(), [BLUE_VERTEX; 6]);
    assert_eq!(colors(b"", [0, 0x801F]).unwrap()[3..], [BLUE_VERTEX; 3]);
    assert_eq!(colors(b"", [0, 0x2020]), None);
}

#[test]
fn each_solid_is_a_mesh() {
    let scene = open("m.stl", text_stl() + "solid empty\nendsolid\n" + &text_stl().replace("façade", "the vertex"));
    assert_eq!(scene.meshes.iter().map(|mesh| &mesh.name).collect::<Vec<_>>(), ["façade", "the vertex"]);
    assert_eq!(areas_from_above(&scene), [4.5; 4]);
}

#[test]
fn text_is_read_as_exporters_bend_it() {
    let text = text_stl();
    let bent = [
        text.to_uppercase(),
        text.replace(" façade", ""),
        text.replace("façade", "padded\0\0"),
        text.replace('\n', " "),
        text.replace("end", "end "),
        text.replace("normal 0 0 1", "normal -1.#IND nan ?"),
        text.replace(" normal 0 0 1", ""),
    ];
    for text in bent {
        let scene = open("m.stl", &text);
        assert_eq!((areas_from_above(&scene), scene.warnings), (vec![4.5, 4.5], vec![]), "{text}");
    }
    assert_warns(&open("m.stl", text.replace("endsolid façade\n", "")), "may be truncated");
}

#[test]
fn faults_in_text_are_refused() {
    let text = text_stl();
    assert_refused("m.stl", &text[..text.rfind("endloop").unwrap()], "truncated");
    assert_refused("m.stl", &text[..text.rfind("1.5").unwrap()], "truncated");
    assert_refused("m.stl", text.replacen("vertex 1.5 -1.5 0", "", 1), "line 8: a facet has 2 vertices");
    assert_refused("m.stl", text.replacen("endfacet", "", 1), "line 9: a facet begins before");
    assert_refused("m.stl", text.replacen("vertex", "vortex", 1), "line 4: \"vortex\" is not an STL keyword");
    assert_refused("m.stl", "solid a\nendsolid a\n", "nothing to draw");
}
