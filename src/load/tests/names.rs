//! Side files whose names are not plain ASCII.

use encoding_rs::{BIG5, EUC_KR, Encoding, GBK, IBM866, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251, WINDOWS_1253};

use super::fixtures::painted_obj;
use super::gltf::Gltf;
use super::support::*;

/// In their code pages 砖墙 is also UTF-8, 表 and 功 end in a backslash, and あ ends in a no-break space.
const NAMES: [(&Encoding, &str); 9] = [
    (GBK, "楼房"),
    (GBK, "砖墙"),
    (SHIFT_JIS, "表"),
    (SHIFT_JIS, "あの壁"),
    (BIG5, "成功"),
    (EUC_KR, "벽돌"),
    (WINDOWS_1251, "Стена"),
    (WINDOWS_1250, "ściana"),
    (WINDOWS_1253, "τοίχος"),
];

/// A model and a library that use `name` for the library, the material and the texture.
fn model_and_library(name: &str) -> [String; 2] {
    [painted_obj(&format!("{name}.mtl")).replace("paint", name), format!("newmtl {name}\nmap_Kd maps\\{name}.png\n")]
}

#[test]
fn a_model_in_a_legacy_code_page_finds_files_with_unicode_names() {
    for (page, name) in NAMES {
        let [model, library] = model_and_library(name).map(|text| page.encode(&text).0.into_owned());
        let folder = Folder::new().with("m.obj", model).with(&format!("{name}.mtl"), library);
        let scene =
            folder.with(&format!("maps/{name}.png"), png(&[RED])).with("maps/другая.png", png(&[BLUE])).open("m.obj");
        assert_eq!((&base_image(&scene).bytes[..], &scene.warnings[..]), (&RED[..], &[][..]), "{name}");
    }
}

#[test]
fn an_archives_names_may_be_in_another_code_page_than_its_model() {
    let same_or_unicode =
        NAMES.into_iter().flat_map(|(page, name)| [(page, page, name), (encoding_rs::UTF_8, page, name)]);
    for (model_page, archive_page, name) in same_or_unicode.chain([(WINDOWS_1251, IBM866, "Стена")]) {
        let [model, library] = model_and_library(name).map(|text| model_page.encode(&text).0.into_owned());
        let stored = |path: &str| archive_page.encode(&path.replace('*', name)).0.into_owned();
        let files =
            [(stored("*/*.obj"), &model[..]), (stored("*/*.mtl"), &library), (stored("*/maps/*.png"), &png(&[RED]))];
        assert_eq!(base_image(&open("d.zip", zip(&files))).bytes, RED, "{name} in {model_page:?}");
    }
}

#[test]
fn a_gltf_finds_its_buffer_by_a_legacy_name_that_is_raw_or_escaped() {
    let mut gltf = Gltf::square();
    gltf.json["buffers"][0]["uri"] = "*.bin".into();
    let text = gltf.json.to_string().replace("façade", "plain");
    for (page, name) in NAMES {
        let bytes = page.encode(name).0;
        let escaped =
            |escape: fn(&u8) -> String| text.replace('*', &bytes.iter().map(escape).collect::<String>()).into_bytes();
        let raw = page.encode(&text.replace('*', name)).0.into_owned();
        let as_python_does =
            |&byte: &u8| format!("\\u{:04x}", u16::from(byte) + if byte.is_ascii() { 0 } else { 0xDC00 });
        for json in [raw, escaped(|byte| format!("%{byte:02X}")), escaped(as_python_does)] {
            let folder = Folder::new().with("m.gltf", json).with(&format!("{name}.bin"), &gltf.data);
            assert_eq!(counts(&folder.open("m.gltf")), [2, 0, 0], "{name}");
        }
    }
}

#[test]
fn accents_match_however_they_are_composed_and_a_missing_file_is_not_taken_for_another() {
    let open = |written: &str, stored: &str| {
        let folder = Folder::new().with("m.obj", painted_obj("m.mtl")).with(stored, png(&[RED]));
        folder.with("m.mtl", format!("newmtl paint\nmap_Kd {written}")).open("m.obj")
    };
    assert_eq!(base_image(&open("café.png", "cafe\u{301}.png")).bytes, RED);
    assert_warns(&open("ä.png", "д.png"), "no such file");
    // In Windows-1252 the bytes of these two differ only in letter case.
    assert_warns(&open("К.png", "Њ.png"), "no such file");
}

#[test]
fn an_apostrophe_is_part_of_a_name() {
    for (reference, name) in
        [("'57 Chevy.mtl", "'57 Chevy.mtl"), ("\"'57.mtl\"", "'57.mtl"), ("'Bo's.mtl'", "Bo's.mtl")]
    {
        let scene = Folder::new().with("m.obj", painted_obj(reference)).with(name, "newmtl paint\n").open("m.obj");
        assert_eq!((first_material(&scene).name.as_str(), scene.warnings.len()), ("paint", 0), "{reference}");
    }
}
