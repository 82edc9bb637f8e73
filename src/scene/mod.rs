//! A scene as plain data: what a reader or the built-in town makes, and what the renderer draws.

mod contents;
mod image;
mod layers;
mod light;
mod material;
mod mesh;
mod node;
mod summary;
mod texture;
mod tree;

pub use contents::{Cutting, Scene, Setting, UpAxis};
pub use image::{ColorSpace, Image, ImageId, Storage, linear_from_srgb, srgb_from_linear};
pub use layers::{LayerMap, Layers};
pub use light::{EnvironmentMap, LightKind, Panorama, PunctualLight};
pub use material::{AlphaMode, Lighting, Maps, Material, MaterialId, Sides, Workflow};
pub use mesh::{Color, Mesh, MeshId, Primitive, Topology, local_origin};
pub use node::{FileCamera, FileLens, Node, NodeId, Spin};
pub use summary::{Extent, Summary};
pub use texture::{Filter, Sampler, Texture, UvSet, Wrap};
