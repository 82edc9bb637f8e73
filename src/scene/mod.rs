//! A scene as plain data: what a reader or the built-in town makes, and what the renderer draws.

mod animation;
mod bounds;
mod camera;
mod contents;
mod deformation;
mod flight;
mod light;
mod material;
mod mesh;
mod node;
mod ragged;
mod reconstruction;
mod summary;
mod texture;
mod tree;
mod views;

pub use animation::{Animation, Channel, Curve, Interpolation, Property, Target, Trs};
pub use bounds::Bounds;
pub use camera::{FileCamera, FileLens, Handling};
pub use contents::{Cutting, Mark, Scene, Setting, UpAxis};
pub use deformation::{Deformation, Displacement, Influence, Pose};
pub use flight::{Flight, Route, Waypoint};
pub use light::{EnvironmentMap, LightKind, Panorama, PunctualLight};
pub use material::{AlphaMode, LayerMap, Layers, Lighting, Maps, Material, MaterialId, Sides, Workflow};
pub use mesh::{Color, Mesh, MeshId, Primitive, Topology, local_origin};
pub use node::{Deformer, DeformerId, Joint, Node, NodeId, Skin, SkinId};
pub use ragged::Ragged;
pub use reconstruction::{Calibration, Observation, Photograph, PoseConvention, Tracks};
pub use summary::Summary;
pub use texture::{
    ColorSpace, Filter, Image, ImageId, Sampler, Storage, Texture, UvSet, Wrap, linear_from_srgb, srgb_from_linear,
};
pub use views::{FLIGHT, SavedView, Views, free_view_name};
