//! How a pass describes its render pipelines, and the cache that compiles and keeps them.
//!
//! Nothing here knows any particular pass. Each file in `passes` implements [`description::Pipeline`] for its own type.

pub mod cache;
pub mod description;
#[cfg(test)]
mod shader_tests;
pub mod shaders;
pub mod surface_key;
pub mod view_key;
