//! Seeded damage through every reader. Each file must open as a sound scene, or be refused with a plain message.
//!
//! `CLIPSPACE_FUZZ_ROUNDS` sets how many files each test tries.

use std::panic::{self, AssertUnwindSafe};

use fastrand::Rng;
use image::ImageFormat;
use serde_json::{Value, json};

use super::fixtures::{self, PLY_FACE, PLY_VERTEX};
use super::support::{BLUE, Folder, RED, encoded, png, zip};
use super::{colmap, environment, gltf, nerf};
use crate::load::environment::decode;
use crate::load::error::guarded;

const NUMBERS: &str = "0 1 2 3 4 5 -1 -2 -4 0.5 1,5 -0 255 256 65535 2147483647 4294967295 4294967296 \
    -9223372036854775808 18446744073709551615 1e38 -3e38 1e308 1e-320 nan inf 1.#INF";
const OBJ_STARTS: &str = "v v v vt vn f f f l p s o g usemtl mtllib curv #";
const OBJ_WORDS: &str = "1 2 3 4 1/1 2/2/1 3//1 -1/-1/-1 / \\ paint off m.mtl m.obj # \"";
const MTL_STARTS: &str = "newmtl Kd Ks Ke Ns d Tr Pr Pm map_Kd map_d map_Ke bump norm";
const MTL_WORDS: &str = "-s -o -bm -mm -imfchan r -clamp on -halo -type t.png t.png m.mtl paint \\ .. / %";
const STL_STARTS: &str = "solid facet outer vertex vertex vertex endloop endfacet endsolid end color";
const PLY_STARTS: &str = "element property property property format comment end_header 3 4";
const PLY_WORDS: &str = "list uchar int float double vertex face edge tristrips x y z red green blue alpha s t \
    vertex_indices texcoord texnumber vertex1 vertex2 ascii binary_big_endian TextureFile t.png";

const MTL: &str = "newmtl paint\nKd 1 0.5 0\nNs 20\nd 0.5\nmap_Kd -s 2 2 t.png\nmap_d t.png\nbump -bm 2 t.png\n";

fn rich_obj() -> String {
    let more = "g wing\ns 1\nv 0 -1 0 1 0 0\nvn 0 0 1\nf 1 5 2 3 4\nf -1//1 -2//1 \\\n -3//1\nl 1 2 3\np 4\n";
    fixtures::painted_obj("m.mtl") + more
}

fn rich_ply() -> String {
    let rgb = "property uchar red\nproperty uchar green\nproperty uchar blue\n";
    let face = format!("{PLY_FACE}property list uchar float texcoord\nproperty int texnumber\n{rgb}");
    let strips = "element tristrips 1\nproperty list int int vertex_indices\n";
    let edges = "element edge 1\nproperty int vertex1\nproperty int vertex2\n";
    let rows =
        fixtures::PLY_ROWS.replace('\n', " 9 99 255\n") + "4 0 1 2 3 8 0 0 1 0 1 1 0 1 0 1 2 3\n4 0 1 3 2\n0 2\n";
    fixtures::ply_with(&format!("comment TextureFile t.png\n{PLY_VERTEX}{rgb}{face}{strips}{edges}"), &rows)
}

fn rounds() -> u64 {
    std::env::var("CLIPSPACE_FUZZ_ROUNDS").map_or(1000, |rounds| rounds.parse().unwrap())
}

/// Opens what `damage` makes of a file from each seed. A library or an image is opened through its model.
fn survive(mut damage: impl FnMut(&mut Rng) -> (&'static str, Vec<u8>)) {
    let rounds = rounds();
    let folder = Folder::new().with("t.png", png(&[RED, BLUE])).with("m.mtl", MTL).with("painted.obj", rich_obj());
    let mut opened = 0;
    for seed in 0..rounds {
        let (name, bytes) = damage(&mut Rng::with_seed(seed));
        folder.write(name, &bytes);
        let model = if matches!(name, "m.mtl" | "t.png") { "painted.obj" } else { name };
        let outcome = panic::catch_unwind(AssertUnwindSafe(|| folder.try_open(model).is_ok()));
        opened += u64::from(outcome.unwrap_or_else(|_| panic!("seed {seed}, {name}: {}", bytes.escape_ascii())));
    }
    assert!(opened > rounds / 20 && opened < rounds, "{opened} of {rounds} opened, so little was tested");
}

fn pick<'a>(random: &mut Rng, words: &'a str) -> &'a str {
    random.choice(words.split(' ').collect::<Vec<_>>()).unwrap()
}

fn damage_bytes(bytes: &mut Vec<u8>, random: &mut Rng) {
    let start = random.usize(..bytes.len());
    let span = start..bytes.len().min(start + random.usize(1..12));
    match random.u8(..8) {
        0 => bytes.truncate(start + 1),
        1 => _ = bytes.splice(start..start, bytes[span].to_vec()),
        2 => _ = bytes.splice(span, pick(random, NUMBERS).bytes()),
        3 => bytes[span].fill(random.choice([0, 0x7F, 0xFF]).unwrap()),
        4 => bytes[start] = random.u8(..),
        _ => bytes[start] ^= 1 << random.u8(..8),
    }
}

#[test]
fn damaged_bytes() {
    let mut files: Vec<_> = fixtures::all().collect();
    files.extend([("m.obj", rich_obj().into()), ("m.ply", rich_ply().into()), ("m.mtl", MTL.into())]);
    files.extend(gltf::specimens().iter().map(|gltf| ("m.glb", gltf.glb())));
    survive(|random| {
        let (name, mut bytes) = random.choice(&files).unwrap().clone();
        for _ in 0..random.u8(1..4) {
            damage_bytes(&mut bytes, random);
        }
        (name, bytes)
    });
}

#[test]
fn damaged_reconstructions() {
    survive(|random| {
        let (extension, encode) = random.choice(colmap::ENCODINGS).unwrap();
        let mut files = colmap::FILES.map(|(name, records)| (format!("{name}.{extension}"), encode(records)));
        let (_, bytes) = &mut files[random.usize(..files.len())];
        for _ in 0..random.u8(1..3) {
            damage_bytes(bytes, random);
        }
        ("m.zip", zip(&files.each_ref().map(|(name, bytes)| (name, &bytes[..]))))
    });
    let files = [("transforms.json", nerf::nerfstudio()), ("cameras.json", nerf::splat_cameras())];
    survive(|random| {
        let (name, mut bytes) =
            random.choice(&files).map(|(name, json)| (*name, json.to_string().into_bytes())).unwrap();
        let digits: Vec<_> = (0..bytes.len()).filter(|&at| bytes[at].is_ascii_digit()).collect();
        match random.choice(digits).filter(|_| random.bool()) {
            Some(at) => _ = bytes.splice(at..=at, pick(random, NUMBERS).bytes()),
            None => damage_bytes(&mut bytes, random),
        }
        (name, bytes)
    });
}

#[test]
fn damaged_archives_and_images() {
    let (model, image) = (rich_obj(), png(&[RED, BLUE]));
    let inner = zip(&[(&b"a\\m.obj"[..], model.as_bytes()), (b"\x95\\/m.mtl", MTL.as_bytes())]);
    let files = [
        ("m.zip", zip(&[("source/m.zip", &inner), ("textures.zip", &zip(&[("t.png", &image)]))])),
        ("m.zip", inner),
        ("t.png", encoded(ImageFormat::Tiff, &[RED, BLUE])),
        ("t.png", encoded(ImageFormat::Gif, &[RED, BLUE])),
    ];
    survive(|random| {
        let (name, mut bytes) = random.choice(&files).unwrap().clone();
        for _ in 0..random.u8(1..4) {
            damage_bytes(&mut bytes, random);
        }
        (name, bytes)
    });
}

#[test]
fn damaged_environment_maps() {
    let files =
        [ImageFormat::Hdr, ImageFormat::OpenExr].map(|it| environment::encoded(it, [16, 8], |x, y| (x / 3 + y) as f32));
    let decodes = |&seed: &u64| {
        let random = &mut Rng::with_seed(seed);
        let mut bytes = random.choice(&files).unwrap().clone();
        for _ in 0..random.u8(1..4) {
            damage_bytes(&mut bytes, random);
        }
        guarded(|| decode(&bytes)).is_ok()
    };
    assert!((rounds() / 20..rounds()).contains(&((0..rounds()).filter(decodes).count() as u64)));
}

#[test]
fn shuffled_escapes_in_names() {
    const PIECES: &str = r#"\ \\ \u \ud83d \ude00 \udce9 \u00e \u+123 é 表 " % %E9 ' / .."#;
    let text = gltf::Gltf::square().text();
    survive(|random| {
        let name: String = (0..random.u8(..5)).map(|_| pick(random, PIECES)).collect();
        let place = random.choice(["façade", "data:"]).unwrap();
        ("m.gltf", text.replace(place, &name).into())
    });
}

#[test]
fn damaged_compressed_data() {
    let specimens = gltf::specimens();
    survive(|random| {
        let mut gltf = random.choice(&specimens).unwrap().clone();
        let length = gltf.data.len();
        for _ in 0..random.u8(1..4) {
            damage_bytes(&mut gltf.data, random);
        }
        gltf.data.resize(length, 0);
        ("m.glb", gltf.glb())
    });
}

/// Lines and words of each format's own vocabulary get past its first checks, where random bytes seldom do.
#[test]
fn shuffled_statements() {
    let grammars = [
        ("m.obj", rich_obj(), OBJ_STARTS, OBJ_WORDS),
        ("m.mtl", MTL.into(), MTL_STARTS, MTL_WORDS),
        ("m.stl", fixtures::text_stl(), STL_STARTS, STL_STARTS),
        ("m.ply", rich_ply(), PLY_STARTS, PLY_WORDS),
    ];
    survive(|random| {
        let (name, text, starts, vocabulary) = random.choice(&grammars).unwrap();
        let word = |random: &mut Rng| {
            let words = if random.bool() { NUMBERS } else { vocabulary };
            pick(random, words)
        };
        let mut lines: Vec<Vec<&str>> = text.lines().map(|line| line.split_whitespace().collect()).collect();
        for _ in 0..random.u8(1..5) {
            let (at, other) = (random.usize(..lines.len()), random.usize(..lines.len()));
            match random.u8(..6) {
                0 => lines.swap(at, other),
                1 => lines[at] = lines[other].clone(),
                2 => lines.insert(
                    at,
                    [vec![pick(random, starts)], (0..random.u8(..7)).map(|_| word(random)).collect()].concat(),
                ),
                _ => *random.choice(&mut lines[at]).unwrap() = word(random),
            }
        }
        (name, lines.iter().flat_map(|words| (words.join(" ") + "\n").into_bytes()).collect())
    });
}

/// Replaces, removes or repeats one value somewhere below `value`.
fn damage_json(value: &mut Value, random: &mut Rng) {
    match value {
        Value::Array(items) if !items.is_empty() => {
            let at = random.usize(..items.len());
            match random.u8(..12) {
                0 => _ = items.remove(at),
                1 => items.push(items[at].clone()),
                _ => damage_json(&mut items[at], random),
            }
        }
        Value::Object(fields) if !fields.is_empty() => {
            let key = random.choice(fields.keys()).unwrap().clone();
            if random.u8(..12) == 0 { _ = fields.remove(&key) } else { damage_json(&mut fields[&key], random) }
        }
        Value::String(_) => {
            *value = json!(pick(random, "SCALAR VEC2 VEC3 VEC4 MAT3 MAT4 INDICES TRIANGLES COLOR \x1B"))
        }
        _ if random.bool() => *value = json!(random.u32(..8) + random.choice([0, 0, 5120]).unwrap()),
        _ => *value = pick(random, NUMBERS).parse().unwrap_or_default(),
    }
}

#[test]
fn damaged_json() {
    let specimens = gltf::specimens();
    survive(|random| {
        let mut gltf = random.choice(&specimens).unwrap().clone();
        for _ in 0..random.u8(1..4) {
            damage_json(&mut gltf.json, random);
        }
        ("m.glb", gltf.glb())
    });
}
