//! Keys as files store them, and what becomes of broken ones.

use std::f64::consts::FRAC_PI_2;

use glam::{DQuat, DVec3};

use super::*;
use crate::load::tests::support::*;
use crate::scene::Curve;

impl Gltf {
    /// Gives the first clip another channel, which drives node 0.
    fn with_channel(mut self, path: &str, interpolation: &str, times: &[f32], output: Value) -> Self {
        let input = self.accessor(F32, &times.iter().map(|&time| [time]).collect::<Vec<_>>());
        if self.json["animations"].is_null() {
            self.json["animations"] = json!([{ "name": "clip", "channels": [], "samplers": [] }]);
        }
        let clip = &mut self.json["animations"][0];
        let sampler = clip["samplers"].as_array().unwrap().len();
        let channel = json!({ "sampler": sampler, "target": { "node": 0, "path": path } });
        clip["channels"].as_array_mut().unwrap().push(channel);
        let keys = json!({ "input": input, "output": output, "interpolation": interpolation });
        clip["samplers"].as_array_mut().unwrap().push(keys);
        self
    }

    fn curve(&self, channel: usize) -> Curve {
        self.open().animations[0].channels[channel].curve.clone()
    }
}

pub fn with_every_channel() -> Gltf {
    let mut gltf = nodes::posed();
    let translations = gltf.accessor(F32, &[[0f32; 3], [4.0, 0.0, 0.0]]);
    let rotations = gltf.accessor(I16, &[[0i16, 0, 0, 32767], [0, -23170, 0, -23170]]);
    let scales = gltf.accessor(F32, &[[9f32; 3], [1.0; 3], [2.0; 3], [-1.0; 3], [3.0; 3], [9.0; 3]]);
    let weights = gltf.accessor(U8, &[[0u8], [255]]);
    gltf.with_channel("translation", "STEP", &[0.0, 0.1], translations)
        .with_channel("rotation", "LINEAR", &[0.0, 2.0], rotations)
        .with_channel("scale", "CUBICSPLINE", &[1.0, 3.0], scales)
        .with_channel("weights", "LINEAR", &[0.0, 1.0], weights)
}

#[test]
fn each_interpolation_is_the_specifications() {
    let gltf = with_every_channel();
    assert_eq!([-1.0, 0.099, 0.1, 9.0].map(|time| gltf.curve(0).vector(time).x), [0.0, 0.0, 4.0, 4.0]);
    // The second key is a quarter turn written the long way round.
    assert!(gltf.curve(1).rotation(0.5).angle_between(DQuat::from_rotation_y(FRAC_PI_2 / 4.0)) < 1e-6);
    // At t = ¼ the Hermite basis is 27/32, 9/64, 5/32 and −3/64, and the tangents count for the 2 s between the keys.
    let expected = 27.0 / 32.0 + 9.0 / 64.0 * 2.0 * 2.0 + 5.0 / 32.0 * 3.0 + 3.0 / 64.0 * 2.0;
    assert_eq!([0.0, 1.5, 3.0].map(|time| gltf.curve(2).vector(time).y), [1.0, expected, 3.0]);
    assert!(gltf.curve(3).components(0.25).eq([0.25]));
    let scene = gltf.open();
    assert_eq!((scene.animations[0].duration, scene.warnings.len()), (3.0, 0));
}

#[test]
fn a_cubic_rotation_is_brought_back_to_unit_length() {
    let mut gltf = Gltf::square();
    let keys =
        gltf.accessor(F32, &[[0f32; 4], [0.0, 0.0, 0.0, 1.0], [0.0; 4], [0.0; 4], [0.0, 0.0, 1.0, 0.0], [0.0; 4]]);
    let halfway = gltf.with_channel("rotation", "CUBICSPLINE", &[0.0, 1.0], keys).curve(0).rotation(0.5);
    assert!(halfway.abs_diff_eq(DQuat::from_rotation_z(FRAC_PI_2), 1e-12));
}

fn with_meshopt_keys() -> Gltf {
    let (mut gltf, keys) = (Gltf::square(), [[0f32; 3], [8.0, 4.0, 2.0]]);
    let packed =
        meshopt::encode_vertex_buffer(&meshopt::encode_filter_exp(&keys, 15, meshopt::EncodeExpMode::Separate));
    let (offset, packed) = (gltf.data.len(), packed.unwrap());
    gltf.view(&packed);
    let fallback = gltf.push("buffers", json!({ "byteLength": 24 }));
    let extension = json!({ "EXT_meshopt_compression": {
        "buffer": 0, "byteOffset": offset, "byteLength": packed.len(),
        "mode": "ATTRIBUTES", "filter": "EXPONENTIAL", "count": 2, "byteStride": 12,
    }});
    let view = gltf.push("bufferViews", json!({ "buffer": fallback, "byteLength": 24, "extensions": extension }));
    let output =
        gltf.push("accessors", json!({ "bufferView": view, "componentType": F32, "count": 2, "type": "VEC3" }));
    gltf.with_channel("translation", "LINEAR", &[0.0, 1.0], output)
}

#[test]
fn keys_can_be_compressed_and_damage_to_them_spares_the_model() {
    assert_eq!(with_meshopt_keys().curve(0).vector(0.5), DVec3::new(4.0, 2.0, 1.0));
    let damaged = with_meshopt_keys().with("/bufferViews/3/extensions/EXT_meshopt_compression/byteLength", json!(9));
    assert_warns(&damaged.open(), "keys are lost: buffer view 3: its meshopt data is damaged");
    let elsewhere =
        with_meshopt_keys().with("/bufferViews/3/extensions", json!({})).with("/buffers/1/uri", json!("keys.bin"));
    assert_warns(&elsewhere.open(), "animation 0 (clip) is not played");
}

#[test]
fn a_broken_channel_is_a_warning_and_the_others_play() {
    let mut gltf = with_every_channel();
    let [backward, endless] = [[[1f32], [0.0]], [[0.0], [f32::NAN]]].map(|times| gltf.accessor(F32, &times));
    for (path, value, cause) in [
        ("channels/0/sampler", json!(9), "sampler index 9 is out of range"),
        ("channels/0/sampler", json!("first"), "sampler: invalid type"),
        ("channels/0/target/node", json!(99), "node index 99 is out of range"),
        ("channels/0/target/path", json!("colour"), "unknown variant `colour`"),
        ("channels/0/target/path", json!("rotation"), "its type is Vec3 where Vec4 is needed"),
        ("channels/3/target/node", json!(1), "node 1 has no morph targets"),
        ("samplers/0/interpolation", json!("CUBICSPLINE"), "its 2 keys need 18 numbers, and have 6"),
        ("samplers/0/interpolation", json!("SMOOTH"), "unknown variant `SMOOTH`"),
        ("samplers/0/input", backward, "go backward"),
        ("samplers/0/input", endless, "not finite"),
    ] {
        let scene = gltf.clone().with(&format!("/animations/0/{path}"), value).open();
        assert_warns(&scene, "animation 0 (clip) plays without one of its channels");
        assert_warns(&scene, cause);
        assert_eq!(scene.animations[0].channels.len(), 3, "{path}");
    }
}

#[test]
fn a_broken_morph_target_is_a_warning() {
    let scene = with_every_channel().with("/meshes/0/primitives/0/targets/0/POSITION", json!(99)).open();
    assert_warns(&scene, "morph target 0 loses its POSITION: accessor index 99 is out of range");
}

#[test]
fn a_morph_of_colours_or_texture_coordinates_is_a_warning() {
    for name in ["COLOR_0", "TEXCOORD_0"] {
        let scene = with_every_channel().with("/meshes/0/primitives/0/targets/0", json!({ name: 0 })).open();
        assert_warns(&scene, &format!("morph targets change {name}, which is not supported"));
    }
}

#[test]
fn a_clip_that_cannot_be_read_keeps_its_number() {
    let gltf = with_every_channel();
    let clips = json!([7, {}, gltf.json["animations"][0]]);
    let scene = gltf.with("/animations", clips).open();
    assert_eq!(scene.animations.iter().map(|clip| clip.channels.len()).collect::<Vec<_>>(), [0, 0, 4]);
    assert_warns(&scene, "animation 1 (unnamed) is not played: it has no channels");
}
