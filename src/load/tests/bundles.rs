//! Models in folders and ZIP archives.

use super::fixtures::{obj, painted_obj};
use super::gltf::Gltf;
use super::support::*;

const MTL: &[u8] = b"newmtl paint\nmap_Kd wall.png\n";

/// Opens `files` as an archive and as a folder, which must agree on the texture.
#[track_caller]
fn texture_of(files: &[(&str, &[u8])]) -> Vec<u8> {
    let folder = Folder::new().with("house.zip", zip(files));
    for (name, contents) in files {
        folder.write(&format!("house/{}", name.replace('\\', "/")), contents);
    }
    let [zipped, unpacked] = ["house.zip", "house"].map(|name| base_image(&folder.open(name)).bytes.clone());
    assert_eq!(zipped, unpacked);
    zipped
}

#[test]
fn the_model_and_its_side_files_are_found_however_they_are_nested() {
    let (model, red, blue) = (painted_obj("m.mtl").into_bytes(), png(&[RED]), png(&[BLUE]));
    let inner = zip(&[("M.OBJ", &model), ("m.mtl", MTL)]);
    let layouts: [&[(&str, &[u8])]; 10] = [
        &[("broken.zip", b"PK\x03\x04"), ("whole.zip", &inner), ("wall.png", &red)],
        &[("m.obj", &model), ("m.mtl", MTL), ("textures/wall.jpeg", &red)],
        &[
            ("m.obj", &model),
            ("m.mtl", b"newmtl paint\nmap_Kd C:/p/oak/t.png"),
            ("tex/oak/t.png", &red),
            ("tex/t.png", &blue),
        ],
        &[("m.obj", &model), ("m.mtl", MTL), ("wall.png", &red)],
        &[("a/b/c/m.obj", &model), ("a/b/c/m.mtl", MTL), ("a/skins/old/Wall.PNG", &red), ("z/wall.png", &blue)],
        &[("a\\m.obj", &model), ("a\\m.mtl", MTL), ("a\\textures\\wall.png", &red)],
        &[("m.obj", &model), ("._m.obj", b"junk"), ("__MACOSX/m.obj", b"junk"), ("m.mtl", MTL), ("wall.png", &red)],
        &[("source/house.zip", &inner), ("textures/wall.png", &red)],
        &[("outer.zip", &zip(&[("deep/inner.ZIP", &inner), ("wall.png", &red)]))],
        &[("m.obj", &model), ("m.mtl", MTL), ("House_Textures.zip", &zip(&[("4k/wall.png", &red)]))],
    ];
    for (number, layout) in layouts.into_iter().enumerate() {
        assert_eq!(texture_of(layout), RED, "layout {number}");
    }
}

#[test]
fn a_gltf_finds_its_buffer_in_an_archive_of_any_name() {
    let mut gltf = Gltf::square();
    gltf.json["buffers"][0]["uri"] = "../data/my%20scene.bin".into();
    let archive = zip(&[("x/model/scene.gltf", gltf.json.to_string().as_bytes()), ("x/data/my scene.bin", &gltf.data)]);
    assert_eq!(counts(&open("download", archive)), [2, 0, 0]);
}

#[test]
fn an_archive_may_follow_other_bytes() {
    assert_eq!(counts(&open("d.zip", [&b"#!/bin/sh\n"[..], &zip(&[("m.obj", obj().as_bytes())])].concat())), [2, 0, 0]);
}

#[test]
fn another_materials_texture_does_not_stand_in_for_a_missing_one() {
    let (model, library) = (painted_obj("m.mtl"), b"newmtl paint\nmap_Kd wood/color.png");
    let files =
        [("m.obj", model.as_bytes()), ("m.mtl", library), ("wood/bump.png", b"x"), ("brick/color.png", &png(&[RED]))];
    assert_warns(&open("d.zip", zip(&files)), "no such file");
}

#[test]
fn several_models_are_listed_and_each_opens_by_that_name() {
    let (two, four) = (obj(), obj() + "f 4 3 2 1\n");
    let inner = zip(&[("b.obj", four.as_bytes())]);
    let folder = Folder::new()
        .with("d.zip", zip(&[("low/a.obj", two.as_bytes()), ("high/a.obj", four.as_bytes()), ("more.zip", &inner)]));
    folder.assert_refused("d.zip", "it holds 2 models: high/a.obj, low/a.obj. Open one with `clipspace ");
    for (name, triangles) in [("low/a.obj", 2), ("HIGH/a.obj", 4), ("low", 2), ("more.zip", 4), ("more.zip/b.obj", 4)] {
        assert_eq!(counts(&folder.open(&format!("d.zip/{name}")))[0], triangles, "{name}");
    }
    folder.assert_refused("d.zip/low/b.obj", "no such file");
    for number in 0..20 {
        folder.write(&format!("parts/{number:02}.stl"), "solid");
    }
    folder.assert_refused("parts", "10.stl, 11.stl, and 8 more");
}

#[test]
fn a_model_that_is_chosen_keeps_its_textures_and_an_archive_that_is_passed_over_is_named() {
    let (model, textures) = (painted_obj("m.mtl"), zip(&[("wall.png", &png(&[RED]))]));
    let files = [
        ("a/m.obj", model.as_bytes()),
        ("a/m.mtl", MTL),
        ("a/more.zip", &textures),
        ("b.obj", b"v"),
        ("textures.zip", &textures),
    ];
    let folder = Folder::new().with("d.zip", zip(&files));
    assert_eq!(base_image(&folder.open("d.zip/a/m.obj")).bytes, RED);
    assert_warns(&folder.open("d.zip/a"), "archive \"more.zip\" was not opened");
}

#[test]
fn a_download_with_no_model_says_what_it_has() {
    assert_refused(
        "d.zip",
        zip(&[("a.FBX", b"x"), ("maps/a.png", b"x")]),
        "no glTF, OBJ, STL or PLY file, only .fbx, .png",
    );
    assert_refused("d.zip", zip::<&str>(&[]), "no glTF, OBJ, STL or PLY file");
    assert_refused("d.zip", zip(&[("in/a.obj", b"f 1 2 3\n")]), "d.zip: in/a.obj: line 1");
}

#[test]
fn nothing_outside_an_archive_is_read_and_nothing_is_unpacked() {
    let folder = Folder::new().with("wall.png", png(&[RED]));
    for reference in ["wall.png", "../wall.png", "../../wall.png", folder.path("wall.png").to_str().unwrap()] {
        let library = format!("newmtl paint\nmap_Kd {reference}\n");
        folder.write("d.zip", zip(&[("../m.obj", painted_obj("m.mtl").as_bytes()), ("/m.mtl", library.as_bytes())]));
        assert_warns(&folder.open("d.zip"), "is left out: no such file");
    }
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 2);
}

/// Changes a field of the archive's only file, which is `at` bytes into its entry in the directory.
fn with_field(at: usize, value: &[u8]) -> Vec<u8> {
    let mut archive = zip(&[("m.obj", obj().as_bytes())]);
    let entry = memchr::memmem::rfind(&archive, b"PK\x01\x02").unwrap();
    archive[entry + at..][..value.len()].copy_from_slice(value);
    archive
}

#[test]
fn an_archive_that_cannot_be_trusted_is_refused() {
    let (flags, method, checksum, size) = (8, 10, 16, 24);
    let cases = [
        (with_field(size, &(1u32 << 30).to_le_bytes()), "MiB unpacked from an archive of this size"),
        (with_field(size, &[20]), "damaged"),
        (with_field(size, &[250]), "damaged"),
        (with_field(checksum, &[1, 2, 3, 4]), "m.obj: it is damaged in the archive"),
        (with_field(flags, &[1]), "password"),
        (with_field(method, &[14]), "not compressed with Deflate"),
        (zip(&[("m.obj", obj().as_bytes())])[..70].to_vec(), "truncated ZIP archive"),
        (zip(&[("a/".repeat(200) + "m.obj", b"")]), "levels of folders and archives"),
    ];
    for (archive, cause) in cases {
        assert_refused("d.zip", &archive, cause);
        assert_refused("d.zip", zip(&[("inner.zip", &archive)]), cause);
    }
}

#[test]
fn archives_in_archives_share_one_limit() {
    let inner = with_field(24, &(200u32 << 20).to_le_bytes());
    assert_refused("d.zip", zip(&[("a.zip", &inner), ("b.zip", &inner)]), "b.zip: it is over the limit");
}

#[cfg(unix)]
#[test]
fn a_link_back_to_the_top_is_not_followed() {
    let folder = Folder::new().with("d/m.obj", obj());
    std::os::unix::fs::symlink(folder.path("d"), folder.path("d/again")).unwrap();
    assert_eq!(counts(&folder.open("d")), [2, 0, 0]);
}
