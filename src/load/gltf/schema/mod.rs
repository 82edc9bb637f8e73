//! The parts of glTF's JSON that are read, under the specification's own names.
//!
//! The `gltf` crate would round transforms to `f32`, and knows neither Draco, meshopt nor instancing.

mod animations;
mod data;
mod lenient;
mod lights;
mod looks;

use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::value::RawValue;

pub use animations::{Animation, Channel, Interpolation, KeySampler, Path};
pub use data::{Accessor, Buffer, Meshopt, MeshoptFilter, MeshoptMode, Shape, Sparse, View};
pub use lenient::{Lenient, tidy};
pub use lights::{Light, LightKind};
pub use looks::{AlphaMode, Image, Material, MaterialExtensions, Sampler, Texture, TextureInfo};

use crate::scene::Handling;

/// Accessors by attribute name. In a Draco extension the numbers are Draco's own ids.
pub type Attributes = BTreeMap<String, usize>;

#[derive(Debug, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Document {
    pub asset: About,
    pub extensions_used: Vec<String>,
    pub extensions_required: Vec<String>,
    pub scene: Option<usize>,
    pub scenes: Vec<Scene>,
    pub nodes: Vec<Node>,
    pub meshes: Vec<Mesh>,
    pub skins: Vec<Skin>,
    pub cameras: Vec<Camera>,
    pub animations: Vec<Lenient<Animation>>,
    pub accessors: Vec<Accessor>,
    pub buffer_views: Vec<View>,
    pub buffers: Vec<Buffer>,
    pub materials: Vec<Material>,
    pub textures: Vec<Texture>,
    pub samplers: Vec<Sampler>,
    pub images: Vec<Image>,
    pub extensions: DocumentExtensions,
}

#[derive(Debug, Default, Deserialize)]
#[serde(default)]
pub struct DocumentExtensions {
    #[serde(rename = "KHR_lights_punctual")]
    pub punctual: lights::Lights,
}

#[derive(Debug, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct About {
    pub version: String,
    /// A string, though some write a number.
    pub min_version: Option<Box<RawValue>>,
}

#[derive(Debug, Default, Deserialize)]
#[serde(default)]
pub struct Scene {
    pub nodes: Vec<usize>,
}

#[derive(Debug, Default, Deserialize)]
#[serde(default)]
pub struct Node {
    pub name: Box<str>,
    pub children: Box<[usize]>,
    pub matrix: Option<Box<[f64; 16]>>,
    pub translation: [f64; 3],
    pub rotation: Option<[f64; 4]>,
    pub scale: Option<[f64; 3]>,
    pub mesh: Option<usize>,
    pub skin: Option<usize>,
    pub camera: Option<usize>,
    pub weights: Box<[f64]>,
    pub extensions: NodeExtensions,
}

#[derive(Debug, Default, Deserialize)]
pub struct NodeExtensions {
    #[serde(rename = "EXT_mesh_gpu_instancing")]
    pub instancing: Option<Box<Instancing>>,
    #[serde(rename = "KHR_node_visibility")]
    pub visibility: Option<Visibility>,
    #[serde(rename = "KHR_lights_punctual")]
    pub punctual: Option<lights::LightReference>,
}

impl Node {
    /// It hides its descendants too.
    pub fn is_hidden(&self) -> bool {
        self.extensions.visibility.is_some_and(|visibility| visibility.visible == Some(false))
    }
}

#[derive(Clone, Copy, Debug, Deserialize)]
pub struct Visibility {
    pub visible: Option<bool>,
}

#[derive(Debug, Default, Deserialize)]
#[serde(default)]
pub struct Instancing {
    pub attributes: Attributes,
}

#[derive(Debug, Default, Deserialize)]
#[serde(default)]
pub struct Mesh {
    pub name: String,
    pub primitives: Vec<Primitive>,
    pub weights: Vec<f64>,
}

#[derive(Debug, Deserialize)]
pub struct Primitive {
    pub attributes: Attributes,
    pub indices: Option<usize>,
    pub material: Option<usize>,
    pub mode: Option<u32>,
    #[serde(default)]
    pub targets: Vec<Attributes>,
    #[serde(default)]
    pub extensions: PrimitiveExtensions,
}

#[derive(Debug, Default, Deserialize)]
pub struct PrimitiveExtensions {
    #[serde(rename = "KHR_draco_mesh_compression")]
    pub draco: Option<Draco>,
}

#[derive(Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Draco {
    pub buffer_view: usize,
    pub attributes: Attributes,
}

#[derive(Debug, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Skin {
    pub joints: Vec<usize>,
    pub inverse_bind_matrices: Option<usize>,
}

#[derive(Debug, Default, Deserialize)]
#[serde(default)]
pub struct Camera {
    pub name: String,
    pub perspective: Option<Lens>,
    pub orthographic: Option<Lens>,
    /// Other programs put anything here.
    pub extras: Option<Lenient<CameraExtras>>,
}

#[derive(Debug, Deserialize)]
pub struct CameraExtras {
    pub clipspace: Handling,
}

/// The fields of either kind of camera.
#[derive(Debug, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Lens {
    pub yfov: f64,
    pub aspect_ratio: f64,
    pub xmag: f64,
    pub ymag: f64,
    pub znear: f64,
    pub zfar: Option<f64>,
}
