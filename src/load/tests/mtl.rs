//! MTL materials.

use glam::{Vec2, Vec3, Vec4};
use image::ImageFormat;

use super::fixtures::painted_obj;
use super::support::*;
use crate::scene::{AlphaMode, ColorSpace, Material, Scene, Wrap};

const BLACK: [u8; 4] = [0, 0, 0, 255];
const GREY: [u8; 4] = [128, 128, 128, 255];
const WHITE: [u8; 4] = [255; 4];

fn folder() -> Folder {
    Folder::new().with("m.obj", painted_obj("m.mtl")).with("red.png", png(&[RED; 4]))
}

fn open_in(folder: Folder, statements: &str) -> Scene {
    folder.with("m.mtl", format!("newmtl paint\n{statements}\n")).open("m.obj")
}

fn material(statements: &str) -> Material {
    first_material(&open_in(folder(), statements)).clone()
}

#[test]
fn colours_are_srgb() {
    for colour in ["0.5", "0.5 0.5 0.5", "0,5 0,5 0,5 # grey", "127.5 127.5 127.5"] {
        let grey = material(&format!("Kd {colour}")).base_color;
        assert!(grey.abs_diff_eq(Vec3::splat(0.214).extend(1.0), 1e-3), "{colour}");
    }
    assert_eq!(material("Ke 0 1 0").emissive, Vec3::Y);
}

#[test]
fn a_map_is_not_blacked_out_by_an_unset_colour() {
    assert_eq!(material("map_Kd red.png").base_color, Vec4::ONE);
    assert_eq!(material("Kd 0 0 0\nmap_Kd red.png").base_color, Vec4::ONE);
    assert_eq!(material("Kd 0 0 0").base_color, Vec4::W);
}

#[test]
fn opacity_comes_from_d_or_tr_and_is_never_nothing() {
    let cases =
        [("d 0.25", 0.25), ("Tr 0.25", 0.75), ("d -halo 0.5", 0.5), ("d 1\nTr 0.5", 1.0), ("Tr 1", 1.0), ("d 0", 1.0)];
    for (statements, alpha) in cases {
        let material = material(statements);
        assert_eq!((material.base_color.w, material.alpha == AlphaMode::Blend), (alpha, alpha < 1.0), "{statements}");
    }
}

#[test]
fn shininess_becomes_roughness() {
    let cases = [("Ns 250", 0.5), ("Ns 5000", 0.0), ("Ns 250\nKs 0 0 0", 1.0), ("Ns 250\nPr 0.125", 0.125)];
    for (statements, roughness) in cases {
        assert_eq!(material(statements).roughness, roughness, "{statements}");
    }
}

#[test]
fn options_come_off_the_file_name() {
    let options = ["-s 2", "-o 0.5 0.5 -s 1 1 1", "-bm 0.2 -mm 0 1", "-blendu off -imfchan r -texres 64 -t 0 0 0"];
    for options in options {
        let scene = open_in(folder().with("2 coats.png", png(&[BLUE])), &format!("map_Kd {options} \"2 coats.png\""));
        assert_eq!(base_image(&scene).bytes, BLUE, "{options}");
    }
}

#[test]
fn scale_and_offset_work_from_the_bottom_left() {
    let texture = material("map_Kd -clamp on -s 2 4 -o 0.5 0.25 red.png").maps.base_color.unwrap();
    let bottom_left = Vec2::Y;
    assert_eq!(texture.image_from_uv.transform_point2(bottom_left), Vec2::new(0.5, 0.75));
    assert_eq!(texture.image_from_uv.transform_point2(Vec2::X), Vec2::new(2.5, -3.25));
    assert_eq!(texture.sampler.wrap_u, Wrap::Clamp);
}

const CUT_OUT: AlphaMode = AlphaMode::Mask { cutoff: 0.5 };

fn opacities(scene: &Scene) -> Vec<u8> {
    let map = first_material(scene).maps.opacity.unwrap();
    scene.images[map.image.0 as usize].bytes.iter().copied().skip(3).step_by(4).collect()
}

#[test]
fn an_opacity_map_is_an_image_of_its_own() {
    for (mask, alpha) in [([BLACK, WHITE], CUT_OUT), ([BLACK, GREY], AlphaMode::Blend)] {
        let scene = open_in(folder().with("mask.png", png(&mask)), "map_Kd red.png\nmap_d mask.png");
        assert_eq!((opacities(&scene), &base_image(&scene).bytes), (vec![0, mask[1][0]], &RED.repeat(4)));
        assert_eq!(first_material(&scene).alpha, alpha);
    }
}

#[test]
fn opacity_is_in_the_channel_that_is_named() {
    assert_eq!(opacities(&open_in(folder().with("mask.png", png(&[GREY])), "map_Tr mask.png")), [128]);
    for (option, opacity) in [("", 40), ("-imfchan r", 10), ("-imfchan b", 30), ("-imfchan l", 18), ("-imfchan m", 40)]
    {
        let scene = open_in(folder().with("mask.png", png(&[[10, 20, 30, 40]])), &format!("map_d {option} mask.png"));
        assert_eq!(opacities(&scene), [opacity], "{option}");
    }
}

#[test]
fn alpha_cuts_out_if_it_is_partial_only_at_edges_and_otherwise_blends() {
    let row = |runs: &[(usize, u8)]| runs.iter().flat_map(|&(count, alpha)| vec![[255, 0, 0, alpha]; count]).collect();
    let cases: [(Vec<_>, _); 6] = [
        (row(&[(50, 255)]), AlphaMode::Opaque),
        (row(&[(50, 0)]), AlphaMode::Opaque),
        (row(&[(50, 255), (1, 170), (1, 80), (50, 0)]), CUT_OUT),
        (row(&[(5000, 255), (1, 102)]), AlphaMode::Blend),
        (row(&[(5000, 255), (8, 102), (5000, 0)]), AlphaMode::Blend),
        (row(&[(50, 230)]), AlphaMode::Blend),
    ];
    for (pixels, alpha) in cases {
        for statements in ["map_Kd t.png", "map_Kd t.png\nmap_d ./T.png"] {
            let scene = open_in(folder().with("t.png", png(&pixels)), statements);
            assert_eq!((first_material(&scene).alpha, scene.images.len()), (alpha, 1), "{statements}");
        }
    }
}

#[test]
fn a_grey_beside_a_map_is_a_placeholder_and_a_tint_is_not() {
    assert_eq!(material("Kd 0.64 0.64 0.64\nd 0.5\nmap_Kd red.png").base_color, Vec4::new(1.0, 1.0, 1.0, 0.5));
    assert_eq!(material("Kd 1 0 1\nmap_Kd red.png").base_color, Vec4::new(1.0, 0.0, 1.0, 1.0));
    assert_eq!(material("Kd 0.5\nmap_Kd gone.png").base_color, material("Kd 0.5").base_color);
}

#[test]
fn a_colour_above_one_keeps_its_hue() {
    for bright in ["10 2 0", "2.5 0.5 0", "255 51 0"] {
        assert!(
            material(&format!("Ke {bright}")).emissive.abs_diff_eq(material("Ke 1 0.2 0").emissive, 1e-6),
            "{bright}"
        );
    }
    assert_eq!(material("Kd 3 1.5 0").base_color, material("Kd 1 0.5 0").base_color);
}

#[test]
fn options_may_follow_the_name() {
    let before = material("map_Kd -s 2 4 -clamp on red.png").maps;
    for statement in ["red.png -s 2 4 -clamp on", "-clamp on \"red.png\"\t-s 2 4 # tiled"] {
        assert_eq!(material(&format!("map_Kd {statement}")).maps, before, "{statement}");
    }
    for name in ["wall -s 2.png", "wall -cc old.png", "v1.2 - copy.png"] {
        assert_eq!(base_image(&open_in(folder().with(name, png(&[BLUE])), &format!("map_Kd {name}"))).bytes, BLUE);
    }
}

#[test]
fn a_bump_map_is_used_only_if_it_holds_normals() {
    let open = |pixel| open_in(folder().with("bump.png", png(&[pixel])), "map_Bump -bm 0.5 bump.png");
    let scene = open([128, 128, 255, 255]);
    assert!(first_material(&scene).maps.normal.is_some());
    assert_eq!((first_material(&scene).normal_scale, scene.images[0].color_space), (0.5, ColorSpace::Linear));
    assert!(first_material(&open([218, 128, 218, 255])).maps.normal.is_some());
    for grey in [GREY, [201, 201, 201, 255]] {
        assert_eq!(first_material(&open(grey)).maps.normal, None);
    }
}

#[test]
fn images_are_told_by_content() {
    use ImageFormat::{Bmp, Gif, Jpeg, Png, Tga, Tiff, WebP};
    for format in [Png, Jpeg, WebP, Bmp, Tga, Tiff, Gif] {
        let scene = open_in(folder().with("t.png", encoded(format, &[RED; 3])), "map_Kd t.png");
        let rgba = &base_image(&scene).bytes;
        assert!(rgba.len() == 12 && rgba.iter().zip(RED.repeat(3)).all(|(a, b)| a.abs_diff(b) < 4), "{format:?}");
    }
}

#[test]
fn an_image_over_the_limit_is_refused_from_its_header() {
    let mut tga = encoded(ImageFormat::Tga, &[RED]);
    tga[12..16].fill(0xFF);
    let folder = folder().with("t.tga", tga).with("m.mtl", "newmtl paint\nmap_Kd t.tga");
    folder.assert_refused("m.obj", "texture \"t.tga\": it is over the limit of 32768 pixels");
}

#[test]
fn an_image_is_decoded_once_for_all_materials() {
    let model = painted_obj("m.mtl") + "usemtl other\nf 1/1 2/2 3/3\n";
    let scene = open_in(folder().with("m.obj", model), "map_Kd red.png\nnewmtl other\nmap_Kd ./RED.png");
    assert_eq!((scene.materials.len(), scene.images.len()), (2, 1));
}

#[test]
fn names_match_exactly_first_and_loosely_second() {
    let blue = |used: &str| {
        let folder = folder().with("m.obj", painted_obj("m.mtl").replace("paint", used));
        first_material(&open_in(folder, "Kd 0\nnewmtl Paint\nKd 1\nnewmtl Tin #1\nKd 0\nnewmtl Tin #2\nKd 1"))
            .base_color
            .z
    };
    assert_eq!(["paint", "Paint", "PAINT # red", "Tin #1", "tin_#2"].map(blue), [0.0, 1.0, 0.0, 0.0, 1.0]);
}

#[test]
fn a_bad_statement_is_a_warning_with_its_line() {
    let scene = open_in(folder(), "Ks spectral shine.rfl\nKd 1 0 0");
    assert_warns(&scene, "material library \"m.mtl\": line 2: \"spectral\" is not a number");
    assert_eq!(first_material(&scene).base_color, Vec4::new(1.0, 0.0, 0.0, 1.0));
}
