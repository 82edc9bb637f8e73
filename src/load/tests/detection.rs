//! Telling formats apart, and refusing what is no model.

use super::fixtures;
use super::support::*;

#[test]
fn content_decides_whatever_the_file_is_called() {
    for (own_name, bytes) in fixtures::all() {
        for name in [&own_name.to_uppercase(), "model", "model.txt", "m.obj", "m.stl", "m.ply", "m.gltf"] {
            assert_eq!(areas_from_above(&open(name, &bytes)), [4.5, 4.5], "{own_name} as {name}");
        }
    }
}

#[test]
fn the_extension_decides_when_the_start_says_nothing() {
    let text = "# remark\n".repeat(30_000) + &fixtures::obj();
    assert_eq!(counts(&open("m.Obj", &text)), [2, 0, 0]);
    assert_refused("m.txt", &text, "not a glTF, OBJ, STL or PLY file");
}

#[test]
fn what_is_no_model_is_named_for_what_it_is() {
    let cases: [(&[u8], &str); 7] = [
        (b"", "empty"),
        (b"\xEF\xBB\xBF \r\n", "empty"),
        (b"version https://git-lfs.github.com/spec/v1\noid sha256:4d7a\nsize 12345\n", "Git LFS pointer"),
        (b"\n\n<!DOCTYPE html>\n<html lang=\"en\">", "web page"),
        (b"PK\x03\x04\x14\0\0\0", "ZIP"),
        (b"Kaydara FBX Binary  \0\x1A\0", "FBX"),
        (b"{\"name\": \"a package\"}", "JSON, but not glTF"),
    ];
    for (bytes, cause) in cases {
        for name in ["m.obj", "m.stl", "m.ply", "m.glb"] {
            assert_refused(name, bytes, cause);
        }
    }
    assert_refused("compiled.obj", b"\x64\x86\x03\0\0\0\0\0.text", "not a glTF, OBJ, STL or PLY file");
}

#[test]
fn only_regular_files_are_read() {
    let folder = Folder::new().with("m.obj", fixtures::painted_obj("maps")).with("maps/inside", "x");
    folder.assert_refused("absent.obj", "no such file");
    assert_warns(&folder.open("m.obj"), "it is a folder");
    #[cfg(unix)]
    {
        assert!(std::process::Command::new("mkfifo").arg(folder.path("pipe.obj")).status().unwrap().success());
        folder.assert_refused("pipe.obj", "not a regular file");
    }
}

#[test]
fn no_part_of_a_binary_file_passes_for_the_whole() {
    for (name, bytes) in fixtures::binaries() {
        let folder = Folder::new();
        for length in 0..bytes.len() {
            folder.write(name, &bytes[..length]);
            assert!(folder.try_open(name).is_err(), "{name} cut to {length} bytes");
        }
    }
}

#[test]
fn a_compressed_splat_is_named_for_what_it_is() {
    let packed = fixtures::ply_with("element vertex 1\nproperty uint packed_position\n", "7\n");
    assert_refused("m.ply", packed, "compressed Gaussian splat");
    assert_refused("m.spz", b"\x1F\x8B\x08\0", "compressed Gaussian splat");
}
