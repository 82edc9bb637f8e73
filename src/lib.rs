//! A camera and a frustum culler, written to be read.
//!
//! - [`math`] builds every matrix between a vertex and its pixel, in Vulkan's clip space or three others.

#![warn(missing_docs)]

pub use glam;

pub mod math;

#[cfg(feature = "viewer")]
mod explain;
#[cfg(feature = "viewer")]
mod load;
#[cfg(feature = "viewer")]
mod scene;
#[cfg(feature = "viewer")]
mod town;
