//! What the shaders read and write: meshes, poses, textures, materials, uniforms and attachments.

mod basis;
pub mod bindings;
mod cut_outs;
pub mod deformations;
pub mod environment_map;
pub mod materials;
pub mod meshes;
pub mod mipmaps;
pub mod poses;
pub mod targets;
pub mod textures;
pub mod uniforms;
