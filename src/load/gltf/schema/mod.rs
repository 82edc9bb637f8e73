//! The parts of glTF's JSON that are read, under the specification's own names.
//!
//! The `gltf` crate would round transforms to `f32`, and knows neither Draco, meshopt nor instancing.

mod data;
mod materials;

use std::collections::BTreeMap;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer};
use serde_json::Value;
use serde_json::value::RawValue;

use crate::load::json::parse_untyped;
use crate::scene::Handling;
pub use data::{Accessor, Buffer, Meshopt, MeshoptFilter, MeshoptMode, Shape, Sparse, View};
pub use materials::{AlphaMode, Image, Material, MaterialExtensions, Sampler, Texture, TextureInfo};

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
    pub punctual: Lights,
}

#[derive(Debug, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct About {
    pub version: String,
    /// This should be a string, but some exporters write a number.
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
    pub punctual: Option<LightReference>,
}

impl Node {
    /// Whether `KHR_node_visibility` hides this node, and with it all its descendants.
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
    pub perspective: Option<CameraFields>,
    pub orthographic: Option<CameraFields>,
    /// Other programs may put anything here, so it is parsed leniently.
    pub extras: Option<Lenient<CameraExtras>>,
}

#[derive(Debug, Deserialize)]
pub struct CameraExtras {
    pub clipspace: Handling,
}

/// The fields of either kind of camera.
#[derive(Debug, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct CameraFields {
    pub yfov: f64,
    pub aspect_ratio: f64,
    pub xmag: f64,
    pub ymag: f64,
    pub znear: f64,
    pub zfar: Option<f64>,
}

#[derive(Debug, Default, Deserialize)]
#[serde(default)]
pub struct Animation {
    pub name: String,
    pub channels: Vec<Lenient<Channel>>,
    pub samplers: Vec<Lenient<KeySampler>>,
}

#[derive(Debug, Deserialize)]
pub struct Channel {
    pub sampler: usize,
    pub target: ChannelTarget,
}

#[derive(Debug, Deserialize)]
pub struct ChannelTarget {
    /// A channel with no node belongs to an extension.
    pub node: Option<usize>,
    pub path: Path,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Path {
    Translation,
    Rotation,
    Scale,
    Weights,
    Pointer,
}

#[derive(Debug, Deserialize)]
pub struct KeySampler {
    /// The accessor of the times.
    pub input: usize,
    /// The accessor of the values.
    pub output: usize,
    #[serde(default)]
    pub interpolation: Interpolation,
}

#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[serde(rename_all = "UPPERCASE")]
pub enum Interpolation {
    Step,
    #[default]
    Linear,
    CubicSpline,
}

/// The document's `KHR_lights_punctual` extension.
#[derive(Debug, Default, Deserialize)]
#[serde(default)]
pub struct Lights {
    pub lights: Vec<Light>,
}

#[derive(Debug, Default, Deserialize)]
#[serde(default)]
pub struct Light {
    #[serde(rename = "type")]
    pub kind: LightKind,
    pub color: Option<[f32; 3]>,
    pub intensity: Option<f32>,
    pub range: Option<f32>,
    pub spot: Spot,
}

#[derive(Clone, Copy, Debug, Default, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum LightKind {
    Directional,
    Point,
    Spot,
    #[default]
    #[serde(other)]
    Unknown,
}

#[derive(Debug, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Spot {
    pub inner_cone_angle: f32,
    pub outer_cone_angle: Option<f32>,
}

/// A node's use of a light.
#[derive(Clone, Copy, Debug, Deserialize)]
pub struct LightReference {
    pub light: Option<usize>,
}

/// An optional part of a file, or the reason why it cannot be parsed. An error in it does not fail the whole document.
#[derive(Debug)]
pub struct Lenient<T>(pub Result<T, String>);

impl<'de, T: DeserializeOwned> Deserialize<'de> for Lenient<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = Box::<RawValue>::deserialize(deserializer)?;
        Ok(Self(serde_json::from_str(text.get()).or_else(|_| parse_tidied(text.get()))))
    }
}

fn parse_tidied<T: DeserializeOwned>(json: &str) -> Result<T, String> {
    let mut tree = parse_untyped(json).map_err(|error| error.to_string())?;
    tidy(&mut tree);
    serde_path_to_error::deserialize(tree).map_err(|error| error.to_string())
}

/// Drops every `null` field, and makes `3.0` the integer 3.
pub fn tidy(value: &mut Value) {
    match value {
        Value::Array(items) => {
            for item in items {
                tidy(item);
            }
        }
        Value::Object(fields) => {
            fields.retain(|_, field| !field.is_null());
            for field in fields.values_mut() {
                tidy(field);
            }
        }
        _ => {
            let is_whole = |number: &f64| *number == f64::from(*number as u32);
            if let Some(whole) = value.as_f64().filter(is_whole) {
                *value = Value::from(whole as u32);
            }
        }
    }
}
