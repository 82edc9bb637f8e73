//! Small glTF models, built where they are used.

use std::f32::consts::PI;

use base64::prelude::{BASE64_STANDARD, Engine};
use clipspace::glam::{DMat4, DVec3, Vec3};
use serde_json::{Value, json};

use crate::support::Sandbox;

pub const RED: [u8; 3] = [255, 0, 0];
pub const GREEN: [u8; 3] = [0, 255, 0];
pub const BLUE: [u8; 3] = [0, 0, 255];
pub const YELLOW: [u8; 3] = [255, 255, 0];
pub const WHITE: [u8; 3] = [255; 3];
pub const BLACK: [u8; 3] = [0; 3];
/// Flags that show a model's own colours on black.
pub const FLAT: &str = "--shading unlit --background 000000";

/// A square of side 2 around the origin, facing +Z.
pub const SQUARE: [[f32; 3]; 6] =
    [[-1.0, -1.0, 0.0], [1.0, -1.0, 0.0], [1.0, 1.0, 0.0], [-1.0, -1.0, 0.0], [1.0, 1.0, 0.0], [-1.0, 1.0, 0.0]];

#[derive(Default)]
pub struct Model {
    document: serde_json::Map<String, Value>,
}

impl Model {
    /// Appends to one of glTF's top-level arrays, and returns the index.
    pub fn add(&mut self, array: &str, item: Value) -> usize {
        let items = self.document.entry(array).or_insert(json!([])).as_array_mut().unwrap();
        items.push(item);
        items.len() - 1
    }

    pub fn accessor<const N: usize>(&mut self, values: &[[f32; N]]) -> usize {
        let bytes: Vec<u8> = values.as_flattened().iter().flat_map(|value| value.to_le_bytes()).collect();
        let buffer = self.add("buffers", json!({ "byteLength": bytes.len(), "uri": data_uri(&bytes) }));
        let view = self.add("bufferViews", json!({ "buffer": buffer, "byteLength": bytes.len() }));
        let kind = if N == 1 { "SCALAR".into() } else { format!("VEC{N}") };
        self.add("accessors", json!({ "bufferView": view, "componentType": 5126, "count": values.len(), "type": kind }))
    }

    pub fn texture(&mut self, image: &image::RgbaImage) -> Value {
        let mut png = std::io::Cursor::new(Vec::new());
        image.write_to(&mut png, image::ImageFormat::Png).unwrap();
        let source = self.add("images", json!({ "name": "test image", "uri": data_uri(png.get_ref()) }));
        json!({ "index": self.add("textures", json!({ "source": source })) })
    }

    /// A mesh of one primitive, in glTF's `mode`.
    pub fn mesh(&mut self, name: &str, mode: u8, attributes: Value, material: Value) -> usize {
        let material = self.add("materials", material);
        self.add(
            "meshes",
            json!({ "name": name, "primitives": [{ "mode": mode, "attributes": attributes, "material": material }] }),
        )
    }

    /// A [`SQUARE`] with normals, and with an image lying upright on it.
    pub fn square(&mut self, name: &str, material: Value) -> usize {
        let attributes = json!({
            "POSITION": self.accessor(&SQUARE),
            "NORMAL": self.accessor(&[Vec3::Z.to_array(); 6]),
            "TEXCOORD_0": self.accessor(&SQUARE.map(|[x, y, _]| [(1.0 + x) / 2.0, (1.0 - y) / 2.0])),
        });
        self.mesh(name, 4, attributes, material)
    }

    pub fn place(&mut self, mesh: usize, world_from_model: DMat4) {
        self.add("nodes", json!({ "mesh": mesh, "matrix": world_from_model.to_cols_array() }));
    }

    /// A square of its own, facing +Z.
    pub fn tile(&mut self, name: &str, color: [u8; 3], centre: DVec3, half_size: f64) {
        let mesh = self.square(name, paint(color));
        self.place(mesh, DMat4::from_translation(centre) * DMat4::from_scale(DVec3::splat(half_size)));
    }

    /// A unit sphere around the origin.
    pub fn ball(&mut self, material: Value) {
        let point = |around: u8, down: u8| {
            let [(sine, cosine), (radius, y)] = [around, down].map(|step| (f32::from(step) * PI / 24.0).sin_cos());
            [radius * sine, y, radius * cosine]
        };
        let quad = |(x, y): (u8, u8)| {
            [(0_u8, 1_u8), (1, 1), (1, 0), (0, 1), (1, 0), (0, 0)].map(|(right, down)| point(x + right, y + down))
        };
        let corners: Vec<_> = (0..48).flat_map(|x| (0..24).map(move |y| (x, y))).flat_map(quad).collect();
        let corners = self.accessor(&corners);
        let mesh = self.mesh("ball", 4, json!({ "POSITION": corners, "NORMAL": corners }), material);
        self.place(mesh, DMat4::IDENTITY);
    }

    /// A light of `KHR_lights_punctual`, and the only one.
    pub fn light(&mut self, light: Value, world_from_light: DMat4) {
        self.document.insert("extensions".into(), json!({ "KHR_lights_punctual": { "lights": [light] } }));
        let extensions = json!({ "KHR_lights_punctual": { "light": 0 } });
        self.add("nodes", json!({ "matrix": world_from_light.to_cols_array(), "extensions": extensions }));
    }

    /// A clip of one channel, with a key at each whole second. A node's parts, but not its matrix, can be animated.
    pub fn animate<const N: usize>(&mut self, name: &str, node: usize, path: &str, keys: &[[f32; N]]) {
        let times: Vec<_> = (0..keys.len()).map(|key| [key as f32]).collect();
        let sampler = json!({ "input": self.accessor(&times), "output": self.accessor(keys) });
        let channel = json!({ "sampler": 0, "target": { "node": node, "path": path } });
        self.add("animations", json!({ "name": name, "samplers": [sampler], "channels": [channel] }));
    }

    /// Writes `model.gltf` in a new sandbox.
    pub fn in_sandbox(mut self) -> Sandbox {
        let roots: Vec<_> = (0..self.document["nodes"].as_array().unwrap().len()).collect();
        self.add("scenes", json!({ "nodes": roots }));
        self.document.insert("asset".into(), json!({ "version": "2.0" }));
        let sandbox = Sandbox::new();
        sandbox.write("model.gltf", Value::from(self.document).to_string());
        sandbox
    }
}

/// A matt material. Each channel is 0 or 255, which are the same in sRGB and in linear light.
pub fn paint(color: [u8; 3]) -> Value {
    let [red, green, blue] = color.map(|channel| channel / 255);
    json!({ "name": "paint", "pbrMetallicRoughness": { "baseColorFactor": [red, green, blue, 1], "metallicFactor": 0 } })
}

/// One square at the origin.
pub fn square_of(material: impl FnOnce(&mut Model) -> Value, world_from_model: DMat4) -> Sandbox {
    let mut model = Model::default();
    let material = material(&mut model);
    let mesh = model.square("square", material);
    model.place(mesh, world_from_model);
    model.in_sandbox()
}

/// One red square at the origin.
pub fn red_square() -> Sandbox {
    let mut model = Model::default();
    model.tile("square", RED, DVec3::ZERO, 1.0);
    model.in_sandbox()
}

fn data_uri(bytes: &[u8]) -> String {
    format!("data:application/octet-stream;base64,{}", BASE64_STANDARD.encode(bytes))
}
