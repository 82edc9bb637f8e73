//! A camera and a frustum culler, written to be read.
//!
//! - [`math`] builds every matrix between a vertex and its pixel, in Vulkan's clip space or three others.
//! - [`cull`] finds which of many boxes a camera might see.
//!
//! With the default `viewer` feature this crate is also the `clipspace` program. For the library alone, without wgpu
//! or winit, turn off default features.

#![warn(missing_docs)]

pub use glam;

pub mod cull;
pub mod math;

#[cfg(feature = "viewer")]
mod cli;
#[cfg(feature = "viewer")]
mod controls;
#[cfg(feature = "viewer")]
mod explain;
#[cfg(feature = "viewer")]
mod load;
#[cfg(feature = "viewer")]
mod render;
#[cfg(feature = "viewer")]
mod save;
#[cfg(feature = "viewer")]
mod scene;
#[cfg(feature = "viewer")]
mod session;
#[cfg(feature = "viewer")]
mod town;
#[cfg(feature = "viewer")]
mod ui;
#[cfg(feature = "viewer")]
mod util;
#[cfg(feature = "viewer")]
mod viewer;
#[cfg(feature = "viewer")]
mod world;

#[cfg(feature = "viewer")]
pub use cli::run;
