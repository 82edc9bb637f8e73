//! Finding the textures and libraries that a model names.

use super::fixtures::painted_obj;
use super::support::*;
use crate::scene::Scene;

fn open_textured(reference: &str, stored_as: &str) -> Scene {
    let folder = Folder::new().with("model/m.obj", painted_obj("m.mtl")).with(stored_as, png(&[RED]));
    let reference = reference.replace("{folder}", &folder.path("").to_string_lossy());
    folder.with("model/m.mtl", format!("newmtl paint\nmap_Kd {reference}\n")).open("model/m.obj")
}

#[test]
fn a_texture_is_found_however_its_path_was_written() {
    let cases = [
        (r".\maps\wall.png", "model/maps/wall.png"),
        ("old wall.png", "model/old wall.png"),
        ("\"old wall.png\"", "model/old wall.png"),
        ("old%20wall.png", "model/old wall.png"),
        ("100%25.png", "model/100%25.png"),
        ("MAPS/Wäll.PNG", "model/Maps/wÄll.png"),
        (r"C:\Users\author\Desktop\wall.png", "model/wall.png"),
        ("/home/author/house/stone/wall.png", "model/stone/wall.png"),
        ("file:///C:/house/wall.png", "model/wall.png"),
        ("{folder}/elsewhere/wall.png", "elsewhere/wall.png"),
        ("../shared/wall.png", "shared/wall.png"),
        ("wall.png", "model/Textures/wall.png"),
        ("wall.png # the north side", "model/wall.png"),
        ("wall #2.png", "model/wall #2.png"),
    ];
    for (reference, stored_as) in cases {
        assert_eq!(base_image(&open_textured(reference, stored_as)).bytes, RED, "{reference}");
    }
}

#[test]
fn a_texture_that_cannot_be_read_is_a_warning() {
    let cases = [("gone.png", "no such file"), ("https://example.invalid/wall.png", "URL"), ("m.obj", "not a PNG")];
    for (reference, cause) in cases {
        let scene = open_textured(reference, "model/wall.png");
        assert_warns(&scene, reference);
        assert_warns(&scene, cause);
        assert_eq!((first_material(&scene).maps.base_color, counts(&scene)), (None, [2, 0, 0]));
    }
}

#[test]
fn a_material_is_found_in_any_of_several_libraries() {
    let lists = ["a.mtl my b.mtl", "\"a.mtl\" \"my b.mtl\"", "a.mtl\nmtllib MY B.MTL", "my b.mtl # paints"];
    for list in lists {
        let folder = Folder::new().with("a.mtl", "newmtl other\n").with("my b.mtl", "newmtl paint\nKd 0 0 1\n");
        let scene = folder.with("m.obj", painted_obj(list)).open("m.obj");
        assert_eq!((first_material(&scene).base_color.z, &scene.warnings), (1.0, &Vec::new()), "{list}");
    }
}

#[test]
fn textures_are_looked_for_beside_their_library() {
    let folder = Folder::new().with("m.obj", painted_obj(r"looks\m.mtl")).with("looks/t.png", png(&[BLUE]));
    let scene = folder.with("looks/m.mtl", "newmtl paint\nmap_Kd t.png").with("t.png", png(&[RED])).open("m.obj");
    assert_eq!(base_image(&scene).bytes, BLUE);
}

#[test]
fn a_missing_library_is_one_warning_and_the_models_namesake_stands_in() {
    let folder = Folder::new().with("m.obj", painted_obj("old.mtl"));
    assert_eq!(folder.open("m.obj").warnings, ["material library \"old.mtl\" is left out: no such file"]);
    assert_eq!(first_material(&folder.with("m.mtl", "newmtl paint\n").open("m.obj")).name, "paint");
}
