//! Small files that ask for a great deal of memory or time.

use std::io::Write;

use super::support::{BLUE, Folder, RED, assert_refused, base_image, png};

fn list(item: &str, count: usize) -> String {
    format!("[{}{item}]", format!("{item},").repeat(count - 1))
}

fn gltf(fields: &str) -> String {
    format!(r#"{{"asset": {{"version": "2.0"}}, {fields}}}"#)
}

/// An OBJ file and its library, with a triangle for each texture.
fn textured(textures: impl Iterator<Item = String>) -> [String; 2] {
    let (mut obj, mut mtl) = ("mtllib m.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\n".to_owned(), String::new());
    for (index, texture) in textures.enumerate() {
        obj += &format!("usemtl m{index}\nf 1/1 2/1 3/1\n");
        mtl += &format!("newmtl m{index}\nmap_Kd {texture}\n");
    }
    [obj, mtl]
}

#[test]
fn too_many_cameras_are_refused_before_any_is_parsed() {
    let (cameras, limit) = (list("{}", 1_000_001), "limit of 1000000 cameras");
    assert_refused("transforms.json", format!("{{ // It's \"ours\".\n \"a\": [[{{}}]], 'frames': {cameras}}}"), limit);
    assert_refused("transforms.json", &cameras, limit);
    assert_refused("cameras.json", &cameras, limit);
}

#[test]
fn every_list_in_a_json_file_has_a_limit() {
    let objects = list("{}", 5_000_001);
    for field in ["accessors", "animations"] {
        assert_refused("m.gltf", gltf(&format!(r#""{field}": {objects}"#)), "limit of 5000000 objects");
    }
    assert_refused("m.gltf", gltf(&format!(r#""materials": {}"#, list("[]", 2_000_001))), "limit of 2000000 materials");
    assert_refused("transforms.json", format!(r#"{{"frames": [{{"a": {objects}}}]}}"#), "limit of 5000000 objects");
    assert_refused("transforms.json", format!("{{/**/ \"a\": {}", "[".repeat(100_000)), "limit of 128 levels");
    // The index that is written as a float makes the reader fall back on a plain tree.
    let numbers = list("0", 8_000_001);
    assert_refused("m.gltf", gltf(&format!(r#""scene": 0.0, "extras": {numbers}"#)), "limit of 8000000 values");
}

#[test]
fn blank_images_may_not_take_more_than_a_stated_size_together() {
    // A BMP's header states its size, and nothing more is read of an image that is over a limit.
    let mut blank = super::support::encoded(image::ImageFormat::Bmp, &[RED]);
    blank[18..26].copy_from_slice([16_384_u32.to_le_bytes(); 2].as_flattened());
    blank.resize(40_000, 0);
    let [obj, mtl] = textured((0..3).map(|index| format!("{index}.bmp")));
    let folder = Folder::new().with("m.obj", obj).with("m.mtl", mtl);
    for index in 0..3 {
        folder.write(&format!("{index}.bmp"), &blank);
    }
    folder.assert_refused("m.obj", "MiB for all decoded images together");
}

#[test]
fn each_of_many_textures_with_one_name_is_found_by_its_folder() {
    const COUNT: u8 = 200;
    let [obj, mtl] = textured((0..COUNT).map(|index| format!("C:/x/q{index}/maps/diffuse.png")));
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    let images = (0..COUNT).map(|index| (format!("b/Q{index}/maps/diffuse.png"), png(&[[index, 0, 0, 255]])));
    for (name, bytes) in images.chain([("a/m.obj".into(), obj.into_bytes()), ("a/m.mtl".into(), mtl.into_bytes())]) {
        archive.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(&bytes).unwrap();
    }
    let scene = Folder::new().with("d.zip", archive.finish().unwrap().into_inner()).open("d.zip");
    assert_eq!(scene.images.len(), usize::from(COUNT));
    for material in &scene.materials {
        let image = &scene.images[material.maps.base_color.unwrap().image.0 as usize];
        assert_eq!(material.name, format!("m{}", image.bytes[0]));
    }
}

#[test]
fn of_namesakes_that_fit_equally_the_nearest_to_the_model_is_taken() {
    let [obj, mtl] = textured(["C:/x/wall.png".to_owned()].into_iter());
    let folder = Folder::new().with("d/z/model/m.obj", obj).with("d/z/model/m.mtl", mtl);
    for (name, color) in [("d/a/wall.png", BLUE), ("d/z/art/backup/wall.png", BLUE), ("d/z/art/wall.png", RED)] {
        folder.write(name, png(&[color]));
    }
    assert_eq!(base_image(&folder.open("d")).bytes, RED);
}
