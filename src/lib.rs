//! A camera and a frustum culler, written to be read.
//!
//! - [`math`] builds every matrix between a vertex and its pixel, in Vulkan's clip space or three others.
//! - [`cull`] finds which of many boxes a camera might see.
//!
//! With the default `viewer` feature this crate is also the `clipspace` program. For the library alone, without wgpu
//! or winit, turn off default features.

#![warn(missing_docs)]
// With the `explain` feature alone, nothing calls that module yet.
#![cfg_attr(all(feature = "explain", not(feature = "viewer")), allow(dead_code, unused_imports))]

pub use glam;

pub mod cull;
pub mod math;

#[cfg(feature = "explain")]
mod explain;
#[cfg(feature = "explain")]
mod platform;
#[cfg(feature = "explain")]
mod text;

#[cfg(feature = "viewer")]
mod app;
#[cfg(feature = "viewer")]
mod cli;
#[cfg(feature = "viewer")]
mod load;
#[cfg(feature = "viewer")]
mod render;
#[cfg(feature = "viewer")]
mod save;
#[cfg(feature = "viewer")]
mod scene;
#[cfg(feature = "viewer")]
mod town;
#[cfg(feature = "viewer")]
mod ui;
#[cfg(feature = "viewer")]
mod viewer;
#[cfg(feature = "viewer")]
mod world;

#[cfg(feature = "viewer")]
pub use cli::run;
