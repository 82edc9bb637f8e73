//! What the shaders read and write: meshes, poses, textures, materials, uniforms and attachments.

mod alpha_mask;
mod basis;
pub mod bindings;
pub mod deformations;
pub mod materials;
pub mod meshes;
pub mod mipmaps;
pub mod targets;
pub mod textures;
pub mod uniforms;
