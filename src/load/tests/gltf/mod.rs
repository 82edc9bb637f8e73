//! glTF, from files that a small builder puts together.

mod animations;
mod compression;
mod faults;
mod geometry;
mod layers;
mod materials;
mod nodes;

use base64::Engine;
use bytemuck::Pod;
use serde_json::{Value, json};

use super::fixtures::SQUARE;
use super::support::{self, RED, png};
use crate::scene::Scene;

const I8: u32 = 5120;
const U8: u32 = 5121;
const I16: u32 = 5122;
const U16: u32 = 5123;
const U32: u32 = 5125;
const F32: u32 = 5126;

/// A document and its one buffer.
#[derive(Clone)]
pub struct Gltf {
    pub json: Value,
    pub data: Vec<u8>,
}

/// These sample files together reach every part of the reader.
pub fn specimens() -> Vec<Gltf> {
    vec![
        animations::with_every_channel(),
        compression::draco(),
        compression::meshopt(),
        compression::ktx2(),
        geometry::sparse(),
        layers::with_every_layer(),
        layers::with_lights(),
        materials::with_every_map(),
        nodes::instanced(),
        nodes::posed(),
        nodes::with_cameras(),
    ]
}

impl Gltf {
    /// One node with one mesh. Accessor and view 0 hold its positions, and 1 its indices.
    pub fn square() -> Self {
        let json = json!({
            "asset": { "version": "2.0" },
            "scene": 0,
            "buffers": [{}],
            "scenes": [{ "nodes": [0] }],
            "nodes": [{ "mesh": 0 }],
            "meshes": [{ "name": "façade", "primitives": [{ "mode": 4 }] }],
        });
        let mut gltf = Self { json, data: Vec::new() };
        gltf.set_attribute("POSITION", F32, &SQUARE);
        gltf.primitive()["indices"] = gltf.accessor(U16, &[[0u16], [1], [2], [0], [2], [3]]);
        gltf
    }

    /// The square, with `image` as its base colour.
    fn textured(image: &[u8]) -> Self {
        let mut gltf = Self::square();
        gltf.set_attribute("TEXCOORD_0", F32, &[[0f32, 1.0], [1.0, 1.0], [1.0, 0.0], [0.0, 0.0]]);
        gltf.json["images"] = json!([{ "bufferView": gltf.view(image) }]);
        gltf.json["textures"] = json!([{ "source": 0 }]);
        gltf.with_material(json!({ "pbrMetallicRoughness": { "baseColorTexture": { "index": 0 } } }))
    }

    fn red() -> Self {
        Self::textured(&png(&[RED]))
    }

    fn with_material(self, material: Value) -> Self {
        self.with("/materials", json!([material])).with("/meshes/0/primitives/0/material", json!(0))
    }

    /// Sets the value at a path such as `/nodes/0/name`.
    fn with(mut self, path: &str, value: Value) -> Self {
        fn step<'a>(parent: &'a mut Value, key: &str) -> &'a mut Value {
            match key.parse::<usize>() {
                Ok(index) => &mut parent[index],
                Err(_) => &mut parent[key],
            }
        }
        *path.split('/').skip(1).fold(&mut self.json, step) = value;
        self
    }

    fn primitive(&mut self) -> &mut Value {
        &mut self.json["meshes"][0]["primitives"][0]
    }

    fn push(&mut self, list: &str, item: Value) -> Value {
        let mut items = self.json[list].as_array().cloned().unwrap_or_default();
        items.push(item);
        let index = items.len() - 1;
        self.json[list] = items.into();
        index.into()
    }

    fn view(&mut self, bytes: &[u8]) -> Value {
        let view = json!({ "buffer": 0, "byteOffset": self.data.len(), "byteLength": bytes.len() });
        self.data.extend(bytes);
        self.data.resize(self.data.len().next_multiple_of(4), 0);
        self.json["buffers"][0]["byteLength"] = self.data.len().into();
        self.push("bufferViews", view)
    }

    fn accessor<T: Pod, const N: usize>(&mut self, component: u32, elements: &[[T; N]]) -> Value {
        let shape = match N {
            1 => "SCALAR".into(),
            16 => "MAT4".into(),
            _ => format!("VEC{N}"),
        };
        let view = self.view(bytemuck::cast_slice(elements.as_flattened()));
        let accessor =
            json!({ "bufferView": view, "componentType": component, "count": elements.len(), "type": shape });
        self.push("accessors", accessor)
    }

    fn set_attribute<T: Pod, const N: usize>(&mut self, name: &str, component: u32, elements: &[[T; N]]) {
        self.primitive()["attributes"][name] = self.accessor(component, elements);
    }

    /// Serializes the file with its buffer in a `data:` URI.
    pub fn text(&self) -> String {
        let uri =
            format!("data:application/octet-stream;base64,{}", base64::prelude::BASE64_STANDARD.encode(&self.data));
        format!("{:#}\n", self.clone().with("/buffers/0/uri", uri.into()).json)
    }

    pub fn glb(&self) -> Vec<u8> {
        let mut json = self.json.to_string().into_bytes();
        json.resize(json.len().next_multiple_of(4), b' ');
        let word = |number: usize| (number as u32).to_le_bytes();
        let chunks = [&word(json.len())[..], b"JSON", &json, &word(self.data.len()), b"BIN\0", &self.data].concat();
        [&b"glTF"[..], &word(2), &word(12 + chunks.len()), &chunks].concat()
    }

    #[track_caller]
    fn open(&self) -> Scene {
        support::open("m.glb", self.glb())
    }

    #[track_caller]
    fn assert_refused(&self, cause: &str) {
        support::assert_refused("m.glb", self.glb(), cause);
    }
}
