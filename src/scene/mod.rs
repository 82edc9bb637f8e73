//! A scene as plain data: what a reader or the built-in town makes, and what the renderer draws.

mod animation;
mod attach;
mod contents;
mod curve;
mod deformer;
mod flight;
mod image;
mod layers;
mod light;
mod material;
mod mesh;
mod node;
mod posing;
mod ragged;
mod summary;
mod texture;
mod topology;
mod tree;
mod views;

pub use animation::{Animation, Channel, Property, Target, Trs};
pub use attach::Mark;
pub use contents::{Cutting, Scene, Setting, UpAxis};
pub use curve::{Curve, Interpolation};
pub use deformer::{Deformation, Deformer, DeformerId, Displacement, Influence, Joint, Pose, Skin, SkinId};
pub use flight::{Flight, Route, Waypoint};
pub use image::{ColorSpace, Image, ImageId, Storage, linear_from_srgb, srgb_from_linear};
pub use layers::{LayerMap, Layers};
pub use light::{EnvironmentMap, LightKind, Panorama, PunctualLight};
pub use material::{AlphaMode, Lighting, Maps, Material, MaterialId, Sides, Workflow};
pub use mesh::{Color, Mesh, MeshId, Primitive, local_origin};
pub use node::{FileCamera, FileLens, Handling, Node, NodeId};
pub use ragged::Ragged;
pub use summary::{Extent, Summary};
pub use texture::{Filter, Sampler, Texture, UvSet, Wrap};
pub use topology::Topology;
pub use views::{FLIGHT, SavedView, Views};
